"""What a new visitor's link to a lesson costs, and what they see meanwhile."""

import re

import pytest
from playwright.sync_api import expect

from netflow import Arc, Network, Node
from netflow.ui.shell import links
from tests.browser import reruns
from tests.browser.steps import visit

LESSON = "network_simplex?sample=first_pivots"
HEAVY = re.compile("PlotlyChart|DataFrame")


def hold(page, files):
    """Keeps these requests waiting until the returned function is called."""
    held = []
    page.route(files, lambda route: held.append(route))

    def release():
        reruns.until(page, lambda: held, "The file was not asked for.")
        for route in held:
            route.continue_()

    return release


def test_a_visit_is_one_run_with_no_table_or_chart_until_the_visitor_scrolls(new_visitor, app):
    page, fetched = new_visitor(reduced_motion="reduce"), []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto(f"{app}/{LESSON}")
    expect(page.locator("#root .netflow")).to_be_visible()
    expect(page.get_by_role("combobox", name="Compare with")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Show the rest")).to_be_attached()
    page.get_by_role("button", name="Next step").click()
    assert reruns.follow(page).requests == 1
    assert not any(map(HEAVY.search, fetched))

    page.get_by_test_id("stMain").evaluate("main => main.scrollBy(0, 300)")
    expect(page.get_by_role("heading", name="How it works")).to_be_attached()
    reruns.until(page, lambda: any(map(HEAVY.search, fetched)), "No table or chart was fetched.")
    expect(page.locator(".netflow")).to_have_attribute("data-step", "1")


def test_a_known_link_plays_before_streamlit_has_loaded_and_keeps_its_step(page, new_visitor, app):
    visit(page, app, link := "bit_scaling?sample=first_digits&frame=3")
    second = new_visitor(reduced_motion="reduce")
    release = hold(second, "**/static/js/index.*.js")
    second.goto(f"{app}/{link}", wait_until="commit")
    expect(second.locator("#nf-waiting .netflow")).to_have_attribute("data-step", "2")
    second.get_by_role("button", name="Next step").click()
    release()
    expect(second.locator("#root .netflow")).to_be_visible()
    expect(second.locator("#nf-waiting")).to_have_count(0)
    expect(second).to_have_url(re.compile("frame=4$"))


def test_a_new_link_plays_before_the_controls_have_loaded(new_visitor, app):
    network = Network.build([Arc("Mill", "Quay", cost=2)], [Node("Mill", 3), Node("Quay", -3)])
    page = new_visitor(reduced_motion="reduce")
    release = hold(page, "**/static/js/BidiComponent.*.js")
    page.goto(f"{app}/bit_scaling?{links.query(network, None, {})}", wait_until="commit")
    expect(page.locator("#nf-waiting .netflow")).to_contain_text("Quay")
    release()
    expect(page.locator("#root .netflow")).to_contain_text("Quay")


@pytest.mark.parametrize("link", ["transportation?sample=mills_to_markets", "network_simplex?sample=none", ""])
def test_the_waiting_page_goes_whatever_the_page_shows(page, app, link):
    visit(page, app, link)
    expect(page.locator("#nf-waiting")).to_have_count(0)


def test_on_a_phone_the_page_scrolls_below_streamlits_buttons(page, app):
    page.set_viewport_size({"width": 390, "height": 844})
    visit(page, app, LESSON)
    (player := page.locator(".netflow")).evaluate("player => player.scrollIntoView()")
    button = page.get_by_test_id("stExpandSidebarButton").bounding_box()
    assert player.bounding_box()["y"] >= button["y"] + button["height"] - 1


def test_on_a_phone_the_current_line_of_pseudocode_stays_in_view_when_the_player_moves(page, new_visitor, app):
    visit(page, app, link := "bit_scaling?sample=first_digits&frame=8")
    second = new_visitor()
    second.set_viewport_size({"width": 390, "height": 844})
    release = hold(second, "**/static/js/index.*.js")
    second.goto(f"{app}/{link}", wait_until="commit")
    expect(second.locator("#nf-waiting .netflow")).to_be_visible()
    release()
    code = second.locator("#root .netflow .code")
    expect(code).to_be_attached()
    second.wait_for_function("code => code.scrollTop > 0", arg=code.element_handle())
