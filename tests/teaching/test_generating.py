import hashlib
import os
import subprocess
import sys
from collections import Counter
from dataclasses import astuple
from fractions import Fraction

import pytest

import netflow
from netflow.model.errors import InputError
from netflow.model.numbers import UNLIMITED
from netflow.solving.engines import highs, lemon
from netflow.teaching.exercises import KINDS, Size, generate
from netflow.teaching.exercises.dice import Dice
from tests import boundaries, commodities, oracle, time_oracle
from tests.made_exercises import SEEDS, every_kind, every_size, made, many

# A class may have been handed these. A change to a generator or to an algorithm's tie-breaking must not move them.
PINNED = {
    "feasible-tree": ["d01c7e72", "6b40a7fb", "4c582268"],
    "network-simplex": ["eb9d8f17", "295cf97c", "a9bd0712"],
    "compaction": ["d9d24ccb", "b5c3deb3", "4e60cb71"],
    "ford-fulkerson": ["82b71707", "1e71d080", "d4908119"],
    "edmonds-karp": ["6b18a1da", "39c26cf7", "4c7abd64"],
    "dinic": ["0f9a62f5", "c12fdada", "4bd26763"],
    "push-relabel": ["c596cad0", "611de4da", "637a8a5b"],
    "cycle-cancelling": ["6078f1a0", "d8563381", "db8dbf5a"],
    "successive-shortest-paths": ["e36c898b", "4556174f", "4e460e67"],
    "tableau-north-west": ["948abdae", "fb2b017d", "7c7f53d0"],
    "tableau-least-cost": ["d2c590ee", "01d9ca90", "1c430b07"],
    "tableau-vogel": ["a4f124bd", "7cac5cf7", "e2007ff6"],
    "hungarian": ["3d0cdbc8", "693cedaf", "d1fef17d"],
    "augmenting-paths": ["eb999a7d", "b12a7907", "c4531620"],
    "augmenting-subgraphs": ["e1bca9b3", "74038e14", "db93b6df"],
    "bit-scaling": ["3e544823", "a3a9628c", "29ae65e7"],
    "bins": ["c6eaed62", "1c9c6847", "9ea26f9f"],
    "gub": ["71be5e9a", "8114bf5f", "1beb1665"],
    "flow-over-time": ["98892e6c", "aab7dc59", "ad38afa1"],
}


def fingerprint(exercise):
    network = exercise.network
    arcs = [f"{a.tail} {a.head} {a.capacity} {a.cost} {a.cost2} {a.ratio} {a.transit_time}" for a in network.arcs]
    ends = [*(f"{node.name} {node.supply}" for node in network.nodes), *map(astuple, network.commodities)]
    return hashlib.sha256(repr([arcs, ends]).encode()).hexdigest()[:8]


@every_kind
def test_a_seed_gives_the_exercise_that_it_always_gave(algorithm):
    assert [fingerprint(made(algorithm, size, 1)) for size in Size] == PINNED[algorithm]


def test_another_process_with_other_hashes_makes_the_same_exercises():
    code = (
        "from netflow.teaching.exercises import *\n"
        "for name in KINDS: print(list(generate(name, 'small', 1).network.arcs))"
    )
    env = os.environ | {"PYTHONHASHSEED": "7", "PYTHONUTF8": "1"}
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, env=env).stdout
    assert printed.splitlines() == [str(list(made(name, Size.SMALL, 1).network.arcs)) for name in KINDS]


@every_kind
def test_no_outside_solver_has_a_say(algorithm, monkeypatch):
    for module, name in ((lemon, "Solver"), (highs, "Highs")):
        monkeypatch.setattr(module, name, lambda *_, **__: pytest.fail("an engine was asked"))
    assert generate(algorithm, "medium", 1).network == made(algorithm, Size.MEDIUM, 1).network


@every_kind
@every_size
def test_the_answer_is_that_of_an_independent_lp(algorithm, size):
    for exercise in many(algorithm, size):
        result = exercise.result
        assert (result.status, result.tolerance) == ("optimal", 0)
        if algorithm == "bins":
            boundaries.assert_corners(result, boundaries.expected_corners(exercise.network, "min-cost", None))
        elif algorithm == "gub":
            commodities.assert_agrees(result)
        elif result.horizon is not None:
            expected = time_oracle.expected_over_time(exercise.network, "max-flow", result.horizon)
            assert result.objective == pytest.approx(expected.objective)
        else:
            oracle.assert_agrees(result)


@every_kind
@every_size
def test_the_numbers_are_small_and_whole_and_the_run_is_short(algorithm, size):
    for exercise in many(algorithm, size):
        network, result = exercise.network, exercise.result
        amounts = [x for arc in network.arcs for x in (arc.capacity, arc.cost, arc.cost2) if x != UNLIMITED]
        assert all(x == int(x) and 0 <= x < 100 for x in (*amounts, *result.flows))
        assert all(Fraction(share).denominator <= 4 for share in network.arcs.ratio)
        most_nodes, most_arcs = (11, 30) if result.method.spec.matrix else (10, 14)
        assert len(network.nodes) <= most_nodes
        assert len(network.arcs) <= most_arcs
        assert len(result.trace) <= 70


@every_kind
@every_size
def test_seeds_give_different_exercises(algorithm, size):
    assert len(set(map(fingerprint, many(algorithm, size)))) >= 0.95 * len(SEEDS)


@every_kind
def test_a_large_exercise_has_more_arcs_than_a_small_one(algorithm):
    small, large = ([len(e.network.arcs) for e in many(algorithm, size)] for size in (Size.SMALL, Size.LARGE))
    assert max(small) < min(large)


@every_kind
def test_the_saved_network_gives_the_same_answer(algorithm, tmp_path):
    exercise = made(algorithm, Size.SMALL, 1)
    netflow.write(exercise.network, tmp_path / "saved.json")
    again = netflow.solve(netflow.read(tmp_path / "saved.json"), horizon=exercise.result.horizon)
    assert again.summary == exercise.result.summary


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("simplex",), "Choose feasible-tree, network-simplex, compaction"),
        (("gub", "huge"), "small, medium or large"),
        *((("gub", "small", seed), "whole number from 0") for seed in (-1, 10**9, 1.5, "1", True)),
    ],
)
def test_a_wrong_choice_is_refused_with_the_right_ones(arguments, words):
    with pytest.raises(InputError, match=words):
        generate(*arguments)


def test_the_dice_reach_both_ends_evenly_and_divide_totals():
    dice = Dice("any")
    throws = Counter(dice.between(2, 4) for _ in range(900))
    assert sorted(throws) == [2, 3, 4]
    assert min(throws.values()) > 250
    assert {tuple(dice.parts(4, 3)) for _ in range(50)} == {(2, 1, 1), (1, 2, 1), (1, 1, 2)}
