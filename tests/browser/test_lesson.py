"""What every lesson's page does, whatever its method."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import answer, choose, go_to, open_sample, press, visit

pytestmark = pytest.mark.browser


def test_the_answer_waits_for_the_last_step_or_a_request(page, app):
    page.set_viewport_size({"width": 1920, "height": 1080})
    visit(page, app, "bit_scaling?sample=tlas_example")
    words = answer(page).locator("strong")
    expect(words).to_contain_text("1,475")
    expect(words).to_be_hidden()
    expect(page.get_by_test_id("stMain").locator(".nf-text").first).not_to_be_in_viewport()
    press(page, "Last step")
    expect(words).to_be_visible()
    press(page, "First step")
    expect(words).to_be_hidden()
    press(page, "Show it now")
    press(page, "Next step")
    expect(words).to_be_visible()
    open_sample(page, "Three binary digits")
    expect(words).to_be_hidden()

    go_to(page, "Transportation")
    expect(words).to_be_visible()
    choose(page, "View", "Steps: bit scaling")
    expect(words).to_be_hidden()
