"""A plan for several commodities as a still picture, and the looks that it shares with the player."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from netflow.model import limits
from netflow.model.instance import ANY_COMMODITY, Instance
from netflow.model.network import Commodity, Network
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.wording import counted, listed
from netflow.solving.result import Result
from netflow.ui.canvas import NO_SERIES, Mark, Scene, Shape, Style, palette
from netflow.ui.canvas.scene import Views
from netflow.ui.scenes import network as look
from netflow.ui.scenes import sites
from netflow.ui.scenes.answer import PROOF_NAMES

MOST_COLOURS = len(palette.SERIES)


def lane_label(load: Number | None, capacity: Number, cost: str, price: Number, parts: Mapping[str, Number]) -> str:
    """The load, whose it is, and what a unit pays. ``parts`` are the flows of the commodities to name.

    >>> lane_label(6, 6, "cost 2", 4, {"Tea": 4, "Rice": 2}).splitlines()
    ['6/6', 'Tea 4, Rice 2', 'cost 2, price 4']
    """
    whose = ", ".join(f"{name} {show(max(flow, -flow))}" for name, flow in parts.items() if flow)
    charges = ", ".join(filter(None, (cost, f"price {show(price)}" if price else "")))
    return look.stacked(look.flow_label(load, capacity), whose, charges)


def label_legend(instance: Instance, timed: bool = False) -> str:
    load = "total in all periods" if timed else "total flow/capacity"
    cost = "" if instance.problem.maximises_flow else f"{instance.network.cost_name} and "
    return f"{load}; {cost}price per unit"


def show_ends(
    scene: Scene,
    network: Network,
    nodes: Mapping[int, int],
    commodities: Iterable[Commodity],
    view: Views = None,
    shared: Iterable[tuple[str, Number]] = (),
) -> dict[int, look.Caption]:
    """Shapes and notes for the sources and sinks of these commodities. Returns what it says of each node.

    ``shared`` are the supplies that serve any commodity, each with the name of its node.
    """
    notes: dict[int, list[str]] = {node: [] for node in nodes}
    shapes: dict[int, set[Shape]] = {node: set() for node in nodes}
    totals = _totals(network, commodities)
    for name, amount in shared:
        totals[name, "any", Shape.SOURCE] += amount
    for (name, commodity, shape), amount in totals.items():
        if (node := network.nodes.index[name]) in nodes:
            notes[node].append(f"{commodity} {'+' if shape is Shape.SOURCE else '−'}{show(amount)}")
            shapes[node].add(shape)
    captions = {}
    for node, number in nodes.items():
        shape = next(iter(shapes[node])) if len(shapes[node]) == 1 else Shape.ORDINARY
        shape = own if (own := look.shape(network, node)) in (Shape.SPLIT, Shape.ASSEMBLY) else shape
        note = ", ".join(notes[node])
        if len(notes[node]) > 1 and len(note) > 16:
            note = counted(len(notes[node]), "commodity", "commodities")
        captions[node] = look.Caption(note, listed(notes[node], 8))
        scene.set_node(number, shape=shape, note=note, tooltip=captions[node].tooltip, view=view)
    return captions


def _totals(network: Network, commodities: Iterable[Commodity]) -> defaultdict[tuple[str, str, Shape], Number]:
    """By node, commodity and side: the amounts as stated, added up."""
    totals, names = defaultdict[tuple[str, str, Shape], Number](int), set()
    for commodity in commodities:
        names.add(commodity.name)
        for shape, amounts in ((Shape.SOURCE, commodity.sources), (Shape.SINK, commodity.sinks)):
            for node, amount in amounts.items():
                totals[node, commodity.name, shape] += amount
    for row in network.amounts:
        if row.commodity is not None and row.commodity in names:
            shape = Shape.SOURCE if row.supply > 0 else Shape.SINK
            totals[row.node, row.commodity, shape] += max(row.supply, -row.supply)
    return totals


def scene(result: Result, only: int | None = None) -> Scene:
    """Each commodity is a strand beside the others. With more of them than colours, only the total is drawn."""
    network, flows = result.network, result.commodity_flows
    commodities = dict(enumerate(network.commodities)) if only is None else {only: network.commodities[only]}
    strands: dict[int, list[tuple[int, Number]]] = {}
    for commodity, lane, amount in () if flows is None else (flows if only is None else flows.only(only)).items():
        strands.setdefault(lane, []).append((commodity, amount))
    whole = max(len(network.arcs), len(network.nodes) // 2) <= limits.DRAWING_ARCS
    chosen = np.arange(len(network.arcs)) if whole else np.array(list(strands), dtype=np.int64)[: limits.DRAWING_ARCS]
    crowded = sum(map(len, strands.values())) > limits.DRAWING_ARCS
    coloured = only is not None or (len(commodities) <= MOST_COLOURS and not crowded)

    picture, arcs = Scene(network.title or "Network"), network.arcs.take(chosen)
    nodes = look.add_nodes(picture, network, None, None if whole else np.union1d(arcs.tail, arcs.head).tolist())
    terminals = result.instance.terminals
    shared = terminals.take(terminals.commodity == ANY_COMMODITY)
    supplies = [(network.nodes.names[node], most) for node, most in zip(shared.node.tolist(), shared.most, strict=True)]
    ends = show_ends(picture, network, nodes, commodities.values(), shared=supplies)
    sites.show_sites(picture, result, nodes, ends, only)
    costs = network.arcs.cost if only is None else result.instance.costs(only)
    varied = {arc for commodity in commodities.values() for arc in commodity.costs} if only is None else set()
    has_costs, blamed = flows is not None and not result.instance.problem.maximises_flow, set(result.proof_arcs)
    for index, arc, tail, head in zip(chosen.tolist(), arcs, arcs.tail.tolist(), arcs.head.tolist(), strict=True):
        load, own = None if result.flows is None else result.flows[index], strands.get(index, [])
        label = lane_label(
            load,
            arc.capacity if result.horizon is None or load is None else UNLIMITED,
            f"cost {show(costs[index])}" if has_costs and index not in varied else "",
            0 if result.prices is None or flows is None else result.prices[index],
            {network.commodities[k].name: amount for k, amount in own if only is not None and amount != load},
        )
        label = look.stacked(label, look.share_text(arc.ratio or arc.mix), *look.lane_terms(arc))
        parts = listed([f"{network.commodities[k].name} {show(max(amount, -amount))}" for k, amount in own], 8)
        full = bool(load) and result.horizon is None and float(load or 0) >= arc.capacity * (1 - result.tolerance)
        idle = Style.UPPER if full else Style.FADED if only is not None and load is not None else Style.PLAIN
        drawn = own if coloured and own else [(NO_SERIES, load or 0 if only is None else 0)]
        for place, (series, amount) in enumerate(drawn):
            number = picture.add_arc(
                nodes[tail],
                nodes[head],
                flow=float(amount),
                label=label if place == len(drawn) // 2 else "",
                tooltip="; ".join(filter(None, (parts, look.bounds_tooltip(arc)))),
                style=Style.UPPER if full else Style.PLAIN if own else idle,
                series=series,
                undirected=arc.undirected,
            )
            picture.mark(Mark.PROOF, arcs=[number] * (index in blamed and place == len(drawn) // 2))
    picture.mark(Mark.PROOF, nodes=[nodes[node] for node in result.proof_nodes if node in nodes])
    for number, shown in commodities.items() if coloured and flows is not None else ():
        picture.add_legend(number, shown.name)
    if flows is not None and not coloured:
        picture.add_legend("flow", "all commodities")
    picture.add_legend(Style.UPPER, "full")
    picture.add_legend(Mark.PROOF, PROOF_NAMES[result.status] if flows is None else "has a price")
    legend = label_legend(result.instance, timed=result.horizon is not None)
    picture.add_legend(None, look.label_legend(False) if flows is None else legend)
    return picture
