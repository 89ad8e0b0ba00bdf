"""Finds the recipes that need their own product with no gain."""

import numpy as np

from netflow.model.network import Network
from netflow.model.reach import strong_components


def circular(network: Network) -> list[list[int]]:
    """For each set of recipes that use up all that they make, or more: its arcs.

    Let a matrix hold how much of one product each unit of another takes. Something is left over only if its largest
    eigenvalue is below 1.
    """
    rows = np.flatnonzero((network.arcs.per_unit > 0) & ~network.arcs.per_unit.unlimited & (network.arcs.yield_ > 0))
    if not len(rows):
        return []
    arcs = network.arcs.take(rows)
    part, found = strong_components(arcs.tail, arcs.head, len(network.nodes)), []
    inside = part[arcs.tail] == part[arcs.head]
    for number in np.unique(part[arcs.tail[inside]]).tolist():
        own, nodes = inside & (part[arcs.tail] == number), np.flatnonzero(part == number)
        # The dated rows from one node are one ingredient in different periods, so the least of them counts.
        always, dated = np.zeros((len(nodes), len(nodes))), np.full((len(nodes), len(nodes)), np.inf)
        needs = arcs.per_unit.floats() / arcs.yield_.floats()
        for matrix, combine, chosen in (
            (always, np.add, own & (arcs.period < 0)),
            (dated, np.minimum, own & (arcs.period >= 0)),
        ):
            combine.at(
                matrix,
                (np.searchsorted(nodes, arcs.tail[chosen]), np.searchsorted(nodes, arcs.head[chosen])),
                needs[chosen],
            )
        if np.abs(np.linalg.eigvals(always + np.where(np.isinf(dated), 0, dated))).max() >= 1 - 1e-12:
            found.append(rows[own].tolist())
    return found
