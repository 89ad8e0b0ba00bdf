"""The single-commodity problems over time: expand, solve the static task, and map the answer back."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from netflow.model import limits
from netflow.model.answer import Status
from netflow.model.errors import InputError
from netflow.model.network import EVERY_PERIOD, Network
from netflow.model.result import Result, Table, records
from netflow.model.task import Method, Options, Problem, Task, Watch
from netflow.model.vector import Vector
from netflow.problems.choice import TAKE_SHARES
from netflow.problems.single_commodity import solve_task
from netflow.transforms.terminals import pose
from netflow.transforms.time_expansion import Expansion, expand, expand_commodities
from netflow.transforms.time_expansion.pruning import NEVER, WAITING

_SEARCHED_PERIODS = 1_024
_SEARCHED_ARCS = 200_000
"""The search for a horizon that works goes at least this far, and at least to eight times the horizon given."""


@dataclass(frozen=True, kw_only=True, repr=False)
class TimedResult(Result):
    """``flows`` are totals over all periods, and ``cost`` includes the cost of holding."""

    expansion: Expansion
    static: Result
    """The checked answer on the expanded network. Its proof and its trace are this result's too."""
    shortest_horizon: int | None = None
    """If the horizon is too short: the shortest that works."""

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
        return super().to_dict() | {"shortest_horizon": self.shortest_horizon, "schedule": schedule}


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
    shortest, searched = _shortest_horizon(expansion, options.watch)
    if shortest is None:
        return replace(result, reason=f"{static.reason} {_no_horizon_works(expansion, searched)}")
    summary = f"Infeasible: a horizon of {expansion.horizon:,} is too short. The shortest that works is {shortest:,}."
    return replace(result, summary=summary, shortest_horizon=shortest)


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


def _no_horizon_works(expansion: Expansion, searched: int) -> str:
    remedy = "" if expansion.original.nodes.storage.any() else " Nothing can wait, as no node has storage."
    return f"A longer horizon does not help, up to {searched:,} at least.{remedy}"


def _shortest_horizon(expansion: Expansion, watch: Watch) -> tuple[int | None, int]:
    """The shortest longer horizon that works, if one is found, and how far the search went.

    It doubles and then bisects. But a lower bound applies in every period, so that with one a longer horizon can
    fail where a shorter one worked: then each horizon is tried in turn.
    """
    task, failed = expansion.static_task, expansion.horizon
    assert task is not None
    pruning, demands = expansion.pruning, task.terminals.sinks[task.terminals.least.take(task.terminals.sinks) > 0]
    needed = int(pruning.earliest[demands].max(initial=0))
    if needed == NEVER:
        return None, max(failed, _SEARCHED_PERIODS)
    last_dated = int((task.network.arcs.period + task.network.arcs.transit_time).max(initial=0))
    longest = max(_SEARCHED_PERIODS, 8 * max(failed, needed, last_dated))
    budget = min(limits.EXPANDED_ARCS, max(_SEARCHED_ARCS, 8 * pruning.size(max(failed, needed))))
    failed, stride, monotone = max(failed, needed - 1), 1, not task.network.arcs.lower.any()
    while (trial := min(failed + stride, longest)) > failed and (size := pruning.size(trial)) <= budget:
        if _is_feasible(task, trial, watch):
            while trial - failed > 1:
                middle = (failed + trial) // 2
                failed, trial = (failed, middle) if _is_feasible(task, middle, watch) else (middle, trial)
            return trial, trial
        failed = trial
        stride, budget = (2 * stride, budget) if monotone else (1, budget - max(size, _SEARCHED_ARCS // 50))
    return None, failed


def _is_feasible(task: Task, horizon: int, watch: Watch) -> bool:
    watch.tick(f"Trying a horizon of {horizon:,}")
    trial = expand(task, horizon).task
    free = replace(trial.network, arcs=replace(trial.network.arcs, cost=Vector(np.zeros_like(trial.network.arcs.tail))))
    return solve_task(replace(trial, network=free), Options(Method.AUTO, watch=watch)).status is not Status.INFEASIBLE
