"""The questions that a step can carry, for the player's Predict mode. `Scene.ask` has the rules and an example."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from itertools import islice
from typing import Generic, TypeVar

from netflow.model.numbers import Number, exact, show
from netflow.ui.canvas.panels import PanelTable

T = TypeVar("T")
_MOST_REASONS = 30


@dataclass(frozen=True)
class Question:
    prompt: str
    """Up to about 140 characters. With the frame before, it must hold all that is needed to work out the answer."""
    _: KW_ONLY
    why: str
    """Why the answer is right. It is shown after any reply, so it must also suit a tie."""
    view: str | None = None
    """The view to show while asking."""
    front: PanelTable | None = None
    """The table to bring to the front while asking."""


@dataclass(frozen=True)
class Pick(Question, Generic[T]):
    """A question that is answered by picking one thing."""

    answer: T
    """What the method picks."""
    _: KW_ONLY
    ties: Collection[T] = ()
    """All else that is as right. It may include the answer."""
    wrong: Mapping[T, str] = field(default_factory=dict)
    """Why a tempting reply is wrong. Those for the answer and its ties are ignored, and the first 30 are kept."""
    otherwise: str = ""
    """Why any other reply is wrong, such as "That arc is not on the cycle." """

    def replies(self, key: Callable[[T], str]) -> dict[str, object]:
        """As the player reads them. `right` starts with the method's own pick."""
        right = list(dict.fromkeys(map(key, (self.answer, *self.ties))))
        wrong = {key(reply): why for reply, why in self.wrong.items() if key(reply) not in right}
        if len(wrong) > _MOST_REASONS:
            return {"right": right, "wrong": dict(islice(wrong.items(), _MOST_REASONS)), "otherwise": ""}
        return {"right": right, "wrong": wrong, "otherwise": self.otherwise}


@dataclass(frozen=True)
class WhichArc(Pick[int]):
    """Answered by a click on an arc, or from a list of the arcs in view. Arcs are numbered as for `Scene.mark`."""


@dataclass(frozen=True)
class WhichNode(Pick[int]):
    """Answered by a click on a node, or from a list of the nodes in view."""


@dataclass(frozen=True, kw_only=True)
class WhichOf(Pick[str]):
    """Answered by choosing one of a few texts, such as "Yes" and "No"."""

    options: Sequence[str]


@dataclass(frozen=True)
class HowMuch(Question):
    """Answered by typing a number, such as 1/3, 0.5, 1,200 or inf. Rounding to three digits or more is accepted."""

    answer: Number

    def replies(self) -> dict[str, object]:
        """As the player reads them: `value` is a numerator and a denominator, which is 0 for infinity."""
        if isinstance(self.answer, float) and math.isinf(self.answer):
            value = (1 if self.answer > 0 else -1, 0)
        else:
            value = Fraction(exact(self.answer)).as_integer_ratio()
        return {"value": [str(part) for part in value], "shown": show(self.answer)}
