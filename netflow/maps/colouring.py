"""What a map's lanes can be coloured by: a label of the lanes, a label of the places they reach, or the product."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netflow.maps.description import LaneKind
from netflow.model.network import Network
from netflow.model.picking import is_number
from netflow.model.vector import Indices
from netflow.solving.result import Result
from netflow.ui.canvas import palette

PRODUCT = "Product"
_MOST_VALUES = 60
"""A label with more values than this names rows rather than groups."""


def colour_choices(network: Network) -> list[str]:
    """The labels that sort lanes into a few groups, then "Product" if there are several. The first is the default."""
    found = [
        header
        for table in (network.arcs, network.nodes)
        for header, column in table.labels.items()
        if 1 < len(values := set(column.tolist())) <= _MOST_VALUES and not all(map(is_number, values - {""}))
    ]
    return list(dict.fromkeys(found + [PRODUCT] * (len(network.commodities) > 1)))


def best_colouring(result: Result) -> str | None:
    """For a map with no control: the first choice that gives the lanes in use more than one colour."""
    used = np.flatnonzero(result.loads().nonzero()).tolist()
    for header in colour_choices(result.network) if used else ():
        if is_by_product(result.network, header):
            return header
        values = label_of_lanes(result.network, header)
        if 1 < len({values[arc] for arc in used}) <= len(palette.SERIES):
            return header
    return None


def is_by_product(network: Network, header: str | None) -> bool:
    return header == PRODUCT and header not in network.arcs.labels and header not in network.nodes.labels


def label_of_lanes(network: Network, header: str) -> list[str]:
    """By arc. A label of the nodes gives a lane that of its end or, if that has none, of its start."""
    if header in network.arcs.labels:
        return list(network.arcs.labels[header])
    column = network.nodes.labels[header]
    return list(np.where(column[network.arcs.head] != "", column[network.arcs.head], column[network.arcs.tail]))


def lane_kinds(
    header: str, values: Sequence[str], row: Indices, amount: NDArray[np.float64]
) -> tuple[list[LaneKind], Indices]:
    """The legend, and each lane's line in it. A lane has the value ``values[row]``.

    While there are colours enough, a value keeps its colour whichever lanes a plan uses. After that, the values that
    carry least share one."""
    numbers = {value: number for number, value in enumerate(dict.fromkeys(values))}
    value = np.array([numbers[text] for text in values], dtype=np.int64)[row]
    names = [text or f"No {header}" for text in numbers]
    if len(names) > len(palette.SERIES):
        kept = np.argsort(-np.bincount(value, amount, len(names)), kind="stable")[: len(palette.SERIES) - 1]
        line = np.full(len(names), len(kept))
        line[kept] = np.arange(len(kept))
        names, value = [*(names[number] for number in kept), "All others"], line[value]
    return [LaneKind(name, look.colour, look.pattern) for name, look in zip(names, palette.SERIES, strict=False)], value
