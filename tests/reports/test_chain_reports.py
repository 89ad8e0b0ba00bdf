"""The workbook, the page and the command's text, for a supply chain."""

from dataclasses import replace

import openpyxl
import pytest

import netflow
from netflow import Amount, Arc, Change, Network, Node, Scenario
from netflow.cli import text
from netflow.reports import as_page
from netflow.reports.report_data import gather
from netflow.whatif import base_case_from
from tests.chains import random_chain
from tests.command import run

pytestmark = pytest.mark.filterwarnings("ignore::netflow.NetflowWarning")

# North alone: 55 sold at 9, less 110 for transport, 55 for handling and 20 fixed. South would cost 500 to open.
CHAIN = Network.build(
    [Arc(*ends, cost=1) for hub in ("North", "South") for ends in (("Plant", hub), (hub, "Shop"))],
    [
        Node("North", capacity=35, cost=1, fixed_cost=20),
        Node("South", capacity=30, fixed_cost=500),
        Node("Shop", penalty=9),
    ],
    amounts=[Amount("Plant", 60), Amount("Shop", -20, period=0), Amount("Shop", -50, period=1)],
    period_names=("February", "March"),
    sells=True,
)


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def saved(network, tmp_path):
    netflow.write(network, tmp_path / "chain.json")
    return tmp_path / "chain.json"


def test_the_workbook_has_the_costs_the_sites_the_shortage_and_the_periods(tmp_path):
    netflow.report(CHAIN, tmp_path / "report.xlsx")
    book = sheets(tmp_path / "report.xlsx")
    summary = dict(book["Summary"])
    assert summary["Answer"].endswith("It opens North. It leaves 15 of the demand unmet. The profit is 310.")
    assert [summary[item] for item in ("Sites open", "Demand served", "Total profit")] == [1, 55, 310]
    assert [row[1] for row in book["Cost by kind"][1:]] == [110, 55, 20, 135, None, 320]
    assert {row[:3] for row in book["Use of sites"]} >= {("North", "yes", 55), ("South", "no", 0)}
    assert book["Unmet demand"][1][:3] == ("Shop", 15, "March")
    assert book["By period"][1:] == [("February", 20, 0, 20, 0), ("March", 35, 0, 35, 15)]
    assert book["Prices"][1:] == [("price of capacity", "North in March", 6)]
    assert book["Bottlenecks"][1][1:] == (35, 6, 15)
    assert "for the chosen openings" in dict(book["Contents"])["Prices"]


def test_the_page_and_the_text_have_them_too(tmp_path):
    netflow.report(CHAIN, tmp_path / "report.html")
    page, printed = (tmp_path / "report.html").read_text(encoding="utf-8"), run("solve", saved(CHAIN, tmp_path)).out
    for title in ("Cost by kind", "Use of sites", "Unmet demand", "By period"):
        assert f"<h3>{title}</h3>" in page
        assert title in printed.splitlines()
    for line in ("Sites open               1 of 2", "Total profit             310", "Gap:     0%"):
        assert line in printed.splitlines()


def test_a_stopped_search_is_reported_with_its_best_plan(tmp_path):
    def stop(words, fraction):
        if words.startswith("Best plan"):
            raise netflow.TimeLimitError

    network = replace(CHAIN, scenarios=(Scenario("Both", [Change.open_site("South")]),))
    result = netflow.solve(network, progress=stop)
    data = gather(base_case_from(network, None, {}).knowing(result))
    assert data.answer.startswith("The best plan found in the time allowed")
    assert (dict(data.checks)["Status"], data.figures[0].value) == ("feasible", result.cost)
    assert "no other choice is cheaper" not in dict(data.checks)["What is known"]
    assert f"Gap:     {100 * result.gap:.3g}%" in text.report(result, chosen_by_data=False)


def test_an_answer_that_only_highs_vouches_for_is_reported_as_not_verified_and_mended(tmp_path):
    network = Network.build(CHAIN.arcs, [replace(node, penalty=None) for node in CHAIN.nodes], amounts=CHAIN.amounts)
    assert run("report", saved(network, tmp_path), "--max-open", "1", "--output", tmp_path / "report.xlsx").status == 1
    summary = dict(sheets(tmp_path / "report.xlsx")["Summary"])
    assert "not verified" in summary["Method"]
    assert summary["Remedy"].startswith("The least added capacity that mends it is 15, at North in period 1.")


def test_the_command_changes_sites(tmp_path):
    changes = "--close-site", "North", "--open-site", "South", "--set-site-capacity", "South", "50"
    rows = run("scenarios", saved(CHAIN, tmp_path), *changes, "--set-site-cost", "South", "2", "--json").json[
        "scenarios"
    ]
    assert [(row["open"], row["cost"], row["profit"]) for row in rows] == [("North", 320, 310), ("South", 780, -150)]


@pytest.mark.parametrize("problem", [None, "min-cost-max-flow", "max-flow"])
@pytest.mark.parametrize("seed", range(8))
def test_a_report_of_any_mixture_names_only_the_users_nodes(seed, problem):
    network, options = random_chain(seed)
    options |= {"sources": "p0", "sinks": "s0"} if problem else {}
    page = as_page(gather(base_case_from(network, problem, options))).decode().partition("</head>")[2]
    assert not any(ours in page for ours in ("(in)", "(unmet)", "(amount)", "(recipe)", "@"))
