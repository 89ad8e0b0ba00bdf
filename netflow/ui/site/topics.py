"""The site's chapters: each is a method, with the way to run it on a network."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import netflow
from netflow.algorithms.network_simplex.steps import SimplexTrace
from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.options import Options, Watch
from netflow.model.trace import check_stepping_size
from netflow.samples import Sample
from netflow.solving import bipartite
from netflow.solving.choice import suggested_problem
from netflow.solving.horizon_search import is_timed, suggested_horizon
from netflow.solving.methods import MatrixKind, Method
from netflow.teaching.first_tree import dear_tree, from_lessons_tree
from netflow.transportation.matrix import of_network
from netflow.transportation.shipment import ship
from netflow.ui.canvas import Scene
from netflow.ui.scenes import compaction, time_grid
from netflow.ui.scenes.runs import scene_of_run
from netflow.ui.views.compaction_run import work_out

SECONDS = 60
"""The time limit for one solve."""


@dataclass(frozen=True)
class Topic:
    """A method of the registry."""

    name: str
    title: str
    part: str
    idea: str
    page: str = ""
    is_fallback: bool = False

    def suits(self, network: Network) -> bool:
        """Whether the network has what the method is about. ``play`` may still refuse it."""
        method = Method(self.name)
        problem = suggested_problem(network, Options(method=method))
        if problem.is_multicommodity != bool(network.commodities):
            return False
        if problem is Problem.FRONTIER:
            return network.cost2_name is not None
        costs = any(field.name.endswith(("cost", "penalty")) for field in network.fields_in_use)
        return problem.is_multicommodity or problem is Problem.MAX_FLOW or costs

    def play(self, network: Network, sample: Sample | None) -> Scene | None:
        """The run, as the app's page opens it. None if there is nothing to show; an InputError if it is refused."""
        method, settings = Method(self.name), sample.settings if sample else {}
        options: dict[str, Any] = {"method": method, "record": True, "time_limit": SECONDS}
        if "start" in method.spec.options:
            options["start"] = settings.get("start")
        if method is Method.BINS:
            options["horizon"] = settings.get("horizon")
        result = netflow.solve(network, settings.get("problem"), **options)
        if result.trace is None:
            return None
        if isinstance(result.trace, SimplexTrace) and settings.get("first_tree") != "big-m":
            if (tree := dear_tree(result.trace.form, Watch(SECONDS))) is not None:
                result = netflow.solve(network, result.problem, **options | {"start": tree})
        elif method is Method.BINS and sample:
            result = from_lessons_tree(result, sample.name)
        elif method is Method.AUGMENTING and result.chain.static.bundles:
            raise InputError("Two directions of an arc share a capacity, which the steps can't show.")
        return scene_of_run(result)


class _OnAMatrix(Topic):
    def suits(self, network: Network) -> bool:
        try:
            of_network(network)
        except InputError:
            return False
        takes_amounts = Method(self.name).spec.matrix is not MatrixKind.ASSIGNMENT
        return super().suits(network) and (takes_amounts or not bipartite.amount_other_than_one(network))

    def play(self, network: Network, sample: Sample | None) -> Scene | None:
        maximise = sample is not None and sample.settings.get("matrix_goal") == "maximise"
        result = ship(of_network(network), maximise, method=self.name, record=True, time_limit=SECONDS).result
        return None if result.trace is None else scene_of_run(result)


class _Compaction(Topic):
    def suits(self, network: Network) -> bool:
        return not network.commodities

    def play(self, network: Network, sample: Sample | None) -> Scene | None:
        check_stepping_size(len(network.nodes), len(network.arcs))
        run = work_out(network, (), (), None, Watch(SECONDS))
        return compaction.scene(run.compaction, run.maxima) if run.compaction.trace else None


class _Expansion(Topic):
    def suits(self, network: Network) -> bool:
        return is_timed(network) and not network.commodities

    def play(self, network: Network, sample: Sample | None) -> Scene | None:
        horizon = (sample.settings.get("horizon") if sample else None) or suggested_horizon(network)
        if len(network.nodes) * (horizon + 1) > time_grid.MOST_GRID_NODES:
            raise _grid_too_large(horizon)
        among = (Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW, Problem.MAX_FLOW)
        result = netflow.solve(
            network, suggested_problem(network, Options(), among), horizon=horizon, time_limit=SECONDS
        )
        if not time_grid.can_draw_grid(result.chain):
            raise _grid_too_large(horizon)
        return time_grid.grid(result.chain, result.static.flows)


def _grid_too_large(horizon: int) -> InputError:
    return InputError(f"A copy of the network for each period from 0 to {horizon:,} is too large to draw.")


_KINDS: Mapping[str, type[Topic]] = {
    "method": Topic,
    "matrix": _OnAMatrix,
    "compaction": _Compaction,
    "expansion": _Expansion,
}


@cache
def topics() -> dict[str, Topic]:
    """By name, in teaching order. A method of the registry that topics.toml does not describe comes last."""
    listed = tomllib.loads(Path(__file__).with_name("topics.toml").read_text(encoding="utf-8"))
    found = {name: _KINDS[entry.pop("kind", "method")](name, **entry) for name, entry in listed.items()}
    others = [method for method in Method if "record" in method.spec.options and method not in found]
    return found | {str(m): Topic(str(m), m.replace("-", " ").capitalize(), "Other methods", "") for m in others}
