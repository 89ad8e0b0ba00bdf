"""In each method's first sample, the numbers in a sentence can be found in the drawing or worked out from it."""

import json

import netflow
from netflow.samples import samples
from netflow.ui.scenes.runs import scene_of_run
from netflow.ui.views.efficient_boundary import from_lessons_tree


def solved(title, method, problem=None):
    network = next(sample.network for sample in samples().values() if sample.title == title)
    return netflow.solve(network, problem, method=method, record=True)


def text(result):
    return " ".join(frame["say"] for frame in json.loads(scene_of_run(result).to_json())["frames"])


def test_a_cut_through_the_supplies_is_marked():
    drawn = json.loads(scene_of_run(solved("Plants to shops", "augmenting", "max-flow")).to_json())
    assert "ringed nodes" in drawn["frames"][-1]["say"]
    assert '"proof"' in json.dumps(drawn["frames"][-1])


def test_big_m_counts_the_artificial_arcs_in_what_a_pivot_saves():
    # 5 units go in and out of the root at 10 each way, and then 2 of them save 18 each.
    assert "The cost with M goes from 100 to 64." in text(solved("Starting from big M", "network-simplex"))


def test_bit_scaling_gives_each_new_potential():
    assert "to 10 at Mill, 8 at Town and 5 at Port." in text(solved("Starting from big M", "bit-scaling"))


def test_bins_works_out_both_reduced_costs():
    run = from_lessons_tree(solved("Cheap or clean, in three pivots", "bins", "frontier"), "three_routes")
    assert "= 2 - 2 + 1 = 1. For CO2, with π₂, it is 3 - 12 + 3 = -6." in text(run)


def test_gub_gives_the_reason_for_a_price_and_for_a_change_off_the_cycle():
    said = text(solved("One bridge, two goods", "gub"))
    assert "would allow more Rice on Bridge → Town and save 4: that is its price." in said
    assert "would allow less Tea on Ferry → Town and save 2: that is its price." in said
    assert "Rice on Bridge → Town by +1, which means less Rice on Farm → Town." in said
