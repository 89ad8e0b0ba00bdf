"""The result of ``transportation`` and ``assignment``."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from netflow.model.display import Displayed
from netflow.model.numbers import Number
from netflow.model.solution import Status

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class TransportationPlan(Displayed):
    """What ``transportation`` and ``assignment`` return. Its tables have the labels of the cost matrix.

    The status is "infeasible" when forbidden pairs leave both supply and demand over. The plan is then the best of
    those that send the most, and has no objective and no prices.
    """

    status: Status
    summary: str
    reason: str
    objective: Number | None
    """The total cost; or, when maximising, the total gain."""
    flows: pd.DataFrame
    """What each row sends to each column."""
    pairs: pd.DataFrame
    """The pairs in use: ``from``, ``to``, ``flow`` and the unit ``cost``."""
    left_over: pd.Series[Any]
    """By row: the supply that is not sent."""
    short: pd.Series[Any]
    """By column: the demand that is not met."""
    row_prices: pd.Series[Any] | None
    """The dual prices. A row's and a column's add up to the cost of a pair in use, and no pair beats their sum."""
    column_prices: pd.Series[Any] | None
    tolerance: float = 0
    """The relative tolerance of the check; 0 when it was exact."""

    def __repr__(self) -> str:
        return f"<TransportationPlan: {self.summary}>"
