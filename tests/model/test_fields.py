"""Every field in the table goes through all that must carry it. A new field is covered with no new test."""

import dataclasses
import json
from fractions import Fraction

import pytest

import netflow
from netflow import Arc, Change, InputError, Network, Node, formats
from netflow.formats import Upload, dimacs, document
from netflow.formats.tables.vocabulary import field_of
from netflow.model.fields import ARC_FIELDS, FIELDS, NODE_FIELDS, Kind
from netflow.model.instance import Problem
from netflow.model.options import Options
from netflow.model.scenario import Action
from netflow.solving.lowering import time
from netflow.solving.posing import pose
from netflow.ui.editor import component, large
from netflow.whatif.changes import changed
from tests.server import ROOT

SAMPLES = {Kind.NUMBER: Fraction(1, 3), Kind.PERIODS: 2, Kind.FLAG: True, Kind.ROLE: "source", Kind.POSITION: 1.5}
CASES = [
    *((field, SAMPLES[field.kind]) for field in (*ARC_FIELDS, *NODE_FIELDS)),
    # Where a field may hold nothing, 0 and "no" are values that must not be taken for nothing.
    *((field, False if field.kind is Kind.FLAG else 0) for field in FIELDS if field.optional),
]
every_field = pytest.mark.parametrize(("field", "value"), CASES, ids=[f"{f.feature}={value}" for f, value in CASES])
every_feature = pytest.mark.parametrize(
    "field", [field for field in FIELDS if field.is_feature], ids=lambda field: field.feature
)


def with_field(field, value=None):
    """A chain s → a → b → t and an arc s → t. The field is set on node a, or on arc a → b."""
    own = {field.attribute: SAMPLES[field.kind] if value is None else value}
    arcs = [Arc("s", "a", 9), Arc("a", "b", **own) if field.table == "arcs" else Arc("a", "b")]
    if field.name in ("ratio", "mix"):
        arcs.append(Arc("a", "b", **{field.attribute: 1 - own[field.attribute]}))
    middle = Node("a", **own) if field.table == "nodes" else Node("a")
    nodes = [Node("s", role="source"), middle, Node("b"), Node("t", role="sink")]
    return Network.build([*arcs, Arc("b", "t", 8), Arc("s", "t", 7)], nodes)


def value_in(network, field):
    return getattr(getattr(network, field.table)[1], field.attribute)


def through_file(suffix):
    return lambda network: netflow.read(*formats.export(network, f"network.{suffix}").files)


ROUND_TRIPS = {
    **{suffix: through_file(suffix) for suffix in ("json", "csv", "xlsx", "graphml")},
    "pandas": lambda network: netflow.from_pandas(*netflow.to_pandas(network)),
    "networkx": lambda network: netflow.from_networkx(netflow.to_networkx(network)),
}


@pytest.mark.parametrize(("row", "table"), [(Arc, "arcs"), (Node, "nodes")])
def test_the_dataclasses_match_the_table(row, table):
    fields = [field for field in FIELDS if field.table == table]
    declared = dataclasses.fields(row)
    assert [attribute.name for attribute in declared] == [*(field.attribute for field in fields), "labels"]
    defaults = {attribute.name: attribute.default for attribute in declared}
    values = [field for field in fields if field.kind is not Kind.NAME]
    assert [defaults[field.attribute] for field in values] == [field.row_default for field in values]
    columns = {column.name for column in dataclasses.fields(getattr(Network.build([]), table))}
    stored_otherwise = {"names", "tail", "head", "is_source", "is_sink", "labels"}
    assert columns - stored_otherwise == {field.attribute for field in values if field.kind is not Kind.ROLE}


@pytest.mark.parametrize("field", FIELDS, ids=lambda field: field.feature)
def test_each_header_of_a_field_is_read_as_that_field(field):
    assert set(map(field_of, [field.name, *field.headers.split(), *field.weak_headers.split()])) == {field.name}


@every_field
@pytest.mark.parametrize("way", ROUND_TRIPS)
def test_a_field_comes_back_from_each_lossless_format(field, value, way):
    network = with_field(field, value)
    back = ROUND_TRIPS[way](network)
    assert value_in(back, field) == value
    assert (back.nodes, back.arcs, back.notices) == (network.nodes, network.arcs, ())


@every_field
def test_only_features_count_as_in_use(field, value):
    assert {used.feature for used in with_field(field, value).fields_in_use} - {"arcs.capacity"} == (
        {field.feature} - {"arcs.capacity", "nodes.role", "nodes.x", "nodes.y"}
    )


@every_field
@pytest.mark.parametrize("kind", ["min", "max"])
def test_dimacs_names_each_field_that_it_drops(field, value, kind):
    notices = " ".join(formats.export(with_field(field, value), f"network.{kind}").notices)
    assert (f"the {field.table}' {field.name}" in notices) == (field.feature not in dimacs.FIELDS[kind])


@every_field
def test_the_editor_has_a_column_under_the_documents_key(field, value):
    sent = json.loads(json.dumps(component.field_table()))
    assert [column["kind"] for column in sent if f"{column['table']}.{column['name']}" == field.feature] == [field.kind]
    assert field.name in json.loads(document.dumps(with_field(field, value)))[field.table][1]


@pytest.mark.parametrize("field", [f for f in ARC_FIELDS if f.kind is Kind.NUMBER], ids=lambda field: field.name)
def test_the_editor_of_large_networks_sets_and_clears_each_number(field):
    edited = large.with_values(with_field(field), {1: {field.name: "0.25"}})
    assert value_in(edited, field) == Fraction(1, 4)
    assert value_in(large.with_values(edited, {1: {field.name: ""}}), field) == field.row_default


@every_feature
def test_time_expansion_carries_a_field_or_removes_it_or_refuses_it(field):
    sources = ("s", "a") if field.name == "supply" else ()
    instance = pose(with_field(field), Problem.MAX_FLOW, Options(sources=sources, horizon=4))
    if field.feature in time.LOWERING.keeps:
        assert field.feature in time.expand(instance).instance.features
    elif field.feature in time.LOWERING.removes:
        assert field.feature not in time.expand(instance).instance.features
    else:
        with pytest.raises(NotImplementedError, match=field.feature):
            time.expand(instance)


@every_feature
def test_compaction_keeps_a_field_or_refuses_it(field):
    network = with_field(field)
    if field.feature not in netflow.compaction.HANDLED_FIELDS:
        with pytest.raises(InputError, match=f"column {field.name}"):
            netflow.compact(network)
    elif field.name in ("ratio", "mix"):
        # The two shares merge and are no longer needed, but they still divide the flow on the way back.
        assert list(netflow.compact(network).expand([15])[1:3]) == [Fraction(8, 3), Fraction(16, 3)]
    else:
        small = netflow.compact(network).network
        expected = 7 + Fraction(1, 3) if field.feature == "arcs.capacity" else SAMPLES[field.kind]
        assert expected in getattr(small, field.table).values(field)


def test_compaction_refuses_a_field_that_it_does_not_declare(monkeypatch):
    monkeypatch.setattr("netflow.compaction.graph.HANDLED_FIELDS", frozenset({"arcs.capacity"}))
    with pytest.raises(InputError, match="the arcs' column cost"):
        netflow.compact(Network.build([Arc("s", "t", 5, cost=2)]))


@every_field
def test_every_kind_of_change_carries_a_field(field, value):
    changes = [
        Change.set_supply("b", -2),
        Change.scale_demand(2),
        Change.set_cost("s", "t", 4),
        Change.set_capacity("s", "t", 3),
        Change.add_lane("s", "b"),
        Change.close_lane("s", "t"),
        Change.set_site_capacity("t", 9),
        Change.set_site_cost("t", 1),
        Change.open_site("t"),
        Change.close_site("t"),
        Change.close_node("t"),
        Change.adjust("fixed_cost", "+2", "t"),
        Change.add_site("new", like="t"),
        Change.limit_sites(1),
        Change.adjust("cost2", "=2", "t"),
        Change.limit_cost2(50),
    ]
    assert {change.action for change in changes} == set(Action)
    after = changed(with_field(field, value), changes)
    assert value_in(after, field) == value
    assert Arc("s", "b") in after.arcs


def test_a_node_field_may_come_from_several_tables():
    tables = ["from,to\na,b\nb,c", "node,storage\nb,4", "node,storage,demand\nc,inf,2\na,,"]
    network = netflow.read(*(Upload(f"{number}.csv", text.encode()) for number, text in enumerate(tables)))
    assert {node.name: node.storage for node in network.nodes} == {"a": 0, "b": 4, "c": float("inf")}


@pytest.mark.parametrize("table", ["arcs", "nodes"])
def test_the_manual_lists_the_fields_as_the_table_has_them(table):
    lines = ["| Field | Meaning | When empty | Some other headers |", "|---|---|---|---|"]
    for field in (field for field in FIELDS if field.table == table):
        empty = "error" if field.kind is Kind.NAME else field.empty_means or str(field.default)
        headers = [", ".join(words.split()[:4]) for words in (field.headers, field.weak_headers) if words]
        notice = ", with a notice" if field.if_missing else ""
        lines.append(f"| `{field.name}` | {field.help} | {empty}{notice} | {'; failing those, '.join(headers)} |")
    wanted = "\n".join(lines) + "\n\n"
    assert wanted in (ROOT / "docs/formats.md").read_text(encoding="utf-8"), f"docs/formats.md needs:\n{wanted}"
