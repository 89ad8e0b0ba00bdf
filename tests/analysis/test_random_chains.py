"""The tables of seeded random chains that mix every feature."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from netflow import solve
from netflow.model.labels import LabelColumns
from tests.chains import EVERY, Model, random_chain

PLAIN = ("sites", "penalties", "periods", "two_way", "bounds", "gains", "fixed")


def labelled(network):
    """Lanes have a mode, customers a region and most nodes an owner."""
    nodes, arcs = network.nodes, network.arcs
    of_nodes = {
        "Region": [("East", "West")[int(name[1]) % 2] if name[0] == "s" else "" for name in nodes.names],
        "Owner": [("Ann", "", "Bob")[row % 3] for row in range(len(nodes))],
    }
    of_arcs = {"Mode": [("Road", "Rail", "")[row % 3] for row in range(len(arcs))]}
    of_arcs["Miles"] = [str(37 * row) for row in range(len(arcs))]
    nodes, arcs = (
        replace(table, labels=LabelColumns({header: np.array(texts, dtype=object) for header, texts in labels.items()}))
        for table, labels in ((nodes, of_nodes), (arcs, of_arcs))
    )
    return replace(network, nodes=nodes, arcs=arcs)


def solved(seeds, features=EVERY):
    found = []
    for seed in seeds:
        network, options = random_chain(seed, features)
        problem = "multicommodity-min-cost" if network.commodities else "min-cost"
        if (result := solve(labelled(network), problem, **options)).status == "optimal":
            found.append((result, options))
    assert len(found) > len(seeds) / 4
    return found


def equal(total):
    return pytest.approx(total, rel=1e-9, abs=1e-9) if isinstance(total, float) else total


def close(value):
    return pytest.approx(float(value), rel=1e-7, abs=1e-7)


def sums(table, key, column):
    totals = Counter()
    for name, value in zip(table[key], table[column], strict=True):
        totals[name] += float(value or 0)
    return totals


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("first", range(0, 120, 30))
def test_every_table_adds_up_to_the_plan(first):
    for result, _ in solved(range(first, first + 30)):
        tables = {name: result.table(name) for name in result.table_names()}
        for name in ("cost_by_kind", "cost_by_Mode", "cost_by_Region", "cost_by_Owner"):
            assert name in tables
        for name, table in tables.items():
            if name.startswith("cost_"):
                assert sum(table["cost"]) == equal(result.cost), name
                assert name == "cost_by_kind" or sum(table["cost2"]) == equal(result.checked_plan.cost2), name
        customers, routes = tables["customers"], tables["customer_routes"]
        assert sum(customers["cost_to_serve"]) == equal(result.cost)
        paid_at_sites = sum(tables["sites"].get("total_cost", ()))
        assert paid_at_sites + sum(tables["lanes"]["total_cost"]) + result.costs["shortage"] == equal(result.cost)
        assert sum(tables["distances"]["delivered"]) == close(result.flow_value)

        # The routes are found apart from the costs to serve, and no rounding is spread over them.
        penalties = Counter()
        if "unmet" in tables:
            for node, amount, penalty in zip(*map(tables["unmet"].get, ("node", "amount", "penalty")), strict=True):
                penalties[node] += float(amount * penalty)
        by_route, by_supplier = (
            sums(routes, "customer", "delivered"),
            sums(tables["suppliers"], "customer", "delivered"),
        )
        route_costs, to_serve = sums(routes, "customer", "total_cost"), sums(customers, "customer", "cost_to_serve")
        for name, delivered in sums(customers, "customer", "delivered").items():
            assert (by_route[name], by_supplier[name]) == (close(delivered), close(delivered))
            assert name == "(no customer)" or route_costs[name] + penalties[name] == close(to_serve[name])


def with_the_same_openings(result):
    """The linear network in which all that the plan does not pay for is closed."""
    network, plan = result.fixed_network or result.network, result.checked_plan
    own = result.network
    closed_lanes = own.arcs.fixed_cost.nonzero() & ~plan.loads.nonzero()
    closed_sites = own.nodes.fixed_cost.nonzero() & ~plan.is_open
    arcs = replace(network.arcs, capacity=network.arcs.capacity.where(~closed_lanes))
    return replace(network, arcs=arcs, nodes=replace(network.nodes, open=np.where(closed_sites, 0, network.nodes.open)))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("features", "seeds"), [(PLAIN, range(30)), (EVERY, range(200, 240))])
def test_one_more_unit_costs_what_solving_again_adds(features, seeds):
    step, seen = Fraction(1, 500), set()
    for result, options in solved(seeds, features):
        network = with_the_same_openings(result)

        def least_cost(network, horizon=options["horizon"]):
            model = Model(network, horizon)
            return model.minimise(model.cost)

        base, slopes = least_cost(network), result.analysis.customers.marginal_costs
        demands = [row for row, amount in enumerate(network.amounts) if amount.supply < 0]
        for row, slope in zip(demands, slopes[result.instance.terminals.is_sink], strict=True):
            amounts = list(network.amounts)
            amounts[row] = replace(amounts[row], supply=amounts[row].supply - step)
            raised = least_cost(replace(network, amounts=tuple(amounts)))
            assert slope == (math.inf if raised is None else pytest.approx((raised - base) / step, abs=1e-3))
            seen.add(raised is None)
    assert False in seen
