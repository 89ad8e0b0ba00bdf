from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

import netflow
from netflow import Arc, Commodity, Network, verify
from netflow.algorithms.gub import steps
from netflow.algorithms.gub.basis import Case
from netflow.algorithms.gub.block_program import BlockProgram, ColumnKind
from netflow.algorithms.gub.inverse import Inverse
from netflow.algorithms.gub.method import Gub
from netflow.algorithms.gub.pricing import Multipliers
from netflow.model.instance import Problem
from netflow.model.trace import Recorder
from netflow.samples import samples
from netflow.solving.posing import pose
from tests.commodities import MIN_COST, PROBLEMS, assert_agrees, random_commodities
from tests.examples import seeds


def start(network, problem=MIN_COST, **options):
    return Gub(BlockProgram(pose(network, Problem(problem))), **options)


def tree_flow(form, tree, column):
    """One unit on the column, balanced on the tree by taking off leaves. It uses nothing of the method's own trees."""
    amounts, left, excess = {column: 1}, set(tree), Counter()
    excess[form.columns[column].head] += 1
    excess[form.columns[column].tail] -= 1
    while left:
        degree = Counter(end for arc in left for end in (form.columns[arc].tail, form.columns[arc].head))
        leaf = next(node for node, count in degree.items() if count == 1)
        left.remove(arc := next(a for a in left if leaf in (form.columns[a].tail, form.columns[a].head)))
        tail, head = form.columns[arc].tail, form.columns[arc].head
        amounts[arc] = excess[leaf] if tail == leaf else -excess[leaf]
        excess[head if tail == leaf else tail] += excess[leaf]
    return amounts


def assert_invariants(method):
    form, basis = method.form, method.basis
    keys = [
        [column for column in block if column in basis.value and column not in basis.excess] for block in form.blocks
    ]
    assert all(len(tree) == form.root for tree in keys)
    assert {row for row, slack in form.slack.items() if slack not in basis.value} == set(basis.tight[1:])

    def by_row(amounts):
        totals = Counter({0: sum(basis.cost[column] * x for column, x in amounts.items())})
        for column, x in amounts.items():
            totals.update({row: sign * x for row, sign in form.columns[column].entries})
        return totals

    cycles = [tree_flow(form, keys[k] if (k := form.columns[c].commodity) >= 0 else [], c) for c in basis.excess[1:]]
    columns = [Counter({0: 1}), *map(by_row, cycles)]
    working = np.array([[column[row] for column in columns] for row in basis.tight], dtype=object)
    assert (np.array(basis.inverse.rows, dtype=object) @ working).tolist() == np.eye(len(columns)).tolist()
    recorded = steps.WorkingBasis.of(basis).matrix
    assert list(map(list, recorded)) == working.tolist()[: len(recorded)]

    assert min(basis.value.values()) >= 0
    totals = by_row(basis.value)
    assert all(totals[number] == row.total for number, row in enumerate(form.rows) if number)
    assert method.phase == 1 or method.is_feasible()


def test_after_every_pivot_the_inverse_times_the_working_basis_is_the_identity_in_all_six_cases():
    met = Counter()
    for seed in range(150):
        for problem in PROBLEMS:
            method = start(random_commodities(seed, problem), problem)
            assert_invariants(method)
            for cases in method.pivots():
                met.update(cases)
                assert_invariants(method)
    assert min(met[case] for case in Case) >= 10, met


def test_the_invariant_notices_a_wrong_update(monkeypatch):
    monkeypatch.setattr(Inverse, "exchange", lambda self, i, v: None)
    with pytest.raises(AssertionError):
        for seed in range(60):
            method = start(random_commodities(seed, MIN_COST))
            for _ in method.pivots():
                assert_invariants(method)


@pytest.mark.parametrize("problem", PROBLEMS)
@given(seeds)
def test_gub_agrees_exactly_with_an_lp_and_its_steps_replay(problem, seed):
    result = netflow.solve(random_commodities(seed, problem), problem, method="gub", record=True)
    assert_agrees(result)
    assert result.tolerance == 0
    assert result.flows is None or result.trace.replay() == result.flows


@pytest.mark.parametrize("problem", PROBLEMS)
def test_blands_rule_alone_reaches_a_proved_answer_and_meets_no_basis_twice(problem):
    for seed in range(30):
        method, seen = start(random_commodities(seed, problem), problem, patience=0), set()
        for _ in method.pivots():
            basis = (method.phase, frozenset(method.basis.value))
            assert basis not in seen
            seen.add(basis)
        assert verify.check(method.form.instance, method.finish()).tolerance == 0


def test_blands_rule_takes_over_only_during_a_run_of_degenerate_pivots():
    recorder = Recorder()
    list(start(samples()["six_cases"].network, recorder=recorder, patience=1).pivots())
    by_bland = [step.by_bland for step in recorder.steps if isinstance(step, steps.Entered)]
    stalled = [step.theta == 0 for step in recorder.steps if isinstance(step, steps.Pivoted)]
    assert any(stalled)
    assert by_bland == [False, *stalled[:-1]]


def test_any_eligible_column_and_any_blocking_one_lead_to_the_same_optimum():
    network = samples()["three_products"].network
    method = start(network)
    while eligible := method.eligible_columns(Multipliers(method.pricer, method.basis)):
        direction = method.transform(max(eligible))
        ratios = method.ratios(direction)
        method.pivot(direction, max(column for column, ratio in ratios.items() if ratio == min(ratios.values())))
        if method.phase == 1 and method.is_feasible():
            method.begin_phase(2)
        assert_invariants(method)
    assert verify.check(method.form.instance, method.finish()).plan.cost == 1030


def test_the_lesson_meets_all_six_cases_in_seven_pivots():
    pivots = list(start(samples()["six_cases"].network).pivots())
    assert len(pivots) == 7
    assert {case for cases in pivots for case in cases} == set(Case)


def test_the_working_basis_has_a_row_for_each_saturated_arc_and_one_more():
    result = netflow.solve(samples()["fractional_triangle"].network, method="gub", record=True)
    assert result.objective == Fraction(3, 2)
    assert (result.trace.orders(), result.trace.full_order) == ([1, 2, 3, 4], 13)


def test_a_part_of_the_network_that_no_arc_joins_hangs_from_the_root():
    arcs = [Arc("s", "t", 5, cost=2), Arc("x", "y", 3, cost=-4), Arc("y", "x", cost=1)]
    network = Network.build(arcs, [netflow.Node("alone")], [Commodity("k", {"s": 2}, {"t": 2})])
    assert sum(column.kind is ColumnKind.ARTIFICIAL for column in start(network).form.columns) == 3
    assert netflow.solve(network, method="gub").objective == 4 - 9
