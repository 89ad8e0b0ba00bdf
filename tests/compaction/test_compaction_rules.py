import math
from fractions import Fraction as F

import pytest

import netflow
from netflow import Arc, Commodity, Network, Node
from netflow.compaction import Compactor, compact
from tests.command import run
from tests.examples import files, load


def rows(network, *columns):
    return [(arc.tail, arc.head, *(getattr(arc, c) for c in columns or ["capacity"])) for arc in network.arcs]


def after_one(network, rule):
    compactor = Compactor(network)
    compactor.apply(next(move for move in compactor.moves() if move.rule == rule))
    return compactor.graph.network()


def mirrored(network):
    return Network.build(Arc(a.head, a.tail, a.capacity, ratio=a.mix, mix=a.ratio) for a in network.arcs)


def test_c1_scales_a_capacity_by_the_ratios_after_its_arc_only():
    merged = rows(after_one(load("d_group"), "C1"), "capacity", "ratio")
    assert merged == [("1", "2", 100, 0), ("2", "3", 100, F(1, 5)), ("2", "5", 4, F(2, 5)), ("2", "6", 4, F(2, 5))]


def test_c3_gives_the_papers_share_and_capacity():
    arcs = [Arc("1", "2"), Arc("2", "3", 1, ratio=0.2), Arc("2", "3", 3, ratio=0.3), Arc("2", "4", ratio=0.5)]
    assert rows(after_one(Network.build(arcs), "C3"), "capacity", "ratio")[1] == ("2", "3", F(5, 2), F(1, 2))


def test_c4_gives_the_papers_capacities():
    assert rows(compact(load("wang_lin_mismatched")).network) == [("1", "2", 10), ("2", "3", 2), ("2", "4", 8)]


@pytest.mark.parametrize("name", ["d_group", "wang_lin_mismatched", "wang_lin_figure11", "recycle_loop", "assembly"])
def test_assembly_nodes_mirror_split_nodes(name):
    straight, back = compact(load(name)).network, mirrored(compact(mirrored(load(name))).network)
    assert sorted(rows(back, "capacity", "ratio", "mix")) == sorted(rows(straight, "capacity", "ratio", "mix"))


def test_a_split_node_that_feeds_its_mother_is_netted_out():
    compaction = compact(load("recycle_loop"))
    assert rows(compaction.network) == [("mine", "market", 40)]
    assert compaction.expand([40]) == [40, 50, 10, 40]


def test_a_cycle_of_split_nodes_becomes_one_node():
    arcs = [Arc("s", "a"), Arc("a", "b", 10, ratio=0.5), Arc("a", "t", ratio=0.5)]
    compaction = compact(Network.build([*arcs, Arc("b", "a", ratio=0.5), Arc("b", "u", ratio=0.5)]))
    assert rows(compaction.network) == [("s", "a", 15), ("a", "t", 10), ("a", "u", 5)]
    assert compaction.expand([15, 10, 5]) == [15, 10, 10, 5, 5]


def test_a_split_node_with_several_arcs_in_is_not_merged_into_one_of_its_feeders():
    arcs = [Arc("s", "a", 9), Arc("a", "b", ratio=0.5), Arc("a", "t", ratio=0.5), Arc("r", "b", 4)]
    small = compact(Network.build([*arcs, Arc("b", "t", 2, ratio=0.25), Arc("b", "u", ratio=0.75)])).network
    assert rows(small)[3:] == [("r", "b", 4), ("b", "t", 2), ("b", "u", 6)]


def test_a_loop_made_by_c2_is_dropped():
    compaction = compact(Network.build([Arc("s", "a", 5), Arc("a", "b"), Arc("b", "a"), Arc("a", "t", 7)]))
    assert rows(compaction.network) == [("s", "t", 5)]
    assert compaction.expand([5]) == [5, 0, 0, 5]


def test_a_node_that_loses_its_last_arc_in_does_not_become_a_source():
    network = Network.build([Arc("s", "t", 1), Arc("a", "b"), Arc("b", "a"), Arc("a", "t", 7)])
    assert netflow.solve(compact(network).network).flow_value == 1


def test_sources_that_cannot_be_given_a_role_stay_the_only_open_ends():
    network = Network.build([Arc("s", "t", 1), Arc("a", "b"), Arc("b", "a"), Arc("a", "t", 7)], [Node("t", -1 - 7)])
    compaction = compact(network)
    assert netflow.solve(compaction.network, "max-flow").flow_value == 1
    assert not compaction.network.nodes.is_source.any()
    assert compaction.notices == ("Sources or sinks that have no role held a rule back at b.",)


def test_shares_that_disagree_close_their_arcs():
    arcs = [Arc("s", "a"), Arc("a", "b", ratio=0.5, mix=0.25), Arc("a", "b", ratio=0.5, mix=0.75), Arc("b", "t")]
    assert rows(compact(Network.build(arcs)).network) == [("s", "t", 0)]


def test_costs_bounds_and_transit_times_are_carried_through():
    arcs = [Arc("s", "a", 8, cost=2, cost2=1, transit_time=1), Arc("a", "b", 9, cost=3, transit_time=2)]
    small = compact(Network.build([*arcs, Arc("b", "t", 4, cost=-1, cost2=5)])).network
    assert list(small.arcs) == [Arc("s", "t", 4, cost=4, cost2=6, transit_time=3)]


def test_parallel_arcs_get_their_lower_bounds_first():
    compaction = compact(Network.build([Arc("s", "t", 5), Arc("s", "t", 4, lower=3)]))
    assert rows(compaction.network, "lower", "capacity") == [("s", "t", 3, 9)]
    assert compaction.expand([4]) == [1, 3]


def test_undirected_arcs_are_mapped_back_with_their_signs():
    arcs = [Arc(*ends, size, undirected=True) for ends, size in (("as", 3), ("at", 5), ("ts", 4))]
    compaction = compact(Network.build(arcs), sources="s", sinks="t")
    assert compaction.expand(netflow.solve(compaction.network).flows) == [-3, 3, -4]


ROLES = [Node("s", role="source"), Node("t", role="sink")]
CHAIN = [Arc("s", "a", 5), Arc("a", "t", 4)]


@pytest.mark.parametrize(
    ("arcs", "more", "notice"),
    [
        ([Arc("s", "t", cost=1), Arc("s", "t", cost=2)], {}, "Costs held a rule back at s → t."),
        ([Arc("s", "t"), Arc("t", "t", cost=-1)], {}, "Costs held a rule back at t → t."),
        ([Arc("s", "a", cost=1), Arc("a", "t", cost=-1)], {}, "Costs held a rule back at a."),
        ([Arc("s", "t", cost2=1), Arc("s", "t")], {}, "Second costs held a rule back at s → t."),
        ([Arc("s", "a", lower=5), Arc("a", "t", 4)], {}, "Lower bounds held a rule back at a."),
        ([Arc("s", "a", lower=1), Arc("a", "t", transit_time=1)], {}, "Lower bounds held a rule back at a."),
        ([Arc("s", "t"), Arc("s", "t", transit_time=1)], {}, "Transit times held a rule back at s → t."),
        ([Arc("s", "t"), Arc("s", "s", transit_time=1)], {}, "Transit times held a rule back at s → s."),
        ([Arc("s", "a", period=1), Arc("a", "t")], {}, "Arcs that exist in one period only held a rule back at a."),
        ([Arc("s", "a"), Arc("a", "t", undirected=True)], {}, "Undirected arcs held a rule back at a."),
        ([Arc("s", "t"), Arc("t", "s", undirected=True)], {}, "Undirected arcs held a rule back at s → t."),
        (CHAIN, {"nodes": [Node("a", supply=-1)]}, "Supplies and demands held a rule back at a."),
        (CHAIN, {"nodes": [Node("a", storage=1)]}, "Storage and holding costs held a rule back at a."),
        (CHAIN, {"commodities": [Commodity("x", {"a": 1}, {"t": 1})]}, "The commodities' sources and sinks held"),
        (CHAIN, {"commodities": [Commodity("x", {"s": 1}, {"t": 1}, {1: 2})]}, "Costs by commodity held"),
    ],
)
def test_data_that_holds_a_rule_back_is_kept_and_named(arcs, more, notice):
    network = Network.build(arcs, ROLES + more.get("nodes", []), more.get("commodities", ()))
    compaction = compact(network)
    assert compaction.network == network
    assert [text[: len(notice)] for text in compaction.notices] == [notice]


def test_a_choice_of_terminals_leaves_out_what_it_does_not_use_and_says_so():
    network = Network.build([*CHAIN, Arc("t", "u", 1)], [Node("s", 3), Node("u", -1, "sink")])
    compaction = compact(network, sinks="t")
    assert netflow.solve(compaction.network).objective == netflow.solve(network, sinks="t").objective == 3
    assert [notice.split(" is not")[0][30:] for notice in compaction.notices] == [
        "the role of u",
        "the supply or demand at u",
    ]


def test_a_demand_at_a_chosen_sink_stays_a_limit():
    compaction = compact(Network.build(CHAIN, [Node("t", -3)]), sources="s", sinks="t")
    assert netflow.solve(compaction.network, "max-flow").objective == 3
    assert "kept as a limit" in compaction.notices[0]


@pytest.mark.parametrize("share", [F(1, 2), F(1, 10), F(996, 997)])
def test_a_deep_group_still_fits_a_file_and_keeps_its_maximum(share, tmp_path):
    arcs = [Arc("s", "d0", 1000)]
    for level in range(60):
        arcs += [Arc(f"d{level}", f"d{level + 1}", ratio=share), Arc(f"d{level}", f"t{level}", 70, ratio=1 - share)]
    compaction = compact(network := Network.build(arcs))
    netflow.write(compaction.network, tmp_path / "small.json")
    assert netflow.read(tmp_path / "small.json") == compaction.network
    assert len(compaction.network.nodes) < len(network.nodes) - 45
    assert float(netflow.solve(compaction.network).objective) == pytest.approx(float(min(1000, 70 / (1 - share))))
    assert compaction.notices


def test_long_chains_and_deep_groups_need_no_recursion():
    depth = 3000
    arcs = [Arc(f"c{i}", f"c{i + 1}", 9000 + i) for i in range(depth)] + [Arc(f"c{depth}", "d0")]
    for level in range(depth - 1):
        share = F(1, depth - level)
        arcs += [Arc(f"d{level}", f"t{level}", ratio=share), Arc(f"d{level}", f"d{level + 1}", ratio=1 - share)]
    compaction = compact(Network.build(arcs))
    assert list(compaction.network.arcs.capacity) == [9000] + [3] * depth
    assert compaction.expand(compaction.network.arcs.capacity)[depth + 2] == 8997


@pytest.mark.parametrize("flows", [None, [1, 2], ["much"], [math.inf]])
def test_flows_that_do_not_fit_are_refused(flows):
    with pytest.raises(netflow.InputError, match="flow"):
        compact(Network.build(CHAIN)).expand(flows)


@pytest.mark.parametrize("ending", ["json", "xlsx", "csv"])
def test_the_command_writes_a_network_with_the_same_answer(ending, tmp_path):
    chosen = ("--source", "7", "--sink", "5")
    outcome = run("compact", *files("wang_lin_figure11"), *chosen, "--output", tmp_path / f"small.{ending}")
    assert outcome.status == 0
    assert outcome.out.startswith("From 7 nodes and 11 arcs to 6 nodes and 10 arcs")
    assert run("solve", *tmp_path.iterdir(), "--json").json["objective"] == 20


def test_the_command_names_an_unknown_source_and_writes_nothing(tmp_path):
    outcome = run("compact", *files("assembly"), "--source", "diary", "--output", tmp_path / "small.json")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert 'Did you mean "dairy"?' in outcome.err


def test_a_circulation_is_compacted_and_keeps_its_cost():
    arcs = [Arc("a", "b", 30, cost=1), Arc("b", "c", 30, cost=3), Arc("a", "c", cost=7), Arc("c", "a", 40, lower=40)]
    small = compact(Network.build(arcs)).network
    assert (len(small.arcs) < len(arcs), netflow.solve(small, "min-cost").cost) == (True, 190)
