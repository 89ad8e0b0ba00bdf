from fractions import Fraction

import numpy as np
import pytest

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.frontier.parametric_simplex import ParametricSimplex
from netflow.model.errors import SolverError
from netflow.model.vector import Vector
from netflow.solving.engines import lemon, long_chains
from tests.boundaries import as_if_large


def started(tail, head, upper, costs, supply):
    bounds = Vector.full(len(tail)), Vector(upper, 1, upper == lemon.NO_BOUND)
    best = lemon.Solver().solve(FlowProblem(Vector(supply), tail, head, *bounds, Vector(costs[0])))
    return ParametricSimplex(tail, head, upper, costs, best.flows.values, best.potentials.values)


def assert_strongly_feasible_tree_in_preorder(simplex, reduced):
    tree, path = simplex.tree, [len(simplex.potentials)]
    assert (tree.order[tree.position] == np.arange(len(tree.order))).all()
    for node in tree.order[1:].tolist():
        path = [*path[: path.index(tree.parent[node]) + 1], node]
        assert tree.size[node] == 1 + sum(tree.size[n] for n, parent in enumerate(tree.parent) if parent == node)
        arc, is_back = divmod(tree.up[node], 2)
        assert simplex.room[tree.up[node]] > 0
        if len(path) > 2:
            assert [simplex.tail[arc], simplex.head[arc]] == ([path[-2], node] if is_back else [node, path[-2]])
            assert not reduced[:, arc].any()


@pytest.mark.parametrize(("most_cost", "unit"), [(2, 1), (100, 1), (10**13, 1), (3, 10**14)])
@pytest.mark.parametrize("seed", range(4))
def test_each_pivot_is_at_the_true_next_breakpoint_and_leaves_an_optimal_tree(seed, most_cost, unit):
    """Two separate parts, with loops, closed and unlimited arcs. The last costs give slopes that nearly tie."""
    rng, nodes, count = np.random.default_rng(seed), 40, 240
    tail, head = rng.integers(nodes // 2, size=(2, count)) * 2 + rng.integers(2, size=count)
    upper = np.where(rng.random(count) < 0.2, lemon.NO_BOUND, rng.integers(5, size=count))
    costs = rng.integers(most_cost + 1, size=(2, count)) * unit + rng.integers(2, size=(2, count)) * (unit > 1)
    costs *= np.where((upper < 5) & (rng.random((2, count)) < 0.1), -1, 1)
    sent = np.minimum(upper, 2) * (rng.random(count) < 0.3)
    supply = (np.bincount(tail, sent, nodes) - np.bincount(head, sent, nodes)).astype(np.int64)
    simplex, pivots, reached = started(tail, head, upper, costs, supply), 0, 0

    def next_breakpoint():
        """Over all arcs, in exact numbers. Checks the state on the way."""
        flows = np.array(simplex.flows(range(count)))
        assert ((flows >= 0) & (flows <= upper)).all()
        assert (np.bincount(tail, flows, nodes) - np.bincount(head, flows, nodes) == supply).all()
        reduced = costs + (simplex.potentials[head] - simplex.potentials[tail]).T
        assert_strongly_feasible_tree_in_preorder(simplex, reduced)
        moves = [*reduced.T[flows < upper].tolist(), *(-reduced.T[flows > 0]).tolist()]
        assert all(first * reached.denominator + reached.numerator * second >= 0 for first, second in moves)
        return min((Fraction(first, -second) for first, second in moves if second < 0), default=None)

    coming = next_breakpoint()
    with as_if_large():
        for edge in simplex.run():
            if edge is None:
                reached, pivots = coming, pivots + 1
                coming = next_breakpoint()
            else:
                assert Fraction(*edge.weights[::-1]) == reached != coming
    assert (coming, pivots > 20) == (None, True)


def test_the_start_is_basic_where_lemon_solves_by_capacity_scaling(monkeypatch):
    monkeypatch.setattr(long_chains, "is_long_and_thin", lambda *_: True)
    rng = np.random.default_rng(0)
    tail, head = rng.integers(12, size=(2, 90))
    upper, costs = rng.integers(1, 40, size=90), np.zeros((2, 90), dtype=np.int64)
    supply = (np.bincount(tail, upper // 2, 12) - np.bincount(head, upper // 2, 12)).astype(np.int64)
    flows = started(tail, head, upper, costs, supply).first_flows
    assert ((flows > 0) & (flows < upper)).sum() < 12


def test_a_cycle_that_lowers_the_second_cost_without_end_is_an_error():
    ends, costs = np.array([0, 1]), np.array([[1, 1], [0, -1]])
    with pytest.raises(SolverError, match="without end"):
        list(started(ends, ends[::-1], np.full(2, lemon.NO_BOUND), costs, np.zeros(2, dtype=np.int64)).run())
