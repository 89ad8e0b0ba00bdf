"""A scenario's plan drawn as its difference from the base plan."""

import numpy as np

from netflow.model import limits
from netflow.model.numbers import show
from netflow.ui.canvas import Mark, Scene, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes import sites
from netflow.ui.scenes.answer import BUSIEST_ARCS
from netflow.whatif.base_case import difference
from netflow.whatif.comparing import BASE, Comparison


def scene(comparison: Comparison, name: str) -> Scene:
    """Of a network too large to draw, only the lanes that change most are shown."""
    result, base = comparison.results[name], comparison.results[BASE].network
    network, (before, after) = result.network, comparison.loads(name)
    arcs, chosen = network.arcs, np.arange(len(network.arcs))
    closed = np.zeros(len(arcs), dtype=bool)
    closed[: len(base.arcs)] = (base.arcs.capacity > 0) & (arcs.capacity[: len(base.arcs)] <= 0)
    nodes = None
    if len(arcs) > limits.DRAWING_ARCS:
        weight = np.where(closed, np.inf, np.abs((after - before).floats()))
        chosen = np.argsort(-weight, kind="stable")[: min(BUSIEST_ARCS, max(np.count_nonzero(weight), 1))]
        nodes = np.union1d(arcs.tail[chosen], arcs.head[chosen]).tolist()
    picture = Scene(name)
    number = look.add_nodes(picture, network, result.instance, nodes)
    sites.show_sites(picture, result, number)
    marked: dict[Mark, list[int]] = {Mark.ENTERING: [], Mark.LEAVING: [], Mark.FAILED: []}
    for arc in chosen.tolist():
        change = difference(after[arc], before[arc])
        drawn = picture.add_arc(
            number[arcs.tail[arc]],
            number[arcs.head[arc]],
            flow=float(after[arc]),
            label=("+" * (change > 0) + show(change)) if change else "",
            tooltip=f"{show(before[arc])} in the base, {show(after[arc])} now",
            style=Style.PLAIN if change or after[arc] else Style.FADED,
            undirected=bool(arcs.undirected[arc]),
        )
        if change or closed[arc]:
            marked[Mark.FAILED if closed[arc] else Mark.ENTERING if change > 0 else Mark.LEAVING].append(drawn)
    picture.add_legend("flow", "flow")
    for (mark, drawn_arcs), text in zip(marked.items(), ("more than the base", "less", "closed"), strict=True):
        picture.mark(mark, arcs=drawn_arcs)
        picture.add_legend(mark, text)
    return picture
