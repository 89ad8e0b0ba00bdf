"""Formulas, and lanes that are made from positions."""

import math
import random
from fractions import Fraction

import pytest
from hypothesis import assume, given

import netflow
from netflow.cli.flags import with_flags
from netflow.formats import Choices, preview
from netflow.model import limits
from tests.examples import seeds
from tests.formats.helpers import lanes, noticed, parse, places, refusal, uploads


def random_formula(rng, depth=3):
    """As we write it, and as Python does."""
    if not depth or rng.random() < 0.2:
        text = rng.choice(["a", "[b c]", "0.125", "3", "1e-2"])
        return text, {"a": "a", "[b c]": "b"}.get(text, f"Fraction('{text}')")
    parts = [random_formula(rng, depth - 1) for _ in range(2)]
    form = rng.choice(["{} + {}", "{} - {}", "{} * {}", "{} / {}", "({} - {})", "min({}, {})", "max({}, -{})"])
    return tuple(form.format(*side) for side in zip(*parts, strict=True))


@given(seeds)
def test_a_formula_gives_what_fractions_give(seed):
    rng = random.Random(seed)
    ours, python = random_formula(rng)
    rows = [[f"{rng.uniform(-50, 50):.{rng.choice([0, 1, 2, 4])}f}" for _ in "ab"] for _ in range(4)]
    try:
        expected = [eval(python, {"Fraction": Fraction, "a": Fraction(a), "b": Fraction(b)}) for a, b in rows]
    except ZeroDivisionError:
        expected = None
    assume(expected is not None and all(abs(x.numerator) < 10**30 > x.denominator for x in expected))
    text = "from,to,a,b c\n" + "".join(f"s,t{n},{a},{b}\n" for n, (a, b) in enumerate(rows))
    assert list(parse(text, columns={"cost": ours}).arcs.cost) == expected


def test_a_header_is_never_taken_for_a_formula():
    text = "from,to,a,b,a-b\ns,t,5,3,70\n"
    assert [parse(text, columns={"cost": x}).arcs[0].cost for x in ("a-b", "a - b", "-a", "[a-b] / 7")] == [
        70,
        2,
        -5,
        10,
    ]


def test_formulas_read_numbers_as_the_table_writes_them_and_keep_the_columns_as_labels():
    network = parse(
        "from;to;Miles;Toll;cap\ns;t;1.200,5;;4,5\ns;u;10;0,25;inf\nTotal;;0;;\n",
        columns={"cost": "2 / miles * miles + toll", "capacity": "min(cap, 6)"},
    )
    assert lanes(network) == [("s", "t", Fraction(9, 2), 2), ("s", "u", 6, Fraction(9, 4))]
    assert network.arcs[1].labels["Miles"] == "10" and noticed(network, "counts as 0")


def test_a_formula_goes_to_the_tables_that_have_its_columns():
    files = ("from,to,km\ns,h,10\n", "from,to,cost\nh,t,7\n", "node,pallets\nt,3\n")
    network = parse(*files, columns={"cost": "km / 4", "demand": "pallets * 40"})
    assert (list(network.arcs.cost), network.nodes[0].supply) == ([Fraction(5, 2), 7], -120)


def test_a_formula_scales_a_matrix():
    assert list(parse(",x,y,supply\np,10,,3\ndemand,1,0\n", columns={"cost": "distance * 0.5 + 1"}).arcs.cost) == [6]


@pytest.mark.parametrize(
    ("formula", "row", "words"),
    [
        ("a / b", 3, "divides by zero"),
        ("a * c", 2, 'needs a number under "c", not "x"'),
        ("a * miles", 1, 'names "miles"'),
        ("a * 1e30 * 1e30", 2, "more than 40 digits"),
        ("a * distance", 2, "has no position"),
        ("a +", None, "lacks a number"),
        ("__import__('os')", None, "can't have"),
        ("a ** 2", None, "lacks a number"),
        ("sqrt(a)", None, 'no function "sqrt"'),
        ("(" * 400 + "a" + ")" * 400, None, "limit of 100"),
        ("a + " * 500 + "a", None, "limit of 1,000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_formula_is_a_clear_error(formula, row, words):
    fault = refusal("from,to,a,b,c\ns,t,1,2,x\ns,u,3,0,1\n", columns={"cost": formula}).faults[0]
    assert (fault.row, words in fault) == (row, True)


def km(a, b):
    """By the angle between two vectors, which is not how the product does it."""
    u, v = (
        [math.cos(y) * math.cos(x), math.cos(y) * math.sin(x), math.sin(y)]
        for x, y in (map(math.radians, p) for p in (a, b))
    )
    return round(2 * 6371 * math.atan2(math.dist(u, v), math.dist(u, [-x for x in v])), 1)


@given(seeds)
def test_connected_lanes_are_those_that_a_search_of_all_pairs_finds(seed):
    rng = random.Random(seed)
    plants, shops = (
        {f"{kind}{n}": (round(rng.uniform(-180, 180), 3), round(rng.uniform(-80, 80), 3)) for n in range(6)}
        for kind in "ps"
    )
    within, nearest = rng.choice([None, km(plants["p0"], shops["s0"])]), rng.choice([None, 1, 3, 9])
    files = [
        "node,lon,lat\n" + "".join(f"{name},{x},{y}\n" for name, (x, y) in side.items()) for side in (plants, shops)
    ]
    expected = {
        (plant, shop, far)
        for shop in shops
        for far, plant in sorted((km(plants[plant], shops[shop]), plant) for plant in plants)[:nearest]
        if within is None or far <= within
    }
    network = parse(*files, connect=[("a", "b")], within=within, nearest=nearest)
    assert {(arc.tail, arc.head, float(arc.cost)) for arc in network.arcs} == expected
    assert [float(text) for text in network.arcs.labels["distance"]] == network.arcs.cost.plain()


PLANTS, SHOPS = "node,x,y,supply\np,0,0,9\nq,90,0,9\n", "node,x,y,demand\na,3,4,2\nb,0,1,3\n"


def test_a_plant_that_gets_no_lane_is_no_error_and_a_shop_is_pointed_out():
    network = parse(PLANTS, SHOPS, connect=[("a.csv", "b.csv")], within=2)
    assert lanes(network, "cost") == [("p", "b", 1)]
    assert noticed(network, "cost of each lane is its distance") and noticed(network, "row 2")
    assert netflow.solve(network).status == "infeasible"


def test_a_table_connected_to_itself_has_no_loops():
    network = parse("node,x,y\na,0,0\nb,0,1\nc,0,3\n", connect=[("a.csv", "a.csv")], nearest=1)
    assert lanes(network, "cost") == [("a", "b", 1), ("b", "a", 1), ("b", "c", 2)]


def test_listed_lanes_can_use_the_distance_and_keep_their_own_costs_beside_connected_ones():
    assert lanes(parse(PLANTS, SHOPS, "from,to\np,a\nq,p\np,b\n", columns={"cost": "distance * 2"}), "cost")[0] == (
        "p",
        "a",
        10,
    )
    both = parse(
        PLANTS, SHOPS, "from,to,cost\nq,p,7\n", connect=[("a", "b")], nearest=1, columns={"cost": "distance * 2"}
    )
    assert lanes(both, "cost") == [("q", "p", 7), ("p", "a", 10), ("p", "b", 2)]


def test_too_many_lanes_are_refused_before_they_are_made(monkeypatch):
    monkeypatch.setattr(limits, "ARCS", 3)
    assert "4 lanes" in with_flags(error := refusal(PLANTS, SHOPS, connect=[("a", "b")]))
    assert isinstance(error, netflow.LimitError) and "--nearest K" in with_flags(error)
    assert isinstance(refusal(PLANTS, SHOPS, connect=[("a", "b")], within=500), netflow.LimitError)
    assert len(parse(PLANTS, SHOPS, connect=[("a", "b")], nearest=1).arcs) == 2


def test_what_cannot_be_connected_is_named():
    assert "--connect a.csv b.csv" in with_flags(refusal(PLANTS, SHOPS))
    assert places(refusal(PLANTS, SHOPS + "c,,,1\n", connect=[("a", "b")])) == [("b.csv", 4, "node")]
    assert "no positions" in str(refusal(PLANTS, "node,demand\na,1\n", connect=[("a", "b")]))
    assert 'no table "z"' in str(refusal(PLANTS, SHOPS, connect=[("a", "z")]))
    assert "thin the lanes" in str(refusal("from,to\na,b\n", within=3))


@pytest.mark.parametrize("field", ["from", "period", "commodity"])
def test_a_formula_can_give_a_period_but_no_name(field):
    shown = preview(*uploads("from,to,a\ns,t,1\n"), choices=Choices({field: "a * 2", "cost": "a"}))
    assert shown.network.arcs[0].period == 2 if field == "period" else field in str(shown.faults)
