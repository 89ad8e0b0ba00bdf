import random
from dataclasses import replace

import numpy as np
import pytest

from netflow import Arc, Change, InputError, Network, Node, Scenario
from netflow.model.following import followed
from netflow.model.picking import aimed, picked_lanes

TRUCK = Arc("a", "b", cost=5, labels={"Mode": "Truck", "Miles": "90"})
RAIL = Arc("a", "b", cost=3, labels={"Mode": "Rail", "Miles": "95"})
CHEAP, DEAR, ONWARD = Arc("a", "b", 4, cost=1), Arc("a", "b", 9, cost=7), Arc("b", "c", cost=2)


def closed_after(old, new, change=None):
    """The lanes that a change to the second lane from a to b reaches, once the network has become the new one."""
    before = Network.build(old, scenarios=(Scenario("Shut", [change or Change.close_lane("a", "b", nth=2)]),))
    after = Network.build(new)
    return list(after.arcs.take(picked_lanes(after, followed(before, after)[0].changes[0])))


@pytest.mark.parametrize(
    ("old", "new", "row"),
    [
        ([TRUCK, RAIL], [RAIL, TRUCK], 0),
        ([CHEAP, DEAR], [DEAR, ONWARD, CHEAP], 0),
        ([CHEAP, DEAR], [DEAR], 0),
        ([CHEAP, DEAR], [replace(DEAR, capacity=2), CHEAP], 0),
        ([CHEAP, DEAR], [replace(DEAR, capacity=2)], 0),
        ([CHEAP, DEAR], [replace(DEAR, cost=8), replace(CHEAP, cost=2)], 0),
        ([TRUCK, RAIL], [replace(RAIL, labels={"Mode": "Train", "Miles": "95"}), TRUCK], 0),
        ([TRUCK, RAIL], [replace(RAIL, cost=5, capacity=8), replace(TRUCK, cost=3)], 0),
        ([TRUCK, RAIL], [replace(RAIL, cost=9), TRUCK, RAIL], 2),
        ([TRUCK, RAIL], [replace(RAIL, tail="Aarhus"), replace(TRUCK, tail="Aarhus")], 0),
    ],
    ids=[
        "sorted",
        "unlabelled",
        "twin deleted",
        "edited",
        "both",
        "new costs",
        "relabelled",
        "new data",
        "added",
        "renamed",
    ],
)
def test_a_change_follows_its_lane(old, new, row):
    assert closed_after(old, new) == [new[row]]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ([TRUCK, RAIL], [TRUCK]),
        ([CHEAP, DEAR, replace(CHEAP, cost=2)], [CHEAP, replace(CHEAP, cost=2)]),
        ([TRUCK, RAIL], [TRUCK, Arc("a", "b", cost=20, labels={"Mode": "Air"})]),
    ],
)
def test_a_change_whose_lane_is_gone_reaches_no_other(old, new):
    with pytest.raises(InputError, match="There is no lane a → b"):
        closed_after(old, new)


def test_a_change_finds_its_lane_again_when_the_deletion_is_undone():
    whole = Network.build([CHEAP, DEAR], scenarios=(Scenario("Shut", [Change.close_lane("a", "b", nth=1)]),))
    without = Network.build([DEAR])
    without = replace(without, scenarios=followed(whole, without))
    assert picked_lanes(whole, followed(without, whole)[0].changes[0]).tolist() == [True, False]


def test_a_renamed_node_is_followed_but_a_different_one_is_not():
    def change_after(lane):
        changes = [Change.add_site("x", like="c"), Change.adjust("demand", "+1", "c")]
        old = Network.build([CHEAP, ONWARD], [Node("c", -3)], scenarios=(Scenario("More", changes),))
        site, demand = followed(old, Network.build([CHEAP, lane], [Node("Cork", -3)]))[0].changes
        return site.like, demand.node

    assert change_after(replace(ONWARD, head="Cork")) == ("Cork", "Cork")
    assert change_after(replace(ONWARD, head="Cork", cost=6)) == ("c", "c")


@pytest.mark.parametrize("seed", range(20))
def test_every_lane_has_a_name_that_picks_it_alone(seed):
    dice = random.Random(seed)

    def lane():
        labels = {"Mode": dice.choice(["Rail", "rail", "Sea", ""])}
        cells = {
            "cost": dice.choice([1, "1/3"]),
            "period": dice.choice([None, 0, 1]),
            "undirected": dice.random() < 0.3,
        }
        return Arc(*dice.sample("ab", 2), labels=labels, **cells)

    network = Network.build([lane() for _ in range(12)], period_names=("1", "2"))
    picks = [picked_lanes(network, aimed(Change.close_lane("", ""), network, arc)) for arc in range(12)]
    assert np.array_equal(picks, np.eye(12, dtype=bool))
