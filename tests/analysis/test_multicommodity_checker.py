import math
from dataclasses import replace
from fractions import Fraction

import pytest

from netflow import Arc, Commodity, Network
from netflow.analysis.checker import TOLERANCE, Rejected
from netflow.analysis.multicommodity_checker import check
from netflow.model.answer import Status
from netflow.model.multicommodity import Duals, Flows, Potentials, Routing, RoutingTask
from netflow.model.task import Problem
from netflow.model.vector import Vector, indices

ARCS = [Arc("s", "t", 3, cost=1), Arc("s", "t", cost=4), Arc("t", "u", 9)]
BEST = [(0, 0, 2), (1, 0, 1), (1, 1, 1)]


def task(arcs=ARCS, costs=None, problem=Problem.MULTICOMMODITY_MIN_COST, amount=2, bundles=()):
    commodities = [Commodity(name, {"s": amount}, {"t": amount}, costs or {}) for name in ("red", "blue")]
    return RoutingTask(Network.build(arcs, (), commodities), problem, bundles)


def claim(flows=BEST, prices=(3, 0, 0), potentials=(0, -4, -4), status=Status.OPTIMAL, ray=None):
    duals = Duals(Vector.of(prices), (Potentials(Vector.of(potentials)),) * 2)
    return Routing(status, "a test", Flows.of(flows), duals, ray and Flows.of(ray))


def test_a_true_optimum_passes_exactly():
    assert check(task(), claim()) == 0


@pytest.mark.parametrize(
    ("question", "answer", "complaint"),
    [
        (task(), claim([(0, 0, 2), (1, 0, 2)]), "s → t is above its capacity"),
        (task(), claim([(0, 0, 2), (1, 1, 2)]), "room for a better flow"),
        (task(), claim([(0, 0, 3), (1, 1, 1)]), "red at s does not keep to its amount"),
        (task(), claim([(0, 0, 2), (1, 0, 1)]), "blue at t does not keep to its amount"),
        (task(), claim([*BEST, (0, 2, 1), (0, 1, 1)]), "red at u is out of balance"),
        (task(), claim([(0, 0, 3), (0, 1, -1), (1, 1, 2)]), "red on s → t goes against the arc"),
        (task(), claim([*BEST, (2, 0, 1)]), "the flows are not valid"),
        (task(), claim(prices=(2, 0, 0)), "negative reduced cost"),
        (task(), claim(prices=(3, 1, 0)), "has a price but no limit"),
        (task(), claim(prices=(3, 0, 1)), "room for a better flow"),
        (task(), claim(potentials=(0, -4)), "potentials are not valid"),
        (task(), replace(claim(), duals=None), "lacks its prices"),
        (task(costs={1: math.inf}), claim(), "closed to it"),
        (task(costs={1: 3}), claim(), "negative reduced cost"),
        (task(bundles=((0, 1),)), claim(), "above its capacity"),
        (task([*ARCS[:2], Arc("t", "u", 9, lower=1)]), claim(), "below its lower bound"),
        (task([*ARCS[:2], Arc("u", "t", undirected=True)]), claim(potentials=(0, -4, -5)), "negative reduced cost"),
        (task([*(replace(a, ratio=Fraction(1, 2)) for a in ARCS[:2]), ARCS[2]]), claim(), "does not carry its share"),
        (task(), claim(prices=(1, 0, 0), potentials=(0, -1, -1), status=Status.INFEASIBLE), "negative reduced cost"),
        (task(), claim(prices=(0, 0, 0), potentials=(0, 0, 0), status=Status.INFEASIBLE), "not in conflict"),
        (task(), claim(status=Status.UNBOUNDED, ray=[(0, 1, 1)]), "does not keep to its amount"),
        (task([*ARCS, Arc("u", "u")]), claim(status=Status.UNBOUNDED, ray=[(0, 3, 1)]), "improves nothing"),
        (task([*ARCS, Arc("u", "u", 5, cost=-1)]), claim(status=Status.UNBOUNDED, ray=[(0, 3, 1)]), "its capacity"),
    ],
)
def test_a_false_claim_is_rejected(question, answer, complaint):
    with pytest.raises(Rejected, match=complaint):
        check(question, answer)


def test_a_cut_proves_both_that_the_demands_do_not_fit_and_how_much_does():
    narrow, proof = [ARCS[0], replace(ARCS[1], capacity=0), ARCS[2]], {"prices": (1, 1, 0), "potentials": (0, -1, -1)}
    assert check(task(narrow), claim(status=Status.INFEASIBLE, **proof)) == 0
    assert check(task(narrow).relaxed(), claim(BEST[:2], **proof)) == 0
    with pytest.raises(Rejected, match="room for a better flow"):
        check(task(narrow).relaxed(), claim(BEST[:1], **proof))


def test_floats_pass_within_the_tolerance_and_no_further():
    def shifted(error):
        flows = Flows(indices([0, 1, 1]), indices([0, 0, 1]), Vector.approximate([2, 1 - error, 1 + error]))
        return replace(claim(), flows=flows)

    assert check(task(), shifted(1e-9)) == TOLERANCE
    with pytest.raises(Rejected):
        check(task(), shifted(1e-5))
