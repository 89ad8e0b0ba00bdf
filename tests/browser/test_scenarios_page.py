import io
import shutil

import openpyxl
import pytest
from playwright.sync_api import expect

import netflow
from tests.browser.steps import choose, download, open_sample, press, rerun, upload, view, visit
from tests.examples import files
from tests.reports.test_chain_reports import CHAIN

pytestmark = pytest.mark.browser


def test_upload_close_a_lane_compare_and_hand_on_a_report(page, app, tmp_path):
    visit(page, app, "scenarios")
    upload(page, *files("surplus"))
    view(page, "Bottlenecks")
    expect(page.get_by_text("Each unit of supply at q saves 3, for the next 5.")).to_be_visible()
    view(page, "What if")
    choose(page, "Change", "Close a lane")
    choose(page, "Lane", "p → x")
    press(page, "Add")
    expect(page.get_by_text('"Close p → x" costs 60 more than the base.')).to_be_visible()
    expect(page.locator('.netflow .arc[data-mark="failed"]')).to_have_count(1)

    view(page, "Report")
    book = openpyxl.load_workbook(io.BytesIO(download(page, "Download the workbook").read_bytes()))
    assert {"Summary", "Use of lanes", "Prices", "Scenarios"} <= set(book.sheetnames)
    assert dict(book["Summary"].values)["Total cost"] == 150
    header, *rows = book["Use of lanes"].values
    assert sum(row[header.index("Total cost")] for row in rows) == 150
    header, *rows = book["Scenarios"].values
    assert [(row[0], row[header.index("Total cost")]) for row in rows] == [("Base", 150), ("Close p → x", 210)]

    report = shutil.copy(download(page, "Download the offline page"), tmp_path / "report.html")
    requests = []
    page.goto("about:blank")
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    expect(page.get_by_role("img", name="The plan")).to_be_visible()
    expect(page.get_by_role("cell", name="210", exact=True).first).to_be_visible()
    assert [url for url in requests if not url.startswith(("file:", "blob:"))] == []


def test_a_network_with_no_plan_opens_on_its_mend_which_can_be_saved(page, app):
    visit(page, app, "scenarios")
    open_sample(page, "Why there is no plan")
    expect(page.get_by_text("The least added capacity that mends it is 30")).to_contain_text("150 of 180 can be served")
    press(page, "Save the mend as a scenario")
    expect(page.get_by_text('"Mended" delivers 30 more')).to_be_visible()


def test_a_scenario_that_falls_short_says_which_plan_its_lower_cost_is_for(page, app):
    visit(page, app, "scenarios?sample=european_distribution")
    choose(page, "Change", "Close a node")
    choose(page, "Node", "Rotterdam")
    press(page, "Add")
    expect(page.get_by_text("it falls short by 220").first).to_be_visible()
    expect(page.get_by_text("Below is the plan that serves what can be served")).to_be_visible()


def test_a_sweep_and_the_losses(page, app):
    visit(page, app, "scenarios")
    view(page, "Sweep")
    expect(page.get_by_text("As the capacity of Leeds → Derby runs from 0 to 80")).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_contain_text("Capacity of Leeds → Derby")
    view(page, "Losses")
    expect(page.get_by_text("The worst loss is")).to_contain_text("20 less is delivered")


def test_a_long_analysis_can_be_stopped_and_keeps_what_it_found(page, app):
    visit(page, app, "scenarios")
    lanes = "".join(f"s,m{i},1,1\nm{i},t,2,1\n" for i in range(10_000))
    upload(page, ("wide.csv", f"from,to,capacity,cost\n{lanes}"), finish=False)
    expect(page.locator(".st-key-current_network")).to_contain_text("20,000")
    with rerun(page, finish=False):
        # The last network's row of views stays until the run replaces it, and a click on that one is lost.
        page.locator("[data-stale=false]").get_by_role("radio", name="Losses").click()
    expect(page.get_by_text("of 20,000 lanes")).to_be_visible()
    with rerun(page, finish=False):  # A rerun for any other cause does not stop it.
        page.get_by_role("spinbutton", name="Time limit").fill("600")
        page.keyboard.press("Enter")
    progress = page.get_by_text("of 20,000 lanes")
    for _ in range(2):  # The first change may be the last word of the interrupted run.
        expect(progress).not_to_have_text(progress.inner_text())
    expect(page.get_by_text("Stopped early")).to_have_count(0)
    page.locator(".stButton").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Stopped early")).to_be_visible()
    expect(page.get_by_role("button", name="Run again")).to_be_visible()


def test_the_first_ten_bottlenecks_are_listed_and_more_on_request(page, app):
    lanes = "".join(f"s,t,{cost},1\n" for cost in range(12))
    visit(page, app, "scenarios")
    upload(page, ("lanes.csv", f"from,to,cost,capacity\n{lanes}s,t,20,\n"), ("nodes.csv", "node,supply\ns,30\nt,-30\n"))
    view(page, "Bottlenecks")
    assert len(download(page, "Download bottlenecks").read_text("utf-8").splitlines()) == 1 + 10
    press(page, "Show more")
    expect(page.get_by_role("button", name="Show more")).to_have_count(0)
    assert len(download(page, "Download bottlenecks").read_text("utf-8").splitlines()) == 1 + 12


def test_a_site_is_a_bottleneck_and_can_be_forced_open_and_swept(page, app, tmp_path):
    netflow.write(CHAIN, tmp_path / "chain.json")
    visit(page, app, "scenarios")
    upload(page, tmp_path / "chain.json")
    view(page, "Bottlenecks")
    expect(page.get_by_text("Each unit of capacity at North in March saves 6")).to_contain_text("the same sites")
    view(page, "What if")
    choose(page, "Change", "Force a site open")
    choose(page, "Site", "South")
    press(page, "Add")
    expect(page.get_by_text('"Force South open" delivers 15 more and costs 360 more')).to_be_visible()
    view(page, "Sweep")
    choose(page, "Of", "Site capacity")
    expect(page.get_by_text("As the capacity of North runs from 0 to 70")).to_contain_text("20 and 50")
    expect(page.locator(".js-plotly-plot")).to_contain_text("Capacity of North")
