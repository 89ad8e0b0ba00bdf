"""What one more unit of each demand would cost: the slope of the least cost as that demand rises.

In a degenerate plan the prices of the proof are one choice among many, and only the highest is that slope. So each is
found as the cheapest *change* to the plan that delivers one more unit, and moves nothing past a bound that it is at.
"""

from dataclasses import replace

import numpy as np

from netflow.model.errors import LimitError, SolverError
from netflow.model.instance import PLAIN, Instance
from netflow.model.options import Watch
from netflow.model.solution import Prices, Status
from netflow.model.vector import Indices, Mask
from netflow.solving.explain import Proved
from netflow.solving.formulation import Formulation
from netflow.solving.lowering import Chain
from netflow.solving.lowering.origins import Origins, Part
from netflow.solving.residual import NOISE, Floats, Links, graph, has_room
from netflow.verify import Plan

TIME_LIMIT = 60
"""Seconds, for the linear programs."""
_STEPS_IN_A_SOLVE = 10


def marginal_costs(plan: Plan, proved: Proved, chain: Chain) -> Floats | None:
    """By terminal of the user's plan; infinite where no more can be delivered, and meaningless at a source.

    None unless the plan was proved the cheapest for these demands, or if the work passes a limit.
    """
    prices, static, terminals = proved.solution.proof.cost_prices, proved.verdict.plan, plan.instance.terminals
    reduced = proved.verdict.for_cost
    if prices is None or reduced is None or static is None or plan.instance.problem.maximises_flow:
        return None
    if chain.original.terminals is not terminals:
        return None
    instance, origins = _with_unused_closed(static.instance, plan, chain.origins), chain.origins
    sinks = np.flatnonzero(instance.terminals.is_sink)
    try:
        if instance.features <= PLAIN:
            slopes = _by_paths(Links.of(instance, static, prices, reduced), prices, instance.terminals.node[sinks])
        else:
            slopes = _by_programs(instance, static, sinks)
    except (LimitError, SolverError):
        return None
    found = np.full(len(terminals), np.inf)
    found[origins.terminal[sinks]] = slopes
    return np.asarray(np.minimum(found, terminals.penalty.floats()))


def _with_unused_closed(static: Instance, plan: Plan, origins: Origins) -> Instance:
    """The solver may have left a site or a lane available whose fixed cost the plan does not pay."""
    network, arcs = plan.instance.network, static.network.arcs
    closed = np.zeros(len(arcs), dtype=bool)
    for part, unpaid in (
        (Part.SITE, network.nodes.fixed_cost.nonzero() & ~plan.is_open),
        (Part.LANE, network.arcs.fixed_cost.nonzero() & ~plan.loads.nonzero()),
    ):
        closed |= (origins.part == part) & np.isin(origins.index, np.flatnonzero(unpaid))
    return replace(static, network=replace(static.network, arcs=replace(arcs, capacity=arcs.capacity.where(~closed))))


def _by_paths(links: Links, prices: Prices, nodes: Indices) -> Floats:
    """In a plain network the change is a shortest path in the residual network, from a source with supply to spare."""
    from scipy.sparse.csgraph import dijkstra  # SciPy is slow to load.

    steps, outside = links.steps(), len(prices.potentials)
    distances = dijkstra(graph(steps.tail, steps.head, outside + 1, steps.length.floats()), indices=outside)
    return np.asarray(distances[nodes] - prices.potentials.take(nodes).floats())


def _by_programs(instance: Instance, plan: Plan, sinks: Indices) -> Floats:
    """A linear program for each demand. They differ only in one total, so one basis answers most of them."""
    formulation = Formulation(instance)
    changes, rows = _Changes(formulation, plan), formulation.terminal_rows[sinks]
    slopes, pending, wasted = np.full(formulation.program.row_count, np.inf), np.unique(rows), 0
    if not len(changes.cost):
        return slopes[rows]
    prices = changes.solve(pending)
    while len(pending):
        changes.watch.tick("Working out the cost of one more unit")
        # Testing all demands at once takes a step for each basic column at a bound. It is done when that is cheap
        # beside the demands that are left, and no oftener than the programs solved since have paid for.
        if prices is not None and wasted <= 0 and (steps := len(changes.at_a_bound)) < len(pending):
            fits = changes.fit(pending)
            slopes[pending[fits]], pending, wasted = prices[pending[fits]], pending[~fits], steps + 1
            continue
        row, pending = int(pending[0]), pending[1:]
        if prices is None or not changes.fits(row):
            prices, wasted = changes.solve(np.array([row])), wasted - _STEPS_IN_A_SOLVE
        if prices is not None:
            slopes[row] = prices[row]
        else:
            # The proof that this row can't have more holds for every row that it weights the same way.
            weights = changes.conflict
            pending = pending[weights[pending] * np.sign(weights[row]) <= 1e-7 * np.abs(weights).max()]
    return slopes[rows]


class _Changes:
    """The linear program of the changes that a plan has room for."""

    def __init__(self, formulation: Formulation, plan: Plan) -> None:
        from netflow.solving.engines.highs import typical_size  # HiGHS is slow to load.
        from netflow.solving.engines.linear_program import Entries, LinearProgram

        program, self.unit, self.watch = formulation.program, typical_size(formulation.unit_costs), Watch(TIME_LIMIT)
        can_fall, can_rise = has_room(formulation.values(plan), program.lower, program.upper)
        free, nothing = can_fall | can_rise, np.zeros(program.row_count)
        self.cost, kept = formulation.unit_costs.floats()[free] / self.unit, free[program.columns]
        matrix = Entries(
            program.rows[kept], (np.cumsum(free) - 1)[program.columns[kept]], program.entries.floats()[kept]
        )
        lower, upper = np.where(can_fall[free], -np.inf, 0), np.where(can_rise[free], np.inf, 0)
        self.program = LinearProgram(matrix, nothing, lower, upper, self.watch)
        self.program.highs.setOptionValue("presolve", "off")
        # A row's own slack may be in the basis. It is numbered after the columns, and can't move.
        self._bounds = np.append(lower, nothing) - NOISE, np.append(upper, nothing) + NOISE

    def solve(self, rows: Indices) -> Floats | None:
        """By row: its price, if one more unit can be taken out at all of these rows."""
        self.program.bound_rows(rows, -np.ones(len(rows)), -np.ones(len(rows)))
        best = self.program.bounded_minimum(self.cost)
        if best is Status.INFEASIBLE:
            self.conflict = self.program.conflict()
        self.program.bound_rows(rows, np.zeros(len(rows)), np.zeros(len(rows)))
        if best is Status.INFEASIBLE:
            return None
        if isinstance(best, Status):
            raise SolverError("The plan can be improved by more than rounding error.")
        basic = self.program.basic_columns()
        self.least, self.most = (bound[basic] for bound in self._bounds)
        self.at_a_bound = np.flatnonzero(np.isfinite(self.least) | np.isfinite(self.most))
        return -best.duals * self.unit

    def fits(self, row: int) -> bool:
        """Whether the last basis has room for one more unit at this row, which makes its price the slope."""
        change = -self.program.inverse_column(row)
        return bool(((change >= self.least) & (change <= self.most)).all())

    def fit(self, rows: Indices) -> Mask:
        """The same for many rows."""
        fits = np.ones(len(rows), dtype=bool)
        for place in self.at_a_bound.tolist():
            self.watch.tick("Working out the cost of one more unit")
            change = -self.program.inverse_row(place)[rows]
            fits &= (change >= self.least[place]) & (change <= self.most[place])
        return fits
