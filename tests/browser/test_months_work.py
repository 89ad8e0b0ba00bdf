"""An analyst's month, from January's workbook to February's report."""

import io
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest
from playwright.sync_api import expect

import netflow
from tests.browser.reruns import rerun, settle
from tests.browser.steps import answer, choose, download, go_to, press, upload, view, visit
from tests.server import ROOT

pytestmark = pytest.mark.browser

ANALYST = ROOT / "tests/workbooks/analyst"


def add_scenario(page, name, by, preview):
    for label, text in (("By", by), ("Scenario's name", name)):
        settle(page)
        with rerun(page):
            page.get_by_role("textbox", name=label).fill(text)
            page.keyboard.press("Enter")
    expect(page.get_by_text(preview)).to_be_visible()
    press(page, "Add")


def cost_with_more_in_the_west(path):
    """Worked out by editing the rows, with no scenario."""
    network = netflow.read(path)
    nodes = [
        replace(n, supply=n.supply * Fraction(6, 5)) if n.labels == {"Region": "West"} else n for n in network.nodes
    ]
    return float(netflow.solve(netflow.Network.build(network.arcs, nodes)).cost)


def test_january_is_explained_changed_replaced_by_february_and_handed_on(page, app):
    visit(page, app)
    upload(page, ANALYST / "network_jan.xlsx")
    expect(page.locator("h1")).to_have_text("Plan")
    expect(answer(page)).to_contain_text("$2,940,474.27")

    go_to(page, "Scenarios")
    add_scenario(page, "Trucks up", "+15%", "Raise cost by 15% on lanes where Mode is Truck: 621 of 638 lanes.")
    expect(page.get_by_text('"Trucks up" costs $86,802.84 more than the base.')).to_be_visible()
    expect(page.locator(".js-plotly-plot").first).to_contain_text("$3,027,277.11")
    choose(page, "Of", "Demand")
    add_scenario(page, "West grows", "+20%", "Raise demand by 20% where Region is West: 42 of 150 demands.")
    expect(page.locator(".js-plotly-plot").first).to_contain_text("$3,092,511.22")

    press(page, "Try them on newer data")
    expect(page.get_by_text("Upload the new files for network_jan.xlsx")).to_be_visible()
    upload(page, ANALYST / "network_feb.xlsx")
    press(page, "Replace the data")
    expect(answer(page)).to_contain_text("$3,000,666.74")

    go_to(page, "Scenarios")
    choose(page, "Scenario to show", "Trucks up")
    expect(page.locator(".js-plotly-plot").first).to_contain_text("$3,089,065.21")
    view(page, "Report")
    book = openpyxl.load_workbook(io.BytesIO(download(page, "Download the workbook").read_bytes()))
    header, *rows = book["Scenarios"].values
    total = next(place for place, heading in enumerate(header) if heading.startswith("Total cost"))
    west = cost_with_more_in_the_west(ANALYST / "network_feb.xlsx")
    expected = {"Base": 3_000_666.74, "Trucks up": 3_089_065.213, "West grows": west}
    assert {row[0]: row[total] for row in rows} == pytest.approx(expected, abs=0.005)

    # A plain upload starts a new project, which is offered the scenarios. One of them no longer matches.
    view(page, "What if")
    upload(page, ("lanes.csv", "from,to,cost,Mode\na,b,100,Truck\n"), ("nodes.csv", "node,supply\na,1\nb,-1\n"))
    expect(page.get_by_text("The one before keeps its 2 scenarios")).to_be_visible()
    press(page, "Use them with this data")
    expect(page.get_by_role("alert")).to_contain_text('In "West grows": Raise demand by 20% where Region is West.')
    choose(page, "Scenario to show", "Trucks up")
    expect(page.get_by_text('"Trucks up" costs 15 more than the base.')).to_be_visible()
