"""The Predict questions that several methods share: the ratio test of a cycle or a path, and the least of a few."""

from collections.abc import Callable, Mapping

from netflow.model.numbers import Number, show
from netflow.model.wording import listed
from netflow.ui.canvas import HowMuch, Scene, WhichArc, WhichOf

MOST_ARCS = 200
"""In a larger network, a question that needs a look at every arc is not asked."""
_MOST_OPTIONS = 6


def ask_for_bottleneck(
    scene: Scene,
    rooms: Mapping[int, Number],
    blocking_arc: int,
    name: Callable[[int], str],
    noun: str,
    view: str | None = None,
) -> None:
    """First how much fits, then which arc limits it. ``rooms`` is by the scene's arc; ``noun`` is "cycle" or "path"."""
    least = min(rooms.values())
    scene.ask(
        HowMuch(
            f"How much flow can be sent along the marked {noun}?",
            least,
            why=f"Its arcs have room for {listed([show(room) for room in rooms.values()], 8, rest='other amounts')}, "
            "and the least counts. Going against an arc, the room is the flow that it can give up.",
        )
    )
    if len(rooms) > 1:
        scene.ask(
            WhichArc(
                f"Which arc blocks the {noun}, so that no more than {show(least)} can be sent?",
                blocking_arc,
                ties=[arc for arc, room in rooms.items() if room == least],
                why=f"No arc of the {noun} has less room than {show(least)}.",
                wrong={arc: f"{name(arc)} has room for {show(room)}." for arc, room in rooms.items()},
                otherwise=f"That arc is not on the {noun}.",
                view=view,
            )
        )


def least_of(
    prompt: str, values: Mapping[int, Number], answer: int, facts: Callable[[int], str], measure: str
) -> WhichOf:
    """Asks which item has the least value, from the ``facts`` of each. ``measure`` names the value, as in "ratio".

    The options are the answer and its nearest rivals, in the order of their numbers, which tells nothing.
    """
    rivals = sorted(values, key=lambda item: (item != answer, values[item]))[:_MOST_OPTIONS]
    options = {facts(item): values[item] for item in sorted(rivals)}
    return WhichOf(
        prompt,
        facts(answer),
        options=list(options),
        ties=[text for text, value in options.items() if value == values[answer]],
        why=f"The least {measure} is {show(values[answer])}.",
        wrong={text: f"Its {measure} is {show(value)}." for text, value in options.items()},
    )
