import json
from dataclasses import replace

import pytest
from hypothesis import given, settings

from netflow.algorithms.bins import steps
from netflow.samples import samples, samples_for
from netflow.ui.charts import efficient_boundary as charts
from netflow.ui.scenes import bins, efficient_boundary
from netflow.ui.views.efficient_boundary import chosen_plan
from tests.boundaries import awkward_network, solve, tied_network
from tests.examples import load, seeds


@pytest.fixture(scope="module")
def paper():
    return solve(load("parpalea"), horizon=4, method="bins", record=True)


def sentences(result):
    return [frame["say"] for frame in json.loads(bins.scene(result).to_json())["frames"]]


def test_the_papers_first_pivot_is_told_with_its_numbers(paper):
    told = sentences(paper)
    assert told[1] == "3 arcs could lower cost2. The least λ is -3, at 2@2 → 3@3."
    assert told[3].endswith("changes y₁ by +1 and y₂ by -3.")
    assert told[5] == "Push 2 round the cycle. The point moves by cost +2 and cost2 -6."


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
            assert len(told) == len(result.trace)
            assert sum(". Corner " in sentence for sentence in told) == len(result.points)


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
