"""Questions after the first answer. Each is settled by solving a changed network, with the usual check.

Every function takes ``problem`` and the keywords ``sources``, ``sinks``, ``horizon``, ``time_limit`` and ``progress``
as ``netflow.solve`` does. When the time limit ends the work, what was found comes back with ``complete`` false.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypedDict, Unpack

from netflow.model.errors import InputError
from netflow.model.labels import Nodes
from netflow.model.network import Network
from netflow.model.notices import guesses, warn_of_guesses
from netflow.model.numbers import exact
from netflow.model.scenario import Change, Scenario
from netflow.solve import options_from, problem_from
from netflow.whatif import comparing, damage, limiting, mending, sweeping
from netflow.whatif.question import F, Findings, Question, concluded


class Settings(TypedDict, total=False):
    sources: Nodes
    sinks: Nodes
    horizon: int | None
    time_limit: float | None
    progress: Callable[[str, float | None], None] | None


def question_from(network: Network, problem: str | None, settings: Settings, one_criterion: bool = True) -> Question:
    return Question.of(network, problem_from(problem), options_from(**settings, labels=network.labels), one_criterion)


def _findings(network: Network, stages: Iterator[F]) -> F:
    found = replace(concluded(stages), notices=guesses(network.notices), labels=network.labels)
    warn_of_guesses(found.notices, depth=2)
    return found


def bottlenecks(
    network: Network, problem: str | None = None, *, most: int | None = 20, **settings: Unpack[Settings]
) -> Findings:
    """The ``most`` capacities and supplies where one more unit is worth most, each confirmed by solving again.

    The worth is in cost saved where the demands are met, and otherwise in flow gained.

    >>> from netflow import Arc
    >>> bottlenecks(Network.build([Arc("s", "a", 4), Arc("a", "t", 9)])).summary
    'Each unit of capacity on s → a adds 1 to the flow, for the next 5.'
    """
    if most is not None and most < 1:
        raise InputError("Ask for at least one bottleneck.")
    return _findings(network, limiting.stages(question_from(network, problem, settings), most))


def sweep(
    network: Network, change: Change, up_to: object, problem: str | None = None, **settings: Unpack[Settings]
) -> Findings:
    """Runs the change's value from its own up to ``up_to``. The rows are the two ends and every breakpoint."""
    try:
        high = exact(up_to)
    except ValueError as error:
        raise InputError(f"The end of the sweep can't be read: {error}. Give a number.") from None
    return _findings(network, sweeping.stages(question_from(network, problem, settings), change, high))


def losses(
    network: Network, problem: str | None = None, *, of: str = "lanes", **settings: Unpack[Settings]
) -> Findings:
    """The ``"lanes"`` or ``"nodes"`` in use, ranked by the flow lost and then the extra cost when each is closed."""
    return _findings(network, damage.stages(question_from(network, problem, settings), of))


def mend(network: Network, problem: str | None = None, **settings: Unpack[Settings]) -> mending.Mend:
    """The least added capacity that makes the network feasible, and the best plan without it."""
    return _findings(network, mending.stages(question_from(network, problem, settings)))


def compare(
    network: Network,
    scenarios: Iterable[Scenario] | None = None,
    problem: str | None = None,
    **settings: Unpack[Settings],
) -> comparing.Comparison:
    """Solves the base and each scenario: by default those saved with the network."""
    question = question_from(network, problem, settings, one_criterion=problem is None)
    return _findings(network, comparing.stages(question, network.scenarios if scenarios is None else tuple(scenarios)))
