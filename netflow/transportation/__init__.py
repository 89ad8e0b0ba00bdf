"""The transportation and assignment problems, from a cost matrix. pandas is imported on the first call."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from netflow.transportation.plan import TransportationPlan

if TYPE_CHECKING:
    import pandas as pd


def transportation(
    costs: pd.DataFrame,
    supply: Mapping[Any, Any] | Iterable[Any],
    demand: Mapping[Any, Any] | Iterable[Any],
    *,
    maximise: bool = False,
    method: str = "auto",
) -> TransportationPlan:
    """Send as much as possible from the rows of a cost matrix to its columns, at the least total cost.

    Parameters
    ----------
    costs : DataFrame
        The cost of one unit from each row to each column. An empty cell forbids the pair.
    supply, demand : Series, dict or list
        For the rows and for the columns, by label or, in a list, by position. Their totals may differ.
    maximise : bool
        Read the cells as gains, and make their total as large as possible.
    method : str
        "auto"; the tableau from one of its starts, "tableau-north-west", "tableau-least-cost" or "tableau-vogel"; or
        another method for "min-cost", such as "network-simplex".

    Returns
    -------
    TransportationPlan
        With ``status``, ``objective``, ``flows``, ``pairs``, ``left_over``, ``short`` and the dual prices.

    Raises
    ------
    InputError
        If a cell is not a number, an amount is negative, or the labels don't match.

    Examples
    --------
    >>> import pandas as pd
    >>> costs = pd.DataFrame({"Bern": [4, 6], "Graz": [5, None]}, index=["Lyon", "Metz"])
    >>> transportation(costs, supply=[30, 25], demand={"Graz": 20, "Bern": 30}).summary
    'Cheapest plan: send 50 at cost 260. Left over: Metz (5).'
    """
    from netflow.transportation.frames import solve_frames

    return solve_frames(costs, (supply, demand), maximise, method)


def assignment(costs: pd.DataFrame, *, maximise: bool = False, method: str = "auto") -> TransportationPlan:
    """Pair the rows of a cost matrix with its columns, one to one, at the least total cost.

    Parameters
    ----------
    costs, maximise, method
        As for ``transportation``. The matrix need not be square, and the method may also be "hungarian".

    Returns
    -------
    TransportationPlan
        As from ``transportation`` with every supply and demand 1. Its ``pairs`` table is the assignment.

    Raises
    ------
    InputError
        If a cell is not a number, or a label is repeated.

    Examples
    --------
    >>> import pandas as pd
    >>> assignment(pd.DataFrame([[4, 1], [2, 3]]), maximise=True).objective
    7
    """
    from netflow.transportation.frames import solve_frames

    return solve_frames(costs, None, maximise, method)
