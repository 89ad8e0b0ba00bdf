"""A checked efficient boundary, and the plans that lie on it."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

from netflow.analysis.names import node_names, period_names
from netflow.frontier import sentences
from netflow.model.boundary import Boundary, Point, exchange_rates
from netflow.model.errors import InputError
from netflow.model.numbers import Number, divide, exact, plain, show
from netflow.model.solution import Flows
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.solving.lowering.origins import Origins, Part
from netflow.solving.result import Result
from netflow.solving.result_tables import schedule
from netflow.verify import Plan

R = TypeVar("R", bound=Result)

_ACTIONS = {Part.LANE: "ship", Part.STORE: "wait", Part.SITE: "handle", Part.SHORTAGE: "go short"}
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
        return {"arcs": arcs} | {name: table for name, table in tables.items() if name not in ("arcs", "nodes")}

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"cost2": plain(self.cost2)}

    def changes_from(self, other: "BoundaryPlan") -> Table:
        """The shipments that differ, with what each adds to the two criteria."""
        origins, solved, old, new = (
            self.origins,
            self.proved.instance.network.arcs,
            other.static_flows,
            self.static_flows,
        )
        if len(old) != len(new):  # Other openings have made another network of it, so only the totals compare.
            origins, solved, old, new = Origins.same(self.instance), self.network.arcs, other.loads(), self.loads()
        differs = abs(new - old) > (self.tolerance and self.tolerance * new.largest())
        changed = np.flatnonzero(differs & np.isin(origins.part, list(_ACTIONS)))
        changed = changed[np.argsort(origins.period[changed], kind="stable")]
        arcs, before, after = solved.take(changed), old.take(changed), new.take(changed)
        ends = {"from": arcs.tail, "to": arcs.head}
        where: dict[str, Sequence[Any]] = {
            header: node_names(self.network, origins.node[end]) for header, end in ends.items()
        }
        if origins.period.max(initial=-1) >= 0:
            where["departs"] = period_names(self.network, origins.period[changed])
        if self.chain.static is not self.chain.original:
            where["action"] = [_ACTIONS[part] for part in origins.part[changed].tolist()]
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
    def is_convex(self) -> bool:
        """Whether every mixture of two neighbouring plans is an efficient plan too."""
        return True

    @property
    def exchange_rates(self) -> list[Number]:
        """By edge: how much of the first criterion is paid for each unit of the second that is saved."""
        return exchange_rates(self.points)

    def plan(self, corner: int) -> BoundaryPlan:
        """The plan at ``points[corner]``."""
        count = self._count()
        if not isinstance(corner, Integral) or not -count <= corner < count:
            raise InputError(f"There is no corner {corner!r}. Choose a whole number from 0 to {count - 1:,}.")
        return self._corner(corner % count)

    def within_budget(self, *, cost: object = None, cost2: object = None) -> BoundaryPlan:
        """Given a limit on one criterion, the plan that is best under the other. It may lie between two corners."""
        self._count()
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
        title = f"Best plan with {name} at most {show(budget)}"
        if last == len(totals) - 1 or budget <= totals[last]:
            return self._between(order[last], order[last], 0, title)
        part = divide(budget - totals[last], totals[last + 1] - totals[last])
        return self._between(order[last], order[last + 1], part, title)

    def tables(self) -> dict[str, Table]:
        if not self.points:
            return {"arcs": super().tables()["arcs"]}
        is_small = len(self.points) * len(self.proved.instance.network.arcs) <= MOST_CELLS_IN_TABLES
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
        for corner in range(1, self._count() + 1):
            plan = self._checked_plan(corner - 1)
            used, flows = plan.flows.arc, plan.flows.amount
            ends = {"from": node_names(self.network, arcs.tail[used]), "to": node_names(self.network, arcs.head[used])}
            rows: Table = {**ends, "flow": flows, "arc": used.tolist()} if self.horizon is None else schedule(plan)
            for header, column in {"corner": [corner] * len(rows["flow"]), **rows}.items():
                table.setdefault(header, []).extend(column)
        return table

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "criteria": list(sentences.criteria(self.network)),
            "points": [list(map(plain, point)) for point in self.points],
            "complete": self.is_complete,
            "convex": self.is_convex,
            "leeway": list(map(plain, self.leeway)),
        }

    def _count(self) -> int:
        if not self.points:
            raise InputError(f"There is no plan. {self.summary}")
        return len(self.points)

    def _flows(self, corner: int) -> Vector:
        """On the static network that was solved."""
        assert self.boundary is not None
        return self.boundary.plans[corner]

    def _checked_plan(self, corner: int) -> Plan:
        return self.chain.lift(Plan(self.proved.instance, Flows.by_arc(self._flows(corner))))

    def _corner(self, corner: int) -> BoundaryPlan:
        return self._between(corner, corner, 0, f"Corner {corner + 1:,} of {len(self.points):,}")

    def _between(self, corner: int, other: int, part: Number, title: str) -> BoundaryPlan:
        """The plan that lies this part of the way from one corner to the other."""
        flows, point, arcs = self._flows(corner), self.points[corner], self.proved.instance.network.arcs
        if part:
            flows += (self._flows(other) - flows) * part
            point = Point(abs(flows).dot(arcs.cost), abs(flows).dot(arcs.cost2))
        summary, static = (
            f"{title}: {sentences.totals(self.network, point)}.",
            Plan(self.proved.instance, Flows.by_arc(flows)),
        )
        proved = replace(self.proved, verdict=replace(self.proved.verdict, plan=static))
        plan = recast(
            self, BoundaryPlan, summary=summary, trace=None, cost2=point.cost2, static_flows=flows, proved=proved
        )
        return replace(plan.with_plan(self.chain.lift(static)), objective=point.cost, cost=point.cost)


def recast(result: Result, kind: type[R], **changes: Any) -> R:
    """Copies the fields of ``Result`` into a new instance of a subclass."""
    return kind(**{field.name: getattr(result, field.name) for field in fields(Result)} | changes)
