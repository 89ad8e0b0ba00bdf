"""Each analysis of a random supply chain is confirmed by the independent model in tests/chains.py."""

import math
import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

import netflow
from netflow import Amount, Arc, Change, Network, Node, Scenario
from netflow.cli.flags import with_flags
from netflow.model.messages import Message, Remedy
from netflow.model.picking import lane_name
from netflow.model.tables import records
from netflow.whatif.base_case import BaseCase
from netflow.whatif.changes import changed
from netflow.whatif.findings import worded_table
from tests.chains import EVERY, LINEAR, Model, random_chain
from tests.whatif.lanes import lane_of

pytestmark = pytest.mark.filterwarnings("ignore::netflow.NetflowWarning")
NO_CHOICES = (*LINEAR, "yields", "recipes")
SEEDS = range(20)


def close(value):
    return pytest.approx(float(value), rel=1e-5, abs=1e-5)


def rebuilt(network, arcs=None, nodes=None, amounts=None):
    amounts = network.amounts if amounts is None else amounts
    return Network.build(arcs or network.arcs, nodes or network.nodes, network.commodities, amounts=amounts)


def tight(seed, features=EVERY, factor=3):
    """With more demand, so that more limits bind and more chains have no plan."""
    network, options = random_chain(seed, features)
    amounts = [replace(a, supply=a.supply * factor) if a.supply < 0 else a for a in network.amounts]
    dates = [a.period for a in amounts if a.period is not None]
    return rebuilt(network, amounts=amounts), options | {"horizon": max(dates, default=options["horizon"])}


class Elastic(Model):
    """The model, with the rows of its capacities and its required demands at hand."""

    def __init__(self, network, horizon=None, max_open=None):
        self.short, self.lane_rows, self.site_rows, self.store_rows = [], [], {}, {}
        super().__init__(network, horizon, max_open)

    def add_lanes(self):
        super().add_lanes()
        self.lane_rows = [i for i, (_, _, most) in enumerate(self.rows) if 1 < most < math.inf]

    def add_amounts(self, demands_are_limits):
        first = len(self.bounds)
        super().add_amounts(demands_are_limits)
        self.short = [x for x in range(first, len(self.bounds)) if self.bounds[x] == 0]

    def add_sites(self, max_open):
        row = len(self.rows)
        super().add_sites(max_open)
        for name, node in self.nodes.items():
            for t in self.periods:
                self.site_rows[name, t], self.store_rows[name, t], row = row, row + 1, row + 2
            row += 2 * bool(node.fixed_cost)

    def widen(self, row, extra):
        form, least, most = self.rows[row]
        self.rows[row] = form, least, most + float(extra)

    def least_unmet(self):
        for x in self.short:
            self.bounds[x] = math.inf
        return self.minimise(dict.fromkeys(self.short, 1))

    def best(self):
        """The least required demand that goes unmet, and the least cost with that."""
        if (unmet := self.least_unmet()) is None:
            return None, None
        self.require(dict.fromkeys(self.short, 1), 0, unmet + 1e-8)
        return unmet, self.minimise(self.cost)

    def least_added(self):
        sites = [row for (name, _), row in self.site_rows.items() if self.nodes[name].open is not False]
        extras = {}
        for row in self.lane_rows + [row for row in sites if self.rows[row][2] < math.inf]:
            form, least, most = self.rows[row]
            extras[extra := self.variable()] = 1
            self.rows[row] = form, least, math.inf
            self.require(form | {extra: -1}, -math.inf, most)
        return self.minimise(extras)


def limits_of(network, options):
    """For the name of each limit: a function that gives the model with more of it."""
    periods = range((options["horizon"] or 0) + 1)
    has_due_dates = any(a.supply < 0 and a.period is not None for a in network.amounts)
    is_dated = any(a.period is not None for a in network.amounts)

    def of_lane(number, extra):
        arcs = [replace(a, capacity=a.capacity + extra) if i == number else a for i, a in enumerate(network.arcs)]
        return Elastic(rebuilt(network, arcs), **options)

    def of_row(rows, key, extra):
        model = Elastic(network, **options)
        model.widen(getattr(model, rows)[key], extra)
        return model

    def of_supply(amount, extra):
        return Elastic(rebuilt(network, amounts=[*network.amounts, replace(amount, supply=extra)]), **options)

    found = {lane_name(network, i): (of_lane, i) for i, arc in enumerate(network.arcs) if arc.capacity < math.inf}
    for node in network.nodes:
        for t in periods:
            when = "" if options["horizon"] is None else f" in period {t}"
            if node.capacity < math.inf and node.open is not False:
                found[f"capacity at {node.name}{when}"] = of_row, "site_rows", (node.name, t)
            if 0 < node.storage < math.inf:
                found[f"storage at {node.name}{when}"] = of_row, "store_rows", (node.name, t)
    for a in network.amounts:
        what = "" if a.commodity is None else f" of {a.commodity}"
        for t in [a.period] if a.period is not None else periods if has_due_dates else [0]:
            if a.supply > 0:
                more = Amount(a.node, 0, a.commodity, t if is_dated else None)
                found[f"supply{what} at {a.node}{f' in period {t}' * is_dated}"] = of_supply, more
    return {name: lambda extra, how=how: how[0](*how[1:], extra) for name, how in found.items()}


def assert_only_own_names(found):
    assert not re.search(r"\((in|unmet|amount|recipe|cut)\)|@", f"{found.summary} {found.tables()}")


@pytest.mark.parametrize("seed", SEEDS)
def test_each_bottleneck_of_a_chain_is_worth_what_it_says_and_none_is_missed(seed):
    network, options = tight(seed, NO_CHOICES, 2)
    unmet, cost = Elastic(network, **options).best()
    if unmet is None:
        with pytest.raises(netflow.InputError, match="without a plan"):
            netflow.bottlenecks(network, **options)
        return
    found, limits = netflow.bottlenecks(network, most=None, **options), limits_of(network, options)
    claims = {row["limit"]: (row["worth"], row["for_units"]) for row in records(found.table)}
    assert claims.keys() <= limits.keys()
    assert_only_own_names(found)
    for name, raised in limits.items():

        def gain(extra, raised=raised):
            model = raised(extra)
            return unmet - model.least_unmet() if unmet > 1e-7 else cost - model.minimise(model.cost)

        worth, units = claims.get(name, (0, 0))
        reach = 100 if units == math.inf or not worth else units
        assert gain(reach) == close(worth * reach), name
        if worth and units < math.inf:
            assert gain(units + 1) < worth * (units + 1) - 1e-7, name


def some_change(network, seed):
    dice = random.Random(seed)
    tail, head, nth = lane_of(network, arc := dice.randrange(len(network.arcs)))
    site = dice.choice(network.nodes.names)
    return [
        Change.set_site_capacity(site, 0),
        Change.set_site_cost(site, 0),
        Change.set_supply("p0", 1),
        Change.scale_demand("1/4"),
        Change.set_capacity(tail, head, network.arcs[arc].lower, nth=nth),
    ][seed % 5]


def by_hand(network, change):
    """The changed network, made without ``changed``."""
    arcs, nodes, amounts, value = list(network.arcs), list(network.nodes), network.amounts, change.value
    fields = {"set-site-capacity": {"capacity": value}, "set-site-cost": {"cost": value}, "open-site": {"open": True}}
    fields |= {"close-site": {"open": False}, "close-node": {"open": None, "fixed_cost": 0}}
    nodes = [replace(node, **fields.get(change.action, {})) if node.name == change.node else node for node in nodes]
    if change.action == "set-supply":
        amounts = [replace(a, supply=value) if a.node == change.node and a.supply > 0 else a for a in amounts]
    if change.action == "scale-demand":
        amounts = [replace(a, supply=a.supply * value) if a.supply < 0 else a for a in amounts]
    if change.action == "close-node":
        amounts = [a for a in amounts if a.node != change.node or a.supply < 0]
        arcs = [replace(a, capacity=0, lower=0) if change.node in (a.tail, a.head) else a for a in arcs]
    if change.action == "set-capacity":
        lane = change.tail, change.head, change.nth
        arcs = [replace(a, capacity=value) if lane_of(network, i) == lane else a for i, a in enumerate(arcs)]
    return rebuilt(network, arcs, nodes, amounts)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sweep_of_a_chain_is_right_at_its_breakpoints_and_straight_between_them(seed):
    network, options = tight(seed, NO_CHOICES, 2)
    change = some_change(network, seed)
    points = netflow.sweep(
        network, change, change.value + (2 if change.action == "scale-demand" else 40), **options
    ).points
    if not points:
        assert Elastic(by_hand(network, change), **options).least_unmet() is None
    has_penalties = any(x.penalty is not None for x in (*network.nodes, *network.amounts))
    for left, right in pairwise(points):
        for part in (0, Fraction(2, 7), 1):

            def mixed(name, part=part, left=left, right=right):
                return getattr(left, name) * (1 - part) + getattr(right, name) * part

            unmet, cost = Elastic(by_hand(network, replace(change, value=mixed("value"))), **options).best()
            assert mixed("unmet") >= unmet - 1e-5 if has_penalties else mixed("unmet") == close(unmet)
            if left.cost is not None and right.cost is not None:
                assert mixed("cost") == close(cost)


@pytest.mark.parametrize("seed", SEEDS)
def test_scenarios_of_a_chain_choose_their_openings_afresh(seed):
    network, options = tight(seed, factor=2)
    options["max_open"] = options["max_open"] and options["max_open"] + (seed % 3 == 0)
    change = some_change(network, seed)
    site = Change.open_site("h0") if seed % 3 == 0 else Change.close_site("h0")
    changes = [replace(change, value=change.value + 2), site, Change.close_node("p0")]
    found = netflow.compare(network, [Scenario(str(change), [change]) for change in changes], **options)
    assert_only_own_names(found)
    for row, each in zip(records(found.table), [network, *(by_hand(network, c) for c in changes)], strict=True):
        unmet, cost = Elastic(each, **options).best()
        assert row["status"] == ("optimal" if unmet is not None and unmet < 1e-7 else "infeasible")
        if row.get("cost") is not None:
            assert row["cost"] == close(cost)
        elif unmet is not None:  # Commodities without a penalty are served at any cost.
            assert (bool(network.commodities), row["unmet"]) == (True, close(unmet))


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_each_loss_of_a_node_of_a_chain_is_what_the_model_finds_without_it(seed):
    network, options = tight(seed, factor=1)
    unmet, cost = Elastic(network, **options).best()
    if unmet is None:
        with pytest.raises(netflow.InputError, match="without a plan"):
            netflow.losses(network, of="nodes", **options)
        return
    harms = []
    for row in records(netflow.losses(network, of="nodes", **options).table):
        more, dearer = Elastic(by_hand(network, Change.close_node(row["node"])), **options).best()
        harms.append(math.inf if more is None else round(more - unmet, 5))
        if row["cost_change"] is not None:
            assert row["cost_change"] == close(dearer - cost)
        else:
            assert row["flow_lost"] == (None if more is None else close(more - unmet))
    assert harms == sorted(harms, reverse=True)


@pytest.mark.parametrize("seed", range(3 * len(SEEDS)))
def test_a_mend_of_a_chain_is_the_least_and_makes_it_feasible(seed):
    network, options = tight(seed)
    network = rebuilt(
        network, amounts=[replace(a, supply=a.supply * 4) if a.supply > 0 else a for a in network.amounts]
    )
    mend, least = netflow.mend(network, **options), Elastic(network, **options).least_added()
    assert mend.added == (None if least is None else close(least))
    assert mend.unmet == close(Elastic(network, **options).least_unmet() or 0)
    assert_only_own_names(mend)
    if mend.added:
        assert Model(changed(network, mend.scenario.changes), **options).minimise({}) is not None


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sweep_holds_the_chosen_openings_and_pays_for_them(seed):
    network, options = random_chain(seed, ("sites", "periods", "commodities", "yields", "recipes", "fixed"))
    nodes = [replace(node, fixed_cost=15 * (node.name[0] == "h"), open=None, penalty=50) for node in network.nodes]
    network = rebuilt(network, [replace(arc, fixed_cost=0) for arc in network.arcs], nodes)
    chosen = netflow.solve(network, **options).open
    held = rebuilt(network, nodes=[replace(n, open=n.name in chosen) if n.fixed_cost else n for n in nodes])
    found = netflow.sweep(network, Change.scale_demand("1/4"), 4, **options)
    assert "for the chosen openings" in found.summary
    for point in found.points:
        model = Model(by_hand(held, Change.scale_demand(point.value)), **options)
        assert point.cost == close(model.minimise(model.cost))
    free, forced = (netflow.bottlenecks(each, most=None, **options) for each in (network, held))
    assert "for the chosen openings" in free.summary
    assert [worth for worth in free.table["worth"] if worth] == [close(x) for x in forced.table["worth"] if x]


def seasonal(north=35, **shop):
    amounts = [Amount("Plant", 60), Amount("Shop", -20, period=0), Amount("Shop", -50, period=1)]
    arcs = [Arc("Plant", "North", cost=1), Arc("North", "Shop", cost=1)]
    nodes = [Node("North", capacity=north), Node("Shop", **shop)]
    return Network.build(arcs, nodes, amounts=amounts, period_names=("February", "March"))


def test_a_mend_names_the_site_and_the_period():
    mend = netflow.mend(seasonal())
    assert mend.summary == (
        "The least added capacity that mends it is 15, at North in March. "
        "As it is, 55 of 70 can be served, at cost 110."
    )
    assert records(mend.table) == [{"lane": None, "site": "North", "period": "March", "capacity": 35, "add": 15}]
    assert records(mend.tables()["unmet_demand"]) == [{"node": "Shop", "period": "March", "demand": 50, "served": 35}]
    assert mend.scenario.changes == (Change.set_site_capacity("North", 50),)


def test_bottlenecks_name_the_period_of_a_site_and_of_its_storage():
    found = netflow.bottlenecks(seasonal(storage=5, holding_cost=1, penalty=9))
    assert found.summary == "Each unit of capacity at North in March saves 7, for the next 10."
    assert (found.table["limit"][1], found.table["worth"][1]) == ("storage at Shop in February", 6)


def test_the_findings_tell_of_a_supply_that_was_taken_as_a_rate():
    assert "exists in every period" in netflow.losses(seasonal()).notices[0]


def test_a_demand_with_a_penalty_is_never_served_in_place_of_a_required_one():
    nodes = [Node("s", 5), Node("must", -8), Node("may", -4, penalty=1000)]
    mend = netflow.mend(Network.build([Arc("s", "must", cost=3), Arc("s", "may", cost=1)], nodes))
    assert (list(mend.served.flows), mend.unmet, mend.served.cost) == ([5, 0], 3, 4015)


def test_the_flow_jumps_where_a_cost_outgrows_a_penalty():
    found = netflow.sweep(seasonal(99, penalty=9), Change.set_site_cost("North", 0), 20)
    assert [(point.value, point.flow, point.cost) for point in found.points] == [
        (0, 70, 140),
        (7, 0, 630),
        (20, 0, 630),
    ]


@pytest.mark.parametrize(
    ("change", "cost"),
    [(Change.set_supply("a", 2), 18), (Change.set_site_capacity("a", math.inf), 6), (Change.add_lane("b", "a"), 12)],
    ids=str,
)
def test_sites_that_are_the_sources_stay_so_in_a_scenario(change, cost):
    nodes = [Node("a", capacity=4), Node("b", capacity=9), Node("t", -6)]
    network = Network.build([Arc("a", "t", cost=1), Arc("b", "t", cost=4)], nodes)
    assert netflow.compare(network, [Scenario("it", [change])]).table["cost"] == [12, cost]


def test_the_error_of_a_scenario_keeps_its_remedies_for_the_front_end(monkeypatch):
    def refuse(case, changes, *_):
        if changes:
            raise netflow.InputError(Message("It is late.", remedies=[Remedy("To wait,", {"horizon": 9})]))
        return case

    monkeypatch.setattr(BaseCase, "under", refuse)
    table = netflow.compare(seasonal(99), [Scenario("it", [Change.close_node("North")])]).table
    assert worded_table(table, with_flags)["note"][1] == "It is late. To wait, give --horizon 9."
