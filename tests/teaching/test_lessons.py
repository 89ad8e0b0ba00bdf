"""Each exercise needs its algorithm's idea, its rules lead to the solution's steps, and its proof adds up."""

import re
from dataclasses import replace

import networkx as nx

import netflow
from netflow.algorithms.augmenting import steps as augmenting
from netflow.algorithms.bit_scaling import steps as scaling
from netflow.algorithms.network_simplex import steps as simplex
from netflow.model.numbers import UNLIMITED
from netflow.model.vector import Vector
from netflow.teaching.exercises.kind import steps_of
from tests import commodities, oracle
from tests.made_exercises import every_size, many


def answer(exercise):
    return exercise.kind.answer(exercise.result)


def with_column(network, name, value):
    return replace(network, arcs=replace(network.arcs, **{name: Vector.full(len(network.arcs), value)}))


def pivots_by_the_rules(network, tree, flow, root, penalty=0):
    """The question's rules, followed as a student would: the entering and the leaving arc of each pivot."""
    arcs = [(arc.tail, arc.head, arc.capacity, arc.cost) for arc in network.arcs]
    real = range(len(arcs))
    arcs += [(*(("root", n.name) if n.supply < 0 else (n.name, "root")), UNLIMITED, penalty) for n in network.nodes]
    while True:
        graph, potential = nx.Graph([(*arcs[arc][:2], {"arc": arc}) for arc in tree]), {root: 0}
        for above, node in nx.bfs_edges(graph, root):
            tail, _, _, cost = arcs[graph[above][node]["arc"]]
            potential[node] = potential[above] + (cost if tail == node else -cost)
        reduced = {a: arcs[a][3] - potential[arcs[a][0]] + potential[arcs[a][1]] for a in real if a not in tree}
        if not (eligible := [a for a, cost in reduced.items() if (cost > 0 if flow[a] else cost < 0)]):
            return
        entering = max(eligible, key=lambda arc: abs(reduced[arc]))
        way = -1 if flow[entering] else 1
        down, up = (nx.shortest_path(graph, root, end) for end in arcs[entering][:2][::way])
        apex = len({*down} & {*up}) - 1
        before, after = (
            [(arc := graph[a][b]["arc"], 1 if arcs[arc][0] == a else -1) for a, b in nx.utils.pairwise(path)]
            for path in (down[apex:], up[apex:][::-1])
        )
        cycle = [*before, (entering, way), *after]
        room = {arc: arcs[arc][2] - flow[arc] if way > 0 else flow[arc] for arc, way in cycle}
        leaving = min(reversed(room), key=room.get)
        for arc, way in cycle:
            flow[arc] += way * room[leaving]
        tree = (tree | {entering}) - {leaving}
        yield entering, leaving


def paths_by_the_rules(network):
    arcs, flow = list(network.arcs), [0] * len(network.arcs)
    while True:
        path_to, waiting = {"s": {}}, ["s"]
        for node in waiting:
            for number, arc in enumerate(arcs):
                for near, far, way in ((arc.tail, arc.head, 1), (arc.head, arc.tail, -1)):
                    if near == node and far not in path_to and 0 <= flow[number] + way <= arc.capacity:
                        path_to[far] = path_to[node] | {number: way}
                        waiting.append(far)
        if (path := path_to.get("t")) is None:
            return
        amount = min(arcs[arc].capacity - flow[arc] if way > 0 else flow[arc] for arc, way in path.items())
        for arc, way in path.items():
            flow[arc] += way * amount
        yield path


@every_size
def test_the_simplex_rules_give_the_pivots_of_the_solution(size):
    for exercise in many("network-simplex", size):
        penalty = exercise.result.trace.problem.cost[-1]
        pivots = [(step.entering_arc, step.leaving_arc) for step in steps_of(exercise.result, simplex.Pivoted)]
        assert f"of cost {penalty}." in exercise.kind.rules(exercise.result)[0]
        count, amounts = len(exercise.network.arcs), [abs(node.supply) for node in exercise.network.nodes]
        tree = set(range(count, count + len(amounts)))
        assert list(pivots_by_the_rules(exercise.network, tree, [0] * count + amounts, "root", penalty)) == pivots
        assert 4 <= len(pivots) <= exercise.kind.most_steps(size)


@every_size
def test_the_rules_from_a_given_tree_give_the_pivots_of_the_solution(size):
    for exercise in many("feasible-tree", size):
        tree = {arc for arc, state in enumerate(exercise.data()["Arcs"]["at the start"]) if state == "in the tree"}
        root = re.search(r"Its root is (\w+)", exercise.kind.rules(exercise.result)[0])[1]
        flow = list(exercise.result.trace.steps[0].flows.values())
        pivots = [(step.entering_arc, step.leaving_arc) for step in steps_of(exercise.result, simplex.Pivoted)]
        assert list(pivots_by_the_rules(exercise.network, tree, flow, root)) == pivots


@every_size
def test_the_rules_for_paths_give_those_of_the_solution_and_one_takes_flow_back(size):
    for exercise in many("augmenting-paths", size):
        paths = list(paths_by_the_rules(exercise.network))
        assert paths == [step.solution.rates for step in steps_of(exercise.result, augmenting.Solved)]
        assert any(-1 in path.values() for path in paths)
        assert sum(answer(exercise)["Minimum cut"]["capacity"]) == exercise.result.flow_value


@every_size
def test_the_potentials_prove_each_cheapest_flow(size):
    for exercise in (*many("network-simplex", size), *many("bit-scaling", size)):
        flows, nodes = answer(exercise).values()
        potential = dict(zip(nodes["node"], nodes["π"], strict=True))
        for arc, flow, reduced in zip(exercise.network.arcs, flows["flow"], flows["reduced cost"], strict=True):
            assert reduced == arc.cost - potential[arc.tail] + potential[arc.head]
            assert reduced == 0 or flow == (arc.capacity if reduced < 0 else 0)


@every_size
def test_bit_scaling_has_several_digits_and_searches_that_succeed_and_fail(size):
    for exercise in many("bit-scaling", size):
        searches = steps_of(exercise.result, scaling.Searched)
        assert exercise.network.arcs.capacity.largest() >= 2
        assert {step.search.path is None for step in searches} == {True, False}
        assert len(searches) <= exercise.kind.most_steps(size)


@every_size
def test_with_split_nodes_no_cut_is_tight_but_the_prices_are(size):
    for exercise in many("augmenting-subgraphs", size):
        network, value = exercise.network, exercise.result.flow_value
        assert oracle.expected(with_column(network, "ratio", 0), "max-flow").objective > value + 0.01
        _, prices, nodes = answer(exercise).values()
        price, pays = (dict(zip(next(iter(t.values())), t["price"], strict=True)) for t in (prices, nodes))
        assert (sum(prices["product"]), pays["s"], pays["t"]) == (value, 1, 0)
        for node in network.nodes:
            leaving = [arc for arc in network.arcs if arc.tail == node.name]
            onward = [price.get(f"{arc.tail} → {arc.head}", 0) + pays[arc.head] for arc in leaving]
            if leaving and leaving[0].ratio:
                onward = [sum(arc.ratio * toll for arc, toll in zip(leaving, onward, strict=True))]
            assert all(pays[node.name] <= toll for toll in onward)


@every_size
def test_compaction_needs_all_four_rules_and_its_flow_is_a_maximum(size):
    for exercise in many("compaction", size):
        network, tables = exercise.network, answer(exercise)
        steps = netflow.compact(network, record=True).trace.steps
        assert {step.rule for step in steps} == {"C1", "C2", "C3", "C4"}
        assert len(steps) <= exercise.kind.most_steps(size)
        assert len(tables["Compact network"]["arc"]) == 3
        # Only a feasible flow is taken as a start, and only a maximum is left as it is.
        flows = tables["Flows"]["flow"]
        assert netflow.solve(network, method="augmenting", start=flows).flows == flows


@every_size
def test_bins_starts_from_a_cheapest_tree_and_finds_three_corners_or_more(size):
    for exercise in many("bins", size):
        network, given = exercise.network, exercise.data()["Arcs"]
        rows = list(zip(network.arcs, given["first flow"], given["first tree"], strict=True))
        tree = nx.Graph([(arc.tail, arc.head) for arc, _, in_tree in rows if in_tree])
        assert nx.is_tree(tree)
        assert len(tree) == len(network.nodes)
        assert all(in_tree or flow in (0, arc.capacity) for arc, flow, in_tree in rows)
        assert sum(arc.cost * flow for arc, flow, _ in rows) == round(oracle.expected(network, "min-cost").objective)
        assert len(answer(exercise)["Corners"]["corner"]) >= 3


@every_size
def test_commodities_compete_and_their_prices_prove_the_cost(size):
    for exercise in many("gub", size):
        network, cost = exercise.network, exercise.result.cost
        flows, nodes = answer(exercise).values()
        bound = -sum(price * limit for price, limit in zip(flows["price"], flows["capacity"], strict=True) if price)
        for good in network.commodities:
            potential = dict(zip(nodes["node"], nodes[f"π for {good.name}"], strict=True))
            for arc, price in zip(network.arcs, flows["price"], strict=True):
                assert arc.cost + price - potential[arc.tail] + potential[arc.head] >= 0
            ((source, amount),), (sink,) = good.sources.items(), good.sinks
            bound += amount * (potential[source] - potential[sink])
        assert bound == cost
        assert any(all(row) for row in zip(flows["tea"], flows["rice"], flows["price"], strict=True))
        assert commodities.expected(with_column(network, "capacity", UNLIMITED), exercise.result.problem)[1] < cost


@every_size
def test_over_time_an_arc_is_used_in_several_periods_and_the_cut_is_tight(size):
    for exercise in many("flow-over-time", size):
        schedule, cut = answer(exercise).values()
        lanes = list(zip(schedule["from"], schedule["to"], strict=True))
        assert len(set(lanes)) < len(lanes)
        assert sum(cut["capacity"]) == exercise.result.flow_value
