"""Edits supplies, demands and penalties wherever they are held: on nodes, in amounts and in commodities."""

from dataclasses import replace

import numpy as np

from netflow.model.amounts import Amount
from netflow.model.edits import Edit, How
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.picking import node_index
from netflow.model.rows import Commodity
from netflow.model.vector import Mask, Vector
from netflow.whatif.rows import Reach, Rows


def adjusted(network: Network, rows: Rows, edit: Edit) -> tuple[Network, Reach]:
    """Only the rows that have such an amount change, except that one can be set at a node that is picked by name."""
    if rows.field.name == "penalty":
        return _with_penalties(network, rows, Edit(How.SET, UNLIMITED) if edit.value is None else edit)
    editor = _Editor(network, rows, Edit(How.SET, 0) if edit.value is None else edit)
    edited = editor.edited()
    if editor.reached:
        return edited, Reach(editor.reached, editor.total, rows.field.name)
    if edit.how is How.SET and rows.is_named:
        return editor.with_new_amount(), Reach(1, editor.total + 1, rows.field.name)
    verb = {How.SET: "set", How.ADD: "add to", How.SCALE: "scale"}[edit.how]
    raise InputError(f"There is no {rows.field.name} to {verb} there. Set one at a node that you pick by name.")


def supplies(network: Network) -> dict[str, Number]:
    """The nodes that have a supply, each with the largest that it has."""
    nodes = network.nodes
    found = {nodes.names[node]: nodes.supply[node] for node in np.flatnonzero(nodes.supply > 0).tolist()}
    stated = [(amount.node, amount.supply) for amount in network.amounts]
    for name, supply in [*stated, *(pair for commodity in network.commodities for pair in commodity.sources.items())]:
        if found.get(name, 0) < supply < UNLIMITED:
            found[name] = supply
    return found


def signed(network: Network, name: str, edit: Edit) -> list[tuple[str, Edit]]:
    """An edit of a node's supply, in which a negative value is a demand, as edits of the fields supply and demand."""
    value, own = edit.value or 0, network.nodes.supply[node_index(network, name, "name")]
    amounts = [amount.supply for amount in network.amounts if amount.node == name]
    has_supply = own > 0 or any(x >= 0 for x in amounts) or any(name in c.sources for c in network.commodities)
    if edit.how is not How.SET or not value:
        return [("supply" if has_supply else "demand", edit)]
    field, other = ("demand", "supply") if value < 0 else ("supply", "demand")
    turns_round = own * value < 0 and not amounts
    return [(other, Edit(How.SET, 0))] * turns_round + [(field, Edit(How.SET, max(value, -value)))]


def emptied(before: Network, after: Network) -> Mask:
    """By node: those whose own supply or demand has become 0."""
    old, new = before.nodes.supply, after.nodes.supply
    return np.append(old.nonzero(), np.zeros(len(new) - len(old), dtype=bool)) & ~new.nonzero()


def with_zeros_stated(before: Network, after: Network) -> Network:
    """A source with no stated supply may send any amount. So one whose supply became 0 gets an amount that says so."""
    if not (zeros := emptied(before, after)).any():
        return after
    nodes = np.flatnonzero(zeros & (before.nodes.supply > 0) & (after.nodes.is_source | after.may_supply))
    return replace(after, amounts=(*after.amounts, *(Amount(after.nodes.names[node], 0) for node in nodes.tolist())))


def _is_picked(network: Network, rows: Rows, node: str, commodity: str | None, period: int | None) -> bool:
    return (
        bool(rows.chosen[network.nodes.index[node]])
        and rows.commodity in (None, commodity)
        and rows.period in (None, period)
    )


class _Editor:
    """One edit of the supplies or the demands. It counts those that it reaches."""

    def __init__(self, network: Network, rows: Rows, edit: Edit) -> None:
        self.network, self.rows, self.edit, self.is_demand = network, rows, edit, rows.field.name == "demand"
        self.sign = -1 if self.is_demand else 1
        self.reached = self.total = 0

    def edited(self) -> Network:
        network = self.network
        nodes = replace(network.nodes, supply=self._of_nodes())
        return replace(
            network, nodes=nodes, amounts=self._amounts(), commodities=tuple(map(self._commodity, network.commodities))
        )

    def with_new_amount(self) -> Network:
        network, rows, nodes = self.network, self.rows, self.network.nodes
        node, value = int(rows.chosen.argmax()), self.sign * self._sizes(Vector.full(1))[0]
        own = {amount.commodity for amount in network.amounts if amount.supply > 0}
        is_shared = not self.is_demand and not all(c.sources or c.name in own for c in network.commodities)
        if network.commodities and rows.commodity is None and not (is_shared or nodes.supply.any()):
            raise InputError(
                "Supplies belong to the commodities here, and so do demands. Say which commodity it is for."
            )
        if rows.commodity is None and rows.period is None and not nodes.supply[node]:
            return replace(network, nodes=replace(nodes, supply=nodes.supply.where(~rows.chosen, value)))
        amount = Amount(nodes.names[node], value, rows.commodity, rows.period)
        return replace(network, amounts=(*network.amounts, amount))

    def _sizes(self, sizes: Vector, may_be_unlimited: bool = False) -> Vector:
        if ((new := self.edit.applied(sizes)) < 0).any():
            raise InputError(f"That makes a {self.rows.field.name} negative. Lower it by less, or by a percentage.")
        if not (new.bounded or may_be_unlimited):
            raise InputError(f"A {self.rows.field.name} can't be unlimited here. Give a finite number.")
        return new

    def _of_nodes(self) -> Vector:
        supply, rows = self.network.nodes.supply, self.rows
        held = supply < 0 if self.is_demand else supply > 0
        chosen = held & rows.chosen & (rows.commodity is None and rows.period is None)
        self.reached, self.total = self.reached + int(chosen.sum()), self.total + int(held.sum())
        if not chosen.any():
            return supply
        new = self._sizes(abs(supply.take(chosen))) * self.sign
        return supply.where(~chosen, new.take(np.maximum(np.cumsum(chosen) - 1, 0)))

    def _amounts(self) -> tuple[Amount, ...]:
        amounts = list(self.network.amounts)
        held = [row for row, amount in enumerate(amounts) if (amount.supply < 0) == self.is_demand]
        chosen = [
            row
            for row in held
            if _is_picked(self.network, self.rows, amounts[row].node, amounts[row].commodity, amounts[row].period)
        ]
        self.reached, self.total = self.reached + len(chosen), self.total + len(held)
        sizes = self._sizes(Vector.of(self.sign * amounts[row].supply for row in chosen), not self.is_demand)
        for row, size in zip(chosen, sizes, strict=True):
            amounts[row] = replace(amounts[row], supply=self.sign * size)
        return tuple(amounts)

    def _commodity(self, commodity: Commodity) -> Commodity:
        """One with a single source and a single sink has one amount, so there the supply follows the demand."""
        held = commodity.sinks if self.is_demand else commodity.sources
        chosen = {
            name: size
            for name, size in held.items()
            if _is_picked(self.network, self.rows, name, commodity.name, None)
            and (size != UNLIMITED or self.edit.how is How.SET)
        }
        self.reached, self.total = self.reached + len(chosen), self.total + len(held)
        if not chosen:
            return commodity
        new = {**held, **dict(zip(chosen, self._sizes(Vector.of(chosen.values()), True), strict=True))}
        if not self.is_demand:
            return replace(commodity, sources=new)
        sources = commodity.sources
        if len(sources) == len(new) == 1 and [*sources.values()] == [*held.values()]:
            sources = dict(zip(sources, new.values(), strict=True))
        return replace(commodity, sources=sources, sinks=new)


def _with_penalties(network: Network, rows: Rows, edit: Edit) -> tuple[Network, Reach]:
    """A demand without a penalty of its own has its node's, so it gets its own only if others there keep theirs."""
    nodes, is_whole = network.nodes, rows.commodity is None and rows.period is None
    reached = rows.chosen & is_whole & (~nodes.penalty.unlimited | (edit.how is How.SET))
    penalty, amounts = nodes.penalty.where(~reached, edit.applied(nodes.penalty)), list(network.amounts)
    for row, amount in enumerate(amounts):
        if amount.supply < 0 and _is_picked(network, rows, amount.node, amount.commodity, amount.period):
            node = nodes.index[amount.node]
            old = nodes.penalty[node] if amount.penalty is None else amount.penalty
            if (amount.penalty is not None or not is_whole) and (old != UNLIMITED or edit.how is How.SET):
                new, reached[node] = edit.of(old), True
                amounts[row] = replace(amount, penalty=None if new == penalty[node] == UNLIMITED else new)
    if not reached.any():
        raise InputError("There is no penalty to change there. Set one first, for whole nodes or for rows of demand.")
    edited = replace(network, nodes=replace(nodes, penalty=penalty), amounts=tuple(amounts))
    return edited, Reach(int(reached.sum()), len(nodes), "node")
