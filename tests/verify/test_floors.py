"""Floors that look only at the near arcs, on the prices of a real boundary and on tampered ones."""

import math

import numpy as np
import pytest

from benchmarks.frontier import generate
from netflow.model.solution import Prices
from netflow.model.vector import Vector
from netflow.verify import Rejected, floors
from netflow.verify.boundary import BoundaryChecker
from tests.boundaries import as_if_large, solve


@pytest.fixture(autouse=True)
def always_split():
    with as_if_large():
        yield


@pytest.fixture(scope="module")
def proved():
    """A result, and the weights, flows and prices that the checker was given for it."""
    proofs, prove = [], BoundaryChecker.prove
    with as_if_large(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(BoundaryChecker, "prove", lambda self, *proof: proofs.append(proof) or prove(self, *proof))
        return solve(generate(150, 1200, 30)), proofs


def by_definition(network, weights, potentials):
    arcs = network.arcs
    reduced = arcs.cost * weights[0] + arcs.cost2 * weights[1] - potentials.take(arcs.tail) + potentials.take(arcs.head)
    return potentials.dot(network.nodes.supply) - (-reduced).where(reduced < 0).dot(arcs.capacity)


@pytest.mark.parametrize("factor", [1, 10**20 + 1, 0.1], ids=["int64", "wide", "floats"])
def test_each_floor_is_that_of_all_arcs_whether_or_not_a_price_is_tampered_with(proved, factor):
    (result, proofs), rng, splits = proved, np.random.default_rng(1), set()
    checker = floors.Floors(result.instance, result.flow_value)
    for weights, _, prices in proofs:
        error = (np.arange(150) == rng.integers(150)) * rng.choice([0, 0, 0, 0, 0, 1, -3, 20, -400]) * sum(weights) // 2
        potentials = prices.potentials + Vector(error)
        expected = by_definition(result.network, weights, potentials) * factor
        try:
            floor = checker.floor((weights[0] * factor, weights[1] * factor), Prices.of(potentials * factor))
        except Rejected:
            floor = None
        splits.add(checker._split)
        floor = -math.inf if floor is None else floor
        assert floor == (pytest.approx(expected, rel=1e-12) if factor == 0.1 else expected)
    assert len(splits) < len(proofs) * 0.8


def test_one_wrong_price_on_one_edge_fails_the_whole_boundary(proved):
    result, proofs = proved
    terminal = Vector((np.arange(150) == result.network.nodes.supply.values.argmax()).astype(np.int64))

    def check(wrong):
        checker = BoundaryChecker(result.instance, result.flow_value, None)
        for number, (weights, flows, prices) in enumerate(proofs):
            checker.prove(
                weights, flows, Prices.of(prices.potentials - terminal * 9 * sum(weights) * (number == wrong))
            )
        return checker.check(result.boundary)

    assert check(None).leeway == (0, 0)
    for wrong in (20, 21, len(proofs) // 2):
        with pytest.raises(Rejected):
            check(wrong)
