"""What a map can show: a network, a plan, or the differences between two plans."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from netflow.maps import colouring
from netflow.maps.arranging import MOST_LANES, Lanes, Places, arranged
from netflow.maps.description import LaneKind, Map, PlaceKind, Shape
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, show
from netflow.model.vector import Indices, Mask, grouped
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, Style, palette

_GREY, _GREEN, _RED = palette.STYLES[Style.PLAIN], palette.MARKS[Mark.ENTERING], palette.MARKS[Mark.LEAVING]
_PROOF = palette.MARKS[Mark.PROOF]

SUPPLIER = PlaceKind("Supply", palette.SOURCE, Shape.SQUARE)
CLOSED_SUPPLIER = PlaceKind("Supply, closed", _GREY, Shape.SQUARE, hollow=True)
SITE = PlaceKind("Site", palette.SHARE, Shape.DIAMOND)
OPEN_SITE = PlaceKind("Open site", palette.SHARE, Shape.DIAMOND)
CLOSED_SITE = PlaceKind("Closed site", _GREY, Shape.DIAMOND, hollow=True)
CUSTOMER = PlaceKind("Demand", palette.SINK, Shape.CIRCLE)
SHORT = PlaceKind("Demand not fully met", _RED, Shape.CROSS)
OPENED = PlaceKind("Opens", _GREEN, Shape.UP)
SHUT = PlaceKind("Closes", _RED, Shape.DOWN)
AT_FAULT = PlaceKind("Named in the reason", _PROOF, Shape.CROSS)
_PLACE_KINDS = (SUPPLIER, CLOSED_SUPPLIER, SITE, OPEN_SITE, CLOSED_SITE, CUSTOMER, SHORT, OPENED, SHUT, AT_FAULT)

LANE = LaneKind("Lane", _GREY)
FLOW = LaneKind("Flow", palette.FLOW)
BOTTLENECK = LaneKind("Bottleneck", _PROOF, (14, 5))
BLAMED = LaneKind("Named in the reason", _PROOF, (14, 5))
ELSEWHERE = LaneKind("Other lanes", _GREY, faint=True)
MORE = LaneKind("Carries more", _GREEN)
LESS = LaneKind("Carries less", _RED, (8, 5))
SAME = LaneKind("No change", _GREY, faint=True)

_NOISE = 1e-9


def network_map(network: Network, *, most: int = MOST_LANES) -> Map:
    """Every lane, with its capacity and cost."""
    return arranged(network, _network_places(network), _network_lanes(network), (), most)


def plan_map(result: Result, colour_by: str | None = None, site: str | None = None, *, most: int = MOST_LANES) -> Map:
    """The lanes in use, with width for flow. Without a plan: every lane, and what the reason names.

    ``colour_by`` is one of ``colour_choices``. With the name of a ``site``, all lanes but its own are faint."""
    network = result.network
    if result.flows is None:
        places, lanes = _network_places(network), _network_lanes(network)
        places.kind[list(result.proof_nodes)] = _PLACE_KINDS.index(AT_FAULT)
        is_named = np.isin(np.arange(len(network.arcs)), result.proof_arcs)
        lanes = replace(lanes, kinds=[LANE, BLAMED], kind=is_named.astype(np.int64))
        return arranged(network, places, lanes, (), most)
    is_one_product = colouring.is_by_product(network, colour_by) and not result.instance.commodities
    is_usable = colour_by in colouring.colour_choices(network) and not is_one_product
    lanes = _plan_lanes(result, colour_by if is_usable else None)
    is_shown = np.ones(len(lanes.kind), dtype=bool)
    if (node := network.nodes.index.get(site or "")) is not None:
        is_shown = (lanes.tail == node) | (lanes.head == node)
        lanes = replace(lanes, kinds=[*lanes.kinds, ELSEWHERE], kind=np.where(is_shown, lanes.kind, len(lanes.kinds)))
    total = " over all periods" * (result.horizon is not None)
    notes = _width_note(f"flow{total}", lanes.amount[is_shown], network) or ["No lane carries anything."] * (not site)
    return arranged(network, _plan_places(result), lanes, notes, most)


def difference_map(base: Result, other: Result, *, most: int = MOST_LANES) -> Map:
    """How the other plan differs from the base. Places are matched by name, and parallel lanes by their order."""
    if base.flows is None or other.flows is None:
        picture = plan_map(other, most=most)
        return replace(picture, notes=("One of the two has no plan, so no differences are shown.", *picture.notes))
    network = _with_places_of(other.network, base.network)
    sides = [_lanes_in(result, network.nodes.index) for result in (base, other)]
    tail, head, order, flow = (np.concatenate(columns) for columns in zip(*sides, strict=True))
    lane, first = grouped(tail, head, order)
    is_base = np.arange(len(lane)) < len(sides[0][0])
    before, after = (np.bincount(lane[side], flow[side], len(first)) for side in (is_base, ~is_base))
    change = np.where(np.abs(after - before) > _NOISE * np.maximum(before, after), after - before, 0)
    lanes = Lanes(
        [MORE, LESS, SAME],
        np.select([change > 0, change < 0], [0, 1], 2),
        tail[first],
        head[first],
        np.ones(len(first), dtype=bool),
        np.where(change, np.abs(change), after),
        lambda lane: f"{_figure(before[lane])} before, {_amount(after[lane], network)} now",
        lambda lane: "+" * bool(change[lane] > 0) + _figure(change[lane]),
    )
    notes = _width_note("the change in flow", np.abs(change), network) or ["Every lane carries the same in both plans."]
    return arranged(network, _changed_places(base, other, network), lanes, notes, most)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}"


def _amount(value: float, network: Network) -> str:
    return f"{_figure(value)} {network.unit}".strip()


def _width_note(meaning: str, amounts: NDArray[np.float64], network: Network) -> list[str]:
    return [f"Width shows {meaning}, up to {_amount(amounts.max(), network)}."] if amounts.any() else []


def _kinds(*cases: tuple[Mask, PlaceKind]) -> Indices:
    """By node: the first kind that applies."""
    numbers = [_PLACE_KINDS.index(kind) for _, kind in cases]
    return np.select([applies for applies, _ in cases], numbers, _PLACE_KINDS.index(SITE))


def _network_places(network: Network) -> Places:
    """The network may be unfinished, and name nodes that it does not have."""
    network = replace(network, amounts=tuple(each for each in network.amounts if each.node in network.nodes.index))
    nodes, (supplies, demands) = network.nodes, network.stated_ends
    supplies, demands = supplies | nodes.is_source, demands | nodes.is_sink
    for commodity in network.commodities:
        supplies[[nodes.index[name] for name in commodity.sources if name in nodes.index]] = True
        demands[[nodes.index[name] for name in commodity.sinks if name in nodes.index]] = True
    for amount in network.amounts:
        if amount.supply:
            (supplies if amount.supply > 0 else demands)[nodes.index[amount.node]] = True
    supplies, demands = network.ends(supplies, demands & ~supplies)

    def details(node: int) -> str:
        own = nodes.supply[node]
        return f"{'Supply' if own > 0 else 'Demand'} {show(max(own, -own))}" if own else ""

    kind = _kinds((supplies, SUPPLIER), (demands, CUSTOMER))
    return Places(_PLACE_KINDS, kind, np.abs(nodes.supply.finite().floats()), ~demands, details)


def _network_lanes(network: Network) -> Lanes:
    arcs, has_costs = network.arcs, network.arcs.cost.any()

    def caption(arc: int) -> str:
        limit = f"≤ {show(arcs.capacity[arc])}" * (arcs.capacity[arc] != UNLIMITED)
        cost = f"{network.currency or 'cost '}{show(arcs.cost[arc])}" * has_costs
        return ", ".join(filter(None, (limit, cost)))

    blank = np.zeros(len(arcs), dtype=np.int64)
    return Lanes([LANE], blank, arcs.tail, arcs.head, ~arcs.undirected, np.zeros(len(arcs)), caption, caption)


def _plan_places(result: Result) -> Places:
    network, terminals, plan = result.network, result.instance.terminals, result.checked_plan
    assert plan is not None
    nodes, through = network.nodes, plan.total_throughput.floats()
    supplies, demands = (
        np.isin(np.arange(len(nodes)), terminals.node[side]) for side in (~terminals.is_sink, terminals.is_sink)
    )
    unmet = plan.unmet.sum_by(terminals.node, len(nodes)).floats()
    is_closed = (nodes.fixed_cost.nonzero() & ~plan.is_open) | (nodes.open == 0)
    kind = _kinds(
        (unmet > 0, SHORT),
        (supplies & is_closed, CLOSED_SUPPLIER),
        (supplies, SUPPLIER),
        (is_closed, CLOSED_SITE),
        (plan.is_open, OPEN_SITE),
        (demands, CUSTOMER),
    )
    is_site = supplies | ~demands | nodes.fixed_cost.nonzero()

    def details(node: int) -> str:
        handled = f"{'Handles' if is_site[node] else 'Receives'} {_amount(through[node], network)}"
        return "Closed" if is_closed[node] else handled + f", {_figure(unmet[node])} short" * bool(unmet[node])

    return Places(_PLACE_KINDS, kind, through, is_site, details)


def _plan_lanes(result: Result, colour_by: str | None) -> Lanes:
    network, arcs = result.network, result.network.arcs
    by_product = colouring.is_by_product(network, colour_by)
    arc, flow, product = _used(result, by_product)
    amount, values, row = np.abs(flow), list[str](), arc
    if colour_by is None:
        is_cut = np.isin(arc, () if result.problem.minimises_cost else result.proof_arcs)
        kinds, kind = [FLOW, BOTTLENECK], is_cut.astype(np.int64)
    else:
        if by_product:
            values, row = [commodity.name for commodity in result.instance.commodities], product
        else:
            values = colouring.label_of_lanes(network, colour_by)
        kinds, kind = colouring.lane_kinds(colour_by, values, row, amount)

    def details(lane: int) -> str:
        return ": ".join(filter(None, (values[row[lane]] if values else "", _amount(amount[lane], network))))

    def caption(lane: int) -> str:
        capacity = arcs.capacity[arc[lane]]
        is_comparable = capacity != UNLIMITED and result.horizon is None and not by_product
        return _figure(amount[lane]) + (f"/{_figure(float(capacity))}" if is_comparable else "")

    tail, head = _ends(network, arc, flow)
    return Lanes(kinds, kind, tail, head, np.ones(len(arc), dtype=bool), amount, details, caption)


def _used(result: Result, by_product: bool = False) -> tuple[Indices, NDArray[np.float64], Indices]:
    """For each arc and direction in use, and each product if asked: the arc, its flow and the product."""
    plan = result.checked_plan
    assert plan is not None
    used = plan.flows.amount.nonzero()
    arc, flow, product = plan.flows.arc[used], plan.flows.amount.floats()[used], plan.flows.commodity[used] * by_product
    lane, first = grouped(arc, (flow < 0).astype(np.int64), product)
    return arc[first], np.bincount(lane, flow, len(first)).astype(float), product[first]


def _ends(network: Network, arc: Indices, flow: NDArray[np.float64]) -> tuple[Indices, Indices]:
    tail, head = network.arcs.tail[arc], network.arcs.head[arc]
    return np.where(flow < 0, head, tail), np.where(flow < 0, tail, head)


def _lanes_in(result: Result, number: Mapping[str, int]) -> tuple[Indices, Indices, Indices, NDArray[np.float64]]:
    """For each lane in use: its ends by ``number``, how many parallel lanes come before it, and its flow."""
    arcs, (arc, flow, _) = result.network.arcs, _used(result)
    pair = grouped(arcs.tail, arcs.head)[0]
    by_pair, order = np.argsort(pair, kind="stable"), np.zeros(len(arcs), dtype=np.int64)
    order[by_pair] = np.arange(len(arcs)) - np.searchsorted(pair[by_pair], pair[by_pair])
    renumbered = np.array([number[name] for name in result.network.nodes.names], dtype=np.int64)
    tail, head = _ends(result.network, arc, flow)
    return renumbered[tail], renumbered[head], order[arc], np.abs(flow)


def _with_places_of(network: Network, base: Network) -> Network:
    """With the nodes that only the base has, at the end."""
    gone = np.array([name not in network.nodes.index for name in base.nodes.names], dtype=bool)
    return replace(network, nodes=network.nodes.followed_by(base.nodes.take(gone))) if gone.any() else network


def _changed_places(base: Result, other: Result, network: Network) -> Places:
    count, sides = len(network.nodes), []
    kind, is_site = np.zeros(count, dtype=np.int64), np.zeros(count, dtype=bool)
    for result in (base, other):
        own, amount = _plan_places(result), np.zeros(count)
        node = [network.nodes.index[name] for name in result.network.nodes.names]
        kind[node], is_site[node], amount[node] = own.kind, own.is_site, own.amount
        is_open = np.isin(np.arange(count), [network.nodes.index[name] for name in result.open])
        sides.append((amount, is_open | (amount > 0)))
    (before, was_open), (after, is_open) = sides
    nodes = network.nodes
    can_close = is_site & (nodes.fixed_cost.nonzero() | (nodes.open >= 0))
    kind[can_close & is_open & ~was_open] = _PLACE_KINDS.index(OPENED)
    kind[can_close & was_open & ~is_open] = _PLACE_KINDS.index(SHUT)

    def details(node: int) -> str:
        return f"{_figure(before[node])} before, {_amount(after[node], network)} now"

    return Places(_PLACE_KINDS, kind, np.maximum(before, after), is_site, details)
