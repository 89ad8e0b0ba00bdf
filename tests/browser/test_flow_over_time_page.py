import pytest
from playwright.sync_api import expect

from tests.browser.steps import answer, enter, press, sentence, view, visit

pytestmark = pytest.mark.browser


def test_shipments_schedule_and_grid_tell_the_same_plan(page, app):
    visit(page, app, "flow_over_time")
    expect(page.locator(".nf-info").first).to_contain_text('suits this page better than "Plants to shops"')
    expect(sentence(page)).to_contain_text("copy each node (a row) for each period")
    visit(page, app, "flow_over_time?sample=harvest_week")
    expect(answer(page)).to_contain_text("flow 80 at cost 490, by period 5")
    expect(sentence(page)).to_contain_text("Waiting for the next period: 35 at Farm")
    press(page, "Last step")
    expect(sentence(page)).to_contain_text("Arriving: 15 at Mill")
    view(page, "Schedule")
    expect(page.locator(".js-plotly-plot")).to_contain_text("waits at Silo")
    view(page, "Expanded network")
    expect(page.locator(".netflow .figures")).to_contain_text("Nodes24")
    press(page, "Last step")
    expect(page.locator(".netflow .figures")).to_contain_text("Nodes16Arcs28Cost of the flow490")


def test_a_horizon_too_short_offers_the_shortest_that_works(page, app):
    visit(page, app, "flow_over_time?sample=harvest_week")
    enter(page, "Horizon", 2)
    expect(answer(page)).to_contain_text("The shortest that works is 4")
    press(page, "Use a horizon of 4")
    expect(answer(page)).to_contain_text("by period 4")
