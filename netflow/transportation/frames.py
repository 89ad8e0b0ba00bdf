"""DataFrames in, DataFrames out. Every row and column is taken as given, whatever it is called."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from netflow.model import limits
from netflow.model.errors import InputError
from netflow.model.messages import Message
from netflow.model.numbers import Number, exact
from netflow.model.solution import Status
from netflow.model.vector import Mask, Vector
from netflow.model.wording import counted, listed
from netflow.solving.methods import Method
from netflow.transportation.matrix import network_of_pairs
from netflow.transportation.plan import TransportationPlan
from netflow.transportation.shipment import SolvedPairs, solve_pairs

EXACT_PAIRS = 20_000
"""Up to this many, computed floats are taken as the decimals that they print as. Beyond, that takes too long."""
_SAMPLE = 200
"""So many cells are looked at to tell computed floats from typed ones."""


def solve_frames(
    costs: pd.DataFrame, amounts: tuple[Any, Any] | None, maximise: bool, method: str
) -> TransportationPlan:
    """``amounts`` are the supplies and the demands; None for an assignment."""
    _check_labels(costs)
    allowed, cells = _cells(costs, -math.inf if maximise else math.inf, may_approximate=method == Method.AUTO)
    supply, demand = amounts or ([1] * len(costs.index), [1] * len(costs.columns))
    rows, columns = (list(map(str, labels)) for labels in (costs.index, costs.columns))
    margins = _margin(supply, costs.index, "supply", "row"), _margin(demand, costs.columns, "demand", "column")
    network = network_of_pairs(rows, columns, *margins, allowed, cells)
    return _plan(solve_pairs(network, len(costs), maximise, method=method), costs.index, costs.columns)


def _check_labels(costs: object) -> None:
    if not isinstance(costs, pd.DataFrame):
        raise InputError(f"The costs must be a DataFrame, not {type(costs).__name__}. Use pandas.DataFrame(costs).")
    if costs.empty:
        raise InputError("The cost matrix is empty. Give it at least one row and one column.")
    for labels, kind in ((costs.index, "row"), (costs.columns, "column")):
        if labels.has_duplicates:
            raise InputError(f'Two {kind}s of the costs are named "{labels[labels.duplicated()][0]}". Rename one.')


def _cells(costs: pd.DataFrame, worst: float, may_approximate: bool) -> tuple[Mask, Vector]:
    """The allowed pairs, and their costs row by row. Numeric cells are converted all together."""
    # Widening a short float to the other columns' type would change the decimal that it prints as.
    types = set(costs.dtypes)
    is_alike = len(types) == 1 or types <= {np.dtype(np.int64), np.dtype(np.float64)}
    if is_alike and (values := costs.to_numpy()).dtype.kind in "iuf":
        allowed = ~np.isnan(values) & (values != worst)
        if (numbers := _numbers(values[allowed], may_approximate)) is not None:
            return allowed, numbers
    columns = [_column(costs.iloc[:, place], worst) for place in range(costs.shape[1])]
    cells = [cell for row in zip(*columns, strict=True) for cell in row]
    allowed = np.array([cell is not None for cell in cells]).reshape(costs.shape)
    return allowed, Vector.of(cell for cell in cells if cell is not None)


def _numbers(values: NDArray[Any], may_approximate: bool) -> Vector | None:
    """Typed decimals exactly, and many computed floats as they are. None if each cell must be looked at."""
    sizes = np.abs(floats := values.astype(float))
    largest, smallest = sizes.max(initial=1), sizes.min(initial=1, where=sizes > 0)
    if values.dtype.kind != "f":
        return Vector(values.astype(np.int64)) if largest < 2**61 else None
    if max(largest, 1 / float(smallest)) >= 10.0**limits.EXPONENT:
        return None
    digits = np.finfo(values.dtype).precision
    sample = values[:: len(values) // _SAMPLE + 1]
    if any(values.dtype.type(f"{value:.{digits}g}") != value for value in sample):
        return Vector.approximate(floats) if may_approximate and len(values) > EXACT_PAIRS else None
    if (places := min(digits, 15) - len(str(int(largest)))) < 0:
        return None
    steps = np.rint(floats * 10**places).astype(np.int64)
    if not np.array_equal((steps / 10**places).astype(values.dtype), values):
        return None
    common = int(np.gcd.reduce(steps, initial=10**places))
    return Vector(steps // common, 10**places // common)


def _column(cells: pd.Series[Any], worst: float) -> list[Number | None]:
    """An infinitely bad cost forbids the pair, as an empty cell does."""
    values = cells.to_numpy()
    if values.dtype.kind in "iu":
        return list(values.tolist())
    costs: list[Number | None] = []
    for row, (value, empty) in enumerate(zip(values, cells.isna().tolist(), strict=True)):
        try:
            forbidden = empty or (not value.strip() if isinstance(value, str) else value == worst)
            costs.append(None if forbidden else _finite(value))
        except ValueError as error:
            remedy = "Give a number, or leave the cell empty to forbid the pair. Names belong in the index."
            raise InputError(
                Message(f'In row "{cells.index[row]}", {error}. {remedy}', column=str(cells.name))
            ) from None
    return costs


def _finite(value: object) -> Number:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if (number := exact(value)) == math.inf:
        raise ValueError(f'"{value}" is not finite')
    return number


def _margin(given: object, labels: pd.Index[Any], kind: str, line: str) -> tuple[Number, ...]:
    if isinstance(given, pd.Series | Mapping):
        values = _by_label(given, labels, kind, line)
    elif isinstance(given, Iterable) and not isinstance(given, str | Set | pd.DataFrame):
        values = list(given)
    else:
        raise InputError(f"The {kind} must be a Series, a dict or a list, not {type(given).__name__}.")
    if len(values) != len(labels):
        raise InputError(
            f"The {kind} has {counted(len(values), 'amount')}, but the costs have {counted(len(labels), line)}. "
            "Give one for each."
        )
    amounts = []
    for label, value in zip(labels, values, strict=True):
        try:
            amounts.append(_finite(value))
        except ValueError as error:
            raise InputError(f'In the {kind} of "{label}", {error}. Give a finite amount, 0 or more.') from None
    return tuple(amounts)


def _by_label(given: pd.Series[Any] | Mapping[Any, Any], labels: pd.Index[Any], kind: str, line: str) -> list[Any]:
    amounts = dict(zip(given.index, given.to_numpy(), strict=True) if isinstance(given, pd.Series) else given)
    if len(amounts) < len(given):
        raise InputError(f"The {kind} names a {line} twice. Give one amount for each.")
    missing = [repr(label) for label in labels if label not in amounts]
    unknown = [repr(label) for label in amounts if label not in labels]
    complaints = [f"lacks {listed(missing)}"] * bool(missing) + [f"has the unknown {listed(unknown)}"] * bool(unknown)
    if complaints:
        raise InputError(
            f"The {kind} {' and '.join(complaints)}. Label it as the {line}s of the costs, or give a plain list."
        )
    return [amounts[label] for label in labels]


def _plan(shipment: SolvedPairs, rows: pd.Index[Any], columns: pd.Index[Any]) -> TransportationPlan:
    used = shipment.used
    row, column = (place[used] for place in shipment.cells)
    sent = np.array(shipment.flows.take(used).plain(), dtype=None if len(used) else np.int64)
    flows = np.zeros((len(rows), len(columns)), dtype=sent.dtype)
    flows[row, column] = sent
    ends = {"from": rows.to_flat_index()[row], "to": columns.to_flat_index()[column]}

    def by_row(values: Vector, name: str) -> pd.Series[Any]:
        return pd.Series(values[: len(rows)].plain(), rows.copy(), name=name)

    def by_column(values: Vector, name: str) -> pd.Series[Any]:
        return pd.Series(values[len(rows) :].plain(), columns.copy(), name=name)

    prices = shipment.prices
    return TransportationPlan(
        status=shipment.status,
        summary=shipment.summary,
        reason=shipment.reason,
        objective=shipment.total if shipment.status is Status.OPTIMAL else None,
        tolerance=shipment.result.tolerance,
        flows=pd.DataFrame(flows, rows.copy(), columns.copy()),
        pairs=pd.DataFrame({**ends, "flow": sent, "cost": shipment.network.arcs.cost.take(used).plain()}),
        left_over=by_row(shipment.remainder.amounts, "left_over"),
        short=by_column(shipment.remainder.amounts, "short"),
        row_prices=None if prices is None else by_row(prices, "price"),
        column_prices=None if prices is None else by_column(prices, "price"),
    )
