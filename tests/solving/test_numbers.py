"""Numbers as users bring them: computed floats, wide ranges and tiny shares."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import example, given

import netflow
from netflow import Arc, Commodity, Network, Node
from netflow.model.instance import Problem
from netflow.model.options import Watch
from netflow.model.vector import Vector
from netflow.solving import float_totals
from netflow.solving.engines.exact_simplex import ExactSimplex
from netflow.solving.engines.linear_program import LinearProgram
from netflow.solving.formulation import Formulation
from netflow.solving.methods import Method
from netflow.solving.posing import pose
from netflow.solving.run import checked_result
from tests import commodities
from tests.examples import random_network, seeds
from tests.oracle import assert_agrees

every_problem = pytest.mark.parametrize("problem", [Problem.MAX_FLOW, Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW])


def computed_demands(seed, prefix="shop"):
    dice = random.Random(seed)
    digits = dice.choice([1, 2, 20])
    return {f"{prefix}{i}": round(dice.uniform(1, 100), digits) for i in range(dice.randint(2, 9))}


def star(wants, supply, plant="plant"):
    return [Arc(plant, shop, cost=1) for shop in wants], [Node(plant, supply), *(Node(s, -x) for s, x in wants.items())]


def assert_delivers(result, total):
    assert result.status == "optimal"
    assert float(result.flow_value) == pytest.approx(total, rel=1e-11)


def test_a_supply_that_is_the_float_sum_of_its_demands_is_enough_and_a_notice_says_so():
    result = netflow.solve(Network.build(*star({"a": 0.1, "b": 0.7}, 0.1 + 0.7)))
    assert (result.cost, result.notices, result.tolerance) == (Fraction(4, 5), (float_totals.NOTICE,), 1e-12)
    assert result.network.nodes[0].supply == Fraction("0.7999999999999999")


@pytest.mark.parametrize("options", [{}, {"method": "network-simplex"}, {"horizon": 1}])
@given(seed=seeds)
def test_each_plant_may_have_the_float_sum_of_its_own_demands(options, seed):
    parts = [(f"plant{i}", computed_demands(seed + i, f"shop{i}-")) for i in range(3)]
    stars = [star(wants, sum(wants.values()), plant) for plant, wants in parts]
    result = netflow.solve(
        Network.build(*(first + second + third for first, second, third in zip(*stars, strict=True))), **options
    )
    assert_delivers(result, sum(sum(wants.values()) for _, wants in parts))
    assert not any("exceeds" in notice for notice in result.notices)


@given(seed=seeds)
def test_a_capacity_or_a_commodity_may_have_the_float_sum_too(seed):
    wants = computed_demands(seed)
    total, (arcs, nodes) = sum(wants.values()), star(wants, 0)
    assert_delivers(
        netflow.solve(Network.build([Arc("mill", "plant", total), *arcs], [Node("mill", 999), *nodes])), total
    )
    assert_delivers(netflow.solve(Network.build(arcs, (), [Commodity("tea", {"plant": total}, wants)])), total)


@given(seed=seeds)
def test_demands_that_are_computed_parts_of_a_typed_supply_are_met(seed):
    parts = computed_demands(seed)
    wants = {shop: 100 * part / sum(parts.values()) for shop, part in parts.items()}
    assert_delivers(netflow.solve(Network.build(*star(wants, 100))), 100)


@pytest.mark.parametrize(
    ("supply", "demand"),
    [(10**15, 10**15 + 1), ("0.3", "0.3000001"), (0.1 + 0.2, 0.30000001), ("1/3", "0.33333333334")],
)
def test_a_real_shortage_stays_infeasible_however_small(supply, demand):
    network = Network.build([Arc("a", "b")], [Node("a", supply), Node("b", f"-{demand}")])
    assert netflow.solve(network).status == "infeasible"


@every_problem
@pytest.mark.parametrize("guided", [True, False])
@given(seed=seeds)
def test_the_exact_simplex_agrees_with_an_lp_from_any_basis(problem, guided, seed):
    instance = pose(random_network(seed, problem, shares=True), problem)
    formulation = Formulation(instance)
    with pytest.MonkeyPatch.context() as patch:
        if not guided:
            dice, program = random.Random(seed), formulation.program
            columns = range(len(program.lower) + program.row_count)
            patch.setattr(LinearProgram, "basis", lambda _: (set(dice.sample(columns, program.row_count)), set()))
        result = checked_result(instance, formulation.solve(ExactSimplex(formulation.program, Watch())), Method.AUTO)
    assert result.tolerance == 0
    assert_agrees(result)


@pytest.mark.parametrize("problem", commodities.PROBLEMS)
@given(seed=seeds)
@example(seed=3138646738)  # One commodity, to which an arc with a lower bound is closed.
def test_the_exact_simplex_agrees_with_an_lp_for_several_commodities(problem, seed):
    network = commodities.random_commodities(seed, problem, shares=True)
    formulation = Formulation(instance := pose(network, Problem(problem)))
    solution = formulation.solve(ExactSimplex(formulation.program, Watch()))
    status, objective = commodities.expected(network, problem)[:2]
    assert (solution.status, (verdict := netflow.verify.check(instance, solution)).tolerance) == (status, 0)
    if status == "optimal":
        assert float(verdict.plan.cost if instance.problem.minimises_cost else verdict.plan.value) == pytest.approx(
            objective, abs=1e-6
        )


@every_problem
@given(seed=seeds)
def test_wide_numbers_with_shares_always_get_the_exact_methods_answer(problem, seed):
    network, dice = random_network(seed, problem, shares=True), random.Random(seed)

    def widened(column):
        return column * Vector.of(dice.choice([1, 1, 10**9, 10**13, Fraction(1, 10**7)]) for _ in column)

    arcs = replace(
        network.arcs, capacity=widened(network.arcs.capacity) + network.arcs.lower, cost=widened(network.arcs.cost)
    )
    network = replace(
        network, arcs=arcs, nodes=replace(network.nodes, supply=network.nodes.supply * dice.choice([1, 10**9]))
    )
    formulation = Formulation(instance := pose(network, problem))
    exact = checked_result(instance, formulation.solve(ExactSimplex(formulation.program, Watch())), Method.AUTO)
    result = netflow.solve(network, problem)
    assert (result.status, exact.tolerance) == (exact.status, 0)
    assert math.isclose(result.objective or 0, exact.objective or 0, rel_tol=1e-6)


@pytest.mark.parametrize("power", [7, 10, 13, 20])
def test_a_tiny_share_is_carried_and_paid_for(power):
    tiny = Fraction(1, 10**power)
    arcs = [Arc("s", "t", cost=1, ratio=1 - tiny), Arc("s", "x", ratio=tiny), Arc("x", "t", cost=3 / tiny)]
    result = netflow.solve(Network.build(arcs, [Node("s", 10), Node("t", -10)]))
    assert float(result.cost) == pytest.approx(float(40 - 10 * tiny), rel=1e-9)
    assert float(result.flows[1] / tiny) == pytest.approx(10)
    assert netflow.solve(Network.build(arcs[:2], [Node("s", 10), Node("t", -10)])).status == "infeasible"
