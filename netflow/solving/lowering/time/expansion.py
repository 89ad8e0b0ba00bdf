"""The expanded network, and the way back from a flow on it to a plan over time."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from netflow.model.instance import Instance
from netflow.model.network import Network
from netflow.model.solution import Flows, Proof, Solution, Stock
from netflow.model.vector import Indices, Vector
from netflow.solving.lowering.origins import NONE, Origins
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
        moves, move = self.pruning.moves, self.copies.move
        links, waits = np.full(len(self.network.arcs) - len(move), NONE), moves.arc[move] == WAITING
        arc, store = np.where(waits, NONE, moves.arc[move]), np.where(waits, moves.tail[move], NONE)
        return Origins(self.original.network, np.append(arc, links), np.append(store, links), self.node_origin)

    def lift(self, solution: Solution) -> Solution:
        """The proof stays behind, as its prices are for the expanded network."""
        if solution.flows is None:
            return replace(solution, proof=Proof())
        flows, stock = self.plan(solution.flows)
        return replace(solution, flows=flows, stock=stock, proof=Proof())

    def plan(self, flows: Flows) -> tuple[Flows, Stock]:
        """Flows on the expanded network as shipments and stock."""
        moves, flows = self.pruning.moves, flows.take(flows.arc < len(self.copies.move))
        move, period = self.copies.move[flows.arc], self.copies.period[flows.arc]
        moved = Flows(flows.commodity, moves.arc[move], flows.amount * Vector(moves.direction[move]), period)
        waits = moved.arc == WAITING
        shipped, stored = moved.take(~waits), moved.take(waits)
        stock = Stock(stored.commodity, moves.tail[move[waits]], stored.amount, stored.period)
        return shipped.take(np.lexsort((shipped.period, shipped.arc, shipped.commodity))), stock
