"""Path generation: solve the master program, search for paths that are cheap at its prices, and repeat.

Cycles are generated too, for negative costs and for lower bounds. The aims are taken one after another: meet the
lower bounds, deliver as much as possible, then cut the cost.
"""

from dataclasses import dataclass

import numpy as np

from netflow.model.instance import Instance
from netflow.model.options import Watch
from netflow.model.solution import Flows, Potentials, Prices, Proof, Solution, Status
from netflow.model.vector import Vector
from netflow.solving.engines.highs import NEGLIGIBLE
from netflow.solving.engines.linear_program import Floats
from netflow.solving.engines.paths.master import SLACK, Master, Mixture
from netflow.solving.engines.paths.scaled import Scaled
from netflow.solving.engines.paths.search import GAIN, NONE, Graph, Walks

NAME = "path generation on HiGHS"

_TIE_BREAK = 1e-11
"""Added to each link in the search, so that of equally cheap paths it finds a short one."""

# The warm-up. These change how soon the answer comes, and never what it costs.
_CROWDING_FOR_A_TURN, _MOST_TURNS, _SHARE_DISCARDED = 9, 100, 0.8
_STEP, _GROWTH = 0.3, 1.0


@dataclass(frozen=True)
class Aim:
    """What is minimised."""

    text: str
    per_cost: float = 0
    per_link: float = 0
    per_shortfall: float = 0
    reward: float = 0
    """For each unit delivered."""


LOWER_BOUNDS = Aim("Meeting the lower bounds", per_shortfall=1)
MOST = Aim("Delivering as much as possible", reward=1)
CHEAPEST = Aim("Cutting the cost", per_cost=1)


def solve(instance: Instance, watch: Watch) -> Solution:
    run = _Generation(instance, watch)
    if instance.network.arcs.lower.any():
        run.pursue(LOWER_BOUNDS)
        if (run.mixture.shortfalls > SLACK * run.master.least[run.master.forced]).any():
            return Solution(Status.INFEASIBLE, NAME, Proof(conflict=run.prices(LOWER_BOUNDS)))
        run.master.hold_lower_bounds()
    run.warm_up(first_aim := run.first_aim())
    run.pursue(first_aim)
    if instance.problem.maximises_flow or not run.meets_demands():
        if (ray := run.pursue(MOST)) is not None:
            return run.unbounded(ray)
        if instance.problem.maximises_flow or not run.meets_demands():
            most = Solution(Status.OPTIMAL, NAME, Proof(value_prices=run.prices(MOST, value_price=1)), run.flows())
            if instance.problem.maximises_flow:
                return most
            return Solution(Status.INFEASIBLE, NAME, Proof(conflict=run.prices(MOST)), most_that_fits=most)
    run.master.hold_demands()
    if (ray := run.pursue(CHEAPEST)) is not None:
        return run.unbounded(ray)
    return Solution(Status.OPTIMAL, NAME, Proof(run.prices(CHEAPEST)), run.flows())


class _Generation:
    def __init__(self, instance: Instance, watch: Watch) -> None:
        self.instance, self.watch, self.scaled = instance, watch, Scaled(instance)
        self.graph = Graph(self.scaled)
        self.master = Master(self.graph, watch)
        self.mixture = Mixture(np.zeros(0), np.zeros_like(self.master.most), np.zeros(0))
        self.costs = self.lengths = np.zeros(0)
        """By walk."""

    def first_aim(self) -> Aim:
        """Delivery and cost at once. It usually ends at the answer, and by far better paths than delivery alone."""
        longest = 10 * np.sqrt(self.graph.real_nodes)
        if self.instance.problem.maximises_flow:
            return Aim(MOST.text, per_link=1 / longest, reward=1)
        dearest = max(np.abs(cost[np.isfinite(cost)]).max(initial=1) for cost in self.scaled.costs.values())
        return Aim("Routing the demands", per_cost=1, reward=longest * min(dearest, 1e3))

    def warm_up(self, aim: Aim) -> None:
        """Finds good first paths without the master, whose first prices swing wildly.

        Every demand takes its cheapest path, and the price of each overloaded limit rises, by ever smaller steps.
        """
        graph, most, amount = self.graph, self.master.most, self.scaled.amount
        worth, prices = np.where(np.isfinite(amount), aim.reward, -np.inf), np.zeros_like(most)
        turn, turns, usual = 0, 1, None
        while turn < turns:
            self.watch.tick(f"Looking for first paths: round {turn + 1}")
            loads = np.zeros_like(most)
            for first, cost in graph.costs.items():
                walks = graph.improving(first, self._weights(aim, cost, prices) + _TIE_BREAK, worth)
                walks = walks.take(walks.end != NONE)
                loads += np.bincount(graph.limit[walks.link], amount[walks.end][walks.walk], len(most))
                if turn >= _SHARE_DISCARDED * (turns - 1):
                    self._add(walks, cost)
            if usual is None:
                turns = min(int(np.sqrt(len(amount) * (loads > most).sum()) / _CROWDING_FOR_A_TURN), _MOST_TURNS)
            usual = loads if usual is None else 0.7 * usual + 0.3 * loads
            excess = np.clip((loads + usual) / 2 / np.maximum(most, NEGLIGIBLE) - 1, -1, 1)
            step = _STEP * (1 - turn / max(turns, 1)) * (aim.per_cost + aim.per_link + _GROWTH * prices)
            turn, prices = turn + 1, np.maximum(prices + step * excess, 0)
        self.master.add_rows(np.flatnonzero(prices))

    def pursue(self, aim: Aim) -> Flows | None:
        """Leaves the best mixture in ``mixture``; or, if there is no best, returns a ray."""
        while True:
            costs = aim.per_cost * self.costs + aim.per_link * self.lengths
            costs = costs - aim.reward * (self.master.walks.end != NONE)
            if (rays := self.master.endless & (costs < -GAIN / 2)).any():
                return self._flows(1.0 * (np.arange(len(rays)) == rays.argmax()))
            self.watch.tick(f"{aim.text}: {len(costs):,} paths so far")
            self.mixture = self.master.solve(costs, aim.per_shortfall)
            worth = aim.reward - self.mixture.prices[self.master.first_end :]
            added = 0
            for first, cost in self.graph.costs.items():
                weights = self._weights(aim, cost, self._prices()) + _TIE_BREAK
                added += self._add(self.graph.improving(first, weights, worth), cost)
            if not added:
                return None

    def meets_demands(self) -> bool:
        demands = self.master.demands
        return bool((self.master.loads(self._amounts())[demands] >= self.master.most[demands] * (1 - SLACK)).all())

    def flows(self) -> Flows:
        return self._flows(self._amounts())

    def unbounded(self, ray: Flows) -> Solution:
        return Solution(
            Status.UNBOUNDED, NAME, Proof(endless=ray, arc_count=len(self.instance.network.arcs)), self.flows()
        )

    def prices(self, aim: Aim, value_price: int = 0) -> Prices:
        """A potential is the value price less the distance from the origin, at the last prices of the limits."""
        unit = self.scaled.cost_unit if aim.per_cost else 1
        by_origin = {
            origin: Potentials(Vector.approximate(value_price - distance * unit))
            for first, cost in self.graph.costs.items()
            for origin, distance in self.graph.distances(
                first, self._weights(aim, cost, self._prices()), far=aim.reward
            )
        }
        return Prices(tuple(by_origin[origin] for origin in self.graph.origin_of.tolist()), value_price)

    def _prices(self) -> Floats:
        """Without the rounding errors that would put a price on a limit that does not exist."""
        prices, master = self.mixture.prices, self.master
        possible = np.where(prices > 0, np.isfinite(master.most), master.least > 0)
        return np.where(possible & (np.abs(prices) > NEGLIGIBLE), prices, 0)

    def _weights(self, aim: Aim, cost: Floats, prices: Floats) -> Floats:
        own = aim.per_cost * cost if aim.per_cost else np.where(np.isinf(cost), np.inf, aim.per_link)
        return own + prices[self.graph.limit]

    def _add(self, walks: Walks, cost: Floats) -> int:
        walks = self.master.add(walks)
        self.costs = np.append(self.costs, walks.totals(cost[walks.link]))
        self.lengths = np.append(self.lengths, walks.totals(np.ones(len(walks.link))))
        return len(walks)

    def _amounts(self) -> Floats:
        return np.append(self.mixture.amounts, np.zeros(len(self.costs) - len(self.mixture.amounts)))

    def _flows(self, amounts: Floats) -> Flows:
        walks = self.master.walks
        used = (amounts[walks.walk] > NEGLIGIBLE) & (walks.link < len(self.scaled.arc))
        return self.scaled.flows(walks.commodity[walks.walk[used]], walks.link[used], amounts[walks.walk[used]])
