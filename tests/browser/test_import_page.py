import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.reruns import rerun
from tests.server import ROOT

pytestmark = pytest.mark.browser
ARCS = ("lanes.csv", "Origin;Destination;Max flow;Cost per unit\nMill;Hub;10;1,5\nHub;Shop;8;2\n")
ANALYST = ROOT / "tests/workbooks/analyst"
REPLACE = "Replace the data, or one table, keeping the reading and the scenarios"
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


def compute(page, table, formula):
    box = page.locator(f".st-key-table_{table}")
    if not box.get_by_role("textbox", name="Formula").is_visible():
        box.get_by_text("Compute a field").click()
    box.get_by_role("textbox", name="Formula").fill(formula)
    with rerun(page):
        box.get_by_role("button", name="Compute", exact=True).click()


def start_replacing(page):
    steps.go_to(page, "Import")
    with rerun(page):
        page.get_by_text(REPLACE).click()


def test_the_analysts_workbook_is_solved_with_no_question_and_takes_next_months_data(page, app):
    steps.visit(page, app)
    steps.upload(page, ANALYST / "network_jan.xlsx")
    expect(steps.answer(page)).to_contain_text("2,940,474.27")
    steps.go_to(page, "Import")
    expect(steps.answer(page)).to_contain_text("Ready")
    expect(page.get_by_role("combobox", name="Your answer")).to_have_count(0)
    expect(page.locator(".netflow svg.drawing")).to_be_visible()
    with rerun(page):
        page.get_by_text(REPLACE).click()
    steps.upload(page, ANALYST / "demand_feb.csv")
    expect(steps.answer(page)).to_contain_text("160 nodes and 638 arcs. Supply 135,000 units, demand 94,005 units.")
    steps.press(page, "Remove")
    expect(main(page)).to_contain_text("Upload the new files for network_jan.xlsx")
    steps.upload(page, ANALYST / "network_feb.xlsx")
    steps.press(page, "Replace the data")
    expect(steps.answer(page)).to_contain_text("3,000,666.74")


def test_questions_come_at_once_and_their_reading_serves_the_next_files(page, app):
    legs = [
        ("in.csv", "from,to,cost_per_unit_a,van_cost_a\nM,H,2,300\n"),
        ("out.csv", "from,to,cost_per_unit_b,barge_cost_b\nH,T,5,900\n"),
    ]
    amounts = ("amounts.csv", "node,supply\nM,8\nT,-8\n")
    steps.visit(page, app, "import_files")
    steps.upload(page, *legs, amounts)
    expect(page.get_by_role("combobox", name="Your answer")).to_have_count(2)
    steps.press(page, "Take the likeliest answers")
    expect(steps.answer(page)).to_contain_text("Supply 8 units, demand 8 units.")
    reading = steps.download(page, "Download the reading").read_bytes()
    open_it(page, "56")

    start_replacing(page)
    steps.upload(page, ("in.csv", "from,to,rate_a,van_cost_a\nM,H,3,300\n"), legs[1], amounts)
    expect(main(page)).to_contain_text('takes the cost from "cost_per_unit_a", but that column has gone')
    steps.choose(page, "Your answer", 'use "rate_a"')
    steps.press(page, "Replace the data")
    expect(steps.answer(page)).to_contain_text("64")

    steps.go_to(page, "Import")
    steps.upload(page, ("reading.json", reading), *legs, ("amounts.csv", "node,supply\nM,9\nT,-9\n"))
    expect(main(page)).to_contain_text("Reading: reading.json")
    open_it(page, "63")


def test_lanes_are_made_from_positions_and_priced_by_a_formula(page, app):
    plants, shops = "node,x,y,supply\nP,0,0,9\nQ,30,0,9\n", "node,x,y,demand\nA,3,4,2\nB,30,10,3\n"
    steps.visit(page, app, "import_files")
    steps.upload(page, ("plants.csv", plants), ("shops.csv", shops))
    steps.press(page, "Connect")
    expect(steps.answer(page)).to_contain_text("4 nodes and 4 arcs")
    steps.enter(page, "Nearest origins only", 1)
    expect(steps.answer(page)).to_contain_text("4 nodes and 2 arcs")
    compute(page, 2, "miles * 2")
    expect(page.locator(".st-key-table_2 .nf-error")).to_contain_text("no such column")
    compute(page, 2, "distance * 2 + 1")
    expect(page.locator(".st-key-table_2")).to_contain_text("= distance * 2 + 1")
    open_it(page, str(2 * (5 * 2 + 1) + 3 * (10 * 2 + 1)))
