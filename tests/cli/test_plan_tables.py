import csv

import openpyxl
import pytest

import netflow
from tests.analysis.test_tables import CHAIN
from tests.command import run
from tests.examples import files


@pytest.fixture
def chain(tmp_path):
    netflow.write(CHAIN, tmp_path / "chain.json")
    return tmp_path / "chain.json"


def test_the_headline_comes_first_and_the_other_tables_are_named(chain):
    printed = run("solve", chain).out
    assert printed.splitlines()[:2] == ["Total cost               £300", "Cost per unit delivered  £7.50"]
    assert "cost_by_Mode" in printed


def test_a_table_is_printed_with_its_note_and_saved(chain, tmp_path):
    printed = run("solve", chain, "--show", "cost by mode", "--output", tmp_path / "modes.csv").out
    assert "Total cost (£)" in printed
    assert "All other costs are under (no Mode)." in printed
    with (tmp_path / "modes.csv").open(encoding="utf-8-sig") as file:
        assert {row["Mode"]: row["cost"] for row in csv.DictReader(file)} == {
            "Road": "60",
            "Rail": "30",
            "(no Mode)": "210",
        }


def test_several_tables_go_to_json_or_a_workbook_but_not_to_one_csv(chain, tmp_path):
    both = ("--show", "customers", "--show", "arcs")
    answer = run("solve", chain, *both, "--json", "--output", tmp_path / "plan.xlsx").json
    assert [row["cost_to_serve"] for row in answer["tables"]["customers"]] == [67.5, 232.5]
    assert answer["tables"]["arcs"][0]["capacity"] is None
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames == ["customers", "arcs"]
    assert "holds one table" in run("solve", chain, *both, "--output", tmp_path / "plan.csv").err


def test_an_unknown_table_lists_those_there_are(chain):
    outcome = run("solve", chain, "--show", "cost_by_Colour")
    assert (outcome.status, outcome.out) == (2, "")
    assert "cost_by_Region" in outcome.err


def test_without_a_plan_the_reason_is_printed_and_nothing_is_saved(tmp_path):
    outcome = run("solve", *files("tlas_table1_tight"), "--show", "customers", "--output", tmp_path / "none.csv")
    assert (outcome.status, outcome.out[:10], list(tmp_path.iterdir())) == (1, "Infeasible", [])
