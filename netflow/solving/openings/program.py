"""The mixed-integer program: the linear program with everything open, and a column of 0 or 1 for each gate.

Each arc behind a gate has the row ``flow <= bound * opening``. The arcs that leave a site are behind its gate too,
where their bound is smaller than the site's: that says nothing new, but it makes the relaxation far tighter.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow.model.numbers import Number
from netflow.model.options import Watch
from netflow.model.vector import Indices, Mask, Vector
from netflow.solving.engines.highs import Highs, typical_size
from netflow.solving.engines.linear_program import Entries, Floats, Optimum
from netflow.solving.engines.mixed_integer import Progress, search
from netflow.solving.formulation import Formulation
from netflow.solving.lowering import Chain
from netflow.solving.lowering.origins import Part
from netflow.solving.openings.bounds import most_flow
from netflow.solving.openings.gates import Gates

_LEAK = 1e-9
"""More than this through a closed gate, in units of a typical amount, means that the opening was not really 0."""
_MOST_BOUNDS_BY_LP = 500


@dataclass(frozen=True)
class Choice:
    is_open: Mask | None
    """By gate. None if no choice was found."""
    objective: float
    bound: float
    """No choice has a lower objective. Infinite if there is no feasible choice."""
    is_final: bool = True
    """False if the search was stopped."""


Listener = Callable[[Choice], None]


class GateProgram:
    def __init__(self, gates: Gates, chain: Chain, value: float, watch: Watch) -> None:
        """``chain`` lowers the instance with every gate open, and ``value`` is as for ``most_flow``."""
        self.gates, self.formulation, self.watch = gates, Formulation(chain.static), watch
        self.highs = Highs(self.formulation.program, watch)
        self.width, lp = len(self.highs.lower), self.highs.lp
        bounds = most_flow(chain.static, value) / self.highs.unit
        self.gate, self.arc = _behind_gates(gates, chain, bounds)
        rows, columns = self.formulation.arc_columns(self.arc, *_directions(gates, chain, self.gate, self.arc))
        self.flow = Entries(rows, columns, np.ones(len(rows)))
        most = self._limited(bounds[self.arc])
        lp.add_columns(Entries.none(), np.zeros(len(gates)), np.ones(len(gates)))
        limited = np.flatnonzero(np.isfinite(most))
        # A row without a bound is left free, and then ``minimise`` sees the leak and branches on its gate.
        opening = Entries(limited, self.width + self.gate[limited], -most[limited])
        self.rows = lp.add_rows(
            Entries.join(self.flow, opening), np.full(len(most), -np.inf), np.where(np.isfinite(most), 0, np.inf)
        )
        self.is_limited = np.isfinite(most)
        group, room = gates.groups
        members = np.flatnonzero(group >= 0)
        lp.add_rows(
            Entries(group[members], self.width + members, np.ones(len(members))),
            np.full(len(room), -np.inf),
            room.astype(float),
        )

    def objective(self, flow_costs: Vector, gate_costs: Vector | None = None) -> Floats:
        """By column, from costs by column of the linear program and by gate."""
        fixed = np.zeros(len(self.gates)) if gate_costs is None else gate_costs.floats()
        return np.append(flow_costs.floats() * self.highs.unit, fixed)

    def add_budget(self, objective: Floats) -> Callable[[float], None]:
        """Adds a row that limits this objective. Returns the function that sets the limit."""
        used, unit, lp = np.flatnonzero(objective), typical_size(Vector.approximate(objective)), self.highs.lp
        row = lp.add_rows(
            Entries(np.zeros_like(used), used, objective[used] / unit), np.array([-np.inf]), np.array([np.inf])
        )
        return lambda limit: lp.bound_rows(row, np.array([-np.inf]), np.array([limit / unit]))

    @property
    def second_cost(self) -> Floats:
        """The second criterion as an objective."""
        return self.objective(self.formulation.column_costs(self.formulation.instance.network.arcs.cost2))

    def limit_second_cost(self, most: Number) -> None:
        """Sets the limit, or moves it. It is a hair wider than asked, so that a plan exactly on it is found."""
        self._set_second_limit(float(most) + 1e-9 * abs(float(most)))

    @cached_property
    def _set_second_limit(self) -> Callable[[float], None]:
        return self.add_budget(self.second_cost)

    def minimise(
        self,
        objective: Floats,
        offset: float = 0,
        listener: Listener | None = None,
        decided: Mapping[int, bool] | None = None,
        cutoff: float = math.inf,
    ) -> Choice:
        """The best choice. Where flow leaks through a gate that counts as closed, both its states are tried."""
        decided, unit = decided or {}, typical_size(Vector.approximate(objective))
        self._decide(decided)

        def heard(progress: Progress) -> None:
            is_open = (
                None
                if progress.values is None or self._leak(progress.values) is not None
                else self._open(progress.values)
            )
            if listener is not None:
                listener(
                    Choice(is_open, progress.objective * unit, -math.inf if decided else progress.bound * unit, False)
                )

        found = search(self.highs.lp, objective / unit, offset / unit, self.width + np.arange(len(self.gates)), heard)
        best = Choice(None, math.inf, found.bound * unit, found.is_final)
        if found.values is not None and (gate := self._leak(found.values)) is None:
            return Choice(self._open(found.values), found.objective * unit, best.bound, found.is_final)
        if not found.is_final or best.bound >= cutoff:
            return best
        if found.values is None:  # Unbounded: the cause is behind some gate that is not decided yet, or behind none.
            gate = next((gate for gate in range(len(self.gates)) if gate not in decided), None)
            if gate is None:
                return Choice(
                    np.array([decided[gate] for gate in range(len(decided))], dtype=bool), -math.inf, -math.inf
                )
        assert gate is not None
        opened = self.minimise(objective, offset, listener, {**decided, gate: True}, cutoff)
        closed = (
            self.minimise(objective, offset, listener, {**decided, gate: False}, min(cutoff, opened.objective))
            if opened.is_final and opened.objective > -math.inf
            else best
        )
        winner = min(opened, closed, key=lambda choice: choice.objective)
        return Choice(
            winner.is_open,
            winner.objective,
            max(best.bound, min(opened.bound, closed.bound)),
            opened.is_final and closed.is_final,
        )

    def _decide(self, decided: Mapping[int, bool]) -> None:
        lower, upper = np.zeros(len(self.gates)), np.ones(len(self.gates))
        lower[list(decided)] = upper[list(decided)] = list(decided.values())
        self.highs.lp.bound(np.append(self.highs.lower, lower), np.append(self.highs.upper, upper))
        self.is_shut = upper == 0
        most = np.where(self.is_limited | self.is_shut[self.gate], 0, np.inf)
        self.highs.lp.bound_rows(self.rows, np.full(len(most), -np.inf), most)

    def _open(self, values: Floats) -> Mask:
        return values[self.width :] > 0.5

    def _leak(self, values: Floats) -> int | None:
        """The closed gate with the most flow behind it, if any has."""
        flows = np.bincount(self.flow.rows, values[self.flow.columns], len(self.gate))
        flows[self._open(values)[self.gate] | self.is_shut[self.gate]] = 0
        return int(self.gate[flows.argmax()]) if flows.max(initial=0) > _LEAK else None

    def _limited(self, most: Floats) -> Floats:
        """Where a cycle hides the bound of a row, a linear program looks for the most that it can carry."""
        for row in np.flatnonzero(np.isinf(most))[:_MOST_BOUNDS_BY_LP].tolist():
            reward = -np.bincount(self.flow.columns[self.flow.rows == row], minlength=self.width).astype(float)
            if isinstance(best := self.highs.lp.minimise(reward), Optimum):
                most[row] = -(reward @ best.values) * (1 + 1e-9)
        return most


def _behind_gates(gates: Gates, chain: Chain, bounds: Floats) -> tuple[Indices, Indices]:
    """Pairs of a gate and an arc of the static instance that is empty while the gate is closed."""
    origins, network, arcs = chain.origins, gates.instance.network, chain.static.network.arcs
    gate_of_node, gate_of_lane = np.full(len(network.nodes), -1), np.full(len(network.arcs), -1)
    gate_of_node[gates.sites] = np.arange(len(gates.sites))
    gate_of_lane[gates.lanes] = len(gates.sites) + np.arange(len(gates.lanes))
    sites, lanes = (np.flatnonzero(origins.part == part) for part in (Part.SITE, Part.LANE))
    widest = np.zeros(len(network.nodes))
    np.maximum.at(widest, origins.index[sites], bounds[sites])
    leaving = lanes[bounds[lanes] < widest[origins.node[arcs.tail[lanes]]]]
    pairs = [
        (gate_of_node[origins.index[sites]], sites),
        (gate_of_node[origins.node[arcs.tail[leaving]]], leaving),
        (gate_of_lane[origins.index[lanes]], lanes),
    ]
    for is_backwards in (False, True):
        ways, gate_of_way = np.flatnonzero(gates.way_is_backwards == is_backwards), np.full(len(network.arcs), -1)
        gate_of_way[gates.ways[ways]] = len(gates) - len(gates.ways) + ways
        copies = lanes[((origins.direction[lanes] < 0) == is_backwards) | arcs.undirected[lanes]]
        pairs.append((gate_of_way[origins.index[copies]], copies))
    gate, arc = map(np.concatenate, zip(*pairs, strict=True))
    return gate[gate >= 0], arc[gate >= 0]


def _directions(gates: Gates, chain: Chain, gate: Indices, arc: Indices) -> tuple[Mask, Mask]:
    """By pair: whether the gate closes the arc from tail to head, and from head to tail."""
    first_way = len(gates) - len(gates.ways)
    is_backwards = np.append(np.zeros(first_way, dtype=bool), gates.way_is_backwards)[gate]
    is_undirected = chain.static.network.arcs.undirected[arc]
    return ~(is_undirected & is_backwards), is_undirected & (is_backwards | (gate < first_way))
