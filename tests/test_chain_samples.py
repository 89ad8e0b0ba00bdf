"""Each supply-chain sample teaches what its title says, with the optimum of an independent model."""

from dataclasses import replace

import pytest

import netflow
from netflow.samples import samples
from tests.chains import Model


def with_amounts(network):
    """The model reads supplies and demands from the amounts alone."""
    own = tuple(netflow.Amount(node.name, node.supply) for node in network.nodes if node.supply)
    return replace(network, amounts=network.amounts + own)


def solved(name, **options):
    network = samples()[name].network
    result, model = netflow.solve(network, **options), Model(with_amounts(network), **options)
    assert result.cost == pytest.approx(model.minimise(model.cost))
    return result


def flows(result):
    return {(arc.tail, arc.head): flow for arc, flow in zip(result.network.arcs, result.flows, strict=True)}


def test_three_warehouses_are_best_and_two_cost_more():
    free, limited = solved("which_warehouses"), solved("which_warehouses", max_open=2)
    assert (free.cost, free.open) == (900, ("North", "Central", "South"))
    assert (limited.cost, limited.open) == (955, ("Central", "South"))


def test_stock_is_built_as_late_as_it_can_be_and_december_still_goes_short():
    result = solved("building_ahead")
    assert list(result.tables()["periods"]["stock"]) == [20, 45, 65, 70, 50, 0]
    assert result.unmet == [{"node": "Shops", "amount": 15, "period": "December"}]


def test_thirty_tables_take_more_boards_than_the_sawmill_can_send():
    sent = flows(solved("bill_of_materials"))
    assert (sent["Leg", "Table"], sent["Bolts", "Table"]) == (30 * 4, 30 * 8)
    assert (sent["Sawmill", "Boards"], sent["Importer", "Boards"]) == (120, 30 * (3 + 4 * 0.5) - 120)


def test_the_island_gets_only_chilled_fruit():
    sent = flows(solved("spoilage"))
    assert (sent["Chilled hub", "Island"], sent["Open yard", "Island"]) == (45 / 0.9, 0)


def test_the_lowest_penalties_go_short():
    assert solved("rationing").unmet == [{"node": "Laundry", "amount": 20}, {"node": "Car wash", "amount": 20}]
