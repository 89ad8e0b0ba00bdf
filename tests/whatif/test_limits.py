"""Limits on the second cost and on the number of sites, against the independent mixed-integer model."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest

import netflow
from netflow import Arc, Change, Network, Node, Scenario
from netflow.model.instance import Problem
from netflow.model.solution import Flows
from netflow.solving.posing import pose
from netflow.verify import Plan, Rejected, check_plan
from netflow.verify.second_cost import check_cheapest_within
from tests.chains import EVERY, LINEAR, Model, random_chain

ROAD_OR_RAIL = Network.build(
    [Arc("s", "t", cost=1, cost2=5), Arc("s", "t", cost=3, cost2=1)], [Node("s", 10), Node("t", -10)]
)


def chains_with_a_trade_off(features, count):
    """Each with its options, its model, and the least second cost and that of the cheapest plan."""
    for seed in range(1_000):
        network, options = random_chain(seed, features)
        result = netflow.solve(replace(network, cost2_name=None), **options)
        if result.status == "optimal":
            model = Model(network, **options)
            if (least := model.minimise(model.cost2)) < (most := float(result.checked_plan.cost2)) - 1:
                yield network, options, least, most
                if not (count := count - 1):
                    return
    pytest.fail("too few chains have a trade-off")


@pytest.mark.parametrize(
    "features", [LINEAR, (*LINEAR, "yields", "recipes"), EVERY], ids=["linear", "yields", "choices"]
)
def test_the_cheapest_plan_within_a_limit_on_the_second_cost(features):
    for network, options, least, most in chains_with_a_trade_off(features, 4):
        limits = [round(least + part * (most - least), 2) for part in (0.2, 0.7, 1.5)] + [round(least - 0.5, 2)]
        found = netflow.compare(network, [Scenario(str(x), [Change.limit_cost2(x)]) for x in limits], **options)
        assert found.table["status"] == ["optimal"] * 4 + ["infeasible"]
        for limit, cost, cost2 in zip(limits[:3], found.table["cost"][1:], found.table["cost2"][1:], strict=False):
            model = Model(network, **options)
            model.require(model.cost2, -math.inf, limit)
            assert float(cost) == pytest.approx(model.minimise(model.cost), abs=1e-5)
            assert cost2 <= limit + 1e-6


def test_a_limit_mixes_two_plans_exactly_and_may_be_measured_from_the_base():
    limits = [Scenario(most, [Change.limit_cost2(most)]) for most in ("-10%", "9")]
    table = netflow.compare(ROAD_OR_RAIL, limits).table
    assert (table["cost"], table["cost2"]) == ([10, Fraction(25, 2), None], [50, 45, None])
    assert table["note"][2] == "No plan keeps cost2 within 9. The least possible is 10."
    assert "needs demands" in netflow.compare(ROAD_OR_RAIL, limits, "max-flow").table["note"][1]


def test_the_checker_rejects_a_plan_past_the_limit_and_one_that_is_cleaner_than_it_need_be():
    instance = pose(ROAD_OR_RAIL, Problem.MIN_COST)
    with pytest.raises(Rejected, match="passes the limit"):
        check_plan(Plan(replace(instance, max_cost2=49), Flows.of([(0, 0, 10)])))
    found = netflow.compare(ROAD_OR_RAIL, [Scenario("Clean", [Change.limit_cost2(30)])]).results["Clean"]
    solution, price = found.proved.solution, Fraction(1, 2)
    assert check_cheapest_within(instance, 30, price, solution).plan.loads == [5, 5]
    with pytest.raises(Rejected, match="pays to stay below"):
        check_cheapest_within(instance, 40, price, solution)
    with pytest.raises(Rejected, match="would do better"):
        check_cheapest_within(instance, 30, 0, solution)


def test_the_cost_for_each_number_of_sites_and_within_each_limit():
    tried = 0
    for seed in range(60):
        network, options = random_chain(seed, ("sites", "penalties", "commodities", "fixed", "single"))
        # The model would count a site that is forced closed, for the price of its fixed cost.
        is_suitable = network.nodes.fixed_cost.nonzero().sum() >= 3 and not (network.nodes.open == 0).any()
        if not is_suitable or netflow.compare(network, []).table["status"] != ["optimal"]:
            continue
        tried, table = tried + 1, netflow.site_counts(network).table
        for count, cost in zip(table["sites"], table["cost"], strict=True):
            model = Model(network, options["horizon"])
            model.require(model.rows[-len(model.balance) - 1][0], count, count)  # The row that counts the sites.
            want = model.minimise(model.cost)
            assert cost is None if want is None else float(cost) == pytest.approx(want)
        most = table["sites"][-2]
        limited = netflow.compare(network, [Scenario("Fewer", [Change.limit_sites(most)])]).table
        if (want := (model := Model(network, max_open=most)).minimise(model.cost)) is None:
            assert limited["status"][1] == "infeasible"
        else:
            assert float(limited["cost"][1]) == pytest.approx(want)
    assert tried >= 5


def test_openings_that_stay_unproved_without_a_time_limit_get_a_plain_error():
    network = Network.build([Arc("s", "t", 1e-9, cost=1, fixed_cost=3)], [Node("s", 5), Node("t", -5)])
    with pytest.raises(netflow.SolverError, match="openings were not proved"):
        netflow.bottlenecks(network)
