import networkx as nx
import pandas as pd
import pytest

import netflow
from netflow.model.notices import guesses
from tests.formats.helpers import book, lanes, noticed, parse, refusal, supplies

ARCS = "from,to,capacity,cost\na,b,5,2\nb,c,4,1\n"
MATRIX = "from/to,X,Y,supply\nA,1,2,5\nB,3,4,5\ndemand,6,4,\n"


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (["from,to,capacity,gain\na,b,5,0.8\n"], '"gain"'),
        (["from,to,cost,fixed\na,b,5,$100\n"], '"fixed"'),
        (["from,to,cost,allowed\na,b,5,no\n"], '"allowed"'),
        (["from,to,cost,grade\na,b,5,fine\na,b,6,coarse\n"], '"grade"'),
        (["from,to,cost,Scenario name\na,b,5,low\na,b,6,high\nb,c,1,low\n"], '"Scenario name"'),
        (["from,to,cost,fee2\na,b,5,#N/A\n"], '"fee2"'),
        (["from,to,cost\na,b,\nb,c,1\n"], "No cost"),
        (["from,to,cost\na,b,-\nb,c,1\n"], '"-"'),
        (["from,to,capacity\na,b,n/a\nb,c,1\n"], '"n/a"'),
        (["from,to,cost,co2\na,b,1,\nb,c,1,2\n"], "No second cost"),
        (["from,to,transit_time\na,b,\nb,c,1\n"], "No transit time"),
        ([ARCS, "from,to,capacity\nc,d,3\n"], "No cost"),
        ([ARCS, "from,to,cost\nc,d,3\n"], "no limit"),
        ([ARCS, "commodity,source,sink\nk,a,c\n", "commodity,from,to,cost\nk,a,b,\nk,b,c,2\n"], "pays 0"),
        ([ARCS, "commodity,source,sink,demand,Due date\nk,a,c,1,2026-01-05\n"], '"Due date"'),
        (["from,to,Max pallets\na,b,5\n"], "Read as capacity"),
        (['from,to,capacity\na,b,"1,200"\nb,c,800\n'], "thousands"),
        ([ARCS + "Total,,9,3\n"], "Total"),
        ([ARCS + "# c,d,1,1\n"], "comment"),
        (["All amounts in thousands\n\n" + ARCS], "above the header"),
        (["from,to,cost\na,-,1\n"], "read as a name"),
        (["from,to,undirected\na,b,yes\nb,a,yes\n"], "other way round"),
        ([MATRIX.replace("demand", "Total,4,6,10\ndemand")], "total"),
        ([MATRIX.replace("4,5", "4,")], "no supply"),
    ],
)
def test_what_can_change_the_answer_is_a_guess(files, words):
    assert any(words in guess for guess in guesses(parse(*files).notices))


@pytest.mark.parametrize(
    "files",
    [
        [ARCS, "node,supply,demand\na,4,-\nc,-,4\n"],
        [ARCS, ARCS],
        [ARCS, ",supply\na,4\nc,-4\n"],
        ["Lanes for March\n\n" + ARCS + "# checked by Ann\n"],
        ["Lane ID,Origin,Destination,Capacity,Cost,Carrier,Notes\n71,a,b,5,2,DHL,\n72,b,c,,1,UPS,2 stops\n"],
        [",from,to,cost\n0,a,b,1\n1,b,c,2\n"],
        ["from,to,capacity,cost\n-,-,t,$/t\na,b,5,2\n"],
        [MATRIX],
        [book(Lanes=[["from", "to", "cost"], ["a", "b", 1]], Notes=[["Ask Ann"], ["before any change"]])],
    ],
)
def test_an_ordinary_file_gives_no_guess(files):
    assert guesses(parse(*files).notices) == ()


def test_a_missing_cost_in_a_frame_is_a_guess():
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["c", "c"], "cost": [5, float("nan")]})
    assert guesses(netflow.from_pandas(frame).notices) == (
        'arcs, row 1, column "cost": No cost is given, so the arc costs 0.',
    )


def test_a_guess_that_was_given_up_is_not_reported():
    network = parse("Plant,Customer,Plant capacity,cost\np,a,9,1\np,b,9,2\n")
    assert supplies(network) == {"p": 9}
    assert not noticed(network, "Read as capacity")


def test_a_choice_for_the_arcs_leaves_the_same_header_of_the_nodes_alone():
    network = parse("from,to,demand\na,b,2\n", "node,demand\na,-5\nb,5\n", columns={"lower": "demand"})
    assert (lanes(network, "lower"), supplies(network)) == ([("a", "b", 2)], {"a": 5, "b": -5})
    assert "has no lower" in str(refusal(ARCS, "node,demand\na,-5\nc,5\n", columns={"lower": "demand"}))


@pytest.mark.parametrize("via", ["networkx", "graphml", "csv"])
def test_a_street_listed_in_both_directions_is_two_directed_arcs(via, tmp_path):
    graph = nx.MultiDiGraph()
    graph.add_edges_from([("a", "b"), ("b", "a")], capacity=5, oneway=False)
    graph.add_edge("b", "c", capacity=20, oneway=True)
    nx.write_graphml(graph, tmp_path / "graphml")
    nx.to_pandas_edgelist(graph).to_csv(tmp_path / "csv")
    network = netflow.from_networkx(graph) if via == "networkx" else netflow.read(tmp_path / via)
    assert lanes(network, "undirected") == [("a", "b", False), ("b", "a", False), ("b", "c", False)]
    assert guesses(network.notices) == ()


def test_a_two_way_street_listed_once_is_undirected():
    network = parse("from,to,oneway\na,b,no\nb,c,no\nc,b,no\n")
    assert [arc.undirected for arc in network.arcs] == [True, False, False]
    assert guesses(network.notices)
