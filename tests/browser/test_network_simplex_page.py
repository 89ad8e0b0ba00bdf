import sys

import pytest
from playwright.sync_api import expect

from tests.browser.steps import answer, choose, go_to, open_sample, press, sentence, upload, visit
from tests.examples import files
from tests.server import running_app

pytestmark = pytest.mark.browser


def test_an_uploaded_arc_list_carries_over_and_plays_to_its_optimum(page, app):
    visit(page, app)
    upload(page, *files("tlas_table1"))
    expect(answer(page)).to_contain_text("flow 85 at cost 1,475")
    go_to(page, "Network simplex")
    expect(sentence(page)).to_contain_text("The first tree")
    for part in (".netflow .controls", ".netflow .sentence", ".netflow svg"):
        expect(page.locator(part).first).to_be_in_viewport(ratio=1)
    page.get_by_label("Speed").select_option(index=page.get_by_label("Speed").locator("option").count() - 1)
    press(page, "Play")
    expect(sentence(page)).to_contain_text("flow 85 at cost 1,475", timeout=180_000)
    expect(page.locator(".netflow .figures")).to_have_text("Cost1,475Flow85")
    expect(page.locator(".js-plotly-plot")).to_contain_text("Pivot")


def test_a_pivot_shows_its_five_stages_with_their_numbers(page, app):
    visit(page, app, "network_simplex")
    open_sample(page, "First pivots")
    stages = [
        "Pricing 5 arcs finds 2 eligible",
        "C → D enters: reduced cost 1 - 10 + (-10) = -19",
        "closes the cycle root → C → D → root",
        "δ = min(0, 5, 4) = 0",
        "a degenerate pivot",
    ]
    for words in stages:
        press(page, "Next step")
        expect(sentence(page)).to_contain_text(words)
    choose(page, "Entering rule", "First eligible")
    press(page, "Next step")
    expect(sentence(page)).to_contain_text("Pricing 4 arcs finds 1 eligible: B → D")


@pytest.mark.parametrize(
    ("sample", "words", "arcs"),
    [("Why there is no plan", "Lyon and Turin need 140", 2), ("A cycle that pays", "by -3", 3)],
)
def test_infeasible_and_unbounded_are_shown_on_the_drawing_with_their_proof(page, app, sample, words, arcs):
    visit(page, app, "network_simplex")
    open_sample(page, sample)
    expect(answer(page)).to_contain_text(words)
    press(page, "Last step")
    expect(page.locator('.netflow .arc[data-mark="proof"]')).to_have_count(arcs)


def test_bad_input_is_placed_and_leaves_the_network_as_it_was(page, app):
    visit(page, app)
    upload(page, ("lanes.csv", "from,to,capacity\na,b,4\nb,c,lots\n"))
    expect(page.locator(".nf-error").first).to_contain_text('lanes.csv, row 3, column "capacity"')
    expect(page.locator(".st-key-current_network")).to_contain_text("Plants to shops")


def test_a_network_too_large_to_step_through_is_solved_with_auto(page, app):
    visit(page, app, "network_simplex")
    upload(page, ("long.csv", "from,to,capacity,cost\n" + "".join(f"n{i},n{i + 1},2,1\n" for i in range(2_500))))
    expect(answer(page)).to_contain_text("flow 2 at cost 5,000")
    expect(page.get_by_text("It was solved with auto instead")).to_be_visible()
    expect(page.get_by_text("Too large to draw whole")).to_be_visible()


def test_a_deep_link_works_on_a_fresh_server_started_by_streamlit(page):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless", "true", "--server.port"]
    with running_app(command) as address:
        visit(page, address, "network_simplex")
        expect(sentence(page)).to_contain_text("The first tree")
        go_to(page, "Bit scaling")
        expect(answer(page)).to_contain_text("flow 80 at cost 475")
