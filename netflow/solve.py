"""The one entry point: picks the problem and method, runs it, and returns a checked answer."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from enum import StrEnum
from numbers import Real
from typing import TypeVar

from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.result import Result
from netflow.model.task import EnteringRule, Method, Options, Problem, Watch
from netflow.model.validation import validate
from netflow.model.wording import listed
from netflow.problems import choice, single_commodity

Choice = TypeVar("Choice", bound=StrEnum)


def solve(
    network: Network,
    problem: str | None = None,
    *,
    method: str = "auto",
    sources: str | Iterable[str] = (),
    sinks: str | Iterable[str] = (),
    horizon: int | None = None,
    entering_rule: str | None = None,
    record: bool = False,
    time_limit: float | None = None,
    progress: Callable[[str, float | None], None] | None = None,
) -> Result:
    """Solve a problem on the network. Infeasible and unbounded are results; bad input raises InputError.

    Without ``problem``, the data decide. ``horizon`` makes it a flow over periods 0 to that one.
    ``record`` keeps the steps of a named method in ``Result.trace``.
    ``time_limit`` is in seconds. ``progress`` is called now and then with a text and, if known, the fraction done.

    >>> from netflow import Arc
    >>> solve(Network.build([Arc("s", "a", 4, cost=5), Arc("a", "t", 3, cost=4)])).summary
    'Cheapest maximum flow: flow 3 at cost 27.'
    """
    if not isinstance(network, Network):
        raise InputError("solve takes a Network. Make one with netflow.read, from_pandas or from_networkx.")
    options = Options(
        method=_one_of(Method, method, "method"),
        sources=_names(sources),
        sinks=_names(sinks),
        horizon=None if horizon is None else _periods(horizon),
        record=record,
        entering_rule=None if entering_rule is None else _one_of(EnteringRule, entering_rule, "entering rule"),
        watch=Watch(time_limit, progress),
    )
    validate(network)
    chosen = choice.suggested_problem(network, options) if problem is None else _one_of(Problem, problem, "problem")
    choice.check_fit(network, chosen, options)
    result = _solver(chosen, options)(network, chosen, options)
    return replace(result, notices=(*choice.left_out(network, chosen, options), *result.notices))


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


def _names(nodes: str | Iterable[str]) -> tuple[str, ...]:
    return tuple(map(str, nodes)) if isinstance(nodes, Iterable) and not isinstance(nodes, str) else (str(nodes),)
