"""How much each arc of a static instance can need to carry. A gate multiplies its opening by this, so it must be
true, and the smaller it is the quicker the search. It comes from the data alone."""

import numpy as np
from numpy.typing import NDArray

from netflow.model.instance import SHARES, YIELDS, Instance

_MOST_ROUNDS = 100


def most_flow(instance: Instance, value: float) -> NDArray[np.float64]:
    """By arc, for each direction. Infinite where nothing in the data limits it.

    ``value`` is at least what the sinks receive in all; or infinite if the optimum may be unbounded.
    """
    arcs, terminals, count = instance.network.arcs, instance.terminals, len(instance.network.nodes)
    back = np.flatnonzero(arcs.undirected)
    arc = np.append(np.arange(len(arcs)), back)
    tail, head = np.append(arcs.tail, arcs.head[back]), np.append(arcs.head, arcs.tail[back])
    most, gain = np.minimum(arcs.capacity.floats(), _along_paths(instance, value))[arc], arcs.yield_.floats()[arc]
    amounts = terminals.most.floats()
    supply, demand = (
        np.bincount(terminals.node[side], amounts[side], count) for side in (~terminals.is_sink, terminals.is_sink)
    )
    for _ in range(_MOST_ROUNDS):
        # No arc carries more than can reach its tail, or than its head can pass on.
        available, wanted = supply + np.bincount(head, most * gain, count), demand + np.bincount(tail, most, count)
        most, before = np.minimum(most, np.minimum(available[tail], wanted[head] / gain)), most
        if np.allclose(most, before, rtol=1e-6, atol=0):
            break
    bounds = most[: len(arcs)].copy()
    bounds[back] = np.maximum(bounds[back], most[len(arcs) :])
    return bounds


def _along_paths(instance: Instance, value: float) -> float:
    """Without shares and yields a flow is a sum of paths and cycles. Some best flow has only the cycles that a lower
    bound forces, or that gain and so run into a capacity."""
    arcs = instance.network.arcs
    if instance.features & (SHARES | YIELDS):
        return np.inf
    gains = (arcs.cost2 < 0).any() or any(
        (instance.costs(first) < 0).any() for first in np.unique(instance.alike).tolist()
    )
    return value + float(arcs.lower.sum()) + (float(arcs.capacity.finite().sum()) if gains else 0)
