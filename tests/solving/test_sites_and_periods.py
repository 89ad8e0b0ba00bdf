"""What the fields of a supply chain mean, each on a network small enough to work out by hand."""

from fractions import Fraction

import pytest

import netflow
from netflow import Amount, Arc, Commodity, Network, Node
from netflow.model.instance import Problem
from netflow.solving.lowering import sites
from netflow.solving.methods import Method
from netflow.solving.posing import pose

MONTHS = ("January", "February", "March")
THROUGH = [Arc("Mill", "North", cost=1), Arc("North", "Shop", cost=1)]


def test_node_costs_and_capacities_still_go_to_lemon():
    arcs = [*THROUGH, Arc("Mill", "Shop", cost=9, undirected=True)]
    result = netflow.solve(
        Network.build(arcs, [Node("Mill", 50, cost=2), Node("North", capacity=35, cost=1), Node("Shop", -50)])
    )
    assert (result.engine, result.costs["sites"], result.cost) == ("LEMON", 135, 135 + 70 + 135)
    assert result.to_pandas("sites")[["site", "throughput"]].to_numpy().tolist() == [["Mill", 50], ["North", 35]]


def test_a_site_that_is_too_small_is_named_with_its_month():
    amounts = [Amount("Mill", 99), Amount("Shop", -20, period=0), Amount("Shop", -50, period=2)]
    result = netflow.solve(Network.build(THROUGH, [Node("North", capacity=35)], amounts=amounts, period_names=MONTHS))
    assert (result.status, result.reason) == ("infeasible", "North can handle 35 in March, but 50 must pass.")
    assert any("exists in every period, from January to March" in notice for notice in result.notices)


def test_stock_is_not_counted_again_as_throughput():
    nodes = [Node("North", capacity=35, storage=20, holding_cost=1)]
    amounts = [Amount("Mill", 99), Amount("Shop", -50, period=2)]
    result = netflow.solve(Network.build(THROUGH, nodes, amounts=amounts, period_names=MONTHS))
    assert result.summary == "Cheapest plan: flow 50 at cost 115, by March."
    table = result.to_pandas("periods")
    assert table.to_numpy().tolist() == [["January", 0, 0, 0, 0], ["February", 15, 15, 0, 0], ["March", 35, 0, 50, 0]]
    assert list(result.to_pandas("schedule")["departs"]) == ["February", "February", "March", "March"]


def test_a_selling_price_is_a_penalty_and_the_answer_shows_the_profit():
    amounts = [Amount("Mill", 10), Amount("Shop", -8, "tea", penalty=5), Amount("Shop", -8, "rice", penalty=3)]
    answer = netflow.solve(Network.build(THROUGH, amounts=amounts, sells=True)).to_dict()
    assert answer["unmet"] == [{"node": "Shop", "amount": 6, "commodity": "rice"}]
    assert (answer["objective"], answer["profit"]) == (20 + 18, 8 * 5 + 2 * 3 - 20)


def test_a_nodes_supply_is_shared_only_if_a_commodity_has_none_of_its_own():
    own = Commodity("tea", {"North": 1}, {"Shop": 4})
    assert netflow.solve(Network.build(THROUGH, [Node("Mill", 9)], [own])).status == "infeasible"
    assert (
        netflow.solve(Network.build(THROUGH, [Node("Mill", 9)], [own, Commodity("rice", {}, {"Shop": 6})])).cost == 19
    )


def test_amounts_after_the_horizon_are_left_out_with_a_warning():
    network = Network.build(
        THROUGH, amounts=[Amount("Mill", 9, period=0), Amount("Shop", -2, period=0), Amount("Shop", -5, period=3)]
    )
    with pytest.warns(netflow.NetflowWarning, match="1 amount after the horizon"):
        assert netflow.solve(network, horizon=1).cost == 4


def test_a_recipe_waits_for_every_ingredient_and_its_other_lanes_bring_finished_units():
    arcs = [Arc("Flour", "Bakery", per_unit=2, period=t, cost=t + 1) for t in (0, 1)]
    arcs += [Arc("Yeast", "Bakery", per_unit="1/2", transit_time=1), Arc("Rival", "Bakery", cost=50)]
    amounts = [Amount(name, 99) for name in ("Flour", "Yeast", "Rival")] + [
        Amount("Bakery", -3, period=t) for t in (0, 1, 2)
    ]
    result = netflow.solve(Network.build(arcs, [Node("Bakery", cost=1)], amounts=amounts))
    assert (result.flows, result.cost) == ([0, 6, Fraction(3, 2), 6], 12 + 300 + 9)


def test_a_maximum_flow_with_yields_is_what_arrives():
    arcs = [Arc("a", "b", 10, yield_="0.8"), Arc("b", "c", 10, yield_="0.5")]
    assert netflow.solve(Network.build(arcs)).objective == 4
    with pytest.raises(netflow.InputError, match="a → b has a yield, which augmenting can't take"):
        netflow.solve(Network.build(arcs), method="augmenting")


@pytest.mark.parametrize(
    ("arcs", "about", "complaint"),
    [
        ([Arc("a", "b", yield_=0)], {}, "a → b has a yield of 0"),
        ([Arc("a", "b", fixed_cost=-1)], {}, "negative fixed cost"),
        ([Arc("a", "b")], {"nodes": [Node("b", -1, penalty=-1)]}, "b has a negative penalty"),
        ([Arc("a", "b")], {"amounts": [Amount("b", -1, penalty=-1)]}, "at b has a negative penalty"),
        ([Arc("a", "b")], {"amounts": [Amount("c", -1)]}, "at c is at a node that the network does not have"),
        ([Arc("a", "b", per_unit=2), Arc("b", "a", per_unit="1/2")], {}, "needs its own product with no gain"),
        ([Arc("a", "c", per_unit=2, mix="1/2"), Arc("b", "c", mix="1/2")], {}, "node c have both per_unit and mix"),
        ([Arc("a", "b", yield_=2, undirected=True)], {}, "can't have a yield"),
    ],
)
def test_bad_input_is_refused_with_its_place(arcs, about, complaint):
    with pytest.raises(netflow.InputError, match=complaint):
        netflow.solve(Network.build(arcs, **about))


def test_a_recipe_may_use_some_of_its_own_product():
    arcs = [Arc("seed", "crop", per_unit="1/10"), Arc("crop", "seed", per_unit=1), Arc("crop", "shop")]
    assert netflow.solve(Network.build(arcs, [Node("crop", cost=1), Node("shop", -9)])).cost == 10


def test_a_lowering_or_a_method_never_drops_a_field_that_it_does_not_know():
    instance = pose(Network.build([Arc("a", "b", 1, fixed_cost=5)]), Problem.MIN_COST_MAX_FLOW)
    for work in (sites.LOWERING, lambda instance: Method.BIT_SCALING.solve(instance, netflow.model.options.Options())):
        with pytest.raises(NotImplementedError, match="fixed_cost"):
            work(instance)
