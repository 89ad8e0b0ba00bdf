"""Random supply chains that mix every feature, and a mixed-integer model of them that shares nothing with netflow's.

The model is written straight from the manual, one variable and one constraint at a time.
"""

import math
import random
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from netflow import Amount, Arc, Commodity, Network, Node

LINEAR = ("sites", "penalties", "periods", "commodities", "shares", "two_way", "bounds", "gains")
EVERY = (*LINEAR, "yields", "recipes", "fixed", "single")
BIG = 1e4
"""More than any flow in these small chains."""


def random_chain(seed, features=EVERY):
    """A network, and its options for ``solve``. Each feature is present in about half of them."""
    dice = random.Random(seed)
    has = {feature for feature in features if dice.random() < 0.5}

    def some(feature, values, otherwise, chance=0.4):
        return dice.choice(values) if feature in has and dice.random() < chance else otherwise

    plants, hubs, shops = (
        [f"{kind}{i}" for i in range(dice.randint(1, most))] for kind, most in (("p", 2), ("h", 3), ("s", 3))
    )
    horizon = dice.randint(1, 2) if "periods" in has else None
    pairs = [pair for pair in (*product(plants, hubs), *product(hubs, shops)) if dice.random() < 0.9]
    pairs += [pair for pair in product([*plants, *hubs, *shops], [*hubs, *shops]) if dice.random() < 0.12]
    arcs = []
    for tail, head in pairs:
        arc = Arc(
            tail, head, dice.choice([math.inf, math.inf, 8, 20]), cost=dice.randint(0, 6), cost2=dice.randint(0, 5)
        )
        arc = replace(arc, transit_time=some("periods", [1], 0, 0.25), period=some("periods", [0, 1], None, 0.1))
        arc = replace(arc, fixed_cost=some("fixed", [3, 25], 0, 0.2))
        if some("two_way", [True], False, 0.25):
            arcs.append(replace(arc, undirected=True))
            continue
        arc = replace(
            arc, yield_=some("yields", [Fraction(9, 10), Fraction(1, 2), 2], 1), lower=some("bounds", [1], 0, 0.08)
        )
        arcs.append(replace(arc, cost=some("gains", [-2], arc.cost, 0.2) if arc.capacity < 99 else arc.cost))
    for hub in hubs:
        into, out = ([i for i, arc in enumerate(arcs) if getattr(arc, end) == hub] for end in ("head", "tail"))
        if some("recipes", [True], False):
            arcs = [
                replace(a, per_unit=dice.choice([0, 1, 2, Fraction(1, 2)]))
                if i in into and not a.undirected and a.tail in plants and a.period is None
                else a
                for i, a in enumerate(arcs)
            ]
        elif some("shares", [True], False) and not any(
            arcs[i].undirected or arcs[i].period is not None for i in into + out
        ):
            column, rows = dice.choice([("mix", into), ("ratio", out)])
            arcs = [
                replace(arc, **{column: Fraction(1, len(rows))}) if i in rows else arc for i, arc in enumerate(arcs)
            ]
    nodes = []
    for name in (*plants, *hubs, *shops):
        node = Node(
            name,
            capacity=some("sites", [12, 25, 60], math.inf),
            cost=some("sites", [1, 3, Fraction(1, 2)], 0),
            cost2=some("sites", [2], 0),
        )
        node = replace(node, cost=some("gains", [-1], node.cost, 0.3) if node.capacity < 99 else node.cost)
        node = replace(node, storage=some("periods", [5, math.inf], 0, 0.6), holding_cost=some("periods", [1], 0))
        node = replace(
            node, single_source=some("single", [True], False, 0.4), penalty=some("penalties", [9, 30], None, 0.5)
        )
        nodes.append(
            node
            if name in shops
            else replace(
                node, fixed_cost=some("fixed", [10, 40], 0, 0.7), open=some("fixed", [True, True, False], None, 0.15)
            )
        )
    products = ["tea", "rice"] if "commodities" in has else [None]
    is_dated = horizon is not None and dice.random() < 0.8
    amounts = []
    for plant in plants:
        for commodity in dice.choice([products, [None]]):
            periods = dice.choice([[None], range(horizon + 1), [0, 0]]) if is_dated else [None]
            amounts += [Amount(plant, dice.choice([15, 40, 70]), commodity, period) for period in periods]
    for shop, commodity in product([*shops, *dice.sample(plants + hubs, dice.random() < 0.3)], products):
        for period in dice.choice([[horizon], range(1, horizon + 1), [None, horizon]]) if is_dated else [None]:
            amounts.append(Amount(shop, -dice.randint(1, 8), commodity, period, some("penalties", [0, 4, 15], None)))
    own_costs = {dice.randrange(len(arcs)): dice.choice([9, math.inf])} if arcs and dice.random() < 0.4 else {}
    commodities = [Commodity(name, {}, {}, own_costs if name == "tea" else {}) for name in products if name]
    forced = sum(bool(node.open and node.fixed_cost) for node in nodes)
    options = {"horizon": None if is_dated else horizon, "max_open": some("fixed", [forced + 1, forced + 2], None)}
    return Network.build(arcs, nodes, commodities, amounts=amounts, cost2_name="co2"), options


class Model:
    def __init__(self, network, horizon=None, max_open=None, demands_are_limits=False):
        self.bounds, self.whole, self.rows = [], [], []
        self.cost, self.cost2, self.delivered = defaultdict(float), defaultdict(float), defaultdict(float)
        dates = [amount.period for amount in network.amounts if amount.period is not None]
        horizon = max(dates, default=None) if horizon is None else horizon
        self.periods, self.timed = range((horizon or 0) + 1), horizon is not None
        self.products = {c.name: c.costs for c in network.commodities} or {None: {}}
        # Each is a linear form: the balance by product, node and period, and the throughput by node and period.
        self.balance, self.through = (defaultdict(lambda: defaultdict(float)) for _ in range(2))
        self.network, self.nodes = network, {node.name: node for node in network.nodes}
        self.add_lanes()
        self.add_amounts(demands_are_limits)
        self.add_sites(max_open)
        for form in self.balance.values():
            self.require(form, 0, 0)

    def variable(self, most=math.inf, whole=False):
        self.bounds.append(float(most))
        self.whole.append(whole)
        return len(self.bounds) - 1

    def require(self, form, least, most):
        self.rows.append((dict(form), float(least), float(most)))

    def behind_gate(self, form, cost=0):
        self.cost[gate := self.variable(1, whole=True)] += float(cost)
        self.require({**form, gate: -BIG}, -math.inf, 0)
        return gate

    def add_lanes(self):
        arriving, leaving, ways = defaultdict(dict), defaultdict(dict), defaultdict(lambda: defaultdict(dict))
        arcs = list(self.network.arcs)
        for number, arc in enumerate(arcs):
            takes, everything = arc.transit_time if self.timed else 0, {}
            for t in self.periods:
                if t + takes not in self.periods or arc.period not in (None, t):
                    continue
                load = {}
                for k, (start, end) in product(
                    self.products, [(arc.tail, arc.head), (arc.head, arc.tail)][: 1 + arc.undirected]
                ):
                    cost = self.products[k].get(number, arc.cost)
                    x = self.variable(0 if cost == math.inf else math.inf)
                    self.cost[x], self.cost2[x] = 0 if cost == math.inf else float(cost), float(arc.cost2)
                    load[x] = everything[x] = ways[end][number][x] = 1
                    self.balance[k, start, t][x] -= 1
                    leaving[k, start, t][number] = arriving[k, end, t + takes][number] = x
                    if not arc.per_unit:
                        self.balance[k, end, t + takes][x] += float(arc.yield_)
                        self.through[end, t + takes][x] += float(arc.yield_)
                self.require(load, arc.lower, arc.capacity)
            if arc.fixed_cost:
                self.behind_gate(everything, arc.fixed_cost)
        for k, name, t in product(self.products, self.nodes, self.periods):
            for column, end, present in (
                ("ratio", "tail", leaving),
                ("mix", "head", arriving),
                ("per_unit", "head", arriving),
            ):
                members = [
                    number for number, arc in enumerate(arcs) if getattr(arc, column) and getattr(arc, end) == name
                ]
                total = self.variable(math.inf if members else 0)
                for number in members:
                    x, gain = present[k, name, t].get(number), 1 if column == "ratio" else float(arcs[number].yield_)
                    self.require(
                        {total: -float(getattr(arcs[number], column))} | ({} if x is None else {x: gain}), 0, 0
                    )
                if column == "per_unit":
                    self.balance[k, name, t][total] = self.through[name, t][total] = 1
        for name, node in self.nodes.items():
            if node.single_source:
                self.require({self.behind_gate(way): 1 for way in ways[name].values()}, 0, 1)

    def add_amounts(self, demands_are_limits):
        has_due_dates = any(amount.supply < 0 and amount.period is not None for amount in self.network.amounts)
        for amount in self.network.amounts:
            name, is_supply = amount.node, amount.supply > 0
            products = list(self.products) if amount.commodity is None else [amount.commodity]
            if amount.period is not None:
                spans = [[amount.period]]
            else:
                spans = [self.periods] if not is_supply else [[t] for t in self.periods] if has_due_dates else [[0]]
            for span in spans:
                parts = {(k, t): self.variable() for k, t in product(products, span)}
                for (k, t), x in parts.items():
                    self.balance[k, name, t][x] += 1 if is_supply else -1
                    (self.through[name, t] if is_supply else self.delivered)[x] += 1
                form, penalty = (
                    dict.fromkeys(parts.values(), 1),
                    self.nodes[name].penalty if amount.penalty is None else amount.penalty,
                )
                if is_supply or demands_are_limits:
                    self.require(form, 0, abs(amount.supply))
                else:
                    self.cost[short := self.variable(0 if penalty is None else math.inf)] = float(penalty or 0)
                    self.require(form | {short: 1}, -amount.supply, -amount.supply)

    def add_sites(self, max_open):
        gates = {}
        for name, node in self.nodes.items():
            everything = {}
            for t in self.periods:
                self.require(self.through[name, t], 0, 0 if node.open is False else node.capacity)
                for x, factor in self.through[name, t].items():
                    self.cost[x] += factor * float(node.cost)
                    self.cost2[x] += factor * float(node.cost2)
                    everything[x] = factor
                stock = {k: self.variable() for k in self.products} if t + 1 in self.periods else {}
                self.require(dict.fromkeys(stock.values(), 1), 0, node.storage)
                for k, x in stock.items():
                    self.balance[k, name, t][x], self.balance[k, name, t + 1][x], self.cost[x] = (
                        -1,
                        1,
                        float(node.holding_cost),
                    )
            if node.fixed_cost:
                gates[gate := self.behind_gate(everything, node.fixed_cost)] = 1
                self.require({gate: 1}, bool(node.open), 1)
        self.require(gates, 0, math.inf if max_open is None else max_open)

    def minimise(self, form, sign=1):
        """The optimum, or None if there is no feasible plan. The gates are then fixed, so that none leaks."""

        def dense(form):
            return np.bincount(list(form) or [0], list(form.values()) or [0], len(self.bounds))

        rows, least, most = zip(*self.rows, strict=True)
        constraints, lower, upper = (
            LinearConstraint(np.array([*map(dense, rows)]), least, most),
            np.zeros(len(self.bounds)),
            np.array(self.bounds),
        )
        best = milp(
            sign * dense(form),
            constraints=constraints,
            integrality=self.whole,
            bounds=Bounds(lower, upper),
            options={"mip_rel_gap": 0, "presolve": False},
        )
        if best.status == 2:
            return None
        assert best.status == 0, best.message
        lower[self.whole] = upper[self.whole] = best.x[self.whole].round()
        fixed = milp(sign * dense(form), constraints=constraints, bounds=Bounds(lower, upper))
        return sign * (fixed.fun if fixed.status == 0 else best.fun)
