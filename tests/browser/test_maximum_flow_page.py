import pytest
from playwright.sync_api import expect

from tests.browser.steps import answer, open_sample, press, sentence, upload, visit
from tests.examples import files
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser


def test_the_lesson_of_figure_11_shows_the_papers_numbers_and_ends_on_prices(page, app):
    visit(page, app, "maximum_flow?sample=five_stages")
    expect(sentence(page)).to_contain_text("Start from the given flow of 20")
    player = Player(page)
    for _ in range(6):
        player.press("Next step")
    assert {"0.6a", "0.5b"} <= {label.split()[0] for label in player.labels.values()}
    for words in ("So b = 0.5a", "so a is at most 10", "The gain is 0.5a = 5"):
        player.press("Next step")
        expect(sentence(page)).to_contain_text(words)
    player.press("Residual")
    expect(player.root).to_have_attribute("data-view", "Residual")
    player.press("Flow")
    player.play_to_end()
    assert player.figures["Flow"] == "25"
    assert player.marked("proof") == [0, 4, 6]
    expect(page.get_by_role("heading", name="Bottlenecks")).to_be_attached()
    expect(page.locator(".js-plotly-plot")).to_contain_text("4 · 8.5")


def test_a_flow_with_a_cycle_is_drawn_as_a_sankey_diagram_with_or_without_compacting(page, app):
    visit(page, app, "maximum_flow")
    upload(page, *files("recycle_loop"))
    expect(answer(page)).to_contain_text("Maximum flow: 40.")
    expect(page.locator(".sankey-link")).to_have_count(5)  # The band that leads back is cut in two.
    page.get_by_text("Compact first").click()
    expect(page.get_by_text("Compacted from 4 nodes and 4 arcs")).to_be_visible()
    expect(answer(page)).to_contain_text("Maximum flow: 40.")


def test_without_shares_it_ends_on_the_minimum_cut(page, app):
    visit(page, app, "maximum_flow")
    open_sample(page, "Taking flow back")
    press(page, "Last step")
    expect(sentence(page)).to_contain_text("cut")


def test_it_says_when_the_linear_program_supplied_a_subgraph(page, app):
    visit(page, app, "maximum_flow?sample=search_gives_up")
    expect(page.get_by_text("so a linear program supplied the subgraph in")).to_be_visible()
    press(page, "Last step")
    expect(sentence(page)).to_contain_text("Price × limit adds up to")
