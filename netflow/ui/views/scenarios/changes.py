"""The controls that make one change to the network."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from netflow.formats.tables import numerals
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, exact_text
from netflow.model.scenario import Action, Change
from netflow.solving.posing import node_index
from netflow.ui.shell.controls import MOST_OPTIONS
from netflow.whatif.changes import lane_name, lane_of, supplies

ACTION_NAMES = {
    Action.CLOSE_LANE: "Close a lane",
    Action.CLOSE_NODE: "Close a node",
    Action.SCALE_DEMAND: "Scale demand",
    Action.SET_CAPACITY: "Change a capacity",
    Action.SET_COST: "Change a cost",
    Action.SET_SUPPLY: "Change a supply",
    Action.ADD_LANE: "Add a lane",
    Action.SET_SITE_CAPACITY: "Change a site's capacity",
    Action.SET_SITE_COST: "Change a site's cost",
    Action.OPEN_SITE: "Force a site open",
    Action.CLOSE_SITE: "Force a site closed",
}
_VALUE_NAMES = {
    Action.SCALE_DEMAND: "Factor",
    Action.SET_COST: "Cost",
    Action.SET_SITE_COST: "Cost",
    Action.SET_SUPPLY: "Supply",
}
"""The value of any other change is a capacity, which may be unlimited."""


def node(label: str, names: Sequence[str], key: str, first: str | None = None) -> str:
    """A choice of one node. A large network's list is cut short, and any name may be typed."""
    options = list(dict.fromkeys([*filter(None, [first]), *names[:MOST_OPTIONS]]))
    if not options:
        raise InputError("No node has a supply. Give supplies in a node table.")
    return str(st.selectbox(label, options, key=key, accept_new_options=len(names) > MOST_OPTIONS, width=170))


def lane(network: Network, key: str, first: int = 0) -> int:
    """An arc: from one list or, in a large network, among those that leave a chosen node."""
    arcs = network.arcs
    options = list(range(len(arcs)))
    if len(arcs) > MOST_OPTIONS:
        tail = node("From", arcs.names, f"{key}_tail", arcs.names[arcs.tail[first]])
        options = np.flatnonzero(arcs.tail == node_index(network, tail, "name"))[:MOST_OPTIONS].tolist()
        if not options:
            raise InputError(f"No lane leaves {tail}. Choose another node.")
    repeated = len(set(labels := [arcs.label(arc) for arc in options])) < len(labels)
    names = dict(zip(options, [lane_name(network, arc) for arc in options] if repeated else labels, strict=True))
    start = options.index(first) if first in names else 0
    return st.selectbox("Lane", options, start, format_func=names.__getitem__, key=f"{key}_lane", width=250)


def number(label: str, default: Number, key: str, unlimited: bool = False) -> Number:
    """Typed as text, so that 0.1 and 1/3 stay exact. Empty means no limit, where that is possible."""
    shown = "" if default == UNLIMITED else exact_text(default)
    text = st.text_input(label, shown, key=f"{key}_{shown}", placeholder="No limit" if unlimited else None, width=110)
    if unlimited and not text.strip():
        return UNLIMITED
    try:
        return numerals.typed(text)
    except ValueError as error:
        raise InputError(f"{label}: {error}. Type a number such as 12, 0.5 or 1/3.") from None


def target(network: Network, action: Action, key: str, first_arc: int = 0) -> Change:
    """Asks which node or lane the action applies to. The change that is returned holds the present value."""
    nodes = network.nodes
    if action is Action.CLOSE_NODE:
        return Change.close_node(node("Node", nodes.names, f"{key}_node"))
    if action in (Action.SET_SITE_CAPACITY, Action.SET_SITE_COST, Action.OPEN_SITE, Action.CLOSE_SITE):
        is_site = ~nodes.capacity.unlimited | nodes.cost.nonzero() | nodes.fixed_cost.nonzero() | (nodes.open >= 0)
        name = node("Site", [nodes.names[v] for v in np.argsort(~is_site, kind="stable").tolist()], f"{key}_site")
        column = {Action.SET_SITE_CAPACITY: nodes.capacity, Action.SET_SITE_COST: nodes.cost}.get(action)
        return Change(action, name, value=None if column is None else column[node_index(network, name, "name")])
    if action is Action.SET_SUPPLY:
        stated = supplies(network)
        name = node("Node", list(stated), f"{key}_source")
        return Change.set_supply(name, stated.get(name, nodes.supply[node_index(network, name, "name")]))
    if action is Action.SCALE_DEMAND:
        sinks = [nodes.names[v] for v in np.flatnonzero(nodes.supply < 0)[:MOST_OPTIONS].tolist()]
        sinks += [name for commodity in network.commodities for name in commodity.sinks]
        sinks = list(dict.fromkeys(sinks + [amount.node for amount in network.amounts if amount.supply < 0]))
        where = st.selectbox("Where", sinks, None, key=f"{key}_sink", placeholder="Everywhere", width=170)
        return Change.scale_demand(1, node=where)
    if action is Action.ADD_LANE:
        return Change.add_lane(
            node("From", nodes.names, f"{key}_from"), node("To", nodes.names, f"{key}_to", nodes.names[-1])
        )
    arc = lane(network, key, first_arc)
    tail, head, nth = lane_of(network, arc)
    now = {Action.SET_CAPACITY: network.arcs.capacity[arc], Action.SET_COST: network.arcs.cost[arc]}
    return Change(action, None, tail, head, nth, now.get(action))


def change(network: Network, key: str, first_arc: int = 0) -> Change:
    action = st.selectbox("Change", list(ACTION_NAMES), format_func=ACTION_NAMES.__getitem__, key=key, width=210)
    made = target(network, action, key, first_arc)
    if made.value is None:
        return made
    label = _VALUE_NAMES.get(action, "Capacity")
    made = replace(made, value=number(label, made.value, f"{key}_{label}", unlimited=action not in _VALUE_NAMES))
    if action is Action.ADD_LANE:
        made = replace(made, cost=number("Cost", 0, f"{key}_new_cost"))
        if network.arcs.transit_time.any():
            made = replace(
                made, transit_time=st.number_input("Transit time", 0, 10**6, 1, key=f"{key}_time", width=110)
            )
    return made
