"""How far each lane goes, and how much of the demand is served from how far."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netflow.analysis.customers import Customers
from netflow.analysis.ledger import NONE
from netflow.analysis.plan_table import Column, PlanTable, on_grid, ratios
from netflow.analysis.tracing import Floats, totals
from netflow.analysis.units import Measure, rounded
from netflow.formats.tables.measures import distance_unit, is_distance
from netflow.model.distances import distances as between
from netflow.model.network import Network

_MOST_BANDS = 8


class Distances(NamedTuple):
    by_arc: Floats
    """NaN where it is not known."""
    unit: str
    origin: str
    """Where they come from, in words."""


def numbers_in(texts: NDArray[Any]) -> Floats:
    """A label's values, with NaN for those that are not numbers."""
    from netflow.formats.tables import cells, numerals  # PyArrow is slow to load.

    column = numerals.Numerals(cells.trimmed(cells.of(texts)))
    values = column.vector(".")
    return np.where(column.filled & ~column.bad & ~values.unlimited, values.floats(), np.nan)


def distances(network: Network) -> Distances | None:
    """From a label of the lanes whose header names a distance, or else from latitudes and longitudes."""
    for header, texts in network.arcs.labels.items():
        if is_distance(header) and ((values := numbers_in(texts)) >= 0).any():
            unit = "km" if header == "distance" and _match_positions(network, values) else distance_unit(header)
            return Distances(np.where(values >= 0, values, np.nan), unit, f'the column "{header}"')
    if network.geographic and not np.isnan(direct := _great_circle(network)).all():
        return Distances(direct, "km", "latitude and longitude, as the crow flies")
    return None


def _match_positions(network: Network, values: Floats) -> bool:
    return network.geographic and np.allclose(values, _great_circle(network), atol=0.1)


def _great_circle(network: Network) -> Floats:
    x, y, tail, head = network.nodes.x, network.nodes.y, network.arcs.tail, network.arcs.head
    return between(x[tail], y[tail], x[head], y[head], geographic=True)


def band_table(customers: Customers, known: Distances) -> PlanTable:
    legs = customers.last_legs
    far = np.where(legs.arc == NONE, 0, known.by_arc[legs.arc])
    is_known = ~np.isnan(far)
    longest = float(far[is_known].max(initial=0))
    width = _round_width(longest / _MOST_BANDS)
    count = max(math.ceil(longest / width), 1)
    band = np.where(is_known, np.maximum(np.ceil(np.nan_to_num(far) / width) - 1, 0), count).astype(np.int64)
    names = [f"{rounded(width * step)} to {rounded(width * (step + 1))} {known.unit}".rstrip() for step in range(count)]
    names += ["(no distance)"] * (not is_known.all())
    amount, whole = totals(band, legs.amount, len(names)), float(legs.amount.sum())
    within = ratios(100 * amount[:count].cumsum(), whole) + [None] * (len(names) - count)
    columns = [
        Column("distance", "Distance", names),
        Column("delivered", "Delivered", on_grid(amount), Measure.QUANTITY),
        Column("percent", "Share", ratios(100 * amount, whole), Measure.PERCENT),
        Column("percent_within", "Within this distance", within, Measure.PERCENT),
    ]
    note = f"The length of the last lane to each customer, from {known.origin}. A band includes its upper end."
    if (weight := legs.amount[is_known]).any():
        mean = rounded(float(f"{np.average(far[is_known], weights=weight):.3g}"))
        note += f" The average unit travels about {f'{mean} {known.unit}'.rstrip()} on it."
    return PlanTable.of("Demand by distance", note, customers.units, columns)


def _round_width(least: float) -> float:
    """The first of 1, 2, 2.5 or 5 times a power of ten that is no less."""
    power = 10.0 ** math.floor(math.log10(least)) if least > 0 else 1.0
    return next(step * power for step in (1, 2, 2.5, 5, 10) if step * power >= least)
