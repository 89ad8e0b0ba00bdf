"""A supply or a demand with its commodity, its period and its penalty."""

from dataclasses import dataclass

from netflow.model.errors import InputError
from netflow.model.numbers import Number, exact


@dataclass(frozen=True, slots=True)
class Amount:
    """One row of supply or demand. Give it to ``Network.build`` where ``Node.supply`` can't say enough.

    A node may have any number of them, and each counts by itself.

    Parameters
    ----------
    node : str
    supply : number
        Positive for a supply, which is a limit, and negative for a demand.
    commodity : str, optional
        Where there are commodities, a supply without one serves any of them, and they share it.
    period : int, optional
        A supply exists only in this period, and a demand is due in exactly this period. It makes the problem a flow
        over time. Beside a dated demand, a supply without a period exists in every period.
    penalty : number, optional
        The cost of each unit of this demand that goes unmet. By default the node's; without one it must be met.

    Examples
    --------
    >>> from netflow import Arc, Network, solve
    >>> amounts = [Amount("plant", 5), Amount("shop", -4, period=0), Amount("shop", -7, period=1, penalty=10)]
    >>> solve(Network.build([Arc("plant", "shop", cost=1)], amounts=amounts)).summary
    'Cheapest plan: flow 9 at cost 29, by period 1. Unmet demand: 2.'
    """

    node: str
    supply: Number
    commodity: str | None = None
    period: int | None = None
    penalty: Number | None = None


def exact_amount(amount: Amount) -> Amount:
    """With its names as text and its numbers exact."""
    try:
        supply, period, penalty = (
            x if x is None or type(x) is int else exact(x) for x in (amount.supply, amount.period, amount.penalty)
        )
    except ValueError as error:
        raise InputError(f"In an amount at {amount.node}, {error}. Give a number such as 12, 0.5 or 1/3.") from None
    if not (period is None or (isinstance(period, int) and 0 <= period < 2**31)):
        raise InputError(f"The period of an amount at {amount.node} must be a whole number, 0 or more.")
    return Amount(
        str(amount.node), supply or 0, None if amount.commodity is None else str(amount.commodity), period, penalty
    )
