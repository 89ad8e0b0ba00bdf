"""Lowerings: each rewrites an instance without some features, and leads an answer back.

The standard form, which removes terminals and undirected arcs for the papers' methods, is in ``algorithms/kit``.
Open-or-closed choices are made before any of these apply: see ``netflow.solving.openings``.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from netflow.model.instance import Instance
from netflow.solving.lowering import amounts, permits, recipes, sites, time
from netflow.solving.lowering.origins import Origins
from netflow.solving.lowering.time import Expansion
from netflow.verify import Plan, Rejected, check_plan

BEFORE_TIME = (recipes.LOWERING, sites.LOWERING, amounts.LOWERING)


def reach(features: frozenset[str]) -> frozenset[str]:
    """All that a method with these features can take, with the help of lowerings."""
    every = (*BEFORE_TIME, time.LOWERING, permits.LOWERING)
    return features.union(*(lowering.removes for lowering in every if lowering.needs <= features))


@dataclass(frozen=True)
class Chain:
    """The user's instance, lowered to a static one with only the features that the checker of proofs takes."""

    original: Instance
    static: Instance
    before_time: Origins | None
    expansion: Expansion | None

    @staticmethod
    def of(instance: Instance) -> Chain:
        lowered, origins = instance, None
        for lowering in BEFORE_TIME:
            if lowering.removes & lowered.features:
                lowered, step = lowering(lowered)
                origins = step if origins is None else origins.then(step)
        expansion = None if lowered.horizon is None else time.expand(lowered)
        return Chain(instance, lowered if expansion is None else expansion.instance, origins, expansion)

    @cached_property
    def origins(self) -> Origins:
        """From the static instance to the user's."""
        if self.expansion is None:
            return self.before_time or Origins.same(self.original)
        return self.before_time.then(self.expansion.origins) if self.before_time else self.expansion.origins

    def lift(self, static: Plan) -> Plan:
        """The plan on the user's own network, where it must be feasible and cost the same."""
        if self.static is self.original:
            return static
        plan = static if self.expansion is None else Plan(self.expansion.original, *self.expansion.plan(static.flows))
        plan = plan if self.before_time is None else self.before_time.lift(plan)
        check_plan(plan)
        mine, theirs = (plan.cost, static.cost) if self.original.problem.minimises_cost else (plan.value, static.value)
        is_close = isinstance(theirs, float) and math.isclose(
            mine, theirs, rel_tol=1e-7, abs_tol=1e-9 * abs(static.charges).sum()
        )
        if mine != theirs and not is_close:
            raise Rejected("The plan does not add up to the total that the solver found.")
        return plan
