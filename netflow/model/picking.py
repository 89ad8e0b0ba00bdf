"""Finds the rows that a change names, and names one lane so that only it is found."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from netflow.model.columns import ArcTable, NodeTable
from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from netflow.model.network import Network
from netflow.model.numbers import exact, exact_text
from netflow.model.scenario import Action, Change
from netflow.model.vector import Indices, Mask, Vector, indices
from netflow.model.wording import listed

COMMODITY, PERIOD = "commodity", "period"
_MOST_COMPARED = 10_000
_STEADY_FIELDS = ("period", "transit_time", "undirected")
"""Those that say what a lane is. The others are likelier to have a new value next month."""


def near_matches(wanted: str, known: Iterable[str], plural: str) -> str:
    """A sentence that offers the known texts most like the wanted one, or else lists them."""
    by_lower = {text.lower(): text for text in list(dict.fromkeys(known))[:_MOST_COMPARED] if text}
    wanted = wanted.lower()[:80]
    close = [wanted] if wanted in by_lower else difflib.get_close_matches(wanted, by_lower, 3)
    if close := close or [text for text in by_lower if wanted in text][:3]:
        return f"Did you mean {listed([_quoted(by_lower[text]) for text in close], joined_by='or')}?"
    return f"The {plural} are {listed(list(by_lower.values()), 8)}." if by_lower else f"There are no {plural}."


def node_index(network: Network, name: str, kind: str) -> int:
    if name not in network.nodes.index:
        remedy = near_matches(name, network.nodes.names, "nodes")
        raise InputError(f'The {kind} "{name}" is not a node of this network. {remedy}')
    return network.nodes.index[name]


def period_number(network: Network, text: str) -> int:
    """From a period's name or its number."""
    names = [name.lower() for name in network.period_names]
    if text.lower() in names:
        return names.index(text.lower())
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise InputError(f'There is no period "{text}". {near_matches(text, network.period_names, "named periods")}')
    return int(text)


def has_label(table: ArcTable | NodeTable, key: str) -> bool:
    return _header(table, key) is not None


def picked_nodes(network: Network, change: Change) -> Mask:
    nodes = network.nodes
    chosen = np.full(len(nodes), change.node is None)
    if change.node is not None:
        chosen[node_index(network, change.node, "name")] = True
    for key, text in change.where:
        chosen &= _having(network, nodes, key, text)
    if not chosen.any():
        raise InputError(f"There is no node {change.place}. Each condition fits some node, but none fits them all.")
    return chosen


def picked_lanes(network: Network, change: Change) -> Mask:
    """A node picks the lanes that have it at either end."""
    arcs = network.arcs
    chosen = joining(network, change.tail, change.head)
    if change.tail is not None and change.head is not None and not chosen.any():
        raise InputError(f"There is no lane {change.lane}. Check its direction, or add it first.")
    if change.node is not None:
        node = node_index(network, change.node, "name")
        chosen &= (arcs.tail == node) | (arcs.head == node)
    candidates = np.flatnonzero(chosen)
    is_one_pair = change.tail is not None and change.head is not None
    for key, text in change.where:
        side, dot, label = key.partition(".")
        if dot and side.lower() in ("from", "to") and not has_label(arcs, key):
            chosen &= _having(network, network.nodes, label, text)[arcs.tail if side.lower() == "from" else arcs.head]
        elif is_one_pair and (has_label(arcs, key) or _field(arcs, key)):
            chosen[candidates] &= _equal(network, arcs, key, text, candidates)
        else:
            chosen &= _having(network, arcs, key, text)
    if change.nth is not None:
        chosen &= np.cumsum(chosen) == change.nth
    if chosen.any():
        return chosen
    if is_one_pair:
        names = listed([lane_name(network, arc) for arc in candidates[:9].tolist()], 4)
        raise InputError(f"There is no lane {change.lane}, only {names}.")
    raise InputError(f"There is no lane {replace(change, table=None).place}.")


def joining(network: Network, tail: str | None, head: str | None) -> Mask:
    """The lanes that can carry flow from the tail to the head. None is any node."""
    arcs = network.arcs
    ahead, back = np.ones(len(arcs), dtype=bool), arcs.undirected.copy()
    for name, own, other in ((tail, arcs.tail, arcs.head), (head, arcs.head, arcs.tail)):
        if name is not None:
            node = node_index(network, name, "lane's end")
            ahead, back = ahead & (own == node), back & (other == node)
    return ahead | back


def aimed(change: Change, network: Network, arc: int) -> Change:
    """The change, for this lane and no other: by its ends, and by what tells it from the lanes parallel to it.

    Labels of words are tried first, and costs and capacities last. Lanes that are alike in every way are numbered.
    """
    arcs = network.arcs
    tail, head = arcs.names[arcs.tail[arc]], arcs.names[arcs.head[arc]]
    alike = np.flatnonzero(joining(network, tail, head))
    where: list[tuple[str, str]] = []
    for key, text in _traits(network, arc).items() if len(alike) > 1 else ():
        if len(alike) > 1 and len(same := alike[_equal(network, arcs, key, text, alike)]) < len(alike) and arc in same:
            alike = same
            where.append((key, text))
    nth = alike.tolist().index(arc) + 1 if len(alike) > 1 else None
    own = tuple(pair for pair in change.where if pair[0] == COMMODITY and not has_label(arcs, COMMODITY))
    return replace(change, tail=tail, head=head, nth=nth, where=(*where, *own))


def closing(network: Network, arc: int) -> Change:
    """The change that closes this lane and no other."""
    return aimed(Change(Action.CLOSE_LANE, tail="", head=""), network, arc)


def lane_name(network: Network, arc: int) -> str:
    """``a → b``. Beside parallel lanes ``a → b (Mode Rail)``, or ``a → b (no. 2)`` if no label tells them apart."""
    arcs, change = network.arcs, closing(network, arc)
    if not change.where and change.nth is None:
        return arcs.label(arc)
    if change.nth is None and all(key in arcs.labels for key, _ in change.where):
        return arcs.label(arc) + change.lane.removeprefix(f"{change.tail} → {change.head}")
    return f"{arcs.label(arc)} (no. {joining(network, change.tail, change.head)[: arc + 1].sum()})"


def is_number(text: str) -> bool:
    try:
        exact(text.replace(",", ""))
    except ValueError:
        return False
    return True


def _traits(network: Network, arc: int) -> dict[str, str]:
    """The lane's labels and fields as text, the steadiest first."""
    arcs, row = network.arcs, network.arcs[arc]
    labels = {header: str(column[arc]) for header, column in arcs.labels.items()}
    fields = {field.name: cell_text(getattr(row, field.attribute)) for field in ARC_FIELDS}
    if row.period is not None and row.period < len(network.period_names):
        fields[PERIOD] = network.period_names[row.period]
    words = {header: text for header, text in labels.items() if text and not is_number(text)}
    return words | {name: fields[name] for name in _STEADY_FIELDS} | labels | fields | labels


def cell_text(value: Any) -> str:
    """A field's value as one would type it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value) if isinstance(value, str) else exact_text(value)


def _quoted(text: str) -> str:
    return f'"{text}"'


def _header(table: ArcTable | NodeTable, key: str) -> str | None:
    """The label with this header. Case does not count, except that a field's own name means the field."""
    if key in table.labels:
        return key
    headers: Mapping[str, str] = {header.lower(): header for header in table.labels}
    return None if any(field.name == key for field in _fields(table)) else headers.get(key.lower())


def _fields(table: ArcTable | NodeTable) -> tuple[Field, ...]:
    return ARC_FIELDS if isinstance(table, ArcTable) else NODE_FIELDS


def _field(table: ArcTable | NodeTable, key: str) -> Field | None:
    return next((field for field in _fields(table) if field.name == key.lower().replace(" ", "_")), None)


def _having(network: Network, table: ArcTable | NodeTable, key: str, text: str) -> Mask:
    """The rows that meet one condition. An InputError offers near matches if there are none."""
    noun, header, field = "lane" if isinstance(table, ArcTable) else "node", _header(table, key), _field(table, key)
    if header is None and field is None:
        remedy = near_matches(key, table.labels, f"labels on {noun}s")
        if noun == "lane" and has_label(network.nodes, key):
            remedy = f'It is a label of nodes: for the lanes that enter or leave them, use "to.{key}" or "from.{key}".'
        raise InputError(f'No {noun} has a label "{key}". {remedy}')
    if (found := _equal(network, table, key, text, np.arange(len(table)))).any():
        return found
    known = table.labels[header].tolist() if header else map(cell_text, table.values(field)) if field else ()
    raise InputError(f'No {noun} has the {header or key} "{text}". {near_matches(text, known, "values")}')


def _equal(network: Network, table: ArcTable | NodeTable, key: str, text: str, rows: Indices) -> Mask:
    """By each of the rows: whether it has this text in a label, whatever its case, or this value in a field."""
    if (header := _header(table, key)) is not None:
        cells = table.labels[header] if len(rows) == len(table) else table.labels[header][rows]
        return np.isin(cells, np.array([cell for cell in set(cells) if cell.lower() == text.lower()], dtype=object))
    field = _field(table, key)
    assert field is not None
    column = getattr(table, field.attribute)
    if isinstance(column, Vector) and text:
        try:
            value = exact(text)
        except ValueError:
            return np.zeros(len(rows), dtype=bool)
        return (column.take(rows) <= value) & (column.take(rows) >= value)
    if field.name == PERIOD and text:
        return np.asarray(column[rows] == period_number(network, text))
    if not text and field.kind is not Kind.ROLE:
        return ~table.given(field)[rows]
    values = table.take(rows).values(field)
    return indices(cell_text(value) == text.lower() for value in values) > 0
