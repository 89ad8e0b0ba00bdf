"""The transportation tableau and the Hungarian method."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pandas as pd
import pytest

import netflow
from netflow import Arc, Network, Node
from netflow.algorithms.hungarian import steps as hungarian
from netflow.algorithms.kit.matrix import Matrix
from netflow.algorithms.tableau import steps
from netflow.algorithms.tableau.method import Tableau
from netflow.algorithms.tableau.starts import FirstPlan, Start
from netflow.model.errors import InputError, LimitError
from netflow.model.instance import Problem
from netflow.samples import samples
from netflow.solving.posing import pose
from tests import oracle
from tests.matrices import network_of, random_network

METHODS = [*map(str, Start), "hungarian"]


def runs(method, count=40):
    for seed in range(count):
        network = random_network(seed, is_assignment=method == "hungarian")
        for problem in ("min-cost", "min-cost-max-flow"):
            yield netflow.solve(network, problem, method=method, record=True)


def costs_of(matrix):
    return {divmod(cell, matrix.width): matrix.cost(cell) for cell in range(len(matrix.arcs))}


@pytest.mark.parametrize("method", METHODS)
def test_the_answer_is_that_of_an_independent_lp(method):
    statuses = set()
    for result in runs(method):
        oracle.assert_agrees(result)
        assert result.tolerance == 0
        if result.flows is not None:
            assert result.trace.replay() == result.flows
        statuses.add((result.status, result.trace is not None))
    assert statuses >= {("optimal", True), ("infeasible", True)}


def plain_start(start, costs, supply, demand):
    """The rule as a textbook states it, on dictionaries."""
    supply, demand, filled = dict(enumerate(supply)), dict(enumerate(demand)), []
    while supply and demand:
        cells = [(row, column) for row in supply for column in demand]
        if start is Start.VOGEL and len(supply) > 1 and len(demand) > 1:
            lines = [[(r, c) for c in demand] for r in supply] + [[(r, c) for r in supply] for c in demand]
            ranked = [sorted(line, key=costs.get) for line in lines]
            _, cell = min((costs[line[0]] - costs[line[1]], line[0]) for line in ranked)
        else:
            cell = cells[0] if start is Start.NORTH_WEST else min(cells, key=costs.get)
        row, column = cell
        amount = min(supply[row], demand[column])
        supply[row], demand[column] = supply[row] - amount, demand[column] - amount
        filled.append((cell, amount))
        supply.pop(row) if not supply[row] and len(supply) > 1 else demand.pop(column)
    return filled


@pytest.mark.parametrize("start", Start)
def test_each_start_fills_the_cells_of_a_plain_version(start):
    for result in filter(lambda result: result.trace, runs(start)):
        matrix = result.trace.matrix
        filled = [(divmod(s.cell, matrix.width), s.amount) for s in result.trace if isinstance(s, steps.Filled)]
        margins = matrix.amounts[: matrix.height], matrix.amounts[matrix.height :]
        assert filled == plain_start(start, costs_of(matrix), *margins)


@pytest.mark.parametrize("start", Start)
def test_every_tableau_is_a_feasible_tree_priced_by_u_and_v_and_no_pivot_adds_cost(start):
    thetas = set()
    for result in filter(lambda result: result.trace, runs(start)):
        matrix, plan = result.trace.matrix, {}
        for step in result.trace:
            match step:
                case steps.Filled():
                    plan[step.cell] = step.amount
                case steps.Valued():
                    tree = nx.Graph([(*matrix.ends(cell), {"weight": amount}) for cell, amount in plan.items()])
                    assert nx.is_tree(tree) and min(plan.values()) >= 0
                    assert dict(tree.degree(weight="weight")) == dict(enumerate(matrix.amounts))
                    cells = range(len(matrix.arcs))
                    reduced = [matrix.cost(c) - sum(step.prices[line] for line in matrix.ends(c)) for c in cells]
                    assert not any(reduced[cell] for cell in plan)
                case steps.Entered():
                    assert reduced[step.cell] == min(reduced) < 0
                case steps.LoopFound():
                    loop = step.loop
                case steps.Pivoted():
                    for place, cell in enumerate(loop):
                        plan[cell] = plan.get(cell, 0) + (-1) ** place * step.theta
                    assert plan.pop(step.leaving) == 0
                    thetas.add(bool(step.theta))
        assert min(reduced) == 0
    assert thetas == {True, False}


@pytest.mark.parametrize(
    ("name", "method", "thetas"),
    [
        ("first_tableau", "tableau-north-west", [10, 20]),
        ("degenerate_tableau", "tableau-north-west", [0, 10]),
        ("better_start", "tableau-vogel", [15]),
    ],
)
def test_a_sample_takes_the_pivots_that_it_promises(name, method, thetas):
    trace = netflow.solve(samples()[name].network, method=method, record=True).trace
    assert [step.theta for step in trace if isinstance(step, steps.Pivoted)] == thetas


def test_a_basis_that_comes_back_brings_in_blands_rule_until_something_moves():
    network = network_of([[5, 5, 4], [5, 5, 5], [1, 5, 5]], [1, 1, 1], [1, 1, 1])
    plan = FirstPlan(matrix := Matrix.of(pose(network, Problem.MIN_COST)), Start.NORTH_WEST)
    while not plan.is_complete:
        plan.fill(int(plan.choices()[0]))
    tableau = Tableau(matrix, plan.shipments)
    assert tableau.choose_entering() == 6
    for entering, leaving in ((6, 7), (7, 6)):
        assert not tableau.has_cycled
        tableau.pivot(tableau.find_loop(entering), leaving)
    assert (tableau.shipments, tableau.choose_entering()) == (plan.shipments, 2)
    tableau.pivot(loop := tableau.find_loop(2), tableau.choose_leaving(loop))
    assert not tableau.has_cycled


def test_every_cover_is_the_least_and_every_entry_stays_at_least_0():
    adjustments = 0
    for result in filter(lambda result: result.trace, runs("hungarian")):
        matrix = result.trace.matrix
        entries, size = costs_of(matrix), matrix.height
        for step in result.trace.steps[1:]:
            match step:
                case hungarian.RowsReduced() | hungarian.ColumnsReduced():
                    side = isinstance(step, hungarian.ColumnsReduced)
                    entries = {at: entry - step.amounts[at[side]] for at, entry in entries.items()}
                    assert {at[side] for at, entry in entries.items() if not entry} == set(range(size))
                case hungarian.Covered():
                    zeros = [{row, size + column} for (row, column), entry in entries.items() if not entry]
                    assert all(zero & set(step.lines) for zero in zeros)
                    fewer = combinations(range(2 * size), len(step.lines) - 1)
                    assert not any(all(zero & set(lines) for zero in zeros) for lines in fewer)
                case hungarian.Adjusted():
                    over = {at: (at[0] in step.lines) + (size + at[1] in step.lines) for at in entries}
                    assert step.amount == min(entry for at, entry in entries.items() if not over[at]) > 0
                    entries = {at: entry + (over[at] - 1) * step.amount for at, entry in entries.items()}
                    adjustments += 1
                case hungarian.Finished():
                    assert [entries[divmod(cell, size)] for cell in step.pairs] == [0] * size
            assert min(entries.values()) == 0
    assert adjustments > 10


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("maximise", [False, True])
def test_a_frame_gets_the_answer_of_the_network_simplex_whatever_the_size_of_its_numbers(method, maximise):
    rng = random.Random(1)
    for unit in (1, Fraction(1, 7), 10**25):
        cells = [[None if rng.random() < 0.2 else rng.randint(1, 30) * unit for _ in range(5)] for _ in range(4)]
        costs = pd.DataFrame(cells, dtype=object)
        plan, expected = (netflow.assignment(costs, maximise=maximise, method=m) for m in (method, "network-simplex"))
        assert (plan.status, plan.objective) == ("optimal", expected.objective)


@pytest.mark.parametrize("method", METHODS)
def test_a_matrix_with_no_allowed_pair_is_infeasible(method):
    plan = netflow.assignment(pd.DataFrame([[None, None]]), method=method)
    assert (plan.status, len(plan.pairs)) == ("infeasible", 0)


@pytest.mark.parametrize("start", Start)
@pytest.mark.parametrize(("supply", "demand"), [([0, 0], [0, 0]), ([3, 0], [0, 0]), ([0, 0], [0, 2])])
def test_a_tableau_with_nothing_to_send_costs_nothing(start, supply, demand):
    assert netflow.transportation(pd.DataFrame([[-1, None], [2, None]]), supply, demand, method=start).objective == 0


ENDS = [Node("a", 2), Node("b", -2)]


@pytest.mark.parametrize(
    ("method", "arcs", "options", "words"),
    [
        ("tableau-vogel", [Arc("a", "x"), Arc("x", "b")], {}, "x → b does not join a supply to a demand"),
        ("tableau-vogel", [Arc("a", "b", 1)], {}, "a → b has a capacity"),
        ("tableau-vogel", [Arc("a", "b"), Arc("a", "b")], {}, "a → b is listed twice"),
        ("tableau-vogel", [Arc("a", "b")], {"horizon": 2}, "it has a horizon"),
        ("hungarian", [Arc("a", "b")], {}, "the supply of a is 2, not 1.*tableau-vogel"),
    ],
)
def test_another_kind_of_network_is_refused_with_a_method_that_takes_it(method, arcs, options, words):
    with pytest.raises(InputError, match=words) as refusal:
        netflow.solve(Network.build(arcs, ENDS), method=method, **options)
    assert "auto" in str(refusal.value)


@pytest.mark.parametrize(("size", "record"), [(21, True), (1_001, False)])
def test_a_matrix_past_the_limit_is_refused(size, record):
    nodes = [Node(f"{side}{at}", amount) for side, amount in (("r", 1), ("c", -1)) for at in range(size)]
    network = Network.build([Arc(f"r{at}", f"c{at}", cost=1) for at in range(size)], nodes)
    with pytest.raises(LimitError, match=f"{size:,} × {size:,}"):
        netflow.solve(network, method="hungarian", record=record)
