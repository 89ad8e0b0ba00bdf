"""A result as a short text for people."""

import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from netflow.algorithms.augmenting.rounds import program_note
from netflow.analysis import Analysis, Measure, PlanTable
from netflow.analysis.units import rounded
from netflow.model.instance import AMOUNTS, CHOICES, SITES
from netflow.model.numbers import Number, show
from netflow.model.tables import Table, name_among
from netflow.model.vector import Vector
from netflow.solving.result import Result

MOST_ROWS = 25
_WIDTH = 100


def report(result: Result, chosen_by_data: bool) -> str:
    """A supply chain, or a network with units, begins with its headline figures and has its main tables."""
    network, analysis = result.network, result.analysis
    answer = [
        _printable(result.summary),
        *textwrap.wrap(result.reason, _WIDTH),
        "",
        f"Problem: {result.problem}{' (chosen from the data)' if chosen_by_data else ''}",
        f"Method:  {result.method}, by {result.engine}",
        *textwrap.wrap(program_note(result.rounds), _WIDTH, initial_indent="Rounds:  ", subsequent_indent=" " * 9),
        f"Check:   {result.check}",
    ]
    if analysis is None:
        return "\n".join(answer)
    if result.instance.features & CHOICES:
        answer.append(f"Gap:     {'not known' if result.gap is None else f'{100 * result.gap:.3g}%'}")
    is_a_chain = result.instance.features & (SITES | CHOICES | AMOUNTS) or network.amounts
    if result.problem == "frontier" or not (is_a_chain or network.currency or network.unit):
        blocks = [answer, table_lines(next(iter(result.tables().values())))]
    else:
        main = (name for name in ("cost_by_kind", "sites", "unmet", "periods", "lanes") if name in analysis)
        blocks = [_headline(analysis), answer, *(_titled(analysis[name], name) for name in main if len(analysis[name]))]
    others = _printable(", ".join(name for name in analysis if name != "headline"))
    blocks.append(textwrap.wrap(f"--show NAME prints one of these tables in full: {others}.", _WIDTH))
    return _joined(blocks)


def chosen_tables(result: Result, names: Sequence[str]) -> str:
    """The headline, then every row of each table."""
    assert result.analysis is not None
    blocks = [_headline(result.analysis)]
    if result.status != "optimal":
        blocks.append([_printable(result.summary)])
    for name in names:
        if (own := name_among(name, result.analysis)) is None:
            blocks.append([name, *table_lines(result.table(name), None)])
        elif own != "headline":
            table = result.analysis[own]
            blocks.append([*_titled(table), *textwrap.wrap(_printable(table.note), _WIDTH)])
    return _joined(blocks)


def _joined(blocks: Sequence[Sequence[str]]) -> str:
    return "\n\n".join("\n".join(lines) for lines in blocks if lines)


def _headline(analysis: Analysis) -> list[str]:
    width = max((len(figure.name) for figure in analysis.figures), default=0)
    return [
        _printable(f"{figure.name.ljust(width)}  {figure.text}{f' ({figure.detail})' * bool(figure.detail)}")
        for figure in analysis.figures
    ]


def _titled(table: PlanTable, shortened: str | None = None) -> list[str]:
    """``shortened`` is the table's name, if only its first rows are wanted."""
    rows = range(min(len(table), MOST_ROWS) if shortened else len(table))
    columns = []
    for column in table.columns:
        cells = list(column.for_people[: len(rows)])
        columns.append(_aligned(table.heading(column), cells, _writer(column.measure, cells)))
    lines = [_printable(table.title), *("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))]
    more = f"... and {len(table) - len(rows):,} more rows. --show {shortened} prints them all."
    return lines + [more] * (len(rows) < len(table))


def _writer(measure: Measure | None, cells: Sequence[Any]) -> Callable[[Number], str]:
    """The decimals of a column line up."""
    if measure is Measure.PERCENT:
        return lambda value: f"{float(value):.1f}"
    has_cents = measure is not None and any(isinstance(x, Number) and x % 1 for x in cells)

    def write(value: Number) -> str:
        text = rounded(value, keep_zeros=has_cents)
        return f"{text}.00" if has_cents and "." not in text else text

    return write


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


def _aligned(header: str, cells: list[Any], write: Callable[[Number], str] = show) -> list[str]:
    texts = [write(cell) if isinstance(cell, Number) else _printable(str(cell or "")) for cell in cells]
    texts.insert(0, _printable(header))
    width, numeric = max(map(len, texts)), any(isinstance(cell, Number) for cell in cells)
    return [text.rjust(width) if numeric else text.ljust(width) for text in texts]


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)
