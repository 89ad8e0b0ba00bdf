import re

import pytest
from playwright.sync_api import expect

from netflow.teaching.exercises import generate
from netflow.teaching.games.game import Move, MoveKind
from netflow.teaching.games.simplex import SimplexGame
from tests.browser import steps

pytestmark = pytest.mark.browser


def take_turn(page):
    page.get_by_text("Your turn", exact=True).first.click()
    expect(page.get_by_role("button", name="Hint")).to_be_visible()
    steps.settle(page)


def click(page, kind, index, then):
    """Clicks a node, or an arc's label or else its middle, and waits for the feedback."""
    label = page.locator(f'.netflow [data-label="{index}"]:visible')
    with steps.rerun(page):
        if kind == "arc" and label.count():
            label.click(force=True)
        else:
            page.mouse.click(*steps.middle_of(page.locator(".netflow"), kind, index))
    told(page, then)


def told(page, words):
    expect(steps.answer(page)).to_contain_text(words)


def press(page, button, then):
    with steps.rerun(page):
        steps.press(page, button)
    told(page, then)


def type_move(page, name, then):
    moves = page.get_by_role("combobox", name="Your move")
    moves.select_option(label=name)
    moves.focus()
    with steps.rerun(page):
        page.keyboard.press("Enter")
    told(page, then)


def assert_all_in_sight(page):
    for part in (".feedback", ".stage", ".sentence", ".moves"):
        expect(page.locator(f".netflow {part}")).to_be_in_viewport(ratio=0.99)


def test_a_simplex_exercise_is_completed_with_a_wrong_move_and_one_that_is_not_the_algorithms(page, app):
    exercise = generate("feasible-tree", "small", 1)
    game = SimplexGame(exercise.result.trace.form, basis=exercise.result.trace.basis)
    steps.visit(page, app, "exercises")
    page.get_by_role("button", name="Do it on screen").click()
    expect(steps.sentence(page)).to_contain_text("Click an arc to enter")
    steps.settle(page)
    expect(page.get_by_text(exercise.result.summary)).to_have_count(0)
    expect(page.locator(".netflow .arc[data-mark]")).to_have_count(0)
    assert_all_in_sight(page)
    places = steps.node_places(page.locator(".netflow"))

    eligible = [move.number for move in game.hints()[1].points_at]
    wrong = next(arc for arc in range(game.simplex.real_arcs) if arc not in eligible)
    click(page, "arc", wrong, f"Not valid. The reduced cost of {game.arc_name(wrong)}")
    other = next(arc for arc in eligible if arc != game.own_moves()[0].number)
    click(page, "arc", other, "The algorithm would take")
    game.play(Move(MoveKind.ARC, other))
    while (move := game.own_moves()[0]).kind is MoveKind.ARC:
        click(page, "arc", move.number, game.play(move))
        assert steps.node_places(page.locator(".netflow")) == places
    press(page, "It is optimal now", "and 1 wrong one.")
    expect(steps.sentence(page)).to_contain_text(exercise.result.summary)
    assert steps.node_places(page.locator(".netflow")) == places
    assert_all_in_sight(page)


def test_paths_are_built_by_mouse_and_keyboard_and_the_zoom_and_view_stay(page, app):
    steps.visit(page, app, "maximum_flow")
    steps.upload(page, ("paths.csv", "from,to,capacity\ns,a,3\na,b,2\nb,t,2\ns,b,2\na,t,3\n"))
    steps.choose(page, "Method", "Augmenting subgraphs")
    told(page, "5")
    take_turn(page)
    press(page, "It is optimal now", "Not yet: the flow is 0")
    click(page, "arc", 0, "s → a has room for 3")
    press(page, "That is my path", "Flow reaches a by s → a, and no arc of yours takes it on")
    click(page, "arc", 1, "a → b has room")
    click(page, "arc", 2, "b → t has room")
    press(page, "That is my path", "that is an augmenting path")
    click(page, "arc", 0, "another arc allows only 2")
    click(page, "arc", 2, "from 0 to 2")
    assert_all_in_sight(page)

    steps.press(page, "Residual")
    steps.press(page, "Zoom in")
    for name in ("s → b", "b → a (back)", "a → t"):
        type_move(page, name, f"{name[:5]} has room")
    press(page, "That is my path", "that is an augmenting path")
    type_move(page, "b → a", "from 2 to 4")
    expect(page.locator(".netflow .stage")).to_have_attribute("data-zoom", "1.50")
    expect(page.locator(".netflow")).to_have_attribute("data-view", "Residual")
    press(page, "Let the algorithm do this one", "that is an augmenting path")
    press(page, "Let the algorithm do this one", "from 4 to 5")
    press(page, "It is optimal now", "Finished.")
    expect(page.get_by_role("heading", name="Bottlenecks")).to_be_visible()


def test_compaction_takes_a_place_and_a_rule_with_hints_and_undo(page, app):
    steps.visit(page, app, "compaction")
    take_turn(page)
    places = steps.node_places(page.locator(".netflow"))
    press(page, "Hint", "Look for a split node")
    press(page, "Hint", "each marked place")
    click(page, "node", 0, "No rule applies there")
    type_move(page, "Bottling", "A rule does apply at Bottling.")
    assert_all_in_sight(page)
    press(page, "C3", "Bottling has 1 arc in and 1 out")
    press(page, "C2", "Its capacity is 36")
    expect(page.locator(".netflow .figures")).to_have_text("Nodes7Arcs8")
    assert steps.node_places(page.locator(".netflow"))[0] == places[0]
    press(page, "Undo", "taken back")
    expect(page.locator(".netflow .figures")).to_have_text("Nodes8Arcs9")
    page.get_by_text("More", exact=True).click()
    press(page, "Let the algorithm finish", "Maximum flow: 70 before, 70 after.")
    expect(steps.sentence(page)).to_contain_text("to 4 nodes and 3 arcs")


def test_a_game_stays_in_full_screen_forgives_stray_clicks_outlasts_a_refresh_and_fits_a_phone(page, app):
    steps.visit(page, app, "maximum_flow")
    steps.upload(page, ("paths.csv", "from,to,capacity\ns,a,3\na,b,2\nb,t,2\ns,b,2\na,t,3\n"))
    steps.choose(page, "Method", "Augmenting subgraphs")
    take_turn(page)
    page.keyboard.press("f")
    whole = page.locator(".netflow:fullscreen")
    expect(whole).to_be_visible()
    click(page, "node", 1, "not counted")
    press(page, "It is optimal now", "Not valid.")
    click(page, "arc", 0, "s → a has room")
    # The second half of a double click would take the arc off again.
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    click(page, "arc", 4, "a → t has room")
    press(page, "That is my path", "that is an augmenting path")
    expect(whole.locator(".feedback")).to_be_in_viewport(ratio=0.99)
    page.keyboard.press("f")
    expect(whole).to_have_count(0)

    expect(page).to_have_url(re.compile(r"a4\.c0"))
    page.set_viewport_size({"width": 390, "height": 844})
    with steps.rerun(page):
        page.reload()
    told(page, "that is an augmenting path")
    press(page, "Undo", "taken back")
    press(page, "Hint", "Hint.")
    assert_all_in_sight(page)
    assert steps.answer(page).evaluate("box => box.scrollHeight <= box.clientHeight + 1")
    page.get_by_text("More", exact=True).click()
    press(page, "Let the algorithm finish", "You made 2 valid moves and 1 wrong one.")
