import re

import pytest
from playwright.sync_api import expect

from tests.browser import steps

pytestmark = pytest.mark.browser


def open_sample(page, app, title, answer):
    steps.visit(page, app, "bit_scaling")
    steps.open_sample(page, title)
    expect(page.locator(".nf-answer").first).to_contain_text(answer)
    return page.locator(".netflow")


def test_the_papers_example_is_stepped_by_phase_and_by_step_to_its_optimum(page, app):
    player = open_sample(page, app, "Tlas's example", "flow 85 at cost 1,475")
    for _ in range(2):
        player.get_by_role("button", name="Next step").click()
    expect(player).to_contain_text("t* → s* pays a reward of 1,000 a unit")
    expect(player).to_contain_text("A feasible plan puts 76 on it")
    expect(player.get_by_role("group", name="Player controls")).to_be_in_viewport(ratio=1)
    expect(player.get_by_role("row").filter(has_text="1 → 2")).to_have_text(re.compile(r"1 → 2\s*35(\s*[01]){7}$"))

    for worth in (64, 32):
        player.get_by_role("button", name="Next phase").click()
        expect(player).to_contain_text(f"worth {worth}")
    expect(player).to_contain_text("capacities and flows double")
    for sentence in ("The capacity of 1 → 2 rises to 1", "from 2 to 1 with reduced costs under 97", "π rises by 97"):
        player.get_by_role("button", name="Next step").click()
        expect(player).to_contain_text(sentence)
    player.get_by_role("button", name="Last step").click()
    expect(player).to_contain_text(
        "The lower bounds are added back. The marked limits let no more through. It took 7 phases"
    )


def test_the_second_lower_bounds_end_with_the_proof_of_infeasibility(page, app):
    player = open_sample(page, app, "Tlas's example, bounds too tight", "Infeasible")
    player.get_by_role("button", name="Last step").click()
    expect(player).to_contain_text("t* → s* carries only")


def test_the_comparison_gives_the_same_optimum_for_every_method(page, app):
    open_sample(page, app, "Tlas's example", "flow 85 at cost 1,475")
    _, *rows = steps.download(page, "Download comparison").read_text().splitlines()
    assert [row.endswith("optimal,85,1475") for row in rows] == [True] * 4
    assert rows[0].startswith("Bit scaling")
