"""Which problem the data suggest, which methods can take it, and what would be left out of the answer."""

from netflow.model.errors import InputError
from netflow.model.network import EVERY_PERIOD, Network
from netflow.model.task import Method, Options, Problem
from netflow.model.wording import listed

METHODS: dict[Problem, tuple[Method, ...]] = {
    Problem.MAX_FLOW: (Method.AUTO,),
    Problem.MIN_COST: (Method.AUTO, Method.NETWORK_SIMPLEX),
    Problem.MIN_COST_MAX_FLOW: (Method.AUTO, Method.NETWORK_SIMPLEX),
}
_TAKE_SHARES = (Method.AUTO,)


def suggested_problem(network: Network, options: Options) -> Problem:
    """The problem that the data describe, among those that the method solves."""
    nodes = network.nodes
    has_demands = (nodes.supply < 0).any() and not (options.sources or options.sinks)
    likely = [Problem.MIN_COST] if has_demands else []
    likely += [Problem.MIN_COST_MAX_FLOW] if network.arcs.cost.any() else []
    likely += [Problem.MAX_FLOW, Problem.MIN_COST_MAX_FLOW, *Problem]
    return next(problem for problem in likely if options.method in METHODS[problem])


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
    if network.has_shares and method not in _TAKE_SHARES:
        node = int((network.is_split | network.is_assembly).argmax())
        kind = "a split node (ratio)" if network.is_split[node] else "an assembly node (mix)"
        able = listed([other for other in METHODS[problem] if other in _TAKE_SHARES], joined_by="or")
        raise InputError(f"{network.nodes.names[node]} is {kind}, which {method} can't take. Use the method {able}.")
    if (network.arcs.period != EVERY_PERIOD).any():
        raise InputError("Some arcs exist in one period only, and this problem has no time. Remove the period column.")


def left_out(network: Network, problem: Problem) -> list[str]:
    """A notice for each kind of data that the problem does not use."""
    notices = []
    if network.arcs.transit_time.any() or network.nodes.storage.any() or network.nodes.holding_cost.any():
        notices.append("Transit times and storage are not used: this answer is for a single period.")
    if network.commodities:
        notices.append(f"The commodities are not used: {problem} treats all flow as one product.")
    if network.cost2_name is not None and problem.minimises_cost:
        notices.append(f"The second cost ({network.cost2_name}) is not used: {problem} has one criterion.")
    return notices
