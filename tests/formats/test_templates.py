import io

import openpyxl
import pytest

import netflow
from netflow.formats import TEMPLATES, Upload, preview, read
from netflow.formats.templates import SUPPLY_CHAIN
from netflow.model.fields import FIELDS
from netflow.model.notices import guesses


def opened():
    return openpyxl.load_workbook(io.BytesIO(SUPPLY_CHAIN.xlsx().data))


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda template: template.name)
def test_each_template_reads_without_a_question_or_a_guess(template):
    shown = preview(template.xlsx())
    assert (shown.network, shown.questions, guesses(shown.notices)) == (read(template.csv()), (), ())


def test_the_chain_of_the_workbook_has_the_cost_worked_out_by_hand():
    paris = 200 * (12 + 4) + 250 * (12 + 3 + 1.5 + 2)
    nantes, strasbourg = 200 * (12 + 3 + 1.5 + 4), 250 * (14 + 2 + 1 + 4)
    assert netflow.solve(read(SUPPLY_CHAIN.xlsx())).objective == paris + nantes + strasbourg + 900 + 1200


def test_every_column_has_help_and_every_field_is_described():
    *tables, rest = opened()
    assert all(above and header for sheet in tables for above, header in sheet.iter_cols(max_row=2, values_only=True))
    texts = " ".join(str(cell) for sheet in (*tables, rest) for row in sheet.values for cell in row)
    assert [field.feature for field in FIELDS if field.help.replace("`", '"').split(". ")[0] not in texts] == []


def test_the_workbook_reads_with_few_rows_and_a_column_added():
    book = opened()
    for name, row in {"Sites": ["Mill", 9], "Lanes": ["Mill", "Shop", None, 2], "Demand": ["Shop", 4]}.items():
        book[name].delete_rows(3, 99)
        for place, value in enumerate(row, 1):
            book[name].cell(3, place, value)
    book["Lanes"]["F2"], book["Lanes"]["F3"] = "yield", 0.5
    book.save(data := io.BytesIO())
    network = read(Upload("mine.xlsx", data.getvalue()))
    assert (netflow.solve(network).objective, guesses(network.notices)) == (16, ())
