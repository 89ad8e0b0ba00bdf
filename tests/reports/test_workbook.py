import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

import netflow
from netflow.model.messages import Message, Remedy, Severity
from netflow.samples import samples
from tests.reports.examples import HOSTILE, PRICED, with_hostile_text


def written(network, folder, **settings):
    netflow.report(network, folder / "report.xlsx", **settings)
    return openpyxl.load_workbook(folder / "report.xlsx")


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return written(PRICED, tmp_path_factory.mktemp("report"))


def drawn(book, chart):
    """The cells that the chart's last series points at: its names, and its values."""
    series = chart.series[-1]
    areas = (reference.f.replace("$", "").split("!") for reference in (series.cat.strRef, series.val.numRef))
    return dict(zip(*([cell.value for (cell,) in book[sheet.strip("'")][area]] for sheet, area in areas), strict=True))


def test_the_first_sheet_has_the_answer_the_figures_the_assumptions_and_a_chart(book):
    sheet = book.worksheets[0]
    summary = {item.value: value for item, value in sheet.rows}
    assert summary["Answer"].value == "The cheapest plan delivers 40 pallets at a total cost of €105. It opens North."
    assert (summary["Total cost"].value, summary["Total cost"].number_format) == (105, '"€"#,##0')
    assert summary["Demand served"].number_format == '#,##0" pallets"'
    assert summary["Scenarios"].value == '"No North" costs €30 more than the base.'
    assert summary["Sites"].value.startswith("2 sites may be opened or closed")
    assert drawn(book, sheet._charts[0]) == {"Transport": 95, "Fixed costs": 10}


def test_used_lanes_have_their_labels_and_formats_and_unused_ones_are_apart(book):
    sheet = book["Use of lanes"]
    header, *rows = sheet.values
    assert header[:4] == ("From", "To", "Mode", "Carried (pallets)")
    assert [row[2:4] for row in rows] == [("Van", 30), ("Rail", 25), ("Truck", 15), ("Van", 10)]
    rail = dict(zip(header, sheet[3], strict=True))
    assert (rail["Used"].value, rail["Used"].number_format) == (1, "0.0%")
    assert rail["Cost per unit (€)"].number_format == '"€"#,##0.00'
    assert (sheet.freeze_panes[1:], sheet.auto_filter.ref) == ("2", sheet.dimensions)
    assert [row[:2] for row in book["Unused lanes"].values][1:] == [
        ("Plant", "South"),
        ("South", "Berlin"),
        ("South", "Wien"),
    ]


def test_a_total_is_labelled_and_stays_outside_the_filter(book):
    sheet = book["Cost by Mode"]
    rows = [row[:3] for row in sheet.values]
    assert {row[0]: row[1] for row in rows[1:-2]} == {"Van": 40, "Truck": 30, "Rail": 25, "(no Mode)": 10}
    assert rows[-2:] == [(None, None, None), ("Total", 105, pytest.approx(1))]
    assert sheet.auto_filter.ref.endswith("5")


def test_scenarios_are_compared(book):
    assert [row[:3] for row in book["Scenarios"].values][1:] == [("Base", 105, 0), ("No North", 135, 30)]
    assert [row[1:3] for row in book["Sites that open or close"].values][1:] == [
        ("North", "closes"),
        ("South", "opens"),
    ]
    assert [row[1:4] for row in book["Customers that change supplier"].values][1] == ("Berlin", "North", "South")
    waterfall = next(chart for chart in book["Charts"]._charts if chart.grouping == "stacked")
    lengths = drawn(book, waterfall)
    assert list(lengths) == ["Base: €105", "Transport: -€10", "Fixed costs: +€40", "Scenario: €135"]
    base, fall, rise, scenario = lengths.values()
    assert (fall, rise, scenario - base) == (10, 40, 30)


def test_the_contents_lead_to_every_table(book):
    links = [cell.hyperlink.location for cell in book["Contents"]["A"] if cell.hyperlink]
    assert links == [f"'{name}'!A1" for name in book.sheetnames[3:-1]]


def test_a_guess_loses_its_folder_and_its_options(tmp_path):
    remedy = Remedy("To change that,", {"decimal": "comma"})
    guess = Message("Read as 1/2.", '/home/ann/my data/jan.xlsx, sheet "A"', severity=Severity.GUESS, remedies=[remedy])
    summary = dict(written(replace(PRICED, notices=(guess,)), tmp_path)["Summary"].values)
    assert summary["Guess to check"] == 'jan.xlsx, sheet "A": Read as 1/2.'


def test_a_boundary_has_its_corners_and_a_chart_of_them(tmp_path):
    network = samples()["tied_routes"].network
    book, points = written(network, tmp_path, problem="frontier"), netflow.solve(network, "frontier").points
    assert [row[1:3] for row in book.worksheets[3].values][1:] == points
    assert [float(point.v) for point in book["Summary"]._charts[0].series[0].xVal.numRef.numCache.pt] == [
        cost for cost, _ in points
    ]


def test_no_plan_comes_with_what_would_make_one(tmp_path):
    book = written(samples()["no_way_to_deliver"].network, tmp_path)
    assert dict(book["Summary"].values)["Answer"] == "No plan can meet every demand and limit."
    assert sum(row[-1] for row in list(book["Capacity to add"].values)[1:]) == 30


def test_users_text_stays_text_in_cells_formats_charts_and_sheet_names(tmp_path):
    book = written(with_hostile_text(), tmp_path)
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {HOSTILE, "#N/A", "+b", "@c"} <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert all(re.fullmatch(r'General|0\.0%|("[^"]*")?#,##0(\.0+)?("[^"]*")?', cell.number_format) for cell in cells)
    assert len([name for name in book.sheetnames if name.startswith("Cost by =1+1")]) == 2
    assert max(map(len, book.sheetnames)) <= 31
    with zipfile.ZipFile(tmp_path / "report.xlsx") as archive:
        charts = "".join(archive.read(name).decode() for name in archive.namelist() if "charts/" in name)
    assert "Cost by =1+1 &lt;img" in charts
    assert {formula.split("!")[0] for formula in re.findall("<f>(.*?)</f>", charts)} == {"'Chart data'"}


def test_a_label_named_like_a_heading_keeps_a_column_of_its_own(tmp_path):
    arcs = [netflow.Arc("a", "b", cost=2, labels={"Total cost ($)": "ask"})]
    network = netflow.Network.build(arcs, [netflow.Node("a", 3), netflow.Node("b", -3)], currency="$")
    lane = dict(zip(*written(network, tmp_path)["Use of lanes"].values, strict=True))
    assert (lane["Total cost ($) (label)"], lane["Total cost ($)"]) == ("ask", 6)
