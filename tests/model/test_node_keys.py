import networkx as nx
import numpy as np
import pandas as pd
import pytest

import netflow
from netflow import Arc, Commodity, InputError, Network, Node

CORNERS = {"sources": (0, 0), "sinks": (1, 1)}


@pytest.fixture
def grid():
    graph = nx.grid_2d_graph(2, 2)
    nx.set_edge_attributes(graph, 1, "capacity")
    return netflow.from_networkx(graph)


@pytest.mark.parametrize("nodes", [[1, 2, 3], [1.0, 2.5, 3.0], [(0, 0), (0, 1), (1, 1)], ["a ", "b", "c"], [1, "b", 3]])
def test_a_result_merges_with_the_frame_that_it_came_from(nodes):
    lanes = pd.DataFrame({"from": nodes[:2], "to": nodes[1:], "capacity": [4, 5]})
    result = netflow.solve(netflow.from_pandas(lanes), sources=nodes[0], sinks=[nodes[2]])
    assert list(lanes.merge(result.to_pandas(labels="original"), on=["from", "to"])["flow"]) == [4, 4]
    assert list(result.to_pandas("nodes", labels="original")["node"]) == nodes
    assert list(result.to_pandas("nodes")["node"]) == list(result.network.nodes.names)


def test_labels_are_found_in_an_index():
    arcs = pd.DataFrame({"Origin": [1], "Destination": [2], "cost": [7]}).set_index(["Origin", "Destination"])
    network = netflow.from_pandas(arcs, pd.DataFrame({"supply": [4, -4]}, index=[1, 2]))
    frames = netflow.to_pandas(network, labels="original")
    assert frames.arcs[["from", "to"]].values.tolist() == [[1, 2]]
    assert frames.nodes.values.tolist() == [[1, 4], [2, -4]]
    assert list(netflow.to_pandas(network).nodes["node"]) == ["1", "2"]


def test_labels_are_found_around_a_matrix():
    matrix = pd.DataFrame({10: [1, 2, 3], 20: [4, 1, 3], "supply": [3, 3, None]}, index=[1, 2, "demand"])
    assert netflow.from_pandas(matrix).node_keys == {"1": 1, "2": 2, "10": 10, "20": 20}


def test_a_tuple_that_is_a_label_is_one_node_wherever_terminals_are_taken(grid):
    assert netflow.solve(grid, **CORNERS).objective == 2
    assert netflow.solve(grid, sources=tuple(np.zeros(2, dtype=int)), sinks=((0, 1), (1, 0))).objective == 2
    small = netflow.solve(netflow.compact(grid, **CORNERS).network)
    assert small.objective == 2
    assert {(0, 0), (1, 1)} <= set(small.to_pandas("nodes", labels="original")["node"])
    lost = netflow.losses(grid, of="nodes", **CORNERS).to_pandas(labels="original")
    assert dict(zip(lost["node"], lost["flow_lost"], strict=True))[0, 1] == 1
    graph = netflow.to_networkx(grid, "max-flow", labels="original", **CORNERS)
    assert nx.maximum_flow_value(graph, graph.graph["source"], graph.graph["sink"]) == 2
    assert graph.has_edge((0, 0), (0, 1))


def test_any_other_tuple_is_several_nodes():
    network = Network.build([Arc(0, 2, 1), Arc(1, 2, 3), Arc((0, 9), 2, 5)])
    assert netflow.solve(network, sources=(0, 1), sinks=2).objective == 4
    assert netflow.solve(network, sources=(0, 9), sinks=2).objective == 5


def test_every_table_of_nodes_gets_the_labels():
    network = Network.build([Arc(1, 2, 3, cost=1, transit_time=1)], [Node(1, 5), Node(2, -5)])
    shared = Network.build([Arc(1, 2, 3, cost=1)], [], [Commodity("oil", {1: 2}, {2: 2})])
    assert set(netflow.solve(network, "max-flow", horizon=3).to_pandas("schedule", labels="original")["to"]) == {2}
    assert list(netflow.mend(network).to_pandas("unmet_demand", labels="original")["node"]) == [2]
    assert list(netflow.solve(shared).to_pandas("flows", labels="original")["to"]) == [2]
    assert netflow.to_pandas(shared, labels="original").commodities.values.tolist() == [["oil", 1, 2, 2]]


def test_labels_do_not_make_networks_differ():
    assert Network.build([Arc(1, 2)]) == Network.build([Arc("1", "2")])


def test_an_unknown_choice_of_labels_is_refused(grid):
    with pytest.raises(InputError, match='"text" or "original"'):
        netflow.to_pandas(grid, labels="own")
