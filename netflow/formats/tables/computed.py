"""Fields that a formula computes from a table's columns."""

from dataclasses import replace

import numpy as np

from netflow.formats.tables import cells, numerals
from netflow.formats.tables.choosing import DISTANCE, chosen, formula_in, operand
from netflow.formats.tables.expressions import Evaluation, Expression
from netflow.formats.tables.reading import TEXT_FIELDS, TableReading
from netflow.formats.tables.vocabulary import FIELDS
from netflow.model.vector import Vector

_OPERAND = "cost2"
"""A field that has no rules of its own, under which a column is read as plain numbers."""


def formulas(reading: TableReading) -> dict[str, tuple[str, Expression]]:
    """By field, the formulas that are chosen for this table: each as it was written, and parsed."""
    allowed = ("cost",) if reading.kind == "matrix" else FIELDS.get(reading.kind, ())
    found = ((field, text, formula_in(reading, text)) for field, text in chosen(reading).items() if field in allowed)
    return {field: (text, formula) for field, text, formula in found if formula is not None}


def needs_distances(reading: TableReading) -> bool:
    names = (name for _, formula in formulas(reading).values() for name in formula.names)
    return DISTANCE not in reading.table.headers and any(operand(reading, name) == DISTANCE for name in names)


def add_formulas(reading: TableReading) -> None:
    for field, (text, formula) in formulas(reading).items():
        if field in TEXT_FIELDS and field != "period":
            reading.report.refuse(reading.fault(f"A formula gives numbers, and the {field} is none. Name a column."))
            continue
        headers = {name: operand(reading, name) or name for name in formula.names}
        for header in headers.values():
            if header in reading.unused():
                reading.reasons[header], reading.guessed[header] = f"the formula for the {field} uses it", False
        _add(reading, field, text, formula, headers)


def add_to_matrix(matrix: TableReading, pairs: TableReading) -> None:
    """A matrix has one value for each pair, so every name in its formula stands for that."""
    for field, (text, formula) in formulas(matrix).items():
        if field in pairs:
            _add(pairs, field, text, formula, dict.fromkeys(formula.names, pairs.fields[field]))


def _add(reading: TableReading, field: str, text: str, formula: Expression, headers: dict[str, str]) -> None:
    """A row that can't be computed gets an error in its cell, which counts only if the row turns out to be data."""
    columns: dict[str, Vector] = {}
    errors, empty = cells.full(len(reading), ""), []
    for name, header in headers.items():
        view = replace(reading, fields={_OPERAND: header})
        found = view.numerals(_OPERAND)
        columns[name] = found.vector(view.decimal_mark(_OPERAND))
        if found.bad.any():
            distinct, codes = cells.coded(view[_OPERAND])
            said = (_not_a_number(header, cell) for cell in cells.texts(distinct))
            errors = cells.where(found.bad, cells.take(cells.of(said), codes), errors)
        empty.append((view, ~found.filled))
    evaluation = Evaluation(columns, len(reading))
    column = numerals.written(evaluation.value(formula))
    for trouble, rows in evaluation.troubles.items():
        error = f"{cells.FAILED}The formula {trouble} in this row. Correct the row, or the formula."
        column = cells.where(rows, error, column)
    column = cells.where(cells.filled(errors), errors, column)
    if empty:
        blank = np.logical_and.reduce([rows for _, rows in empty])
        column = cells.where(blank, "", column)
        for view, rows in empty:
            view.mention(
                rows & ~blank, _OPERAND, f"The cell is empty, so it counts as 0 in the formula for the {field}."
            )
    reading.add_column(field, text, column)
    reading.formulas[reading.fields[field]] = text
    reading.reasons[reading.fields[field]] = "you chose it"


def _not_a_number(header: str, text: str) -> str:
    if text.startswith(cells.FAILED):
        return text
    return f'{cells.FAILED}The formula needs a number under "{header}", not "{text[:60]}". Correct the cell.'
