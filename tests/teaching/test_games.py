import random
from copy import deepcopy
from fractions import Fraction

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import netflow
from netflow import Arc, Network, Node
from netflow.algorithms.network_simplex.steps import Pivoted
from netflow.model.instance import Problem
from netflow.model.options import EnteringRule, Watch
from netflow.model.vector import Vector
from netflow.samples import samples
from netflow.solving.posing import pose
from netflow.teaching.first_tree import dear_tree
from netflow.teaching.games.augmenting import AugmentingGame, over
from netflow.teaching.games.compaction import COMPACT, NEEDS, CompactionGame, places_of
from netflow.teaching.games.game import NO_LIMIT, OPTIMAL, Match, Move, MoveKind, Tone, WrongMove, claim
from netflow.teaching.games.simplex import SimplexGame
from tests import oracle
from tests.examples import random_network, seeds
from tests.plans import feasible_value

FEWER = settings(max_examples=settings().max_examples // 2)


def recorded(network, problem, method, **options):
    trace = netflow.solve(network, problem, method=method, record=True, **options).trace
    if trace is None:
        reject()
    return trace


def simplex_match(network):
    form = recorded(network, "min-cost", "network-simplex").form
    return Match(lambda: SimplexGame(form))


def augmenting_match(network):
    form = recorded(network, "max-flow", "augmenting").form
    return Match(lambda: AugmentingGame(form))


def named(match, name):
    return next(move for move, text in match.game.places().items() if text == name)


def say(match, *moves):
    for move in moves:
        match.play(named(match, move) if isinstance(move, str) else move)
    return match.feedback


def refuses(game, move):
    with pytest.raises(WrongMove, match=r"\w"):
        game.play(move)


def valid_pivot_moves(game):
    """From the definitions, without the game's own judgement."""
    tree, price, cost = game.tree, game.simplex.potential, game.simplex.cost
    if game.cycle is None:
        reduced = [cost[a] - price[tree.tail[a]] + price[tree.head[a]] for a in range(game.simplex.real_arcs)]
        flow = tree.flow
        arcs = [
            a
            for a, r in enumerate(reduced)
            if (r < 0 and flow[a] < tree.upper[a]) or (r > 0 and flow[a] > tree.lower[a])
        ]
        return [Move(MoveKind.ARC, arc) for arc in arcs] or [OPTIMAL]
    ways = zip(game.cycle.arcs, game.cycle.directions, strict=True)
    room = {a: tree.upper[a] - tree.flow[a] if way > 0 else tree.flow[a] - tree.lower[a] for a, way in ways}
    return [Move(MoveKind.ARC, a) for a in room if room[a] == min(room.values()) < float("inf")] or [NO_LIMIT]


@given(seeds, st.sampled_from(["min-cost", "min-cost-max-flow"]))
def test_random_valid_pivots_reach_the_optimum_and_every_other_move_is_refused(seed, problem):
    rng = random.Random(seed)
    form = recorded(random_network(seed, problem, most_nodes=7), problem, "network-simplex").form
    game = SimplexGame(form, basis=dear_tree(form, Watch()) if seed % 2 else None)
    while not game.is_over:
        valid, before = valid_pivot_moves(game), deepcopy((game.tree.flow, game.tree.state, game.cycle))
        for move in {*game.places(), OPTIMAL, NO_LIMIT, Move(MoveKind.NODE, 0)} - set(valid):
            refuses(game, move)
        assert (game.tree.flow, game.tree.state, game.cycle) == before
        assert set(game.hints()[1].points_at) == set(valid) - {OPTIMAL, NO_LIMIT}
        assert game.own_moves()[0] in valid
        game.play(rng.choice(valid))
    oracle.assert_agrees(game.result)


@FEWER
@given(seeds, st.sampled_from(list(EnteringRule)))
def test_left_to_itself_the_simplex_game_makes_the_recorded_pivots(seed, rule):
    trace = recorded(random_network(seed, "min-cost"), "min-cost", "network-simplex", entering_rule=rule)
    game, pivots = SimplexGame(trace.form, rule), []
    while not game.is_over:
        (move,) = game.own_moves()
        if game.cycle and move != NO_LIMIT:
            pivots.append((game.entering_arc, move.number))
        game.play(move)
    assert pivots == [(step.entering_arc, step.leaving_arc) for step in trace if isinstance(step, Pivoted)]


@FEWER
@given(seeds)
def test_the_rule_that_ends_cycling_also_reaches_the_optimum(seed):
    game = simplex_match(random_network(seed, "min-cost")).game
    while not game.is_over:
        game.has_cycled = True
        assert game.own_moves() == [min(valid_pivot_moves(game), key=lambda move: move.number)]
        game.play(*game.own_moves())
    oracle.assert_agrees(game.result)


def test_a_blocking_arc_that_is_not_cunninghams_is_accepted_and_told_apart():
    match = simplex_match(Network.build([Arc("a", "b", 9, cost=1)], [Node("a", 4), Node("b", -4)]))
    assert "1 arc could still enter, saving 19 a unit" in say(match, OPTIMAL).text
    assert "1 - 10 + (-10) = -19" in say(match, "a → b").text
    assert (
        say(match, "a → b").text == "The flow on a → b can rise by 9 - 0 = 9, but another arc of the cycle has only 4."
    )
    assert "Cunningham's rule would take root → b" in say(match, "a → root").text
    assert say(match, OPTIMAL).tone is Tone.RIGHT
    assert (match.game.result.cost, match.score) == (4, "You made 3 valid moves and 2 wrong ones.")


def test_hints_sharpen_and_undo_takes_back_one_turn_whoever_made_it():
    match = simplex_match(samples()["first_pivots"].network)
    match.hint()
    assert not match.feedback.points_at
    match.hint()
    assert {match.game.places()[move] for move in match.feedback.points_at} == {"B → D", "C → D"}
    say(match, "B → D")
    cycle = match.game.cycle
    match.let_algorithm(to_the_end=True)
    assert match.game.result.cost == 14
    match.undo()
    assert (match.game.is_over, match.game.cycle) == (False, cycle)
    match.undo()
    assert (match.game.cycle, match.turns) == (None, [])


def random_path(game, rng):
    """A depth-first search in random order over arcs with room, or None."""
    arcs, flow, seen = game.arcs, game.flow, set()

    def onwards(node):
        seen.add(node)
        if node == game.residual.sink:
            return []
        for move in rng.sample(list(game.places()), len(game.places())):
            arc, ahead = move.number, move.kind is MoveKind.ARC
            start, end = (arcs.tail[arc], arcs.head[arc])[:: 1 if ahead else -1]
            room = arcs.upper[arc] - flow[arc] if ahead else flow[arc] - arcs.lower[arc]
            if start == node and room > 0 and end not in seen and (rest := onwards(end)) is not None:
                return [(move, room), *rest]
        return None

    return onwards(game.residual.source)


@given(seeds)
def test_random_paths_reach_the_maximum_and_wrong_ones_are_refused(seed):
    rng, game = random.Random(seed), augmenting_match(random_network(seed, "max-flow", most_nodes=7)).game
    while not game.is_over and (path := random_path(game, rng)):
        refuses(game, OPTIMAL)
        for move in game.places():
            if not game.residual.room(move.number, 1 if move.kind is MoveKind.ARC else -1):
                refuses(game, move)
        for move, _ in rng.sample(path, len(path)):
            refuses(game, game.submit)
            game.play(move)
        game.play(game.submit)
        least = min(room for _, room in path)
        tight = [move for move, room in path if room == least < float("inf")] or [NO_LIMIT]
        for move in {*game.places(), NO_LIMIT, OPTIMAL} - set(tight):
            refuses(game, move)
        game.play(rng.choice(tight))
    if not game.is_over:
        game.play(OPTIMAL)
    oracle.assert_agrees(game.result)


def can_gain(game):
    """By SciPy: whether some amounts of the picked moves balance the inner nodes and send one unit."""
    nodes = [node for node in range(len(game.names.nodes)) if node != game.residual.sink]
    rows = [[-float(move.surplus.get(node, 0)) for move in game.picked] for node in nodes]
    totals, count = [float(node == game.residual.source) for node in nodes], len(game.picked)
    return oracle.minimise([0] * count, rows, totals, [(0, None)] * count)[0] == "optimal"


@given(seeds)
def test_any_subgraph_without_loose_ends_is_accepted_just_if_it_can_gain(seed):
    rng = random.Random(seed)
    match = augmenting_match(random_network(seed, "max-flow", shares=True, most_nodes=6))
    for _ in range(12):
        if (game := match.game).is_over:
            break
        for move in game.places():
            if rng.random() < 0.5:
                match.play(move)
        while loose := [move for move in game.picked if game._loose_ends().keys() & move.surplus.keys()]:
            assert not match.play(game.submit)
            assert match.play(over(*next(iter(loose[0].rates.items()))))
        if game.picked:
            expected = can_gain(game)
            assert match.play(game.submit) == expected
        if game.solution:
            before = game.value
            assert match.play(rng.choice(game.hints()[1].points_at or [NO_LIMIT]))
            assert game.is_over or game.value > before
            feasible_value(game.form.instance, Vector.of(game.flow[: game.run.own_arcs]))
    match.let_algorithm(to_the_end=True)
    oracle.assert_agrees(match.game.result)


def test_a_subgraph_and_its_bottleneck_are_judged_with_their_shares():
    half = Fraction(1, 2)
    arcs = [Arc("s", "d", 10), Arc("d", "t", 4, ratio=half), Arc("d", "x", 6, ratio=half), Arc("x", "t", 9)]
    match = augmenting_match(Network.build(arcs))
    assert "brings in d → x too" in say(match, "s → d", "d → t").text
    assert say(match, match.game.submit).text.startswith("Flow reaches x by d → x, and no arc of yours takes it on")
    assert say(match, "x → t", match.game.submit).tone is Tone.RIGHT
    assert say(match, "d → x").text.endswith("at most 6 ÷ 0.5 = 12, but another arc allows only 8.")
    assert say(match, "d → t").text.endswith("from 0 to 8.")
    assert "d → t has room for 0 (capacity 4 less flow 4)" in say(match, "d → x").text


def test_a_click_on_an_arc_goes_on_from_the_path_so_far():
    arcs = [Arc("s", "a", 1), Arc("a", "b", 2), Arc("b", "t", 1), Arc("s", "b", 1), Arc("a", "t", 1)]
    match = augmenting_match(Network.build(arcs))
    say(match, "s → a", "a → b", "b → t", match.game.submit, "s → a")
    assert [match.game.meant_by(arc).kind for arc in (0, 1)] == [MoveKind.ARC, MoveKind.ARC]
    say(match, "s → b")
    assert match.game.meant_by(1) == Move(MoveKind.AGAINST, 1)


@FEWER
@given(seeds, st.booleans())
def test_rules_in_random_order_keep_the_maximum_and_no_other_move_is_accepted(seed, shares):
    rng, network = random.Random(seed), random_network(seed, "max-flow", shares=shares)
    game = CompactionGame(network)
    while steps := game.compactor.moves():
        for move in {*game.places(), COMPACT, claim("C1")} - {place for step in steps for place in places_of(step)}:
            refuses(game, move)
        step = rng.choice(steps)
        game.play(place := rng.choice(places_of(step)))
        for rule in NEEDS.keys() - {other.rule for other in steps if place in places_of(other)}:
            refuses(game, claim(rule))
        assert game.play(claim(step.rule)).startswith(step.rule)
    game.play(COMPACT)
    compaction, want = game.compactor.result(), oracle.expected(network, Problem.MAX_FLOW)
    result = netflow.solve(compaction.network, "max-flow")
    assert (game.is_over, result.status) == (True, want.status)
    if want.status == "optimal":
        assert float(result.flow_value) == pytest.approx(want.flow_value, abs=1e-6)
        feasible_value(pose(network, Problem.MAX_FLOW), compaction.expand(result.flows))


def test_a_wrong_place_or_rule_is_explained_by_what_is_there():
    network = Network.build([Arc("s", "a", 5, cost=1), Arc("a", "t", 4, cost=1), Arc("s", "t", 3, cost=9)])
    match = Match(lambda: CompactionGame(network))
    assert say(match, "s").text == "No rule applies there. s has 0 arcs in and 2 out."
    assert say(match, "a", claim("C3")).text == "C3 is for parallel arcs. a has 1 arc in and 1 out."
    assert "4, the smaller of 5 (s → a) and 4 (a → t)" in say(match, claim("C2")).text
    assert say(match, "s → t").text.endswith("Costs hold a rule back there.")
    assert say(match, COMPACT).tone is Tone.RIGHT
