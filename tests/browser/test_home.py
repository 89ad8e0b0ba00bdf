import pytest
from playwright.sync_api import expect

from netflow.samples import samples
from tests.browser.reruns import rerun
from tests.browser.steps import answer, go_to, press, upload, visit

pytestmark = pytest.mark.browser


def test_each_door_is_at_most_two_clicks_from_something_moving(page, app):
    visit(page, app)
    for door in ("Teach", "Practise", "Analyse my data"):
        expect(page.get_by_role("heading", name=door, exact=True)).to_be_in_viewport(ratio=1)
    pictures = page.locator('[class*="st-key-samples_"] img')
    assert pictures.evaluate_all("all => all.filter(image => image.naturalWidth).length") == len(samples())

    with rerun(page):
        press(page, "Watch the network simplex")
    expect(page.get_by_role("spinbutton", name="Time limit")).to_be_in_viewport(ratio=1)
    press(page, "Play")
    expect(page.locator(".netflow")).not_to_have_attribute("data-step", "0")

    for button in ("Find augmenting paths", "Choose the pivots", "Compact a network"):
        go_to(page, "Home")
        with rerun(page):
            press(page, button)
        press(page, "Let the algorithm do this one")
        expect(page.get_by_role("button", name="Undo", exact=True)).to_be_enabled()

    go_to(page, "Home")
    upload(page, ("lanes.csv", "from,to,capacity,cost\nMill,Shop,7,111\n"))
    expect(page.locator("h1")).to_have_text("Plan")
    expect(answer(page)).to_contain_text("777")
