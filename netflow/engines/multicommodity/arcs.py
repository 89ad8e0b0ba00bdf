"""One linear program with a column for each commodity on each link. Only this form can hold shares.

Each commodity has a block of rows: its balance at each node, then ``flow - share * throughput = 0`` for each arc
with a share. Its columns are its flows, then its throughputs. The last rows sum the flows into each arc's load.
"""

import numpy as np

from netflow.engines.highs import expect_optimum as found
from netflow.engines.linear_program import Entries, Floats, LinearProgram, Optimum
from netflow.engines.multicommodity.scaled import NEGLIGIBLE, Scaled
from netflow.model.answer import Status
from netflow.model.errors import LimitError
from netflow.model.multicommodity import Duals, Flows, Potentials, Routing, RoutingTask
from netflow.model.task import Watch
from netflow.model.vector import Indices, Vector

NAME = "HiGHS"
MOST_COLUMNS = 3_000_000


def solve(task: RoutingTask, watch: Watch) -> Routing:
    if (size := len(task.network.commodities) * len(task.network.arcs)) > MOST_COLUMNS:
        raise LimitError(
            f"With split or assembly nodes, commodities times arcs may be {MOST_COLUMNS:,} at most; here it is "
            f"{size:,}. Join commodities, or leave out arcs that none of them needs."
        )
    model = _Program(Scaled(task), watch)
    best = model.program.minimise(model.cost)
    if best is Status.INFEASIBLE:
        return Routing(best, NAME, duals=model.conflict())
    if isinstance(best, Status):
        return Routing(best, NAME, model.flows(found(model.program.minimise(0 * model.cost))), ray=model.ray())
    unit = 1 if task.maximises else model.scaled.cost_unit
    return Routing(Status.OPTIMAL, NAME, model.flows(best), model.duals(best, unit))


class _Program:
    """After the blocks come a column for each end and each load, and a shortfall for each that has a least amount."""

    def __init__(self, scaled: Scaled, watch: Watch) -> None:
        self.scaled, task = scaled, scaled.task
        ends, count, arc_count = task.ends, len(task.network.commodities), len(task.network.arcs)
        block, self.height, self.width = self._block()
        self.first_load = count * self.height
        shift = np.arange(count)[:, None]
        self.flow_columns = shift * self.width + np.arange(len(scaled.arc))
        load_rows = np.tile(self.first_load + task.holder[scaled.arc], count)

        rows = np.append(ends.commodity * self.height + ends.node, self.first_load + np.arange(arc_count))
        signs = np.append(np.where(ends.is_sink, 1.0, -1.0), -np.ones(arc_count))
        least = np.append(np.where(ends.is_sink & (not task.maximises), scaled.amount, 0), scaled.lower)
        short = np.flatnonzero(least)
        rows, signs = np.append(rows, rows[short]), np.append(signs, -signs[short])
        matrix = Entries.join(
            Entries(
                (shift * self.height + block.rows).ravel(),
                (shift * self.width + block.columns).ravel(),
                np.tile(block.values, count),
            ),
            Entries(load_rows, self.flow_columns.ravel(), np.ones(len(load_rows))),
            Entries(rows, count * self.width + np.arange(len(rows)), signs),
        )
        costs = np.zeros((count, self.width))
        costs[:, : len(scaled.arc)] = [scaled.costs[first] for first in task.alike.tolist()]
        is_open = np.isfinite(costs.ravel())
        self.lower = np.concatenate([np.zeros(costs.size), least, np.zeros(len(short))])
        self.upper = np.concatenate([np.where(is_open, np.inf, 0), scaled.amount, scaled.capacity, 0 * short])
        self.cost = np.zeros_like(self.lower)
        if task.maximises:
            self.cost[costs.size + np.flatnonzero(ends.is_sink)] = -1
        else:
            self.cost[: costs.size] = np.where(is_open, costs.ravel(), 0)
        self.is_shortfall = np.arange(len(self.lower)) >= len(self.lower) - len(short)
        self.program = LinearProgram(matrix, np.zeros(self.first_load + arc_count), self.lower, self.upper, watch)

    def _block(self) -> tuple[Entries, int, int]:
        scaled, network = self.scaled, self.scaled.task.network
        links, ones = np.arange(len(scaled.arc)), np.ones(len(scaled.arc))
        parts = [Entries(scaled.tail, links, ones), Entries(scaled.head, links, -ones)]
        height, width = len(network.nodes), len(links)
        self.share_rows: list[tuple[Indices, Indices]] = []
        for shares, at in ((network.arcs.ratio, network.arcs.tail), (network.arcs.mix, network.arcs.head)):
            arcs = np.flatnonzero(shares.nonzero())
            rows, (nodes, node) = height + np.arange(len(arcs)), np.unique(at[arcs], return_inverse=True)
            parts += [Entries(rows, arcs, ones[arcs]), Entries(rows, width + node, -shares.floats()[arcs])]
            self.share_rows.append((arcs, rows))
            height, width = height + len(arcs), width + len(nodes)
        return Entries.join(*parts), height, width

    def flows(self, optimum: Optimum) -> Flows:
        amounts = optimum.values[self.flow_columns]
        commodity, link = np.nonzero(amounts > 0)
        return self.scaled.flows(commodity, link, amounts[commodity, link])

    def duals(self, optimum: Optimum, unit: float) -> Duals:
        network = self.scaled.task.network
        duals = np.where(np.abs(optimum.duals) > NEGLIGIBLE, optimum.duals * unit, 0)

        def potentials(own: Floats) -> Potentials:
            by_arc = np.zeros((2, len(network.arcs)))
            for prices, (arcs, rows) in zip(by_arc, self.share_rows, strict=True):
                prices[arcs] = -own[rows]
            return Potentials(Vector.approximate(own[: len(network.nodes)]), *map(Vector.approximate, by_arc))

        # A load that is held at 0 may get a negative price, which no proof needs.
        prices = np.where(self.scaled.lower > 0, -duals[self.first_load :], np.maximum(-duals[self.first_load :], 0))
        blocks = duals[: self.first_load].reshape(-1, self.height)
        return Duals(Vector.approximate(prices), tuple(map(potentials, blocks)))

    def conflict(self) -> Duals:
        """The duals of the least total shortfall."""
        self.program.bound(self.lower, np.where(self.is_shortfall, np.inf, self.upper))
        return self.duals(found(self.program.minimise(self.is_shortfall.astype(float))), 1)

    def ray(self) -> Flows:
        self.program.bound(np.zeros_like(self.lower), 1.0 * np.isinf(self.upper))
        return self.flows(found(self.program.minimise(self.cost)))
