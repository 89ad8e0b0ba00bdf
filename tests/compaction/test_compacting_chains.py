import random
from dataclasses import replace
from fractions import Fraction

import pytest

import netflow
from netflow import Amount, Arc, Network, Node
from netflow.compaction import Compactor, compact
from netflow.model.validation import flaws
from tests.chains import Model, random_chain

HALF = Fraction(1, 2)


def loosened(seed):
    """A random chain with places for every rule: arcs cut in two or doubled, loops, and shares that return."""
    (network, options), dice = random_chain(seed), random.Random(seed)
    arcs, has_shares = list(network.arcs), network.is_split | network.is_assembly
    shared = {name for name, chosen in zip(network.nodes.names, has_shares, strict=True) if chosen}
    for row, arc in enumerate(network.arcs):
        middle, way, room = f"m{row}", dice.randrange(7), dice.choice([4, 9, 50])
        if way == 0:
            arcs[row] = replace(arc, head=middle, mix=0, per_unit=0)
            arcs.append(Arc(middle, arc.head, room, mix=arc.mix, per_unit=arc.per_unit, undirected=arc.undirected))
        elif {arc.tail, arc.head} & shared or arc.per_unit:
            continue
        elif way == 1:
            arcs[row] = replace(arc, capacity=3)
            arcs.append(replace(arc, capacity=room))
        elif way == 2:
            arcs += [Arc(arc.head, middle, room), Arc(middle, arc.head)]
        elif way == 3:
            arcs += [Arc(arc.tail, middle, room), Arc(middle, arc.tail, ratio=HALF), Arc(middle, arc.head, ratio=HALF)]
    loose = Network.build(arcs, network.nodes, network.commodities, amounts=network.amounts, cost2_name="co2")
    return network if flaws(loose) else loose, options


def optima(network, options):
    least, most = Model(network, **options), Model(network, **options, demands_are_limits=True)
    return least.minimise(least.cost), least.minimise(least.cost2), most.minimise(most.delivered, -1)


@pytest.mark.parametrize("seed", range(30))
def test_a_mixture_of_all_features_keeps_the_optima_of_the_independent_model(seed):
    network, options = loosened(seed)
    compactor, dice = Compactor(network), random.Random(seed)
    while moves := compactor.moves():
        compactor.apply(dice.choice(moves))
    small = compactor.result().network
    assert not flaws(small)
    assert optima(small, options) == pytest.approx(optima(network, options), abs=1e-5)


def test_the_mixtures_call_for_rules():
    assert sum(len(compact(loosened(seed)[0], record=True).trace) for seed in range(30)) > 60


@pytest.mark.parametrize(
    ("node", "arc", "subject"),
    [
        ({"capacity": 3}, {}, "Sites' capacities, costs and openings"),
        ({"open": False}, {}, "Sites' capacities, costs and openings"),
        ({"penalty": 2}, {}, "Penalties"),
        ({"single_source": True}, {}, "Single sources"),
        ({}, {"yield_": HALF}, "Yields"),
        ({}, {"per_unit": 2}, "Recipes"),
        ({}, {"fixed_cost": 2}, "Fixed costs on arcs"),
    ],
)
def test_a_notice_names_what_held_the_rule_back(node, arc, subject):
    small = compact(Network.build([Arc("s", "a", 8, **arc), Arc("a", "t", 9)], [Node("a", **node)]))
    assert (len(small.network.arcs), small.notices) == (2, (f"{subject} held a rule back at a.",))


def test_a_site_that_supplies_because_no_arc_enters_it_stays_the_only_source():
    arcs = [Arc("mill", "shop", cost=5), Arc("depot", "yard"), Arc("yard", "depot"), Arc("depot", "shop", cost=1)]
    network = Network.build(arcs, [Node("mill", capacity=9), Node("depot", capacity=9)], amounts=[Amount("shop", -4)])
    assert netflow.solve(compact(network).network).objective == 20


def test_chosen_ends_keep_their_amounts_and_the_horizon():
    amounts = [Amount("s", 9, period=0), Amount("a", -1, period=3)]
    arcs = [Arc("s", "a", 2), Arc("a", "t", transit_time=1)]
    network = Network.build(arcs, [Node("s", storage=9)], amounts=amounts)
    small = compact(network, sources="s", sinks="t")
    assert len(small.network.arcs) == 1
    assert netflow.solve(small.network).flow_value == netflow.solve(network, sources="s", sinks="t").flow_value == 6
