"""The error for an answer that fails the check, and the assertions that raise it."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from netflow.model.errors import SolverError
from netflow.model.vector import Mask, Vector

T = TypeVar("T")


class Rejected(SolverError):
    """The plan is not feasible, or its proof does not hold."""


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise Rejected(complaint)


def forbid(broken: Mask, name: Callable[[int], str], complaint: str) -> None:
    if np.count_nonzero(broken):
        raise Rejected(f"{name(int(broken.argmax()))} {complaint}")


def present(part: T | None, name: str) -> T:
    if part is None:
        raise Rejected(f"the proof lacks its {name}")
    return part


def is_finite(vector: Vector, length: int) -> bool:
    """Whether it holds exactly ``length`` finite numbers."""
    return len(vector) == length and vector.bounded and (vector.is_exact or bool(np.isfinite(vector.values).all()))
