"""What every lowering declares, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from netflow.model.instance import Instance, Terminals
from netflow.model.network import ArcTable, Commodity, NodeTable
from netflow.model.numbers import Number
from netflow.model.vector import Indices
from netflow.solving.lowering.origins import Origins

L = TypeVar("L", covariant=True)


@dataclass(frozen=True)
class Lowering(Generic[L]):
    """Calling it gives the simpler instance, with the way to lift an answer back."""

    name: str
    removes: frozenset[str]
    keeps: frozenset[str]
    """The features that it carries over. Any other feature in use is an error, never a silent loss."""
    needs: frozenset[str]
    """The features that the simpler instance always has, so that the method must take them."""
    build: Callable[[Instance], L]

    def __call__(self, instance: Instance) -> L:
        instance.refuse_unknown(self.removes | self.keeps, self.name)
        return self.build(instance)


class Lowered(NamedTuple):
    instance: Instance
    origins: Origins


def rebuilt(instance: Instance, nodes: NodeTable, arcs: ArcTable, terminals: Terminals) -> Instance:
    """The instance on other tables. Each commodity's sources and sinks follow the terminals."""
    amounts: list[tuple[dict[str, Number], dict[str, Number]]] = [({}, {}) for _ in instance.commodities]
    columns = (column.tolist() for column in (terminals.commodity, terminals.is_sink, terminals.node))
    for commodity, is_sink, node, amount in zip(*columns, terminals.most, strict=True) if amounts else ():
        if commodity >= 0:
            own = amounts[commodity][is_sink]
            own[nodes.names[node]] = own.get(nodes.names[node], 0) + amount
    commodities = tuple(Commodity(c.name, *own, c.costs) for c, own in zip(instance.commodities, amounts, strict=True))
    network = replace(instance.network, nodes=nodes, arcs=replace(arcs, names=nodes.names), commodities=commodities)
    return replace(instance, network=network, terminals=terminals)


def beside(nodes: NodeTable, chosen: Indices, suffix: str) -> tuple[NodeTable, Indices]:
    """The table with a new node for each chosen one, named after it; and the new nodes."""
    names = [f"{nodes.names[node]} ({suffix})" for node in chosen.tolist()]
    taken = set(nodes.names)
    for row, name in enumerate(names):
        while name in taken:
            name = f"{names[row]} {len(taken)}" if name == names[row] else f"{name}'"
        taken.add(name)
        names[row] = name
    return nodes.followed_by(NodeTable.of(names)), len(nodes) + np.arange(len(names))
