from datetime import datetime

import pandas as pd
import pytest

import netflow
from netflow.cli.flags import with_flags
from netflow.model.notices import guesses
from tests.formats.helpers import book, noticed, parse, places, refusal, supplies

ARCS = "from,to,cost\nplant,shop,1\n"


def demands(labels, header="period"):
    return f"node,{header},demand\n" + "".join(f'shop,"{label}",1\n' for label in labels.split("|"))


def periods(network):
    return [amount.period for amount in network.amounts]


@pytest.mark.parametrize(
    ("labels", "numbers", "names"),
    [
        ("3|1|7.0", [3, 1, 7], ""),
        ("March|JANUARY", [2, 0], "JANUARY|February|March"),
        ("Jul|sept.", [0, 2], "Jul|Aug|sept."),
        ("Dec 2025|Feb-26", [0, 2], "Dec 2025|Jan 2026|Feb-26"),
        ("2026-02|2025-12|03/2026", [2, 0, 3], "2025-12|2026-01|2026-02|03/2026"),
        ("W05|Week 7", [0, 2], "W05|W06|Week 7"),
        ("2026-W52|2027-W01", [0, 2], "2026-W52|2026-W53|2027-W01"),
        ("Q3|Q1", [2, 0], "Q1|Q2|Q3"),
        ("Q4 2025|2026-Q2", [0, 2], "Q4 2025|2026-Q1|2026-Q2"),
        ("Day 9|Day 11", [0, 2], "Day 9|Day 10|Day 11"),
        ("2026-03-02|2026-02-28 08:00:00", [2, 0], "2026-02-28|2026-03-01|2026-03-02"),
        ("2026-01-05|2026-01-19", [0, 2], "2026-01-05|2026-01-12|2026-01-19"),
        ("2026-01-31|2026-03-31|2026-04-30", [0, 2, 3], "2026-01-31|2026-02-28|2026-03-31|2026-04-30"),
        ("1 Feb 2026|March 1st, 2026", [0, 1], "1 Feb 2026|March 1st, 2026"),
        ("12/01/2026|13/01/2026", [0, 1], "12/01/2026|13/01/2026"),
        ("1/12/26|1/13/26", [0, 1], "1/12/26|1/13/26"),
        ("01.02.2026|02.02.2026", [0, 1], "01.02.2026|02.02.2026"),
    ],
)
def test_periods_are_numbered_in_calendar_order(labels, numbers, names):
    network = parse(ARCS, demands(labels))
    assert (periods(network), "|".join(network.period_names)) == (numbers, names)
    assert not guesses(network.notices)


@pytest.mark.parametrize(
    ("header", "labels", "numbers"),
    [
        ("Week", "1|2", [1, 2]),
        ("Month", "202512|202602", [0, 2]),
        ("Month", "2026-01-15|2026-03-02", [0, 2]),
        ("Week starting", "2026-02-01|2026-03-01", [0, 4]),
        ("Due date", "46027|46041", [0, 2]),
        ("Date", "20260105|20260107", [0, 2]),
        ("Year", "2026|2028", [0, 2]),
    ],
)
def test_the_header_says_what_the_periods_count(header, labels, numbers):
    assert periods(parse(ARCS, demands(labels, header))) == numbers


@pytest.mark.parametrize(
    ("labels", "numbers", "wraps"),
    [
        ("Nov|Dec|Jan", [0, 1, 2], True),
        ("Jan|Nov|Dec", [2, 0, 1], True),
        ("Oct|Feb", [0, 4], True),
        ("W51|W52|W01", [0, 1, 2], True),
        ("Jul|Aug|Sep|Oct|Nov|Dec|Jan|Feb|Mar|Apr|May|Jun", list(range(12)), True),
        ("Apr|Aug|Dec|Feb|Jan|Jul|Jun|Mar|May|Nov|Oct|Sep", [3, 7, 11, 1, 0, 6, 5, 2, 4, 10, 9, 8], False),
        ("Jan|Oct", [0, 9], False),
    ],
)
def test_months_without_a_year_may_run_over_the_new_year(labels, numbers, wraps):
    network = parse(ARCS, demands(labels))
    assert (periods(network), len(guesses(network.notices))) == (numbers, wraps)


@pytest.mark.parametrize("months", [("Dec", "Jan"), (12, 1)])
def test_the_year_may_have_a_column_of_its_own(months):
    network = parse(ARCS, "node,Year,Month,demand\nshop,2025,{},1\nshop,2027,{},1\n".format(*months))
    assert periods(network) == [0, 13]


def test_dates_that_fit_both_orders_are_asked_about():
    files = ARCS, demands("01/02/2026|01/04/2026")
    assert "--dates day-first" in with_flags(refusal(*files))
    for order, last in (("day-first", "2026-03-01"), ("month-first", "2026-01-03")):
        assert parse(*files, dates=order).period_names[1] == last


def test_dates_come_from_workbooks_and_frames():
    rows = [["shop", datetime(2026, 1, 1), 1], ["shop", datetime(2026, 3, 1), 2]]
    arcs = pd.DataFrame({"from": ["plant"], "to": ["shop"]})
    for network in (
        parse(ARCS, book(Demand=[["node", "date", "demand"], *rows])),
        netflow.from_pandas(arcs, pd.DataFrame(rows, columns=["node", "date", "demand"])),
    ):
        assert (periods(network), network.period_names) == ([0, 2], ("2026-01-01", "2026-02-01", "2026-03-01"))


@pytest.mark.parametrize(
    ("labels", "words"),
    [
        ("Jan|Febuary", "is not a month"),
        ("2026-01|2026-13", "is not a month"),
        ("2026-02-01|2026-02-30", "is not a month"),
        ("1|1.5", "is not a month"),
        ("1|-1", "is not a month"),
        ("Jan|W05", "different kinds"),
        ("Jan|13", "different kinds"),
        ("Jan 2026|Feb", "different kinds"),
        ("Jan 12|Jan 19", "may be a day"),
        ("Day 1|Day 900000", "after the first"),
    ],
)
def test_a_period_that_is_none_is_refused_with_its_place(labels, words):
    error = refusal(ARCS, demands(labels, "Month"))
    assert places(error) == [("b.csv", 3, "Month")]
    assert words in str(error)


def test_whole_numbers_that_look_like_years_are_pointed_out():
    network = parse(ARCS, demands("2026|2027"))
    assert periods(network) == [2026, 2027]
    assert "2,026 empty ones" in guesses(network.notices)[0]


def test_arcs_share_the_calendar():
    network = parse("from,to,month,cost\nplant,shop,Jan,1\nplant,shop,Mar,2\nplant,shop,,9\n", demands("Feb|Mar"))
    assert ([arc.period for arc in network.arcs], periods(network)) == ([0, 2, None], [1, 2])


def test_a_date_is_no_period_where_no_amount_has_one():
    network = parse("from,to,date\nplant,shop,2026-01-05\n", "node,cost,date\nplant,1,2020-01-01\n")
    assert (network.arcs[0].period, network.period_names) == (None, ())


def test_months_may_be_the_nodes():
    network = parse("from,to,cost\nJan,Feb,1\n", "Month,Supply,Demand\nJan,5,\nFeb,,3\n")
    assert (supplies(network), network.amounts) == ({"Jan": 5, "Feb": -3}, ())


@pytest.mark.parametrize(
    ("header", "dated", "cost", "is_guess"),
    [
        ("Fixed cost ($/month)", demands("Jan|Mar"), 30, False),
        ("Fixed cost per period", demands("0|1"), 20, False),
        ("Weekly fixed cost", demands("1|4", "week"), 40, False),
        ("Fixed cost per year", demands("Jan|Mar"), 10, True),
        ("Fixed cost per month", demands("0|1"), 10, True),
        ("Fixed cost per month", "node,demand\nshop,1\n", 10, True),
    ],
)
def test_a_fixed_cost_per_period_is_paid_in_each(header, dated, cost, is_guess):
    network = parse(ARCS, f"node,{header}\nplant,10\n", dated)
    assert network.nodes[0].fixed_cost == cost
    assert noticed(network, "The fixed cost is per")
    assert any("paid once" in guess for guess in guesses(network.notices)) == is_guess


@pytest.mark.parametrize(("header", "cell"), [("Lead time (days)", "14"), ("transit_time", "14 days")])
def test_transit_times_in_days_are_converted_to_weeks_but_not_to_months(header, cell):
    arcs = f"from,to,cost,{header}\nplant,shop,1,{cell}\n"
    assert parse(arcs, demands("W1|W5")).arcs[0].transit_time == 2
    error = refusal(arcs, demands("Jan|Mar"))
    assert places(error) == [("a.csv", 2, header)]
    assert parse(arcs, demands("Jan|Mar"), **error.faults[0].remedies[0].options).arcs[0].transit_time == 0


@pytest.mark.parametrize(("header", "words"), [("Lead time", "read as months"), ("Capacity per day", "says per day")])
def test_a_unit_that_may_not_be_the_periods_is_a_guess(header, words):
    network = parse(f"from,to,{header}\nplant,shop,1\n", demands("Jan|Mar"))
    assert any(words in guess for guess in guesses(network.notices))
