"""The arithmetic of a pivot as text, for the player's steps and for the game."""

from collections.abc import Callable, Sequence

from netflow.algorithms.kit.spanning_tree import Cycle
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.model.wording import listed

_MOST_ARCS_NAMED = 4


def reduced_cost_sum(cost: Number, tail: tuple[str, Number], head: tuple[str, Number]) -> str:
    """From the name and potential of each end.

    >>> reduced_cost_sum(1, ("C", 10), ("D", -10))
    'cost - π(C) + π(D) = 1 - 10 + (-10) = -19'
    """
    at_tail, at_head = (f"({show(value)})" if value < 0 else show(value) for _, value in (tail, head))
    total = show(simplest(cost - tail[1] + head[1]))
    return f"cost - π({tail[0]}) + π({head[0]}) = {show(cost)} - {at_tail} + {at_head} = {total}"


def rooms(cycle: Cycle, room: Sequence[Number], arc_name: Callable[[int], str]) -> str:
    """``A → C can take 2 more and B → C can give up 1``. Of a long cycle it names the arcs with the least room."""
    order = sorted(range(len(room)), key=lambda place: (room[place], -place))
    named = sorted(order if len(order) <= _MOST_ARCS_NAMED else order[: _MOST_ARCS_NAMED - 1])
    parts = [f"{arc_name(cycle.arcs[place])} {_can(cycle.directions[place], room[place])}" for place in named]
    return listed(parts + ["the others have no less room"] * (len(named) < len(room)))


def _can(direction: int, room: Number) -> str:
    if direction < 0:
        return f"can give up {show(room)}"
    return "has no limit" if room == UNLIMITED else f"can take {show(room)} more"


def push(delta: Number) -> str:
    if not delta:
        return "No flow moves: this is a degenerate pivot."
    return f"{show(delta)} {'unit goes' if delta == 1 else 'units go'} around the cycle."


def shortened(items: list[str]) -> list[str]:
    return items if len(items) <= 8 else [*items[:5], "…", *items[-2:]]
