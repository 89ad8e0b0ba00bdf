"""The arithmetic of a pivot as text, for the player's steps and for the game."""

from collections.abc import Sequence

from netflow.model.numbers import Number, show, simplest


def reduced_cost_sum(cost: Number, at_tail: Number, at_head: Number) -> str:
    """``1 - 10 + (-10) = -19``"""
    tail, head = (f"({show(value)})" if value < 0 else show(value) for value in (at_tail, at_head))
    return f"{show(cost)} - {tail} + {head} = {show(simplest(cost - at_tail + at_head))}"


def least_room(room: Sequence[Number], delta: Number) -> str:
    return f"δ = min({', '.join(shortened([show(amount) for amount in room]))}) = {show(delta)}"


def push(delta: Number) -> str:
    return f"Push {show(delta)} round the cycle." if delta else "δ is 0: a degenerate pivot moves no flow."


def shortened(items: list[str]) -> list[str]:
    return items if len(items) <= 8 else [*items[:5], "…", *items[-2:]]
