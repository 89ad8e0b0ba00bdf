import math
from dataclasses import replace
from fractions import Fraction

import pytest

from netflow import Arc, Commodity, Network
from netflow.model.instance import Problem
from netflow.model.solution import Flows, Potentials, Prices, Proof, Solution, Status
from netflow.model.vector import Vector
from netflow.solving.posing import pose
from netflow.verify import TOLERANCE, Rejected, check

ARCS = [Arc("s", "t", 3, cost=1), Arc("s", "t", cost=4), Arc("t", "u", 9)]
BEST = [(0, 0, 2), (1, 0, 1), (1, 1, 1)]


def instance(arcs=ARCS, costs=None, problem=Problem.MULTICOMMODITY_MIN_COST, amount=2, bundles=()):
    commodities = [Commodity(name, {"s": amount}, {"t": amount}, costs or {}) for name in ("red", "blue")]
    return replace(pose(Network.build(arcs, (), commodities), problem), bundles=bundles)


def claim(flows=BEST, potentials=(0, -4, -4), status=Status.OPTIMAL, ray=None, value_price=0):
    prices = Prices((Potentials(Vector.of(potentials)),) * 2, value_price)
    return Solution(status, "a test", Proof(prices, prices, prices, ray and Flows.of(ray)), Flows.of(flows))


def test_a_true_optimum_passes_exactly():
    assert check(instance(), claim()).tolerance == 0


@pytest.mark.parametrize(
    ("question", "answer", "complaint"),
    [
        (instance(), claim([(0, 0, 2), (1, 0, 2)]), "s → t is above its capacity"),
        (instance(), claim([(0, 0, 2), (1, 1, 2)]), "better with more"),
        (instance(), claim([(0, 0, 3), (1, 1, 1)]), "red at s does not keep to its amount"),
        (instance(), claim([(0, 0, 2), (1, 0, 1)]), "blue at t does not keep to its amount"),
        (instance(), claim([*BEST, (0, 2, 1), (0, 1, 1)]), "u is out of balance"),
        (instance(), claim([(0, 0, 3), (0, 1, -1), (1, 1, 2)]), "red on s → t goes against the arc"),
        (instance(), claim([*BEST, (2, 0, 1)]), "the flows are not valid"),
        (instance(), claim(potentials=(0, -5, -5)), "better with more"),
        (instance(), claim(potentials=(0, -3, -3)), "better with less"),
        (instance(), claim(potentials=(0, -4)), "potentials are not valid"),
        (instance(), replace(claim(), proof=Proof()), "lacks its prices"),
        (instance(costs={1: math.inf}), claim(), "closed to it"),
        (instance(costs={1: 3}), claim(), "better with more"),
        (instance(bundles=((0, 1),)), claim(), "above its capacity"),
        (instance([*ARCS[:2], Arc("t", "u", 9, lower=1)]), claim(), "below its lower bound"),
        (instance([*ARCS[:2], Arc("u", "t", undirected=True)]), claim(potentials=(0, -4, -5)), "better with more"),
        (
            instance([*(replace(a, ratio=Fraction(1, 2)) for a in ARCS[:2]), ARCS[2]]),
            claim(),
            "does not carry its share",
        ),
        (
            instance(),
            claim(potentials=(0, -1, -1), status=Status.INFEASIBLE),
            "no conflict",
        ),
        (instance(), claim(potentials=(0, 0, 0), status=Status.INFEASIBLE), "not in conflict"),
        (instance(), claim(status=Status.UNBOUNDED, ray=[(0, 1, 1)]), "does not keep to its amount"),
        (instance([*ARCS, Arc("u", "u")]), claim(status=Status.UNBOUNDED, ray=[(0, 3, 1)]), "improves nothing"),
        (instance([*ARCS, Arc("u", "u", 5, cost=-1)]), claim(status=Status.UNBOUNDED, ray=[(0, 3, 1)]), "its capacity"),
    ],
)
def test_a_false_claim_is_rejected(question, answer, complaint):
    with pytest.raises(Rejected, match=complaint):
        check(question, answer)


def test_a_cut_proves_both_that_the_demands_do_not_fit_and_how_much_does():
    narrow = instance([ARCS[0], replace(ARCS[1], capacity=0), ARCS[2]])
    assert check(narrow, claim(potentials=(0, -1, -1), status=Status.INFEASIBLE)).shortfall > 0
    assert check(narrow.demands_as_limits(), claim(BEST[:2], (1, 0, 0), value_price=1)).plan.value == 3
    with pytest.raises(Rejected, match="better with more"):
        check(narrow.demands_as_limits(), claim(BEST[:1], (1, 0, 0), value_price=1))


def test_a_commodity_may_not_take_capacity_that_is_worth_more_to_another():
    commodities = [Commodity("red", {"s": 3}, {"t": 3}), Commodity("blue", {"s": 3}, {"t": 3}, {1: 9})]
    question = pose(Network.build(ARCS, (), commodities), Problem.MULTICOMMODITY_MIN_COST)
    prices = Prices(tuple(Potentials(Vector.of([0, -cost, -cost])) for cost in (4, 9)))
    assert (
        check(question, Solution(Status.OPTIMAL, "", Proof(prices), Flows.of([(0, 1, 3), (1, 0, 3)]))).plan.cost == 15
    )
    with pytest.raises(Rejected, match="red on s → t takes capacity that has a better use"):
        check(question, Solution(Status.OPTIMAL, "", Proof(prices), Flows.of([(0, 0, 3), (1, 1, 3)])))


def test_floats_pass_within_the_tolerance_and_no_further():
    def shifted(error):
        flows = Flows.of([(0, 0, 2.0), (1, 0, 1 - error), (1, 1, 1 + error)])
        return replace(claim(), flows=flows)

    assert check(instance(), shifted(1e-9)).tolerance == TOLERANCE
    with pytest.raises(Rejected):
        check(instance(), shifted(1e-5))
