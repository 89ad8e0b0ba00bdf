"""Over time the player draws the expanded network, which may have more arcs than the user's or fewer."""

import json
from dataclasses import replace

import numpy as np
import pytest

import netflow
from netflow import Arc, Commodity, Network, Node
from netflow.ui.canvas import Mark
from netflow.ui.scenes.runs import scene_of_run
from tests.commodities import PROBLEMS, random_commodities
from tests.time_oracle import random_timed_network


def played(result):
    return json.loads(scene_of_run(result).to_json())


def timed_network(seed, problem):
    if problem in PROBLEMS:
        network = random_commodities(seed, problem, most_nodes=4)
        times = np.random.default_rng(seed).integers(0, 3, len(network.arcs))
        return replace(network, arcs=replace(network.arcs, transit_time=times)), seed % 4
    network, horizon = random_timed_network(seed, problem.replace("frontier", "min-cost"), undirected=False)
    return replace(network, cost2_name="risk"), horizon


@pytest.mark.parametrize(
    ("method", "problem"),
    [
        *(("gub", problem) for problem in PROBLEMS),
        *((method, p) for method in ("network-simplex", "bit-scaling") for p in ("min-cost", "min-cost-max-flow")),
        ("augmenting", "max-flow"),
        ("bins", "frontier"),
    ],
)
def test_every_run_over_time_plays_to_its_end(method, problem):
    runs = 0
    for seed in range(30):
        network, horizon = timed_network(seed, problem)
        try:
            result = netflow.solve(network, problem, method=method, horizon=horizon, record=True)
        except netflow.InputError:
            continue
        if result.trace is not None:
            runs += 1
            last = played(result)["frames"][-1]["say"]
            assert result.summary in last or result.reason in last, seed
    assert runs >= 10


@pytest.mark.parametrize(
    ("method", "problem"),
    [
        ("gub", PROBLEMS[1]),
        ("network-simplex", "min-cost-max-flow"),
        ("bit-scaling", "min-cost-max-flow"),
        ("augmenting", "max-flow"),
    ],
)
def test_the_proof_marks_the_copies_of_the_arc_that_binds(method, problem):
    too_slow = [Arc("s", "t", 1, transit_time=9)] * 12
    arcs = [*too_slow, Arc("s", "a", 50, transit_time=0), Arc("a", "t", 2, transit_time=1)]
    rice = Commodity("rice", {"s": float("inf")}, {"t": float("inf")})
    network = Network.build(arcs, map(Node, "sat"), [rice] * (method == "gub"))
    result = netflow.solve(network, problem, method=method, horizon=2, record=True)
    assert (result.flow_value, result.proof_arcs) == (4, (13,))
    expansion = result.expansion
    copies = np.flatnonzero(expansion.origins.arc == 13).tolist()
    marked = {arc for mark, arcs, *_ in played(result)["frames"][-1]["marks"] if mark == Mark.PROOF for arc in arcs}
    assert len(copies) == 2
    assert sorted(arc for arc in marked if arc < len(expansion.network.arcs)) == copies
