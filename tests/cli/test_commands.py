import socket

import pytest

import netflow
from tests.command import run
from tests.examples import files, load


def test_json_has_the_fixed_keys_in_a_stable_order():
    outcome = run("solve", *files("decimals"), "--json")
    assert outcome.status == 0
    assert list(outcome.json.items())[:6] == [
        ("status", "optimal"),
        ("problem", "min-cost"),
        ("method", "auto"),
        ("verified", True),
        ("objective", 1.27),
        ("flow_value", 0.9),
    ]
    assert outcome.json["arcs"][1] == {"from": "south", "to": "hub", "flow": 0.2}


def test_the_report_gives_the_answer_first_and_notices_go_to_standard_error():
    outcome = run("solve", *reversed(files("surplus")))
    assert outcome.out.startswith("Cheapest plan: flow 40 at cost 150.")
    assert "min-cost (chosen from the data)" in outcome.out
    assert outcome.err == "Notice: Supply (50) exceeds demand (40), so the supplies are limits.\n"


@pytest.mark.parametrize(("name", "status"), [("tlas_table1_tight", "infeasible"), ("negative_cycle", "unbounded")])
def test_infeasible_and_unbounded_exit_with_1_and_a_proof(name, status):
    outcome = run("solve", *files(name), "--json")
    assert (outcome.status, outcome.json["status"], outcome.json["verified"]) == (1, status, True)
    assert outcome.json["proof"]["arcs"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("from,to,capacity\na,b,4\nb,c,lots\n", ["bad.csv", "row 3", "capacity", "lots"]),
        ("from,to,capacity,lower\na,b,4,9\n", ["bad.csv", "row 2", "lower"]),
        ("\x00\x01\x02\x03", ["bad.csv"]),
    ],
)
def test_bad_input_exits_with_2_and_names_the_place(tmp_path, text, words):
    (tmp_path / "bad.csv").write_text(text)
    outcome = run("solve", tmp_path / "bad.csv", "--json")
    assert (outcome.status, outcome.out) == (2, "")
    assert all(word in outcome.err for word in words), outcome.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["missing.csv"], "missing.csv"),
        (["--column", "capacity"], 'joined by "="'),
        (["--output", "answer.pdf"], ".csv, .xlsx, .json"),
        (["--output", "no/such/folder/answer.csv"], "can't be written"),
        (["--method", "guess"], "guess"),
    ],
)
def test_bad_options_exit_with_2(options, words):
    outcome = run("solve", *files("tlas_table1"), *options)
    assert outcome.status == 2
    assert words in outcome.err


def test_the_output_never_overwrites_an_input(tmp_path):
    (path := tmp_path / "arcs.csv").write_text(text := "from,to,capacity\na,b,4\n")
    assert run("solve", path, "--output", path).status == 2
    assert path.read_text() == text


def test_output_holds_every_arc(tmp_path):
    run("solve", *files("surplus"), "--output", tmp_path / "flows.csv")
    lines = (tmp_path / "flows.csv").read_text(encoding="utf-8-sig").splitlines()
    assert [line.split(",")[2] for line in lines] == ["flow", "15", "5", "0", "20"]


def test_convert_writes_a_document_that_reads_back_the_same(tmp_path):
    assert run("convert", *files("decimals"), "--output", tmp_path / "network.json").status == 0
    assert netflow.read(tmp_path / "network.json") == load("decimals")


def test_a_fault_of_our_own_shows_no_traceback(monkeypatch):
    monkeypatch.setattr(netflow, "solve", lambda *_, **__: 1 / 0)
    outcome = run("solve", *files("surplus"))
    assert outcome.status == 3
    assert "a fault in netflow" in outcome.err


def test_a_port_in_use_is_reported():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = run("--port", taken.getsockname()[1])
    assert outcome.status == 2
    assert "Try another --host or --port" in outcome.err


def test_each_guess_is_told_once(tmp_path):
    (path := tmp_path / "lanes.csv").write_text("from,to,capacity,rainfall\na,b,10,0.8\n")
    outcome = run("solve", path, "--json")
    assert (outcome.err.count("Notice"), len(outcome.json["notices"])) == (2, 2)
