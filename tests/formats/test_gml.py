from fractions import Fraction

import networkx as nx
import pytest

from netflow.formats import from_networkx
from tests.formats.helpers import lanes, noticed, parse, refusal


def gml(nodes, edges, about="directed 1"):
    entries = [f"node [ id {place} {node} ]" for place, node in enumerate(nodes)]
    entries += [f"edge [ source {tail} target {head} {values} ]" for tail, head, values in edges]
    return "\n".join(["# A comment", 'Creator "a program"', "graph", "[", about, *entries, "]"])


def test_what_networkx_writes_is_read_as_its_graph_is():
    graph = nx.MultiDiGraph()
    graph.add_node("Köln & Co", demand=-4, pos=(0, 1.5))
    graph.add_node('"b" [1]', demand=4, pos=(2, 3))
    graph.add_edge("Köln & Co", '"b" [1]', capacity=3, weight=1e-7)
    graph.add_edge("Köln & Co", '"b" [1]', capacity=float("inf"), weight=2)
    assert parse("\n".join(nx.generate_gml(graph))) == from_networkx(graph)


def test_edges_keep_their_order_their_twins_and_their_digits():
    edges = [(1, 0, "cost 0.12345678901234567891"), (0, 1, "cost 1e3"), (1, 0, "cost 2")]
    assert lanes(parse(gml(["", ""], edges)), "cost", "undirected") == [
        ("1", "0", Fraction("0.12345678901234567891"), False),
        ("0", "1", 1000, False),
        ("1", "0", 2, False),
    ]


@pytest.mark.parametrize("about", ["", "directed 0"])
def test_a_graph_is_undirected_unless_it_says_otherwise(about):
    network = parse(gml(["", ""], [(1, 0, "capacity 7")], about))
    assert lanes(network, "capacity", "undirected") == [("1", "0", 7, True)]
    assert noticed(network, "both ways") == (not about)


@pytest.mark.parametrize(
    ("nodes", "names"),
    [
        (['label "Zürich"', 'label "a # edge ["', ""], ["Zürich", "a # edge [", "2"]),
        (['name "a"', 'name "b"', 'name "c"'], ["a", "b", "c"]),
        (['label "Hub"', 'label "Hub"', 'label "c"'], ["Hub (0)", "Hub (1)", "c"]),
    ],
)
def test_nodes_are_named_by_label_or_by_id(nodes, names):
    network = parse(gml(nodes, [(0, 1, "cost 1"), (1, 2, "cost 1")]))
    assert [node.name for node in network.nodes] == names


def test_a_drawing_gives_positions_and_nothing_else():
    nodes = [f'graphics [ x {x} y 2.5 w 30.0 fill "#FFCC00" ]' for x in (1, 4)]
    network = parse(gml(nodes, [(0, 1, "cost 1 graphics [ width 2 ]")]))
    assert [(node.x, node.y) for node in network.nodes] == [(1, 2.5), (4, 2.5)]
    assert not network.notices


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (gml([""], [(0, 5, "")]), "edge 1 has undefined target '5'"),
        (gml(["", ""], [(0, 1, "cost")]), "row 8: This GML can't be read: expected an int"),
        ('graph [\nnode [ id 1 label "a ]\n\n]', "row 2: A quotation mark"),
        ("graph [ node 3 ]", "not a list of single values"),
    ],
)
def test_a_fault_is_named(text, said):
    assert said in str(refusal(text))
