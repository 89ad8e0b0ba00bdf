"""An assignment problem that came as a network, such as a DIMACS file, is answered in its own terms."""

from dataclasses import replace

from netflow.model.instance import PLAIN, Problem
from netflow.model.numbers import show
from netflow.model.options import Options
from netflow.solving import bipartite
from netflow.solving.posing import pose
from netflow.solving.result import Result
from netflow.solving.run import answer


def naming_who_is_left(result: Result, options: Options) -> Result:
    """Any other result is returned as it is."""
    network = result.network
    if (
        result.problem is not Problem.MIN_COST
        or result.proved.instance is not result.instance
        or result.fixed_network
        or not result.instance.features <= PLAIN
        or not bipartite.has_unit_amounts(network)
    ):
        return result
    if not len(network.arcs) or bipartite.obstacle(network):
        return result
    if result.flows is not None:
        return replace(result, summary=f"{result.summary} {bipartite.remainder(network, result.flows).who}".strip())
    largest = answer(pose(network, Problem.MIN_COST_MAX_FLOW), Options(watch=options.watch))
    assert largest.flows is not None and largest.flow_value is not None
    rest = bipartite.remainder(network, largest.flows)
    summary = f"Infeasible: no full assignment exists. The largest pairs off {show(largest.flow_value)}. {rest.who}"
    if not rest.blocked:
        return replace(result, summary=summary)
    reason = f"{rest.blocked} To pair as many as possible, solve {Problem.MIN_COST_MAX_FLOW}."
    return replace(result, summary=summary, reason=reason, proof_nodes=rest.nodes, proof_arcs=())
