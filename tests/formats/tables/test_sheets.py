import datetime
import io
import zipfile
from fractions import Fraction

import pytest

from netflow.cli.flags import with_flags
from netflow.formats import Upload
from netflow.model.notices import guesses
from tests.formats.helpers import book, lanes, noticed, parse, places, refusal, supplies

ARCS = [["Lanes"], [], [None, "From", "To", "Cost"], [None, 1, "b", 0.1 + 0.2], [None, "b", "c", 1.125]]
NODES = [["Node", "Supply"], [1.0, 5], ["c", -5]]
LANES = [("1", "b", Fraction(3, 10)), ("b", "c", Fraction(9, 8))]


def test_sheets_that_are_reports_are_set_aside():
    summary = [["Weekly report"], ["Total cost", 12.5], ["Status", "optimal"], ["Author", "Ann"]]
    flows = [["From", "To", "Flow", "Cost"], [1, "b", 5, 1.5], ["b", "c", 5, 5.625]]
    network = parse(book(Summary=summary, Flows=flows, Empty=[], Lanes=ARCS, Sites=NODES))
    assert (lanes(network, "cost"), supplies(network)) == (LANES, {"1": 5, "c": -5})
    assert noticed(network, 'sheet "Summary"')
    assert noticed(network, 'sheet "Flows"')


def test_a_report_on_the_nodes_does_not_block_the_data():
    shipped = [["Site", "Shipped", "Utilisation"], [1, 5, 0.5], ["b", 5, 1]]
    served = [["Customer", "Demand", "Delivered"], ["c", 5, 5]]
    network = parse(book(Report=shipped, Service=served, Lanes=ARCS, Sites=NODES))
    assert supplies(network) == {"1": 5, "c": -5}


def test_a_sheets_name_says_what_its_quantities_are():
    network = parse(book(Lanes=ARCS, Supply=[["Site", "Qty"], [1, 5]], Demand=[["Site", "Qty"], ["c", 4]]))
    assert supplies(network) == {"1": 5, "c": -4}


def test_a_fault_names_the_sheet():
    error = refusal(book(Lanes=[*ARCS, [None, "c", "d", datetime.date(2024, 1, 3)]]))
    assert places(error) == [('book.xlsx, sheet "Lanes"', 6, "Cost")]


def test_a_formula_without_a_value_is_not_an_empty_cell():
    assert "formula" in str(refusal(book(Lanes=[["from", "to", "capacity"], ["a", "b", "=2*3"]])))


def test_a_cell_merged_downwards_stands_in_each_row():
    rows = [["from", "to", "cost"], ["a", "b", 1], [None, "c", 2]]
    network = parse(book(lambda made: made["Lanes"].merge_cells("A2:A3"), Lanes=rows))
    assert lanes(network, "cost") == [("a", "b", 1), ("a", "c", 2)]


def test_a_hidden_sheet_is_left_out_with_a_notice():
    network = parse(book(lambda made: setattr(made["Old"], "sheet_state", "hidden"), Lanes=ARCS, Old=ARCS))
    assert lanes(network, "cost") == LANES
    assert noticed(network, "hidden")


def test_stored_decimals_say_nothing_of_thousands_typed_as_text():
    rows = [["from", "to", "capacity", "cost"], ["a", "b", "1.200", 2.5], ["b", "c", 800, 1]]
    assert "--decimal" in with_flags(refusal(book(Lanes=rows)))
    assert parse(book(Lanes=rows), decimal="comma").arcs[0].capacity == 1200


def test_csv_text_in_one_column_is_split():
    assert lanes(parse(book(Sheet=[["from;to;cost"], ["a;b;0,5"]])), "cost") == [("a", "b", 0.5)]


def edited(upload, *changes):
    """The workbook with each old text of its XML replaced by the new."""
    with zipfile.ZipFile(io.BytesIO(upload.data)) as old, zipfile.ZipFile(data := io.BytesIO(), "w") as new:
        parts = {
            name: old.read(name).decode().replace(" />", "/>").replace("<v></v>", "<v/>") for name in old.namelist()
        }
        for before, after in changes:
            assert any(before in xml for xml in parts.values())
            parts = {name: xml.replace(before, after) for name, xml in parts.items()}
        for name, xml in parts.items():
            new.writestr(name, xml)
    return Upload(upload.name, data.getvalue())


def with_saved_costs(first, second, *, stale):
    made = book(Lanes=[["from", "to", "cost"], ["a", "b", "=D1"], ["b", "c", "=D2"]])
    values = [(f"D{row}</f><v/>", f"D{row}</f><v>{value}</v>") for row, value in ((1, first), (2, second))]
    return edited(made, *values, ('fullCalcOnLoad="1"', f'fullCalcOnLoad="{stale:d}"'))


def test_formulas_saved_as_zero_for_a_later_calculation_are_refused():
    error = refusal(with_saved_costs(0, 0, stale=True))
    assert places(error) == [('book.xlsx, sheet "Lanes"', row, "cost") for row in (2, 3)]
    assert "never calculated" in str(error)


@pytest.mark.parametrize(
    ("costs", "stale", "doubtful"),
    [((3, 4), True, False), ((0, 4), False, False), ((0, 4), True, True), ((0, 0), False, True)],
)
def test_formulas_with_saved_results_are_read(costs, stale, doubtful):
    network = parse(with_saved_costs(*costs, stale=stale))
    assert tuple(arc.cost for arc in network.arcs) == costs
    assert bool(guesses(network.notices)) == doubtful


def test_strict_ooxml_is_read():
    strict = [
        (f"schemas.openxmlformats.org/{family}/2006/{part}", f"purl.oclc.org/ooxml/{family}/{part}")
        for family, part in (("spreadsheetml", "main"), ("officeDocument", "relationships"), ("drawingml", "main"))
    ]
    made = edited(book(Lanes=ARCS), *strict, ("<workbook ", '<workbook conformance="strict" '))
    assert lanes(parse(made), "cost") == LANES


@pytest.mark.parametrize(
    ("stored", "name"),
    [
        ("a_x000D_", "a"),
        ("a_x000D_\nb", "a\nb"),
        ("a_x0009_b", "a\tb"),
        ("_x005F_x000D_", "_x000D_"),
        ("_xD83D__xDE9A_", "🚚"),
    ],
)
def test_escapes_in_cells_are_characters(stored, name):
    network = parse(book(Lanes=[["from", "to", "cost_x000D_"], [stored, "z", "2_x000D_"]]))
    assert lanes(network, "cost") == [(name, "z", 2)]


def test_a_workbook_without_its_root_links_is_read():
    whole = zipfile.ZipFile(io.BytesIO(book(Lanes=[["from", "to", "cost"], ["a", "b", 1]]).data))
    with zipfile.ZipFile(data := io.BytesIO(), "w") as cut:
        for name in (name for name in whole.namelist() if name != "_rels/.rels"):
            cut.writestr(name, whole.read(name))
    assert lanes(parse(Upload("book.xlsx", data.getvalue())), "cost") == [("a", "b", 1)]
