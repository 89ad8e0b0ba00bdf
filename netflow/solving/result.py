"""The outcome of ``solve``, as the library, the command line and the pages see it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np

from netflow.analysis import Analysis
from netflow.analysis.headline import profit
from netflow.analysis.names import node_names
from netflow.model.instance import CHOICES, RECIPES, SITES, Instance, Problem
from netflow.model.network import Network
from netflow.model.node_keys import NodeKeys
from netflow.model.numbers import UNLIMITED, Number, divide, plain
from netflow.model.solution import Flows, Proof, Rounds, Status
from netflow.model.tables import Table, Tables, name_among, records
from netflow.model.trace import Trace
from netflow.model.vector import Vector
from netflow.solving import result_tables
from netflow.solving.explain import Proved, explain
from netflow.solving.lowering import Chain
from netflow.solving.lowering.origins import Origins, Part
from netflow.solving.lowering.time import Expansion
from netflow.solving.marginal_costs import marginal_costs
from netflow.solving.methods import Method
from netflow.verify import Plan


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Tables):
    """What ``solve`` returns: status, objective, flows and proof. ``to_pandas`` and ``to_dict`` export it.

    Attributes
    ----------
    status : str
        "optimal", "infeasible" or "unbounded"; or "feasible" for the best plan when a search for openings was stopped.
    summary, reason : str
        The result in a sentence, and why it holds.
    objective, flow_value, cost : number or None
        The objective is the flow value for the two max-flow problems, and otherwise the cost.
    flows : sequence of numbers or None
        One for each arc, in input order. None unless optimal.
    proof_nodes, proof_arcs : tuple of int
        Indices of the nodes and arcs that the reason names, such as a minimum cut.
    proof : Proof or None
        The prices or the cycle that the checker verified.
    verified, tolerance : bool, float
        That the check passed, and its relative tolerance: 0 if it was exact.
    notices : tuple of str
        Guesses made about the input, and data that the problem left unused.
    network, problem, method, engine, horizon
        What was solved, and by what.
    costs : dict or None
        The cost by kind: "transport", "sites", "fixed", "holding" and "shortage".
    open, unmet, profit
        The open sites that have a fixed cost; each unmet demand; and the profit, if the penalties are selling prices.
    gap : float or None
        (cost - best bound) / cost, where HiGHS chose the openings. 0 for a linear problem.
    fixed_network : Network or None
        Where openings were chosen: the linear network that they leave, without fixed costs. Prices are for it.
    shortest_horizon : int or None
        If the horizon is too short, the shortest that works.
    trace, rounds
        The steps kept by ``record=True``, and the count of rounds of the method "augmenting". Otherwise None.

    Examples
    --------
    >>> from netflow import Arc, solve
    >>> result = solve(Network.build([Arc("s", "a", 4), Arc("a", "t", 3)]))
    >>> result.status == "optimal", result.objective, list(result.flows), result.proof_arcs
    (True, 3, [3, 3], (1,))
    """

    network: Network
    problem: Problem
    method: Method
    engine: str
    status: Status
    summary: str
    """The answer in a sentence."""
    reason: str
    """Its proof in a sentence or two."""
    verified: bool
    tolerance: float
    """The relative tolerance of the check; 0 when it was exact."""
    horizon: int | None = None
    shortest_horizon: int | None = None
    """If the horizon is too short: the shortest that works."""
    objective: Number | None = None
    flow_value: Number | None = None
    cost: Number | None = None
    """Over time, it includes the cost of holding."""
    flows: Vector | None = None
    """By arc, in input order, over all periods. None unless optimal.

    Negative where an undirected arc is used backwards. With several commodities it is each arc's load."""
    proof_nodes: tuple[int, ...] = ()
    """Indices of the nodes that the reason speaks of."""
    proof_arcs: tuple[int, ...] = ()
    """Indices of the arcs that the reason speaks of."""
    notices: tuple[str, ...] = ()
    proof: Proof | None = None
    """None over time, where the prices are for the expanded network."""
    trace: Trace | None = None
    rounds: Rounds | None = None
    """The rounds of the method ``augmenting``, by what found the subgraph. None for other methods."""
    gap: float | None = 0
    fixed_network: Network | None = None

    # The rest are internal.
    instance: Instance
    proved: Proved
    """The solution of the static instance: the last of the chain."""
    chain: Chain
    checked_plan: Plan | None = None
    """On the user's own network. None unless optimal."""

    @property
    def check(self) -> str:
        """How the answer was verified, in words."""
        if not self.verified:
            return "not verified, as there is no short proof"
        return f"verified to a relative tolerance of {self.tolerance:g}" if self.tolerance else "verified exactly"

    @property
    def costs(self) -> dict[str, Number] | None:
        return None if self.checked_plan is None else dict(self.checked_plan.costs)

    @property
    def open(self) -> tuple[str, ...]:
        if self.checked_plan is None or not self.network.nodes.fixed_cost.any():
            return ()
        return tuple(node_names(self.network, np.flatnonzero(self.checked_plan.is_open)))

    @property
    def unmet(self) -> list[dict[str, Any]]:
        """For each demand that is not met in full: its node and amount, and its commodity and period if it has any."""
        if self.analysis is None or self.instance.terminals.penalty.unlimited.all():
            return []
        table = self.analysis.customers.unmet_table().data
        headers = [header for header in table if header not in ("demand", "penalty")]
        return [
            dict(zip(headers, row, strict=True)) for row in zip(*(table[header] for header in headers), strict=True)
        ]

    @property
    def profit(self) -> Number | None:
        return None if self.checked_plan is None else profit(self.checked_plan)

    def loads(self) -> Vector:
        """By arc: all that it carries, in either direction, of any commodity and in any period."""
        return Vector.full(len(self.network.arcs)) if self.checked_plan is None else self.checked_plan.loads

    @cached_property
    def commodity_flows(self) -> Flows | None:
        """Each commodity's flow on each arc, over all periods. None unless optimal."""
        return None if self.checked_plan is None else self.checked_plan.flows.over_all_periods()

    @cached_property
    def prices(self) -> Vector | None:
        """By arc: the dual price of its capacity in every period or, if negative, of its lower bound.

        Where the demands of several commodities don't fit, they are those of the largest flow that does."""
        proved = self.proved.most_that_fits or self.proved
        reduced = proved.verdict.for_value or proved.verdict.for_cost
        return None if reduced is None else self.origins.total(Part.LANE, proved.limit_prices(reduced))

    @property
    def fraction_that_fits(self) -> Number | None:
        """Where the demands of several commodities don't fit: the most that can be delivered, as a part of them."""
        if (most := self._most_that_fits) is None:
            return None
        terminals = self.instance.terminals
        return divide(most.value - terminals.most.take(~terminals.penalty.unlimited).sum(), terminals.demand or 1)

    def tables(self) -> dict[str, Table]:
        """The flows and their proof, and a supply chain's sites, shortages and periods. ``table`` has many more."""
        if self.analysis is None:
            return dict(self._tables)
        instance = self.instance
        names = ["sites"] * bool(instance.features & (SITES | CHOICES | RECIPES))
        names += ["unmet"] * (not instance.terminals.penalty.unlimited.all())
        names += ["periods"] * (instance.horizon is not None and bool(names or self.network.amounts))
        return self._tables | {name: self.analysis[name].data for name in names}

    def table_names(self) -> list[str]:
        return list(dict.fromkeys([*self.tables(), *(self.analysis or ())]))

    def table(self, name: str) -> Table:
        """One of ``table_names``, with exact numbers."""
        return self._table(name)

    def _table(self, name: str) -> Table:
        own = self.analysis and name_among(name, self.analysis)
        return self.analysis[own].data if self.analysis and own else super()._table(name)

    @cached_property
    def analysis(self) -> Analysis | None:
        """The plan's figures and tables, with their titles, notes and units. None if there is no plan."""
        if self.checked_plan is None:
            return None
        if self.problem is Problem.FRONTIER:
            return Analysis(self.checked_plan)
        return Analysis(self.checked_plan, partial(marginal_costs, self.checked_plan, self.proved, self.chain))

    def to_dict(self) -> dict[str, Any]:
        """What ``netflow solve --json`` prints."""
        figures = {"objective": self.objective, "flow_value": self.flow_value, "cost": self.cost}
        tails, heads = (node_names(self.network, end) for end in (self.network.arcs.tail, self.network.arcs.head))
        flows = [None] * len(tails) if self.flows is None else self.flows.plain()
        answer: dict[str, Any] = {
            "status": str(self.status),
            "problem": str(self.problem),
            "method": str(self.method),
            "verified": self.verified,
            **{key: None if value is None else plain(value) for key, value in figures.items()},
            "costs": self.costs and {kind: plain(cost) for kind, cost in self.costs.items()},
            "open": list(self.open),
            "unmet": [row | {"amount": plain(row["amount"])} for row in self.unmet],
            "gap": self.gap if self.status.has_plan else None,
            **({} if self.profit is None else {"profit": plain(self.profit)}),
            "horizon": self.horizon,
            "shortest_horizon": self.shortest_horizon,
            "engine": self.engine,
            "rounds": self.rounds,
            "tolerance": self.tolerance,
            "summary": self.summary,
            "proof": {
                "reason": self.reason,
                "nodes": [self.network.nodes.names[node] for node in self.proof_nodes],
                "arcs": list(self.proof_arcs),
            },
            "notices": list(self.notices),
            "arcs": [{"from": a, "to": b, "flow": flow} for a, b, flow in zip(tails, heads, flows, strict=True)],
        }
        if self.instance.commodities:
            answer |= self._commodities_as_dict()
        if self.horizon is not None:
            answer["schedule"] = [] if self.checked_plan is None else records(result_tables.schedule(self.checked_plan))
        return answer

    def with_plan(self, plan: Plan | None) -> Self:
        if plan is None:
            return self
        flows = plan.loads if self.instance.commodities else plan.flows.net(len(self.network.arcs))
        value, cost = plan.value, plan.cost
        objective = cost if self.instance.problem.minimises_cost else value
        return replace(self, checked_plan=plan, flows=flows, flow_value=value, cost=cost, objective=objective)

    @property
    def origins(self) -> Origins:
        return self.chain.origins

    @property
    def expansion(self) -> Expansion | None:
        return self.chain.expansion

    @cached_property
    def static(self) -> Result:
        """The same answer on the lowered network, on which a method's steps were taken."""
        if self.proved.instance is self.instance:
            return self
        instance, proof = self.proved.instance, self.proved.solution.proof
        words = explain(self.proved, Origins.same(instance), self.checked_plan and self.proved.verdict.plan)
        static = replace(
            self,
            network=instance.network,
            instance=instance,
            horizon=None,
            chain=Chain(instance, instance, None, None),
            proof=proof,
        )
        static = replace(
            static, summary=words.summary, reason=words.reason, proof_nodes=words.nodes, proof_arcs=words.arcs
        )
        return static.with_plan(self.checked_plan and self.proved.verdict.plan)

    @property
    def _most_that_fits(self) -> Plan | None:
        return self.proved.most_that_fits.verdict.plan if self.proved.most_that_fits else None

    @cached_property
    def _tables(self) -> dict[str, Table]:
        plan, network, tables = self.checked_plan, self.network, dict[str, Table]()
        arcs = result_tables.arc_table(self.instance, network, self.flows, plan)
        if plan is not None and self.horizon is not None:
            tables["schedule"] = result_tables.schedule(plan)
        if not self.instance.commodities:
            prices = self.proof and (self.proof.cost_prices or self.proof.value_prices)
            nodes = result_tables.node_table(network, self.flows, prices.potentials if prices else None)
            return tables | {"arcs": arcs} | ({"nodes": nodes} if self.horizon is None else {})
        if self.commodity_flows is not None and self.proved.verdict.plan is not None:
            tables["flows"] = result_tables.flow_table(self.instance, self.commodity_flows)
            if self.instance.conserves_flow:
                tables["routes"] = result_tables.route_table(self.proved.verdict.plan, self.origins)
        tables["arcs"] = arcs if self.prices is None else arcs | {"price": self.prices}
        return tables | {"commodities": result_tables.commodity_table(self.instance, plan, self._most_that_fits)}

    def _commodities_as_dict(self) -> dict[str, Any]:
        rows = records(result_tables.commodity_table(self.instance, self.checked_plan, self._most_that_fits))
        commodities = [
            row | {"demand": None if row["demand"] == UNLIMITED else row["demand"], "flows": []} for row in rows
        ]
        if (flows := self.commodity_flows) is not None:
            table = result_tables.flow_table(self.instance, flows)
            rows = records({header: table[header] for header in ("arc", "from", "to", "flow")})
            for commodity, row in zip(flows.commodity.tolist(), rows, strict=True):
                commodities[commodity]["flows"].append(row)
        prices, fits = self.prices or Vector.full(0), self.fraction_that_fits
        priced = np.flatnonzero(prices.nonzero())
        return {
            "fraction_that_fits": None if fits is None else plain(fits),
            "prices": records({"arc": priced.tolist(), "price": prices.take(priced)}),
            "commodities": commodities,
        }

    def _node_keys(self) -> NodeKeys:
        return self.network.node_keys

    def __repr__(self) -> str:
        return f"<Result {self.problem} by {self.method}: {self.summary}>"
