import csv
import re

import pytest
from playwright.sync_api import expect

import netflow
from benchmarks.frontier import generate
from tests.browser.steps import choose, download, enter, press, rerun, sentence, visit

pytestmark = pytest.mark.browser
NOTE_SKETCHES = """() => {
  window.sketches = [];
  new MutationObserver(() => {
    const trace = document.querySelector(".js-plotly-plot")?.data?.find(({ name }) => name === "Found so far");
    if (trace) window.sketches.push(trace.x.length);
  }).observe(document.body, { childList: true, subtree: true });
}"""


def corners(page):
    return page.locator(".scatterlayer .trace").nth(2).locator(".point")


def downloaded(page, button):
    return list(csv.DictReader(download(page, button).read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture
def opened(page, app):
    visit(page, app, "efficient_boundary?sample=road_rail_sea")
    expect(corners(page)).to_have_count(13)
    return page


@pytest.fixture
def paper(page, app):
    visit(page, app, "efficient_boundary?sample=parpalea_example")
    expect(page.get_by_text("Corner 1 of 4: cost 60 and cost2 64.")).to_be_visible()
    expect(corners(page)).to_have_count(4)
    expect(page.locator(".nf-answer strong").first).to_be_visible()  # The shipments play below it, but are no lesson.
    return page


def click_corner(page, index):
    """Plotly hears the mouse on a layer above the points, and takes a click only on a point that is hovered."""
    corners(page).nth(index).hover(force=True)
    expect(page.locator(".hoverlayer").first).to_contain_text(f"Corner {index + 1}:")
    with rerun(page):
        page.mouse.down()
        page.mouse.up()


def test_the_chart_and_the_plan_are_above_the_fold(opened):
    expect(opened.locator(".xtitle").first).to_have_text("cost (EUR)")
    expect(opened.locator(".ytitle").first).to_have_text("CO2 (kg)")
    for part in (".xtitle", ".netflow"):
        expect(opened.locator(part).first).to_be_in_viewport(ratio=1)


def test_clicking_a_corner_shows_its_plan_and_what_changes(paper):
    click_corner(paper, 1)
    expect(paper.get_by_text("Corner 2 of 4: cost 62 and cost2 58.")).to_be_visible()
    expect(paper.get_by_text("Against corner 1: cost +2 and cost2 -6.")).to_be_visible()
    for label in ("2 (+2)", "5 (+2)", "0 (-2)"):
        expect(paper.locator(".netflow").first).to_contain_text(label)
    click_corner(paper, 3)
    expect(paper.get_by_text("Corner 4 of 4: cost 74 and cost2 47.")).to_be_visible()
    paper.get_by_role("tab", name="Plan", exact=True).click()
    plan = downloaded(paper, "Download plan")
    assert [sum(int(row["flow"]) * int(row[cost]) for row in plan) for cost in ("cost", "cost2")] == [74, 47]


def test_a_budget_gives_a_plan_between_corners_until_a_corner_is_clicked(paper):
    enter(paper, "At most", 50)
    expect(paper.get_by_text("Best plan with cost2 at most 50: cost 70 and cost2 50.")).to_be_visible()
    enter(paper, "At most", 10)
    expect(paper.get_by_text("No plan keeps cost2 within 10. The least possible is 47.")).to_be_visible()
    expect(paper.get_by_text("The nearest is shown. Corner 4 of 4")).to_be_visible()
    click_corner(paper, 2)
    expect(paper.get_by_text("Corner 3 of 4: cost 66 and cost2 53.")).to_be_visible()
    expect(paper.get_by_role("spinbutton", name="At most")).to_have_value("")


def test_the_points_and_all_the_plans_download(paper):
    paper.get_by_role("tab", name="Points").click()
    assert [row["cost2"] for row in downloaded(paper, "Download points")] == ["64", "58", "53", "47"]
    assert {row["corner"] for row in downloaded(paper, "Download every corner's plan")} == {"1", "2", "3", "4"}


def test_the_player_shows_the_lambdas_and_moves_the_point(paper):
    choose(paper, "View", "Pivots (BiNS)")
    expect(sentence(paper)).to_contain_text("Start from the plan of least cost")
    press(paper, "Next step")
    expect(paper.locator(".tables")).to_contain_text("1@0–04@100")
    press(paper, "Next step")
    expect(paper.locator(".tables")).to_contain_text(re.compile(r"3@3 → 5@4.*-3.*4@1 → 3@2.*-1.*4@1 → 5@2.*-2/3"))
    expect(paper.locator(".plot")).to_contain_text("this plan")
    start = paper.locator(".plot .current").get_attribute("cx")
    press(paper, "Last step")
    expect(paper.locator(".plot .point")).to_have_count(4)
    expect(paper.locator(".plot .current")).not_to_have_attribute("cx", start)


def test_a_short_horizon_offers_the_shortest_and_several_share_a_chart(opened):
    enter(opened, "Horizon", 2)
    press(opened, "Use a horizon of 3")
    expect(corners(opened)).to_have_count(2)
    choose(opened, "View", "Compare horizons")
    expect(opened.locator(".legendtext")).to_have_text(["By period 3", "By period 4", "By period 6"])


def test_a_large_boundary_appears_coarse_and_then_sharpens(opened, tmp_path):
    netflow.write(generate(3_000, 24_000, 400), path := tmp_path / "large.json")
    opened.locator("input[type=file]").set_input_files(path)
    opened.evaluate(NOTE_SKETCHES)
    expect(opened.get_by_text("Found so far")).to_be_visible()
    expect(opened.get_by_role("progressbar").first).to_be_visible()
    expect(opened.get_by_text(re.compile(r"Corner 1 of [\d,]{5}:"))).to_be_visible()
    expect(opened.get_by_text("Found so far")).to_have_count(0)
    sketches = opened.evaluate("window.sketches")
    assert sketches[0] < sketches[-1]
    expect(opened.get_by_text("Too large to draw whole")).to_be_visible()
