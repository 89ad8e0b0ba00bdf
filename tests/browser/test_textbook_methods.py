import re

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.test_your_turn import click, press, take_turn

pytestmark = pytest.mark.browser


def test_a_student_watches_compares_changes_the_method_and_takes_a_turn(page, app):
    steps.visit(page, app, "maximum_flow?sample=zigzag")
    expect(steps.sentence(page)).to_contain_text("The idea: find any path")
    race = page.locator(".netflow").nth(1)
    expect(race.locator(".pane-title")).to_have_text(["Ford-Fulkerson", "Edmonds-Karp"])
    race.get_by_role("button", name="Last step").click()
    expect(race.locator(".sentence")).to_contain_text("Ford-Fulkerson took 20 rounds. Edmonds-Karp took 2 rounds.")

    steps.choose(page, "Method", "Push-relabel")
    expect(page).to_have_url(re.compile("push-relabel"))
    with steps.rerun(page):
        page.reload()
    expect(page.locator(".netflow").first).to_have_attribute("data-view", "Heights")
    expect(page.get_by_text("Look for no paths at all.")).to_be_attached()

    take_turn(page)
    click(page, "arc", 3, "A push must go down by exactly one level.")
    click(page, "node", 1, "a rises from 0 to 1")
    click(page, "arc", 3, "10 is pushed to t")
    page.get_by_text("More", exact=True).click()
    press(page, "Let the algorithm finish", "You made 2 valid moves and 1 wrong one.")
    expect(steps.sentence(page)).to_contain_text("Maximum flow: 20.")
