"""What is known of an answer, for a reader who has never used a solver."""

import re
from collections.abc import Callable

from netflow.model.network import Network
from netflow.model.solution import Status
from netflow.model.wording import listed
from netflow.solving.explain.single import CHEAPEST
from netflow.solving.result import Result

_EVERYDAY = {
    "A minimum cut allows": "These limits together allow",
    "At their prices, these limits allow": "These limits together allow",
    "solve for the cheapest maximum flow (min-cost-max-flow)": "ask for a plan that delivers what is possible",
    "solve for the most flow (multicommodity-max-flow)": "ask for a plan that delivers what is possible",
    "solve min-cost-max-flow": "ask for a plan that delivers what is possible",
    "HiGHS reports": "the search found",
    "the checker can't confirm that": "that could not be checked separately",
    "every feasible plan": "every plan that meets the limits",
    "This is for the chosen openings; others might do better": "This keeps the same sites and lanes open",
    "it is infeasible or unbounded": "there is no best plan",
    "breakpoints": "turning points",
    "breakpoint": "turning point",
    "lower bounds": "minimum amounts",
    "lower bound": "minimum amount",
    "An arc": "A lane",
    "an arc": "a lane",
    "arcs": "lanes",
    "arc": "lane",
    "Nodes": "Places",
    "Node": "Place",
    "nodes": "places",
    "node": "place",
    "commodities": "products",
    "commodity": "product",
}
_TERMS = rf"(?<![\w./\\-])(?:{'|'.join(map(re.escape, _EVERYDAY))})(?![\w/\\-]|\.\w)"


def everyday(network: Network, front_end: Callable[[str], str]) -> Callable[[str], str]:
    """Puts a message into everyday words. The user's own names, and anything in quotes, stay as they are.

    ``front_end`` first words the message's remedies."""
    names = (*network.nodes.names, *(commodity.name for commodity in network.commodities))
    own = sorted(filter(re.compile(_TERMS).search, names), key=len, reverse=True)
    # Names such as "node 1" to "node 9999" share their start, which is all that needs keeping.
    starts = dict.fromkeys(re.sub(r"(?<=\d)\d+$", "", name) for name in own)
    kept = "|".join([r'"[^"]*"', *(rf"(?<!\w){re.escape(name)}(?![^\W\d])" for name in starts)])
    pattern = re.compile(f"({kept})|{_TERMS}")
    return lambda message: pattern.sub(lambda found: found[1] or _EVERYDAY[found[0]], front_end(message))


def verdict(result: Result, word: Callable[[str], str]) -> tuple[str, str]:
    """What kind of answer it is, and a sentence or two more. ``word`` is what ``everyday`` returns."""
    problem = result.problem
    if result.status is Status.INFEASIBLE:
        return "No plan can meet every demand and limit.", word(result.reason)
    if result.status is Status.UNBOUNDED:
        return "There is no best plan, because a limit is missing.", word(result.reason)
    more = [f"Open: {listed(result.open, 8) or 'no site'}."] * result.network.nodes.fixed_cost.any()
    if result.status is Status.FEASIBLE:
        return "The best plan so far: the search did not finish.", " ".join([_other_choices(result), *more])
    if problem.maximises_flow:
        title = f"The {'cheapest ' * problem.minimises_cost}plan that delivers the most."
        return title, " ".join([*more, word(_what_limits(result))]).strip()
    if result.analysis is not None and "cost_by_kind" not in result.analysis:
        return "A plan that meets every demand and limit.", "Nothing has a cost, so other plans may do as well."
    return f"The {'most profitable' if result.profit is not None else 'cheapest'} plan.", " ".join(more)


def _what_limits(result: Result) -> str:
    return "" if result.fixed_network is not None else result.reason.removesuffix(CHEAPEST).strip()


def _other_choices(result: Result) -> str:
    better = "cheaper" if result.problem.minimises_cost else "better"
    if result.gap is None:
        return "Nothing is known yet of other choices."
    margin = f"more than {100 * result.gap:.3g}% " * (result.gap > 1e-9)
    return f"The search found that no other choice is {margin}{better}."


def what_is_known(result: Result) -> list[str]:
    """How far a plan can be trusted."""
    claims = ["delivers the most"] * result.problem.maximises_flow + ["costs the least"] * result.problem.minimises_cost
    how = f"to within {result.tolerance:g} of each number" if result.tolerance else "exactly, with no rounding"
    lines = [f"A separate check has confirmed, {how}, that the plan keeps every limit in your data."]
    if result.fixed_network is None:
        return [*lines, f"It has also proved that this plan {', and of such plans '.join(claims)}."]
    return [
        *lines,
        f"It has also proved that the plan {listed(claims)} for this choice of open sites and lanes.",
        f"{_other_choices(result)} That rests on the search alone, since no short proof of it exists.",
    ]
