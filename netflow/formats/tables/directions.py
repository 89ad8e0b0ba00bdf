"""Which way lanes run, and which way amounts are signed, judged by whether supply can then reach demand."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

import numpy as np

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.choosing import chosen
from netflow.formats.tables.reading import TableReading, node_tables, of_kind
from netflow.formats.tables.vocabulary import OTHER_SIDE, SINK_WORDS, SOURCE_WORDS, field_of
from netflow.model.reach import reached
from netflow.model.vector import Indices, Mask

_MOST_TURNED_TOGETHER = 3


class Lanes:
    """The lanes of all the tables, as they are read so far. A matrix counts as if it had no gaps."""

    def __init__(self, readings: list[TableReading]) -> None:
        self._readings = readings
        self._tables = lane_tables(readings)

    @cached_property
    def _numbered(self) -> tuple[Cells, list[Indices]]:
        columns = [column for reading in self._tables for column in ends(reading)]
        names, codes = cells.coded(cells.join(columns))
        return names, cells.by_part(codes, columns)

    def _arcs(self, turned: Iterable[TableReading] = ()) -> tuple[Indices, Indices]:
        """A matrix is one more node, which all its rows enter and which leads to all its columns."""
        names, codes = self._numbered
        found = [np.zeros((2, 0), dtype=np.int64)]
        for place, reading in enumerate(self._tables):
            tail, head = codes[2 * place : 2 * place + 2][:: -1 if reading in turned else 1]
            if reading.kind == "matrix":
                hub = len(names) + place
                tail, head = np.r_[tail, np.full(len(head), hub)], np.r_[np.full(len(tail), hub), head]
            found.append(np.array([tail, head]))
            if reading.kind == "arcs" and "undirected" in reading:
                found.append(np.array([head, tail]))
        tails, heads = np.concatenate(found, axis=1)
        return tails, heads

    def _marked(self, names: Cells) -> Mask:
        return np.concatenate([cells.among(self._numbered[0], names), np.zeros(len(self._tables), dtype=bool)])

    def side_of(self, reading: TableReading) -> str | None:
        """ "supply" if no lane enters the table's nodes, "demand" if none leaves them, "between" if lanes do both."""
        pairs = [other.connects for other in self._readings if other.connects]
        marked, (tail, head) = self._marked(reading["node"]), self._arcs()
        left, entered = (np.bincount(end, minlength=len(marked))[marked] > 0 for end in (tail, head))
        is_left, is_entered = (
            rows.any() or any(p[end] is reading for p in pairs) for end, rows in enumerate((left, entered))
        )
        if is_left != is_entered:
            return "supply" if is_left else "demand"
        return "between" if is_left and (left & entered).all() else None

    def service(self, supplying: Cells, demanding: Cells, turned: Iterable[TableReading] = ()) -> tuple[int, int]:
        """How many of the demands some supply reaches, and how many lanes lie on the way from one to the other.

        A lane into a supplier or out of a customer counts against that.
        Where no supplies are stated, they are taken to be at the nodes that no lane enters. Likewise the demands.
        """
        tail, head = self._arcs(turned)
        sources, sinks = self._marked(supplying), self._marked(demanding)
        entered, left = (np.bincount(end, minlength=len(sources)) > 0 for end in (head, tail))
        stated, backwards = sinks, (sources & ~sinks)[head].sum() + (sinks & ~sources)[tail].sum()
        sources, sinks = sources if sources.any() else ~entered & ~sinks, sinks if sinks.any() else ~left & ~sources
        served, leading = reached(tail, head, sources), reached(head, tail, sinks)
        return int((served & stated).sum()), int((served[tail] & leading[head]).sum() - backwards)


def lane_tables(readings: list[TableReading]) -> list[TableReading]:
    return [reading for reading in readings if reading.kind == "matrix" or reading.lists_lanes]


def ends(reading: TableReading) -> tuple[Cells, Cells]:
    """The names that the table's lanes leave, and those that they enter."""
    if reading.kind != "matrix":
        return reading["from"], reading["to"]
    matrix = reading.matrix
    down, across = matrix.inner_rows[matrix.corner], cells.of(matrix.inner)
    return (down, across) if reading.rows_are == "supply" else (across, down)


def stated_ends(readings: list[TableReading]) -> tuple[Cells, Cells]:
    """The nodes that the tables give a supply, and those that they give a demand."""
    found: dict[str, list[Cells]] = {"supply": [], "demand": []}
    for reading in node_tables(readings):
        for side, rows in _sides(reading):
            found[side].append(cells.take(reading["node"], rows))
    for reading in of_kind(readings, "matrix"):
        column, row, rows_are = reading.matrix.margins
        named = dict(zip(("supply", "demand"), ends(reading), strict=True))
        for margin, its_side in ((column, rows_are), (row, OTHER_SIDE.get(rows_are or ""))):
            if margin is not None and its_side:
                found[its_side].append(named[its_side])
    for reading in of_kind(readings, "commodities"):
        for side, end in (("supply", "source"), ("demand", "sink")):
            found[side] += [reading[end]] if end in reading else []
    return cells.join(found["supply"]), cells.join(found["demand"])


def _sides(reading: TableReading) -> Iterable[tuple[str, Mask]]:
    for side in ("supply", "demand"):
        if side in reading:
            amounts = reading.numerals(side).vector(".")
            is_signed = side == "supply" or (amounts > 0).any()
            yield side, amounts > 0 if is_signed else amounts < 0
            yield OTHER_SIDE[side], (amounts < 0) & is_signed
    if "role" in reading:
        yield from zip(("supply", "demand"), reading.lookup("role", SOURCE_WORDS, SINK_WORDS), strict=True)


def orient(readings: list[TableReading]) -> None:
    """Turn round the tables that no header gives a direction, if more demand is then reached or more lanes are used."""
    free = [reading for reading in readings if _is_free(reading)]
    supplying, demanding = stated_ends(readings) if free else ((), ())
    if not len(supplying) and not len(demanding):
        return
    lanes, turned = Lanes(readings), frozenset[TableReading]()
    best = lanes.service(supplying, demanding)
    sizes = range(1, 1 + (_MOST_TURNED_TOGETHER if len(free) < 9 else 1))
    moves = [frozenset(group) for size in sizes for group in combinations(free, size)] + [frozenset(free)]
    while True:
        score, move = max(((lanes.service(supplying, demanding, turned ^ m), m) for m in moves), key=lambda x: x[0])
        if score <= best:
            break
        best, turned = score, turned ^ move
    for reading in (reading for reading in free if reading in turned):
        _turn(reading)
        for header in (reading.fields[end] for end in ("from", "to") if end in reading):
            reading.reasons[header], reading.guessed[header] = "supply reaches demand that way round", True


def _is_free(reading: TableReading) -> bool:
    if reading.kind == "matrix":
        return reading.matrix.margins[2] is None
    headers = [reading.fields.get(end) for end in ("from", "to")]
    is_given = reading.parts or {"from", "to"} & chosen(reading).keys()
    return reading.kind == "arcs" and not is_given and all(h and field_of(h) not in ("from", "to") for h in headers)


def _turn(reading: TableReading) -> None:
    if reading.kind == "matrix":
        reading.rows_are = OTHER_SIDE[reading.rows_are]
    else:
        reading.fields["from"], reading.fields["to"] = reading.fields["to"], reading.fields["from"]
