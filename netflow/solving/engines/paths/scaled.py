"""An instance's numbers as floats near 1, since HiGHS's tolerances are absolute."""

import numpy as np

from netflow.model.instance import Instance
from netflow.model.solution import Flows
from netflow.model.vector import Indices, Vector
from netflow.solving.engines.highs import NEGLIGIBLE
from netflow.solving.engines.highs import typical_size as typical
from netflow.solving.engines.linear_program import Floats


class Scaled:
    """A *link* is one direction of an arc: the arcs in order, then the reverse of each undirected one."""

    def __init__(self, instance: Instance) -> None:
        self.instance, arcs, ends = instance, instance.network.arcs, instance.terminals
        back = np.flatnonzero(arcs.undirected)
        self.arc: Indices = np.concatenate([np.arange(len(arcs)), back])
        self.direction = np.repeat([1.0, -1.0], [len(arcs), len(back)])
        self.tail, self.head = np.append(arcs.tail, arcs.head[back]), np.append(arcs.head, arcs.tail[back])
        forced = (
            arcs.lower if instance.problem.maximises_flow else Vector.join(ends.most.take(ends.is_sink), arcs.lower)
        )
        self.unit = typical(forced if forced.any() else Vector.join(ends.most, arcs.capacity))
        self.lower, self.capacity, self.amount = (
            amounts.floats() / self.unit for amounts in (arcs.lower, arcs.capacity, ends.most)
        )
        costs = {first: instance.costs(first) for first in np.unique(instance.alike).tolist()}
        self.cost_unit = typical(Vector.join(*costs.values()))
        self.costs = {first: own.floats()[self.arc] / self.cost_unit for first, own in costs.items()}
        """By link, for the first of each set of commodities with the same costs. Infinite where closed."""

    def flows(self, commodity: Indices, link: Indices, amount: Floats) -> Flows:
        flows = Flows.summed(commodity, self.arc[link], Vector.approximate(amount * self.direction[link] * self.unit))
        return flows.take(np.abs(flows.amount.values) > NEGLIGIBLE * self.unit / 10)  # Opposite flows that cancel.
