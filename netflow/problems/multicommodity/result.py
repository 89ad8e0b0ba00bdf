"""The answer for several commodities, and its tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from netflow.analysis import multicommodity_checker as checker
from netflow.analysis.multicommodity_routes import Route, routes
from netflow.model.answer import Status
from netflow.model.multicommodity import Flows, Routing
from netflow.model.numbers import UNLIMITED, Number, plain
from netflow.model.result import Result, Table, records
from netflow.model.vector import Vector, indices
from netflow.problems.multicommodity.explanation import fraction_delivered
from netflow.problems.multicommodity.posing import Posed
from netflow.transforms.time_expansion import Expansion
from netflow.transforms.time_expansion.pruning import WAITING


@dataclass(frozen=True, kw_only=True, repr=False)
class MulticommodityResult(Result):
    """``flows`` is each arc's load: the total of all commodities, in both directions and over all periods."""

    posed: Posed
    routing: Routing
    """The checked answer to ``posed.task``."""

    @cached_property
    def commodity_flows(self) -> Flows | None:
        """On the network's own arcs. None unless optimal."""
        return None if self._plan is None else self.posed.own_flows(self._plan)

    @cached_property
    def prices(self) -> Vector | None:
        """By arc. Where the demands don't fit, they are those of the largest flow that does."""
        duals = (self.routing.most or self.routing).duals
        return None if duals is None or self._best is None else self.posed.own_prices(duals.prices)

    @property
    def fraction_that_fits(self) -> Number | None:
        """Where the demands don't fit: the most that can be delivered, as a part of all demand."""
        return None if self._best is None or self._plan is not None else fraction_delivered(self.posed.task, self._best)

    @property
    def _plan(self) -> Flows | None:
        return self.routing.flows if self.status is Status.OPTIMAL else None

    @property
    def _best(self) -> Flows | None:
        return self.routing.most.flows if self.routing.most else self._plan

    def tables(self) -> dict[str, Table]:
        return dict(self._tables)

    def to_dict(self) -> dict[str, Any]:
        commodities = [
            row | {"demand": None if row["demand"] == UNLIMITED else row["demand"], "flows": []}
            for row in records(self._commodity_table())
        ]
        if (flows := self.commodity_flows) is not None:
            table = self._flow_table(flows)
            rows = records({header: table[header] for header in ("arc", "from", "to", "flow")})
            for commodity, row in zip(flows.commodity.tolist(), rows, strict=True):
                commodities[commodity]["flows"].append(row)
        prices, fits = self.prices or Vector.full(0), self.fraction_that_fits
        priced = np.flatnonzero(prices.nonzero())
        answer = super().to_dict() | {
            "fraction_that_fits": None if fits is None else plain(fits),
            "prices": records({"arc": priced.tolist(), "price": prices.take(priced)}),
            "commodities": commodities,
        }
        if (expansion := self.posed.expansion) is not None:
            answer["schedule"] = [] if self._plan is None else records(self._schedule(expansion, self._plan))
        return answer

    @cached_property
    def _tables(self) -> dict[str, Table]:
        totals = {"arcs": self._arc_table(), "commodities": self._commodity_table()}
        if self._plan is None or self.commodity_flows is None:
            return totals
        timed = {} if self.posed.expansion is None else {"schedule": self._schedule(self.posed.expansion, self._plan)}
        return timed | {"flows": self._flow_table(self.commodity_flows), "routes": self._routes(self._plan)} | totals

    def _arc_table(self) -> Table:
        table = dict(super()._arc_table())
        if (flows := self.commodity_flows) is not None:
            charges = abs(flows.amount) * self.posed.static.unit_costs(flows)
            table["total_cost"] = charges.sum_by(flows.arc, len(self.network.arcs))
        if self.prices is not None:
            table["price"] = self.prices
        suffix = "" if self.horizon is None else "_per_period"
        return {header + suffix * (header in ("lower", "capacity")): column for header, column in table.items()}

    def _commodity_table(self) -> Table:
        task, count = self.posed.task, len(self.network.commodities)
        table: dict[str, Sequence[Any]] = {"commodity": self._names(np.arange(count).tolist())}
        table["demand"] = task.ends.amount.where(task.ends.is_sink).sum_by(task.ends.commodity, count)
        if self._best is not None:
            table["fits" if self._plan is None else "delivered"] = checker.delivered(task, self._best)
        if self._plan is not None:
            table["total_cost"] = checker.charges(task, self._plan).sum_by(self._plan.commodity, count)
        return table

    def _flow_table(self, flows: Flows) -> Table:
        """``from`` and ``to`` are the way that the commodity goes. ``arc`` counts from 0, in input order."""
        arcs, ahead, costs = self.network.arcs.take(flows.arc), flows.amount > 0, self.posed.static.unit_costs(flows)
        return {
            "commodity": self._names(flows.commodity.tolist()),
            "from": [arcs.names[node] for node in np.where(ahead, arcs.tail, arcs.head).tolist()],
            "to": [arcs.names[node] for node in np.where(ahead, arcs.head, arcs.tail).tolist()],
            "flow": abs(flows.amount),
            "cost": costs,
            "total_cost": abs(flows.amount) * costs,
            "arc": flows.arc.tolist(),
        }

    def _routes(self, plan: Flows) -> Table:
        found = routes(self.posed.task, plan)
        amounts, costs = Vector.of(route.amount for route in found), Vector.of(route.unit_cost for route in found)
        table: dict[str, Sequence[Any]] = {"commodity": self._names([route.commodity for route in found])}
        table["route"] = list(map(self._route_text, found))
        if (expansion := self.posed.expansion) is not None:
            times = [self._times(expansion, route) for route in found]
            table |= {"departs": [departs for departs, _ in times], "arrives": [arrives for _, arrives in times]}
        return table | {"flow": amounts, "cost": costs, "total_cost": amounts * costs}

    def _route_text(self, route: Route) -> str:
        stops = [node for node, _ in groupby(self.posed.own_nodes(indices(route.nodes)).tolist())]
        return " → ".join(self.network.nodes.names[node] for node in (stops * 2 if len(stops) == 1 else stops))

    def _times(self, expansion: Expansion, route: Route) -> tuple[int, int]:
        arcs = indices(route.arcs)
        own = self.posed.own_arcs(arcs)
        departures = expansion.copies.period[arcs[own != WAITING]]
        return int(departures.min()), int((departures + self.network.arcs.transit_time[own[own != WAITING]]).max())

    def _schedule(self, expansion: Expansion, plan: Flows) -> Table:
        table: dict[str, list[Any]] = {"commodity": []}
        for number, commodity in enumerate(self.network.commodities):
            own = plan.only(number)
            part = expansion.schedule(own.amount.sum_by(own.arc, len(expansion.network.arcs)))
            for header, column in {"commodity": [commodity.name] * len(part["flow"]), **part}.items():
                table.setdefault(header, []).extend(column)
        return table

    def _names(self, commodities: list[int]) -> list[str]:
        return [self.network.commodities[commodity].name for commodity in commodities]
