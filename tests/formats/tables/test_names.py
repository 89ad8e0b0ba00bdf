import pandas as pd
import pytest

import netflow
from netflow.model.notices import guesses
from tests.formats.helpers import book, lanes, parse, places, refusal, supplies


@pytest.mark.parametrize(
    "error",
    ["#DIV/0!", "#N/A", "#NAME?", "#REF!", "#SPILL!", "#BEZUG!", "#NV", "#¿NOMBRE?", "#ЗНАЧ!", "Err:502", "#####"],
)
def test_a_spreadsheet_error_is_no_name(error):
    refused = refusal(f"from,to,capacity\n{error},b,5\na,{error},2\n")
    assert places(refused) == [("a.csv", 2, "from"), ("a.csv", 3, "to")]
    assert f'"{error}" is a spreadsheet error' in str(refused)


@pytest.mark.parametrize(
    "files",
    [
        ["from,to\na,b\n", "node,supply\na,1\n#REF!,-1\n"],
        ["from,to\na,b\n", "commodity,source,sink\n#REF!,a,b\n"],
        ["from/to,X,#REF!,supply\nA,1,2,5\ndemand,1,4,\n"],
        ["from/to,X,Y,supply\n#REF!,1,2,5\ndemand,1,4,\n"],
        ["from/to,X,Y,supply\nA,#REF!,2,5\nB,#REF!,2,5\nC,#REF!,2,5\ndemand,1,4,\n"],
        ["from,to,Max pallets\na,b,#REF!\n"],
    ],
)
def test_a_spreadsheet_error_is_refused_in_every_table(files):
    assert '"#REF!" is a spreadsheet error' in str(refusal(*files))


def test_a_formula_without_a_value_is_no_name():
    assert "never calculated" in str(refusal(book(Lanes=[["from", "to", "cost"], ["=D1", "b", 1]])))


def test_a_name_may_start_with_a_hash():
    assert lanes(parse("from,to,cost\n#1,#DOCK,2\n"), "cost") == [("#1", "#DOCK", 2)]


def test_ids_in_scientific_notation_are_whole_numbers():
    network = parse("from,to,cost\n1E+00,2.000e+00,1\n2,1.2E+01,1\n12,1E5,1\n", "node,supply\n1.0E+00,3\n12,-3\n")
    assert [node.name for node in network.nodes] == ["1", "12", "2", "1E5"]
    assert (supplies(network), guesses(network.notices)) == ({"1": 3, "12": -3}, ())


def test_an_id_that_may_have_lost_digits_is_a_guess():
    assert "123457000000" in guesses(parse("from,to,cost\n1.23457E+11,b,1\n").notices)[0]


@pytest.mark.parametrize("units", ["-,-,-,$", "–,–,t,€/t", "[-],[-],[t],[$]", "Unit,-,t,$", ",,t,$", "-,-,-,-"])
def test_a_row_of_units_is_skipped(units):
    network = parse(f"from,to,capacity,cost\n{units}\na,b,5,2\n", "node,supply\n-,t\na,5\nb,-5\n")
    assert (lanes(network), supplies(network)) == ([("a", "b", 5, 2)], {"a": 5, "b": -5})


def test_a_node_called_dash_is_not_a_row_of_units():
    network = parse("from,to,capacity\n-,-,\n-,b,5\n", "node,role\n-,source\nb,sink\n")
    assert lanes(network, "capacity") == [("-", "-", float("inf")), ("-", "b", 5)]
    assert network.nodes.is_source.tolist() == [True, False]


def test_a_row_of_units_is_skipped_in_a_frame_and_a_matrix():
    frame = pd.DataFrame({"from": ["-", "a"], "to": ["-", "b"], "cost": ["$", "2"]})
    assert lanes(netflow.from_pandas(frame), "cost") == [("a", "b", 2)]
    network = parse("from/to,X,Y,supply\n-,$,$,t\nA,1,2,5\ndemand,1,4,\n")
    assert lanes(network, "cost") == [("A", "X", 1), ("A", "Y", 2)]


@pytest.mark.parametrize("arcs", ["from,to,ratio\nMill,a,0.4\nmill,b,0.6\n", "from,to,mix\na,Mill,0.4\nb,mill,0.6\n"])
def test_a_name_in_the_wrong_case_is_not_blamed_on_the_shares(arcs):
    assert refusal(arcs).faults[0].message.startswith('"Mill" and "mill" are read as two nodes.')
