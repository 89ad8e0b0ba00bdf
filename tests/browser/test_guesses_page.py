import shutil

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.editing import Editor

pytestmark = pytest.mark.browser

ARCS = ("lanes.csv", "from,to,capacity,zzz\ns,a,4,7\na,t,3,8\n")


def expect_guess_and_whole_drawing(page, box=".nf-guesses"):
    expect(page.locator(box).get_by_role("listitem").filter(has_text="zzz").first).to_be_in_viewport(ratio=1)
    expect(page.locator(".netflow").first).to_be_in_viewport(ratio=1)


def test_a_guess_outlasts_a_refresh_an_edit_and_a_link_until_it_is_dismissed(page, new_visitor, app, tmp_path):
    steps.visit(page, app, "network_simplex")
    steps.upload(page, ARCS)
    expect_guess_and_whole_drawing(page)
    steps.until_kept(page, "zzz")
    page.reload()
    expect_guess_and_whole_drawing(page)

    steps.press(page, "Copy a link to this step")
    (student := new_visitor()).goto(page.get_by_role("textbox", name="Link").input_value())
    expect_guess_and_whole_drawing(student)
    student.goto(shutil.copy(steps.download(page, "Download this run"), tmp_path / "lesson.html").as_uri())
    expect_guess_and_whole_drawing(student, "aside[role=note]")

    for title in ("Bit scaling", "Plan"):
        steps.go_to(page, title)
        expect_guess_and_whole_drawing(page)

    steps.go_to(page, "Draw and edit")
    editor = Editor(page)
    editor.type(editor.cell("Capacity of arc 2"), "2")
    editor.says("Maximum flow: 2")
    expect_guess_and_whole_drawing(page)

    steps.press(page, "Dismiss")
    expect(page.locator(".nf-guesses")).to_have_count(0)
    editor.type(editor.cell("Capacity of arc 2"), "1")
    editor.says("Maximum flow: 1")
    steps.until_kept(page, "Kept the column", present=False)
    page.reload()
    Editor(page).says("Maximum flow: 1")
    expect(page.locator(".nf-guesses")).to_have_count(0)
