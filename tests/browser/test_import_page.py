import pytest
from playwright.sync_api import expect

from tests.browser import steps

pytestmark = pytest.mark.browser
ARCS = ("lanes.csv", "Origin;Destination;Max flow;Cost per unit\nMill;Hub;10;1,5\nHub;Shop;8;2\n")
NODES = ("places.csv", "node,supply\nMill,6\nShop,-6\n")


def main(page):
    return page.get_by_test_id("stMain")


def open_it(page, summary):
    steps.press(page, "Open this network")
    expect(page.locator("h1")).to_have_text("Plan")
    expect(steps.answer(page)).to_contain_text(summary)


def test_the_preview_shows_each_column_and_one_can_be_read_otherwise(page, app):
    steps.visit(page, app, "import_files")
    steps.upload(page, ("lanes.csv", "Lanes, spring\n\nOrigin,Destination,Trucks,Driver\nMill,Shop,7,Ann\n"))
    expect(steps.answer(page)).to_contain_text("no known header for cost or capacity")
    expect(main(page)).to_contain_text("header in row 3")
    steps.choose(page, "Column 3 is", "capacity")
    expect(steps.answer(page)).to_contain_text("Ready: 2 nodes and 1 arc")
    expect(main(page)).to_contain_text("Read because you chose it")
    expect(main(page)).not_to_contain_text("--column")
    open_it(page, "delivered7")


def test_the_order_of_a_date_is_asked_for(page, app):
    steps.visit(page, app, "import_files")
    amounts = "Site,Date,Supply,Demand\nMill,,9,\nShop,01/02/2026,,3\nShop,01/04/2026,,4\n"
    steps.upload(page, ("lanes.csv", "from,to,cost\nMill,Shop,2\n"), ("amounts.csv", amounts))
    expect(main(page)).to_contain_text("may have the day or the month first")
    steps.choose(page, "Your answer", "the day is first")
    expect(main(page)).to_contain_text("Ready: 2 nodes and 1 arc, from 01/02/2026 to 01/04/2026")
    expect(main(page)).to_contain_text("The dates count in months: 3 periods")
    open_it(page, "Total cost14")


def test_pasted_cells_join_an_uploaded_file(page, app):
    steps.visit(page, app, "import_files")
    steps.upload(page, ARCS)
    expect(steps.answer(page)).to_contain_text("Ready")
    page.get_by_role("textbox", name="Or paste cells").fill("Place\tSupply\tDemand\nMill\t6\t\nShop\t\t6")
    steps.press(page, "Add table")
    expect(main(page)).to_contain_text("Pasted table 1")
    open_it(page, "Total cost21")


def test_all_faults_come_at_once_and_the_network_stays(page, app):
    steps.visit(page, app)
    steps.upload(page, ("bad.csv", "from,to,capacity,lower\na,b,ten,0\nb,c,3,5\n"))
    expect(page.locator(".nf-error")).to_contain_text("bad.csv, row 2")
    expect(page.locator(".nf-error")).to_contain_text("bad.csv, row 3")
    expect(page.locator(".st-key-current_network")).to_contain_text("Plants to shops")
    page.get_by_role("link", name="Put it right").click()
    expect(page.locator("h1")).to_have_text("Import")
    expect(page.locator(".nf-error")).to_contain_text("ten")


def test_what_is_ambiguous_is_asked(page, app):
    steps.visit(page, app, "import_files")
    steps.upload(page, ("parts.csv", "from,to,capacity,ratio\ns,d,12,\nd,a,9,2\nd,b,9,1\n"))
    expect(main(page)).to_contain_text("add up")
    expect(page.get_by_role("button", name="Open this network")).to_have_count(0)
    page.get_by_text("Shares are parts").click()
    expect(main(page)).to_contain_text("Ready")
    open_it(page, "delivered12")


@pytest.mark.parametrize("files", [(ARCS, NODES), (NODES, ARCS)], ids=["arcs first", "nodes first"])
def test_tables_uploaded_one_by_one_are_read_together(page, app, files):
    steps.visit(page, app)
    steps.upload(page, files[0])
    expect(page.locator("body")).to_contain_text("Now upload the arc table" if files[0] is NODES else "3 nodes, 2 arcs")
    steps.upload(page, files[1])
    expect(steps.answer(page)).to_contain_text("Total cost21")


def test_a_template_downloads_and_opens(page, app):
    steps.visit(page, app, "import_files")
    workbook = steps.download(page, "XLSX").read_bytes()
    page.locator("input[type=file]").first.set_input_files({"name": "t.xlsx", "mimeType": "", "buffer": workbook})
    expect(steps.answer(page)).to_contain_text("Ready")
    open_it(page, "The cheapest plan")
