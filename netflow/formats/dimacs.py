"""The DIMACS formats min, max and asn. Node names, which they lack, are kept in comments."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from netflow.formats.report import ImportReport
from netflow.formats.sources import check_lines, refusal, too_many
from netflow.model import limits
from netflow.model.errors import InputError
from netflow.model.messages import Message
from netflow.model.network import ArcTable, Network, NodeTable
from netflow.model.numbers import UNLIMITED, Number, exact_text, parse
from netflow.model.validation import MOST_OF_A_KIND, flaws
from netflow.model.vector import Indices, Vector

FIELDS = {
    "min": {"arcs.capacity", "arcs.undirected", "arcs.lower", "arcs.cost", "nodes.supply"},
    "max": {"arcs.capacity", "arcs.undirected", "nodes.role"},
}
"""What each kind of file holds. Writing gives a notice of any other field in use."""

_START = re.compile(rb"\s*+(?:(?:c(?![,;])|#|%)[^\n]*+\s*+)*+p[ \t]+[a-z]+[ \t]+\d", re.IGNORECASE)
_PROBLEM = re.compile(rb"^p +(min|max|asn) +\d+ +\d+ *\n[cna] ", re.MULTILINE)
_NAME = re.compile(rb'c node (\d{1,9}) (".*")\s*')
_CIRCULATION = "It has no supplies, so it was read as a circulation. For a flow, choose a source and a sink."
_ARC_FIELDS = {
    "min": ("from", "to", "lower", "capacity", "cost"),
    "max": ("from", "to", "capacity"),
    "asn": ("from", "to", "cost"),
}


def is_dimacs(data: bytes) -> bool:
    return bool(_START.match(data) or _PROBLEM.search(data, 0, 4096))


def loads(name: str, data: bytes, report: ImportReport) -> Network:
    return _Parser(name, data, report).network()


class _Parser:
    def __init__(self, name: str, data: bytes, report: ImportReport) -> None:
        self.name, self.report = name, report
        if data.count(b"\na") > limits.ARCS or data.count(b"\n") > limits.ARCS + 2 * limits.NODES:
            raise too_many(name, "arcs", limits.ARCS)
        check_lines(name, data)
        self.lines = data.split(b"\n")
        self.rows: dict[bytes, list[int]] = {kind: [] for kind in (b"p", b"n", b"a", b"c")}
        for row, line in enumerate(self.lines):
            if (rows := self.rows.get(line[:1])) is not None:
                rows.append(row)
            elif (kind := line.lstrip()[:1].lower()) in self.rows:
                self.rows[kind].append(row)
            elif kind not in b"#%":
                self.reject(row, "A DIMACS line starts with c, p, n or a. Correct it, or put c before it.")
        self.kind, self.node_count = self._problem()

    def reject(self, row: int, message: str, column: str | None = None) -> None:
        self.report.faults.append(Message(message, self.name, row + 1, column))
        if len(self.report.faults) >= MOST_OF_A_KIND:
            self.report.raise_faults()

    def _problem(self) -> tuple[str, int]:
        row, *others = self.rows[b"p"]
        match = re.fullmatch(rb"\s*p\s+(min|max|asn)\s+(\d{1,30})\s+(\d{1,30})\s*", self.lines[row].lower())
        if others or not match:
            remedy = 'A file has one problem line: "p min", "p max" or "p asn", then the numbers of nodes and arcs.'
            raise refusal(self.name, remedy, (others or [row])[0] + 1)
        nodes, promised, found = int(match[2]), int(match[3]), len(self.rows[b"a"])
        counts = (max(promised, found), max(nodes, len(self.rows[b"n"])))
        for count, what, limit in zip(counts, ("arcs", "nodes"), (limits.ARCS, limits.NODES), strict=True):
            if count > limit:
                raise too_many(self.name, what, limit)
        mismatch = f"The problem line promises {promised:,} arcs, but the file has {found:,}."
        if found < promised:
            self.reject(row, f"{mismatch} It may be cut short; if not, correct the count.")
        elif found > promised:
            self.report.note(Message(f"{mismatch} All of them were read.", self.name, row + 1))
        return match[1].decode(), nodes

    def _table(self, kind: bytes, fields: tuple[str, ...]) -> dict[str, Vector]:
        """NumPy reads lines of whole numbers; anything else is read, or reported, a number at a time."""
        lines = [self.lines[row] for row in self.rows[kind]]
        shape = np.dtype([("kind", "S2"), ("numbers", np.int64, (len(fields),))])
        try:
            found = np.loadtxt(lines, dtype=shape, comments=None, ndmin=1) if lines else np.zeros(0, shape)
            if (found["kind"] == kind).all() and (np.abs(found["numbers"].astype(float)) < 2.0**61).all():
                return {field: Vector(found["numbers"][:, place].copy()) for place, field in enumerate(fields)}
        except (ValueError, OverflowError):
            pass
        table = [self._numbers(row, fields) for row in self.rows[kind]]
        return {field: Vector.of(numbers[place] for numbers in table) for place, field in enumerate(fields)}

    def _numbers(self, row: int, fields: tuple[str, ...]) -> list[Number]:
        kind, *words = self.lines[row].decode().split()
        numbers: list[Number] = [1] * len(fields)
        if len(words) != len(fields) or len(kind) > 1:
            self.reject(row, f'The line must read "{kind[0]} {" ".join(fields).upper()}". Correct it.')
            return numbers
        for place, (field, word) in enumerate(zip(fields, words, strict=True)):
            if field == "role":
                numbers[place] = {"s": 1, "t": -1}.get(word.lower(), 0)
                continue
            try:
                numbers[place] = parse(word)
            except ValueError as error:
                self.reject(row, f"{error}. Give a number such as 12.", field)
        return numbers

    def _nodes(self, kind: bytes, field: str, numbers: Vector) -> Indices:
        bad = (numbers < 1) | (numbers > self.node_count) | numbers.fractional()
        for place in np.flatnonzero(bad)[:MOST_OF_A_KIND].tolist():
            message = f"There is no node {exact_text(numbers[place])}. Use a number from 1 to {self.node_count}."
            self.reject(self.rows[kind][place], message, field)
        return (np.where(bad, numbers.scale, numbers.values) // numbers.scale).astype(np.int64) - 1

    def _names(self) -> tuple[str, ...]:
        numbers = tuple(map(str, range(1, self.node_count + 1)))
        names = list(numbers)
        for match in filter(None, (_NAME.fullmatch(self.lines[row]) for row in self.rows[b"c"])):
            try:
                names[int(match[1]) - 1] = json.loads(match[2]).encode().decode()
            except (ValueError, IndexError):
                continue
        given = tuple(names)
        return given if given != numbers and len(set(given)) == len(given) else numbers

    def network(self) -> Network:
        columns: dict[str, Any] = self._table(b"a", _ARC_FIELDS[self.kind])
        tail, head = (self._nodes(b"a", end, columns.pop(end)) for end in ("from", "to"))
        listed = self._table(b"n", {"min": ("node", "supply"), "max": ("node", "role"), "asn": ("node",)}[self.kind])
        nodes = self._nodes(b"n", "node", listed["node"])
        self.report.raise_faults()
        row_of: dict[int, int] = {}
        for node, row in zip(nodes.tolist(), self.rows[b"n"], strict=True):
            if row_of.setdefault(node, row) != row:
                self.reject(row, f"Node {node + 1} is listed twice. Keep one line for it.", "node")
        if self.kind == "asn":
            columns["capacity"] = Vector.full(len(tail), 1)
        elif not (bounded := (columns["capacity"] + 1).nonzero()).all():
            columns["capacity"] = columns["capacity"].where(bounded, UNLIMITED)
            self.report.inform(Message("A capacity of -1 was read as no bound.", self.name))
        table = NodeTable.of(self._names(), **self._terminals(nodes, listed))
        network = Network(table, ArcTable.of(table.names, tail, head, **columns))
        # A file with node names is one of ours, in which a network without supplies runs between its open ends.
        is_ours = any(_NAME.fullmatch(self.lines[row]) for row in self.rows[b"c"])
        if self.kind == "min" and not table.supply.any() and not is_ours:
            network = replace(network, is_circulation=True)
            if all(ends.any() for ends in network.open_ends):
                self.report.note(Message(_CIRCULATION, self.name))
        for flaw in flaws(network):
            self.reject(
                self.rows[b"a"][flaw.index] if flaw.table == "arcs" else row_of[flaw.index], flaw.message, flaw.column
            )
        self.report.raise_faults()
        return network

    def _terminals(self, nodes: Indices, listed: dict[str, Vector]) -> dict[str, Any]:
        if self.kind == "min":
            return {"supply": listed["supply"].sum_by(nodes, self.node_count)}
        if self.kind == "asn":
            return {"supply": Vector(np.where(np.bincount(nodes, minlength=self.node_count) > 0, 1, -1))}
        for place in np.flatnonzero(np.abs(listed["role"].values) != 1).tolist():
            self.reject(self.rows[b"n"][place], "A node is marked s for a source or t for a sink. Use one.", "role")
        side = listed["role"].sum_by(nodes, self.node_count)
        return {"is_source": side > 0, "is_sink": side < 0}


def kind_for(network: Network, suffix: str) -> str:
    """As the extension says, or else max for a network with nothing but capacities, a source and a sink."""
    if suffix in ("min", "max"):
        return suffix
    arcs = network.arcs
    plain = not (arcs.cost.any() or arcs.lower.any() or network.nodes.supply.any() or network.amounts)
    return "max" if plain and all(ends.any() for ends in network.own_ends) else "min"


def _directed(arcs: ArcTable) -> ArcTable:
    """Each undirected arc is followed by its opposite."""
    forward = np.repeat(np.arange(len(arcs)), 1 + arcs.undirected)
    back, arcs = np.diff(forward, prepend=-1) == 0, arcs.take(forward)
    return replace(arcs, tail=np.where(back, arcs.head, arcs.tail), head=np.where(back, arcs.tail, arcs.head))


def _with_two_ends(nodes: NodeTable, arcs: ArcTable) -> tuple[ArcTable, list[str]]:
    """The arcs of a max file, and its node lines. The format has exactly one source and one sink, with no amounts.

    A new node stands before several sources, or before one with a supply, and likewise after the sinks.
    """
    lines, original = [], arcs
    for kind, sign, chosen in zip(("source", "sink"), (1, -1), Network(nodes, arcs).own_ends, strict=True):
        if not len(ends := np.flatnonzero(chosen)):
            raise InputError(
                f"A DIMACS max file needs a {kind}, and the network has none. "
                f"Give a node the role {kind}, or save in another format."
            )
        amounts, node = nodes.supply.take(ends) * sign, int(ends[0])
        if len(ends) > 1 or amounts[0] > 0:
            name, node = f"all {kind}s", len(arcs.names)
            while name in nodes.index:
                name += "*"
            # What a node's own arcs can carry is as good as no bound, which other programs can't read.
            own = original.tail if sign > 0 else original.head
            is_open = np.bincount(own[original.capacity.unlimited], minlength=len(nodes)) > 0
            most = original.capacity.finite().sum_by(own, len(nodes)).where(~is_open, UNLIMITED).take(ends)
            tail, head = (np.full(len(ends), node), ends)[::sign]
            added = ArcTable.of((*arcs.names, name), tail, head, capacity=amounts.where(amounts > 0, most))
            arcs = replace(arcs, names=added.names).followed_by(added)
            lines.append(f"c Node {node + 1} and its arcs were added, since the format has one {kind} with no amount.")
        lines.append(f"n {node + 1} {'s' if sign > 0 else 't'}")
    return arcs, lines


def dumps(network: Network, kind: str) -> bytes:
    """An undirected arc becomes two, and no bound becomes -1."""
    nodes, arcs = network.nodes, _directed(network.arcs)
    if kind == "min":
        node_lines = [f"n {node} {exact_text(supply)}" for node, supply in enumerate(nodes.supply, 1) if supply]
    else:
        arcs, node_lines = _with_two_ends(nodes, arcs)
    lines = [f"c {line}" for line in f"{network.title}\n{network.description}".splitlines() if line.strip()]
    lines += [f"c node {i} {json.dumps(name)}" for i, name in enumerate(arcs.names, 1) if name != str(i)]
    lines += [f"p {kind} {len(arcs.names)} {len(arcs)}", *node_lines]
    columns = {
        "from": Vector(arcs.tail + 1),
        "to": Vector(arcs.head + 1),
        "lower": arcs.lower,
        "capacity": arcs.capacity.where(~arcs.capacity.unlimited, -1),
        "cost": arcs.cost,
    }
    lines += [
        "a " + " ".join(row) for row in zip(*(map(exact_text, columns[f]) for f in _ARC_FIELDS[kind]), strict=True)
    ]
    return "\n".join([*lines, ""]).encode(errors="replace")
