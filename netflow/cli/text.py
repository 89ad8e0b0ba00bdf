"""A result as a short text for people."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from netflow.algorithms.augmenting.rounds import program_note
from netflow.model.numbers import Number, show
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.reports import chain_summary
from netflow.solving.result import Result

MOST_ROWS = 25


def report(result: Result, chosen_by_data: bool) -> str:
    lines = [
        result.summary,
        *textwrap.wrap(result.reason, 100),
        "",
        f"Problem: {result.problem}{' (chosen from the data)' if chosen_by_data else ''}",
        f"Method:  {result.method}, by {result.engine}",
        *textwrap.wrap(program_note(result.rounds), 100, initial_indent="Rounds:  ", subsequent_indent=" " * 9),
        f"Check:   {result.check}",
    ]
    for item, value in chain_summary.figures(result):
        text = show(value) if isinstance(value, Number) else _printable(value)
        lines += textwrap.wrap(text, 100, initial_indent=f"{item}: ".ljust(9), subsequent_indent=" " * 9)
    for title, table in (tables := chain_summary.tables(result)).items():
        lines += ["", title, *table_lines(table)]
    if result.status.has_plan:
        lines += ["", *["Flows"] * bool(tables), *table_lines(next(iter(result.tables().values())))]
    return "\n".join(lines)


def table_lines(table: Table, most: int | None = MOST_ROWS) -> list[str]:
    """The first rows, aligned. Rows with no flow are left out."""
    flows = table.get("flow")
    count = len(next(iter(table.values())))
    rows: Sequence[int] = np.flatnonzero(flows.nonzero()).tolist() if isinstance(flows, Vector) else range(count)
    if not rows:
        return ["No arc carries any flow."]
    columns = [_aligned(header, [column[row] for row in rows[:most]]) for header, column in table.items()]
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    if most and len(rows) > most:
        lines.append(f"... and {len(rows) - most:,} more rows. --output FILE writes them all.")
    return lines


def _aligned(header: str, cells: list[Any]) -> list[str]:
    texts = [header, *(show(cell) if isinstance(cell, Number) else _printable(str(cell or "")) for cell in cells)]
    width, numeric = max(map(len, texts)), any(isinstance(cell, Number) for cell in cells)
    return [text.rjust(width) if numeric else text.ljust(width) for text in texts]


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)
