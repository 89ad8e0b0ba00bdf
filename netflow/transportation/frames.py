"""DataFrames in, DataFrames out. Every row and column is taken as given, whatever it is called."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
import pandas as pd

from netflow.formats.tables.cost_matrix import CostMatrix
from netflow.model.errors import InputError
from netflow.model.messages import Message
from netflow.model.numbers import Number, exact
from netflow.model.solution import Status
from netflow.model.vector import Vector
from netflow.model.wording import counted, listed
from netflow.transportation.plan import TransportationPlan
from netflow.transportation.shipment import Shipment, ship


def solve_frames(
    costs: pd.DataFrame, amounts: tuple[Any, Any] | None, maximise: bool, method: str
) -> TransportationPlan:
    """``amounts`` are the supplies and the demands; None for an assignment."""
    _check_labels(costs)
    columns = [_column(costs.iloc[:, place], -math.inf if maximise else math.inf) for place in range(costs.shape[1])]
    matrix = CostMatrix(
        tuple(map(str, costs.index)),
        tuple(map(str, costs.columns)),
        tuple(zip(*columns, strict=True)),
        None if amounts is None else _margin(amounts[0], costs.index, "supply", "row"),
        None if amounts is None else _margin(amounts[1], costs.columns, "demand", "column"),
    )
    return _plan(ship(matrix, maximise, method=method), costs.index, costs.columns)


def _check_labels(costs: object) -> None:
    if not isinstance(costs, pd.DataFrame):
        raise InputError(f"The costs must be a DataFrame, not {type(costs).__name__}. Use pandas.DataFrame(costs).")
    if costs.empty:
        raise InputError("The cost matrix is empty. Give it at least one row and one column.")
    for labels, kind in ((costs.index, "row"), (costs.columns, "column")):
        if labels.has_duplicates:
            raise InputError(f'Two {kind}s of the costs are named "{labels[labels.duplicated()][0]}". Rename one.')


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


def _plan(shipment: Shipment, rows: pd.Index[Any], columns: pd.Index[Any]) -> TransportationPlan:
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
        flows=pd.DataFrame(flows, rows.copy(), columns.copy()),
        pairs=pd.DataFrame({**ends, "flow": sent, "cost": shipment.network.arcs.cost.take(used).plain()}),
        left_over=by_row(shipment.remainder.amounts, "left_over"),
        short=by_column(shipment.remainder.amounts, "short"),
        row_prices=None if prices is None else by_row(prices, "price"),
        column_prices=None if prices is None else by_column(prices, "price"),
    )
