"""What every lesson's page does, whatever its method."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.reruns import rerun, settle
from tests.browser.steps import answer, choose, enter, go_to, open_sample, press, sentence, upload, visit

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


def at_step(page, step):
    expect(page.locator(".netflow").first).to_have_attribute("data-step", str(step))


def refresh(page):
    with rerun(page):
        page.reload()


def test_the_address_follows_the_step_and_the_choices_with_no_rerun(page, app):
    sent = []
    page.once("websocket", lambda socket: socket.on("framesent", sent.append))
    visit(page, app, "network_simplex?sample=first_pivots")
    choose(page, "Entering rule", "First eligible")
    settle(page)
    before = len(sent), page.evaluate("history.length")
    for key in ("PageDown", "PageDown", "ArrowRight", "PageUp"):
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile(r"\?sample=first_pivots&with=.*first-eligible.*&frame=3$"))
    assert (len(sent), page.evaluate("history.length")) == before
    said = sentence(page).text_content()

    refresh(page)
    at_step(page, 2)
    expect(sentence(page)).to_have_text(said)
    expect(page.get_by_role("combobox", name="Entering rule")).to_have_value("First eligible")
    with page.expect_download() as started:
        page.get_by_role("button", name="Download this run").click()
    assert started.value.suggested_filename == "first-pivots-network-simplex.html"
    # The address goes back to the server with each rerun, and must not undo the next choice.
    choose(page, "Entering rule", "Block search")
    expect(page).to_have_url(re.compile("block"))

    page.set_viewport_size({"width": 390, "height": 844})
    refresh(page)
    for part in (".stage", ".sentence", ".controls"):
        expect(page.locator(f".netflow {part}")).to_be_in_viewport(ratio=0.99)


def test_keys_need_no_click_but_leave_fields_alone_and_a_refresh_keeps_the_visitors_network(page, app):
    visit(page, app, "flow_over_time")
    upload(page, ("mine.csv", "from,to,capacity\ns,t,3\n"))
    expect(page.locator(".nf-info").first).to_contain_text('in place of "mine.csv". It has no times: add a')
    enter(page, "Horizon", 7)
    for key in ("End", "f", "PageDown", "ArrowRight"):
        page.keyboard.press(key)
    assert page.locator(".netflow").get_attribute("data-step") == "0"
    expect(page.locator(".netflow:fullscreen")).to_have_count(0)
    page.locator("h1").click()
    last = int(page.locator(".netflow").get_attribute("data-frames")) - 1
    for key, step in (("End", last), ("ArrowLeft", last - 1), ("Home", 0), ("PageDown", 1)):
        page.keyboard.press(key)
        at_step(page, step)
    expect(page).to_have_url(re.compile(r"\?with=[^&]*&frame=2$"))

    refresh(page)
    expect(page.locator(".st-key-current_network")).to_contain_text("mine.csv")
    expect(page.get_by_role("spinbutton", name="Horizon")).to_have_value("7")
    settle(page)
    at_step(page, 1)
