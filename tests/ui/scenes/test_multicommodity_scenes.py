import json

import pytest

import netflow
from benchmarks.multicommodity import grid
from netflow.algorithms.gub.basis import Case
from netflow.samples import samples, samples_for
from netflow.ui.charts.multicommodity import load_chart, order_chart
from netflow.ui.scenes import gub, multicommodity
from netflow.ui.views.exercises.frames import frames
from tests.commodities import PROBLEMS, random_commodities

ON_A_PRICE = ("Read the lit column", "More room on")
"""The frames that explain a step further."""


def sentences(scene):
    return [frame["say"] for frame in json.loads(scene.to_json())["frames"]]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_step_of_any_run_gets_a_frame_and_every_answer_a_picture(problem):
    for seed in range(25):
        result = netflow.solve(random_commodities(seed, problem), problem, method="gub", record=True)
        said = sentences(gub.scene(result, in_full=True))
        assert len([each for each in said if not each.startswith(ON_A_PRICE)]) == 1 + len(result.trace)
        assert said[-1].startswith(result.summary)
        for only in (None, 0):
            assert len(json.loads(multicommodity.scene(result, only).to_json())["arcs"]) >= len(result.network.arcs)


def test_the_first_sample_opens_on_the_idea_and_shows_three_pivots_that_end_on_a_price():
    result = netflow.solve(samples_for("multicommodity")[0].network, method="gub", record=True)
    shown = [frame for frame in frames(gub.scene(result)) if not frame.is_minor]
    assert "gets a price" in shown[0].sentence
    moves = [frame.sentence.split(".")[0] for frame in shown if frame.sentence.startswith("Move")]
    assert moves == [f"Move {n}: the cost falls from {a} to {b}" for n, a, b in ((4, 71, 47), (2, 47, 39), (3, 39, 33))]
    # Tea pays 5 by ferry and 3 by the bridge, so the bridge's price is 2.
    tables = shown[-1].grids
    assert tables["S₁"].rows == [["cost", "1", "2"], ["Bridge → Town", "0", "-1"]]
    assert tables["S₁⁻¹"].rows == [["prices", "1", "2"], ["Tea on Ferry → Town", "0", "-1"]]
    assert {tuple(row) for row in tables["Basis"].rows if "→ Town" in row[0]} == {
        ("Tea on Bridge → Town", "tree", "1"),
        ("Tea on Ferry → Town", "extra", "3"),
        ("Rice on Bridge → Town", "tree", "5"),
    }


def test_the_lesson_names_each_case_and_charts_the_order_beside_the_full_basis():
    result = netflow.solve(samples()["six_cases"].network, method="gub", record=True)
    said = " ".join(sentences(gub.scene(result)))
    assert [case for case in Case if f"case {case})" not in said] == []
    assert [list(line.y) for line in order_chart(result.trace).data] == [[1, 2, 2, 3, 3, 4, 3, 3], [20] * 8]


def test_the_picture_has_a_strand_for_each_commodity_and_shows_prices():
    result = netflow.solve(samples()["six_cases"].network)
    together, rice = (multicommodity.scene(result, only).to_json() for only in (None, 1))
    assert len(json.loads(together)["arcs"]) == 7 + 1
    assert r'"4/4\ncost 4, price 3"' in together
    assert r'"2/6\nRice 1\ncost 2"' in rice


@pytest.mark.parametrize("commodities", [3, 14])
def test_the_bars_add_up_to_each_load_however_many_commodities_there_are(commodities):
    result = netflow.solve(grid(side=3, commodities=commodities))
    bars = [trace for trace in load_chart(result).data if trace.type == "bar"]
    assert len(bars) == min(commodities, 9)
    assert sorted(sum(bar.x for bar in bars)) == pytest.approx(sorted(float(load) for load in result.flows if load))


def test_a_run_with_more_commodities_than_colours_keeps_two_views():
    result = netflow.solve(grid(side=3, commodities=14), method="gub", record=True)
    assert json.loads(gub.scene(result).to_json())["views"] == ["Tree in play", "Together"]
