"""Proportional tracing: where the goods at each place came from, and what they have cost so far.

A *place* is a commodity at a node in a period. A *move* is a shipment, or a wait from one period to the next. All that
meets at a place is mixed, so whatever leaves takes the same share of each cost that came in. That is one sparse linear
system, which holds whatever the yields, recipes and cycles. It is solved in floats.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from netflow.analysis.ledger import KINDS, NONE
from netflow.model.reach import reached
from netflow.model.vector import Indices, grouped
from netflow.verify import Plan

Floats = NDArray[np.float64]
ACCOUNTS = (*KINDS[:-1], "cost2")
"""The columns of every table of costs here. A shortage moves no goods, so it is not traced."""


def totals(groups: Indices, values: Floats, count: int) -> Floats:
    """The sum of the values, or of their rows, in each group."""
    sums = np.zeros((count, *values.shape[1:]))
    np.add.at(sums, groups, values)
    return sums


def _quotients(above: Floats, below: Floats) -> Floats:
    return np.asarray(np.divide(above, below, out=np.zeros(np.broadcast(above, below).shape), where=below > 0))


class Tracing:
    def __init__(self, plan: Plan) -> None:
        flows, stock, handling, terminals = plan.flows, plan.stock, plan.handling, plan.instance.terminals
        self.plan = plan
        visits = [
            (flows.commodity, plan.ends[0], flows.period),
            (stock.commodity, stock.node, stock.period),
            (flows.commodity, plan.ends[1], plan.arrival_periods),
            (stock.commodity, stock.node, stock.period + 1),
            (handling.commodity, terminals.node[handling.terminal], handling.period),
        ]
        commodity, node, period = (np.concatenate(column) for column in zip(*visits, strict=True))
        place, member = grouped(commodity, node, period)
        self.count, moves = len(member), len(flows) + len(stock.node)
        self.commodity, self.node, self.period = commodity[member], node[member], period[member]
        """By place."""
        self.start, self.end, at_terminal = np.split(place, [moves, 2 * moves])
        """By move, as are the next three."""
        self.arc = np.append(flows.arc, np.full(len(stock.node), NONE))
        self.sent = np.append(abs(flows.amount).floats(), stock.amount.floats())
        self.arrived = np.append(plan.arrivals.floats(), stock.amount.floats())

        handled, is_sink = np.maximum(handling.amount.floats(), 0), terminals.is_sink[handling.terminal]
        self.supplied = totals(at_terminal, handled * ~is_sink, self.count)
        """By place, as are the next two."""
        self.delivered = totals(at_terminal, handled * is_sink, self.count)
        self.volume = self.delivered + totals(self.start, self.sent, self.count)
        self.is_useful = reached(self.end, self.start, self.delivered > 0)
        """False where goods only go round, and never reach a customer."""

    @cached_property
    def charges(self) -> tuple[Floats, Floats]:
        """What is paid on each move, and on each place's own supply. A fixed cost is spread over the units."""
        plan, network, shipped = self.plan, self.plan.instance.network, self.arc != NONE
        nodes, arcs, arc, sent = network.nodes, network.arcs, self.arc[shipped], self.sent[shipped]
        at_site = np.zeros((len(nodes), len(ACCOUNTS)))
        at_site[:, ACCOUNTS.index("sites")] = nodes.cost.floats()
        at_site[:, ACCOUNTS.index("fixed")] = _quotients(nodes.fixed_cost.floats(), plan.total_throughput.floats())
        at_site[:, ACCOUNTS.index("cost2")] = nodes.cost2.floats()
        on_moves = at_site[self.node[self.end]] * (self.arrived * shipped)[:, None]
        on_moves[shipped, ACCOUNTS.index("transport")] += plan.charges.floats()
        on_moves[shipped, ACCOUNTS.index("fixed")] += (
            sent * _quotients(arcs.fixed_cost.floats(), plan.loads.floats())[arc]
        )
        on_moves[shipped, ACCOUNTS.index("cost2")] += sent * arcs.cost2.floats()[arc]
        on_moves[~shipped, ACCOUNTS.index("holding")] += plan.holding_charges.floats()
        return on_moves, at_site[self.node] * self.supplied[:, None]

    @cached_property
    def unit_costs(self) -> Floats:
        """By place and account: what a unit there has cost so far."""
        on_moves, on_supply = self.charges
        paid = on_supply + totals(self.end, on_moves, self.count)
        live = self.is_useful[self.end]
        share = _quotients(self.sent, self.volume[self.start])
        return _quotients(_passed_on(self.start[live], self.end[live], share[live], paid), self.volume[:, None])

    @cached_property
    def for_no_customer(self) -> Floats:
        """By account: the cost of goods that only go round, and of sites that are kept open though unused."""
        plan, wasted = self.plan, ~self.is_useful[self.end]
        on_moves, on_supply = self.charges
        lost = wasted & self.is_useful[self.start]
        costs = on_moves[wasted].sum(axis=0) + on_supply[~self.is_useful].sum(axis=0)
        costs += self.sent[lost] @ self.unit_costs[self.start[lost]]
        idle = plan.is_open & ~plan.total_throughput.nonzero()
        costs[ACCOUNTS.index("fixed")] += plan.instance.network.nodes.fixed_cost.floats()[idle].sum()
        return np.asarray(costs)

    @cached_property
    def kept(self) -> Floats:
        """By place: the part of its goods that is delivered at its own node, at once or after waiting there."""
        waits = self.arc == NONE
        share = _quotients(self.sent, self.volume[self.start])[waits]
        return _passed_on(self.end[waits], self.start[waits], share, _quotients(self.delivered, self.volume))

    @cached_property
    def is_ingredient(self) -> NDArray[np.bool_]:
        """By move."""
        return np.isin(self.arc, np.flatnonzero(self.plan.instance.network.arcs.per_unit > 0))

    @cached_property
    def originating(self) -> Floats:
        """By place: what is supplied there, or made there from a recipe."""
        return self.supplied + totals(self.end, self.arrived * self.is_ingredient, self.count)


def _passed_on(start: Indices, end: Indices, share: Floats, own: Floats) -> Floats:
    """Solves ``x[end] = own[end] + share * x[start]``, summed over all pairs."""
    if not len(start):
        return own
    from scipy.sparse import coo_array, eye_array  # SciPy is slow to load.
    from scipy.sparse.linalg import splu

    count = len(own)
    system = eye_array(count) - coo_array((share, (end, start)), shape=(count, count))
    return np.asarray(splu(system.tocsc()).solve(own))
