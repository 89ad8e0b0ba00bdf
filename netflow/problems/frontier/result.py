"""A checked efficient boundary, and the plans that lie on it."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np

from netflow.model.boundary import Boundary, Plans, Point
from netflow.model.errors import InputError
from netflow.model.numbers import Number, divide, exact, plain, show
from netflow.model.result import Result, Table, records
from netflow.model.vector import Vector
from netflow.problems.frontier import wording
from netflow.transforms.time_expansion import Expansion

MOST_CELLS_IN_TABLES = 200_000
"""``tables`` has every corner's plan only while corners times arcs is no more than this."""


@dataclass(frozen=True, kw_only=True, repr=False)
class BoundaryPlan(Result):
    """One flow on the boundary. Over time, ``flows`` are totals over all periods."""

    cost2: Number
    static_flows: Vector
    """On the network that was solved: the expanded one, if there is a horizon."""
    expansion: Expansion | None = None

    @property
    def point(self) -> Point:
        assert self.cost is not None
        return Point(self.cost, self.cost2)

    def tables(self) -> dict[str, Table]:
        arcs, (tails, heads) = self.network.arcs, self._ends()
        assert self.flows is not None
        carried = abs(self.flows) if self.expansion is None else self.expansion.carried(self.static_flows)
        table: Table = {
            "from": tails,
            "to": heads,
            "flow": self.flows,
            "capacity" if self.expansion is None else "capacity_per_period": arcs.capacity,
            "cost": arcs.cost,
            "cost2": arcs.cost2,
            "total_cost": carried * arcs.cost,
            "total_cost2": carried * arcs.cost2,
        }
        return {"arcs": table} | ({"schedule": self.expansion.schedule(self.static_flows)} if self.expansion else {})

    def to_dict(self) -> dict[str, Any]:
        schedule = {"schedule": records(self.expansion.schedule(self.static_flows))} if self.expansion else {}
        return super().to_dict() | {"cost2": plain(self.cost2)} | schedule

    def changes_from(self, other: "BoundaryPlan") -> Table:
        """The shipments that differ, with what each adds to the two criteria."""
        assert self.flows is not None and other.flows is not None
        solved = self.network if self.expansion is None else self.expansion.network
        differs = (self.static_flows - other.static_flows).nonzero()
        if not self.static_flows.is_exact:
            differs = abs(self.static_flows - other.static_flows) > self.tolerance * self.static_flows.largest()
        if self.expansion is not None:
            differs[len(self.expansion.arc_origin) :] = False
        arcs, before, after = (
            solved.arcs.take(differs),
            other.static_flows.take(differs),
            self.static_flows.take(differs),
        )
        where: Table = {"from": [arc.tail for arc in arcs], "to": [arc.head for arc in arcs]}
        if self.expansion is not None:
            # A schedule is in order of period, so the same order is taken here.
            order = np.argsort(self.expansion.copies.period[np.flatnonzero(differs)], kind="stable")
            arcs, before, after = arcs.take(order), before.take(order), after.take(order)
            schedule = self.expansion.schedule(Vector(differs.astype(np.int64)))
            where = {header: schedule[header] for header in ("from", "to", "departs", "action")}
        more = abs(after) - abs(before)
        effects = {"cost_change": more * arcs.cost, "cost2_change": more * arcs.cost2}
        return {**where, "before": before, "after": after, "change": after - before, **effects}


@dataclass(frozen=True, kw_only=True, repr=False)
class FrontierResult(Result):
    """``flows``, ``cost`` and ``objective`` are those of the first corner, the cheapest plan."""

    boundary: Boundary | None = None
    leeway: Point = Point(0, 0)  # noqa: RUF009
    """If the time limit stopped the search: by criterion, the most that a plan could save on the line through
    ``points``, at no cost in the other."""
    expansion: Expansion | None = None
    """If the horizon is too short: the shortest that works."""

    @property
    def points(self) -> list[Point]:
        """The corners as (cost, cost2), by rising cost. Empty unless the status is optimal."""
        return [] if self.boundary is None else list(self.boundary.points)

    @property
    def is_complete(self) -> bool:
        return self.boundary is None or self.boundary.is_complete

    @property
    def exchange_rates(self) -> list[Number]:
        """By edge: how much of the first criterion is paid for each unit of the second that is saved."""
        return exchange_rates(self.points)

    def plan(self, corner: int) -> BoundaryPlan:
        """The plan at ``points[corner]``."""
        plans, count = self._plans(), len(self.points)
        if not isinstance(corner, Integral) or not -count <= corner < count:
            raise InputError(f"There is no corner {corner!r}. Choose a whole number from 0 to {count - 1:,}.")
        corner %= count
        return self._plan(plans[corner], self.points[corner], f"Corner {corner + 1:,} of {count:,}")

    def within_budget(self, *, cost: object = None, cost2: object = None) -> BoundaryPlan:
        """Given a limit on one criterion, the plan that is best under the other. It may lie between two corners."""
        plans = self._plans()
        if (cost is None) == (cost2 is None):
            raise InputError("Give a budget for one criterion: cost or cost2.")
        limited = 0 if cost2 is None else 1
        name = wording.criteria(self.network)[limited]
        try:
            budget = exact((cost, cost2)[limited])
        except ValueError as error:
            raise InputError(f"In the budget for {name}, {error}. Give a number such as 1200 or 0.5.") from None
        points = self.points
        order = range(len(points))[:: -1 if limited else 1]
        totals = [points[corner][limited] for corner in order]
        if budget < totals[0] - self.tolerance * max(totals[0], -totals[0]) if self.tolerance else budget < totals[0]:
            raise InputError(f"No plan keeps {name} within {show(budget)}. The least possible is {show(totals[0])}.")
        last = max(bisect_right(totals, budget) - 1, 0)
        title, flows = f"Best plan with {name} at most {show(budget)}", plans[order[last]]
        if last == len(totals) - 1 or budget <= totals[last]:
            return self._plan(flows, points[order[last]], title)
        part = divide(budget - totals[last], totals[last + 1] - totals[last])
        flows += (plans[order[last + 1]] - flows) * part
        arcs = (self.network if self.expansion is None else self.expansion.network).arcs
        return self._plan(flows, Point(abs(flows).dot(arcs.cost), abs(flows).dot(arcs.cost2)), title)

    def tables(self) -> dict[str, Table]:
        if self.boundary is None:
            return {"arcs": self._arc_table()}
        is_small = len(self.points) * len(self.boundary.plans.first) <= MOST_CELLS_IN_TABLES
        return {"points": self.points_table(), **({"plans": self.plans_table()} if is_small else {})} | self.plan(
            0
        ).tables()

    def points_table(self) -> Table:
        """Corners count from 1 here. A corner's exchange rate is that of the edge that leads to it."""
        costs, costs2 = zip(*self.points, strict=True)
        return {
            "corner": range(1, len(costs) + 1),
            "cost": costs,
            "cost2": costs2,
            "exchange_rate": [None, *map(plain, self.exchange_rates)],
        }

    def plans_table(self) -> Table:
        """A row for each corner and each arc that carries flow there; over time, for each shipment."""
        table: dict[str, list[Any]] = {"corner": []}
        tails, heads = (np.array(names, dtype=object) for names in self._ends())
        for corner, flows in enumerate(self._plans(), 1):
            if self.expansion is None:
                used = np.flatnonzero(flows.nonzero())
                rows: Table = {
                    "from": list(tails[used]),
                    "to": list(heads[used]),
                    "flow": flows.take(used),
                    "arc": used.tolist(),
                }
            else:
                rows = self.expansion.schedule(flows)
            for header, column in {"corner": [corner] * len(rows["flow"]), **rows}.items():
                table.setdefault(header, []).extend(column)
        return table

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "criteria": list(wording.criteria(self.network)),
            "points": [list(map(plain, point)) for point in self.points],
            "complete": self.is_complete,
            "leeway": list(map(plain, self.leeway)),
        }

    def _plans(self) -> Plans:
        if self.boundary is None:
            raise InputError(f"There is no plan. {self.summary}")
        return self.boundary.plans

    def _plan(self, flows: Vector, point: Point, title: str) -> BoundaryPlan:
        own = {field.name: getattr(self, field.name) for field in fields(Result)} | {
            "summary": f"{title}: {wording.totals(self.network, point)}.",
            "objective": point.cost,
            "cost": point.cost,
            "flows": flows if self.expansion is None else self.expansion.arc_flows(flows),
            "trace": None,
        }
        return BoundaryPlan(cost2=point.cost2, static_flows=flows, expansion=self.expansion, **own)


def exchange_rates(points: Sequence[Point]) -> list[Number]:
    return [divide(right.cost - left.cost, left.cost2 - right.cost2) for left, right in pairwise(points)]
