"""Phrases that the sentences of several lessons share."""

from collections.abc import Sequence

from netflow.model.wording import listed

IN_FOCUS = "in focus"
"""The legend's words for the halo on whatever a step changes or its sentence speaks of."""


def place(name: str) -> str:
    """A node's name for use beside amounts: ``Farm``, but ``node 4``."""
    return f"node {name}" if name[:1].isdigit() else name


def more_and_less(rising: Sequence[str], falling: Sequence[str]) -> str:
    """``more on a → b and b → c, and less on a → c``. Many arcs are described rather than listed."""
    sides = (("more", rising, "point that way"), ("less", falling, "point the other way"))
    return ", and ".join(
        f"{change} on {listed(arcs) if len(arcs) <= 2 else f'the {len(arcs):,} arcs that {way}'}"
        for change, arcs, way in sides
        if arcs
    )
