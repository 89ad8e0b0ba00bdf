"""How a network looks on every page: the shapes of its nodes, the labels of its arcs, and their legend."""

import math
from collections.abc import Iterable

from netflow.model.instance import Instance
from netflow.model.network import Arc, Network
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.ui.canvas import Scene, Shape

CROWDED_NODES = 30
"""Beyond this, supplies and demands move from under the nodes to their tooltips."""

SHAPE_NAMES = {
    Shape.SOURCE: "source",
    Shape.SINK: "sink",
    Shape.SPLIT: "split node (D-node)",
    Shape.ASSEMBLY: "assembly node",
    Shape.AUXILIARY: "added node",
}


def shape(network: Network, node: int, instance: Instance | None = None) -> Shape:
    if network.is_split[node]:
        return Shape.SPLIT
    if network.is_assembly[node]:
        return Shape.ASSEMBLY
    nodes = network.nodes
    side = instance.sides[node] if instance else nodes.supply[node] or int(nodes.is_source[node]) - nodes.is_sink[node]
    return Shape.SOURCE if side > 0 else Shape.SINK if side < 0 else Shape.ORDINARY


def position(network: Network, node: int) -> tuple[float, float] | None:
    """The node's coordinates, if it has any, with y negated because the canvas counts it downwards."""
    x, y = float(network.nodes.x[node]), float(network.nodes.y[node])
    return None if math.isnan(x) or math.isnan(y) else (x, -y)


def term(value: Number) -> str:
    """A number as a term of a sum or a product: in brackets if it is negative or a fraction."""
    return f"({text})" if "/" in (text := show(value)) or value < 0 else text


def supply_note(supply: Number) -> str:
    return f"supply {show(supply)}" if supply > 0 else f"demand {show(-supply)}" if supply < 0 else ""


def add_nodes(
    scene: Scene, network: Network, instance: Instance | None = None, only: Iterable[int] | None = None
) -> dict[int, int]:
    """Adds the nodes and their legend. Returns each node's number in the scene."""
    for look, name in SHAPE_NAMES.items():
        scene.add_legend(look, name)
    crowded = len(network.nodes) > CROWDED_NODES
    return {
        node: scene.add_node(
            network.nodes.names[node],
            note="" if crowded else supply_note(network.nodes.supply[node]),
            tooltip=supply_note(network.nodes.supply[node]) if crowded else "",
            shape=shape(network, node, instance),
            at=position(network, node),
        )
        for node in (range(len(network.nodes)) if only is None else only)
    }


def flow_label(flow: Number | None, capacity: Number, cost: Number | None = None, share: Number = 0) -> str:
    """``20/30 · 6 [0.4]``: flow, capacity, cost and share, each where there is one."""
    if flow is None:
        label = show(capacity)
    else:
        amount = -flow if flow < 0 else flow
        label = show(amount) if capacity == UNLIMITED else f"{term(amount)}/{term(capacity)}"
    return label + ("" if cost is None else f" · {show(cost)}") + (f" [{show(share)}]" if share else "")


def label_legend(flows: bool, cost_name: str | None, shares: bool = False) -> str:
    return ("flow/capacity" if flows else "capacity") + (f" · {cost_name}" if cost_name else "") + " [share]" * shares


def bounds_tooltip(arc: Arc) -> str:
    parts = [f"lower bound {show(arc.lower)}" if arc.lower else "", f"capacity {show(arc.capacity)}"]
    return ", ".join(filter(None, [*parts, f"cost {show(arc.cost)}" if arc.cost else ""]))
