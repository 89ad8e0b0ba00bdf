"""The samples that are reconstructed from a paper give the numbers that its text states."""

from fractions import Fraction as F

import pytest

import netflow
from netflow.compaction import compact
from netflow.samples import samples


@pytest.mark.parametrize(
    ("name", "rule", "arc", "stated"),
    [
        ("rule_c1_group", "C1", ("2", "5"), {"ratio": F("0.4")}),
        ("rule_c2_pass_through", "C2", ("2", "5"), {"capacity": 4}),
        ("rule_c3_parallel_shares", "C3", ("2", "3"), {"ratio": F("0.5"), "capacity": F("2.5")}),
        ("rule_c4_mismatched", "C4", ("1", "2"), {"capacity": 10}),
        ("rule_c4_mismatched", "C4", ("2", "3"), {"capacity": 2}),
    ],
)
def test_each_rule_of_compaction_gives_wang_and_lins_numbers(name, rule, arc, stated):
    network = samples()[name].network
    step, names = compact(network, record=True).trace.steps[0], network.nodes.names
    (new,) = (link for link in step.added if (names[link.tail], names[link.head]) == arc)
    assert (step.rule, {column: getattr(new, column) for column in stated}) == (rule, stated)


def test_in_wang_and_lins_figure_1_the_50_of_b_are_a_fifth_of_what_m2_makes():
    network = samples()["orders_to_vendors"].network
    result = netflow.solve(network, method="augmenting")
    flows = {arc.head: flow for arc, flow in zip(network.arcs, result.flows, strict=True)}
    assert flows == {"M2": 250, "Recipe": 250, "B": 50, "C": 200, "V1": 40, "V2": 10, "V3": 200}


def test_parpaleas_expanded_network_has_the_nodes_of_table_6_and_costs_60():
    sample = samples()["parpalea_expansion"]
    result = netflow.solve(sample.network, "min-cost", horizon=sample.settings["horizon"])
    table_6 = ["1@0", "2@2", "3@2", "3@3", "4@1", "5@2", "5@3", "5@4", "5@all"]
    assert (sorted(result.expansion.network.nodes.names), result.cost) == (table_6, 60)
