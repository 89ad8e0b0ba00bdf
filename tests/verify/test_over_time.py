"""A plan over time is checked against the user's own network, so a fault in the expansion can't pass."""

from dataclasses import replace

import numpy as np
import pytest

import netflow
from netflow import Arc, Network, Node
from netflow.model.instance import Problem
from netflow.model.options import Options
from netflow.model.solution import Flows, Stock
from netflow.model.vector import Vector, indices
from netflow.solving.lowering.time import build, pruning
from netflow.solving.posing import pose
from netflow.verify import Plan, Rejected, check_plan

ARCS = [Arc("a", "b", 2, cost=1, transit_time=1), Arc("a", "b", cost=9, transit_time=2, period=0)]
NETWORK = Network.build(ARCS, [Node("a", 5, storage=2, holding_cost=3), Node("b", -5)])


def plan(shipments, stored, network=NETWORK):
    """Shipments are (arc, period, amount), and what is stored at a is (period, amount)."""
    arc, period, amount = zip(*shipments, strict=True)
    nobody = indices([0] * len(stored))
    stock = Stock(nobody, nobody, Vector.of(x for _, x in stored), indices(t for t, _ in stored))
    flows = Flows(indices([0] * len(arc)), indices(arc), Vector.of(amount), indices(period))
    return Plan(pose(network, Problem.MIN_COST, Options(horizon=2)), flows, stock)


def test_a_feasible_plan_passes_and_pays_for_its_stock():
    best = plan([(0, 0, 2), (0, 1, 2), (1, 0, 1)], [(0, 2)])
    check_plan(best)
    assert (best.value, best.cost) == (5, 2 + 2 + 9 + 6) == (5, netflow.solve(NETWORK, horizon=2).cost)


@pytest.mark.parametrize(
    ("shipments", "stored", "complaint"),
    [
        ([(0, 0, 3), (0, 1, 2)], [(0, 2)], "above its capacity"),
        ([(0, 0, 2), (0, 1, 2), (1, 0, 1)], [], "a is out of balance"),
        ([(0, 0, 1), (0, 1, 2), (1, 0, 1)], [(0, 3)], "more than it can store"),
        ([(0, 0, 2), (0, 2, 2), (1, 0, 1)], [(0, 2), (1, 2)], "after the horizon"),
        ([(0, 0, 2), (0, 1, 1), (1, 1, 1)], [(0, 2)], "outside its period"),
        ([(0, 0, 2), (0, 1, 2)], [(0, 2)], "does not keep to its amount"),
        ([(1, 0, 5)], [(2, 1)], "not valid"),
    ],
)
def test_a_plan_that_breaks_a_rule_of_time_is_rejected(shipments, stored, complaint):
    with pytest.raises(Rejected, match=complaint):
        check_plan(plan(shipments, stored))


def test_a_lower_bound_holds_in_every_period_that_leaves_time_to_arrive():
    network = replace(NETWORK, arcs=replace(NETWORK.arcs, lower=Vector.of([1, 0])))
    check_plan(plan([(0, 0, 1), (0, 1, 1), (1, 0, 3)], [(0, 1)], network))
    with pytest.raises(Rejected, match="below its lower bound"):
        check_plan(plan([(0, 0, 2), (1, 0, 3)], [], network))


@pytest.mark.parametrize("fault", [{"capacity": Vector.of([9] * 5)}, {"cost": Vector.of([1] * 5)}])
def test_an_expansion_that_copies_a_column_wrongly_gives_no_answer(fault, monkeypatch):
    copied = build._Builder._copied_arcs

    def wrongly(self, tail, head):
        return replace(copied(self, tail, head), **{name: column[: len(tail)] for name, column in fault.items()})

    monkeypatch.setattr(build._Builder, "_copied_arcs", wrongly)
    with pytest.raises(netflow.SolverError):
        netflow.solve(NETWORK, horizon=2)


def test_an_expansion_that_forgets_transit_times_gives_no_answer(monkeypatch):
    moves = pruning.Moves.of
    monkeypatch.setattr(pruning.Moves, "of", lambda instance: replace(moves(instance), time=np.array([0, 0, 1])))
    with pytest.raises(netflow.SolverError, match="after the horizon"):
        netflow.solve(NETWORK, horizon=1)
