"""A network as a NetworkX graph: as it is, or rewritten so that NetworkX's solvers give the right answer."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from netflow import formats
from netflow.model.errors import InputError
from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import PLAIN, Problem, Terminals
from netflow.model.network import Network
from netflow.model.node_keys import Nodes, keys_to_use, node_names
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Options
from netflow.model.validation import validate
from netflow.solve import problem_from
from netflow.solving.choice import left_out
from netflow.solving.posing import pose

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class AddedNode:
    """A node that the network does not have. It is equal to no name or label."""

    purpose: str


SOURCE, SINK = AddedNode("all sources"), AddedNode("all sinks")


def to_networkx(
    network: Network, problem: str | None = None, *, sources: Nodes = (), sinks: Nodes = (), labels: str = "text"
) -> nx.DiGraph[Any]:
    """The network as a NetworkX graph, with the attributes ``capacity``, ``weight`` and ``demand``.

    Parameters
    ----------
    network : Network
    problem : str, optional
        Without it, the graph is a ``MultiDiGraph`` that ``from_networkx`` reads back. An edge's key is the arc's
        index, and an undirected arc is two edges with one key, of which the second has ``mirror=True``.
        With "max-flow", "min-cost" or "min-cost-max-flow", it is a ``DiGraph`` on which NetworkX's solvers answer
        that problem as ``solve`` does. An edge's flow times its ``direction`` adds to the flow of its ``arc``, where
        it has these. For the maximum flows, ``graph.graph`` holds the ``source`` and the ``sink`` to give the solver.
    sources, sinks : node or iterable of nodes, optional
        As for ``solve``. They need a ``problem``.
    labels : str
        "text" for the nodes' names, or "original" for the labels that they came with.

    Returns
    -------
    networkx.MultiDiGraph or networkx.DiGraph

    Raises
    ------
    InputError
        If NetworkX can't express the problem: shares, commodities, periods, yields, recipes, fixed costs, penalties,
        a site's own values, lower bounds in a maximum flow, or a cycle of negative cost without a capacity.

    Examples
    --------
    >>> import networkx as nx
    >>> from netflow import Arc
    >>> graph = to_networkx(Network.build([Arc("s", "t", 4), Arc("s", "t", 3)]), "max-flow")
    >>> nx.maximum_flow_value(graph, graph.graph["source"], graph.graph["sink"])
    7
    """
    import networkx as nx

    wanted = keys_to_use(labels, network.node_keys)
    options = Options(sources=node_names(sources, network.node_keys), sinks=node_names(sinks, network.node_keys))
    if (posed := problem_from(problem)) is not None:
        graph = _for_solvers(network, posed, options)
    elif options.sources or options.sinks:
        raise InputError('Sources and sinks belong to a problem. Name one, such as problem="max-flow".')
    else:
        graph = formats.to_networkx(network)
    return nx.relabel_nodes(graph, wanted) if wanted else graph


def _for_solvers(network: Network, problem: Problem, options: Options) -> nx.DiGraph[Any]:
    import networkx as nx

    validate(network)
    _check_expressible(network, problem)
    instance = pose(network, problem, options)
    graph: nx.DiGraph[Any] = nx.DiGraph()
    graph.graph["notices"] = (*left_out(network, problem, options), *instance.notices)
    graph.add_nodes_from(network.nodes.names, demand=0)
    for index, arc in enumerate(network.arcs):
        _join(graph, arc.tail, arc.head, arc.capacity - arc.lower, weight=arc.cost, arc=index, direction=1)
        if arc.undirected and arc.tail != arc.head:
            _join(graph, arc.head, arc.tail, arc.capacity, weight=arc.cost, arc=index, direction=-1)
        if arc.lower:
            # The tail gives up the forced flow, and a node of its own delivers it, so that its cost is counted.
            graph.nodes[arc.tail]["demand"] += arc.lower
            graph.add_node(forced := AddedNode(f"lower bound of arc {index}"), demand=-arc.lower)
            _join(graph, forced, arc.head, arc.lower, weight=arc.cost, arc=index, direction=1)
    _add_terminals(graph, network.nodes.names, instance.terminals)
    if problem.maximises_flow:
        graph.graph.update(source=SOURCE, sink=SINK)
    if problem.minimises_cost and _has_endless_gain(graph):
        raise InputError(
            "A cycle of negative cost has no capacity, and on such a graph NetworkX's solver may never end. "
            "Give one of its arcs a capacity; netflow.solve names them if the problem is feasible."
        )
    return graph


def _has_endless_gain(graph: nx.DiGraph[Any]) -> bool:
    import networkx as nx

    unlimited = [edge for edge in graph.edges(data=True) if "capacity" not in edge[2]]
    return any(edge[2]["weight"] < 0 for edge in unlimited) and nx.negative_edge_cycle(nx.DiGraph(unlimited))


def _check_expressible(network: Network, problem: Problem) -> None:
    obstacles = {
        f"the problem {problem}": problem.is_multicommodity or problem is Problem.FRONTIER,
        "commodities": network.commodities,
        "shares (ratio and mix)": network.has_shares,
        "arcs that exist in one period only": (network.arcs.period != EVERY_PERIOD).any(),
        "lower bounds in a maximum flow": problem.maximises_flow and network.arcs.lower.any(),
        "supplies and demands by period": network.last_dated_period is not None,
        "demands with a penalty": any(amount.penalty not in (None, UNLIMITED) for amount in network.amounts),
    }
    for field in network.fields_in_use:
        obstacles[f"the {field.table}' {field.name}"] = field.feature not in PLAIN and not field.over_time
    for obstacle, present in obstacles.items():
        if present:
            raise InputError(
                f"NetworkX's solvers can't take {obstacle}. Use netflow.solve, or leave out the problem to get the "
                "network as it is."
            )


def _join(graph: nx.DiGraph[Any], tail: Hashable, head: Hashable, capacity: Number, **attributes: Number) -> None:
    """A DiGraph has one edge for each pair of nodes, so a parallel edge goes by way of a node of its own."""
    limit = {} if capacity == UNLIMITED else {"capacity": capacity}
    if graph.has_edge(tail, head):
        graph.add_node(middle := AddedNode(f"parallel edge {len(graph)}"), demand=0)
        graph.add_edge(middle, head, weight=0, **limit)
        head = middle
    graph.add_edge(tail, head, **limit, **attributes)


def _add_terminals(graph: nx.DiGraph[Any], names: tuple[str, ...], terminals: Terminals) -> None:
    """What a node must send or receive is its demand. What it may add to that is an edge from SOURCE or to SINK."""
    shortfall: Number = 0
    rows = zip(terminals.node.tolist(), terminals.sign.tolist(), terminals.least, terminals.most, strict=True)
    for node, side, least, most in rows:
        graph.nodes[names[node]]["demand"] -= side * least
        shortfall -= side * least
        if spare := most - least:
            tail, head = (SOURCE, names[node]) if side > 0 else (names[node], SINK)
            _join(graph, tail, head, spare, weight=0)
    if SOURCE in graph:
        graph.nodes[SOURCE]["demand"] = -shortfall
