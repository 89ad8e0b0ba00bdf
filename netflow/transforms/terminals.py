"""Decides which nodes send and receive, and how much, for a given problem."""

import difflib
from collections.abc import Hashable, Iterable, Sequence
from typing import TypeAlias

import numpy as np

from netflow.model.errors import InputError
from netflow.model.labels import Labels
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, show
from netflow.model.task import Problem, Task, Terminals
from netflow.model.vector import Mask, Vector
from netflow.model.wording import listed

Nodes: TypeAlias = Hashable | Iterable[Hashable]
"""One node or several, each by its name or its label."""


def pose(network: Network, problem: Problem, sources: Sequence[str] = (), sinks: Sequence[str] = ()) -> Task:
    """The task, with a notice for each thing that was assumed."""
    if problem.maximises_flow:
        terminals, notices = _for_most_flow(network, _named(network, sources, "source"), _named(network, sinks, "sink"))
    elif sources or sinks:
        raise InputError(
            f"{problem} meets the demands in the node table, so it takes no chosen source or sink. "
            f"Leave them out, or solve {Problem.MIN_COST_MAX_FLOW}."
        )
    else:
        terminals, notices = _for_demands(network)
    return Task(network, problem, terminals, tuple(notices))


def _names(network: Network, chosen: Mask) -> str:
    return listed([network.nodes.names[node] for node in np.flatnonzero(chosen).tolist()])


def node_names(nodes: Nodes, labels: Labels) -> tuple[str, ...]:
    """The names of the nodes that a caller gave. A tuple that is a node's label is that node, not a collection."""
    if isinstance(nodes, tuple) and not nodes:
        return ()
    names = {label: name for name, label in labels.items() if _is_hashable(label)}

    def labelled(node: object) -> str | None:
        return names.get(node) if _is_hashable(node) else None

    is_several = isinstance(nodes, Iterable) and not isinstance(nodes, str) and labelled(nodes) is None
    return tuple(labelled(node) or str(node) for node in (nodes if is_several else [nodes]))  # type: ignore[union-attr]


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def node_index(network: Network, name: str, kind: str) -> int:
    if name not in network.nodes.index:
        by_lower = {known.lower(): known for known in network.nodes.names[:10_000]}
        close = difflib.get_close_matches(name.lower(), by_lower, n=1)
        remedy = f'Did you mean "{by_lower[close[0]]}"?' if close else f"The nodes are {listed(network.nodes.names)}."
        raise InputError(f'The {kind} "{name}" is not a node of this network. {remedy}')
    return network.nodes.index[name]


def _named(network: Network, names: Sequence[str], kind: str) -> Mask:
    chosen = np.zeros(len(network.nodes), dtype=bool)
    chosen[[node_index(network, name, kind) for name in names]] = True
    return chosen


def _for_demands(network: Network) -> tuple[Terminals, list[str]]:
    nodes = network.nodes
    supplies, demands, amounts = nodes.supply > 0, nodes.supply < 0, abs(nodes.supply)
    supply, demand = amounts.take(supplies).sum(), amounts.take(demands).sum()
    open_ended = nodes.is_source & ~supplies & (demand > 0)
    notices = []
    if not demand:
        notices.append("No node has a demand, so only lower bounds and negative costs can move any flow.")
    elif open_ended.any():
        notices.append(f"A source with no stated supply may send any amount: {_names(network, open_ended)}.")
    elif supply > demand:
        notices.append(f"Supply ({show(supply)}) exceeds demand ({show(demand)}), so the supplies are limits.")
    if demand and (idle := nodes.is_sink & ~demands).any():
        notices.append(f"A sink with no stated demand receives nothing: {_names(network, idle)}.")
    least = amounts.where(demands) if supply > demand or open_ended.any() else amounts
    side = (supplies | open_ended).astype(np.int64) - demands
    return Terminals(side, least, amounts.where(~open_ended, UNLIMITED)), notices


def _for_most_flow(network: Network, sources: Mask, sinks: Mask) -> tuple[Terminals, list[str]]:
    nodes = network.nodes
    if (sources & sinks).any():
        raise InputError(f"A node can't be both source and sink: {_names(network, sources & sinks)}. Choose one.")
    chosen = sources.any() or sinks.any() or nodes.is_source.any() or nodes.is_sink.any()
    supplies, demands = nodes.supply > 0, nodes.supply < 0
    never_entered, never_left = _open_ends(network)
    sources = _first_found(sources, nodes.is_source, supplies, never_entered, taken=sinks)
    sinks = _first_found(sinks, nodes.is_sink, demands, never_left, taken=sources)
    for found, kind, verb in ((sources, "source", "enters"), (sinks, "sink", "leaves")):
        if not found.any():
            raise InputError(
                f"No {kind} could be found: an arc {verb} every node that might be one. "
                f"Choose it (--{kind}, or Sources and sinks in the app), or give it the role {kind} in a node table."
            )
    limited = (sources & supplies) | (sinks & demands)
    notices = []
    if chosen and limited.any():
        notices.append(f"The stated supply or demand limits the flow at {_names(network, limited)}.")
    if (unused := (supplies | demands) & ~limited).any():
        notices.append(f"With these sources and sinks, the supply or demand at {_names(network, unused)} is not used.")
    most = abs(nodes.supply).where(limited, UNLIMITED).where(sources | sinks)
    return Terminals(sources.astype(np.int64) - sinks, Vector.full(len(nodes)), most), notices


def _first_found(*candidates: Mask, taken: Mask) -> Mask:
    return next((free for candidate in candidates if (free := candidate & ~taken).any()), taken & False)


def _open_ends(network: Network) -> tuple[Mask, Mask]:
    """The nodes that arcs only leave, and those that arcs only enter. Loops don't count."""
    arcs = network.arcs
    entered, left = np.zeros((2, len(network.nodes)), dtype=bool)
    proper = arcs.tail != arcs.head
    left[arcs.tail[proper]] = entered[arcs.head[proper]] = True
    left[arcs.head[proper & arcs.undirected]] = entered[arcs.tail[proper & arcs.undirected]] = True
    return left & ~entered, entered & ~left
