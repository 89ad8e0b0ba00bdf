"""Turns a solution in floats into simple fractions, for the checker to try exactly."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from netflow.model.numbers import simplest
from netflow.model.solution import Flows, Prices, Solution
from netflow.model.vector import Vector

_LARGEST_DENOMINATOR = 10**6
_LARGEST_SCALE = 10**9
_MOST_ROUNDED_SINGLY = 2_000


class _NotSimple(Exception):
    pass


def rounded_first(solution: Solution, floats_too: bool = True) -> Iterator[Solution]:
    """The solution in fractions, if its numbers look like any, and then as it is."""
    if (exact := rounded(solution)) is not None:
        yield exact
    if floats_too:
        yield solution


def rounded(solution: Solution) -> Solution | None:
    old = solution.proof
    try:
        flows = _flows(solution.flows)
        cost, value, conflict = map(_prices, (old.cost_prices, old.value_prices, old.conflict))
        proof = replace(old, cost_prices=cost, value_prices=value, conflict=conflict, endless=_flows(old.endless))
    except _NotSimple:
        return None
    return replace(solution, flows=flows, proof=proof)


def _flows(flows: Flows | None) -> Flows | None:
    if flows is None:
        return None
    amount = _fractions(flows.amount, singly=True)
    return replace(flows, amount=amount).take(amount.nonzero())


def _prices(prices: Prices | None) -> Prices | None:
    if prices is None:
        return None
    distinct = set(prices.by_commodity)
    exact = {own: own.mapped(lambda part: _fractions(part, singly=len(distinct) == 1)) for own in distinct}
    value_price = _fractions(Vector.of([prices.value_price]), singly=True)[0]
    return Prices(tuple(exact[own] for own in prices.by_commodity), value_price)


def _fractions(vector: Vector, singly: bool) -> Vector:
    """Grows a common denominator, one stray value at a time, until every value is a whole number of its parts.

    Where there is none, and ``singly`` allows the time, each value gets its own nearest fraction.
    """
    values, scale = vector.floats(), 1
    noise = 1e-14 * np.abs(values).max(initial=0) + 1e-11 * np.abs(values)
    while scale <= _LARGEST_SCALE and np.abs(values).max(initial=0) * scale < 2**53:
        if not (stray := np.abs(values * scale - np.round(values * scale)) > noise * scale).any():
            return Vector(np.round(values * scale).astype(np.int64), scale)
        if scale % (denominator := _nearest(values[stray.argmax()]).denominator) == 0:
            break
        scale = math.lcm(scale, denominator)
    distinct, slots = np.unique(values, return_inverse=True)
    if not singly or len(distinct) > _MOST_ROUNDED_SINGLY:
        raise _NotSimple
    return Vector.of(simplest(_nearest(value)) for value in distinct).take(slots)


def _nearest(value: float) -> Fraction:
    return Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
