"""Exchange with NetworkX, and the reading of nodes and edges with attributes, which GraphML shares."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from netflow.formats import label_columns, tabulation
from netflow.formats.report import Choices, ImportReport
from netflow.formats.tables import assembly, cells, recognition, values
from netflow.formats.tables.cells import Table
from netflow.formats.tables.reading import TableReading
from netflow.model.amounts import Amount, exact_amount
from netflow.model.errors import InputError
from netflow.model.fields import FIELDS, Kind
from netflow.model.network import Commodity, Network
from netflow.model.node_keys import keys_of
from netflow.model.validation import validate

if TYPE_CHECKING:
    import networkx as nx

Attributes = Mapping[Any, Any]
ABOUT = ("title", "description", "cost_name", "cost2_name", "currency", "unit", "cost2_unit")
_WHOLE = ("commodities", "amounts", "period_names", "sells")
"""What a graph holds beside its nodes and edges, under the names that ``Network`` has for them."""


_SITE_CAPACITY = ("node_capacity", "throughput")
"""A graph's attribute and its value. Without it, the capacity of a node that no arc enters is read as its supply."""


def _table(name: str, keys: Mapping[str, Sequence[str]], rows: Sequence[Attributes]) -> Table:
    attributes = dict.fromkeys(key for row in rows for key in row if key not in keys)
    cells.check_shape(name, len(rows), len(attributes))
    columns = {str(key): cells.trimmed(cells.of(values.as_text(row.get(key)) for row in rows)) for key in attributes}
    return values.table(name, {key: cells.of(column) for key, column in keys.items()} | columns)


def start(
    name: str, nodes: Mapping[str, Attributes], edges: Sequence[tuple[str, str, Attributes]], report: ImportReport
) -> list[TableReading]:
    """The tables of a graph, to be given to ``finish``."""
    ends = {"from": [edge[0] for edge in edges], "to": [edge[1] for edge in edges]}
    tables = {
        "arcs": _table("edges", ends, [edge[2] for edge in edges]),
        "nodes": _table("nodes", {"node": list(nodes)}, list(nodes.values())),
    }
    return [
        TableReading(
            replace(table, body=replace(table.body, file=f"{name}, {table.name}", rows=table.body.rows + 1)),
            report,
            kind,
            declared=True,
        )
        for kind, table in tables.items()
    ]


def finish(readings: list[TableReading], about: Attributes, report: ImportReport) -> Network:
    key, value = _SITE_CAPACITY
    if str(about.get(key)) == value and "supply" not in (nodes := readings[-1]).table.headers:
        nodes.add_column("supply", "supply", cells.of([""] * len(nodes)))
    recognition.recognise(readings, report)
    network = assembly.assemble(readings, report)
    names: dict[str, Any] = {"cost_name": "cost"} if network.cost_name == "weight" else {}
    return replace(network, **names | {key: str(about[key]) for key in ABOUT if about.get(key) is not None})


def read(graph: nx.Graph[Any], choices: Choices) -> Network:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"The graph must be a NetworkX graph, not a {type(graph).__name__}.")
    nodes = {str(node): _placed(attributes) for node, attributes in graph.nodes(data=True)}
    if len(nodes) < len(graph):
        raise InputError('Two nodes have the same name as text, as 1 and "1" have. Rename one.')
    edges = [(str(tail), str(head), attributes) for tail, head, attributes in _edges(graph)]
    if not graph.is_directed():
        edges = [(tail, head, {**attributes, "undirected": True}) for tail, head, attributes in edges]
    report = ImportReport(choices)
    network = finish(start("the graph", nodes, edges, report), graph.graph, report)
    held = graph.graph
    parts: dict[str, Any] = {
        "commodities": _all_of(Commodity, held.get("commodities")),
        "amounts": tuple(map(exact_amount, _all_of(Amount, held.get("amounts")))),
        "period_names": _all_of(str, held.get("period_names")),
        "sells": held.get("sells") is True,
    }
    return replace(with_parts(network, parts), node_keys=keys_of((str(node), node) for node in graph))


def _all_of(kind: type, items: object) -> tuple[Any, ...]:
    """Another program may use the same attribute for something else, which is left alone."""
    found = tuple(items) if isinstance(items, Collection) and not isinstance(items, str) else ()
    return found if all(isinstance(item, kind) for item in found) else ()


def parts_of(network: Network) -> dict[str, Any]:
    """Those of its commodities, amounts, period names and ``sells`` that it has."""
    return {key: part for key in _WHOLE if (part := getattr(network, key))}


def with_parts(network: Network, parts: Mapping[str, Any]) -> Network:
    if given := {key: part for key, part in parts.items() if part}:
        validate(network := replace(network, **given))
    return network


def _placed(attributes: Attributes) -> Attributes:
    position = attributes.get("pos")
    if isinstance(position, str) or not hasattr(position, "__len__") or len(position) != 2:  # type: ignore[arg-type]
        return attributes
    return dict(zip("xy", position, strict=True)) | {key: value for key, value in attributes.items() if key != "pos"}  # type: ignore[arg-type]


def _edges(graph: Any) -> list[tuple[Any, Any, Attributes]]:
    """In the order of their keys, where those number the edges. Both directions of an undirected arc have one key."""
    if not graph.is_multigraph():
        return list(graph.edges(data=True))
    edges = [edge for edge in graph.edges(keys=True, data=True) if not edge[3].get("mirror")]
    if all(type(edge[2]) is int for edge in edges) and len({edge[2] for edge in edges}) == len(edges):
        edges.sort(key=lambda edge: edge[2])
    return [(tail, head, attributes) for tail, head, _, attributes in edges]


def attribute_rows(network: Network) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """Each node's and each arc's values under NetworkX's names, without the empty ones."""
    nodes, arcs = tabulation.node_table(network), tabulation.arc_table(network)
    nodes.pop("isolated", None)
    nodes["demand"] = [-supply for supply in network.nodes.supply.finite()] if nodes.pop("supply") else []
    renamed = {"cost": "weight", "cost2": "cost2"}
    arcs = {renamed.get(header.partition(":")[0], header): column for header, column in arcs.items()}
    for field in (field for field in FIELDS if field.kind is Kind.FLAG):
        if field.name in (table := arcs if field.table == "arcs" else nodes):
            table[field.name] = [cell and cell == "yes" for cell in table[field.name]]

    def rows(table: tabulation.Columns) -> list[dict[str, Any]]:
        records = (zip(table, row, strict=True) for row in zip(*table.values(), strict=True))
        return [{key: value for key, value in record if value is not None} for record in records]

    labelled = label_columns.added(network, {"nodes": nodes, "arcs": arcs})
    return rows(labelled["nodes"]), rows(labelled["arcs"])


def about(network: Network) -> dict[str, str]:
    found = {key: text for key in ABOUT if (text := getattr(network, key)) and (key, text) != ("cost_name", "cost")}
    return found if network.nodes.capacity.unlimited.all() else dict([*found.items(), _SITE_CAPACITY])


def graph(network: Network) -> nx.MultiDiGraph[str]:
    import networkx as nx

    made: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    made.graph.update(about(network), **parts_of(network))
    nodes, arcs = attribute_rows(network)
    made.add_nodes_from((node.pop("node"), node) for node in nodes)
    for key, arc in enumerate(arcs):
        tail, head = arc.pop("from"), arc.pop("to")
        made.add_edge(tail, head, key, **arc)
        if arc.get("undirected") and tail != head:
            made.add_edge(head, tail, key, **arc, mirror=True)
    return made
