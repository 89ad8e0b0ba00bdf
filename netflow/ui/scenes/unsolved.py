"""A network as a still picture, before any question is asked of it."""

import numpy as np

from netflow.model import limits
from netflow.model.network import Network
from netflow.model.vector import Indices
from netflow.ui.canvas import Scene
from netflow.ui.scenes import network as look
from netflow.ui.scenes.answer import BUSIEST_ARCS, CROWDED_ARCS


def _is_drawn_whole(network: Network) -> bool:
    return len(network.arcs) <= limits.DRAWING_ARCS and len(network.nodes) <= 2 * limits.DRAWING_ARCS


def _drawn_arcs(network: Network) -> Indices:
    """Of a large network, arcs from all through its table, so that each leg of a chain has some."""
    count = len(network.arcs)
    return np.arange(0, count, 1 if _is_drawn_whole(network) else count // BUSIEST_ARCS + 1)


def describe_part(network: Network) -> str:
    return "" if _is_drawn_whole(network) else f"Too large to draw whole: showing {len(_drawn_arcs(network))} arcs."


def scene(network: Network) -> Scene:
    picture, arcs = Scene(network.title or "Network"), network.arcs.take(_drawn_arcs(network))
    ends = None if _is_drawn_whole(network) else np.union1d(arcs.tail, arcs.head).tolist()
    nodes, is_priced = look.add_nodes(picture, network, only=ends), network.arcs.cost.any()
    for arc, tail, head in zip(arcs, arcs.tail.tolist(), arcs.head.tolist(), strict=True):
        label = look.flow_label(None, arc.capacity, arc.cost if is_priced else None, arc.ratio or arc.mix)
        picture.add_arc(
            nodes[tail],
            nodes[head],
            label=label if len(arcs) < CROWDED_ARCS else "",
            tooltip=look.bounds_tooltip(arc),
            undirected=arc.undirected,
        )
    return picture
