import csv
import io
import math
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import netflow
from netflow import Arc, Commodity, InputError, Network, Node, samples
from netflow.formats import (
    Upload,
    export,
    from_networkx,
    from_pandas,
    read,
    table_csv,
    to_networkx,
    to_pandas,
    workbook,
    write,
)
from netflow.formats.tables.vocabulary import is_total
from tests.examples import with_shares
from tests.formats.helpers import HOSTILE

AWKWARD = [
    "Total",
    "# x",
    "#1",
    "from",
    "to",
    "source",
    "supply",
    "demand",
    "node",
    "-",
    "---",
    "1.0",
    "1",
    "a: b",
    "x\ny",
]
names = st.sampled_from(HOSTILE + AWKWARD) | st.text("ab1 ,;|\t\"'é=東", min_size=1).map(str.strip).filter(bool)
positive = st.one_of(
    st.integers(0, 10**4),
    st.integers(0, 10**30),
    st.integers(0, 10**6).map(lambda n: Fraction(n, 1000)),
    st.fractions(0, 100, max_denominator=30),
)
signed = positive | positive.map(lambda value: -value)
limited = positive | st.just(math.inf)
coordinates = st.none() | st.integers(-(10**6), 10**6).map(lambda n: n / 1000)


@st.composite
def networks(draw):
    pool = draw(st.lists(names, min_size=2, max_size=6, unique=True))
    node = st.sampled_from(pool)
    shared, arcs = draw(st.booleans()), []
    for _ in range(draw(st.integers(1, 6))):
        both_ways = not shared and draw(st.booleans())
        lower, price = (0, positive) if both_ways else (draw(st.integers(0, 3)), signed)
        times = {
            "transit_time": draw(st.integers(0, 2)),
            "period": None if shared else draw(st.none() | st.integers(0, 2)),
        }
        arcs.append(
            Arc(
                draw(node),
                draw(node),
                lower + draw(limited),
                lower,
                draw(price),
                draw(price),
                **times,
                undirected=both_ways,
            )
        )
    nodes = []
    for name in pool:
        supply = draw(st.just(0) | signed)
        role = draw(st.sampled_from([None, "source" if supply >= 0 else "sink"]))
        nodes.append(Node(name, supply, role, draw(limited), draw(signed), draw(coordinates), draw(coordinates)))
    ends, commodities = list(dict.fromkeys(end for arc in arcs for end in (arc.tail, arc.head))), []
    for name in draw(st.lists(names, max_size=2 * (len(ends) > 1), unique=True)):
        cut, amount = draw(st.integers(1, len(ends) - 1)), draw(limited)
        sources, sinks = dict.fromkeys(ends[:cut], amount), dict.fromkeys(ends[cut:], amount)
        commodities.append(
            Commodity(name, sources, sinks, draw(st.dictionaries(st.integers(0, len(arcs) - 1), limited)))
        )
    return Network.build(
        with_shares(draw(st.randoms()), arcs) if shared else arcs,
        nodes,
        commodities,
        title=draw(st.sampled_from(["", *HOSTILE])),
        cost_name=draw(st.sampled_from(["cost", "Time (h)", "=1+1", "capacity"])),
        cost2_name=draw(st.sampled_from([None, "CO2", "cost"])),
        geographic=draw(st.booleans()) and any(node.x is not None for node in nodes),
    )


@given(networks(), st.sampled_from(["a.json", "a.json.gz"]))
def test_json_loses_nothing(network, name):
    assert read(*export(network, name).files) == network


def looks_like_a_total(network):
    """A row from Total to Total that sums the rows above is skipped, with a notice."""
    return any(is_total(arc.tail) and (is_total(arc.head) or arc.head == "-") for arc in network.arcs)


@given(networks(), st.sampled_from(["a.csv", "a.xlsx"]))
def test_tables_lose_only_the_title(network, name):
    assume(not looks_like_a_total(network))
    made = export(network, name)
    assert read(made.single()) == replace(network, title="")
    assert any("title" in notice for notice in made.notices) == bool(network.title)


@given(networks())
def test_graphml_loses_only_the_commodities(network):
    made = export(network, "a.graphml")
    assert read(*made.files) == replace(network, commodities=())
    assert bool(made.notices) == bool(network.commodities)


@given(networks())
def test_dimacs_keeps_names_bounds_costs_and_supplies(network):
    arcs = [Arc(arc.tail, arc.head, arc.capacity, arc.lower, arc.cost) for arc in network.arcs]
    plain = Network.build(arcs, [Node(node.name, node.supply) for node in network.nodes])
    assert read(*export(plain, "a.min").files) == plain


@given(networks())
def test_dataframes_lose_only_the_title(network):
    assume(not looks_like_a_total(network))
    assert from_pandas(*to_pandas(network)) == replace(network, title="")


@given(networks())
def test_networkx_loses_nothing(network):
    assert from_networkx(to_networkx(network)) == network


def _retyped(file, separator, encoding):
    """As a spreadsheet saves it abroad: under a title, with an index, capitals and decimal commas."""
    header, *rows = csv.reader(io.StringIO(file.data.decode("utf-8-sig")))
    numeric = [name.partition(":")[0] not in ("from", "to", "node", "commodity", "source", "sink") for name in header]
    rows = [
        [i, *(c.replace(".", ",") if n else c for c, n in zip(row, numeric, strict=True))] for i, row in enumerate(rows)
    ]
    capitals = [name if ":" in name else name.upper() for name in header]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([["Our data"], [], ["", *capitals], *rows])
    return Upload(file.name, text.getvalue().encode(encoding))


@pytest.mark.parametrize("sample", samples.samples().values(), ids=lambda sample: sample.name)
def test_the_samples_are_the_same_in_every_form(sample):
    network = replace(sample.network, title="", description="")
    files = export(network, "a.csv").files
    assert read(*files) == read(*export(network, "a.xlsx").files) == network
    for separator, encoding in ((";", "utf-8-sig"), ("\t", "utf-16")):
        assert read(*(_retyped(file, separator, encoding) for file in files), decimal="comma") == network


HOSTILE_NETWORK = Network.build([Arc(name, "sink", 1, cost=2) for name in HOSTILE], [Node(HOSTILE[2], 1)])


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx", "graphml", "min", "csv.gz"])
def test_hostile_names_come_back_unchanged(suffix, tmp_path):
    write(HOSTILE_NETWORK, tmp_path / f"net.{suffix}")
    assert read(*tmp_path.iterdir()) == HOSTILE_NETWORK


def test_no_text_becomes_a_formula():
    table = {"=header": HOSTILE, "amount": [-1] * len(HOSTILE)}
    rows = list(csv.reader(io.StringIO(table_csv(table).decode())))
    assert not [row for row in rows if row[0].startswith(("=", "+", "-", "@"))]
    assert rows[1][1] == "-1"
    sheet = openpyxl.load_workbook(io.BytesIO(workbook({"a/b": table}))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [(text, "s") for text in ["=header", *HOSTILE]]


def test_a_workbook_of_results_holds_numbers():
    sheet = openpyxl.load_workbook(io.BytesIO(workbook({"flows": {"flow": [Fraction(1, 3), None, math.inf]}}))).active
    assert [cell.value for cell in sheet["A"]] == ["flow", pytest.approx(1 / 3), None, "inf"]


def test_a_format_says_what_it_cannot_hold():
    network = Network.build([Arc("a", "b", 1, cost=2, cost2=3, ratio=1, transit_time=1)])
    lost = "hold the arcs' cost, the arcs' cost2, the arcs' ratio and the arcs' transit_time."
    assert lost in export(network, "a.max").notices[0]


def test_writing_csv_spares_a_node_table_that_it_did_not_write(tmp_path):
    (tmp_path / "net_nodes.csv").write_text("mine")
    with pytest.raises(InputError, match="would replace"):
        write(HOSTILE_NETWORK, tmp_path / "net.csv")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_writing_csv_names_its_other_files(tmp_path):
    assert "net_nodes.csv" in write(HOSTILE_NETWORK, tmp_path / "net.csv")[0]
    assert write(Network.build([Arc("a", "b")]), tmp_path / "bare.csv") == ()


@pytest.mark.parametrize(("name", "cause"), [("a.doc", "which format"), ("nowhere/a.csv", "can't be written")])
def test_a_bad_path_is_refused(name, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        netflow.write(HOSTILE_NETWORK, tmp_path / name)
