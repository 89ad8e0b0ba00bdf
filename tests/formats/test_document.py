import json
import math
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from netflow import Amount, Arc, Commodity, Network, Node
from netflow.formats import document, export, read
from netflow.model.notices import guess, guesses
from tests.chains import random_chain
from tests.formats.helpers import noticed, parse, refusal

FROZEN = Path(__file__).parent / "version1.json"
CURRENT = FROZEN.with_name("version2.json")
HEAD = '{"format": "netflow", "version": 1, '


def test_a_version_1_document_still_opens():
    network = read(FROZEN)
    assert list(network.nodes) == [
        Node("mill", Fraction(1, 10), "source", x=4.35, y=-50.5),
        Node("007", storage=math.inf, holding_cost=Fraction(1, 3)),
        Node("shop", Fraction(-1, 10), "sink"),
        Node("idle"),
    ]
    assert list(network.arcs) == [
        Arc("mill", "007", Fraction("12345678901234567890.5"), 1, -2, ratio=Fraction(1, 3), mix=1),
        Arc("mill", "shop", cost2=7, ratio=Fraction(2, 3), transit_time=2),
        Arc("shop", "idle", 0, period=0, undirected=True),
    ]
    assert network.commodities == (Commodity("flour", {"mill": math.inf}, {"shop": 3}, {0: math.inf, 1: 2.5}),)
    assert (network.cost_name, network.cost2_name, network.geographic) == ("Cost (€)", "CO2", True)


def test_a_version_2_document_still_opens():
    network = read(CURRENT)
    assert list(network.nodes) == [
        Node("mill", capacity=40, cost=Fraction(1, 3), cost2=2, fixed_cost=100, open=True),
        Node("spare", open=False),
        Node("shop", -2, single_source=True, penalty=0),
    ]
    assert list(network.arcs) == [Arc("mill", "shop", yield_=Fraction(19, 20), per_unit=2, fixed_cost=7)]
    assert network.amounts == (Amount("mill", math.inf), Amount("shop", Fraction(-1, 3), "flour", 0, 0))
    assert (network.period_names, network.sells) == (("März", "007"), True)


@pytest.mark.parametrize("path", [FROZEN, CURRENT], ids=lambda path: path.stem)
def test_saving_an_opened_document_changes_only_its_version(path):
    wanted = path.read_bytes().replace(b"\r\n", b"\n").replace(b'"version": 1,', b'"version": 2,')
    assert export(read(path), "a.json").files[0].data == wanted


@pytest.mark.parametrize("seed", range(20))
def test_a_supply_chain_reads_back(seed):
    network = replace(random_chain(seed)[0], period_names=("May", "June")[: seed % 3], sells=seed % 2 == 0)
    assert read(*export(network, "a.json").files) == network


@pytest.mark.parametrize(
    "network",
    [
        Network.build([]),
        Network.build([], [Node("lonely", 5)]),
        Network.build([Arc("a", "b", 1, lower=2, ratio="0.4")], commodities=[Commodity("k", {}, {"gone": 1})]),
    ],
)
def test_an_unfinished_network_reads_back(network):
    file = export(network, "a.json").files[0]
    assert json.loads(file.data)["version"] == 2
    assert read(file) == network


def test_what_is_unfinished_is_said():
    assert noticed(parse(HEAD + '"arcs": [{"from": "a", "to": "b", "ratio": 0.4}]}'), "add up to 0.4")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": "netflow", "version": 3, "lanes": []}', "newer netflow; this one reads versions up to 2"),
        ('{"format": "netflow", "version": 10, "arcs": []}', "newer netflow"),
        (HEAD + '"arcs": [], "amounts": [{"node": "a"}]}', "In amount 1"),
        (HEAD + '"arcs": [], "amounts": [{"node": "a", "supply": 1}]}', 'In amount 1, the node "a" is unknown'),
        (HEAD + '"arcs": [], "amounts": [{"node": "a", "supply": 1, "period": -1}]}', '"period" is wrong'),
        (HEAD + '"arcs": [], "period_names": ["May", "May"]}', "a name of its own"),
        ('{"format": "netflow", "arcs": []}', "no valid version"),
        ('{"nodes": [], "links": []}', "not a netflow document"),
        (HEAD + '"arcs": [], "colour": 1}', '"colour" is unknown'),
        (HEAD + '"arcs": [{"from": "a", "to": "b", "capcity": 1}]}', "or use capacity"),
        (HEAD + '"arcs": [{"from": "a", "to": "b", "to": "b"}]}', '"to" stands twice'),
        (HEAD + '"arcs": [{"from": "a"}]}', "In arc 1"),
        (HEAD + '"arcs": [{"from": "a", "to": "b", "cost": true}]}', "must be a number"),
        (HEAD + '"arcs": [{"from": "a", "to": "b", "cost": 1e999999999}]}', "exponent"),
        (HEAD + '"nodes": [{"name": "a"}], "arcs": [{"from": "a", "to": "b"}]}', 'node "b" is unknown'),
        (HEAD + '\n"arcs": [', "row 2"),
        ("[" * 100_000, "not a netflow document"),
    ],
    ids=range(17),
)
def test_a_bad_document_is_refused_with_its_cause(text, cause):
    assert cause in str(refusal(text))


@pytest.mark.parametrize("reopen", [read, lambda file: document.loads(file.name, file.data)])
def test_guesses_are_saved_and_other_notices_are_not(reopen):
    ignored = guess('The column "Coût" was ignored.')
    network = replace(Network.build([Arc("a", "b")]), notices=("A title was skipped.", ignored))
    file = export(network, "a.json").files[0]
    assert json.loads(file.data)["guesses"] == [ignored]
    assert reopen(file).notices == guesses(reopen(file).notices) == (ignored,)


@pytest.mark.parametrize("value", ['"one text"', "[[]]", "[null]"])
def test_guesses_must_be_a_list_of_texts(value):
    assert '"guesses" is wrong' in str(refusal(HEAD + f'"arcs": [], "guesses": {value}}}'))
