import math
from dataclasses import replace

import openpyxl
import pytest

import netflow
from netflow import Arc, Change, Commodity, Network, Node, Scenario
from netflow.samples import samples
from netflow.solving.engines import lemon
from tests.browser.steps import HOSTILE_NAMES
from tests.command import run
from tests.examples import files, load

TWO_PRODUCTS = Network.build(
    [Arc("a", "b", 4, cost=1), Arc("a", "b", 5, cost=6)],
    commodities=[Commodity("tea", {"a": 3}, {"b": 3}), Commodity("jam", {"a": 4}, {"b": 4})],
)


def row(network, *changes, **settings):
    table = netflow.compare(network, [Scenario("it", changes)], **settings).table
    return {header: column[1] for header, column in table.items()}


@pytest.mark.parametrize(
    ("change", "status", "flow", "cost"),
    [
        (Change.close_lane("p", "x"), "optimal", 40, 210),
        (Change.close_node("q"), "infeasible", 30, 150),
        (Change.scale_demand("1.2"), "optimal", 48, 192),
        (Change.scale_demand(2, node="x"), "infeasible", 50, 180),
        (Change.set_supply("q", 25), "optimal", 40, 135),
        (Change.set_cost("q", "y", 1), "optimal", 40, 110),
        (Change.set_capacity("q", "y", 10), "optimal", 40, 180),
        (Change.set_site_capacity("q", 5), "infeasible", 35, 165),
        (Change.set_site_cost("x", 2), "optimal", 40, 180),
        (Change.close_site("q"), "infeasible", 30, 150),
        (Change.add_lane("x", "y", capacity=2, cost=1), "optimal", 40, 148),
    ],
    ids=str,
)
def test_each_kind_of_change_has_its_effect(change, status, flow, cost):
    found = row(load("surplus"), change)
    assert (found["status"], found["flow"], found["cost"], found["cost_change"]) == (status, flow, cost, cost - 150)


def test_a_new_lane_does_not_move_the_sources_of_a_maximum_flow():
    assert row(Network.build([Arc("s", "a", 3), Arc("a", "t", 9)]), Change.add_lane("t", "s"))["flow"] == 3


def test_a_scenario_that_no_longer_fits_says_why_and_spares_the_others():
    scenarios = [Scenario("old", [Change.close_lane("x", "p")]), Scenario("new", [Change.close_lane("p", "x")])]
    table = netflow.compare(load("surplus"), scenarios).table
    assert table["status"] == ["optimal", "not solved", "optimal"]
    assert "There is no lane x → p" in table["note"][1]


def test_the_frontier_is_compared_by_its_ends():
    found = row(load("parpalea"), Change.set_cost("1", "2", 6), problem="frontier", horizon=4)
    assert (found["cost"], found["least_cost2"]) == (62, 47)


def test_every_analysis_takes_several_commodities():
    table = netflow.bottlenecks(TWO_PRODUCTS).table
    assert (table["limit"], table["worth"], table["for_units"]) == (["a → b (no. 1)"], [5], [3])
    assert netflow.sweep(TWO_PRODUCTS, Change.set_capacity("a", "b", 0, nth=1), 9).table["value"] == [0, 2, 7, 9]
    assert netflow.losses(TWO_PRODUCTS).table["flow_lost"] == [3, 2]
    assert row(TWO_PRODUCTS, Change.scale_demand(2))["unmet"] == 5
    narrow = replace(TWO_PRODUCTS, arcs=replace(TWO_PRODUCTS.arcs, capacity=TWO_PRODUCTS.arcs.capacity - 3))
    assert (netflow.mend(narrow).added, netflow.mend(narrow).unmet) == (4, 4)


def test_a_dual_price_that_misleads_is_found_out():
    found = netflow.bottlenecks(Network.build([Arc("s", "a", 5), Arc("a", "t", 5)]))
    assert (found.table["dual_price"], found.table["worth"]) == ([1], [0])
    assert found.summary.startswith("No single change would deliver more")


def test_a_bottleneck_with_nothing_behind_it_is_worth_widening_without_end():
    assert netflow.bottlenecks(Network.build([Arc("s", "t", 5)])).table["for_units"] == [math.inf]


def test_no_capacity_mends_a_lack_of_supply():
    mend = netflow.mend(Network.build([Arc("a", "b", 9)], [Node("a", 3), Node("b", -5)]))
    assert (mend.added, mend.unmet, mend.served.flow_value) == (None, 2, 3)
    assert "total supply is only 3" in mend.summary


def test_an_analysis_builds_one_graph_and_restarts_from_its_basis(monkeypatch):
    built, original = [], lemon._Graph.__init__
    monkeypatch.setattr(lemon._Graph, "__init__", lambda *arguments: built.append(original(*arguments)))
    found = netflow.sweep(samples()["european_distribution"].network, Change.set_capacity("Le Havre", "Paris", 0), 900)
    assert (len(found.table["value"]), len(built)) == (5, 1)


def test_an_analysis_that_runs_out_of_time_returns_what_it_has():
    def progress(text, fraction):
        if fraction and fraction > 0.5:
            raise netflow.TimeLimitError

    found = netflow.losses(samples()["european_distribution"].network, progress=progress)
    assert not found.complete
    assert len(found.table["lane"]) > 10


def test_scenarios_are_saved_in_the_document_and_run_from_the_command_line(tmp_path):
    saved = tmp_path / "network.json"
    first = run("scenarios", *files("surplus"), "--name", "Strike", "--close-lane", "p", "x", "--output", saved)
    assert first.out.startswith('"Strike" costs 60 more than the base.')
    second = run("scenarios", saved, "--add-lane", "x", "y", "2", "1", "--scale-demand", "1.2", "--json")
    assert [(row["scenario"], row["cost"]) for row in second.json["scenarios"]] == [
        ("Base", 150),
        ("Strike", 210),
        ("Scenario", 190),
    ]
    assert "no scenarios" in run("scenarios", *files("surplus")).err
    assert run("scenarios", saved, "--set-cost", "p", "x", "dear").status == 2
    slip = run("scenarios", saved, "--close-node", "X")
    assert (slip.status, 'Did you mean "x"?' in slip.err) == (2, True)


@pytest.mark.parametrize("sample", samples().values(), ids=lambda sample: sample.name)
def test_every_sample_has_a_report(sample, tmp_path):
    result = netflow.report(sample.network, tmp_path / "report.xlsx", horizon=sample.settings.get("horizon"))
    summary = dict(openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"].values)
    assert summary["Status"] == result.status
    if "Total cost" in summary:
        assert summary["Total cost"] == pytest.approx(float(result.cost))


def test_names_stay_text_in_both_reports(tmp_path):
    first, second, third = HOSTILE_NAMES
    network = Network.build([Arc(first, second, 3), Arc(second, third, 4)], title=first)
    netflow.report(network, tmp_path / "report.html")
    netflow.report(network, tmp_path / "report.xlsx")
    assert "<img" not in (tmp_path / "report.html").read_text(encoding="utf-8")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx") for row in sheet for cell in row]
    assert set(HOSTILE_NAMES) <= {cell.value for cell in cells}
    assert all(cell.data_type != "f" for cell in cells)


def test_every_kind_of_change_survives_the_document_and_other_formats_say_that_it_does_not(tmp_path):
    changes = [
        Change.close_node("p"),
        Change.close_lane("p", "x", nth=1),
        Change.scale_demand("1/3", node="x"),
        Change.set_supply("p", 0),
        Change.set_cost("p", "x", "-0.1"),
        Change.set_capacity("p", "x", math.inf),
        Change.add_lane("x", "y", cost=2, transit_time=3),
        Change.set_site_capacity("p", math.inf),
        Change.set_site_cost("p", "1/3"),
        Change.open_site("p"),
        Change.close_site("q"),
        Change.set_cost("p", "x", "+15%"),
        Change.adjust("cost", "-12.5%", "lanes&Mode=R&D & to=x"),
        Change.adjust("demand", "*1/3", {"Region": "West", "commodity": "tea"}),
        Change.adjust("capacity", "-2", "p"),
        Change.adjust("open", "=no", "nodes"),
        Change.adjust("role", "=", "p"),
        Change.add_site("r", like="p", x=-104.5, y=0),
        Change.limit_sites(0),
        Change.limit_cost2("-10%"),
    ]
    network = replace(load("surplus"), scenarios=(Scenario("All", changes), Scenario("None", [])))
    assert netflow.write(network, tmp_path / "network.json") == ()
    assert netflow.read(tmp_path / "network.json") == network
    assert "can't hold scenarios" in netflow.write(network, tmp_path / "network.xlsx")[0]
    (tmp_path / "bad.json").write_text((tmp_path / "network.json").read_text().replace("close-node", "flood"))
    with pytest.raises(netflow.InputError, match=r'bad\.json: In scenario "All", change flood'):
        netflow.read(tmp_path / "bad.json")
