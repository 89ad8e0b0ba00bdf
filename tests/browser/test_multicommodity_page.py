import pytest
from playwright.sync_api import expect

from tests.browser.steps import (
    HOSTILE_NAMES,
    answer,
    choose,
    download,
    enter,
    open_sample,
    press,
    sentence,
    upload,
    visit,
)

pytestmark = pytest.mark.browser

ARCS = ("arcs.csv", "from,to,capacity,cost\na,m,9,1\nb,m,9,1\nm,t,5,1\na,t,9,6\nb,t,9,4\n")


def commodities(first, second):
    return ("commodities.csv", f"commodity,source,sink,demand\n{first},a,t,4\n{second},b,t,3\n")


def test_uploaded_arcs_and_commodities_play_to_their_cost(page, app):
    visit(page, app, "multicommodity")
    upload(page, ARCS, commodities("tea", "rice"))
    expect(answer(page)).to_contain_text("flow 7 at cost 18")
    expect(sentence(page)).to_contain_text("tea and rice compete for capacity")
    for part in (".netflow .controls", ".netflow .sentence"):
        expect(page.locator(part).first).to_be_in_viewport(ratio=1)
    page.get_by_label("Speed").select_option(index=page.get_by_label("Speed").locator("option").count() - 1)
    press(page, "Play")
    expect(sentence(page)).to_contain_text("flow 7 at cost 18")
    expect(page.locator(".netflow .figures")).to_have_text("Cost18")
    page.get_by_role("tab", name="Routes").click()
    assert "rice,b → t,2,4,8" in download(page, "Download routes").read_text(encoding="utf-8")


def test_the_plan_shows_commodities_together_or_one_at_a_time_and_why_there_is_none(page, app):
    visit(page, app, "multicommodity")
    open_sample(page, "Three products, one region")
    expect(page.locator(".netflow")).to_contain_text("50/50cost 3, price 2")
    expect(page.locator(".js-plotly-plot")).to_contain_text("Flour")
    choose(page, "Commodity", "Fruit")
    expect(page.locator(".netflow")).to_contain_text("50/50Fruit 20cost 3, price 2")
    open_sample(page, "Each fits, but not both")
    expect(answer(page)).to_contain_text("at most 17 of the 19 demanded fits")


def test_names_stay_text_and_a_horizon_gives_a_schedule(page, app):
    visit(page, app, "multicommodity")
    upload(page, ("arcs.csv", "from,to,cost,transit_time\na,t,1,2\nb,t,2,1\n"), commodities(*HOSTILE_NAMES[:2]))
    expect(answer(page)).to_contain_text("flow 7 at cost 10")
    enter(page, "Horizon", 2)
    expect(answer(page)).to_contain_text("by period 2")
    expect(page.get_by_role("tab", name="Schedule")).to_be_attached()
    for name in HOSTILE_NAMES[:2]:
        expect(page.locator(".netflow")).to_contain_text(name)
        expect(page.locator(".js-plotly-plot")).to_contain_text(name)
    expect(page.locator("img[src=x]")).to_have_count(0)
