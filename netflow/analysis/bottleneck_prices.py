"""The limits that hold a maximum flow back, each with its price. Price times limit, over all of them, is the flow."""

from dataclasses import dataclass

import numpy as np

from netflow.analysis import checker
from netflow.model.numbers import Number, divide, simplest
from netflow.model.result import Result, Table
from netflow.model.task import Task
from netflow.model.vector import Vector


@dataclass(frozen=True)
class Bottleneck:
    place: str
    kind: str
    """Capacity, lower bound, supply or demand."""
    limit: Number
    price: Number
    """One more unit of the limit adds at most this much flow. Negative for a lower bound."""
    arc: int | None = None
    node: int | None = None

    @property
    def worth(self) -> Number:
        return simplest(self.price * self.limit)


def bottlenecks(result: Result) -> list[Bottleneck]:
    """The dearest first. Without shares they are a minimum cut. Empty unless the result is a maximum flow."""
    if result.proof is None or result.terminals is None or (prices := result.proof.value_prices) is None:
        return []
    arcs, names, terminals = result.network.arcs, result.network.nodes.names, result.terminals
    task = Task(result.network, result.problem, terminals)
    reduced, at_nodes = checker.reduced_costs(task, Vector.full(len(arcs)), prices), checker.node_prices(task, prices)
    on_arcs = reduced.where(~arcs.undirected, -abs(reduced))
    found = []
    for arc in np.flatnonzero((on_arcs < 0) | ((on_arcs > 0) & (arcs.lower > 0))).tolist():
        kind, limits = ("capacity", arcs.capacity) if on_arcs[arc] < 0 else ("lower bound", arcs.lower)
        found.append(Bottleneck(arcs.label(arc), kind, limits[arc], divide(-on_arcs[arc], prices.value_price), arc=arc))
    for node in np.flatnonzero(at_nodes < 0).tolist():
        kind, price = "supply" if terminals.side[node] > 0 else "demand", divide(-at_nodes[node], prices.value_price)
        found.append(Bottleneck(names[node], kind, terminals.most[node], price, node=node))
    return sorted(found, key=lambda bottleneck: -bottleneck.price)


def table(found: list[Bottleneck]) -> Table:
    columns = {"bottleneck": "place", "kind": "kind", "limit": "limit", "price": "price", "price × limit": "worth"}
    return {header: [getattr(bottleneck, name) for bottleneck in found] for header, name in columns.items()}
