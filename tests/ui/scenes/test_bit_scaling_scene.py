import json

import pytest
from hypothesis import assume, given, settings

import netflow
from netflow import Arc, Network
from netflow.algorithms.bit_scaling import steps
from netflow.model.numbers import show
from netflow.samples import samples
from netflow.ui.scenes.bit_scaling import scene
from tests.examples import random_network, seeds


def told(network, problem=None):
    result = netflow.solve(network, problem, method="bit-scaling", record=True)
    return result, None if result.trace is None else scene(result).to_json()


def frames(name):
    result, text = told(samples()[name].network)
    opening, *rest = json.loads(text)["frames"]
    return list(zip(result.trace, [opening, *rest[1 - len(result.trace) :]], strict=True))


@pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow"])
@settings(max_examples=settings().max_examples // 2)
@given(seed=seeds)
def test_every_step_of_any_run_is_told_and_the_last_cost_is_the_answer(problem, seed):
    result, text = told(random_network(seed, problem), problem)
    assume(text)
    sentences = [frame["say"] for frame in json.loads(text)["frames"]]
    assert 1 <= len(sentences) - len(result.trace) <= 4
    assert all(sentences)
    if result.status == "optimal":
        assert text.rpartition('["Cost","')[2].startswith(f'{show(result.cost)}"')


def test_each_digit_is_a_phase():
    phases = [frame["phase"] for _, frame in frames("first_digits") if "phase" in frame]
    assert phases == ["Start", "Phase 1", "Phase 2", "Phase 3", "End"]


def test_exactly_the_steps_that_change_neither_flow_nor_potentials_nor_start_a_repair_are_minor():
    for step, frame in frames("tlas_example"):
        idle = (isinstance(step, steps.Raised) and step.reduced_cost >= 0) or getattr(step, "potentials", None) == {}
        assert frame.get("minor", False) == idle


def test_a_unit_is_told_with_its_numbers():
    assert [frame["say"] for _, frame in frames("first_digits")[2:5]] == [
        "The capacity of s → a rises to 1. Its reduced cost = cost - π(s) + π(a) = 1 - 100 + 0 = -99. "
        "So the new unit could save up to 99.",
        "To save, it needs a way back from a to s with reduced costs under 99. "
        "From a, no arc leads on with room, or back against flow. So no flow moves.",
        "The unit must stop looking like a saving. So at each node reached, π rises by 99 minus its distance from a: "
        "to 99 at a. Now s → a has a reduced cost of 0.",
    ]


def test_a_search_that_fails_names_the_cheapest_way_on():
    said = " ".join(frame["say"] for _, frame in frames("first_digits"))
    assert "under 95. The cheapest way on from b, back against s → b, comes to 95." in said


def test_a_unit_whose_step_is_folded_away_is_told_in_the_next_step_that_shows():
    second_phase = next(frame for _, frame in frames("first_digits") if frame.get("phase") == "Phase 2")
    assert second_phase["say"].startswith("b → t got its unit, with no saving for now. The next digit is worth 2.")


def test_an_infeasible_run_ends_with_what_the_auxiliary_arcs_lack():
    assert "Infeasible: t* → s* carries only 97 of the 142" in frames("tlas_example_tight")[-1][1]["say"]


def test_long_capacities_are_split_at_the_current_digit():
    _, text = told(Network.build([Arc("s", "t", 0b1011001110, cost=1)]))
    assert '"To come"' in text
    assert '"1011"' in text
    assert '"01110"' in text
