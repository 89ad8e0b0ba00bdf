"""The Predict questions accept the move that each method makes, and exactly the ties that are found another way."""

import json
import math
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import assume, given

import netflow
from netflow import Arc, Network
from netflow.algorithms.augmenting import steps as augmenting
from netflow.algorithms.bins import steps as bins
from netflow.algorithms.bit_scaling import steps as scaling
from netflow.algorithms.gub import steps as gub
from netflow.algorithms.kit.spanning_tree import ArcState
from netflow.algorithms.network_simplex import steps as simplex
from netflow.model.instance import Problem
from netflow.model.numbers import parse
from netflow.samples import samples, samples_for
from netflow.ui.canvas import HowMuch, Scene, WhichArc
from netflow.ui.scenes import compaction
from netflow.ui.scenes.runs import scene_of_run
from tests.examples import random_network, seeds


def questions(scene, words):
    frames = json.loads(scene.to_json())["frames"]
    return [asked for frame in frames for asked in frame.get("ask", ()) if words in asked["prompt"]]


def run(network, method, problem=None, **options):
    result = netflow.solve(network, problem, method=method, record=True, **options)
    assume(result.trace is not None)
    scene = scene_of_run(result)
    assume(not scene.names.is_reworded)
    return result.trace, scene


def picks(asked):
    """The method's own, and all that are accepted."""
    numbers = [int(key.split()[1]) for key in asked["right"]]
    return numbers[0], set(numbers)


def texts(asked):
    options = dict(asked["options"])
    return [options[key] for key in asked["right"]]


def value(asked):
    above, below = map(int, asked["value"])
    return Fraction(above, below) if below else above * math.inf


def least(values):
    return {key for key, own in values.items() if own == min(values.values())}


def tree_potentials(problem, states, costs):
    """From the tree's arcs alone."""
    tree = nx.Graph()
    for arc in (arc for arc, state in states.items() if state is ArcState.TREE):
        tree.add_edge(int(problem.tail[arc]), int(problem.head[arc]), arc=arc)
    potential = {(root := next(iter(tree))): 0}
    for near, far in nx.bfs_edges(tree, root):
        arc = tree[near][far]["arc"]
        potential[far] = potential[near] + (costs[arc] if problem.tail[arc] == far else -costs[arc])
    return potential


def reduced(problem, states, costs, count):
    potential = tree_potentials(problem, states, costs)
    return [costs[arc] - potential[problem.tail[arc]] + potential[problem.head[arc]] for arc in range(count)]


def check_ratio_tests(trace, scene, found, blocked):
    """For the two methods that pivot on a tree. The rooms come from the bounds and the flows so far."""
    problem, flows = trace.problem, dict(enumerate(trace.problem.lower))
    amounts, arcs = [], []
    for step in trace:
        flows |= step.flows
        if isinstance(step, found):
            cycle = dict(zip(step.cycle.arcs, step.cycle.directions, strict=True))
        elif isinstance(step, blocked) and step.leaving_arc is not None:
            rooms = {a: problem.upper[a] - flows[a] if w > 0 else flows[a] - problem.lower[a] for a, w in cycle.items()}
            amounts.append(min(rooms.values()))
            arcs += [(step.leaving_arc, least(rooms))] * (len(rooms) > 1)
    assert list(map(value, questions(scene, "How much flow"))) == amounts
    assert list(map(picks, questions(scene, "Which arc blocks"))) == arcs


@pytest.mark.parametrize("rule", ["most-violated", "first-eligible"])
@given(seeds)
def test_the_network_simplex_accepts_each_arc_that_could_enter_or_leave(rule, seed):
    trace, scene = run(random_network(seed, Problem.MIN_COST), "network-simplex", "min-cost", entering_rule=rule)
    assume(not any(isinstance(step, simplex.CostsDropped) for step in trace))
    problem, count, states, expected = trace.problem, len(trace.form.problem.tail), {}, []
    for step, following in pairwise(trace):
        states |= getattr(step, "states", {})
        if isinstance(step, simplex.Priced) and isinstance(following, simplex.Entered):
            costs = reduced(problem, states, problem.cost, count)
            change = {a: states[a] * costs[a] for a in range(count) if problem.lower[a] < problem.upper[a]}
            eligible = {arc for arc, own in change.items() if own < 0}
            expected.append((following.arc, least(change) if rule == "most-violated" else eligible))
    assume(expected)
    assert list(map(picks, questions(scene, " the tree"))) == expected
    check_ratio_tests(trace, scene, simplex.CycleFound, simplex.Blocked)


@pytest.mark.parametrize("sample", samples_for("efficient_boundary"), ids=lambda sample: sample.name)
def test_bins_accepts_each_arc_with_the_least_slope(sample):
    result = netflow.solve(sample.network, method="bins", record=True, horizon=sample.settings.get("horizon"))
    trace, scene = result.trace, scene_of_run(result)
    problem, count, states, expected = trace.problem, len(trace.criteria.form.problem.tail), {}, []
    second_costs = [*trace.criteria.cost2, *[0] * len(problem.supply)]
    for step in trace:
        states |= getattr(step, "states", {})
        if isinstance(step, bins.Priced) and len(step.lambdas) > 1:
            first, second = (reduced(problem, states, costs, count) for costs in (problem.cost, second_costs))
            eligible = [a for a in range(count) if states[a] * second[a] < 0 and problem.lower[a] < problem.upper[a]]
            slopes = {a: Fraction(second[a], first[a]) if first[a] else -math.inf for a in eligible}
            expected.append([step.steepest[0], *least(slopes) - {step.steepest[0]}])
    names = [[scene.names.arc(a, problem.tail[a], problem.head[a]) for a in arcs] for arcs in expected]
    asked = [[text[8:].split(":")[0] for text in texts(each)] for each in questions(scene, "Each of these")]
    assert [(own, set(rest)) for own, *rest in asked] == [(own, set(rest)) for own, *rest in names]
    assert asked
    if result.horizon is None:
        check_ratio_tests(trace, scene, bins.Entered, bins.Blocked)


@given(seeds)
def test_bit_scaling_asks_for_its_digits_searches_and_potentials(seed):
    trace, scene = run(random_network(seed, Problem.MIN_COST, most_nodes=5), "bit-scaling", "min-cost")
    upper = trace.auxiliary.problem.upper
    ones = [
        {arc for arc, capacity in enumerate(upper) if capacity < math.inf and int(capacity) >> digit & 1}
        for digit in reversed(range(trace.auxiliary.digits))
    ]
    assume(any(ones))
    assert [picks(asked)[1] for asked in questions(scene, "binary digit")] == list(filter(None, ones))
    raised = [(step, then) for step, then in pairwise(trace) if isinstance(step, scaling.Raised)]
    assert [value(asked) < 0 for asked in questions(scene, "its reduced cost?")] == [
        isinstance(then, scaling.Searched) for _, then in raised
    ]
    repriced = [(step, then) for step, then in pairwise(trace) if isinstance(step, scaling.Repriced)]
    assert [texts(asked) for asked in questions(scene, "Is there a way")] == [
        ["Yes" if isinstance(then, scaling.Pushed) else "No"] for step, then in repriced if step.search.path != ()
    ]
    changes = [step.potentials for step, _ in repriced if step.potentials]
    for asked, potentials in zip(questions(scene, "What does π"), changes, strict=True):
        name = asked["prompt"].split("π at ")[1].removesuffix(" become?")
        assert value(asked) == potentials[scene.names.nodes.index(name)]


@pytest.mark.parametrize("sample", samples_for("multicommodity"), ids=lambda sample: sample.name)
def test_gub_gives_the_numbers_from_which_its_choices_and_their_ties_follow(sample):
    result = netflow.solve(sample.network, method="gub", record=True)
    frames = json.loads(scene_of_run(result).to_json())["frames"]
    checked = 0
    for frame, following in pairwise(frames):
        for asked in (asked for asked in frame.get("ask", ()) if asked["kind"] == "option"):
            is_entering, scores = "saves the most" in asked["prompt"], {}
            for text in dict(asked["options"]).values():
                words = (word.strip(",+") for word in text.rpartition(":")[2].split())
                numbers = [parse(word) for word in words if word[-1].isdigit()]
                if not is_entering:
                    scores[text] = Fraction(numbers[0]) / abs(numbers[1])
                else:
                    scores[text] = numbers[0] + numbers[1] - numbers[2] + numbers[3] if numbers[1:] else numbers[0]
            assert set(texts(asked)) == least(scores)
            assert texts(asked)[0].rpartition(":")[0] in (following if is_entering else frame)["say"]
            checked += 1
    assert checked
    assert sum(len(frame.get("ask", ())) for frame in frames) > sum(isinstance(s, gub.Pivoted) for s in result.trace)


@given(seeds)
def test_plain_augmenting_accepts_every_arc_of_every_shortest_path_and_every_bottleneck(seed):
    ends = nx.gnp_random_graph(6, 0.5, seed, directed=True).edges
    arcs = [Arc(str(a), str(b), 1 + (seed + a * b) % 3) for a, b in ends]
    assume({"0", "5"} <= {end for arc in arcs for end in (arc.tail, arc.head)})
    trace, scene = run(Network.build(arcs), "augmenting", "max-flow", sources="0", sinks="5")
    flows, on_paths, tight = Counter(), [], []
    for step in trace:
        if isinstance(step, augmenting.Measured):
            residual = nx.MultiDiGraph()
            for at, arc in enumerate(arcs):
                residual.add_edges_from([(arc.tail, arc.head, at, {})] * (flows[at] < arc.capacity))
                residual.add_edges_from([(arc.head, arc.tail, at, {})] * (flows[at] > 0))
            paths = nx.all_shortest_paths(residual, "0", "5")
            on_paths.append({at for path in paths for a, b in pairwise(path) for at in residual[a][b]})
        elif isinstance(step, augmenting.Augmented):
            changed = {at: flow for at, flow in step.flows.items() if at < len(arcs)}
            assert changed.keys() <= on_paths[-1]
            tight += [{at for at, flow in changed.items() if flow in (0, arcs[at].capacity)}] * (len(changed) > 1)
            flows = Counter({**flows, **changed})
    assume(on_paths)
    assert [picks(asked)[1] for asked in questions(scene, "shortest path")] == on_paths
    assert [picks(asked)[1] for asked in questions(scene, "Which arc blocks")] == tight


def test_a_subgraph_asks_whether_it_carries_flow_and_what_limits_it():
    network = samples()["cut_is_not_enough"].network
    result = netflow.solve(network, method="augmenting", record=True)
    scene, rounds = scene_of_run(result), [step for step in result.trace if isinstance(step, augmenting.Augmented)]
    assert [texts(asked) for asked in questions(scene, "Can this subgraph")].count(["Yes"]) == len(rounds) > 0
    assert [picks(asked)[1] for asked in questions(scene, "is the bottleneck")] == [
        {arc for arc, flow in step.flows.items() if arc < len(network.arcs) and flow in (0, network.arcs[arc].capacity)}
        for step in rounds
    ]


def test_compaction_accepts_any_place_where_a_rule_applies():
    lanes = [("s", "a", 8), ("a", "t", 4), ("s", "b", 5), ("b", "t", 6)]
    small = netflow.compact(network := Network.build([Arc(*lane) for lane in lanes]), record=True)
    scene, number = compaction.scene(small, [""] * (len(small.trace) + 1)), network.nodes.index
    assert list(map(picks, questions(scene, "pick a node"))) == [
        (number["a"], {number["a"], number["b"]}),
        (number["b"], {number["b"]}),
    ]
    assert [len(picks(asked)[1]) for asked in questions(scene, "pick an arc")] == [2]
    assert [texts(asked) for asked in questions(scene, "Which rule")] == [["C2"], ["C2"], ["C3"]]
    assert list(map(value, questions(scene, "its capacity?"))) == [4, 5, 9]


def test_a_question_needs_a_frame_before_it_and_an_arc_that_exists():
    scene = Scene()
    with pytest.raises(ValueError, match="first frame"):
        scene.ask(HowMuch("How much?", 1, why=""))
    scene.end_frame()
    with pytest.raises(IndexError, match="no arc 0"):
        scene.ask(WhichArc("Which?", 0, why=""))
