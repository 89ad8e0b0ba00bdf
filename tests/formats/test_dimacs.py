import gzip
import math
import random
import subprocess
import sys
from fractions import Fraction

import pytest

import netflow
from netflow import Arc, InputError, Network, Node, solve
from netflow.formats import Upload, export, read
from tests.formats.helpers import lanes, noticed, parse, places, refusal, supplies

MIN = "c a comment\n\np min 4 2\nn 1 5\nn 3 -5\na 1 2 1 9 -3\nc between\n  a\t2 3 0 -1 4\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_min_file_is_known_by_its_content(pack):
    network = parse(Upload("data.csv", pack(MIN.encode())))
    assert lanes(network, "lower", "capacity", "cost") == [("1", "2", 1, 9, -3), ("2", "3", 0, math.inf, 4)]
    assert (supplies(network), len(network.nodes)) == ({"1": 5, "3": -5}, 4)


def test_a_max_file_gives_roles():
    network = parse("p max 3 1\nn 1 s\nn 3 t\na 1 3 7\n")
    assert ([node.role for node in network.nodes], network.arcs[0].capacity) == (["source", None, "sink"], 7)


def test_an_assignment_file_gives_each_node_one_unit():
    network = parse("p asn 4 2\nn 1\nn 2\na 1 3 7\na 2 4 8\n")
    assert supplies(network) == {"1": 1, "2": 1, "3": -1, "4": -1}
    assert lanes(network) == [("1", "3", 1, 7), ("2", "4", 1, 8)]


def test_decimals_and_huge_numbers_stay_exact():
    assert lanes(parse(f"p min 2 1\na 1 2 0 {2**63 - 1} 0.1\n")) == [("1", "2", 2**63 - 1, Fraction(1, 10))]


@pytest.mark.parametrize(
    ("old", "new", "row", "column"),
    [
        ("a 1 2", "a 1 5", 6, "to"),
        ("a 1 2", "a 0 2", 6, "from"),
        ("n 3 -5", "n 9 -5", 5, "node"),
        ("n 3 -5", "n 1 -5", 5, "node"),
        ("9 -3", "9 cheap", 6, "cost"),
        ("9 -3", "9", 6, None),
        ("1 9 -3", "10 9 -3", 6, "lower"),
        ("c between", "x", 7, None),
        ("min 4 2", "min 4 3", 3, None),
        ("min 4 2", "sp 4 2", 3, None),
    ],
)
def test_a_fault_is_placed_at_its_line(old, new, row, column):
    assert places(refusal(MIN.replace(old, new))) == [("a.csv", row, column)]


def test_more_arcs_than_promised_are_read_with_a_notice():
    assert noticed(parse(MIN.replace("4 2", "4 1")), "has 2")


def test_an_undirected_arc_is_written_both_ways():
    made = export(Network.build([Arc("a", "b", 3, undirected=True)]), "a.dimacs")
    assert lanes(read(*made.files), "capacity") == [("a", "b", 3), ("b", "a", 3)]
    assert any("two opposite arcs" in notice for notice in made.notices)


def test_dimacs_and_json_need_no_heavy_library(tmp_path):
    (tmp_path / "a").write_text(MIN)
    script = (
        "import sys, netflow.formats as f; f.write(f.read('a'), 'b.json'); f.read('b.json');"
        "print(sorted({'pandas', 'networkx', 'openpyxl', 'pyarrow'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).strip() == "[]"


@pytest.mark.filterwarnings("ignore:.*A capacity of -1")
@pytest.mark.parametrize("seed", range(30))
def test_a_max_file_has_one_source_and_one_sink_and_the_same_answer(seed):
    rng = random.Random(seed)
    sources, middle, sinks = ["a", "all sources"][: rng.randint(1, 2)], ["m", "n"], ["y", "z"][: rng.randint(1, 2)]
    arcs = [Arc(s, m, rng.randint(1, 9)) for s in sources for m in middle]
    arcs += [Arc(m, t, rng.choice([3, 8, math.inf])) for m in middle for t in sinks]
    arcs.append(Arc(*middle, 2, undirected=True))
    nodes = [
        Node(name, sign * rng.choice([0, 4]), rng.choice([None, role]))
        for names, sign, role in ((sources, 1, "source"), (sinks, -1, "sink"))
        for name in names
    ]
    network = Network.build(arcs, nodes)
    (file,) = export(network, "a.max").files
    assert [line[-1] for line in file.data.decode().splitlines() if line.startswith("n ")] == ["s", "t"]
    assert solve(read(file), problem="max-flow").objective == solve(network, problem="max-flow").objective


def test_a_max_file_adds_no_node_to_a_network_with_one_source_and_one_sink():
    assert export(parse("p max 2 1\nn 1 s\nn 2 t\na 1 2 7\n"), "a.max").files[0].data.startswith(b"p max 2 1\nn 1 s\n")


def test_a_network_without_a_source_is_no_max_file():
    cycle = Network.build([Arc("a", "b", 1), Arc("b", "a", 1)])
    with pytest.raises(InputError, match="needs a source"):
        export(cycle, "a.max")
    assert b"p min" in export(cycle, "a.dimacs").files[0].data


def test_a_min_file_without_supplies_is_a_circulation_even_with_open_ends():
    text = b"p min 4 4\na 1 2 0 6 2\na 2 1 0 5 -7\na 3 1 0 8 1\na 2 4 0 3 1\n"
    network = netflow.read(Upload("round.min", text))
    for same in (network, netflow.read(Upload("round.json", export(network, "round.json").single().data))):
        with pytest.warns(netflow.NetflowWarning, match="read as a circulation"):
            assert netflow.solve(same).objective == -25
