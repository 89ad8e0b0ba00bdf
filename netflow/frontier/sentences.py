"""The summaries and other sentences that describe an efficient boundary."""

from netflow.model.boundary import Boundary, Point, exchange_rates
from netflow.model.network import Network
from netflow.model.numbers import Number, show, simplest
from netflow.model.wording import counted
from netflow.solving.explain.headlines import by_period
from netflow.solving.result import Result


def criteria(network: Network) -> tuple[str, str]:
    return network.cost_name, network.cost2_name or "cost2"


def totals(network: Network, point: Point) -> str:
    """``cost 60 and CO2 64``"""
    return " and ".join(f"{name} {decimal(total)}" for name, total in zip(criteria(network), point, strict=True))


def decimal(value: Number) -> str:
    """Plans between corners are full of awkward fractions: ``535/34`` is shown as ``≈15.74``."""
    text = show(value)
    return roughly(value, max(len(str(abs(int(value)))) + 2, 3)) if "/" in text or "≈" in text else text


def roughly(value: Number, digits: int = 4) -> str:
    """For rates and bounds, whose last digits tell nothing: ``0.75``, ``≈0.3333``, ``≈12,345``."""
    rounded = float(f"{float(value):.{digits}g}") if -(10**digits) < value < 10**digits else round(value)
    text = show(rounded)
    return text if text == show(value) else f"≈{text}"


def explanation(result: Result, boundary: Boundary, leeway: Point) -> tuple[str, str, list[str]]:
    """The summary, the reason, and a notice if the boundary is incomplete."""
    assert result.flow_value is not None
    network, points = result.network, boundary.points
    sent = f"{'the maximum flow of' if result.instance.problem.maximises_flow else 'flow'} {show(result.flow_value)}"
    sent += by_period(result.instance)
    span = f"from {totals(network, points[0])} to {totals(network, points[-1])}"
    if not boundary.is_complete:
        first, second = (f"{roughly(most)} in {name}" for most, name in zip(leeway, criteria(network), strict=True))
        warning = f"Between the points found, a plan may be better by up to {first} or {second}."
        return (
            f"Stopped at the time limit with {counted(len(points), 'point')} for {sent}, {span}. {warning}",
            "Each point is a feasible plan, and its prices prove a line that no plan can cross.",
            ["The boundary is incomplete. Raise the time limit to find every corner."],
        )
    if len(points) == 1:
        summary = f"No trade-off: one plan for {sent} is best under both criteria, with {totals(network, points[0])}."
        return summary, "Node potentials prove the plan the best under each criterion.", []
    reason = (
        "Each corner is a feasible plan. Node potentials prove that no plan lies below any edge, "
        "and that the ends are the best under each criterion alone."
    )
    return f"{counted(len(points), 'corner')} for {sent}, {span}.", reason, []


def exchange(network: Network, rate: Number) -> str:
    first, second = criteria(network)
    return f"Each unit of {second} saved adds {roughly(rate)} to {first}."


def step_between(network: Network, before: Point, after: Point) -> str:
    """``cost +2 and CO2 -6``"""
    pairs = zip(criteria(network), before, after, strict=True)
    return " and ".join(f"{name} {signed(new - old)}" for name, old, new in pairs)


def signed(change: Number) -> str:
    text = decimal(simplest(change))
    return text if change <= 0 else f"≈+{text[1:]}" if text.startswith("≈") else f"+{text}"


def comparison(network: Network, points: list[Point], point: Point, corner: int | None) -> str:
    """Says how a point of the boundary differs from a neighbouring corner, and at what exchange rate."""
    if corner is None:
        return "No other plan does better under either criterion."
    other = points[corner]
    rate = exchange_rates(points)[corner if other.cost < point.cost else corner - 1]
    return f"Against corner {corner + 1:,}: {step_between(network, other, point)}. {exchange(network, rate)}"
