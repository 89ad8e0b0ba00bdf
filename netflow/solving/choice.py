"""Which problem the data suggest, whether a method can take it, and what the answer leaves out."""

from collections.abc import Container

from netflow.model.errors import InputError
from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import BUNDLES, CHOICES, SHARES, SITES, Instance, Problem
from netflow.model.messages import Message, Remedy, Severity
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED
from netflow.model.options import Options
from netflow.model.wording import listed
from netflow.solving import bipartite, lowering
from netflow.solving.lowering import Chain
from netflow.solving.methods import MatrixKind, Method, methods_for
from netflow.solving.posing import horizon_of


def has_demands(network: Network, options: Options) -> bool:
    """Whether the question is to meet demands, rather than to send as much as possible."""
    if options.sources or options.sinks:
        return False
    return bool(network.stated_ends[1].any()) or is_circulation(network)


def is_circulation(network: Network) -> bool:
    """Whether flow can only go round: there is no source or no sink, but a lower bound or a gain moves some."""
    nodes, arcs = network.nodes, network.arcs
    if nodes.supply.any() or network.amounts or nodes.is_source.any() or nodes.is_sink.any():
        return False
    if network.is_circulation:
        return True
    is_driven = arcs.lower.any() or (arcs.cost < 0).any() or (arcs.cost2 < 0).any()
    return bool(is_driven) and not all(ends.any() for ends in network.open_ends)


def suggested_problem(network: Network, options: Options, among: Container[Problem] = tuple(Problem)) -> Problem:
    """The problem that the data describe, among those given that the method solves."""
    likely = []
    if network.commodities and not (options.sources or options.sinks):
        open_ended = any(UNLIMITED in commodity.sinks.values() for commodity in network.commodities)
        likely.append(Problem.MULTICOMMODITY_MAX_FLOW if open_ended else Problem.MULTICOMMODITY_MIN_COST)
    features = {field.feature for field in network.fields_in_use}
    has_penalties = "nodes.penalty" in features or any(amount.penalty is not None for amount in network.amounts)
    likely += [Problem.FRONTIER] if network.cost2_name is not None and not (features & CHOICES or has_penalties) else []
    likely += [Problem.MIN_COST] if has_demands(network, options) else []
    likely += (
        [Problem.MIN_COST_MAX_FLOW]
        if features & {"arcs.cost", "nodes.cost", *CHOICES} - {"nodes.single_source"}
        else []
    )
    likely += [Problem.MAX_FLOW, Problem.MIN_COST_MAX_FLOW, *Problem]
    return next(problem for problem in likely if problem in among and problem in Method(options.method).spec.problems)


def check_options(network: Network, problem: Problem, options: Options) -> None:
    """Refuse a method that doesn't solve the problem, or an option that the method doesn't take."""
    method = Method(options.method)
    if problem not in method.spec.problems:
        able = listed(methods_for(problem), joined_by="or")
        raise InputError(f"{method} solves {listed(method.spec.problems)}, not {problem}. Use {able}.")
    if options.record and "record" not in method.spec.options:
        raise InputError(f"{method} records no steps. Name a method, such as network-simplex.")
    for option, what in (("entering_rule", "An entering rule"), ("start", "A starting flow")):
        if getattr(options, option) is not None and option not in method.spec.options:
            able = listed([other for other in Method if option in other.spec.options], joined_by="or")
            raise InputError(f"{what} is for the method {able}, not {method}. Name that method, or leave it out.")
    horizon, has_sites = horizon_of(network, options), any(field.feature in SITES for field in network.fields_in_use)
    if options.start is not None and horizon is not None:
        raise InputError("A starting flow gives no periods, so it is for a network without a horizon. Leave it out.")
    if options.start is not None and method is Method.AUGMENTING and (has_sites or network.amounts):
        raise InputError(f"{method} takes a starting flow only for a network without sites or amounts. Leave it out.")
    if horizon is None and (network.arcs.period != EVERY_PERIOD).any():
        trouble = 'The column "period" makes some arcs exist in one period only, which needs a horizon.'
        leave_out = Remedy("To leave that column out,", {"columns": {"period": ""}})
        raise InputError(Message(trouble, remedies=[Remedy("For a flow over time,", {"horizon": ...}), leave_out]))


def check_fields(network: Network, problem: Problem, method: Method) -> None:
    """Refuse a column that the method can't take, naming where it is and a method that can."""
    features = frozenset(field.feature for field in network.fields_in_use)
    if not (network.nodes.fixed_cost.nonzero() & (network.nodes.open < 0)).any():
        features -= {"nodes.fixed_cost"}  # Every site is forced open or closed, which leaves no choice.
    if not (unknown := features - lowering.reach(method.spec.features)):
        return
    field = next(field for field in network.fields_in_use if field.feature in unknown)
    row = int(getattr(network, field.table).given(field).argmax())
    where = network.arcs.label(row) if field.table == "arcs" else network.nodes.names[row]
    obstacle = f"{where} has a {field.name.replace('_', ' ')}"
    if unknown & SHARES:
        node = int((network.is_split | network.is_assembly).argmax())
        kind = "a split node (ratio)" if network.is_split[node] else "an assembly node (mix)"
        obstacle = f"{network.nodes.names[node]} is {kind}"
    raise _refusal(obstacle, features, problem, method)


def check_matrix(instance: Instance, method: Method) -> None:
    """Refuse a network that is not the kind of cost matrix that the method works on."""
    if (kind := method.spec.matrix) is None:
        return
    able = methods_for(instance.problem)[:2]
    obstacle = bipartite.posed_obstacle(instance)
    if not obstacle and kind is MatrixKind.ASSIGNMENT:
        obstacle, able = bipartite.amount_other_than_one(instance.network), (Method.AUTO, Method.TABLEAU_VOGEL)
    if obstacle:
        trouble = f"{method} takes only {kind} problems, and this is none: {obstacle}."
        raise InputError(Message(trouble, remedies=[Remedy("", {"method": str(other)}) for other in able]))


def check_bundles(chain: Chain, problem: Problem, method: Method) -> None:
    """Likewise for the one feature that only shows once the instance is lowered."""
    if (bundles := chain.static.bundles) and BUNDLES not in lowering.reach(method.spec.features):
        arcs, arc = chain.original.network.arcs, chain.origins.index[bundles[0][0]]
        why = "takes time" if chain.expansion and arcs.transit_time[arc] else "joins a site with a negative cost"
        obstacle = f"{arcs.label(arc)} is undirected and {why}, so its two directions share a capacity in each period"
        raise _refusal(obstacle, chain.static.features, problem, method)


def _refusal(obstacle: str, features: frozenset[str], problem: Problem, method: Method) -> InputError:
    able = [other for other in methods_for(problem) if features <= lowering.reach(other.spec.features)]
    trouble = f"{obstacle}, which {method} can't take.{'' if able else ' Leave it out.'}"
    return InputError(Message(trouble, remedies=[Remedy("", {"method": str(other)}) for other in able]))


def left_out(network: Network, problem: Problem, options: Options) -> list[str]:
    """A notice for each kind of data that the problem does not use."""
    notices = []
    if horizon_of(network, options) is None and any(field.over_time for field in network.fields_in_use):
        notices.append("Transit times and storage are not used without a horizon.")
    if network.commodities and not problem.is_multicommodity:
        notices.append(f"The commodities are not used: {problem} treats all flow as one product.")
    has_costs = any(field.name.endswith(("cost", "penalty")) for field in network.fields_in_use)
    has_costs |= any(c.costs for c in network.commodities) or any(amount.penalty for amount in network.amounts)
    if options.max_open is not None and not network.nodes.fixed_cost.any():
        notices.append(
            Message("No site has a fixed cost, so the limit on open sites is not used.", severity=Severity.GUESS)
        )
    if problem.minimises_cost and not has_costs:
        notices.append("No arc has a cost, so every feasible plan is as cheap as any other.")
    if network.cost2_name is not None and problem.minimises_cost:
        notices.append(f"The second cost ({network.cost2_name}) is not used: {problem} has one criterion.")
    return notices
