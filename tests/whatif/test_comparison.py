from fractions import Fraction

import pytest

import netflow
from netflow import Arc, Change, Network, Node, Scenario
from tests.command import run
from tests.server import ROOT

ANALYST = ROOT / "tests/workbooks/analyst"
DEPOTS = Network.build(
    [Arc("North", "a", cost=1), Arc("North", "b", cost=4), Arc("South", "a", cost=5), Arc("South", "b", cost=1)],
    [
        Node("North", 50, cost=1, fixed_cost=40),
        Node("South", 50, cost=1, fixed_cost=45),
        Node("a", -10),
        Node("b", -10),
    ],
    currency="$",
    scenarios=(
        Scenario("Gone", [Change.close_node("East"), Change.scale_demand(2), Change.close_lane("a", "b")]),
        Scenario("Growth", [Change.adjust("demand", "+100%", "b")]),
    ),
)


def rows(found, table):
    return [tuple(row) for row in found.to_pandas(table).astype(object).fillna("").itertuples(index=False)]


def test_a_scenario_is_compared_by_kind_of_cost_by_site_and_by_supplier():
    found = netflow.compare(DEPOTS)
    assert found.summary == '"Growth" delivers 10 more and costs $35 more than the base.'
    assert rows(found, "costs") == [("Base", 50, 20, 40, 110), ("Growth", 30, 30, 85, 145)]
    assert [row[1:] for row in rows(found, "waterfall")] == [
        ("Base", "", 110),
        ("Transport", -20, 90),
        ("Production and handling", 10, 100),
        ("Fixed costs", 45, 145),
        ("Scenario", "", 145),
    ]
    assert rows(found, "sites") == [("Growth", "South", "opens", 0, 20)]
    assert rows(found, "suppliers") == [("Growth", "b", "North", "South", 20)]
    assert rows(found, "changes") == [("Growth", "South → b", 0, 20, 20), ("Growth", "North → b", 10, 0, -10)]


def test_the_command_names_each_change_that_no_longer_matches_and_runs_the_rest(tmp_path):
    netflow.write(DEPOTS, path := tmp_path / "depots.json")
    done = run("scenarios", path, "--site-counts", "--json")
    assert [(row["scenario"], row["cost"]) for row in done.json["scenarios"]] == [
        ("Base", 110),
        ("Gone", None),
        ("Growth", 145),
    ]
    assert [row["change"] for row in done.json["unmatched"]] == ["Close East", "Close a → b"]
    assert 'In "Gone", a change does not match. Close a → b: There is no lane a → b.' in done.err
    assert [(row["sites"], row["cost"]) for row in done.json["site_counts"]] == [(1, 110), (2, 125)]
    assert done.json["sites"] == [{"scenario": "Growth", "site": "South", "change": "opens", "before": 0, "after": 20}]
    text = run("scenarios", path, "--site-counts").out
    assert "Customers that change supplier" in text
    assert "The cheapest plan opens 1 site, at $110. One more costs $15 more." in text


def test_many_lanes_are_swept_together_by_a_percentage():
    table = netflow.sweep(DEPOTS, Change.adjust("cost", "-50%", "from=North"), "+20%").table
    assert (table["value"], table["cost"]) == ([Fraction(1, 2), Fraction(6, 5)], [85, 120])


def test_the_analysts_scenarios_have_their_known_costs_in_both_months(tmp_path):
    def cost(month, *flags):
        return run("scenarios", ANALYST / f"network_{month}.xlsx", *flags, "--json").json["scenarios"][1]["cost"]

    saved = tmp_path / "saved.json"
    trucks = cost("jan", "--adjust", "cost", "+15%", "Mode=Truck", "--output", saved)
    west = cost("jan", "--adjust", "demand", "+20%", "Region=West")
    february = cost("feb", "--scenarios-from", saved)
    assert [trucks, west, february] == pytest.approx([3_027_277.1105, 3_092_511.218, 3_089_065.213], abs=1e-6)
