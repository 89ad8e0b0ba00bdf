"""The plan that serves what can be served, where the demands that must be met can't all be.

A demand with a penalty stays optional: it is served only where that pays, and never in place of a required one.
"""

import math
from dataclasses import replace

from netflow.model.errors import SolverError
from netflow.model.instance import Instance, Problem
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.options import Options
from netflow.model.solution import Status
from netflow.model.vector import Mask, Vector
from netflow.solving.explain import headline
from netflow.solving.lowering import Chain
from netflow.solving.openings.deciding import decide
from netflow.solving.result import Result
from netflow.solving.run import answer
from netflow.verify import Plan, check_plan
from netflow.whatif.openings import Openings, best_openings, has_choices

_RISES, _RISE = 6, 100
"""How often, and by what factor, the penalty on required demand is raised until it outweighs every cost."""


def required(instance: Instance) -> Mask:
    """By terminal: the sinks that have no penalty."""
    return instance.terminals.is_sink & instance.terminals.penalty.unlimited


def has_penalties(instance: Instance) -> bool:
    return not instance.terminals.penalty.unlimited.all()


def serve_most(instance: Instance, options: Options) -> Result | None:
    """The cheapest such plan; but with commodities and no penalty, any. None if nothing at all can be sent."""
    if has_penalties(instance):
        return _cheapest_of_most(instance, options)
    return None if instance.terminals.is_sink.all() else finished(decide(_as_limits(instance), options), options)


def most_served(instance: Instance, options: Options) -> Result | None:
    """A linear problem's answer that serves as much as ``serve_most``. Its prices are in units of required demand."""
    if not has_penalties(instance):
        return serve_most(instance, options)
    free = without_costs(instance)
    shortfall = _with_penalties(free, Vector.full(len(free.terminals), 1).where(required(instance)))
    if has_choices(instance):
        if (is_open := best_openings(shortfall, Chain.of, options.watch)) is None:
            return None
        shortfall = Openings(is_open, 0).held_in(shortfall)
    return answer(shortfall, options)


def without_costs(instance: Instance) -> Instance:
    """With no cost per unit and no penalty above 0. An arc that is closed to a commodity stays closed."""
    network, nothing = instance.network, Vector.full(len(instance.network.nodes))
    free = Vector.full(len(network.arcs))
    network = replace(
        network,
        nodes=replace(network.nodes, cost=nothing, cost2=nothing, holding_cost=nothing),
        arcs=replace(network.arcs, cost=free, cost2=free),
        commodities=tuple(
            replace(commodity, costs={arc: cost for arc, cost in commodity.costs.items() if cost == UNLIMITED})
            for commodity in network.commodities
        ),
    )
    penalty = instance.terminals.penalty
    return replace(
        instance, network=network, terminals=replace(instance.terminals, penalty=penalty.where(penalty.unlimited))
    )


def _as_limits(instance: Instance) -> Instance:
    limits = instance.demands_as_limits()
    return limits if instance.commodities else replace(limits, problem=Problem.MIN_COST_MAX_FLOW)


def _with_penalties(instance: Instance, penalty: Vector) -> Instance:
    """With every demand optional."""
    old = instance.terminals
    return replace(
        instance, terminals=replace(old, least=Vector.full(len(old)), penalty=penalty.where(old.is_sink, UNLIMITED))
    )


def finished(result: Result, options: Options) -> Result:
    """The result, unless it is only the best that a search for openings has found."""
    if result.status is not Status.FEASIBLE:
        return result
    if options.watch.time_limit is not None:
        raise options.watch.out_of_time()
    raise SolverError("The best openings were not proved. The amounts may be too small, or differ too much in size.")


def _cheapest_of_most(instance: Instance, options: Options) -> Result | None:
    """A plan that is cheapest under some penalty on required demand, and serves the most, is the cheapest that does."""
    most = most_served(instance, options)
    if most is None or most.checked_plan is None:
        return most
    must, stated, network = required(instance), instance.terminals.penalty, instance.network
    target = most.checked_plan.handled.take(must).sum()
    costs = Vector.join(network.arcs.cost, network.nodes.cost, network.nodes.holding_cost, stated)
    penalty: Number = 10 * math.ceil(costs.largest() + 1)
    for _ in range(_RISES):
        result = finished(decide(_with_penalties(instance, stated.where(~must, penalty)), options), options)
        if (plan := result.checked_plan) is None:
            return result
        served = plan.handled.take(must).sum()
        if served >= target or (isinstance(served - target, float) and math.isclose(served, target, rel_tol=1e-8)):
            own = Plan(_with_penalties(instance, stated.where(~must)), plan.flows, plan.stock, plan.handling)
            check_plan(own)
            reason = f"No plan serves more than {show(target)} of the demand that has no penalty."
            return replace(result, instance=own.instance, summary=headline(own), reason=reason).with_plan(own)
        penalty *= _RISE
    raise SolverError("The cheapest plan that serves the most was not found. The costs may differ too much in size.")
