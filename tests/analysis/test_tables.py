"""Small plans whose figures can be worked out by hand."""

import math
from fractions import Fraction

import pytest

from netflow import Amount, Arc, InputError, Network, Node, solve
from netflow.analysis import Units, routes
from netflow.model.tables import records

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CHAIN = Network.build(
    [
        Arc("Near", "Hub", cost=1, cost2=2, labels={"Mode": "Rail", "Miles": "300"}),
        Arc("Far", "Hub", cost=4, labels={"Mode": "Road", "Miles": "900"}),
        Arc("Hub", "Ayr", cost=2, labels={"Mode": "Road", "Miles": "20"}),
        Arc("Hub", "Bath", cost=3, labels={"Miles": "75"}),
    ],
    [
        Node("Near", 30),
        Node("Far", 50),
        Node("Hub", cost=1, fixed_cost=80),
        Node("Ayr", -10, labels={"Region": "North"}),
        Node("Bath", -30, labels={"Region": "South"}),
    ],
    cost2_name="CO2 (kg/pallet)",
    currency="£",
    unit="pallets",
    cost2_unit="kg",
)


def rows(result, name, *headers):
    return [tuple(row[header] for header in headers) for row in records(result.table(name))]


def test_the_headline_is_in_the_users_units():
    assert [(figure.name, figure.text) for figure in solve(CHAIN).analysis.figures] == [
        ("Total cost", "£300"),
        ("Cost per unit delivered", "£7.50"),
        ("Demand served", "40 pallets"),
        ("Sites open", "1 of 1"),
        ("Total CO2", "60 kg"),
    ]


def test_customers_share_what_they_have_in_common_by_the_unit():
    result = solve(CHAIN)
    assert rows(result, "customers", "customer", "served_by", "cost_to_serve", "fixed", "one_more_unit") == [
        ("Ayr", "Hub", 67.5, 20, 7),
        ("Bath", "Hub", 232.5, 60, 8),
    ]
    assert rows(result, "customer_routes", "route", "delivered", "cost_per_unit")[:2] == [
        ("Near → Hub → Ayr", 7.5, 6),
        ("Far → Hub → Ayr", 2.5, 9),
    ]


def test_a_lanes_label_groups_where_costs_are_paid_and_a_customers_label_whom_they_are_for():
    result = solve(CHAIN)
    assert rows(result, "cost by mode", "Mode", "cost") == [("Road", 60), ("Rail", 30), ("(no Mode)", 210)]
    assert rows(result, "cost_by_Region", "Region", "cost") == [("South", 232.5), ("North", 67.5)]
    assert rows(result, "lanes", "to", "Mode", "flow")[0] == ("Hub", "Rail", 30)


def test_demand_is_banded_by_the_length_of_its_last_lane():
    bands = rows(solve(CHAIN), "distances", "distance", "delivered", "percent_within")
    assert [band for band in bands if band[1]] == [("10 to 20 miles", 10, 25), ("70 to 80 miles", 30, 100)]


@pytest.mark.parametrize(
    ("header", "text", "band"),
    [
        ("Length (mi)", "1,200", "1,000 to 1,200 miles"),
        ("DistanceKm", "7,5", "7 to 8 km"),
        ("distance", "1.200,5", "1,200 to 1,400"),
        ("Last mile fee", "3", None),
        ("Rate per km", "3", None),
        ("Miles", "far", None),
    ],
)
def test_a_label_of_distances_is_known_and_read_as_the_reader_of_tables_does_it(header, text, band):
    result = solve(Network.build([Arc("a", "b", labels={header: text})], [Node("a", 1), Node("b", -1)]))
    assert (result.table("distances")["distance"][-1] if "distances" in result.analysis else None) == band


def test_without_a_label_distances_come_from_positions():
    nodes = [Node("a", 1, x=0, y=0), Node("b", -1, x=0, y=1)]
    bands = rows(solve(Network.build([Arc("a", "b")], nodes, geographic=True)), "distances", "distance", "delivered")
    assert bands[-1] == ("100 to 120 km", 1)


def test_labels_may_have_the_names_of_our_own_columns_and_tables():
    result = solve(Network.build([Arc("a", "b", 2, cost=3, labels={"kind": "x", "cost": "low"})]))
    assert rows(result, "cost_by_kind", "kind") == [("Transport",)]
    assert rows(result, "cost_by_kind_label", "kind", "cost") == [("x", 6)]
    assert rows(result, "cost_by_cost", "cost (label)", "cost") == [("low", 6)]


@pytest.mark.parametrize("products", [[None], ["tea", "rice"]], ids=["paths", "programs"])
def test_one_more_unit_takes_the_dearer_lane_when_the_cheap_one_is_just_full(products):
    count = len(products)
    arcs = [Arc("Mill", "Shop", 5 * count, cost=1), Arc("Mill", "Shop", cost=9), Arc("Mill", "Isle", 2 * count, cost=1)]
    arcs += [Arc("Mill", "Kiosk", cost=3), Arc("Mill", "Stall", cost=6)]
    demands = [("Shop", -5, None), ("Isle", -2, None), ("Kiosk", -1, 7), ("Stall", -1, 4)]
    amounts = [Amount(node, amount, name, penalty=penalty) for node, amount, penalty in demands for name in products]
    result = solve(Network.build(arcs, amounts=[Amount("Mill", 99), *amounts]))
    assert rows(result, "customers", "one_more_unit") == [(9,), (math.inf,), (3,), (4,)]
    assert result.analysis["customers"].for_people["One more unit"][1] == "can't be delivered"


def test_only_the_product_whose_supply_is_used_up_can_have_no_more():
    amounts = [Amount("Mill", 6, "tea"), Amount("Mill", 9, "rice")]
    amounts += [Amount(shop, -2, name) for shop in "abc" for name in ("tea", "rice")]
    result = solve(Network.build([Arc("Mill", shop, cost=2) for shop in "abc"], amounts=amounts))
    assert set(rows(result, "demands", "product", "one_more_unit")) == {("tea", math.inf), ("rice", 2)}


def test_stock_is_paid_for_by_whoever_gets_it():
    amounts = [Amount("Mill", 10, period=0), Amount("Early", -4, period=0), Amount("Late", -6, period=2)]
    arcs = [Arc("Mill", "Early", cost=1), Arc("Mill", "Late", cost=1)]
    result = solve(Network.build(arcs, [Node("Mill", storage=9, holding_cost=2)], amounts=amounts))
    assert rows(result, "customers", "customer", "holding") == [("Early", 0), ("Late", 24)]
    assert rows(result, "cost_by_period", "period", "cost") == [("0", 16), ("1", 12), ("2", 6)]


def test_what_serves_no_customer_has_a_row_of_its_own():
    arcs = [Arc("Mill", "Shop", cost=1), Arc("x", "y", lower=2, cost=5), Arc("y", "x"), Arc("Mill", "Idle")]
    result = solve(Network.build(arcs, [Node("Mill", 9), Node("Shop", -3), Node("Idle", fixed_cost=7, open=True)]))
    assert rows(result, "customers", "customer", "cost_to_serve") == [("Shop", 3), ("(no customer)", 17)]


def test_endless_routes_round_a_cycle_are_summed_after_the_largest():
    arcs = [Arc("Mill", "a", cost=1), Arc("a", "b", cost=1), Arc("b", "a", lower=9), Arc("b", "Shop")]
    found = rows(
        solve(Network.build(arcs, [Node("Mill", 1), Node("Shop", -1)])), "customer_routes", "route", "delivered"
    )
    assert dict(found)["Mill → a → b → Shop"] == pytest.approx(0.1)
    assert dict(found)["Mill → a → b → a → b → Shop"] == pytest.approx(0.09)
    assert sum(amount for _, amount in found) == pytest.approx(1)


def test_a_customer_with_very_many_suppliers_lists_the_largest():
    count = routes.MOST_BRANCHES + 2
    nodes = [*(Node(f"farm {size}", size) for size in range(1, count + 1)), Node("Dairy", -count * (count + 1) // 2)]
    result = solve(Network.build([Arc(node.name, "Dairy", cost=2) for node in nodes[:-1]], nodes))
    assert rows(result, "customer_routes", "route", "delivered", "total_cost")[-1] == (routes.OTHERS, 3, 6)


def test_a_maximum_flow_has_no_costs_to_show():
    result = solve(Network.build([Arc("s", "a", 4), Arc("a", "t", 3)]))
    assert [(figure.name, figure.text) for figure in result.analysis.figures] == [("Most that can be delivered", "3")]
    assert rows(result, "lanes", "percent_used") == [(75,), (100,)]
    with pytest.raises(InputError, match=r"Choose from: arcs, nodes, headline, sites, lanes"):
        result.to_pandas("cost_by_kind")


def test_no_table_is_worked_out_until_it_is_asked_for(monkeypatch):
    monkeypatch.setattr("netflow.analysis.customers.Tracing", lambda plan: 1 / 0)
    result = solve(CHAIN)
    assert (result.to_dict()["cost"], list(result.tables())) == (300, ["arcs", "nodes", "sites"])
    with pytest.raises(ZeroDivisionError):
        result.table("customers")


@pytest.mark.parametrize(
    ("value", "text"),
    [(Fraction(1, 8), "$0.125"), (Fraction(2001, 200), "$10.01"), (-1e-15, "$0"), (10**20, f"${10**20:,}")],
)
def test_money_is_rounded_for_reading(value, text):
    assert Units("$").money(value) == text


def test_nearly_all_is_never_written_as_all():
    assert [Units.percent(value) for value in (0, 0.001, 99.99, 100)] == ["0%", "0.1%", "99.9%", "100%"]
