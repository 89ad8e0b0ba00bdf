import sys

import pytest
from playwright.sync_api import expect

from tests.browser.reruns import settle
from tests.browser.steps import answer, choose, go_to, open_sample, press, sentence, upload, visit
from tests.examples import files
from tests.server import running_app
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser


def test_an_uploaded_arc_list_carries_over_and_plays_to_its_optimum(page, app):
    visit(page, app)
    upload(page, *files("tlas_table1"))
    expect(answer(page)).to_contain_text("1,475")
    go_to(page, "Minimum cost")
    expect(sentence(page)).to_contain_text("The idea")
    for part in (".netflow .controls", ".netflow .sentence", ".netflow svg"):
        expect(page.locator(part).first).to_be_in_viewport(ratio=1)
    page.get_by_label("Speed").select_option(index=page.get_by_label("Speed").locator("option").count() - 1)
    press(page, "Play")
    expect(sentence(page)).to_contain_text("flow 85 at cost 1,475", timeout=180_000)
    expect(page.locator(".netflow .figures")).to_have_text("Cost1,475Flow85")
    expect(page.locator(".js-plotly-plot")).to_contain_text("Pivot")


def test_a_pivot_is_told_with_its_arcs_and_the_tree_can_be_drawn_as_a_tree(page, app):
    visit(page, app, "network_simplex?sample=first_pivots")
    stages = [
        "This plan costs 19",
        "A → B costs 2, so π drops from 4 at A to 2 at B",
        "more on A → C (-1), or less on B → D (1)",
        "cost - π(A) + π(C) = 2 - 4 + 1 = -1",
        "adds to A → C, and takes from B → C and A → B",
        "B → C has the least room, δ = 1",
        "from 19 to 18. A → C replaces B → C",
    ]
    for words in stages:
        press(page, "Next step")
        expect(sentence(page)).to_contain_text(words)
    player = Player(page)
    expect(player.root).not_to_contain_text("root")
    player.press("Tree")
    assert sorted(player.labels) == [0, 1, 4]
    a, d, b, c = player.root.locator("[data-node]").evaluate_all("all => all.map(node => node.getScreenCTM().f)")
    assert a < b == c < d
    assert player.overlaps() + player.overlapping_arcs() == []
    choose(page, "First tree", "Big M")
    press(page, "Next step")
    expect(sentence(page)).to_contain_text("costs M = 10")


def test_a_student_clicks_a_tree_and_is_told_what_is_wrong_with_it(page, app):
    visit(page, app, "network_simplex?sample=first_pivots")
    choose(page, "First tree", "My own")
    start = page.get_by_role("button", name="Start from this tree")
    for arc, words in [
        (0, "1 of the 3 arcs"),
        (1, "2 of the 3 arcs"),
        (3, "B → D would have to carry 4, above its capacity of 3"),
        (4, "form a cycle"),
        (3, "Feasible."),
    ]:
        expect(start).to_be_disabled()
        Player(page).click("arc", arc)
        expect(page.locator(".netflow .feedback")).to_contain_text(words)
        settle(page)
    start.click()
    expect(page.locator(".netflow .figures")).to_have_text("Cost18")
    expect(page.locator(".netflow .controls")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Change the tree").click()
    expect(start).to_be_enabled()


def test_a_released_link_opens_the_same_step_of_big_m(page, app):
    visit(page, app, "network_simplex?sample=first_pivots&step=3")
    expect(sentence(page)).to_contain_text("cost - π(C) + π(D) = 1 - 10 + (-10) = -19")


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
        expect(sentence(page)).to_contain_text("The idea")
        go_to(page, "Bit scaling")
        expect(answer(page)).to_contain_text("flow 80 at cost 475")
