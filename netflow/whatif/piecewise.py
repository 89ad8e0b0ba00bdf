"""Finds the breakpoints of a piecewise linear function that is convex or concave, from its values alone.

Three points on a line prove that such a function is straight between them. Between two straight stretches, the
next point tried is where their lines cross, which is the breakpoint if there is only one. Duals would give slopes
at less cost, but on a degenerate network they are not the slopes.
"""

import math
from bisect import insort
from collections.abc import Callable, Iterator
from fractions import Fraction

from netflow.model.numbers import Number, divide, simplest

_NOISE = 1e-9
_FINEST = Fraction(1, 10**7)
"""For approximate values: the narrowest stretch that is looked into, as a part of the whole range."""


def between(low: Number, high: Number) -> Number:
    """A simple number in the middle third, which keeps the solver's numbers small."""
    low, high = Fraction(low), Fraction(high)
    return simplest_in(low + (high - low) / 3, high - (high - low) / 3)


def simplest_in(low: Fraction, high: Fraction) -> Number:
    """The number with the smallest denominator from low to high; of several whole ones, the middle one."""
    if math.ceil(low) <= high:
        return (math.ceil(low) + math.floor(high)) // 2
    whole = math.floor(low)
    above = 1 / (high - whole)
    rest = math.ceil(above) if math.ceil(above) <= 1 / (low - whole) else simplest_in(above, 1 / (low - whole))
    return simplest(whole + 1 / Fraction(rest))


def breakpoints(function: Callable[[Number], Number], low: Number, high: Number) -> Iterator[Number]:
    """From left to right, ending with ``high``. The function is only asked for what the next breakpoint needs."""
    curve = _Curve(function, low, high)
    start = 0
    while start < len(curve.points) - 1:
        end = start + 1
        while end < len(curve.points) - 1 and curve.is_straight(end):
            end += 1
        unproved = next((i for i in (start, end) if i < len(curve.points) - 1 and not curve.is_proved(i)), None)
        if unproved is None:
            yield curve.points[end]
            start = end
        else:
            curve.refine(unproved)


class _Curve:
    """Stretch ``i`` runs from point ``i`` to the next."""

    def __init__(self, function: Callable[[Number], Number], low: Number, high: Number) -> None:
        self.function, self.width = function, high - low
        self.values = {point: function(point) for point in (low, high)}
        self.points = sorted(self.values)

    @property
    def is_approximate(self) -> bool:
        return any(isinstance(value, float) for value in self.values.values())

    def slope(self, stretch: int) -> Number:
        left, right = self.points[stretch : stretch + 2]
        return divide(self.values[right] - self.values[left], right - left)

    def is_straight(self, point: int) -> bool:
        if not 0 < point < len(self.points) - 1:
            return False
        left, middle, right = self.points[point - 1 : point + 2]
        bend = self.slope(point) - self.slope(point - 1)
        off_line = bend * divide((middle - left) * (right - middle), right - left)
        noise = _NOISE * max(math.fabs(self.values[x]) for x in (left, right)) if isinstance(bend, float) else 0
        return -noise <= off_line <= noise

    def is_proved(self, stretch: int) -> bool:
        too_fine = self.is_approximate and self.points[stretch + 1] - self.points[stretch] <= _FINEST * self.width
        return too_fine or self.is_straight(stretch) or self.is_straight(stretch + 1)

    def refine(self, stretch: int) -> None:
        left, right = self.points[stretch : stretch + 2]
        point = between(left, right)
        # Beyond the unproved stretches, which follow one another, the function may be straight again.
        beyond = next((i for i in range(stretch + 1, len(self.points) - 1) if self.is_proved(i)), None)
        if stretch > 0 and beyond is not None and self.slope(stretch - 1) != self.slope(beyond):
            crossing = self._crossing(stretch - 1, beyond)
            margin = _FINEST * self.width / 2 if self.is_approximate else 0
            point = crossing if left + margin < crossing < right - margin else point
        self.values[point] = self.function(point)
        insort(self.points, point)

    def _crossing(self, first: int, second: int) -> Number:
        (x1, s1), (x2, s2) = ((self.points[i], self.slope(i)) for i in (first, second))
        crossing = divide(self.values[x2] - self.values[x1] + s1 * x1 - s2 * x2, s1 - s2)
        if isinstance(crossing, float):
            slack = Fraction(self.width) * _FINEST / 100
            return simplest_in(Fraction(crossing) - slack, Fraction(crossing) + slack)
        return crossing
