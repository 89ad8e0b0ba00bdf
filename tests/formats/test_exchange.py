import io
import math
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pandas as pd
import pytest

from netflow import Arc, InputError, Network, Node
from netflow.formats import Upload, export, from_networkx, from_pandas, to_networkx, to_pandas
from tests.formats.helpers import lanes, noticed, parse, refusal, supplies

NETWORK = Network.build(
    [Arc("a", "b", 4, cost=1), Arc("a", "b", cost=3), Arc("c", "b", 9, cost=2, undirected=True)],
    [Node("a", 6), Node("c", -6)],
)


def test_dataframes_are_read_exactly_and_left_unchanged():
    arcs = pd.DataFrame(
        {"source": [1.0, 2.0], "target": [2, 3], "capacity": [0.1, None], "cost": [Fraction(1, 3), Decimal("1.125")]}
    )
    before = arcs.copy()
    network = from_pandas(arcs, pd.DataFrame({"demand": [-1, 1]}, index=[1, 3]))
    assert lanes(network) == [("1", "2", Fraction(1, 10), Fraction(1, 3)), ("2", "3", math.inf, Fraction(9, 8))]
    assert supplies(network) == {"1": 1, "3": -1}
    pd.testing.assert_frame_equal(arcs, before)


def test_ends_may_be_in_the_index_and_in_any_dtype():
    arcs = pd.DataFrame({"from": pd.Categorical(["a"]), "to": ["b"], "cost": pd.array([2], dtype="Int64")})
    arcs["capacity"] = pd.Series([0.1], dtype="float32")
    assert lanes(from_pandas(arcs.set_index(["from", "to"]))) == [("a", "b", Fraction(1, 10), 2)]


def test_a_bad_cell_is_placed_in_its_frame():
    with pytest.raises(InputError, match='arcs, row 1, column "cost"'):
        from_pandas(pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "cost": [1, "dear"]}))


def test_frames_hold_plain_numbers():
    arcs, nodes, commodities = to_pandas(NETWORK)
    assert (arcs["cost"].sum(), arcs["capacity"].dtype, list(nodes["supply"]), commodities) == (
        6,
        float,
        [6, -6, 0],
        None,
    )


@pytest.mark.parametrize("convert", [from_pandas, from_networkx])
def test_the_wrong_kind_of_object_is_refused(convert):
    with pytest.raises(InputError, match="not a list"):
        convert([])


def test_the_exported_graph_has_the_attributes_of_networkx():
    assert nx.min_cost_flow_cost(to_networkx(NETWORK)) == 4 * 1 + 2 * 3 + 6 * 2


def test_a_graph_is_read_by_the_conventions_of_networkx():
    graph = nx.Graph([(0, 1, {"weight": 0.1, "capacity": 5})])
    graph.add_node(0, demand=-2, pos=(1, 2))
    network = from_networkx(graph)
    assert list(network.arcs) == [Arc("0", "1", 5, cost=Fraction(1, 10), undirected=True)]
    assert (network.nodes[0], network.notices) == (Node("0", 2, x=1, y=2), ())


def test_a_misnamed_attribute_is_not_a_silent_cost_of_zero():
    graph = nx.DiGraph([("a", "b", {"wieght": 3})])
    with pytest.raises(InputError, match="wieght"):
        from_networkx(graph)
    assert from_networkx(graph, columns={"cost": "wieght"}).arcs[0].cost == 3
    graph.edges["a", "b"]["capacity"] = 1
    assert noticed(from_networkx(graph), "every arc costs 0")


def test_an_edges_demand_as_its_lower_bound_leaves_the_nodes_their_demands():
    graph = nx.DiGraph([("s", "t", {"weight": 1, "demand": 2})])
    nx.set_node_attributes(graph, {"s": -5, "t": 5}, "demand")
    frames = nx.to_pandas_edgelist(graph), pd.DataFrame({"node": ["s", "t"], "demand": [-5, 5]})
    columns = {"lower": "demand"}
    for network in (from_networkx(graph, columns=columns), from_pandas(*frames, columns=columns)):
        assert (network.arcs[0].lower, supplies(network)) == (2, {"s": 5, "t": -5})


def test_graphml_is_exchanged_with_networkx():
    directed = Network.build([Arc("a", "b", 4, cost="0.5")], [Node("a", 3), Node("b", -3)])
    graph = nx.read_graphml(io.BytesIO(export(directed, "a.graphml").files[0].data))
    assert list(graph.edges(data=True)) == [("a", "b", {"capacity": 4, "weight": 0.5})]
    nx.write_graphml(graph, data := io.BytesIO())
    assert parse(Upload("a", data.getvalue())) == directed


GRAPHML = """<graphml xmlns:y="y"><key id="k" for="edge" attr.name="cost"><default>7</default></key>
<key id="g" for="node" yfiles.type="nodegraphics"/><graph edgedefault="directed">
<node id="n0"><data key="g"><y:Shape><y:NodeLabel>Mill</y:NodeLabel></y:Shape></data></node>
<node id="n1"><data key="g"><y:Shape><y:NodeLabel>Shop</y:NodeLabel></y:Shape></data></node>
<edge source="n0" target="n1"/></graph></graphml>"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_graphml_defaults_and_drawn_labels_are_used(encoding):
    file = Upload("a", ('<?xml version="1.0" encoding="UTF-8"?>' + GRAPHML).encode(encoding))
    assert lanes(parse(file), "cost") == [("Mill", "Shop", 7)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GRAPHML.replace('target="n1"', 'target="n2"'), 'unknown node "n2"'),
        (GRAPHML[:-20], "not valid XML"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + GRAPHML, "entities"),
    ],
    ids=range(3),
)
def test_bad_graphml_is_refused_with_its_cause(text, cause):
    assert cause in str(refusal(text))
