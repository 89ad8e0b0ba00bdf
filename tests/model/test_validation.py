import math

import pytest

import netflow
from netflow import Arc, Commodity, Network, Node


@pytest.mark.parametrize(
    ("arcs", "nodes", "message"),
    [
        ([Arc("a", "b", 3, lower=5)], [], "a → b the lower bound 5 is above its capacity 3"),
        ([Arc("a", "b", -3)], [], "a → b has a negative capacity"),
        ([Arc("a", "b", cost=math.inf)], [], "unlimited cost"),
        ([Arc("a", "b", cost="dear")], [], '"dear" is not a number'),
        ([Arc("a", "b", transit_time=1.5)], [], "whole number of periods"),
        ([Arc("a", "b", 1, cost=-1, undirected=True)], [], "a – b is undirected, so it can't have a negative cost"),
        ([Arc("a", "b", ratio="0.5"), Arc("a", "c", ratio="0.4")], [], "out of node a add up to 0.9"),
        ([Arc("a", "c", mix=1), Arc("b", "c")], [], "into node c have a mix, but b → c has none"),
        ([Arc("a", "b", ratio=1), Arc("c", "a", undirected=True)], [], "c – a is undirected"),
        ([Arc("a", "b")], [Node("a", -1, "source")], "a is a source with a demand"),
        ([Arc("a", "b")], [Node("a"), Node("a")], "a is listed twice"),
        ([Arc("a", "b")], [Node("a", role="plant")], 'role "plant"'),
    ],
)
def test_a_flawed_network_is_refused_with_the_place_named(arcs, nodes, message):
    with pytest.raises(netflow.InputError, match=message):
        netflow.solve(Network.build(arcs, nodes))


def test_a_commodity_with_an_unknown_sink_is_named():
    network = Network.build([Arc("a", "b")], commodities=[Commodity("tea", {"a": 1}, {"z": 1})])
    with pytest.raises(netflow.InputError, match='tea has the unknown sink "z"'):
        netflow.solve(network)
