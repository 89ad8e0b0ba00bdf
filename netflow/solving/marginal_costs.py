"""What one more unit of each demand would cost: the slope of the least cost as that demand rises.

In a degenerate plan the prices of the proof are one choice among many, and only the highest is that slope. So each is
found as the cheapest *change* to the plan that delivers one more unit, and moves nothing past a bound that it is at.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from netflow.model.errors import LimitError, SolverError
from netflow.model.instance import PLAIN, Instance
from netflow.model.options import Watch
from netflow.model.solution import Prices, Status
from netflow.model.vector import Indices, Mask, Vector
from netflow.solving.explain import Proved
from netflow.solving.formulation import Formulation
from netflow.solving.lowering import Chain
from netflow.solving.lowering.origins import Origins, Part
from netflow.verify import Plan

Floats = NDArray[np.float64]
_NOISE = 1e-9


def marginal_costs(plan: Plan, proved: Proved, chain: Chain) -> Floats | None:
    """By terminal of the user's plan; infinite where no more can be delivered, and meaningless at a source.

    None unless the plan was proved the cheapest for these demands.
    """
    prices, static, terminals = proved.solution.proof.cost_prices, proved.verdict.plan, plan.instance.terminals
    if prices is None or static is None or plan.instance.problem.maximises_flow:
        return None
    if chain.original.terminals is not terminals:
        return None
    instance, origins = _with_unused_closed(static.instance, plan, chain.origins), chain.origins
    sinks = np.flatnonzero(instance.terminals.is_sink)
    try:
        is_plain = instance.features <= PLAIN
        slopes = _by_paths(instance, static, prices, sinks) if is_plain else _by_programs(instance, static, sinks)
    except (LimitError, SolverError):
        return None
    found = np.full(len(terminals), np.inf)
    found[origins.terminal[sinks]] = slopes
    return np.minimum(found, terminals.penalty.floats())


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


def _room(values: Vector, least: Vector, most: Vector) -> tuple[Mask, Mask]:
    """Whether each value can fall, and whether it can rise."""
    margin = 0 if values.is_exact else Vector.approximate(_NOISE * np.abs(values.floats()))
    return values - margin > least, values + margin < most


def _by_paths(instance: Instance, plan: Plan, prices: Prices, sinks: Indices) -> Floats:
    """In a plain network the change is a shortest path in the residual network, from a source with supply to spare."""
    from scipy.sparse import csr_array  # SciPy is slow to load.
    from scipy.sparse.csgraph import dijkstra

    arcs, terminals, root = instance.network.arcs, instance.terminals, len(instance.network.nodes)
    flow = plan.flows.net(len(arcs))
    can_fall, can_rise = _room(abs(flow), arcs.lower, arcs.capacity)
    less, more = _room(plan.handled, terminals.least, terminals.most)
    spare, potential = terminals.node[np.where(terminals.is_sink, less, more)], prices.potentials
    if not len(spare):
        return np.full(len(sinks), np.inf)
    top = potential[int(spare[potential.floats()[spare].argmin()])]
    rise = potential.take(arcs.head) - potential.take(arcs.tail)
    steps = [
        (arcs.tail, arcs.head, arcs.cost + rise, can_rise & (flow >= 0)),
        (arcs.head, arcs.tail, -arcs.cost - rise, can_fall & (flow > 0)),
        (arcs.head, arcs.tail, arcs.cost - rise, can_rise & (flow <= 0) & arcs.undirected),
        (arcs.tail, arcs.head, -arcs.cost + rise, can_fall & (flow < 0)),
        (np.full(len(spare), root), spare, potential.take(spare) - top, np.ones(len(spare), dtype=bool)),
    ]
    pair = np.concatenate([(tail * (root + 1) + head)[usable] for tail, head, _, usable in steps])
    length = np.maximum(np.concatenate([reduced.floats()[usable] for _, _, reduced, usable in steps]), 0)
    shortest_first = np.argsort(length, kind="stable")
    pair, first = np.unique(pair[shortest_first], return_index=True)
    graph = csr_array((length[shortest_first][first], np.divmod(pair, root + 1)), shape=(root + 1, root + 1))
    nodes = terminals.node[sinks]
    return np.asarray(dijkstra(graph, indices=root)[nodes] - (potential.take(nodes) - top).floats())


def _by_programs(instance: Instance, plan: Plan, sinks: Indices) -> Floats:
    """A linear program for each demand. They differ only in one total, so one basis answers most of them."""
    from netflow.solving.engines.highs import expect_optimum, typical_size  # HiGHS is slow to load.
    from netflow.solving.engines.linear_program import Entries, LinearProgram

    formulation = Formulation(instance)
    program, unit = formulation.program, typical_size(formulation.unit_costs)
    can_fall, can_rise = _room(formulation.values(plan), program.lower, program.upper)
    free, cost = can_fall | can_rise, formulation.unit_costs.floats() / unit
    if not free.any():
        return np.full(len(sinks), np.inf)
    kept, nothing = free[program.columns], np.zeros(program.row_count)
    matrix = Entries(program.rows[kept], (np.cumsum(free) - 1)[program.columns[kept]], program.entries.floats()[kept])
    can_fall, can_rise, cost = can_fall[free], can_rise[free], cost[free]
    changes = LinearProgram(matrix, nothing, np.where(can_fall, -np.inf, 0), np.where(can_rise, np.inf, 0), Watch())
    changes.highs.setOptionValue("presolve", "off")
    # A row's own slack may be in the basis. It is numbered after the columns, and can't move.
    can_fall, can_rise = (np.append(can, nothing > 0) for can in (can_fall, can_rise))

    def solve(rows: Indices) -> Floats | None:
        """The prices, if one more unit can leave at each of these rows."""
        changes.bound_rows(rows, -np.ones(len(rows)), -np.ones(len(rows)))
        best = changes.bounded_minimum(cost)
        changes.bound_rows(rows, np.zeros(len(rows)), np.zeros(len(rows)))
        return None if best is Status.INFEASIBLE else expect_optimum(best).duals

    rows, slopes = formulation.terminal_rows[sinks], np.full(program.row_count, np.inf)
    duals = solve(np.unique(rows))
    for row in np.unique(rows).tolist():
        if duals is not None:
            basic, change = changes.basic_change(row, -1)
            if not (((change > _NOISE) & ~can_rise[basic]) | ((change < -_NOISE) & ~can_fall[basic])).any():
                slopes[row] = -duals[row]
                continue
        if (duals := solve(np.array([row]))) is not None:
            slopes[row] = -duals[row]
    return slopes[rows] * unit
