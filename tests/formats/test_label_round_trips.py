import io
from dataclasses import replace

import networkx as nx
import openpyxl
import pytest

from netflow import Arc, Commodity, Network, Node
from netflow.formats import export, from_networkx, from_pandas, read, to_networkx, to_pandas
from netflow.model.notices import guesses
from tests.formats.helpers import HOSTILE

ROUND_TRIPS = {
    "csv": lambda network: read(*export(network, "net.csv").files),
    "xlsx": lambda network: read(*export(network, "net.xlsx").files),
    "graphml": lambda network: read(*export(network, "net.graphml").files),
    "pandas": lambda network: from_pandas(*to_pandas(network)),
    "networkx": lambda network: from_networkx(to_networkx(network)),
}
LABELS = {
    "ordinary": {"Mode": ["Rail", "", "Truck"], "Région & <zone>": ["Süd", 'a, "b"\nc', "Süd"]},
    "named as fields": {
        header: ["12", "0.5", "3"]
        for header in ("Distance", "Weight", "weight", "cost", "from", "Capacity", "demand", "lat", "Month", "cost: x")
    },
    "named as a graph's own": {h: ["a1", "a2", "a3"] for h in ("name", "label", "key", "pos", "mirror", "label: x")},
    "numbers": {"Zq": ["1200", "-0.25", ""], "Code": ["007", "1.50", "1e3"], "Long": ["0.00001", "12345678901", "-0"]},
    "values with a meaning": {
        "Status": ["inactive", "active", "closed"],
        "Zq": ["yes", "no", "no"],
        "Type": ["source", "sink", "sink"],
        "Via": ["n2", "n0", "n1"],
        "Product": ["tea", "tea", "rice"],
    },
    "formulas": {text: [text, "#N/A", "Total"] for text in HOSTILE},
}


def labelled(columns, **values):
    rows = [{header: column[row] for header, column in columns.items() if column[row]} for row in range(3)]
    ends = [("n0", "n1"), ("n1", "n2"), ("n1", "n2")]
    arcs = [Arc(*pair, **values, labels=row) for pair, row in zip(ends, rows, strict=True)]
    return Network.build(arcs, [Node(f"n{place}", labels=row) for place, row in enumerate(rows)])


@pytest.mark.parametrize("way", ROUND_TRIPS)
@pytest.mark.parametrize("case", LABELS)
@pytest.mark.parametrize("values", [{}, {"capacity": 5, "cost": 2}], ids=["no cost", "a cost"])
def test_labels_come_back_as_labels_with_no_guess(way, case, values):
    back = ROUND_TRIPS[way](network := labelled(LABELS[case], **values))
    assert [dict(row.labels) for row in (*back.arcs, *back.nodes)] == [
        dict(row.labels) for row in (*network.arcs, *network.nodes)
    ]
    assert (back, guesses(back.notices)) == (network, ())


@pytest.mark.parametrize("way", ["csv", "xlsx", "pandas"])
def test_labels_stand_beside_the_costs_of_commodities(way):
    tea = Commodity("tea", {"n0": 3}, {"n2": 3}, {1: 7})
    network = replace(labelled(LABELS["ordinary"], cost=2), commodities=(tea,))
    assert ROUND_TRIPS[way](network) == network


def test_only_a_header_that_could_be_misread_is_marked():
    network = labelled({"Mode": ["Rail", "Rail", "Truck"], "Distance": ["12", "0.5", "3"]})
    arcs = to_pandas(network).arcs
    assert (list(arcs)[-2:], arcs["label: Distance"].sum()) == (["Mode", "label: Distance"], 15.5)
    graph = nx.read_graphml(io.BytesIO(export(network, "net.graphml").single().data))
    assert graph.edges["n0", "n1", 0] == {"Mode": "Rail", "label: Distance": 12}


def test_no_label_is_written_as_a_formula():
    network = labelled({"=A1": ["=1+1", "@SUM(A1)", "-2+3"]})
    book = openpyxl.load_workbook(io.BytesIO(export(network, "net.xlsx").single().data))
    assert {cell.data_type for sheet in book for cell in list(sheet.columns)[-1]} == {"s"}
    lines = export(network, "net.csv").files[0].data.decode().splitlines()
    assert [line.rpartition(",")[2] for line in lines[1:]] == ["'=1+1", "'@SUM(A1)", "'-2+3"]
    assert not lines[0].rpartition(",")[2].startswith("=")


@pytest.mark.parametrize(
    ("name", "text", "lost"),
    [("net.min", "Rail", "the labels"), ("net.csv", " Rail", "blanks"), ("net.xlsx", "a\1", "control characters")],
)
def test_what_a_format_loses_of_the_labels_is_said(name, text, lost):
    assert lost in export(labelled({"Mode": [text] * 3}), name).notices[0]
