import pytest
from playwright.sync_api import expect

from tests.browser.steps import choose, settle, visit

pytestmark = pytest.mark.browser

MATRIX = "\tBern\tGraz\tSupply\nLyon\t4\t5\t30\nMetz\t6\t\t25\nDemand\t30\t20\t"


@pytest.fixture
def visitor(page, app):
    visit(page, app, "transportation")
    answered(page, "send 160 at cost 815")
    return page


def answered(page, words, box=".nf-answer"):
    """The old answer may stand beside the new one until the rerun ends."""
    expect(page.locator(box, has_text=words)).to_be_visible()
    settle(page)
    expect(page.locator(box)).to_contain_text(words)


def paste(page, text):
    page.get_by_role("button", name="Paste").click()
    page.get_by_role("textbox", name="Matrix").fill(text)
    page.get_by_role("button", name="Open as my network").click()


def enter_grid(page):
    """Puts the cursor on the first cost."""
    page.get_by_test_id("data-grid-canvas").first.click(position={"x": 20, "y": 50}, force=True)
    expect(page.locator("[data-testid=glide-cell-0-0][aria-selected=true]")).to_be_attached()
    move(page, "ArrowRight", 0, 1)


def move(page, key, row, column):
    page.keyboard.press(key)
    expect(page.locator(f"[data-testid=glide-cell-{column}-{row}][aria-selected=true]")).to_be_attached()


def type_cell(page, text):
    """The cursor then moves down."""
    page.keyboard.press("Enter")
    page.locator("#portal input").fill(text)
    page.keyboard.press("Enter")


def test_a_pasted_matrix_is_solved_both_ways_and_its_plan_downloaded(visitor):
    paste(visitor, MATRIX)
    answered(visitor, "Cheapest plan: send 50 at cost 260. Left over: Metz (5).")
    with visitor.expect_download() as download:
        visitor.get_by_role("button", name="Download plan").click()
    assert download.value.path().read_text().splitlines() == [
        "from/to,Bern,Graz,Left over,Price",
        "Lyon,10,20,0,-2",
        "Metz,20,,5,0",
        "Price,6,7,,",
    ]
    choose(visitor, "Goal", "Maximise")
    answered(visitor, "Best plan: send 50 for a total of 270. Left over: Lyon (5).")


def test_edits_in_a_row_all_count_and_become_the_network_of_other_pages(visitor):
    paste(visitor, MATRIX)
    answered(visitor, "cost 260")
    enter_grid(visitor)
    type_cell(visitor, "3")
    answered(visitor, "cost 250")
    type_cell(visitor, "5.5")
    answered(visitor, "cost 240")
    type_cell(visitor, "-1")
    answered(visitor, "The demand of Bern is -1", ".nf-error")
    type_cell(visitor, "12")
    answered(visitor, "send 32 at cost 141")
    visitor.get_by_role("link", name="Minimum cost").click()
    answered(visitor, "flow 32 at cost 141")
    visitor.get_by_role("link", name="Transportation").click()
    answered(visitor, "send 32 at cost 141")


def test_editing_the_sample_leaves_the_visitors_network_alone(visitor):
    enter_grid(visitor)
    type_cell(visitor, "3")
    answered(visitor, "cost 770")
    expect(visitor.locator(".st-key-current_network")).not_to_contain_text("Mills")
    visitor.get_by_role("button", name="Make this my network").click()
    expect(visitor.locator(".st-key-current_network")).to_contain_text("Mills to markets (edited)")
    answered(visitor, "cost 770")


def test_an_assignment_with_an_added_row_says_who_is_left_over_as_plain_text(visitor):
    paste(visitor, ",Saw,Drill\nAnn,1,4\nBo,2,3")
    answered(visitor, "Cheapest assignment: 2 pairs at cost 4.")
    visitor.get_by_role("button", name="Rows and columns").click()
    visitor.get_by_role("textbox", name="Rows").fill("Ann\nBo\n<b>*Cy*</b>")
    visitor.get_by_role("button", name="Apply").click()
    answered(visitor, "Left over: <b>*Cy*</b>.")


def test_a_matrix_with_every_pair_forbidden_stays_open(visitor):
    paste(visitor, ",Saw,Supply\nAnn,1,2\nDemand,2,")
    answered(visitor, "send 2 at cost 2")
    enter_grid(visitor)
    visitor.keyboard.press("Delete")
    answered(visitor, "Ann has no allowed pair")


def test_bad_pasted_text_is_named_and_changes_nothing(visitor):
    paste(visitor, MATRIX.replace("6", "six"))
    answered(visitor, "six", ".nf-error")
    answered(visitor, "cost 815")


@pytest.mark.parametrize(("view", "work"), [("Steps: network simplex", "pivots"), ("Steps: bit scaling", "7 phases")])
def test_the_plan_opens_in_the_player_under_either_method(visitor, view, work):
    choose(visitor, "View", view)
    player = visitor.locator(".netflow")
    expect(player.get_by_role("group", name="Player controls")).to_be_in_viewport(ratio=1)
    player.get_by_role("button", name="Last step").click()
    expect(player).to_contain_text("flow 160 at cost 815")
    expect(player).to_contain_text(work)
