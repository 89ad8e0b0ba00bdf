from fractions import Fraction

import pytest

from netflow.cli.flags import with_flags
from tests.formats.helpers import noticed, parse, places, refusal


def split(*shares):
    return "from;to;capacity;ratio\ns;mill;9;\n" + "".join(f"mill;n{i};9;{x}\n" for i, x in enumerate(shares))


@pytest.mark.parametrize(
    "shares", [("0.25", "0.75"), ("25", "75"), ("25%", "75 %"), ("1/4", "3/4"), ("0,250", "0,750")]
)
def test_shares_add_up_to_one_or_a_hundred(shares):
    network = parse(split(*shares))
    assert list(network.arcs.ratio) == [0, Fraction(1, 4), Fraction(3, 4)]
    assert not network.notices


@pytest.mark.parametrize("third", ["0.333", "0.33", "33.3", "33%", "0.3333333333333333"])
def test_rounding_is_normalised_with_a_notice(third):
    network = parse(split(third, third, third))
    assert list(network.arcs.ratio)[1:] == [Fraction(1, 3)] * 3
    assert noticed(network, "rounding")


@pytest.mark.parametrize("shares", [("0.3", "0.3", "0.3"), ("0.5", "0.48"), ("2", "1", "1"), ("60", "50")])
def test_other_sums_name_the_node_and_offer_parts(shares):
    error = refusal(split(*shares))
    assert places(error) == [("a.csv", 3, "ratio")]
    assert "node mill" in str(error)
    assert "--shares-as-parts" in with_flags(error)


def test_parts_are_scaled():
    assert list(parse(split(2, 1, 1), shares_as_parts=True).arcs.ratio) == [0, 0.5, 0.25, 0.25]


def test_a_missing_share_is_an_error_at_its_row():
    assert places(refusal(split("1", ""))) == [("a.csv", 4, "ratio")]


def test_a_share_of_zero_among_real_ones_carries_nothing():
    network = parse(split("0", "0.5", "0.5"))
    assert list(network.arcs.capacity) == [9, 0, 9, 9]


def test_each_period_has_its_own_shares():
    network = parse("from,to,period,ratio\nm,a,0,25\nm,b,0,75\nm,a,1,0.5\nm,b,1,0.5\n")
    assert list(network.arcs.ratio) == [0.25, 0.75, 0.5, 0.5]


def test_zeros_alone_mark_ordinary_arcs():
    network = parse(split("0", "0"))
    assert (network.has_shares, list(network.arcs.capacity)) == (False, [9, 9, 9])
