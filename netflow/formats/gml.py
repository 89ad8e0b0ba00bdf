"""GML, parsed by NetworkX.

Left to itself, NetworkX rounds numbers to floats, loses the order of the edges, turns undirected ones round and refuses
parallel ones. So it is given the text rewritten as a directed multigraph, with numbered edges and quoted numbers.
"""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import networkx as nx

from netflow.formats import graphs
from netflow.formats.report import ImportReport
from netflow.formats.sources import check_lines, check_size, refusal, too_many
from netflow.formats.tables.reading import TableReading
from netflow.model import limits
from netflow.model.messages import Message
from netflow.model.network import Network

_ENTRY = re.compile(r'#[^\n]*+|[\]"]|(?P<key>[^\s\[\]"#]++)(?P<gap>\s*+)(?P<value>\[|"[^"]*+"|[^\s\[\]"]++)')
_DEEPEST = 200
_DIRECTED = "netflow_directed"


def loads(name: str, data: bytes, report: ImportReport, readings: list[TableReading]) -> Network:
    """``data`` is UTF-8. ``readings`` receives the tables of edges and nodes, for a preview."""
    check_lines(name, data)
    _check_counts(name, text := data.decode())
    lines = _rewritten(name, text).split("\n")
    try:
        graph: Any = nx.parse_gml(lines, label="id")
    except (nx.NetworkXError, TypeError, AttributeError, ValueError) as error:
        raise _fault(name, error) from error
    nodes = {node: _position(attributes) | _plain(attributes) for node, attributes in graph.nodes(data=True)}
    names = _names(name, nodes, report)
    both_ways = {"undirected": "yes"} if str(graph.graph.get(_DIRECTED, 0)).lower() in ("0", "false") else {}
    edges = [
        (names[tail], names[head], _plain(attributes) | both_ways)
        for tail, head, _, attributes in sorted(graph.edges(keys=True, data=True), key=lambda edge: edge[2])
    ]
    check_size(name, sum(len(tail) + len(head) for tail, head, _ in edges), "unpacks to")
    if _DIRECTED not in graph.graph:
        report.inform(Message('The graph doesn\'t say "directed 1", so each edge may be used both ways.', name))
    readings += graphs.start(name, {names[node]: values for node, values in nodes.items()}, edges, report)
    return graphs.finish(readings, graph.graph, report)


def _check_counts(name: str, text: str) -> None:
    for key, what in (("edge", "arcs"), ("node", "nodes in GML")):
        if text.count(key) > limits.ARCS and sum(1 for _ in re.finditer(rf"\b{key}\s*+\[", text)) > limits.ARCS:
            raise too_many(name, what, limits.ARCS)
    depth = 0
    for count, entry in enumerate(_ENTRY.finditer(text)):
        if count > limits.ELEMENTS:
            raise too_many(name, "values", limits.ELEMENTS)
        if (depth := depth + (entry["value"] == "[") - (entry[0] == "]")) > _DEEPEST:
            raise too_many(name, "levels of nested lists", _DEEPEST)


def _rewritten(name: str, text: str) -> str:
    """Each entry stays on its line, so that NetworkX's errors name the right one."""
    path: list[str] = []
    counts: Counter[str] = Counter()

    def rewrite(entry: re.Match[str]) -> str:
        key, gap, value = entry.groups()
        if entry[0] == '"':
            trouble = "A quotation mark here is never closed, or has no key before it. Correct it."
            raise refusal(name, trouble, text.count("\n", 0, entry.start()) + 1)
        if key is None:
            del path[len(path) - (entry[0] == "]") :]
            return entry[0] if entry[0] == "]" else ""
        if value == "[":
            path.append(key)
            counts[key] += 1
            if path == ["graph"]:
                return f"{entry[0]} directed 1 multigraph 1 "
            return f"{entry[0]} key {counts[key]} " if path == ["graph", "edge"] else entry[0]
        breaks = "\n" * (gap + value).count("\n")
        if (*path, key) in (("graph", "multigraph"), ("graph", "edge", "key")):
            return breaks
        key = _DIRECTED if (*path, key) == ("graph", "directed") else key
        quoted = value.strip('"').replace("\n", "&#10;")
        return f'{key} "{quoted}"{breaks}'

    return _ENTRY.sub(rewrite, text)


def _fault(name: str, error: Exception) -> Exception:
    said = str(error) if isinstance(error, nx.NetworkXError) else "a node or an edge is not a list of single values"
    place = re.search(r" at \((\d+), \d+\)$", said)
    # NetworkX counts nodes and edges from 0.
    said = re.sub(r"#(\d+)", lambda number: str(int(number[1]) + 1), said[: place.start() if place else None][:200])
    return refusal(name, f"This GML can't be read: {said}. Correct it, or export it again.", place and int(place[1]))


def _plain(attributes: Mapping[str, Any]) -> dict[str, str]:
    """Without the nested lists, which describe a drawing. A repeated key gives all its values."""
    plain = {}
    for key, value in attributes.items():
        if isinstance(value, str):
            plain[key] = {"NAN": "", "+INF": "inf"}.get(value, value)
        elif key != "pos" and isinstance(value, list) and all(isinstance(each, str) for each in value):
            plain[key] = "; ".join(value)
    return plain


def _position(attributes: Mapping[str, Any]) -> dict[str, str]:
    """Drawing programs keep it in the list ``graphics``, and NetworkX writes ``pos`` twice."""
    given = attributes.get("graphics") or attributes.get("pos")
    if isinstance(given, list) and len(given) == 2:
        given = dict(zip("xy", given, strict=True))
    found = _plain(given) if isinstance(given, dict) else {}
    return {axis: found[axis] for axis in "xy" if axis in found}


def _names(file: str, nodes: Mapping[Any, dict[str, str]], report: ImportReport) -> dict[Any, str]:
    """Each node's label or name, taken out of its attributes. Its id stands in for none, and sets equal ones apart."""
    key = max(("label", "name"), key=lambda key: len({values.get(key, "") for values in nodes.values()} - {""}))
    given = {node: values.pop(key, "").strip() or str(node) for node, values in nodes.items()}
    counts = Counter(given.values())
    names = {node: f"{text} ({node})" if counts[text] > 1 else text for node, text in given.items()}
    if len(set(names.values())) < len(names):
        names = {node: f"{text} ({node})" for node, text in given.items()}
    if shared := next((node for node, text in given.items() if counts[text] > 1), None):
        message = f'Nodes that share a {key} are told apart by their ids, as in "{names[shared][:80]}".'
        report.inform(Message(message, file))
    return names
