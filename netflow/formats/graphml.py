"""GraphML, read and written here because NetworkX's own routines lose the order of arcs and exact numbers."""

import io
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element, ParseError, SubElement, indent, tostring

from defusedxml.ElementTree import iterparse

from netflow.formats import graphs
from netflow.formats.report import Report
from netflow.formats.sources import Upload, refusal, too_many
from netflow.formats.spreadsheets import nearest_if_exact, printable
from netflow.formats.tables.reading import Reading
from netflow.formats.tables.values import as_text
from netflow.model import limits
from netflow.model.errors import Fault, InputError
from netflow.model.network import Network

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_MOST_ELEMENTS = 30_000_000


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


class _Graph:
    """What a file holds. It is gathered an element at a time, so the tree is never in memory whole."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.keys: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
        self.nodes: dict[str, dict[str, str]] = {}
        self.edges: list[tuple[str, str, dict[str, str]]] = []
        self.about: dict[str, str] = {}
        self.directed: list[bool] = []

    def start(self, element: Element) -> None:
        if _tag(element) == "graph":
            self.directed.append(element.get("edgedefault") != "undirected")
        if len(self.directed) > 1 or _tag(element) == "hyperedge":
            raise refusal(self.name, "It has hyperedges, or more than one graph. Save one plain graph.")

    def end(self, element: Element) -> None:
        tag = _tag(element)
        if tag == "key" and (name := element.get("attr.name", "" if element.get("yfiles.type") else element.get("id"))):
            self.keys[element.get("id", "")] = name
            for kind, defaults in self.defaults.items():
                if element.get("for", "all") in (kind, "all"):
                    defaults.update((name, child.text or "") for child in element if _tag(child) == "default")
        elif tag == "graph":
            self.about = self._data(element)
        elif tag == "node":
            if (node := element.get("id", "")) in self.nodes:
                raise refusal(self.name, f'The node "{node}" is declared twice. Keep one.')
            self.nodes[node] = self._data(element)
            element.clear()
        elif tag == "edge":
            data = self._data(element)
            if element.get("directed", str(all(self.directed))).lower() in ("false", "0"):
                data["undirected"] = "yes"
            self.edges.append((element.get("source", ""), element.get("target", ""), data))
            element.clear()

    def _data(self, element: Element) -> dict[str, str]:
        found = dict(self.defaults[_tag(element)])
        for child in (child for child in element if _tag(child) == "data"):
            if (key := child.get("key", "")) in self.keys or not len(child):
                found[self.keys.get(key, key)] = child.text or ""
            else:
                # yEd keeps a node's label in its drawing.
                found.update(
                    ("label", part.text) for part in child.iter() if _tag(part).endswith("Label") and part.text
                )
        return found

    def use_labels(self) -> None:
        """Drawing programs number their nodes n0, n1, ... and keep the real names beside them."""
        for key in ("name", "label"):
            names = {node: data.get(key, "").strip() for node, data in self.nodes.items()}
            numbered = all(re.fullmatch(r"n?\d+", node) for node in names)
            if numbered and all(names.values()) and len(set(names.values())) == len(names) > 0:
                self.nodes = {names[n]: {k: v for k, v in data.items() if k != key} for n, data in self.nodes.items()}
                self.edges = [(names[tail], names[head], data) for tail, head, data in self.edges]
                return


def _parsed(upload: Upload) -> _Graph:
    name, data = upload.name, upload.data
    if data.count(b"<edge") > limits.ARCS or data.count(b"<") > _MOST_ELEMENTS:
        raise too_many(name, "arcs", limits.ARCS)
    graph = _Graph(name)
    try:
        for count, (event, element) in enumerate(iterparse(io.BytesIO(data.lstrip(b" \t\r\n")), ("start", "end"))):
            if not count and _tag(element) != "graphml":
                raise refusal(name, "This is XML or HTML, but not GraphML. Save the data as CSV, XLSX or GraphML.")
            (graph.start if event == "start" else graph.end)(element)
    except ParseError as error:
        trouble = f"This is not valid XML: {str(error).partition(':')[0]}. Correct it, or save it again."
        raise refusal(name, trouble, error.position[0]) from None
    except InputError:
        raise
    except (ValueError, LookupError):
        raise refusal(name, "The XML declares entities or an unusual encoding. Save it as plain UTF-8.") from None
    return graph


def loads(upload: Upload, report: Report, readings: list[Reading]) -> Network:
    """``readings`` receives the tables of edges and nodes, for a preview."""
    graph = _parsed(upload)
    for number, (tail, head, _) in enumerate(graph.edges, 1):
        for end in sorted({end for end in (tail, head) if end not in graph.nodes}):
            report.faults.append(
                Fault(f'Edge {number} has the unknown node "{end}". Declare it, or correct the name.', upload.name)
            )
    report.raise_faults()
    graph.use_labels()
    readings += graphs.start(upload.name, graph.nodes, graph.edges, report)
    return graphs.finish(readings, graph.about, report)


def _type(values: list[Any]) -> str:
    """A number that no double holds, such as 1/3, makes its attribute text."""
    if all(isinstance(value, int) and abs(value) < 2**63 for value in values):
        return "long"
    return "double" if all(not isinstance(v, str) and nearest_if_exact(v) is not None for v in values) else "string"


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
    parts: dict[str, Sequence[Mapping[str, Any]]] = {"graph": [graphs.about(network)], "node": nodes, "edge": arcs}
    for kind, rows in parts.items():
        for key in dict.fromkeys(key for row in rows for key in row):
            declared = {"for": kind, "attr.name": key, "attr.type": _type([row[key] for row in rows if key in row])}
            SubElement(root, "key", {"id": key, **declared})

    def add(parent: Element, tag: str, attributes: dict[str, str], data: Mapping[str, Any]) -> Element:
        element = SubElement(parent, tag, attributes)
        for key, value in data.items():
            SubElement(element, "data", key=key).text = printable(as_text(value))
        return element

    graph = add(root, "graph", {"edgedefault": "undirected" if all_undirected else "directed"}, parts["graph"][0])
    for tag, identities in (("node", node_ids), ("edge", ends)):
        for attributes, data in zip(identities, parts[tag], strict=True):
            add(graph, tag, attributes, data)
    indent(root)
    written: bytes = tostring(root, "utf-8", xml_declaration=True)
    return written + b"\n"
