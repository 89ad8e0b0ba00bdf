"""Lanes made from the positions in two tables of nodes, and the distances along listed lanes."""

import math
from dataclasses import replace
from itertools import chain, pairwise
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from netflow.formats.report import ImportReport
from netflow.formats.tables import cells, numerals, values
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.choosing import DISTANCE, chosen, is_called, no_such_table
from netflow.formats.tables.places import echelon
from netflow.formats.tables.reading import TableReading, node_tables, of_kind
from netflow.formats.tables.rows import repeats
from netflow.formats.tables.vocabulary import has_positions, is_total, words
from netflow.model import limits
from netflow.model.distances import EARTH_RADIUS_KM, distances, on_unit_sphere
from netflow.model.errors import InputError, LimitError
from netflow.model.messages import Message, Remedy
from netflow.model.vector import Indices, Vector
from netflow.model.wording import counted

if TYPE_CHECKING:
    from scipy.spatial import KDTree

Points = NDArray[np.float64]
"""A row of x and y, or of longitude and latitude, for each node."""

_PLANE_DIGITS = 10
"""A straight distance keeps this many significant digits of the longest."""
_NO_POSITION = "has no position. Give it a lat and a lon, or an x and a y."


def planned(readings: list[TableReading], report: ImportReport) -> list[TableReading]:
    """An empty table of lanes for each pair of tables to connect, so that choices can name it. ``fill`` fills it."""

    def called(name: str) -> TableReading:
        if not (found := [reading for reading in readings if is_called(reading.table, name)]):
            raise no_such_table(name, [reading.table for reading in readings])
        if found[1:] and not (found := [reading for reading in found if reading.table.name == name]):
            raise InputError(f'"{name}" holds several tables. Name one of its sheets.')
        return found[0]

    made = []
    for one, other in dict.fromkeys((called(a), called(b)) for a, b in report.choices.connect):
        table = values.table(f"{one.table.name} to {other.table.name}", dict.fromkeys(("from", "to"), cells.of([])))
        reason = "you chose to connect the two tables"
        made.append(TableReading(table, report, "arcs", reason=reason, declared=True, connects=(one, other)))
    if not made and (report.choices.within, report.choices.nearest) != (None, None):
        remedy = Remedy("To say which,", {"connect": [(..., ...)]})
        raise InputError(Message("Within and nearest thin the lanes between two tables.", remedies=[remedy]))
    return made


class Positions:
    """Every position that the tables of nodes give."""

    def __init__(self, readings: list[TableReading]) -> None:
        tables = node_tables(readings)
        self.geographic = any("lon" in reading or "lat" in reading for reading in tables)
        axes = ("lon", "lat") if self.geographic else ("x", "y")
        tables = [reading.keep(reading.filled(axes[0]) & reading.filled(axes[1])) for reading in tables]
        self._names = cells.join([reading["node"] for reading in tables])
        points = [np.column_stack([reading.numbers(axis).floats() for axis in axes]) for reading in tables]
        self._points = np.concatenate([*points, np.full((1, 2), np.nan)])
        self._points[~np.isfinite(self._points).all(axis=1)] = np.nan
        for reading in tables if self.geographic else ():
            trouble = "A latitude lies between -90 and 90. Check that it is not the longitude."
            reading.reject(abs(reading.numbers("lat")) > 90, "lat", trouble)

    def of(self, names: Cells) -> Points:
        """NaN for a name that has none."""
        return self._points[cells.places(names, self._names)]

    def distances(self, starts: Points, ends: Points) -> Vector:
        lengths, places = distances(starts[:, 0], starts[:, 1], ends[:, 0], ends[:, 1], self.geographic), 1
        if not self.geographic:
            longest = np.nan_to_num(lengths).max(initial=0) or 1
            places = _PLANE_DIGITS - 1 - math.floor(math.log10(longest))
        steps = Vector(np.rint(np.nan_to_num(lengths) * 10.0**places).astype(np.int64), 10 ** max(places, 0))
        return steps * int(10 ** max(-places, 0))

    def in_space(self, points: Points, radius: float) -> tuple[NDArray[np.float64], float]:
        """The points and the radius where distances are straight. The radius allows for the rounding."""
        if not self.geographic:
            return points, radius * (1 + 1e-9)
        return on_unit_sphere(*points.T), 2 * math.sin(min((radius + 0.0501) / EARTH_RADIUS_KM, math.pi) / 2) + 1e-15


def add_distances(reading: TableReading, positions: Positions) -> None:
    """The label ``distance`` for listed lanes."""
    starts, ends = (positions.of(reading[end]) for end in ("from", "to"))
    column = numerals.written(positions.distances(starts, ends))
    for end, points in (("destination", ends), ("origin", starts)):
        error = f"{cells.FAILED}The formula needs a distance, but the {end} {_NO_POSITION}"
        column = cells.where(np.isnan(points[:, 0]), error, column)
    reading.add_column(None, DISTANCE, column)


def fill(connected: list[TableReading], positions: Positions, room: int) -> None:
    """Make the lanes of the planned tables. There may be ``room`` of them in all."""
    for reading in connected:
        origins, destinations = (_placed(table, positions) for table in reading.connects or ())
        starts, ends = positions.of(origins["node"]), positions.of(destinations["node"])
        is_origin_too = cells.places(destinations["node"], origins["node"])
        tail, head = _pairs(reading, positions, starts, ends, is_origin_too, room)
        distance = positions.distances(starts[tail], ends[head])
        if (within := reading.report.choices.within) is not None:
            near = distance.floats() <= within
            tail, head, distance = tail[near], head[near], distance.take(near)
            cut_off = (np.bincount(head, minlength=len(ends)) == 0) & (is_origin_too < 0)
            destinations.mention(cut_off, "node", f'No row of "{origins.table.name}" is within {within:g} of this one.')
        room -= len(tail)
        columns = {"from": cells.take(origins["node"], tail), "to": cells.take(destinations["node"], head)}
        table = values.table(reading.table.name, columns)
        reading.table = replace(table, body=replace(table.body, rows=table.body.rows + 1))
        reading.add_column(None, DISTANCE, numerals.written(distance))
        reading.reasons[DISTANCE] = "it is the distance between the lane's ends"
        unit = "great-circle km" if positions.geographic else "the straight distance"
        reading.report.inform(reading.fault(f'Made {counted(len(tail), "lane")}, with {unit} as the label "distance".'))
        if "cost" not in chosen(reading):
            reading.add_column("cost", "cost: distance", reading.table[DISTANCE])
            remedy = Remedy("For a formula such as distance * 0.02,", {"columns": {"cost": ...}})
            reading.report.note(reading.fault("The cost of each lane is its distance."), remedy)


def _placed(reading: TableReading, positions: Positions) -> TableReading:
    """The first row of each node. One without a position is a fault, unless it is a total or a note."""
    if "node" not in reading:
        remedy = Remedy("To connect it,", {"columns": {f"{reading.table.name}:node": ...}})
        raise InputError(reading.fault("No column is known to hold the names.").replace_parts(remedies=[remedy]))
    reading = reading.keep(reading.filled("node") & ~repeats(cells.coded(reading["node"])[1]))
    lacking = np.isnan(positions.of(reading["node"])[:, 0])
    if lacking.all() and len(reading):
        axes = {f"{reading.table.name}:{axis}": ... for axis in ("lat", "lon")}
        trouble = "The table has no positions. Add the columns lat and lon, or x and y."
        raise InputError(reading.fault(trouble).replace_parts(remedies=[Remedy("If it has them,", {"columns": axes})]))
    unplaced = reading.keep(lacking)
    is_node = np.array([not is_total(name) for name in cells.texts(unplaced["node"])], dtype=bool)
    is_note = (unplaced.table.body.counts() == 1) & (
        unplaced.table.body.rows > reading.table.body.rows[~lacking].max(initial=0)
    )
    unplaced.reject(is_node & ~is_note, "node", f"The node {_NO_POSITION}")
    return reading.keep(~lacking)


def _pairs(
    reading: TableReading, positions: Positions, starts: Points, ends: Points, itself: Indices, room: int
) -> tuple[Indices, Indices]:
    """The places of each lane's ends, by origin. ``itself`` is each destination's place among the origins, or -1."""
    within, nearest = reading.report.choices.within, reading.report.choices.nearest
    loops = int((itself >= 0).sum())

    def check(count: int) -> None:
        if count > room:
            trouble = f"That would make {count:,} lanes, and a network may have {limits.ARCS:,}."
            fewer = (Remedy("To make fewer,", {option: ...}) for option in ("nearest", "within"))
            raise LimitError(reading.fault(trouble).replace_parts(remedies=fewer))

    if (within is None and nearest is None) or not (len(starts) and len(ends)):
        check(len(starts) * len(ends) - loops)
        tail, head = np.divmod(np.arange(len(starts) * len(ends)), max(len(ends), 1))
    else:
        from scipy.spatial import KDTree

        (origins, radius), (targets, _) = (
            positions.in_space(x, math.inf if within is None else within) for x in (starts, ends)
        )
        tree = KDTree(origins)
        reach = (
            np.full(len(ends), len(starts))
            if within is None
            else tree.query_ball_point(targets, radius, return_length=True)
        )
        counts = np.minimum(reach - (itself >= 0), min(nearest or len(starts), len(starts)))
        check(int(counts.sum()))
        if nearest is None:
            found = list(tree.query_ball_point(targets, radius))
        else:
            found = _nearest(tree, targets, counts, itself)
        tail = np.fromiter(chain.from_iterable(found), dtype=np.int64)
        head = np.repeat(np.arange(len(ends)), list(map(len, found)))
        order = np.lexsort((head, tail))
        tail, head = tail[order], head[order]
    proper = tail != itself[head]
    return tail[proper], head[proper]


def _nearest(tree: "KDTree", targets: NDArray[np.float64], counts: Indices, itself: Indices) -> list[list[int]]:
    """For each target, that many of the tree's nearest points, other than the target itself."""
    found: list[list[int]] = [[] for _ in counts]
    for count in np.unique(counts[counts > 0]).tolist():
        group = np.flatnonzero(counts == count)
        near = tree.query(targets[group], range(1, min(count + 1, tree.n) + 1))[1]
        for target, row in zip(group.tolist(), near.tolist(), strict=True):
            found[target] = [place for place in row if place != itself[target]][:count]
    return found


def offer(readings: list[TableReading]) -> list[Remedy]:
    """The connection to suggest for tables with positions and no lanes: down the chain, from supply to demand."""
    placed = [reading for reading in of_kind(readings, "nodes") if has_positions(reading.fields)]
    placed.sort(key=lambda r: (("demand" in r) - ("supply" in r), _rank(r)))
    names = [reading.table.name for reading in placed]
    pairs = list(pairwise(names)) or [(name, name) for name in names]
    return [Remedy("To make lanes from the positions,", {"connect": pairs})] if pairs else []


def _rank(reading: TableReading) -> float:
    said = [*words(reading.fields.get("node", "")), *words(reading.table.name)]
    return next((rank for word in said if (rank := echelon(word)) is not None), 1.5)
