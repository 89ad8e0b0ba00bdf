"""The phrases that the explanations for one commodity and for several share."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from netflow.model.instance import PLAIN, RECIPES, SHARES, YIELDS, Instance
from netflow.model.numbers import divide, show
from netflow.model.solution import Solution
from netflow.model.vector import Mask, Vector
from netflow.model.wording import listed
from netflow.solving.explain.headlines import by_period
from netflow.solving.lowering.origins import Origins, Part
from netflow.verify import Plan, Verdict
from netflow.verify.reduced_costs import ReducedCosts


@dataclass(frozen=True)
class Proved:
    """A solution of a static instance that has passed the checker."""

    instance: Instance
    solution: Solution
    verdict: Verdict
    most_that_fits: Proved | None = None
    """Where the demands of several commodities don't fit: the largest flow that does."""

    def limit_prices(self, reduced: ReducedCosts) -> Vector:
        """By arc: what a unit of its capacity is worth or, if negative, what a unit of its lower bound costs."""
        rates = reduced.arcs.finite()
        return -rates.where((rates < 0) | (self.instance.network.arcs.lower > 0))


@dataclass(frozen=True)
class Explanation:
    summary: str
    reason: str
    nodes: tuple[int, ...] = ()
    arcs: tuple[int, ...] = ()
    notices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Words:
    """Masks by arc and by node are for the instance that was solved. Names and amounts are the user's."""

    instance: Instance
    proved: Proved
    origins: Origins

    @property
    def by_period(self) -> str:
        return by_period(self.instance)

    @property
    def with_shares(self) -> str:
        kinds = {"the shares of the split and assembly nodes": SHARES, "the yields": YIELDS, "the recipes": RECIPES}
        used = [words for words, features in kinds.items() if features & self.instance.features]
        return f"With {listed(used)}, " if used else ""

    def nodes(self, nodes: Iterable[int]) -> str:
        return listed([self.instance.network.nodes.names[node] for node in nodes])

    def terminals(self, chosen: Mask) -> str:
        return listed([self.instance.terminal_name(terminal) for terminal in np.flatnonzero(chosen).tolist()])

    def binding(self, reduced: ReducedCosts) -> tuple[Mask, Mask]:
        """By arc: those whose capacity the prices rest on, and those whose lower bound they rest on."""
        return reduced.arcs < 0, (reduced.arcs > 0) & (self.proved.instance.network.arcs.lower > 0)

    def blamed(self, reduced: ReducedCosts) -> tuple[int, ...]:
        full, forced = self.binding(reduced)
        return self.origins.of(Part.LANE, full | forced)

    def own_terminals(self, chosen: Mask) -> Mask:
        """The user's terminals behind these of the solved instance, apart from the sources of shortages."""
        own = self.origins.terminal[chosen & (self.origins.sign > 0)]
        return np.bincount(own, minlength=len(self.instance.terminals)) > 0

    def sites(self, chosen: Mask) -> list[str]:
        """``North (35)``, or over time ``North in March (35)``, for the sites among the arcs."""
        network, origins = self.instance.network, self.origins
        rows = np.flatnonzero(chosen & (origins.part == Part.SITE)).tolist()
        capacities = self.proved.instance.network.arcs.capacity
        return [f"{network.nodes.names[origins.index[row]]}{self.when(row)} ({show(capacities[row])})" for row in rows]

    def when(self, arc: int) -> str:
        return (
            ""
            if self.instance.horizon is None
            else f" in {self.instance.network.period_name(self.origins.period[arc])}"
        )

    def limits(self, reduced: ReducedCosts, supplies: bool = True, demands: bool = True) -> str:
        """The limits that the prices rest on: ``the capacity of a → b; the supply at c``."""
        arcs, (full, forced) = self.instance.network.arcs, self.binding(reduced)
        is_sink, several = self.instance.terminals.is_sink, self.instance.commodities
        at_limit = self.own_terminals(reduced.terminals < 0)
        at_limit[list(self.origins.of(Part.SUPPLY, full))] = True

        def lanes(chosen: Mask, bounds: Vector) -> list[str]:
            own = self.origins.of(Part.LANE, chosen)
            return [arcs.label(arc) + (f" ({show(bounds[arc])})" if several else "") for arc in own]

        kinds = {
            "the capacity of": listed([*self.sites(full), *lanes(full, arcs.capacity)]),
            "the lower bound on": listed(lanes(forced, arcs.lower)),
            "the storage at": self.nodes(self.origins.of(Part.STORE, full)),
            f"the supply {'of' if several else 'at'}": self.terminals(at_limit & ~is_sink & supplies),
            f"the demand {'for' if several else 'at'}": self.terminals(at_limit & is_sink & demands),
        }
        return "; ".join(f"{kind} {names}" for kind, names in kinds.items() if names)

    def most_flow(self, plan: Plan, reduced: ReducedCosts) -> str:
        """Why no flow is larger."""
        shares = self.instance.network.has_shares
        if not (limits := self.limits(reduced)):
            in_time = "exists" if self.instance.horizon is None else f"arrives{self.by_period}"
            return f"No route from a source to a sink {'keeps every share' if shares else in_time}."
        if not self.proved.instance.features <= PLAIN:
            return f"At their prices, these limits allow no more than {show(plan.value)}: {limits}."
        return f"A minimum cut allows no more than {show(plan.value)}: {limits}."

    def unbounded(self, ray: Plan) -> Explanation:
        network, commodities = self.instance.network, self.instance.commodities
        arcs = self.origins.of(Part.LANE, ray.flows.arc)
        nodes = tuple(np.union1d(network.arcs.tail[list(arcs)], network.arcs.head[list(arcs)]).tolist())
        where = listed([network.arcs.label(arc) for arc in arcs])
        who = listed([commodities[k].name for k in np.unique(ray.flows.commodity).tolist()]) if commodities else ""
        if self.instance.problem.maximises_flow and ray.value > 0:
            remedy = f"Give {'it' if len(arcs) == 1 else 'one of them'} a capacity{', or give a demand' * bool(who)}."
            reason = f"Nothing limits {who or 'the flow from source to sink'} along {where}. {remedy}"
            return Explanation("Unbounded: the flow can grow without end.", reason, nodes, arcs)
        reason = (
            f"Each turn{f' of {who}' * bool(who)} round {where} changes the cost by "
            f"{show(divide(ray.cost, ray.flows.amount.largest()))}, and no capacity limits it. "
            "Give one of these arcs a capacity, or check the costs."
        )
        return Explanation("Unbounded: the cost can fall without end.", reason, nodes, arcs)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
