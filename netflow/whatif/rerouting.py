"""What more of a limit is worth in a plain network, found by rerouting the optimal plan instead of solving again.

One more unit over a full link must return from its head to its tail through the residual network. So the worth is the
link's dual price less the length of the shortest way back, and it lasts for the largest flow that the shortest ways
carry. Each search also bounds the other limits, so that few need one: its distances give another set of optimal
prices, and its minimum cuts limit every way back that crosses them.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.errors import SolverError
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number, divide
from netflow.model.reach import strong_components
from netflow.model.solution import Flows, Prices, Proof, Solution, Status
from netflow.model.vector import Indices, Mask, Vector, indices
from netflow.solving.engines import maximum_flow
from netflow.solving.explain import Proved
from netflow.solving.residual import Floats, Links, Steps, graph, has_room
from netflow.verify import check
from netflow.verify.rejection import present, require
from netflow.whatif.limits import Limit
from netflow.whatif.ranking import Ranking, Worth


class Rerouting:
    """For an exact plan, and the limits that are one link. Lengths, distances and prices count in 1 / ``scale``."""

    def __init__(self, static: Instance, proved: Proved, limits: Sequence[Limit], ranking: Ranking) -> None:
        proof, verdict, is_flow = proved.solution.proof, proved.verdict, static.problem.maximises_flow
        prices, reduced = (proof.value_prices, verdict.for_value) if is_flow else (proof.cost_prices, verdict.for_cost)
        assert prices and reduced and verdict.plan, "the base is optimal"
        terminals, arc_count = static.terminals, len(static.network.arcs)
        if not is_flow and terminals.least == terminals.most:
            # More supply at one source lets another send less, so prices are measured from the dearest source.
            dearest = max(reduced.terminals.take(~terminals.is_sink & terminals.most.nonzero()), default=0)
            reduced = replace(reduced, terminals=reduced.terminals - Vector(terminals.sign) * dearest)
            prices = Prices.of(prices.potentials - dearest)
            static = replace(static, terminals=replace(terminals, least=terminals.least.where(terminals.is_sink)))
        self.static, self.plan, self.prices, self.limits, self.ranking = static, verdict.plan, prices, limits, ranking
        self.links = links = Links.of(static, verdict.plan, prices, reduced)
        steps, self.node_count = links.steps(), len(static.network.nodes) + 1
        self.link = indices(limit.arcs[0] if limit.arcs else arc_count + limit.terminals[0] for limit in limits)
        self.covers: Mask = indices(len(limit.arcs) <= 1 for limit in limits) > 0
        """By limit: whether ``worth`` takes it."""
        self.tail, self.head, self.scale = links.tail[self.link], links.head[self.link], links.reduced.scale
        self.price = -links.reduced.take(self.link).numerators(self.scale)
        steps = replace(steps, length=steps.length.numerators(self.scale))
        self.steps = steps.take(steps.length < self.price.largest())
        self.level, self.unmoved = self.steps.take(~self.steps.length.nonzero()), Vector.full(self.node_count)
        """The steps along which the plan can change at no cost, and the distances that go with them."""
        ranking.units[self.covers] = np.inf
        self._bound(self.price, self.level)

    def worth(self, limit: int) -> Worth | None:
        """For the ranking's leader, confirmed by the checker. None if a search finds it worthless or behind."""
        tail, head = self.tail[limit], self.head[limit]
        distances, prices, ways = self.unmoved, self.price, self.level
        if self._component[tail] != self._component[head]:
            prices, ways = self._reprice(distances := self.steps.distances(head, self.price[limit], self.node_count))
        if not prices[limit] or self.ranking.leader() != limit:
            # Whatever holds this limit back may lie at its tail, and hold back others that leave from near there.
            self._reprice(-self.steps.reversed().distances(tail, self.price[limit], self.node_count))
            return None
        units, flows = self._largest_return(ways, tail, head)
        if float(units) < self.ranking.units[limit]:
            for side in self._minimum_cuts(ways, flows, tail, head):
                room = ways.room.sum_by((side[ways.tail] & ~side[ways.head]).astype(np.int64), 2).floats()[1]
                self._lower(side[self.head] & ~side[self.tail], prices, np.full(len(prices), room))
        worth = Worth(divide(prices[limit], self.scale), units)
        self._confirm(limit, worth, distances, ways, flows)
        return worth

    @cached_property
    def _component(self) -> Indices:
        """By node. Within a component, flow gets from any node to any other at no cost."""
        return strong_components(self.level.tail, self.level.head, self.node_count)

    def _reprice(self, distances: Vector) -> tuple[Vector, Steps]:
        """With the distances taken from the potentials: the limits' prices, and the steps that cost nothing."""
        prices = self.price - distances.take(self.tail) + distances.take(self.head)
        ways = self.steps.take(~self.steps.slack(distances).nonzero())
        self._bound(prices := prices.where(prices > 0), ways)
        return prices, ways

    def _bound(self, prices: Vector, ways: Steps) -> None:
        """A limit that is worth its price sends no more back than can leave its head, or enter its tail."""
        leaving, entering = (ways.room.sum_by(ends, self.node_count).floats() for ends in (ways.tail, ways.head))
        units = np.minimum(leaving[self.head], entering[self.tail])
        self._lower(self.covers, prices, np.where(self.tail == self.head, np.inf, units))

    def _lower(self, chosen: Mask, prices: Vector, units: Floats) -> None:
        limits = np.flatnonzero(chosen & self.covers)
        self.ranking.lower(limits, Vector(prices.values[limits], self.scale).floats(), units[limits])

    def _largest_return(self, ways: Steps, tail: int, head: int) -> tuple[Number, Vector]:
        """The most that the ways take from the head to the tail, and its flows. If unlimited, the flows of a unit."""
        zeros = Vector.full(len(ways.tail))
        problem = FlowProblem(Vector.full(self.node_count), ways.tail, ways.head, zeros, ways.room, zeros)
        problem = problem.with_arcs(indices([tail]), indices([head]), Vector.of([UNLIMITED]), Vector.of([-1]))
        if (found := maximum_flow.solve(problem)) is None:
            raise SolverError("The amounts have no common denominator.")
        if found.cycle:
            return UNLIMITED, Vector(np.bincount(indices(found.cycle), minlength=len(problem.tail)))[:-1]
        return found.flows[len(zeros)], found.flows[:-1]

    def _minimum_cuts(self, ways: Steps, flows: Vector, tail: int, head: int) -> tuple[Mask, Mask]:
        """The head's side of the cut nearest to the head, and of that nearest to the tail."""
        back, on = has_room(flows, Vector.full(len(flows)), ways.room)
        left = graph(
            np.append(ways.tail[on], ways.head[back]), np.append(ways.head[on], ways.tail[back]), self.node_count
        )
        from_head, to_tail = np.zeros((2, self.node_count), dtype=bool)
        from_head[breadth_first_order(left, head)[0]] = to_tail[breadth_first_order(left.T, tail)[0]] = True
        return from_head, ~to_tail

    def _confirm(self, limit: int, worth: Worth, distances: Vector, ways: Steps, flows: Vector) -> None:
        """Has the checker prove the rerouted plan optimal with the limit raised, and compares its gain."""
        extra, links, link = 1 if worth.units == UNLIMITED else worth.units, self.links, self.link[[limit]]
        moved = (flows * Vector(ways.direction)).take(ways.arc >= 0), Vector(links.direction[link]) * extra
        arcs = np.append(ways.arc[ways.arc >= 0], links.arc[link])
        change = Vector.join(*moved).take(arcs >= 0).sum_by(arcs[arcs >= 0], len(self.static.network.arcs))
        shift = Vector((distances[:-1] - distances[-1]).values, self.scale)
        prices = Prices.of(self.prices.potentials - shift, self.prices.value_price)
        rerouted = Flows.by_arc(self.plan.flows.net(len(change)) + change)
        solution = Solution(Status.OPTIMAL, "rerouting", Proof(prices, prices), rerouted)
        verdict = check(self.limits[limit].raised(self.static, extra), solution)
        after = present(verdict.plan, "plan")
        gain = after.value - self.plan.value if self.static.problem.maximises_flow else self.plan.cost - after.cost
        require(gain == worth.rate * extra, "the rerouted plan does not gain what was found")
