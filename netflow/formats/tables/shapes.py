"""Deciding what each table is, and which of its columns hold names, from all the tables together.

Every way to read a table is a ``Shape``. It earns points from its headers, and more from its values: names that other
tables have too, a key that is unique, values that the key determines. The tables take turns to pick their best shape,
given the others' picks, until none changes.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from netflow.formats.tables import cells, routes, spread
from netflow.formats.tables.choosing import chosen, chosen_labels
from netflow.formats.tables.evidence import Names, key_columns
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.matching import candidates
from netflow.formats.tables.places import echelon, names_no_place, names_places, place_kind, stem
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import ARC_VALUES, NODE_VALUES, SITE_VALUES, Match, field_of, meaning, words

_LINKED = 4.5
"""For a column whose names another table has. It is more than any header but the field's own name can earn."""
_BY_HEADER = {Match.NAME: 5.0, Match.SYNONYM: 3.5, Match.KEYWORD: 3.0, Match.LAST_RESORT: 2.0}
_UNUSED = 4.6
"""What a shape must beat for the table to be read at all."""
_FOR_LANES = 5.5
"""A network needs lanes. If no table gives any, one may give up this many points to do so."""
_SURE = 100.0
_ROUNDS = 4
_OWN_NAMES = (["name"], ["id"], ["label"])
"""In a table of lanes, these name the lane."""


@dataclass(frozen=True)
class Shape:
    kind: str
    keys: tuple[str, ...] = ()
    """The headers of an arc's two ends, or of a node's name. An end that was not found is ""."""
    points: float = _UNUSED
    route: str = ""
    """The header of a column that holds both ends."""
    axes: tuple[str, ...] = ()
    """The headers of x and y, where only the layout shows them."""
    linked: frozenset[str] = frozenset()
    """The keys whose names another table has."""

    @property
    def gives_lanes(self) -> bool:
        return self.kind in ("arcs", "matrix")


def decide(readings: list[TableReading], kinds: dict[TableReading, str]) -> dict[TableReading, Shape]:
    """``kinds`` has the tables whose kind is given, so that only their keys are open."""
    tables = [_Table(reading, kinds.get(reading)) for reading in readings]
    for table in tables:
        table.others = [other for other in tables if other is not table]
    _settle(tables)
    if not any(table.shape and table.shape.gives_lanes for table in tables):
        options = [(table, shape) for table in tables for shape in table.shapes() if shape.gives_lanes]
        best = {table: table.best().points for table in tables}
        losses = [(best[table] - shape.points, place) for place, (table, shape) in enumerate(options)]
        if losses and min(losses)[0] <= _FOR_LANES:
            table, shape = options[min(losses)[1]]
            table.kind, table.shape = shape.kind, shape
            _settle(tables)
    return {table.reading: table.shape or Shape("ignore") for table in tables}


def _settle(tables: list[_Table]) -> None:
    for _ in range(_ROUNDS if tables[1:] else 1):
        before = [table.shape for table in tables]
        # In the first round all pick at once, so that the order of the files makes no difference.
        picks = [table.best() for table in tables] if not any(before) else None
        for place, table in enumerate(tables):
            table.shape = picks[place] if picks else table.best()
        if before == [table.shape for table in tables]:
            return


class _Table:
    def __init__(self, reading: TableReading, kind: str | None) -> None:
        self.reading, self.kind = reading, kind
        self.shape: Shape | None = None
        self.others: list[_Table] = []
        self.chosen = chosen(reading)
        self.found = candidates(reading)
        self.matrix = reading.matrix

    @cached_property
    def columns(self) -> dict[str, Names]:
        picked = [self.chosen[key] for key in ("from", "to", "node") if self.chosen.get(key) in self._headers]
        taken = {*self.chosen.values(), *chosen_labels(self.reading)} - {*picked}
        return {h: names for h, names in key_columns(self.reading, picked).items() if h not in taken}

    @cached_property
    def _headers(self) -> tuple[str, ...]:
        return self.reading.table.headers

    @cached_property
    def _sides(self) -> list[Names]:
        """The names down a matrix, and those across it."""
        return [Names(self.reading.table[self.matrix.corner]), Names(cells.of(self.matrix.inner))]

    def names(self) -> list[Names]:
        """The names that it gives the network. Before it has a shape, any that it might give."""
        if self.kind == "ignore":
            return []
        if self.shape is None:
            own = [names for names in self.columns.values() if names.may_be_ids]
            return own + self._sides[1:] * (self.matrix.has_margins or self.matrix.looks_like_a_matrix)
        if self.shape.route:
            return self._route_ends
        return (
            self._sides
            if self.shape.kind == "matrix"
            else [self.columns[h] for h in self.shape.keys if h in self.columns]
        )

    def _elsewhere(self) -> list[Names]:
        return [names for other in self.others for names in other.names()]

    def best(self) -> Shape:
        if (plain := self._plain) is not None:
            return plain
        return max(self.shapes(), key=lambda shape: shape.points)

    @property
    def _plain(self) -> Shape | None:
        """The shape of a table that leaves no doubt, which is then not searched. Large files are mostly such."""
        if self.kind == "ignore":
            return Shape("ignore")
        if self.kind == "matrix" or (self.kind is None and self.matrix.has_margins):
            return Shape("matrix", points=_SURE)
        for kind, keys in (("arcs", ("from", "to")), ("nodes", ("node",))):
            options = [self.found.get(key, []) for key in keys]
            is_named = all(x and x[0][0] is Match.NAME and x[0][1] in self._headers for x in options)
            is_alone = all(len(option) == 1 or self.chosen.get(key) for key, option in zip(keys, options, strict=True))
            fits = self.kind == kind or (self.kind is None and (kind == "arcs" or self._has(*NODE_VALUES)))
            if is_named and fits and (is_alone or self.reading.declared):
                return Shape(kind, tuple(option[0][1] for option in options), _SURE)
        return None

    def shapes(self) -> Iterator[Shape]:
        if self._plain is not None:
            yield self._plain
            return
        elsewhere = self._elsewhere()
        links = {header: names.link(elsewhere) for header, names in self.columns.items()}
        if self.kind is None:
            yield Shape("ignore")
            yield from self._as_matrix(elsewhere)
        if self.kind in (None, "arcs", "commodities"):
            yield from self._as_arcs(links)
        if self.kind in (None, "nodes"):
            yield from self._as_nodes(links)

    def _has(self, *fields: str) -> bool:
        return any(field in self.found for field in fields)

    def _allowed(self, field: str) -> list[str]:
        """The columns that may be this key."""
        if field in self.chosen:
            return [header for header in self.columns if header == self.chosen[field]]
        taken = {self.chosen.get(key) for key in ("from", "to", "node")}
        return [header for header in self.columns if header not in taken]

    def _key_points(self, header: str, link: float) -> float:
        names = self.columns[header]
        points = _LINKED * link - 0.001 * self._headers.index(header)
        if not names.may_be_ids:
            points -= 2
        if names_no_place(header):
            points -= 2
        elif field_of(header) not in (None, "from", "to", "node"):
            points -= 0.75
        return points - 0.2 * names.are_numbers

    def _as_arcs(self, links: dict[str, float]) -> Iterator[Shape]:
        kind, base = self.kind or "arcs", self._arc_value_points()
        tails, heads = (self._end_points(end, links) for end in ("from", "to"))
        for tail, head in permutations(self.columns, 2):
            if tail in tails and head in heads:
                points = base + tails[tail] + heads[head] + self._pair_points(tail, head, links)
                yield Shape(kind, (tail, head), points, linked=frozenset(h for h in (tail, head) if links[h] > 0.5))
        if self._route and not {"from", "to"} & self.chosen.keys():
            link = sum(names.link(self._elsewhere()) for names in self._route_ends)
            yield Shape(kind, points=base + 4.8 + _LINKED * link * 0.9, route=self._route)
        if self.kind:
            ends = (self.found[end][0][1] if end in self.found else "" for end in ("from", "to"))
            yield Shape(kind, tuple(header if header in self.columns else "" for header in ends), -3)

    @cached_property
    def _route(self) -> str:
        texts = (header for header in self._headers[:5] if header in self.columns)
        return next((header for header in texts if routes.pattern_in(self.reading, header)), "")

    @cached_property
    def _route_ends(self) -> list[Names]:
        trial = TableReading(self.reading.table.keep(np.arange(min(len(self.reading), 2_000))), self.reading.report)
        return [Names(trial.table[header]) for header in routes.split(trial, self._route)]

    def _arc_value_points(self) -> float:
        has_values = self._has(*ARC_VALUES, "loss")
        if self._has(*(field for field in NODE_VALUES if field not in ("supply", "demand"))):
            return 2 * has_values - 5
        if has_values:
            return 2
        return -3 if self._has("supply", "demand") else -4 * (len(self._headers) > 4 and not self._has("amount"))

    def _end_points(self, end: str, links: dict[str, float]) -> dict[str, float]:
        found = {}
        for header in self._allowed(end):
            known = meaning(header)
            if self.chosen.get(end):
                found[header] = _SURE
            elif known and known.field in ("from", "to"):
                if known.field == end:
                    found[header] = _BY_HEADER[known.match] + self._key_points(header, links[header])
            elif not self.reading.numbers_the_rows(header):
                is_first = all(map(is_unnamed, self._headers)) and self._headers.index(header) == (end == "to")
                found[header] = (
                    1.5 * (names_places(header) and words(header) not in _OWN_NAMES)
                    + 1.2 * is_first
                    + self._key_points(header, links[header])
                )
        return found

    def _pair_points(self, tail: str, head: str, links: dict[str, float]) -> float:
        one, other = self.columns[tail], self.columns[head]
        apart = self._headers.index(head) - self._headers.index(tail)
        points = -0.05 * len({*words(tail)} ^ {*words(head)}) - 0.01 * abs(apart - 0.5)
        if one.are_numbers == other.are_numbers:
            shared = max(one.share_in([other]), other.share_in([one]))
            points += 2 * min(2 * shared, 1) * (1 if not one.are_numbers or not self._has(*ARC_VALUES) else 0.9)
        ranks = [place_kind(tail), place_kind(head)]
        if None not in ranks and ranks[0] != ranks[1]:
            return points + 2
        if {field_of(tail), field_of(head)} == {"from", "to"}:
            return points
        if stem(tail) == stem(head) and one.is_unique and other.is_unique and not one.share_in([other]):
            points -= 6 * bool({*words(tail), *words(head)} & {"id", "name", "code", "label"})  # One site, named twice.
        for key, rest in ((tail, head), (head, tail)):
            if self.columns[key].is_unique and links[key] > 0.5 and not links[rest]:
                points -= 3  # A list of known sites, each with its town or its code.
            elif self.columns[key].is_unique and not links[key] and len(self.reading) > 2 and len(self.columns) > 2:
                points -= 1  # An id for each row.
        return points

    def _as_nodes(self, links: dict[str, float]) -> Iterator[Shape]:
        base = 5 * self._has(*NODE_VALUES) + 2 * self._has("amount") + self._has(*SITE_VALUES)
        has_lanes = any(other.shape and other.shape.gives_lanes and other.names() for other in self.others)
        for key in self._allowed("node"):
            known = meaning(key)
            points = base + self._key_points(key, links[key]) + self._repeat_points(key)
            if known and known.field == "node":
                points += 7 if known.match is Match.NAME else 2
            else:
                points += 2.5 if names_places(key) else 1.5 * (field_of(key) in ("from", "to"))
            if field_of(key) in ("from", "to") and {*map(field_of, self.columns)} >= {"from", "to"}:
                points -= 6
            elif self._has("cost") and any(self._is_another_echelon(key, other) for other in self.columns):
                points -= 4
            if has_lanes and not links[key] and self._has("supply", "demand") and self._has(*ARC_VALUES):
                points -= 3
            if self._has(*NODE_VALUES):
                points = max(points, _UNUSED + 0.1 + points / 100)
            yield Shape("nodes", (key,), points, linked=frozenset([key] * (links[key] > 0.5)))
        if self._are_points and (self.kind or any(other._are_points for other in self.others)):
            yield Shape("nodes", self._headers[:1], _SURE, axes=self._headers[1:])
        if self.kind or self._has(*NODE_VALUES):
            yield Shape("nodes", (), -_SURE if self.kind else _UNUSED + 0.01)

    def _repeat_points(self, key: str) -> float:
        """A node has one row, unless its rows are orders, periods or products. Even then it has one cost."""
        if self.columns[key].is_unique:
            return 2
        table = self.reading.table
        names, codes = cells.coded(table[key][:2_000])
        costs = [cells.coded(table[h][:2_000])[1] for _, h in self.found.get("cost", [])[:1] if h in self._headers]
        varies = any(len(np.unique(codes * len(codes) + cost)) > len(names) for cost in costs)
        return -4 if varies and not self._has("commodity", "period") else self._has("amount", "commodity", "period")

    def _is_another_echelon(self, key: str, other: str) -> bool:
        ranks = (place_kind(key), place_kind(other))
        return None not in ranks and ranks[0] != ranks[1]

    @cached_property
    def _are_points(self) -> bool:
        """Whether it is a name and two numbers under no real headers, as an array of positions is written."""
        axes = self._headers[1:]
        has_no_headers = axes in (("0", "1"), ("V1", "V2")) or (len(axes) == 2 and all(map(is_unnamed, axes)))
        has_decimals = has_no_headers and all(any({*".,"} & {*text} for text in self.reading.sample(h)) for h in axes)
        return has_decimals and self._headers[0] in self.columns and self.columns[self._headers[0]].is_unique

    def _as_matrix(self, elsewhere: list[Names]) -> Iterator[Shape]:
        down, across = self._sides
        # Two tables with the same headers and other rows bear each other out only as tables of the same products.
        alike = [
            other._sides[1]
            for other in self.others
            if not (other.matrix.has_margins or down.share_in(other._sides[:1]))
        ]
        elsewhere = [names for names in elsewhere if names not in alike]
        if self._has("from") and self._has("to") and self.found["from"][0][0] > Match.KEYWORD:
            return
        if len(across.every) > 1 and across.share_in([*elsewhere, down]) > 0.7 and self.matrix.holds_costs:
            yield Shape("matrix", points=16, linked=frozenset(["across"]))
        elif self.matrix.looks_like_a_matrix:
            shapes = [other.shape for other in self.others if other.shape]
            points = _UNUSED - 0.1 + 5 * (self.matrix.margins[1] is not None)
            if shapes and not any(shape.kind == "arcs" for shape in shapes):
                points += 2 * any(shape.kind == "matrix" for shape in shapes)
                points += _LINKED * down.link(elsewhere) * all(shape.kind != "nodes" for shape in shapes)
            points -= 2 * any(echelon(h) is not None for h in self.columns if h != self.matrix.corner)
            has_lanes = any(shape.gives_lanes for shape in shapes)
            yield Shape("matrix", points=points - 6 * (has_lanes and spread.is_evident(self.reading)))
