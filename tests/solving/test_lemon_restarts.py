import random
from dataclasses import replace

import pylmcf
import pytest
from hypothesis import given

from benchmarks.frontier import generate
from netflow.algorithms.kit.standard_form import FlowProblem, standard_form
from netflow.model.instance import Problem
from netflow.model.numbers import UNLIMITED
from netflow.model.vector import Vector, indices
from netflow.solving.engines import lemon
from netflow.solving.posing import pose
from tests.examples import random_network, seeds


def changed(problem, rng):
    """With one column altered, and the arcs as equal arrays that are not the same objects."""
    factors = Vector.of(rng.randint(1, 3) for _ in problem.tail)
    columns = {"cost": problem.cost * factors, "upper": problem.upper * factors, "supply": problem.supply * 2}
    name = rng.choice(list(columns))
    return replace(problem, tail=problem.tail.copy(), **{name: columns[name]})


@pytest.mark.parametrize("kind", [Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW])
@given(seed=seeds)
def test_a_restart_agrees_with_a_fresh_solve_whatever_changed(kind, seed):
    problem = standard_form(pose(random_network(seed, kind), kind)).problem
    solver, rng = lemon.Solver(), random.Random(seed)
    for _ in range(0 if problem.supply.sum() else 5):
        warm, fresh = solver.solve(problem), lemon.Solver().solve(problem)
        assert warm.status == fresh.status
        if warm.status == "optimal":
            assert problem.net_outflow(warm.flows) == problem.supply
            assert (warm.flows.dot(problem.cost), warm.potentials) == (fresh.flows.dot(problem.cost), fresh.potentials)
        problem = changed(problem, rng)


def test_one_graph_serves_changed_costs_capacities_and_supplies(monkeypatch):
    built, build = [], pylmcf.Graph
    monkeypatch.setattr(pylmcf, "Graph", lambda *parts: built.append(build(*parts)) or built[-1])
    problem, solver, rng = (
        standard_form(pose(generate(30, 150, 8), Problem.MIN_COST)).problem,
        lemon.Solver(),
        random.Random(1),
    )
    for _ in range(12):
        assert solver.solve(changed(problem, rng)).status == "optimal"
    assert len(built) == 1
    assert built[0].warm_start_count() + built[0].dual_repair_count() > 6


def test_a_restart_is_right_when_closed_arcs_lose_their_limit_again():
    for seed in range(20):
        rng, solver = random.Random(seed), lemon.Solver()
        tail, head = (indices(rng.choices(range(4), k=14)) for _ in range(2))
        cost, nothing = Vector.of(rng.choices([0, 0, 1, 5], k=14)), Vector.full(14)
        for _ in range(8):
            upper = Vector.of(rng.choices([0, 3, UNLIMITED, UNLIMITED], k=14))
            problem = FlowProblem(Vector.of([5, 0, 0, -5]), tail, head, nothing, upper, cost)
            warm, fresh = solver.solve(problem), lemon.Solver().solve(problem)
            assert (warm.status, warm.flows.dot(cost)) == (fresh.status, fresh.flows.dot(cost))
            assert warm.flows.largest() < 100
