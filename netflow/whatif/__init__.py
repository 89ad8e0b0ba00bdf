"""What-if analyses. Each solves changed copies of a network, and every solution is checked as usual."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypedDict, Unpack

from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.node_keys import Nodes
from netflow.model.notices import warn_of_guesses
from netflow.model.scenario import Change, Scenario
from netflow.solve import options_from, problem_from
from netflow.whatif import comparing, damage, limiting, mending, site_counting, sweeping
from netflow.whatif.base_case import BaseCase
from netflow.whatif.findings import F, Findings, last_findings


class Settings(TypedDict, total=False):
    sources: Nodes
    sinks: Nodes
    horizon: int | None
    max_open: int | None
    time_limit: float | None
    progress: Callable[[str, float | None], None] | None


def base_case_from(network: Network, problem: str | None, settings: Settings, one_criterion: bool = True) -> BaseCase:
    return BaseCase.of(
        network, problem_from(problem), options_from(**settings, node_keys=network.node_keys), one_criterion
    )


def _findings(case: BaseCase, stages: Iterator[F]) -> F:
    found = replace(last_findings(stages), notices=case.guesses, node_keys=case.network.node_keys)
    warn_of_guesses(found.notices, depth=2)
    return found


def bottlenecks(
    network: Network, problem: str | None = None, *, most: int | None = 20, **settings: Unpack[Settings]
) -> Findings:
    """Rank the capacities, storage and supplies by what one more unit is worth. Each figure is checked.

    With open-or-closed choices, the findings are for the openings of the best plan.

    Parameters
    ----------
    network, problem, **settings
        As for ``solve``. The settings are ``sources``, ``sinks``, ``horizon``, ``max_open``, ``time_limit`` and
        ``progress``.
    most : int or None
        How many to list. None lists all.

    Returns
    -------
    Findings
        A ``summary`` and a ``table``, with the ``worth`` of a unit and ``for_units``, how far that holds. The worth
        is cost saved if the demands are met, and otherwise flow gained. ``complete`` is false if time ran out.

    Raises
    ------
    InputError
        If the problem has two criteria, is unbounded, or has lower bounds that no flow meets.

    Examples
    --------
    >>> from netflow import Arc
    >>> bottlenecks(Network.build([Arc("s", "a", 4), Arc("a", "t", 9)])).summary
    'Each unit of capacity on s → a adds 1 to the flow, for the next 5.'
    """
    if most is not None and most < 1:
        raise InputError("Ask for at least one bottleneck.")
    case = base_case_from(network, problem, settings)
    return _findings(case, limiting.analyse(case, most))


def sweep(
    network: Network, change: Change, up_to: object, problem: str | None = None, **settings: Unpack[Settings]
) -> Findings:
    """Follow the optimal flow and cost as one capacity, cost, supply or demand runs over a range.

    With open-or-closed choices, the openings are held at those of the unchanged network's best plan.

    Parameters
    ----------
    network, problem, **settings
        As for ``solve``. The settings are ``sources``, ``sinks``, ``horizon``, ``max_open``, ``time_limit`` and
        ``progress``.
    change : Change
        Of a capacity, a cost, a supply or a demand, on one row or on many. Its value starts the range.
    up_to : number or str
        The end of the range. After a change by a percentage, it may be one too, such as "+30%".

    Returns
    -------
    Findings
        A ``summary``, and a ``table`` with a row for each end and each breakpoint. Between rows the flow and the
        cost are linear. ``complete`` is false if time ran out.

    Raises
    ------
    InputError
        If the change has no value to vary or doesn't fit the network, or the range is empty or unlimited.

    Examples
    --------
    >>> from netflow import Arc
    >>> found = sweep(Network.build([Arc("s", "a", 4), Arc("a", "t", 9)]), Change.set_capacity("s", "a", 1), 20)
    >>> found.table["value"], found.table["flow"]
    ([1, 9, 20], [1, 9, 9])
    """
    high = sweeping.range_end(change, up_to)
    case = base_case_from(network, problem, settings)
    return _findings(case, sweeping.analyse(case, change, high))


def losses(
    network: Network, problem: str | None = None, *, of: str = "lanes", **settings: Unpack[Settings]
) -> Findings:
    """Close each arc or node that carries flow, one at a time, and rank them by the harm done.

    Open-or-closed choices are made afresh for each loss.

    Parameters
    ----------
    network, problem, **settings
        As for ``solve``. The settings are ``sources``, ``sinks``, ``horizon``, ``max_open``, ``time_limit`` and
        ``progress``.
    of : str
        "lanes" to close arcs, or "nodes".

    Returns
    -------
    Findings
        A ``summary``, and a ``table`` sorted by ``flow_lost``, then ``cost_change``. Flow lost to a demand that has
        a penalty counts only through its cost. ``complete`` is false if time ran out.

    Raises
    ------
    InputError
        If the problem has two criteria, is unbounded, or has lower bounds that no flow meets.

    Examples
    --------
    >>> from netflow import Arc
    >>> losses(Network.build([Arc("s", "t", 4), Arc("s", "a", 1), Arc("a", "t", 1)])).summary
    'The worst loss is s → t: 4 less is delivered.'
    """
    case = base_case_from(network, problem, settings)
    return _findings(case, damage.analyse(case, of))


def mend(network: Network, problem: str | None = None, **settings: Unpack[Settings]) -> mending.Mend:
    """Find the least added capacity, on lanes and at sites, that makes an infeasible network feasible.

    Parameters
    ----------
    network, problem, **settings
        As for ``solve``. The settings are ``sources``, ``sinks``, ``horizon``, ``max_open``, ``time_limit`` and
        ``progress``.

    Returns
    -------
    Mend
        A ``summary``, a ``table`` of the additions, their total ``added`` (None if no capacity would do), and a
        ``scenario`` that makes them. ``served`` is the best result without them, which leaves ``unmet`` demand.

    Raises
    ------
    InputError
        If the problem has two criteria, or is a multicommodity maximum flow whose lower bounds can't be met.

    Examples
    --------
    >>> from netflow import Arc, Node
    >>> mend(Network.build([Arc("s", "t", 4, cost=1)], [Node("s", 6), Node("t", -6)])).summary
    'The least added capacity that mends it is 2, on s → t. As it is, 4 of 6 can be served, at cost 4.'
    """
    case = base_case_from(network, problem, settings)
    return _findings(case, mending.analyse(case))


def compare(
    network: Network,
    scenarios: Iterable[Scenario] | None = None,
    problem: str | None = None,
    **settings: Unpack[Settings],
) -> comparing.Comparison:
    """Solve a network and each of its scenarios, and set the results side by side.

    Parameters
    ----------
    network, problem, **settings
        As for ``solve``. The settings are ``sources``, ``sinks``, ``horizon``, ``max_open``, ``time_limit`` and
        ``progress``.
    scenarios : iterable of Scenario, optional
        By default, those saved with the network.

    Returns
    -------
    Comparison
        A ``summary``, a ``table`` with a row for "Base" and for each scenario, and their ``results`` by name.
        ``to_pandas`` also gives the tables "costs", "waterfall", "sites", "suppliers", "changes" and "unmatched".
        ``changes(name)`` lists the arcs whose flow differs. ``complete`` is false if time ran out.

    Raises
    ------
    InputError
        If two scenarios have one name. A scenario that doesn't fit the network gets the status "not solved" instead.

    Examples
    --------
    >>> from netflow import Arc
    >>> compare(Network.build([Arc("s", "t", 4)]), [Scenario("Wider", [Change.set_capacity("s", "t", 7)])]).summary
    '"Wider" delivers 3 more than the base.'
    """
    case = base_case_from(network, problem, settings, one_criterion=problem is None)
    return _findings(case, comparing.analyse(case, network.scenarios if scenarios is None else tuple(scenarios)))


def site_counts(network: Network, problem: str | None = None, **settings: Unpack[Settings]) -> Findings:
    """Find the cheapest plan with exactly each number of open sites, of those that have a fixed cost.

    Parameters
    ----------
    network, problem, **settings
        As for ``solve``. The settings are ``horizon``, ``time_limit`` and ``progress``; ``max_open`` is not used.

    Returns
    -------
    Findings
        A ``summary``, and a ``table`` with a row for each number of ``sites``: its ``cost``, that cost by kind, and
        which are ``open``. The cost is None where no plan meets the demand. ``complete`` is false if time ran out.

    Raises
    ------
    InputError
        If no site has a fixed cost, there are no demands to meet, or no number of sites has a plan.

    Examples
    --------
    >>> from netflow import Arc, Node
    >>> sites = [Node("a", 9, fixed_cost=5), Node("b", 9, fixed_cost=7), Node("shop", -4)]
    >>> site_counts(Network.build([Arc("a", "shop", cost=2), Arc("b", "shop", cost=1)], sites)).summary
    'The cheapest plan opens 1 site, at 11. One more costs 5 more.'
    """
    case = base_case_from(network, problem, settings)
    return _findings(case, site_counting.analyse(case))
