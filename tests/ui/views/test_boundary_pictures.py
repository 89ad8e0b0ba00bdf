import json
from dataclasses import replace

import pytest
from hypothesis import given, settings

from netflow.algorithms.bins import steps
from netflow.samples import samples, samples_for
from netflow.teaching.first_tree import from_lessons_tree
from netflow.ui.charts import efficient_boundary as charts
from netflow.ui.scenes import bins, efficient_boundary
from netflow.ui.views.efficient_boundary import chosen_plan
from netflow.ui.views.exercises.frames import frames
from tests.boundaries import awkward_network, solve, tied_network
from tests.examples import load, seeds


@pytest.fixture(scope="module")
def paper():
    return solve(load("parpalea"), horizon=4, method="bins", record=True)


def sentences(result):
    return [frame["say"] for frame in json.loads(bins.scene(result).to_json())["frames"]]


def test_the_papers_example_shows_table_6_and_takes_the_papers_pivots(paper):
    run = from_lessons_tree(paper, "parpalea_example")
    shown = list(frames(bins.scene(run)))
    columns = [list(column) for column in zip(*sorted(shown[1].grids["Tree vectors"].rows), strict=True)]
    # The paper calls the super sink 6, and writes 0 for the root's predecessor.
    assert columns[:4] == [
        ["1@0", "2@2", "3@2", "3@3", "4@1", "5@2", "5@3", "5@4", "5@all"],
        ["–", "1@0", "5@3", "2@2", "1@0", "5@all", "2@2", "5@all", "5@3"],
        ["0", "1", "3", "2", "1", "4", "2", "4", "3"],
        ["4@1", "5@3", "5@all", "1@0", "2@2", "5@4", "3@2", "3@3", "5@2"],
    ]
    # The potentials were in the lost figure. These are the costs along the tree of Table 6.
    assert columns[4:] == [[str(-x) for x in row] for row in ([0, 5, 7, 8, 3, 9, 9, 9, 9], [0, 2, 6, 3, 3, 8, 8, 8, 8])]
    lambdas = [(row[0], row[-1]) for row in shown[3].grids["Reduced costs"].rows]
    assert lambdas == [("3@3 → 5@4", "-3"), ("4@1 → 3@2", "-1"), ("4@1 → 5@2", "-2/3")]
    assert "the cycle 2@2 → 3@3 → 5@4 → 5@all → 5@3 → 2@2." in shown[5].sentence
    assert "2@2 → 5@3 can give up only 2" in shown[6].sentence
    assert [step.point for step in run.trace if isinstance(step, steps.Cornered)] == paper.points
    arcs = paper.chain.static.network.arcs
    states = {arc: state for step in run.trace for arc, state in getattr(step, "states", {}).items()}
    outside = {arcs.label(arc): states[arc].name for arc in range(len(arcs)) if states[arc]}
    assert outside == {"2@2 → 5@3": "LOWER", "4@1 → 5@2": "LOWER", "1@0 → 3@2": "UPPER", "2@2 → 3@3": "UPPER"}


def test_a_samples_tree_is_not_used_for_another_horizon():
    result = solve(load("parpalea"), horizon=3, method="bins", record=True)
    assert from_lessons_tree(result, "parpalea_example") is result


def test_the_first_sample_takes_three_pivots_and_each_reaches_a_corner():
    sample = samples_for("efficient_boundary")[0]
    run = from_lessons_tree(solve(sample.network, method="bins", record=True), sample.name)
    reached = [step.point for step in run.trace if isinstance(step, steps.BasisStep)]
    assert reached == solve(sample.network).points == [(20, 120), (24, 96), (54, 36), (66, 24)]


@settings(max_examples=settings().max_examples // 4)
@given(seed=seeds)
def test_after_any_run_the_table_of_tree_vectors_is_a_tree_threaded_in_preorder(seed):
    result = solve(tied_network(seed)[0], method="bins", record=True)
    rows = {row[0]: row for row in list(frames(bins.scene(result)))[-1].grids["Tree vectors"].rows}
    path = [name for name, row in rows.items() if row[1] == "–"]
    visited = list(path)
    while (node := rows[path[-1]][3]) != visited[0]:
        path = [*path[: path.index(rows[node][1]) + 1], node]
        assert (int(rows[node][2]), node in visited) == (len(path) - 1, False)
        visited.append(node)
    assert sorted(visited) == sorted(rows)


@settings(max_examples=settings().max_examples // 2)
@given(seed=seeds)
def test_every_step_has_a_frame_and_every_corner_is_announced(seed):
    for (network, horizon), problem in (
        (tied_network(seed, timed=True), "min-cost"),
        (awkward_network(seed, "min-cost-max-flow"), "min-cost-max-flow"),
    ):
        result = solve(network, problem, horizon=horizon, method="bins", record=True)
        if result.trace is not None:
            told = sentences(result)
            assert len(told) - len(result.trace) in (1, 2)  # The idea, and the first reduced costs.
            assert sum("This plan is corner" in sentence for sentence in told) == len(result.points)


def test_the_chart_has_the_corners_the_rates_and_the_dominated_region(paper):
    region, edges, corners = charts.boundary_chart(paper.network, paper.points).data
    assert list(zip(corners.x, corners.y, strict=True)) == paper.points
    assert edges.text == ("≈0.333", "0.8", "≈1.33")
    assert (min(region.x), min(region.y), region.fill) == (60, 47, "toself")


def test_the_criterias_names_are_on_the_axes_and_stay_text(paper):
    chart = charts.boundary_chart(replace(paper.network, cost_name="<b>$</b>", cost2_name="CO2 %{y}"), paper.points)
    assert chart.layout.xaxis.title.text == "&lt;b&gt;&#36;&lt;/b&gt;"
    assert chart.layout.yaxis.title.text == "CO2 &#37;{y}"
    assert not any("<b>" in text for trace in chart.data for text in (trace.name, *(trace.hovertext or ())))


def test_a_single_point_gets_a_chart_with_room_round_it(paper):
    chart = charts.boundary_chart(paper.network, paper.points[:1])
    assert chart.layout.xaxis.range[0] < 60 < chart.layout.xaxis.range[1]


@pytest.mark.parametrize(
    ("corner", "budget", "point", "neighbour"),
    [(0, None, (60, 64), 1), (2, None, (66, 53), 1), (0, 50.0, (70, 50), 2), (3, 99.0, (60, 64), 1)],
)
def test_a_plan_is_compared_with_the_corner_on_its_left_if_there_is_one(paper, corner, budget, point, neighbour):
    plan, compared = chosen_plan(paper, corner, 1, budget)
    assert (plan.point, compared) == (point, neighbour)


def test_the_picture_of_a_plan_labels_what_changed_in_decimals(paper):
    picture = efficient_boundary.scene(paper.within_budget(cost2=63), paper.plan(0)).to_json()
    assert "≈0.333 (≈+0.333)" in picture
    assert "≈1.67 (≈-0.333)" in picture


@pytest.mark.parametrize("sample", samples_for("efficient_boundary"), ids=lambda sample: sample.name)
def test_each_sample_has_a_trade_off_at_each_of_its_horizons(sample):
    for horizon in sample.settings.get("horizons", [None]):
        assert len(solve(sample.network, horizon=horizon).points) > 1


def test_the_sample_of_tied_routes_has_a_pivot_that_is_no_corner():
    result = solve(samples()["tied_routes"].network, method="bins", record=True)
    assert any(isinstance(step, steps.Pivoted) and step.point not in result.points for step in result.trace)
