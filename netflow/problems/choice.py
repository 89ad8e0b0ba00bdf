"""Which problem the data suggest, which methods can take it, and what would be left out of the answer."""

from collections.abc import Container

from netflow.model.errors import InputError
from netflow.model.network import EVERY_PERIOD, Network
from netflow.model.numbers import UNLIMITED
from netflow.model.task import Method, Options, Problem
from netflow.model.wording import listed

METHODS: dict[Problem, tuple[Method, ...]] = {
    Problem.MAX_FLOW: (Method.AUTO, Method.AUGMENTING),
    Problem.MIN_COST: (Method.AUTO, Method.NETWORK_SIMPLEX, Method.BIT_SCALING),
    Problem.MIN_COST_MAX_FLOW: (Method.AUTO, Method.NETWORK_SIMPLEX, Method.BIT_SCALING),
    Problem.FRONTIER: (Method.AUTO, Method.BINS),
    Problem.MULTICOMMODITY_MIN_COST: (Method.AUTO, Method.GUB),
    Problem.MULTICOMMODITY_MAX_FLOW: (Method.AUTO, Method.GUB),
}
TAKE_SHARES = (Method.AUTO, Method.AUGMENTING)


def has_demands(network: Network, options: Options) -> bool:
    """Whether the question is to meet demands, rather than to send as much as possible."""
    return bool((network.nodes.supply < 0).any()) and not (options.sources or options.sinks)


def suggested_problem(network: Network, options: Options, among: Container[Problem] = METHODS) -> Problem:
    """The problem that the data describe, among those given that the method solves."""
    likely = []
    if network.commodities and not (options.sources or options.sinks):
        open_ended = any(UNLIMITED in commodity.sinks.values() for commodity in network.commodities)
        likely.append(Problem.MULTICOMMODITY_MAX_FLOW if open_ended else Problem.MULTICOMMODITY_MIN_COST)
    likely += [Problem.FRONTIER] if network.cost2_name is not None else []
    likely += [Problem.MIN_COST] if has_demands(network, options) else []
    likely += [Problem.MIN_COST_MAX_FLOW] if network.arcs.cost.any() else []
    likely += [Problem.MAX_FLOW, Problem.MIN_COST_MAX_FLOW, *Problem]
    return next(problem for problem in likely if problem in among and options.method in METHODS[problem])


def check_fit(network: Network, problem: Problem, options: Options) -> None:
    """Refuse what the method can't take, naming the feature in the way and a method that can."""
    method = options.method
    if method not in METHODS[problem]:
        solved = listed([other for other, methods in METHODS.items() if method in methods])
        raise InputError(f"{method} solves {solved}, not {problem}. Use {listed(METHODS[problem], joined_by='or')}.")
    if options.record and method is Method.AUTO:
        raise InputError("auto records no steps. Name a method, such as network-simplex.")
    if options.entering_rule and method is not Method.NETWORK_SIMPLEX:
        raise InputError(f"An entering rule is for the method network-simplex, not {method}. Name that method.")
    if options.start is not None and (method is not Method.AUGMENTING or options.horizon is not None):
        raise InputError("A starting flow is for the method augmenting, without a horizon. Leave it out.")
    if network.has_shares and method not in TAKE_SHARES:
        node = int((network.is_split | network.is_assembly).argmax())
        kind = "a split node (ratio)" if network.is_split[node] else "an assembly node (mix)"
        able = listed([other for other in METHODS[problem] if other in TAKE_SHARES], joined_by="or")
        raise InputError(f"{network.nodes.names[node]} is {kind}, which {method} can't take. Use the method {able}.")
    if options.horizon is None and (network.arcs.period != EVERY_PERIOD).any():
        raise InputError(
            'The column "period" makes some arcs exist in one period only, which needs a flow over time. '
            "Give a horizon (--horizon), or leave that column out (--column period=)."
        )


def left_out(network: Network, problem: Problem, options: Options) -> list[str]:
    """A notice for each kind of data that the problem does not use."""
    notices = []
    timed = network.arcs.transit_time.any() or network.nodes.storage.any() or network.nodes.holding_cost.any()
    if timed and options.horizon is None:
        notices.append("Transit times and storage are not used without a horizon.")
    if network.commodities and not problem.is_multicommodity:
        notices.append(f"The commodities are not used: {problem} treats all flow as one product.")
    if network.cost2_name is not None and (problem.minimises_cost or problem is Problem.MULTICOMMODITY_MIN_COST):
        notices.append(f"The second cost ({network.cost2_name}) is not used: {problem} has one criterion.")
    return notices
