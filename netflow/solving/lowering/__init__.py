"""Lowerings: each rewrites an instance without some features, and lifts a solution back.

The standard form, which removes terminals and undirected arcs for the papers' methods, is in ``algorithms/kit``.
"""

from netflow.solving.lowering import permits, time

LOWERINGS = (time.LOWERING, permits.LOWERING)


def reach(features: frozenset[str]) -> frozenset[str]:
    """All that a method with these features can take, with the help of lowerings."""
    return features.union(*(lowering.removes for lowering in LOWERINGS if lowering.needs <= features))
