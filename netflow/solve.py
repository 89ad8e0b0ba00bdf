"""The one entry point: picks the problem and method, runs it, and returns a checked answer."""

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import replace
from enum import StrEnum
from numbers import Real
from typing import TypeVar

from netflow.frontier import solving as frontier
from netflow.frontier.dichotomic_search import Sketch
from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.node_keys import NodeKeys, Nodes, node_names
from netflow.model.notices import guesses, warn_of_guesses
from netflow.model.numbers import exact
from netflow.model.options import Basis, EnteringRule, Options, Watch
from netflow.model.validation import validate
from netflow.model.vector import Vector
from netflow.model.wording import listed
from netflow.solving import assignment, choice
from netflow.solving.methods import Method
from netflow.solving.openings.deciding import Keep, decide
from netflow.solving.posing import pose
from netflow.solving.result import Result

Choice = TypeVar("Choice", bound=StrEnum)


def solve(
    network: Network,
    problem: str | None = None,
    *,
    method: str = "auto",
    sources: Nodes = (),
    sinks: Nodes = (),
    horizon: int | None = None,
    entering_rule: str | None = None,
    start: Iterable[object] | None = None,
    record: bool = False,
    time_limit: float | None = None,
    progress: Callable[[str, float | None], None] | None = None,
    max_open: int | None = None,
) -> Result:
    """Solve a flow problem on a network, and check the result.

    Parameters
    ----------
    network : Network
    problem : str, optional
        "max-flow", "min-cost", "min-cost-max-flow", "frontier", "multicommodity-min-cost" or
        "multicommodity-max-flow". By default it follows from the network's commodities, demands and costs.
    method : str
        "auto" takes any network. The others can record steps: "ford-fulkerson", "edmonds-karp", "dinic", "push-relabel"
        and "augmenting" for a maximum flow; "network-simplex", "successive-shortest-paths", "cycle-cancelling" and
        "bit-scaling" for a cheapest one; "bins" for two costs, and "gub" for several commodities. A transportation
        problem also takes "tableau-north-west", "tableau-least-cost" and "tableau-vogel", and an assignment
        "hungarian".
    sources, sinks : node or iterable of nodes, optional
        By name or original label. By default they follow from the nodes' roles or supplies, or from the arcs.
    horizon : int, optional
        Solve over time, in the periods from 0 to this one. By default it is the last period of a dated amount.
    entering_rule : str, optional
        For "network-simplex": "most-violated", "first-eligible" or "block-search".
    start : iterable of numbers, optional
        For "network-simplex" and "augmenting": a feasible flow to start from, with one number for each arc, such as
        an earlier result's ``flows``. One that is not feasible is refused.
    record : bool
        Keep the steps of a named method in ``Result.trace``.
    time_limit : float, optional
        In seconds. A search for which sites to open then gives its best plan so far, with the status "feasible".
    progress : callable, optional
        Called now and then with a text and the fraction done, or None if that is unknown.
    max_open : int, optional
        The most sites that may open, of those that have a fixed cost.

    Returns
    -------
    Result
        Also for an infeasible or unbounded problem: see its ``status`` and ``reason``.

    Raises
    ------
    InputError
        If the network or an argument is invalid, or the method can't take the network.
    SolverError
        If no solution passes the check, or as ``TimeLimitError`` if the time runs out.

    Examples
    --------
    >>> from netflow import Arc
    >>> solve(Network.build([Arc("s", "a", 4, cost=5), Arc("a", "t", 3, cost=4)])).summary
    'Cheapest maximum flow: flow 3 at cost 27.'
    """
    options = replace(
        options_from(sources, sinks, horizon, time_limit, progress, network.node_keys, max_open),
        method=_one_of(Method, method, "method"),
        record=record,
        entering_rule=None if entering_rule is None else _one_of(EnteringRule, entering_rule, "entering rule"),
        start=None if start is None or isinstance(start, Basis) else _flows(start),
        basis=start if isinstance(start, Basis) else None,
    )
    result = solve_with(network, problem_from(problem), options)
    warn_of_guesses(result.notices)
    return result


def solve_with(
    network: Network, problem: Problem | None, options: Options, sketch: Sketch | None = None, keep: Keep | None = None
) -> Result:
    """``sketch`` is shown an efficient boundary as it is found, and ``keep`` each better choice of openings."""
    validate(network)
    problem = problem or choice.suggested_problem(network, options)
    choice.check_options(network, problem, options)
    choice.check_fields(network, problem, Method(options.method))
    posed = frontier.underlying_problem(network, options) if problem is Problem.FRONTIER else problem
    instance = pose(network, posed, options)
    choice.check_matrix(instance, Method(options.method))
    result = (
        frontier.solve(instance, options, sketch) if problem is Problem.FRONTIER else decide(instance, options, keep)
    )
    result = assignment.naming_who_is_left(result, options) if options.advise else result
    notices = (
        *guesses(network.notices),
        *choice.left_out(network, problem, options),
        *instance.notices,
        *result.notices,
    )
    return replace(result, notices=notices)


def problem_from(name: str | None) -> Problem | None:
    return None if name is None else _one_of(Problem, name, "problem")


def options_from(
    sources: Nodes = (),
    sinks: Nodes = (),
    horizon: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[str, float | None], None] | None = None,
    node_keys: NodeKeys | None = None,
    max_open: int | None = None,
) -> Options:
    periods = None if horizon is None else _count(horizon, "The horizon", "periods")
    sites = None if max_open is None else _count(max_open, "The limit on open sites", "sites")
    sources, sinks = (node_names(nodes, node_keys or {}) for nodes in (sources, sinks))
    return Options(Method.AUTO, sources, sinks, periods, max_open=sites, watch=Watch(time_limit, progress))


def _count(value: int, what: str, unit: str) -> int:
    if not isinstance(value, Real) or isinstance(value, bool) or not value >= 0 or value % 1 != 0:
        raise InputError(f"{what} must be a whole number of {unit}, 0 or more, not {value!r}.")
    return int(value)


def _one_of(choices: type[Choice], name: str, kind: str) -> Choice:
    try:
        return choices(name)
    except ValueError:
        known = listed(list(choices), most=len(choices), joined_by="or")
        raise InputError(f'There is no {kind} "{name}". Choose {known}.') from None


def _flows(flows: Iterable[object]) -> Vector:
    try:
        if isinstance(flows, str | Mapping | Set):
            raise TypeError("it is not a list of numbers in the order of the arcs")
        return Vector.of(map(exact, flows))
    except (TypeError, ValueError) as error:
        raise InputError(f"The starting flow can't be read: {error}. Give one number for each arc.") from None
