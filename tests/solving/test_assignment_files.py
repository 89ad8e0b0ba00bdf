import pytest

from tests.command import run


def solve(tmp_path, people, nodes, pairs, *options):
    lines = [f"p asn {nodes} {len(pairs)}", *(f"n {n + 1}" for n in range(people)), *(f"a {pair}" for pair in pairs)]
    (path := tmp_path / "jobs.asn").write_text("\n".join(lines))
    return run("solve", path, *options)


@pytest.mark.parametrize("method", ["auto", "network-simplex", "bit-scaling"])
def test_a_full_assignment_is_found(tmp_path, method):
    answer = solve(tmp_path, 2, 4, ["1 3 4", "1 4 1", "2 3 2", "2 4 9"], "--json", "--method", method).json
    assert (answer["objective"], [arc["flow"] for arc in answer["arcs"]]) == (3, [0, 1, 1, 0])
    assert "Left over" not in answer["summary"]


@pytest.mark.parametrize("method", ["auto", "bit-scaling"])
def test_without_a_full_assignment_the_report_says_who_is_left_over_and_why(tmp_path, method):
    outcome = solve(tmp_path, 3, 6, ["1 4 1", "2 4 2", "3 5 1", "3 6 2"], "--method", method)
    assert outcome.status == 1
    assert "Left over: node 2. Unfilled: node 6." in outcome.out
    assert "Nodes 1 and 2 can only be paired with node 4" in outcome.out


def test_with_more_people_than_jobs_the_report_says_who_is_left_over(tmp_path):
    outcome = solve(tmp_path, 2, 3, ["1 3 5", "2 3 4"])
    assert outcome.status == 0
    assert "Left over: node 1." in outcome.out


def test_with_more_jobs_than_people_the_report_says_which_is_unfilled(tmp_path):
    outcome = solve(tmp_path, 1, 3, ["1 2 5", "1 3 4"])
    assert outcome.status == 1
    assert "Unfilled: node 2." in outcome.out
