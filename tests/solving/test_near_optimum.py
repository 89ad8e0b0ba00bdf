from dataclasses import replace

import numpy as np
import pytest

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.numbers import UNLIMITED, exact
from netflow.model.vector import Vector
from netflow.solving.engines import lemon, near_optimum

NODES, ARCS = 250, 3_000


def sparse_problem(dice):
    """Five sources and five sinks, so that few of the arcs are used. A third of the arcs have no capacity."""
    supply = np.zeros(NODES, dtype=np.int64)
    supply[:10] = [20] * 5 + [-20] * 5
    upper = Vector(dice.integers(5, 30, ARCS)).where(dice.random(ARCS) < 0.7, UNLIMITED)
    ends = dice.integers(0, NODES, (2, ARCS))
    return FlowProblem(Vector(supply), *ends, Vector.full(ARCS), upper, Vector(dice.integers(0, 100, ARCS)))


def changed_in_bulk(problem, dice):
    def scaled(column, factors):
        return column.where(dice.random(ARCS) < 0.5, column * exact(dice.choice(factors)))

    yield replace(problem, cost=scaled(problem.cost, ["0.1", "1.15", "30"]))
    yield replace(problem, upper=scaled(problem.upper, ["0.05", "0.8", "2"]))
    yield replace(problem, supply=problem.supply * exact(dice.choice(["0.5", "1.2", "4"])))
    yield replace(problem, upper=problem.upper.where(dice.random(ARCS) < dice.choice([0.1, 0.7])))
    yield replace(problem, lower=Vector((dice.random(ARCS) < 0.004).astype(np.int64)))


@pytest.mark.parametrize("seed", range(6))
def test_a_core_of_the_arcs_gives_the_optimum_of_the_whole_and_its_proof(seed, monkeypatch):
    monkeypatch.setattr(near_optimum, "LEAST_ARCS", 0)
    dice, solver, on_cores, solved_again = (
        np.random.default_rng(seed),
        lemon.Solver(),
        [],
        near_optimum.FirstOptimum.solved_again,
    )
    monkeypatch.setattr(
        near_optimum.FirstOptimum, "solved_again", lambda *a: on_cores.append(solved_again(*a)) or on_cores[-1]
    )
    solver.solve(first := sparse_problem(dice))
    for problem in changed_in_bulk(first, dice):
        found, fresh = solver.solve(problem), lemon.Solver().solve(problem)
        assert found.status == fresh.status
        if found.status == "optimal":
            assert found.flows.dot(problem.cost) == fresh.flows.dot(problem.cost)
            assert not problem.excess(found.flows).any()
            assert ((problem.lower <= found.flows) & (found.flows <= problem.upper)).all()
            reduced = problem.cost - found.potentials.take(problem.tail) + found.potentials.take(problem.head)
            assert not (
                (reduced < 0) & (found.flows < problem.upper) | (reduced > 0) & (found.flows > problem.lower)
            ).any()
    assert any(on_cores)
