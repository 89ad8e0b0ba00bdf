"""In each method's first sample, the numbers in a sentence can be found in the drawing or worked out from it."""

import json

import pytest

import netflow
from netflow.compaction import compact
from netflow.samples import samples, samples_for
from netflow.teaching.first_tree import from_lessons_tree
from netflow.ui.scenes import compaction
from netflow.ui.scenes.runs import scene_of_run


def solved(title, method, problem=None):
    network = next(sample.network for sample in samples().values() if sample.title == title)
    return netflow.solve(network, problem, method=method, record=True)


def text(result):
    return " ".join(frame["say"] for frame in json.loads(scene_of_run(result).to_json())["frames"])


@pytest.mark.parametrize("method", ["augmenting", "edmonds-karp", "push-relabel"])
def test_a_cut_through_the_supplies_is_marked(method):
    drawn = json.loads(scene_of_run(solved("Plants to shops", method, "max-flow")).to_json())
    assert "ringed nodes" in drawn["frames"][-1]["say"]
    assert '"proof"' in json.dumps(drawn["frames"][-1])


@pytest.mark.parametrize("method", ["network-simplex", "bit-scaling", "successive-shortest-paths"])
def test_the_halo_of_a_change_is_in_the_legend(method):
    legend = json.loads(scene_of_run(solved("Starting from big M", method)).to_json())["legend"]
    assert [entry["text"] for entry in legend if entry.get("mark") == "changed"] == ["in focus"]


def test_added_nodes_are_introduced():
    assert "“all sources” and “all sinks” are added." in text(solved("Plants to shops", "edmonds-karp", "max-flow"))


def test_a_path_against_an_arc_says_that_flow_is_taken_back():
    run = netflow.solve(samples()["taking_flow_back"].network, method="augmenting", record=True)
    assert "from 8 to 11. That takes flow back from North → East." in text(run)


def test_compaction_works_out_a_merged_capacity_and_marks_the_arc_that_fills_first():
    run = compact(samples_for("compaction")[0].network, record=True)
    frames = json.loads(compaction.scene(run, [""] * (len(run.trace) + 1)).to_json())["frames"]
    assert any(
        "Its capacity, 32, is the smaller of the second's 36 and 0.5 of the first's 64." in frame["say"]
        for frame in frames
    )
    (marked,) = (frame["say"] for frame in frames if '"proof"' in json.dumps(frame))
    assert "Separator → Export fills first" in marked


def test_the_proof_says_when_no_cut_is_full_and_when_the_reach_goes_against_flow():
    assert "No cut is full, yet no more fits. The shares put at least 0.75" in text(
        solved("Why a cut is not enough", "augmenting")
    )
    assert "even by going against flow" in text(solved("Taking flow back", "edmonds-karp"))
    assert "even by going against flow" not in text(solved("First paths", "edmonds-karp"))


def test_gub_draws_a_price_first_in_the_frame_that_explains_it():
    frames = json.loads(scene_of_run(solved("One bridge, two goods", "gub")).to_json())["frames"]
    for price in (4, 2):
        first = next(frame for frame in frames if f"cost 2, price {price}" in json.dumps(frame["set"]))
        assert f"= {price} a unit. That is its price" in first["say"]


def test_big_m_counts_the_artificial_arcs_in_what_a_pivot_saves():
    # 5 units go in and out of the root at 10 each way, and then 2 of them save 18 each.
    assert "The cost with M falls by 18 per unit, from 100 to 64." in text(
        solved("Starting from big M", "network-simplex")
    )


def test_bit_scaling_gives_each_new_potential():
    assert "to 10 at Mill, 8 at Town and 5 at Port." in text(solved("Starting from big M", "bit-scaling"))


def test_bins_works_out_both_reduced_costs():
    run = from_lessons_tree(solved("Cheap or clean, in three pivots", "bins", "frontier"), "three_routes")
    assert "= 2 - 2 + 1 = 1. For CO2, with π₂, it is 3 - 12 + 3 = -6." in text(run)


def test_gub_gives_the_reason_for_a_price_and_for_a_change_off_the_cycle():
    said = text(solved("One bridge, two goods", "gub"))
    assert "move Rice from Farm → Town to Farm → Bridge and Bridge → Town, and save 7 - (1 + 2) = 4 a unit." in said
    assert "and save (2 + 3) - (1 + 2) = 2 a unit." in said
    assert "sent around its cycle, changes the cost by -4 and the total on Bridge → Town by +1." in said
    assert "along Bridge → Town, π falls by 2 + 4 = 6." in said
    assert "Rice on Bridge → Town by +1, which means less Rice on Farm → Town. Tea pays 2, and Rice saves 4." in said
