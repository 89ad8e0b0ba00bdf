import math
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import netflow
from netflow import Arc, InputError, Network, Node
from netflow.algorithms.augmenting import augmenter, steps
from netflow.algorithms.augmenting.components import Failure
from netflow.cli import text
from netflow.model.errors import TimeLimitError
from netflow.model.vector import Vector
from netflow.samples import samples
from tests import distribution, oracle
from tests.examples import load, random_network, seeds
from tests.plans import feasible_value

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
THROUGH_NODE_7 = [0, 0, 0, 0, 6, 0, 10, 20, 6, 4, 10]


def run(network, **options):
    return netflow.solve(network, "max-flow", method="augmenting", record=True, **options)


def only(kind, result):
    return [step for step in result.trace if isinstance(step, kind)]


def failures(result):
    return [step.solution.failure for step in only(steps.Solved, result) if step.solution.failure]


@pytest.mark.parametrize(
    ("name", "maximum"),
    [("wang_lin_figure11", 25), ("wang_lin_mismatched", 10), ("d_group", 10), ("recycle_loop", 40), ("assembly", 80)],
)
def test_known_maxima_are_reached_exactly(name, maximum):
    result = run(load(name))
    assert (result.objective, result.tolerance) == (maximum, 0)


def test_figure_11_gives_the_numbers_of_the_paper():
    result = run(load("wang_lin_figure11"), start=THROUGH_NODE_7)
    decomposed, solved = only(steps.Decomposed, result)[0], only(steps.Solved, result)[0]
    (measured,), (augmented,) = only(steps.Measured, result), only(steps.Augmented, result)
    (equation,) = decomposed.components.equations
    assert result.network.nodes.names[equation.node] == "4"
    assert equation.inflow == ((Fraction("0.4"), 0),)
    assert set(equation.outflow) == {(Fraction("0.5"), 1), (Fraction("0.3"), 1)}
    assert (solved.solution.values, solved.solution.gain) == ((1, HALF), HALF)
    assert sorted(measured.normalised.values()) == [10, 10, 10, 20, 40, 40, 40, 40, 40]
    assert (measured.amount, augmented.gain, result.objective) == (10, 5, 25)


def assert_every_step_is_sound(result):
    """Flows keep their bounds and shares throughout. Once feasible they stay so, and rise by each gain."""
    instance, trace = result.instance, result.trace
    arcs, flow, feasible, value = trace.arcs, Counter(), False, None
    for step in trace:
        if isinstance(step, steps.Grown):
            moves = step.subgraph.moves
            assert len({move.group for move in moves}) == len(moves)
            assert all(arcs.room(arc, flow[arc], rate) > 0 for move in moves for arc, rate in move.rates.items())
        if isinstance(step, steps.Measured):
            tightest = [arc for arc, allowed in step.normalised.items() if allowed == step.amount]
        for arc, amount in step.flows.items():
            assert not isinstance(amount, float)
            assert arcs.lower[arc] <= amount <= arcs.upper[arc]
            flow[arc] = amount
        if isinstance(step, steps.Augmented):
            assert step.gain > 0
            assert all(flow[arc] in (arcs.lower[arc], arcs.upper[arc]) for arc in tightest)
        feasible |= isinstance(step, steps.MadeFeasible) or (isinstance(step, steps.Started) and not step.unplaced)
        if feasible and isinstance(step, steps.Started | steps.MadeFeasible | steps.Augmented):
            flows = Vector.of(flow[arc] for arc in range(trace.arc_count))
            before, value = value, feasible_value(instance, flows)
            assert before is None or value == before + step.gain
    assert feasible == (result.status != "infeasible")
    assert result.flows is None or trace.replay() == result.flows


@given(seeds, st.booleans())
def test_awkward_networks_agree_with_the_lp_and_every_step_is_sound(seed, shares):
    result = run(random_network(seed, "max-flow", shares=shares))
    oracle.assert_agrees(result)
    assert result.tolerance == 0
    assert_every_step_is_sound(result)


@given(seeds)
def test_distribution_networks_agree_with_the_lp_and_every_step_is_sound(seed):
    result = run(distribution.network(seed))
    oracle.assert_agrees(result)
    assert result.tolerance == 0
    assert_every_step_is_sound(result)


@given(seeds)
def test_the_linear_program_alone_takes_ever_longer_subgraphs_and_none_twice(seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(augmenter, "QUICK_ROUNDS", 0)
        patch.setattr(augmenter, "FULL_ROUNDS", 0)
        result = run(distribution.network(seed, lower_bounds=False))
    oracle.assert_agrees(result)
    assert_every_step_is_sound(result)
    solutions = [step.solution for step in only(steps.Solved, result)]
    assert all(solution.dimensions == 1 and not solution.failure for solution in solutions)
    lengths = [Fraction(sum(map(abs, solution.rates.values())), solution.gain) for solution in solutions]
    assert lengths == sorted(lengths)
    assert len({frozenset((arc, rate > 0) for arc, rate in s.rates.items()) for s in solutions}) == len(solutions)


@given(seeds)
def test_the_full_search_alone_misses_no_subgraph_and_every_step_is_sound(seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(augmenter, "QUICK_ROUNDS", 0)
        result = run(distribution.network(seed))
    oracle.assert_agrees(result)
    assert_every_step_is_sound(result)
    assert all(step.solution.dimensions == 1 and not step.solution.failure for step in only(steps.Solved, result))
    assert not any(step.found and step.why is steps.Handover.EXHAUSTED for step in only(steps.Asked, result))


def test_the_full_search_finds_a_subgraph_that_shortest_branches_miss():
    result = run(load("search_misses_a_subgraph"))
    assert result.objective == pytest.approx(netflow.solve(result.network, "max-flow").objective)
    assert only(steps.SearchedFully, result)
    assert result.rounds["lp"] == 0


def test_at_most_a_tenth_of_random_networks_need_the_program():
    results = [netflow.solve(distribution.network(seed), "max-flow", method="augmenting") for seed in range(100)]
    assert sum(result.rounds["lp"] > 0 for result in results if result.rounds) <= 10


def test_the_sample_on_which_the_search_gives_up_needs_the_program():
    result = run(samples()["search_gives_up"].network)
    assert result.objective == pytest.approx(netflow.solve(result.network, "max-flow").objective)
    assert_every_step_is_sound(result)
    assert result.rounds["lp"] > 0


def test_the_report_speaks_of_the_program_only_when_it_helped():
    helped = run(samples()["search_gives_up"].network)
    words = f"a linear program supplied the subgraph in {helped.rounds['lp']} of {sum(helped.rounds.values())} rounds"
    assert words in " ".join(text.report(helped, False).split())
    assert "linear program" not in text.report(run(load("wang_lin_figure11")), False)


@pytest.mark.parametrize("digits", [13, 300])
def test_shares_too_small_for_floats_still_give_the_exact_maximum(digits, monkeypatch):
    monkeypatch.setattr(augmenter, "QUICK_ROUNDS", 0)
    share = Fraction(1, 10**digits)
    arcs = [Arc("s", "d", 7), Arc("d", "t", ratio=share), Arc("d", "s", ratio=1 - share)]
    assert run(Network.build(arcs), sources="s", sinks="t").objective == 7 * share


@given(seeds)
def test_any_feasible_start_leads_to_the_same_maximum(seed):
    network = distribution.network(seed, lower_bounds=False)
    first = run(network)
    assume(first.flows is not None)
    again = run(network, start=first.flows * THIRD)
    assert again.objective == first.objective
    assert only(steps.Started, again)[0].given
    assert_every_step_is_sound(again)


@given(seeds)
def test_without_shares_it_takes_shortest_paths_and_ends_on_a_cut(seed):
    result = run(random_network(seed, "max-flow"))
    assert not only(steps.Asked | steps.SearchedFully | steps.Stuck, result)
    assert not failures(result)
    lengths = []
    for step in result.trace:
        if isinstance(step, steps.MadeFeasible):
            lengths.clear()
        if isinstance(step, steps.Grown):
            (path,) = step.subgraph.branches
            lengths.append(len(path.moves))
            assert lengths == sorted(lengths)
    if result.status == "optimal":
        assert set(result.proof.value_prices.potentials) <= {0, 1}


def test_recording_changes_nothing():
    for seed in range(20):
        network = distribution.network(seed)
        quiet = netflow.solve(network, "max-flow", method="augmenting")
        assert (quiet.trace, quiet.flows) == (None, run(network).flows)


@given(seeds)
def test_rounds_count_the_subgraphs_by_what_found_them(seed):
    network = distribution.network(seed)
    recorded, quiet = run(network), netflow.solve(network, "max-flow", method="augmenting")
    by_program = sum(step.found for step in only(steps.Asked, recorded))
    expected = {"search": len(only(steps.Measured, recorded)) - by_program, "lp": by_program}
    assert recorded.rounds == quiet.rounds == quiet.to_dict()["rounds"] == expected


def test_rounds_are_counted_over_time_and_only_by_this_method():
    network = Network.build([Arc("s", "t", 4, transit_time=1)])
    assert netflow.solve(network, method="augmenting", horizon=3).rounds == {"search": 3, "lp": 0}
    assert netflow.solve(network).to_dict()["rounds"] is None


def test_a_split_node_with_a_blocked_outlet_is_shown_failing():
    arcs = [Arc("s", "d", 10), Arc("d", "t", ratio=HALF), Arc("d", "x", ratio=HALF), Arc("x", "t", 0)]
    result = run(Network.build(arcs))
    (stuck,) = only(steps.Stuck, result)
    assert (result.network.nodes.names[stuck.end.node], result.objective) == ("x", 0)


def split_then_assemble(mix):
    arcs = [Arc("s", "d", 12), Arc("d", "x", ratio=HALF), Arc("d", "y", ratio=HALF)]
    return Network.build([*arcs, Arc("x", "m", mix=mix), Arc("y", "m", mix=1 - mix), Arc("m", "t")])


def test_shares_that_do_not_match_give_equations_with_only_the_zero_solution():
    result = run(split_then_assemble(THIRD))
    assert (failures(result), result.objective) == ([Failure.ONLY_ZERO], 0)


def test_shares_that_match_need_no_way_out_between_them():
    result = run(split_then_assemble(HALF))
    assert result.objective == 12
    assert [step.found for step in only(steps.Asked, result)] == [False]


@pytest.mark.parametrize(("lower", "status", "maximum"), [(0, "optimal", 0), (1, "infeasible", None)])
def test_arcs_whose_ratios_and_mixes_contradict_each_other_carry_nothing(lower, status, maximum):
    tied = [Arc("d", "m", lower=lower, ratio=HALF, mix=THIRD), Arc("d", "m", ratio=HALF, mix=2 * THIRD)]
    result = run(Network.build([Arc("s", "d", 9), *tied, Arc("m", "t")]))
    assert (result.status, result.objective) == (status, maximum)


def test_a_node_may_both_assemble_and_split():
    inputs = [Arc("a", "n", 6, mix=THIRD), Arc("b", "n", 20, mix=2 * THIRD)]
    result = run(Network.build([*inputs, Arc("n", "x", ratio=HALF), Arc("n", "y", 8, ratio=HALF)]))
    assert list(result.flows) == [Fraction(16, 3), Fraction(32, 3), 8, 8]


def test_a_lower_bound_that_overfills_a_sister_arc_is_infeasible_and_both_are_named():
    result = run(Network.build([Arc("s", "d"), Arc("d", "x", lower=6, ratio=HALF), Arc("d", "y", 5, ratio=HALF)]))
    assert (result.status, result.proof_arcs) == ("infeasible", (1, 2))


def test_a_subgraph_without_limits_is_the_ray():
    result = run(Network.build([Arc("s", "d"), Arc("d", "s2", ratio=THIRD), Arc("d", "t", ratio=2 * THIRD)]))
    assert (result.status, list(result.proof.ray)) == ("unbounded", [1, THIRD, 2 * THIRD])


def test_an_undirected_arc_carries_a_share_against_its_direction():
    split = [Arc("s", "d", 20), Arc("d", "t", ratio=HALF), Arc("d", "x", ratio=HALF)]
    result = run(Network.build([*split, Arc("t", "x", 4, undirected=True)]), sinks="t")
    assert list(result.flows) == [8, 4, 4, -4]


def test_a_split_node_may_feed_itself():
    result = run(Network.build([Arc("s", "d", 9), Arc("d", "d", 2, ratio=THIRD), Arc("d", "t", ratio=2 * THIRD)]))
    assert list(result.flows) == [4, 2, 4]


def test_a_long_chain_of_split_nodes_needs_no_recursion():
    count = 1_100
    arcs = [Arc(f"n{i}", f"n{i + 1}", ratio=HALF) for i in range(count) for _ in range(2)]
    result = netflow.solve(Network.build([Arc("s", "n0", 7), *arcs]), method="augmenting")
    assert result.objective == 7


def test_forty_digits_stay_exact():
    share = Fraction(10**39 + 1, 3 * 10**39)
    arcs = [Arc("s", "d"), Arc("d", "x", 10**40, ratio=share), Arc("d", "y", math.inf, ratio=1 - share)]
    assert run(Network.build(arcs)).objective == 10**40 / share


@pytest.mark.parametrize(
    ("start", "complaint"),
    [
        ([0, 0, 0, 0, 6, 0, 10, 20, 6, 4, 9], "out of balance"),
        ([0, 0, 0, 0, 6, 0, 0, 10, 6, 4, 0], "does not carry its share"),
        ([1, 2], "2 numbers for 11 arcs"),
        (["lots"] * 11, "not a number"),
    ],
)
def test_a_start_that_is_not_a_feasible_flow_is_refused(start, complaint):
    with pytest.raises(InputError, match=complaint):
        run(load("wang_lin_figure11"), start=start)


def test_a_start_counts_against_the_limits_of_sources_and_sinks():
    network = Network.build([Arc("a", "t", 9), Arc("b", "t", 9)], [Node("a", 4), Node("b", 5), Node("t", -8)])
    result = run(network, start=[4, 1])
    assert [step.gain for step in only(steps.Augmented, result)] == [3]


def test_the_time_limit_stops_it():
    with pytest.raises(TimeLimitError):
        run(load("wang_lin_figure11"), time_limit=1e-9)
