"""The limits that hold a maximum flow back, each with its price. Price times limit, over all of them, is the flow."""

from dataclasses import dataclass

import numpy as np

from netflow.model.numbers import Number, divide, simplest
from netflow.model.tables import Table
from netflow.solving.lowering.naming import LoweredNames
from netflow.solving.result import Result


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
    """The arc or the node is that of ``Result.static``."""

    @property
    def worth(self) -> Number:
        return simplest(self.price * self.limit)


def bottlenecks(result: Result) -> list[Bottleneck]:
    """The dearest first. Without shares they are a minimum cut. Empty unless the result is a maximum flow."""
    reduced = result.proved.verdict.for_value
    if reduced is None or (prices := result.proved.solution.proof.value_prices) is None:
        return []
    static, names = result.proved.instance, LoweredNames(result.chain)
    arcs, terminals, on_arcs = static.network.arcs, static.terminals, result.proved.limit_prices(reduced)
    found = []
    for arc in np.flatnonzero(on_arcs.nonzero()).tolist():
        kind, limits = ("capacity", arcs.capacity) if on_arcs[arc] > 0 else ("lower bound", arcs.lower)
        found.append(Bottleneck(names.label(arc), kind, limits[arc], divide(on_arcs[arc], prices.value_price), arc=arc))
    for row in np.flatnonzero(reduced.terminals < 0).tolist():
        kind, price = (
            "demand" if terminals.is_sink[row] else "supply",
            divide(-reduced.terminals[row], prices.value_price),
        )
        name, node = result.instance.terminal_name(result.origins.terminal[row]), int(terminals.node[row])
        found.append(Bottleneck(name, kind, terminals.most[row], price, node=node))
    return sorted(found, key=lambda bottleneck: -bottleneck.price)


def table(found: list[Bottleneck]) -> Table:
    columns = {"bottleneck": "place", "kind": "kind", "limit": "limit", "price": "price", "price × limit": "worth"}
    return {header: [getattr(bottleneck, name) for bottleneck in found] for header, name in columns.items()}
