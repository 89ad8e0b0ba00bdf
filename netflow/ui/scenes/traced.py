"""Over time a method runs on the expanded network, while its result speaks of the user's own."""

from dataclasses import replace

import numpy as np

from netflow.model.result import Result
from netflow.problems.multicommodity import MulticommodityResult
from netflow.problems.over_time import TimedResult


def on_traced_network(result: Result) -> Result:
    """The result with the network, and the arcs and nodes of the proof, that its trace counts in."""
    if isinstance(result, TimedResult):
        return replace(result.static, summary=result.summary, reason=result.reason)
    if isinstance(result, MulticommodityResult) and result.horizon is not None:
        network, routing = result.posed.task.network, result.routing
        blamed = np.isin(result.posed.own_arcs(np.arange(len(network.arcs))), result.proof_arcs)
        if routing.ray is None and (duals := (routing.most or routing).duals) is not None:
            blamed &= duals.prices.nonzero()
        return replace(result, network=network, proof_arcs=tuple(np.flatnonzero(blamed).tolist()), proof_nodes=())
    return result
