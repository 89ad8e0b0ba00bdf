"""A checked efficient boundary, and the plans that lie on it."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

from netflow.frontier import sentences
from netflow.model.boundary import Boundary, Plans, Point, exchange_rates
from netflow.model.errors import InputError
from netflow.model.numbers import Number, divide, exact, plain, show
from netflow.model.solution import Flows
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.solving.lowering.origins import NONE
from netflow.solving.result import Result
from netflow.solving.result_tables import node_names, schedule
from netflow.solving.run import lifted
from netflow.verify import Plan

R = TypeVar("R", bound=Result)

MOST_CELLS_IN_TABLES = 200_000
"""``tables`` has every corner's plan only while corners times arcs is no more than this."""


@dataclass(frozen=True, kw_only=True, repr=False)
class BoundaryPlan(Result):
    """One flow on the boundary. Over time, ``flows`` are totals over all periods."""

    cost2: Number
    static_flows: Vector
    """On the network that was solved: the expanded one, if there is a horizon."""

    @property
    def point(self) -> Point:
        assert self.cost is not None
        return Point(self.cost, self.cost2)

    def tables(self) -> dict[str, Table]:
        tables = super().tables()
        arcs = {header: column for header, column in tables["arcs"].items() if not header.startswith("lower")}
        cost2, total = self.network.arcs.cost2, arcs.pop("total_cost")
        arcs |= {"cost2": cost2, "total_cost": total, "total_cost2": self.loads() * cost2}
        return {"arcs": arcs} | ({"schedule": tables["schedule"]} if self.expansion else {})

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"cost2": plain(self.cost2)}

    def changes_from(self, other: "BoundaryPlan") -> Table:
        """The shipments that differ, with what each adds to the two criteria."""
        differs = abs(self.static_flows - other.static_flows) > (
            self.tolerance and self.tolerance * self.static_flows.largest()
        )
        changed, origins, solved = np.flatnonzero(differs), self.origins, self.proved.instance.network.arcs
        if self.expansion is not None:
            changed = changed[changed < len(self.expansion.copies.move)]
            changed = changed[np.argsort(self.expansion.copies.period[changed], kind="stable")]
        arcs, before, after = solved.take(changed), other.static_flows.take(changed), self.static_flows.take(changed)
        where: dict[str, Sequence[Any]] = {
            header: node_names(self.network, origins.node[end])
            for header, end in (("from", arcs.tail), ("to", arcs.head))
        }
        if self.expansion is not None:
            where["departs"] = self.expansion.copies.period[changed].tolist()
            where["action"] = ["wait" if arc == NONE else "ship" for arc in origins.arc[changed].tolist()]
        more = abs(after) - abs(before)
        effects = {"cost_change": more * arcs.cost, "cost2_change": more * arcs.cost2}
        return {**where, "before": before, "after": after, "change": after - before, **effects}


@dataclass(frozen=True, kw_only=True, repr=False)
class FrontierResult(Result):
    """An efficient boundary. ``flows``, ``cost`` and ``objective`` are those of its first corner, the cheapest plan."""

    boundary: Boundary | None = None
    leeway: Point = Point(0, 0)  # noqa: RUF009
    """If the time limit stopped the search: by criterion, the most that a plan could save on the line through
    ``points``, at no cost in the other."""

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
        name = sentences.criteria(self.network)[limited]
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
        arcs = self.proved.instance.network.arcs
        return self._plan(flows, Point(abs(flows).dot(arcs.cost), abs(flows).dot(arcs.cost2)), title)

    def tables(self) -> dict[str, Table]:
        if self.boundary is None:
            return {"arcs": super().tables()["arcs"]}
        is_small = len(self.points) * len(self.boundary.plans.first) <= MOST_CELLS_IN_TABLES
        plans = {"plans": self.plans_table()} if is_small else {}
        return {"points": self.points_table(), **plans, **self.plan(0).tables()}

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
        arcs = self.network.arcs
        for corner, flows in enumerate(self._plans(), 1):
            if self.expansion is None:
                used = np.flatnonzero(flows.nonzero())
                rows: Table = {
                    "from": node_names(self.network, arcs.tail[used]),
                    "to": node_names(self.network, arcs.head[used]),
                    "flow": flows.take(used),
                    "arc": used.tolist(),
                }
            else:
                rows = schedule(self.plan_from_flows(flows))
            for header, column in {"corner": [corner] * len(rows["flow"]), **rows}.items():
                table.setdefault(header, []).extend(column)
        return table

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "criteria": list(sentences.criteria(self.network)),
            "points": [list(map(plain, point)) for point in self.points],
            "complete": self.is_complete,
            "leeway": list(map(plain, self.leeway)),
        }

    def _plans(self) -> Plans:
        if self.boundary is None:
            raise InputError(f"There is no plan. {self.summary}")
        return self.boundary.plans

    def plan_from_flows(self, flows: Vector) -> Plan:
        """Converts flows on the static network that was solved into a plan on the user's network."""
        static = Plan(self.proved.instance, Flows.by_arc(flows))
        return static if self.expansion is None else lifted(self.expansion, static)

    def _plan(self, flows: Vector, point: Point, title: str) -> BoundaryPlan:
        summary = f"{title}: {sentences.totals(self.network, point)}."
        plan = recast(self, BoundaryPlan, summary=summary, trace=None, cost2=point.cost2, static_flows=flows)
        return replace(plan.with_plan(self.plan_from_flows(flows)), objective=point.cost, cost=point.cost)


def recast(result: Result, kind: type[R], **changes: Any) -> R:
    """Copies the fields of ``Result`` into a new instance of a subclass."""
    return kind(**{field.name: getattr(result, field.name) for field in fields(Result)} | changes)
