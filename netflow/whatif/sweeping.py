"""The analysis behind ``sweep``: the optimal flow and cost as one value runs over a range."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from netflow.model.edits import How, percent_factor
from netflow.model.errors import InputError, SolverError
from netflow.model.numbers import UNLIMITED, Number, divide, exact, show, simplest
from netflow.model.scenario import ONE_FIELD, Action, Change
from netflow.model.wording import counted, listed
from netflow.whatif.base_case import BaseCase, Delivery, difference
from netflow.whatif.findings import Findings
from netflow.whatif.piecewise import between, breakpoints, simplest_in

SWEPT = ("capacity", "cost", "supply", "demand")
_EDGE = Fraction(1, 10**7)
"""How closely the edge of the values that have a plan is found, as a part of the range."""
_PROBES = 16


@dataclass(frozen=True)
class Point:
    """The answer at one value: an end of the range, or a breakpoint."""

    value: Number
    flow: Number
    cost: Number | None
    """None if the problem does not minimise cost."""
    unmet: Number


@dataclass(frozen=True, kw_only=True, repr=False)
class Sweep(Findings):
    points: tuple[Point, ...] = ()
    flow_steps: bool = False
    """Whether each point's flow holds up to the next point and then jumps, as a cost outgrows a penalty."""


def _swept_field(change: Change) -> str | None:
    if change.action is Action.SCALE_DEMAND:
        return "demand"
    return ONE_FIELD[change.action][1] if change.action in ONE_FIELD else change.field


def swept_name(change: Change) -> str:
    """``capacity of a → b``, or ``factor on the cost where Mode is Truck``."""
    field, place = _swept_field(change), change.place
    if place.startswith("on ") and change.tail is not None and change.head is not None:
        place = f"of {change.lane}"
    elif field == "capacity" and place == f"at {change.node}":
        place = f"of {change.node}"
    what = f"all {field}" if place == "everywhere" else f"the {field} {place}"
    if is_factor(change):
        return f"factor on {what}"
    return f"amount added to {what}" if change.how is How.ADD else what.removeprefix("the ")


def is_factor(change: Change) -> bool:
    return change.how is How.SCALE or change.action is Action.SCALE_DEMAND


def range_end(change: Change, up_to: object) -> Number:
    """A number; or a text such as "+30%", which raises the present values, or else the change's own value."""
    try:
        if (factor := percent_factor(up_to) if isinstance(up_to, str) else None) is None:
            return exact(up_to)
    except ValueError as error:
        raise InputError(f"The end of the sweep can't be read: {error}. Give a number.") from None
    return factor if is_factor(change) else simplest(factor * (change.value or 0))


def analyse(case: BaseCase, change: Change, high: Number) -> Iterator[Sweep]:
    """Sweeps the change's value from its own up to ``high``.

    The flow to demands without a penalty is concave in a capacity, a supply or a demand. Where that flow is straight,
    the cost is convex. In a cost, that flow is constant and the total cost concave. Both need the openings held.
    """
    low = change.value
    if _swept_field(change) not in SWEPT or low is None:
        raise InputError(f'"{change}" has no value to sweep. Change a {listed(SWEPT, joined_by="or")}.')
    if not low < high < UNLIMITED:
        raise InputError(f"A sweep runs from a value to a larger finite one, not from {show(low)} to {show(high)}.")
    if change.action is Action.SET_SUPPLY and change.how is How.SET and low <= 0:
        raise InputError("A supply of 0 means no limit at a source, and a negative one is a demand. Start above 0.")
    curve = _Curve(case.with_openings_held(), change, low, high)
    yield curve.findings(complete=False)
    if (span := curve.span_with_a_plan()) is not None:
        curve.values.append(span[0])
        for value in curve.breakpoints(*span):
            curve.add(value)
            yield curve.findings(complete=False)
    yield curve.findings(complete=True)


class _Curve:
    def __init__(self, case: BaseCase, change: Change, low: Number, high: Number) -> None:
        self.case, self.change, self.low, self.high = case, change, low, high
        self.values: list[Number] = []
        self.deliveries: dict[Number, Delivery] = {}
        network = case.network
        has_penalties = not network.nodes.penalty.unlimited.all() or any(a.penalty is not None for a in network.amounts)
        self.flow_steps = _swept_field(change) == "cost" and case.meets_demands and has_penalties

    def add(self, value: Number) -> None:
        """Plans with different flows tie at a cost's breakpoint, so its row shows the one that stays best after it."""
        if self.flow_steps:
            self.deliveries[self.values[-1]] = self._with_flow_of(self.values[-1], between(self.values[-1], value))
            self.deliveries[value] = self._with_flow_of(value, self.values[-1])
        self.values.append(value)

    def _with_flow_of(self, value: Number, other: Number) -> Delivery:
        return replace(self.at(value), flow=self.at(other).flow, forgone=self.at(other).forgone)

    def at(self, value: Number) -> Delivery:
        if value not in self.deliveries:
            done = divide(self.values[-1] - self.low, self.high - self.low) if self.values else 0
            self.case.options.watch.tick(f"Solving at {show(value)}", float(done))
            self.deliveries[value] = replace(self.case.delivery_after([replace(self.change, value=value)]), result=None)
        return self.deliveries[value]

    def span_with_a_plan(self) -> tuple[Number, Number] | None:
        """The interval of values for which the problem is feasible and bounded, or None if no probe finds one."""
        probes = (self.low + divide((self.high - self.low) * i, _PROBES) for i in (0, _PROBES, *range(1, _PROBES)))
        inside = next((value for value in probes if self.at(value).flow is not None), None)
        return None if inside is None else (self._edge(inside, self.low), self._edge(inside, self.high))

    def _edge(self, inside: Number, outside: Number) -> Number:
        if self.at(outside).flow is not None:
            return outside
        while max(inside - outside, outside - inside) > _EDGE * (self.high - self.low):
            ends = sorted((inside, outside))
            middle = between(*ends)
            inside, outside = (inside, middle) if self.at(middle).flow is None else (middle, outside)
        simple = simplest_in(*sorted((Fraction(inside), Fraction(outside))))
        return inside if self.at(simple).flow is None else simple

    def breakpoints(self, low: Number, high: Number) -> Iterator[Number]:
        start = low
        for end in breakpoints(self._known(lambda delivery: delivery.served), low, high):
            if self.at(start).cost is None or self.at(end).cost is None:
                yield end
            else:
                yield from breakpoints(self._known(lambda delivery: delivery.cost), start, end)
            start = end

    def _known(self, figure: Callable[[Delivery], Number | None]) -> Callable[[Number], Number]:
        def at(value: Number) -> Number:
            if (amount := figure(self.at(value))) is None:
                raise SolverError(f"The solver found no plan at {show(value)}, between two values that have one.")
            return amount

        return at

    def findings(self, complete: bool) -> Sweep:
        found = [(value, self.deliveries[value]) for value in self.values]
        points = tuple(Point(value, each.flow or 0, each.cost, each.unmet + each.forgone) for value, each in found)
        table: dict[str, list[Number | None]] = {"value": list(self.values)}
        for name in ("flow", "unmet", "cost"):
            column: list[Number | None] = [getattr(point, name) for point in points]
            if name == "flow" or any(column) or (name == "cost" and 0 in column):
                table[name] = column
        sloped = ("cost",) if self.flow_steps else ("flow", "cost")
        table |= {f"{name}_per_unit": self._slopes(table[name]) for name in sloped if name in table}
        summary = self.case.qualified(self._summary(complete))
        return Sweep(summary=summary, table=table, complete=complete, points=points, flow_steps=self.flow_steps)

    def _slopes(self, column: list[Number | None]) -> list[Number | None]:
        """The slope from each row to the next."""
        slopes = [
            None if a is None or b is None else divide(difference(b, a), right - left)
            for (left, a), (right, b) in pairwise(zip(self.values, column, strict=True))
        ]
        return [*slopes, None][: len(column)]

    def _summary(self, complete: bool) -> str:
        subject = f"the {swept_name(self.change)}"
        if not self.values:
            verdict = "has a plan" if complete else "is solved yet"
            return f"No value of {subject} from {show(self.low)} to {show(self.high)} {verdict}."
        inner = [f"{float(x):.4g}" if is_factor(self.change) else show(x) for x in self.values[1:-1]]
        found = f"{counted(len(inner), 'breakpoint')}: {listed(inner, 6)}" if inner else "no breakpoint"
        summary = f"As {subject} runs from {show(self.values[0])} to {show(self.values[-1])}, the answer has {found}."
        whole = (self.values[0], self.values[-1]) == (self.low, self.high)
        return summary if whole or not complete else f"{summary} Outside that range it is infeasible or unbounded."
