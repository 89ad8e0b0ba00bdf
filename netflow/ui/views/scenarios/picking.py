"""The controls that pick a field and the rows to change it on."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from netflow.analysis import Units
from netflow.model.edits import EDITABLE
from netflow.model.errors import InputError
from netflow.model.fields import Field
from netflow.model.labels import LabelColumns
from netflow.model.network import Network
from netflow.model.picking import COMMODITY, PERIOD, aimed, is_number, lane_name, node_index
from netflow.model.scenario import TABLES, Action, Change, field_words
from netflow.model.vector import Mask, grouped
from netflow.ui.shell import state
from netflow.ui.shell.controls import MOST_OPTIONS
from netflow.whatif.amount_changes import supplies
from netflow.whatif.rows import AMOUNT_FIELDS

_FIRST = ("arcs.cost", "nodes.demand", "nodes.supply", "arcs.capacity", "nodes.capacity", "nodes.cost")
FIELDS = sorted(EDITABLE, key=lambda field: _FIRST.index(field.feature) if field.feature in _FIRST else len(_FIRST))
"""The commonest first."""


def _own(key: str) -> str:
    """A widget's key that starts afresh with each project, and outlasts its edits."""
    return f"{key}_{state.current().opening}"


def field(network: Network, key: str, among: Sequence[Field] = FIELDS) -> Field:
    second = Units.of(network).second_name

    def name(field: Field) -> str:
        words = second if field.name == "cost2" and second else field_words(field)
        return field.label if field.name in AMOUNT_FIELDS else f"{'Lane' if field.table == 'arcs' else 'Site'} {words}"

    by_name = {name(field): field for field in among}
    filled = [field.name in AMOUNT_FIELDS or field in network.fields_in_use for field in by_name.values()]
    if not network.arcs.cost.any() and network.arcs.capacity.finite().any():
        filled = [field.feature == "arcs.capacity" for field in by_name.values()]
    return by_name[st.selectbox("Of", list(by_name), int(np.argmax(filled)), key=f"{key}_field", width=160)]


def one_of(label: str, names: Sequence[str], key: str, width: int = 180) -> str:
    """A long list is cut short, and then any name may be typed."""
    is_long = len(names) > MOST_OPTIONS
    return str(st.selectbox(label, names[:MOST_OPTIONS], key=_own(key), accept_new_options=is_long, width=width))


def node(network: Network, label: str, key: str, first: Mask | None = None) -> str:
    """``first`` marks the nodes that lead the list."""
    order = np.arange(len(network.nodes)) if first is None else np.argsort(~first, kind="stable")
    return one_of(label, [network.nodes.names[v] for v in order[: MOST_OPTIONS + 1].tolist()], key)


def sites(network: Network) -> Mask:
    """Those that can be opened or closed; or, if there are none, those with a capacity or a cost."""
    nodes = network.nodes
    gated: Mask = nodes.fixed_cost.nonzero() | (nodes.open >= 0)
    return gated if gated.any() else ~nodes.capacity.unlimited | nodes.cost.nonzero()


def lane(network: Network, change: Change, key: str, first: int = 0) -> Change:
    """Aims the change at a lane: from one list or, in a large network, among those that leave a chosen node."""
    arcs = network.arcs
    options = np.arange(len(arcs))
    if len(arcs) > MOST_OPTIONS:
        tail = node(network, "From", f"{key}_tail", np.arange(len(network.nodes)) == arcs.tail[first])
        if not len(options := np.flatnonzero(arcs.tail == node_index(network, tail, "name"))[:MOST_OPTIONS]):
            raise InputError(f"No lane leaves {tail}. Choose another node.")
    pair = grouped(arcs.tail[options], arcs.head[options])[0]
    twins = zip(options.tolist(), (np.bincount(pair)[pair] > 1).tolist(), strict=True)
    names = {arc: lane_name(network, arc) if has_twin else arcs.label(arc) for arc, has_twin in twins}
    start = list(names).index(first) if first in names else 0
    arc = st.selectbox("Lane", list(names), start, format_func=names.__getitem__, key=_own(f"{key}_lane"), width=310)
    return aimed(change, network, arc)


def rows(network: Network, chosen: Field, key: str, first_arc: int = 0, one_first: bool = False) -> Change:
    """A change of this field that has its rows, but no value yet. With ``one_first``, it opens on a single row."""
    change = Change(Action.ADJUST, field=chosen.name, table=TABLES[chosen.table])
    key = f"{key}_{chosen.feature}" if chosen.table == "nodes" else f"{key}_arcs"

    def by_label(labels: LabelColumns, header: str, prefix: str = "") -> Change:
        values = [text for text in dict.fromkeys(labels[header].tolist()) if text]
        return replace(change, where=((prefix + header, one_of("Is", values, f"{key}_{prefix}{header}", 150)),))

    table = getattr(network, chosen.table)
    ways: dict[str, Callable[[], Change]] = {h: partial(by_label, table.labels, h) for h in _groupings(table.labels)}
    if chosen.table == "arcs":
        own: dict[str, Callable[[], Change]] = {
            "All lanes": lambda: change,
            "One lane": lambda: lane(network, change, key, first_arc),
            "From a node": lambda: replace(change, tail=node(network, "From", f"{key}_from")),
            "To a node": lambda: replace(change, head=node(network, "To", f"{key}_to")),
        }
        for header in _groupings(network.nodes.labels):
            for end, words in (("to", "destination"), ("from", "origin")):
                own[f"{header} of the {words}"] = partial(by_label, network.nodes.labels, header, f"{end}.")
    else:
        own = {
            "All nodes": lambda: change,
            "One node": lambda: replace(change, node=node(network, "Node", f"{key}_node", _holders(network, chosen))),
        }
    ways = {f"{h} (label)" if h in own else h: way for h, way in ways.items()} | own
    start = list(ways).index([*own][1]) if one_first else 0
    picked = ways[st.selectbox("Where", list(ways), start, key=_own(f"{key}_where"), width=150)]()
    return replace(picked, where=(*picked.where, *_product_and_period(network, chosen, key)))


def _groupings(labels: LabelColumns) -> list[str]:
    """Labels of words come before those of numbers, which are often measurements."""
    return sorted(labels, key=lambda header: is_number(next(filter(None, labels[header]))))


def _holders(network: Network, chosen: Field) -> Mask:
    """The nodes that have a value for the field."""
    if chosen.name not in ("supply", "demand"):
        return network.nodes.given(chosen)
    names: Iterable[str] = supplies(network)
    if chosen.name == "demand":
        names = [amount.node for amount in network.amounts if amount.supply < 0]
        names += [name for commodity in network.commodities for name in commodity.sinks]
    held = (network.nodes.supply < 0) & (chosen.name == "demand")
    held[[network.nodes.index[name] for name in names]] = True
    return held


def _product_and_period(network: Network, chosen: Field, key: str) -> list[tuple[str, str]]:
    is_amount, choices = chosen.name in AMOUNT_FIELDS, {}
    if network.commodities and (is_amount or chosen.feature == "arcs.cost"):
        choices[COMMODITY] = "Product", [commodity.name for commodity in network.commodities[:MOST_OPTIONS]]
    if is_amount and (periods := sorted({a.period for a in network.amounts if a.period is not None})[:MOST_OPTIONS]):
        names = network.period_names
        choices[PERIOD] = "Period", [names[period] if period < len(names) else str(period) for period in periods]
    picked = {
        kind: st.selectbox(label, options, None, key=f"{key}_{kind}", placeholder="All", width=130)
        for kind, (label, options) in choices.items()
    }
    return [(kind, text) for kind, text in picked.items() if text is not None]
