"""Open-or-closed choices: what the answer says, stopping early, and that nothing leaks through a closed gate."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

import netflow
from benchmarks.supply_chains import Locations
from netflow import Arc, Network, Node
from netflow.model.options import Options, Watch
from netflow.solve import solve_with
from netflow.solving.openings import program
from tests.chains import Model, random_chain
from tests.examples import seeds

COSTS = {"North": [1, 4, 7], "South": [5, 1, 4], "West": [6, 3, 1]}
LANES = [Arc(site, shop, cost=cost) for site, row in COSTS.items() for shop, cost in zip("abc", row, strict=True)]
SHOPS = [Node("a", -30), Node("b", -40), Node("c", -25)]


def depots(capacity=70, **forced):
    fixed = {"North": 60, "South": 150, "West": 90}
    return Network.build(
        LANES, [*(Node(s, capacity=capacity, fixed_cost=f, open=forced.get(s)) for s, f in fixed.items()), *SHOPS]
    )


def test_the_answer_names_its_sites_and_its_costs_and_says_what_is_known():
    result = netflow.solve(depots())
    answer = result.to_dict()
    assert (answer["status"], answer["open"], answer["gap"], answer["unmet"]) == ("optimal", ["North", "West"], 0, [])
    assert answer["costs"] == {"transport": 30 + 120 + 25, "sites": 0, "fixed": 150, "holding": 0, "shortage": 0}
    assert result.summary == "Cheapest plan: flow 95 at cost 325. Open: North and West."
    assert "for these openings. HiGHS reports that no other choice is cheaper" in result.reason
    assert netflow.solve(result.fixed_network, method="network-simplex").cost == 175


def test_a_forced_site_pays_even_if_it_is_idle_and_a_named_method_takes_forced_sites():
    idle = Network.build(
        [Arc("a", "c", cost=1), Arc("b", "c", cost=9)],
        [Node("a", 5), Node("b", 5, fixed_cost=7, open=True), Node("c", -5)],
    )
    assert [(r.cost, r.open) for r in (netflow.solve(idle), netflow.solve(idle, method="bit-scaling"))] == [
        (12, ("b",))
    ] * 2
    with pytest.raises(netflow.InputError, match="North has a fixed cost, which network-simplex can't take"):
        netflow.solve(depots(), method="network-simplex")


def test_too_few_sites_is_infeasible_on_highs_s_word_alone():
    result = netflow.solve(depots(), max_open=1)
    assert (result.status, result.verified, result.flows, result.open) == ("infeasible", False, None, ())
    assert "none with at most 1 open site" in result.reason
    assert netflow.solve(depots(capacity=20), max_open=1).verified, "with too little capacity in all there is a proof"


@pytest.mark.parametrize(
    ("limit", "complaint"), [(1, "2 are forced open: North and South"), (-1, "whole number"), (1.5, "whole number")]
)
def test_a_limit_that_cannot_be_meant_is_refused(limit, complaint):
    with pytest.raises(netflow.InputError, match=complaint):
        netflow.solve(depots(North=True, South=True), max_open=limit)


@pytest.mark.parametrize("large", [10**7, 10**9, 10**12])
def test_a_small_demand_does_not_leak_through_a_site_that_could_carry_far_more(large):
    arcs = [
        Arc("mill", "big", cost=1),
        Arc("mill", "hub"),
        Arc("hub", "big", cost=2),
        Arc("hub", "small"),
        Arc("mill", "small", cost=900),
    ]
    arcs += [Arc("big", "small", cost=900), Arc("small", "big", cost=900)]
    nodes = [Node("mill", 2 * large), Node("hub", fixed_cost=500), Node("big", -large), Node("small", -1)]
    result = netflow.solve(Network.build(arcs, nodes))
    assert (result.status, result.cost, result.open) == ("optimal", large + 500, ("hub",))


@given(seed=seeds)
def test_without_any_bound_on_the_gates_branching_finds_the_same_cost(seed):
    network, options = random_chain(seed, ("fixed", "fixed", "sites", "yields", "single"))
    model = Model(network, **options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(program.GateProgram, "_limited", lambda _, most: np.full(len(most), np.inf))
        result = netflow.solve(network, "min-cost", **options)
    least = model.minimise(model.cost)
    assert result.cost == (None if least is None else pytest.approx(least, abs=1e-5))


@pytest.mark.parametrize(("limit", "status"), [(None, "unbounded"), (1, "optimal")])
def test_a_gainful_cycle_counts_only_if_its_sites_may_open_together(limit, status):
    arcs = [Arc("a", "b", cost=-1), Arc("b", "a"), Arc("a", "t", cost=2)]
    network = Network.build(arcs, [Node("a", 5, fixed_cost=1), Node("b", fixed_cost=1), Node("t", -5)])
    result = netflow.solve(network, max_open=limit)
    assert (result.status, result.cost) == (status, 11 if limit else None)


def test_a_stopped_search_keeps_its_best_checked_plan_and_is_never_called_optimal():
    network, heard, kept = Locations.of(12, 40, 1).network(), [], []

    def progress(text, fraction):
        heard.append(text)
        if len(kept) >= 2:
            raise netflow.TimeLimitError("Stop.")

    stopped, best = (
        solve_with(network, None, Options(watch=Watch(None, progress)), keep=kept.append),
        netflow.solve(network),
    )
    assert (stopped.status, best.status, {plan.status for plan in kept}) == ("feasible", "optimal", {"feasible"})
    assert stopped.cost * (1 - stopped.gap) <= best.cost * (1 + 1e-9) <= stopped.cost * (1 + 1e-9) <= kept[0].cost
    assert stopped.summary.startswith("Best plan so far: flow ")
    assert all(word in heard[-1] for word in ("Best plan", "bound", "gap"))


def test_an_error_in_the_listener_ends_the_search_and_reaches_the_caller():
    calls = []

    def progress(text, fraction):
        calls.append(text)
        if sum(call.startswith("Best plan") for call in calls) > 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        netflow.solve(Locations.of(12, 40, 1).network(), progress=progress)


def test_a_boundary_with_choices_holds_a_plan_that_no_weighted_sum_would_find():
    arcs = [Arc("s", "t", cost2=co2, fixed_cost=cost) for cost, co2 in ((10, 10), (17, 5), (20, 0))]
    result = netflow.solve(Network.build(arcs, [Node("s", 1), Node("t", -1, single_source=True)]), "frontier")
    assert (result.points, result.is_convex) == ([(10, 10), (17, 5), (20, 0)], False)
    assert result.within_budget(cost2=Fraction(15, 2)).point == (17, 5)
    assert any("not convex" in notice for notice in result.notices)
    assert netflow.solve(result.network).problem == "min-cost"
    assert math.isclose(result.gap, 0)
