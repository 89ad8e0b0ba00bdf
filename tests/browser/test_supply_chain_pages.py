import csv
import random

import pytest
from playwright.sync_api import expect

from tests.browser.reruns import rerun
from tests.browser.steps import (
    answer,
    choose,
    download,
    enter,
    go_to,
    open_sample,
    press,
    upload,
    view,
    visit,
)
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser


def closed_sites(page):
    return page.locator('.pane .badge[data-badge="closed"]')


def test_which_warehouses_to_open_with_a_limit_that_outlasts_a_refresh(page, app):
    visit(page, app)
    press(page, "Which warehouses to open")
    expect(answer(page)).to_contain_text("The cheapest plan. Open: North, Central and South.")
    expect(page.locator("h1")).to_be_in_viewport()
    expect(page.locator(".nf-cards b").first).to_have_text("900")
    expect(closed_sites(page)).to_have_count(1)
    expect(page.locator(".pane .gauge")).to_have_count(3)

    enter(page, "Most sites to open", 2)
    expect(answer(page)).to_contain_text("Open: Central and South.")
    expect(closed_sites(page)).to_have_count(2)
    page.wait_for_function("Object.values(sessionStorage).join().includes('max_open')")
    with rerun(page):
        page.reload()
    expect(page.locator(".nf-cards b").first).to_have_text("955")

    enter(page, "Most sites to open", 1)
    expect(answer(page)).to_contain_text("none with at most 1 open site")
    expect(answer(page)).to_contain_text("could not be checked separately")
    press(page, "Allow any number of sites")
    expect(page.locator(".nf-cards b").first).to_have_text("900")


def test_building_ahead_is_told_in_months(page, app):
    visit(page, app, "flow_over_time")
    open_sample(page, "Building ahead of a peak")
    expect(answer(page)).to_contain_text("cost 5,770, by December. Unmet demand: 15.")
    go_to(page, "Plan")
    view(page, "Periods")
    expect(page.locator(".st-key-periods .xtick").first).to_have_text("July")
    with download(page, "Download periods").open(encoding="utf-8-sig") as file:
        *_, december = csv.DictReader(file)
    assert december == {"Period": "December", "Production": "60", "Stock": "0", "Deliveries": "130", "Shortage": "15"}

    view(page, "Overview")
    expect(Player(page).root).to_contain_text("stock up to 70")
    expect(page.locator('.pane .badge[data-badge="short"]')).to_have_count(1)
    choose(page, "Horizon", "October")
    expect(page.locator(".nf-cards b").first).to_have_text("1,920")


def test_stop_keeps_the_best_choice_of_openings(page, app):
    dice, sites, towns = random.Random(1), range(60), range(60)
    lanes = [f"s{i},t{j},{dice.randint(1, 9)},{dice.randint(100, 200)}" for i in sites for j in towns]
    nodes = [f"s{i},{dice.randint(20, 40)}," for i in sites] + [f"t{j},,{dice.randint(15, 35)}" for j in towns]
    visit(page, app)
    arcs = ("lanes.csv", "\n".join(["from,to,cost,fixed_cost", *lanes]))
    upload(page, arcs, ("nodes.csv", "\n".join(["node,supply,demand", *nodes])), finish=False)
    expect(page.locator(".stProgress")).to_contain_text("gap")
    page.locator(".stButton").get_by_role("button", name="Stop").click()
    expect(answer(page)).to_contain_text("The best plan so far")
    expect(answer(page)).to_contain_text("no other choice is more than")
    expect(page.get_by_role("button", name="Search again")).to_be_visible()
