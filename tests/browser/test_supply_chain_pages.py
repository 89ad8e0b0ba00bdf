import csv
import random

import pytest
from playwright.sync_api import expect

from tests.browser.reruns import rerun
from tests.browser.steps import answer, choose, download, enter, go_to, open_sample, press, until_kept, upload, visit
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser


def closed_sites(page):
    return page.locator('.pane .badge[data-badge="closed"]')


def test_which_warehouses_to_open_with_a_limit_that_outlasts_a_refresh(page, app):
    visit(page, app)
    press(page, "Which warehouses to open")
    expect(answer(page)).to_contain_text("cost 900. Open: North, Central and South.")
    expect(page.locator("h1")).to_be_in_viewport()
    expect(answer(page)).to_contain_text("for these openings")
    expect(page.locator(".nf-figures li")).to_have_text(["Transport costs 450", "Fixed costs 450", "Open sites 3 of 4"])
    expect(closed_sites(page)).to_have_count(1)
    expect(page.locator(".pane .gauge")).to_have_count(3)

    enter(page, "Most sites to open", 2)
    expect(answer(page)).to_contain_text("cost 955. Open: Central and South.")
    expect(closed_sites(page)).to_have_count(2)
    until_kept(page, "max_open")
    with rerun(page):
        page.reload()
    expect(answer(page)).to_contain_text("cost 955")

    enter(page, "Most sites to open", 1)
    expect(answer(page)).to_contain_text("none with at most 1 open site")
    expect(answer(page)).to_contain_text("Not verified")


def test_building_ahead_is_told_in_months(page, app):
    visit(page, app, "flow_over_time")
    open_sample(page, "Building ahead of a peak")
    expect(answer(page)).to_contain_text("cost 5,770, by December. Unmet demand: 15.")
    expect(page.locator(".nf-figures")).to_contain_text("Holding costs 250")
    expect(page.locator(".st-key-periods .xtick").first).to_have_text("July")
    with download(page, "Download periods").open(encoding="utf-8-sig") as file:
        *_, december = csv.DictReader(file)
    assert december == {"period": "December", "production": "60", "stock": "0", "deliveries": "130", "shortage": "15"}

    go_to(page, "Plan")
    expect(Player(page).root).to_contain_text("stock up to 70")
    expect(page.locator('.pane .badge[data-badge="short"]')).to_have_count(1)
    choose(page, "Horizon", "October")
    expect(answer(page)).to_contain_text("flow 160 at cost 1,920, by October")


def test_stop_keeps_the_best_choice_of_openings(page, app):
    dice, sites, towns = random.Random(1), range(60), range(60)
    lanes = [f"s{i},t{j},{dice.randint(1, 9)},{dice.randint(100, 200)}" for i in sites for j in towns]
    nodes = [f"s{i},{dice.randint(20, 40)}," for i in sites] + [f"t{j},,{dice.randint(15, 35)}" for j in towns]
    visit(page, app)
    arcs = ("lanes.csv", "\n".join(["from,to,cost,fixed_cost", *lanes]))
    upload(page, arcs, ("nodes.csv", "\n".join(["node,supply,demand", *nodes])), finish=False)
    expect(page.locator(".stProgress")).to_contain_text("gap")
    page.locator(".stButton").get_by_role("button", name="Stop").click()
    expect(answer(page)).to_contain_text("Best plan so far")
    expect(answer(page)).to_contain_text("no other choice is more than")
    expect(page.get_by_role("button", name="Search again")).to_be_visible()
