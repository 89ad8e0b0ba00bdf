import csv

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.reruns import rerun, settle
from tests.server import ROOT

pytestmark = pytest.mark.browser
JANUARY = ROOT / "tests" / "workbooks" / "analyst" / "network_jan.xlsx"


def downloaded_rows(page, button):
    with steps.download(page, button).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def click_on_the_map(page, name):
    """A place's caption is drawn beside an unseen marker, which stands where the place is."""
    caption = page.locator(".st-key-map .textpoint text", has_text=name)
    x, y = caption.evaluate(
        """text => {
          const { x, y } = new DOMPoint(+text.getAttribute("x"), +text.getAttribute("y"))
            .matrixTransform(text.closest(".trace").getScreenCTM());
          return [x, y];
        }"""
    )
    page.mouse.move(x, y)
    expect(page.locator(".st-key-map .hovertext")).to_contain_text(name)
    with rerun(page):
        page.mouse.click(x, y)


def test_a_workbook_uploaded_on_home_is_explained_and_handed_on(page, app):
    steps.visit(page, app)
    page.locator("input[type=file]").first.set_input_files(JANUARY)
    figures = ["$2,940,474.27", "$31.98", "91,937 units", "4 of 7", "1,306,978.16 kg"]
    expect(page.locator(".nf-cards b")).to_have_text(figures)
    expect(page.locator("h1")).to_have_text("Plan")
    expect(page.locator(".nf-guesses")).to_contain_text("per month")
    expect(page.get_by_role("link", name="See the trade-off")).to_be_in_viewport()

    settle(page)
    click_on_the_map(page, "DC Dallas")
    expect(page.get_by_text("DC Dallas receives 25,000 units and sends 25,000 units.")).to_be_in_viewport()

    steps.view(page, "Costs")
    steps.choose(page, "Cost by", "Region")
    expect(page.locator(".st-key-costs_chart")).to_contain_text("West: $810,170.26")
    by_region = downloaded_rows(page, "Download costs")
    assert sum(float(row["Total cost ($)"]) for row in by_region) == pytest.approx(2_940_474.27, abs=1e-4)

    steps.view(page, "Customers")
    seattle = downloaded_rows(page, "Download customers")[0]
    assert (seattle["Region"], seattle["Served by"], seattle["One more unit ($)"]) == ("West", "DC Reno", "32.69")

    steps.press(page, "Download")
    with steps.download(page, "Workbook").open("rb") as file:
        assert 2_940_474.27 in {cell for row in openpyxl.load_workbook(file).worksheets[0].values for cell in row}
