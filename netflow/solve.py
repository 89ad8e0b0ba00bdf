"""The one entry point: picks the problem and method, runs it, and returns a checked answer."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from enum import StrEnum
from numbers import Real
from typing import TypeVar

from netflow.model.errors import InputError
from netflow.model.labels import Labels
from netflow.model.network import Network
from netflow.model.notices import guesses, warn_of_guesses
from netflow.model.numbers import exact
from netflow.model.result import Result
from netflow.model.task import EnteringRule, Method, Options, Problem, Watch
from netflow.model.validation import validate
from netflow.model.vector import Vector
from netflow.model.wording import listed
from netflow.problems import assignment, choice, single_commodity
from netflow.transforms.terminals import Nodes, node_names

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
) -> Result:
    """Solve a problem on the network. Infeasible and unbounded are results; bad input raises InputError.

    Without ``problem``, the data decide. ``horizon`` makes it a flow over periods 0 to that one.
    ``sources`` and ``sinks`` are each one node or several, by name or by the label that the node came with.
    ``start`` is a feasible flow, by arc, from which the method augmenting goes on.
    ``record`` keeps the steps of a named method in ``Result.trace``.
    ``time_limit`` is in seconds. ``progress`` is called now and then with a text and, if known, the fraction done.

    >>> from netflow import Arc
    >>> solve(Network.build([Arc("s", "a", 4, cost=5), Arc("a", "t", 3, cost=4)])).summary
    'Cheapest maximum flow: flow 3 at cost 27.'
    """
    options = replace(
        options_from(sources, sinks, horizon, time_limit, progress, network.labels),
        method=_one_of(Method, method, "method"),
        record=record,
        entering_rule=None if entering_rule is None else _one_of(EnteringRule, entering_rule, "entering rule"),
        start=None if start is None else _flows(start),
    )
    result = solve_with(network, problem_from(problem), options)
    warn_of_guesses(result.notices)
    return result


def solve_with(network: Network, problem: Problem | None, options: Options) -> Result:
    validate(network)
    problem = problem or choice.suggested_problem(network, options)
    choice.check_fit(network, problem, options)
    result = _solver(problem, options)(network, problem, options)
    result = assignment.naming_who_is_left(result, options) if options.advise else result
    return replace(
        result, notices=(*guesses(network.notices), *choice.left_out(network, problem, options), *result.notices)
    )


def problem_from(name: str | None) -> Problem | None:
    return None if name is None else _one_of(Problem, name, "problem")


def options_from(
    sources: Nodes = (),
    sinks: Nodes = (),
    horizon: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[str, float | None], None] | None = None,
    labels: Labels | None = None,
) -> Options:
    periods = None if horizon is None else _periods(horizon)
    sources, sinks = (node_names(nodes, labels or {}) for nodes in (sources, sinks))
    return Options(Method.AUTO, sources, sinks, periods, watch=Watch(time_limit, progress))


def _solver(problem: Problem, options: Options) -> Callable[[Network, Problem, Options], Result]:
    """Each family is loaded when it is first needed, which keeps the command line quick to start."""
    if problem.is_multicommodity:
        from netflow.problems import multicommodity

        return multicommodity.solve
    if problem is Problem.FRONTIER:
        from netflow.problems import frontier

        return frontier.solve
    if options.horizon is not None:
        from netflow.problems import over_time

        return over_time.solve
    return single_commodity.solve


def _periods(horizon: int) -> int:
    if not isinstance(horizon, Real) or isinstance(horizon, bool) or not horizon >= 0 or horizon % 1 != 0:
        raise InputError(f"The horizon must be a whole number of periods, 0 or more, not {horizon!r}.")
    return int(horizon)


def _one_of(choices: type[Choice], name: str, kind: str) -> Choice:
    try:
        return choices(name)
    except ValueError:
        known = listed(list(choices), most=len(choices), joined_by="or")
        raise InputError(f'There is no {kind} "{name}". Choose {known}.') from None


def _flows(flows: Iterable[object]) -> Vector:
    try:
        return Vector.of(map(exact, flows))
    except (TypeError, ValueError) as error:
        raise InputError(f"The starting flow can't be read: {error}. Give one number for each arc.") from None
