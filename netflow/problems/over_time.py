"""The single-commodity problems over time: expand, solve the static task, and map the answer back."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from netflow.model.answer import Status
from netflow.model.errors import InputError
from netflow.model.network import EVERY_PERIOD, Network
from netflow.model.result import Result, Table, records
from netflow.model.task import Method, Options, Problem, Task, Watch
from netflow.model.vector import Vector
from netflow.problems.choice import TAKE_SHARES
from netflow.problems.horizon_search import advised
from netflow.problems.single_commodity import solve_task
from netflow.transforms.terminals import pose
from netflow.transforms.time_expansion import Expansion, expand, expand_commodities
from netflow.transforms.time_expansion.pruning import NEVER, WAITING


@dataclass(frozen=True, kw_only=True, repr=False)
class TimedResult(Result):
    """``flows`` are totals over all periods, and ``cost`` includes the cost of holding."""

    expansion: Expansion
    static: Result
    """The checked answer on the expanded network. Its proof and its trace are this result's too."""

    def loads(self) -> Vector:
        return super().loads() if self.static.flows is None else self.expansion.carried(self.static.flows)

    def tables(self) -> dict[str, Table]:
        arcs = dict(self._arc_table())
        if self.static.flows is None:
            return {"arcs": arcs}
        arcs["total_cost"] = self.loads() * self.network.arcs.cost
        per_period = {"lower": "lower_per_period", "capacity": "capacity_per_period"}
        arcs = {per_period.get(header, header): column for header, column in arcs.items()}
        return {"schedule": self.expansion.schedule(self.static.flows), "arcs": arcs}

    def to_dict(self) -> dict[str, Any]:
        schedule = [] if self.static.flows is None else records(self.expansion.schedule(self.static.flows))
        return super().to_dict() | {"schedule": schedule}


def solve(network: Network, problem: Problem, options: Options) -> Result:
    expansion = expanded(network, problem, options)
    return explained(expansion, solve_task(expansion.task, options), options)


def expanded(network: Network, problem: Problem, options: Options) -> Expansion:
    assert options.horizon is not None
    options.watch.tick("Expanding the network over time")
    expansion = expand(pose(network, problem, options.sources, options.sinks), options.horizon)
    if expansion.bundles and options.method not in TAKE_SHARES:
        arc = network.arcs.label(int(expansion.arc_origin[expansion.bundles[0][0]]))
        raise InputError(
            f"{arc} is undirected and takes time, so its two directions share a capacity in each period, "
            f"which {options.method} can't take. Use the method auto."
        )
    return expansion


def expanded_commodities(network: Network, options: Options) -> Expansion:
    assert options.horizon is not None
    options.watch.tick("Expanding the network over time")
    return expand_commodities(network, options.horizon)


def explained(expansion: Expansion, static: Result, options: Options) -> TimedResult:
    """A result on the expanded network, in terms of the original."""
    assert expansion.static_task is not None
    blamed_arcs = {int(expansion.arc_origin[arc]) for arc in static.proof_arcs if arc < len(expansion.copies.move)}
    own = {field.name: getattr(static, field.name) for field in fields(Result)} | {
        "network": expansion.original,
        "horizon": expansion.horizon,
        "flows": None if static.flows is None else expansion.arc_flows(static.flows),
        "proof_nodes": tuple(sorted(set(expansion.node_origin[list(static.proof_nodes)].tolist()) - {-1})),
        "proof_arcs": tuple(sorted(blamed_arcs - {WAITING})),
        "terminals": expansion.static_task.terminals,
        "notices": (*static.notices, *_notices(expansion, static)),
        "proof": None,
    }
    result = TimedResult(expansion=expansion, static=static, **own)
    if static.status is Status.OPTIMAL:
        return replace(result, summary=f"{static.summary.removesuffix('.')}, by period {expansion.horizon:,}.")
    terminals = expansion.static_task.terminals
    short_of_supply = terminals.least.take(terminals.sinks).sum() > terminals.most.take(terminals.sources).sum()
    if static.status is Status.UNBOUNDED or short_of_supply or not options.advise:
        return result
    task, demands = expansion.static_task, np.flatnonzero((terminals.side < 0) & (terminals.least > 0))
    return advised(result, expansion, demands, lambda horizon: _is_feasible(task, horizon, options.watch))


def check_timed(network: Network) -> None:
    if not is_timed(network):
        raise InputError("It has no times: add a transit_time column to the arcs.")


def is_timed(network: Network) -> bool:
    arcs = network.arcs
    return bool(arcs.transit_time.any() or (arcs.period != EVERY_PERIOD).any() or network.nodes.storage.any())


def suggested_horizon(network: Network) -> int:
    """A horizon to start from: time for the last dated departure, and for two of the slowest arcs in a row."""
    arcs = network.arcs
    return int(max(2 * arcs.transit_time.max(initial=0), (arcs.period + arcs.transit_time).max(initial=0), 4))


def quickest_arrival(expansion: Expansion) -> int | None:
    """The least total transit time from a source to a sink."""
    quickest = int(expansion.pruning.earliest[expansion.pruning.ends.sinks].min(initial=NEVER))
    return None if quickest == NEVER else quickest


def _notices(expansion: Expansion, static: Result) -> list[str]:
    arcs, nodes, notices = expansion.original.arcs, expansion.original.nodes, []
    if not (arcs.transit_time.any() or (arcs.period != EVERY_PERIOD).any()):
        notices.append("No arc has a transit_time, so every shipment arrives in the period in which it leaves.")
    if (nodes.holding_cost.nonzero() & ~nodes.storage.nonzero()).any():
        notices.append("A holding cost has no effect at a node without storage.")
    if static.flow_value == 0 and (quickest_arrival(expansion) or 0) > expansion.horizon:
        notices.append(f"The horizon is too short for anything to arrive: that takes {quickest_arrival(expansion):,}.")
    return notices


def _is_feasible(task: Task, horizon: int, watch: Watch) -> bool:
    watch.tick(f"Trying a horizon of {horizon:,}")
    trial = expand(task, horizon).task
    free = replace(trial.network, arcs=replace(trial.network.arcs, cost=Vector(np.zeros_like(trial.network.arcs.tail))))
    return solve_task(replace(trial, network=free), Options(Method.AUTO, watch=watch)).status is not Status.INFEASIBLE
