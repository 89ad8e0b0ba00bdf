"""The expanded network, and the way back from a flow on it to a plan over time."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from netflow.model.instance import Instance
from netflow.model.network import Network
from netflow.model.solution import Flows, Stock
from netflow.model.vector import Indices, Vector
from netflow.solving.lowering.origins import NONE, Origins, Part
from netflow.solving.lowering.time.pruning import WAITING, Copies, Pruning


@dataclass(frozen=True)
class Expansion:
    """The first arcs of the expanded network are the ``copies``; the rest only link them up."""

    instance: Instance
    """The static one. Its commodities and its terminals are in the original's order."""
    original: Instance
    pruning: Pruning
    copies: Copies
    node_origin: Indices

    @property
    def network(self) -> Network:
        return self.instance.network

    @property
    def horizon(self) -> int:
        assert self.original.horizon is not None
        return self.original.horizon

    @cached_property
    def origins(self) -> Origins:
        moves, move, same = self.pruning.moves, self.copies.move, Origins.same(self.original)
        waits = moves.arc[move] == WAITING
        part, index = np.where(waits, Part.STORE, Part.LANE), np.where(waits, moves.tail[move], moves.arc[move])
        copies = replace(same, part=part, index=index, direction=moves.direction[move], period=self.copies.period)
        return replace(
            copies.with_arcs(Part.LINK, np.full(len(self.network.arcs) - len(move), NONE)), node=self.node_origin
        )

    def plan(self, flows: Flows) -> tuple[Flows, Stock]:
        """Flows on the expanded network as shipments and stock."""
        moves, flows = self.pruning.moves, flows.take(flows.arc < len(self.copies.move))
        move, period = self.copies.move[flows.arc], self.copies.period[flows.arc]
        moved = Flows(flows.commodity, moves.arc[move], flows.amount * Vector(moves.direction[move]), period)
        waits = moved.arc == WAITING
        shipped, stored = moved.take(~waits), moved.take(waits)
        stock = Stock(stored.commodity, moves.tail[move[waits]], stored.amount, stored.period)
        return shipped.take(np.lexsort((shipped.period, shipped.arc, shipped.commodity))), stock
