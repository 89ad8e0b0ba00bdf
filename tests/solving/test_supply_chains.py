"""Seeded mixtures of sites, periods, shortages, recipes and choices, against an independent mixed-integer model."""

import math
from dataclasses import replace

import pytest
from hypothesis import example, given, settings

import netflow
from tests.chains import EVERY, LINEAR, Model, random_chain
from tests.examples import seeds

PLAIN = ("sites", "penalties", "periods", "bounds")
fewer = settings(max_examples=max(settings.default.max_examples // 4, 1))


def near(value):
    return pytest.approx(value, rel=1e-6, abs=1e-5)


def cheapest(network, **options):
    return netflow.solve(network, "multicommodity-min-cost" if network.commodities else "min-cost", **options)


def assert_agrees(result, network, options):
    model = Model(network, **options)
    least = model.minimise(model.cost)
    assert result.status == ("infeasible" if least is None else "optimal")
    assert "(in)" not in result.reason and "(unmet)" not in result.reason and "@" not in result.reason
    answer, tables = result.to_dict(), result.tables()
    assert all(
        set(table.get("node", ())) | set(table.get("from", ())) <= set(network.nodes.names) for table in tables.values()
    )
    if least is not None:
        assert (answer["objective"], sum(answer["costs"].values()), answer["gap"]) == (
            near(least),
            near(least),
            near(0),
        )


@pytest.mark.parametrize(
    "features",
    [LINEAR, (*LINEAR, "yields", "recipes"), EVERY, EVERY[::-1]],
    ids=["linear", "recipes", "every", "every again"],
)
@given(seed=seeds)
def test_the_cheapest_plan_costs_what_the_model_says(features, seed):
    network, options = random_chain(seed, features)
    assert_agrees(cheapest(network, **options), network, options)


@pytest.mark.parametrize("method", ["network-simplex", "bit-scaling", "gub"])
@fewer
@given(seed=seeds)
def test_every_named_method_takes_sites_penalties_and_dated_amounts(method, seed):
    network, options = random_chain(seed, (*PLAIN, "commodities", "two_way") if method == "gub" else PLAIN)
    if method == "gub" and not network.commodities:
        network = netflow.Network.build(
            network.arcs, network.nodes, amounts=[replace(a, commodity="tea") for a in network.amounts]
        )
    assert_agrees(cheapest(network, method=method, **options), network, options)


@given(seed=seeds)
def test_the_most_flow_and_its_least_cost_are_the_models(seed):
    network, options = random_chain(seed)
    # In a maximum flow of one commodity a node is a source or a sink, never both.
    plants = {amount.node for amount in network.amounts if amount.supply > 0}
    network = replace(network, amounts=tuple(a for a in network.amounts if a.supply > 0 or a.node not in plants))
    model = Model(network, demands_are_limits=True, **options)
    most = model.minimise(model.delivered, -1)
    result = netflow.solve(
        network, "multicommodity-max-flow" if network.commodities else "min-cost-max-flow", **options
    )
    assert (result.status, result.flow_value) == (("infeasible", None) if most is None else ("optimal", near(most)))
    if most is not None and not network.commodities:
        model.require(model.delivered, most - 1e-8, math.inf)
        assert float(result.cost) == pytest.approx(model.minimise(model.cost), rel=1e-5, abs=1e-4)


@fewer
@given(seed=seeds)
@example(seed=43)  # Two choices of openings give the same point.
def test_each_plan_of_a_boundary_is_the_cheapest_within_its_second_cost(seed):
    network, options = random_chain(seed, [feature for feature in EVERY if feature != "commodities"])
    result, model = netflow.solve(network, "frontier", **options), Model(network, **options)
    least = model.minimise(model.cost2)
    assert result.status == ("infeasible" if least is None else "optimal")
    assert [point.cost2 for point in result.points[-1:]] == ([] if least is None else [near(least)])
    for corner, (cost, cost2) in enumerate(result.points):
        model.require(model.cost2, -math.inf, cost2 + 1e-8)
        plan = result.plan(corner).checked_plan
        assert (cost, plan.cost, plan.cost2) == (
            pytest.approx(model.minimise(model.cost), rel=1e-5, abs=1e-4),
            near(cost),
            near(cost2),
        )
    assert ("points" in result.tables()) == (least is not None)
