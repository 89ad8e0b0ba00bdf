"""What a plan does at the nodes: how full each site is, closed sites, unmet demand and stock."""

from collections.abc import Mapping

import numpy as np

from netflow.analysis.use import peak_stock, peaks
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, show
from netflow.solving.result import Result
from netflow.ui.canvas import NO_GAUGE, Badge, Scene
from netflow.ui.scenes import network as look


def closed(result: Result) -> set[int]:
    """The sites that are forced closed, or that the plan leaves closed."""
    nodes, plan = result.network.nodes, result.checked_plan
    is_closed = (nodes.open == 0) | (plan is not None and nodes.fixed_cost.nonzero() & ~plan.is_open)
    return set(np.flatnonzero(is_closed).tolist())


def show_sites(
    scene: Scene,
    result: Result,
    numbers: Mapping[int, int],
    ends: Mapping[int, look.Caption] | None = None,
    commodity: int | None = None,
) -> None:
    """``numbers`` are the nodes' numbers in the scene, and ``ends`` what it says of their supplies and demands.

    With a ``commodity``, only its unmet demand is shown. Throughput and stock are always of all together.
    """
    network, plan, timed = result.network, result.checked_plan, result.horizon is not None
    nodes, shut = network.nodes, closed(result)
    ends = look.amount_captions(network) if ends is None else ends
    if plan is not None:
        through, stock = peaks(plan), peak_stock(plan)
        terminals = plan.instance.terminals
        short = plan.unmet if commodity is None else plan.unmet.where(terminals.commodity == commodity)
        unmet = short.sum_by(terminals.node, len(nodes))
    for node, number in numbers.items():
        capacity, fullness, badges, facts = nodes.capacity[node], float(NO_GAUGE), [], []
        is_limited, has_recipe = capacity != UNLIMITED, network.ingredient_counts[node] > 0
        if node in shut:
            badges.append(Badge.CLOSED)
            facts.append("closed")
        elif plan is None:
            facts += [f"capacity {show(capacity)}"] if is_limited else []
        elif is_limited or has_recipe:
            fullness = min(round(float(through[node] / capacity), 6), 1) if is_limited and capacity else NO_GAUGE
            facts.append("makes " * bool(has_recipe) + "peak " * timed + look.load_text(through[node], capacity))
        if nodes.fixed_cost[node]:
            facts.append(f"fixed {show(nodes.fixed_cost[node])}")
        if plan is not None and stock[node]:
            badges.append(Badge.STOCK)
            facts.append(f"stock up to {show(stock[node])}")
        if plan is not None and unmet[node]:
            badges.append(Badge.SHORT)
            facts.append(f"{show(unmet[node])} short")
        if (terms := _terms(network, node)) or facts:
            note, tooltip = ends.get(node, look.Caption())
            caption = look.Caption(", ".join(filter(None, [note, *facts])), "; ".join(filter(None, [tooltip, terms])))
            note, tooltip = caption.fitted(network)
            scene.set_node(
                number, note=note, tooltip=tooltip, fullness=fullness, badges=tuple(badges), faded=node in shut
            )
    scene.add_legend("fullness", "how full a site is" + " at its peak" * timed)
    scene.add_legend(Badge.CLOSED, "closed")
    scene.add_legend(Badge.SHORT, "unmet demand")
    scene.add_legend(Badge.STOCK, "holds stock")


def _terms(network: Network, node: int) -> str:
    """The node's own data, for its tooltip."""
    nodes = network.nodes
    columns = {
        "capacity": nodes.capacity,
        "cost": nodes.cost,
        "penalty": nodes.penalty,
        "storage": nodes.storage,
        "holding cost": nodes.holding_cost,
    }
    terms = [f"{name} {show(values[node])}" for name, values in columns.items() if values[node] not in (0, UNLIMITED)]
    terms += ["forced open"] if nodes.open[node] == 1 else []
    terms += ["single source"] if nodes.single_source[node] else []
    return ", ".join(terms)
