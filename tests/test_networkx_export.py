import networkx as nx
import pytest

import netflow
from netflow import Amount, Arc, Commodity, InputError, Network, Node
from tests.examples import random_network
from tests.oracle import expected


def solved_by_networkx(graph, problem):
    if problem == "min-cost":
        return nx.min_cost_flow(graph)
    ends = graph.graph["source"], graph.graph["sink"]
    return nx.maximum_flow(graph, *ends)[1] if problem == "max-flow" else nx.max_flow_min_cost(graph, *ends)


def without_lower_bounds(network):
    arcs = [Arc(a.tail, a.head, a.capacity, cost=a.cost, undirected=a.undirected) for a in network.arcs]
    return Network.build(arcs, network.nodes)


@pytest.mark.parametrize("problem", ["min-cost", "max-flow", "min-cost-max-flow"])
@pytest.mark.parametrize("seed", range(40))
def test_networkx_reaches_the_optimum_of_the_linear_program(problem, seed):
    network = random_network(seed, problem)
    network = network if problem == "min-cost" else without_lower_bounds(network)
    want = expected(network, problem)
    if want.status != "optimal":
        failure = nx.NetworkXUnfeasible if want.status == "infeasible" else nx.NetworkXUnbounded
        with pytest.raises((failure, InputError)) as raised:
            solved_by_networkx(netflow.to_networkx(network, problem), problem)
        assert raised.type is failure or "cycle of negative cost" in str(raised.value)
    else:
        graph = netflow.to_networkx(network, problem)
        solution, flows = solved_by_networkx(graph, problem), [0] * len(network.arcs)
        for tail, head, edge in graph.edges(data=True):
            if "arc" in edge:
                flows[edge["arc"]] += edge["direction"] * solution[tail][head]
        carried = list(zip(network.arcs, flows, strict=True))
        assert all(arc.lower <= (abs(flow) if arc.undirected else flow) <= arc.capacity for arc, flow in carried)
        if problem != "min-cost":
            assert float(sum(solution[graph.graph["source"]].values())) == pytest.approx(want.flow_value)
        if problem != "max-flow":
            assert nx.cost_of_flow(graph, solution) == sum(abs(flow) * arc.cost for arc, flow in carried)
            assert float(nx.cost_of_flow(graph, solution)) == pytest.approx(want.objective)


@pytest.mark.parametrize(
    ("network", "problem", "cause"),
    [
        (Network.build([Arc("s", "t", 4, lower=1)]), "max-flow", "lower bounds"),
        (Network.build([Arc("s", "t", 4, period=1)]), "max-flow", "one period"),
        (Network.build([Arc("s", "a"), Arc("a", "t", ratio=0.5), Arc("a", "u", ratio=0.5)]), "max-flow", "shares"),
        (Network.build([Arc("s", "t")], [], [Commodity("oil", {"s": 1}, {"t": 1})]), "min-cost", "commodities"),
        (Network.build([Arc("a", "b", cost=-2), Arc("b", "a", cost=1)]), "min-cost", "cycle of negative cost"),
        (Network.build([Arc("s", "t", cost2=1)]), "frontier", "frontier"),
    ],
)
def test_what_networkx_cannot_express_is_refused(network, problem, cause):
    with pytest.raises(InputError, match=cause):
        netflow.to_networkx(network, problem)


def test_sources_without_a_problem_are_refused():
    with pytest.raises(InputError, match="problem"):
        netflow.to_networkx(Network.build([Arc("s", "t")]), sources="s")


@pytest.mark.parametrize(
    ("arc", "node", "amount", "named"),
    [
        *(({key: 2}, {}, {}, f"arcs' {key.strip('_')}") for key in ("yield_", "per_unit", "fixed_cost")),
        *(({}, {key: 1}, {}, f"nodes' {key}") for key in ("capacity", "cost", "fixed_cost", "penalty")),
        ({}, {"open": False}, {}, "nodes' open"),
        ({}, {"single_source": True}, {}, "nodes' single_source"),
        ({}, {}, {"period": 0}, "by period"),
        ({}, {}, {"penalty": 0}, "with a penalty"),
    ],
)
def test_what_networkx_cannot_express_of_a_chain_is_named(arc, node, amount, named):
    network = Network.build(
        [Arc("s", "t", **arc)], [Node("s", 5), Node("t", **node)], amounts=[Amount("t", -2, **amount)]
    )
    with pytest.raises(InputError, match=named):
        netflow.to_networkx(network, "min-cost")


def test_plain_amounts_reach_networkx_row_by_row():
    amounts = [Amount("s", 4), Amount("s", 5), Amount("s", -1), Amount("t", -2), Amount("t", -5)]
    network = Network.build([Arc("s", "t", cost=3)], amounts=amounts)
    assert nx.min_cost_flow_cost(netflow.to_networkx(network, "min-cost")) == 3 * 7
