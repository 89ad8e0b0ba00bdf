import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.reruns import rerun
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser


def test_a_tableau_is_watched_predicted_compared_and_played_and_then_an_assignment(page, app):
    def click(part, words):
        steps.settle(page)
        page.locator(f".tableau [data-{part}]").click()
        expect(page.locator(".netflow .feedback")).to_contain_text(words)

    steps.visit(page, app, "transportation?sample=first_tableau&frame=13")
    player = Player(page)
    expect(player.root).to_be_in_viewport(ratio=0.99)
    expect(page.locator(".tableau .loop-sign")).to_have_text(["+", "−", "+", "−"])
    assert sorted(player.marked("path")) == [1, 4, 5]
    player.press("Predict")
    player.press("Next step")
    page.locator('.tableau [data-cell="5"]').click()
    expect(page.locator(".predict")).to_contain_text("Metz → Linz ships 20, but another − cell has only 10")
    player.press("Predict")

    steps.choose(page, "Compare with", "Tableau: Vogel")
    expect(page.locator(".netflow .figures").nth(1)).to_contain_text("cost 745")
    page.locator(".netflow").nth(1).get_by_role("button", name="Last step").click()
    expect(page.locator(".netflow .sentence").nth(1)).to_contain_text("north-west took 2 pivots")

    steps.choose(page, "View", "Tableau: least cost")
    with rerun(page):
        page.get_by_text("Your turn", exact=True).click()
    click('cell="0"', "Not valid. Lyon → Bern costs 5, but an open cell costs only 2")
    expect(page.locator(".nf-answer")).to_have_count(0)
    click('cell="6"', "ships 20 and column Bern closes")
    page.wait_for_url("**game*")
    with rerun(page):
        page.reload()
    expect(page.locator('.tableau [data-cell="6"]')).to_have_attribute("data-look", "strong")

    steps.choose(page, "View", "Hungarian method")
    expect(page.locator(".nf-info")).to_contain_text("the supply of Lyon is 30, not 1")
    steps.choose(page, "Problem", "Assignment")
    for cell, words in ((2, "4 comes off row Lyon"), (4, "6 comes off row Metz"), (6, "now has a zero")):
        click(f'cell="{cell}"', words)
    click('line="3"', "The line through column Bern is drawn")
    expect(page.locator(".tableau .cover")).to_have_count(1)
