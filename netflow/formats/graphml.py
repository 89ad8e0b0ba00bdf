"""GraphML, read and written here because NetworkX's own routines lose the order of arcs and exact numbers."""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from netflow.formats import document, graphml_parsing, graphs
from netflow.formats.graphml_parsing import Data, Graph
from netflow.formats.report import ImportReport
from netflow.formats.sources import Upload, check_size, too_many
from netflow.formats.spreadsheets import nearest_if_exact, printable
from netflow.formats.tables import cells
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.values import as_text
from netflow.model import limits
from netflow.model.messages import Message
from netflow.model.network import Network, Node
from netflow.model.numbers import Number
from netflow.model.validation import MOST_OF_A_KIND
from netflow.model.wording import listed

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_NUMBERED = re.compile(r"n?\d+(?:::n?\d+)*")
_CAPTIONS = {"label", "name", "description", "url"}
_AMOUNTS = "netflow_amounts"
"""The graph's attribute for what belongs to no node or edge. It is a JSON document without arcs."""


def loads(upload: Upload, report: ImportReport, readings: list[TableReading]) -> Network:
    """``readings`` receives the tables of edges and nodes, for a preview."""
    name, graph = upload.name, graphml_parsing.parse(upload)
    _check_ends(name, graph, report)
    if graph.groups:
        _ungroup(name, graph, report)
    _apply_defaults(name, graph.defaults["node"], graph.nodes.values())
    _apply_defaults(name, graph.defaults["edge"], [data for _, _, data in graph.edges])
    _use_labels(name, graph)
    readings += graphs.start(name, graph.nodes, graph.edges, report)
    network = graphs.finish(readings, graph.defaults["graph"] | graph.about, report)
    if not (text := graph.about.get(_AMOUNTS, "").strip()):
        return network
    return graphs.with_parts(network, graphs.parts_of(document.loads(f"{name}, {_AMOUNTS}", text.encode())))


def _amounts_attribute(network: Network) -> dict[str, str]:
    """Commodities are only written beside amounts, which may name them. Names are as the nodes' ids have them."""

    def by_id(amounts: Mapping[str, Number]) -> dict[str, Number]:
        return {printable(node): amount for node, amount in amounts.items()}

    if not (network.amounts or network.period_names or network.sells):
        return {}
    amounts = [replace(amount, node=printable(amount.node)) for amount in network.amounts]
    commodities = [replace(c, sources=by_id(c.sources), sinks=by_id(c.sinks)) for c in network.commodities if amounts]
    nodes = map(Node, dict.fromkeys(amount.node for amount in amounts))
    rest = Network.build(
        [], nodes, commodities, amounts=amounts, period_names=network.period_names, sells=network.sells
    )
    return {_AMOUNTS: document.dumps(rest).decode()}


def _check_ends(name: str, graph: Graph, report: ImportReport) -> None:
    for number, (tail, head, _) in enumerate(graph.edges, 1):
        for end in sorted({end for end in (tail, head) if end not in graph.nodes}):
            message = f'Edge {number} has the unknown node "{end[:80]}". Declare it, or correct the name.'
            report.faults.append(Message(message, name))
        if len(report.faults) >= MOST_OF_A_KIND:
            break
    report.raise_faults()


def _ungroup(name: str, graph: Graph, report: ImportReport) -> None:
    """A group is only a frame in the drawing, unless an edge ends at it or it has values of its own."""
    joined = {end for tail, head, _ in graph.edges for end in (tail, head) if end in graph.groups}
    for group in graph.groups - joined:
        if {key for key, value in graph.nodes[group].items() if value.strip()} <= _CAPTIONS:
            del graph.nodes[group]
    report.note(Message("The nodes inside groups were read as nodes of one network.", name))
    if joined:
        shown = listed(sorted(f'"{graph.nodes[group].get("label", group).strip()}"' for group in joined))
        message = (
            f"An edge ends at a group ({shown}). The group was read as a node of its own, with no arcs to the nodes "
            "inside it. If the edge is meant for one of them, draw it to that node."
        )
        report.note(Message(message, name))


def _apply_defaults(name: str, defaults: Data, rows: Collection[Data]) -> None:
    """A default is written once and stands in every row, so the table is measured first."""
    if len(keys := set(defaults).union(*rows)) * len(rows) > limits.VALUES:
        raise too_many(name, "values", limits.VALUES)
    cells.check_shape(name, len(rows), len(keys))
    check_size(name, len(rows) * len("".join(defaults.values()).encode()), "unpacks to")
    for row in rows if defaults else ():
        merged = defaults | row
        row.clear()
        row.update(merged)


def _use_labels(name: str, graph: Graph) -> None:
    """Drawing programs number their nodes n0, n1, n1::n0, ... and keep the real names beside them."""
    for key in ("name", "label"):
        names = {node: data.get(key, "").strip() for node, data in graph.nodes.items()}
        if all(names.values()) and all(map(_NUMBERED.fullmatch, names)) and len(set(names.values())) == len(names) > 0:
            graph.nodes = {names[n]: {k: v for k, v in data.items() if k != key} for n, data in graph.nodes.items()}
            graph.edges = [(names[tail], names[head], data) for tail, head, data in graph.edges]
            check_size(name, sum(len(tail) + len(head) for tail, head, _ in graph.edges), "unpacks to")
            return


def _type(values: list[Any]) -> str:
    """A number that no double holds, such as 1/3, makes its attribute text."""
    if all(isinstance(value, bool) for value in values):
        return "boolean"
    if all(isinstance(value, int) and abs(value) < 2**63 for value in values):
        return "long"
    return "double" if all(not isinstance(v, str) and nearest_if_exact(v) is not None for v in values) else "string"


def _key_id(kind: str, key: str, taken: Collection[str]) -> str:
    """Nodes and edges may share a name, and a label's may hold characters that an id can't."""
    names = (key, f"{kind}_{key}") if re.fullmatch(r"\w+", key, re.ASCII) else ()
    return next((name for name in names if name not in taken), f"key.{len(taken)}")


def dumps(network: Network) -> bytes:
    nodes, arcs = graphs.attribute_rows(network)
    undirected = [bool(arc.pop("undirected", False)) for arc in arcs]
    all_undirected = bool(arcs) and all(undirected)
    node_ids = [{"id": printable(node.pop("node"))} for node in nodes]
    ends = [{"source": printable(arc.pop("from")), "target": printable(arc.pop("to"))} for arc in arcs]
    for attributes, both_ways in zip(ends, undirected, strict=True):
        if both_ways != all_undirected:
            attributes["directed"] = json.dumps(not both_ways)
    root = Element("graphml", xmlns=_NAMESPACE)
    about = graphs.about(network) | _amounts_attribute(network)
    parts: dict[str, Sequence[Mapping[str, Any]]] = {"graph": [about], "node": nodes, "edge": arcs}
    ids: dict[tuple[str, str], str] = {}
    for kind, rows in parts.items():
        for key in dict.fromkeys(key for row in rows for key in row):
            declared = {
                "for": kind,
                "attr.name": printable(key),
                "attr.type": _type([row[key] for row in rows if key in row]),
            }
            ids[kind, key] = _key_id(kind, key, ids.values())
            SubElement(root, "key", {"id": ids[kind, key], **declared})

    def add(parent: Element, tag: str, attributes: dict[str, str], data: Mapping[str, Any]) -> Element:
        element = SubElement(parent, tag, attributes)
        for key, value in data.items():
            text = json.dumps(value) if isinstance(value, bool) else printable(as_text(value))
            SubElement(element, "data", key=ids[tag, key]).text = text
        return element

    graph = add(root, "graph", {"edgedefault": "undirected" if all_undirected else "directed"}, parts["graph"][0])
    for tag, identities in (("node", node_ids), ("edge", ends)):
        for attributes, data in zip(identities, parts[tag], strict=True):
            add(graph, tag, attributes, data)
    indent(root)
    written: bytes = tostring(root, "utf-8", xml_declaration=True)
    return written + b"\n"
