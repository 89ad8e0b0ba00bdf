"""The rows of node tables that say more than a node's or a commodity's own supply can: each becomes an ``Amount``."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from netflow.formats.tables import cells, rows
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.sites import demands
from netflow.formats.tables.vocabulary import AMOUNTS
from netflow.formats.tabulation import AMOUNT_HEADERS
from netflow.model.amounts import Amount
from netflow.model.numbers import Number
from netflow.model.vector import Indices, Mask, Vector, grouped

NO_ROLE = "The row has an amount but no role. Make it a source or a sink."


def chosen_rows(tables: list[TableReading], nodes: list[Indices], *, has_commodities: bool) -> list[Mask]:
    """By table: the rows with a period, with a penalty of their own, or with a supply that commodities share."""
    found = []
    for reading, own_penalty in zip(tables, _with_own_penalty(tables, nodes), strict=True):
        given = np.logical_or.reduce([reading.filled(column) for column in AMOUNTS])
        is_written_by_us = {*AMOUNT_HEADERS} <= {*reading.table.headers}
        special = own_penalty | reading.filled("period") | is_written_by_us
        if has_commodities and "commodity" in reading:
            supply = reading.numbers("supply")
            special |= ~reading.filled("commodity") & (supply > 0) & ~supply.unlimited
        found.append(given & special)
    return found


def _with_own_penalty(tables: list[TableReading], nodes: list[Indices]) -> Iterator[Mask]:
    """By table: the demands whose penalty can't be their node's, because another demand there has a different one.

    In a table without commodities and periods, a node's only penalty is the default for the tables that have them.
    """
    if not any("penalty" in reading for reading in tables):
        yield from (np.zeros(len(reading), dtype=bool) for reading in tables)
        return
    everywhere: dict[int, set[Number | None]] = defaultdict(set)
    in_plain_tables: dict[int, set[Number | None]] = defaultdict(set)
    for reading, codes in zip(tables, nodes, strict=True):
        counts = demands(reading) | reading.filled("penalty")
        for node, penalty in zip(codes[counts].tolist(), _optional(reading.keep(counts), "penalty"), strict=True):
            everywhere[node].add(penalty)
            if _is_plain(reading):
                in_plain_tables[node].add(penalty)
    for reading, codes in zip(tables, nodes, strict=True):
        penalties = in_plain_tables if _is_plain(reading) else everywhere
        differ = np.array([len(penalties[node]) > 1 for node in codes.tolist()], dtype=bool)
        yield differ & reading.filled("penalty") & demands(reading)


def _is_plain(reading: TableReading) -> bool:
    return "commodity" not in reading and "period" not in reading


def _optional(reading: TableReading, field: str) -> list[Number | None]:
    values = zip(reading.numbers(field), reading.filled(field).tolist(), strict=True)
    return [value if given else None for value, given in values]


def read(reading: TableReading, nodes: Indices, sides: Indices, demand_sign: int) -> Iterator[tuple[Amount, int]]:
    """Each amount with its row. A row with a supply and a demand gives two. ``sides`` are the roles, as 1 and -1."""
    unsigned = abs(reading.numbers("amount"))
    reading.reject(unsigned.nonzero() & (sides == 0), "amount", NO_ROLE)
    supply, demand = reading.numbers("supply"), reading.numbers("demand")
    for field, endless in (("demand", demand.unlimited), ("amount", unsigned.unlimited)):
        reading.reject(endless, field, "The amount can't be unlimited. Give a number.")
    supply, demand = supply + unsigned.finite() * Vector(sides), demand.finite() * demand_sign
    disagree = ((sides > 0) & (supply < 0)) | ((sides < 0) & (supply > 0))
    reading.reject(disagree, "role", "The role and the amount disagree. Change one.")
    _point_out_repeats(reading, nodes, supply.nonzero(), demand.nonzero())
    names = cells.texts(reading["commodity"]) if "commodity" in reading else [""] * len(reading)
    periods = [None if period is None else int(period) for period in _optional(reading, "period")]
    found = zip(
        cells.texts(reading["node"]), supply, demand, names, periods, _optional(reading, "penalty"), strict=True
    )
    for row, (node, supplied, demanded, commodity, period, penalty) in enumerate(found):
        values = [value for value in (supplied, -demanded) if value] or [0]
        for value in values:
            is_for_the_other = value > 0 and min(values) < 0
            yield Amount(node, value, commodity or None, period, None if is_for_the_other else penalty), row


def _point_out_repeats(reading: TableReading, nodes: Indices, supplies: Mask, needs: Mask) -> None:
    keys = [cells.coded(reading[field])[1] for field in ("commodity", "period", "penalty") if field in reading]
    twice = rows.repeats(grouped(nodes, supplies + 2 * needs, *keys)[0]) & (supplies | needs)
    reading.mention(twice, "node", "An earlier row is for the same node, commodity and period. Both count.")
