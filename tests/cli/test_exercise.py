import pytest

from netflow.teaching.exercises import KINDS, generate
from tests.command import run


def test_it_writes_a_question_a_solution_and_a_network_for_each_seed(tmp_path):
    folder = tmp_path / "week 3"
    outcome = run("exercise", "network-simplex", "--size", "medium", "--seed", 4, "--count", 2, "--output", folder)
    parts = ("question.html", "solution.html", "network.json")
    paths = [folder / f"network-simplex-medium-{seed}-{part}" for seed in (4, 5) for part in parts]
    assert (outcome.status, outcome.out.splitlines()) == (0, list(map(str, paths)))
    summary = generate("network-simplex", "medium", 5).result.summary
    assert summary in paths[4].read_text(encoding="utf-8")
    assert run("solve", paths[5], "--json").json["summary"] == summary


@pytest.mark.parametrize("arguments", [["simplex"], ["gub", "--size", "huge"], ["gub", "--seed", -1]])
def test_a_wrong_choice_writes_nothing(arguments, tmp_path):
    outcome = run("exercise", *arguments, "--output", tmp_path / "new")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert str(arguments[-1]) in outcome.err


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    outcome = run("exercise", "compaction", "--output", tmp_path / "file" / "inside")
    assert outcome.status == 2
    assert "inside" in outcome.err


def test_the_help_names_every_algorithm():
    text = run("exercise", "--help").out
    assert [name for name in KINDS if name not in text] == []
