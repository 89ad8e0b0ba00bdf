import re

import pytest
from playwright.sync_api import expect

import netflow
from netflow.teaching.exercises import KINDS, Size
from netflow.ui.views.exercises import sheets
from tests.browser import steps
from tests.made_exercises import every_kind, made

pytestmark = pytest.mark.browser


def test_a_student_chooses_an_exercise_reveals_it_and_takes_it_away(page, app):
    exercise = made("augmenting-paths", Size.MEDIUM, 7)
    steps.visit(page, app, "exercises")
    steps.choose(page, "Algorithm", "Augmenting paths")
    steps.choose(page, "Size", "Medium")
    steps.enter(page, "Seed", 7)
    expect(page.get_by_role("region", name=exercise.title)).to_be_visible()
    expect(steps.answer(page)).to_have_count(0)

    page.get_by_text("Reveal the answer").click()
    expect(steps.answer(page)).to_contain_text(exercise.result.summary)
    assert steps.download(page, "Question (HTML)").read_text(encoding="utf-8") == sheets.question(exercise)
    assert exercise.result.summary in steps.download(page, "Solution (HTML)").read_text(encoding="utf-8")
    assert netflow.read(steps.download(page, "Network (JSON)")).arcs == exercise.network.arcs

    steps.choose(page, "Size", "Small")
    expect(steps.answer(page)).to_have_count(0)


def test_the_link_on_the_drawing_gives_another_visitor_the_same_exercise(page, new_visitor, app):
    steps.visit(page, app, "exercises")
    steps.choose(page, "Algorithm", "Compaction")
    steps.choose(page, "Size", "Medium")
    title = made("compaction", Size.MEDIUM, 1).title
    page.get_by_role("region", name=title).get_by_role("button", name="Copy a link").click()
    link = page.get_by_role("textbox", name="Link").input_value()
    (other := new_visitor()).goto(link)
    expect(other.get_by_role("region", name=title)).to_be_visible()


def test_each_exercise_opens_on_its_page_with_the_same_answer_and_is_kept_for_the_way_back(page, app):
    steps.visit(page, app, "exercises")
    for name, kind in KINDS.items():
        exercise = made(name, Size.SMALL, 1)
        steps.choose(page, "Algorithm", kind.title)
        expect(page.get_by_role("region", name=exercise.title)).to_be_visible()
        page.get_by_role("button", name="Watch it solved").click()
        expect(page).to_have_url(re.compile(kind.page))
        expected = netflow.compact(exercise.network) if name == "compaction" else exercise.result
        words = f"cost {expected.cost:,}." if kind.page == "transportation" else expected.summary
        expect(steps.answer(page)).to_contain_text(words)
        steps.settle(page)
        steps.go_to(page, "Exercises")
        expect(page.get_by_role("region", name=exercise.title)).to_be_visible()


@every_kind
def test_the_sheets_draw_offline_and_fit_on_a4(page, algorithm, tmp_path):
    exercise, requests = made(algorithm, Size.LARGE, 1), []
    page.on("request", lambda request: requests.append(request.url))
    for part, pages in (("question", [2]), ("solution", range(2, 9))):
        (path := tmp_path / sheets.file_name(exercise, part)).write_bytes(sheets.contents(exercise, part))
        page.goto(path.as_uri())
        page.wait_for_selector("[data-drawn]")
        first, arcs = page.locator("figure").first, len(exercise.network.arcs)
        if exercise.kind.page == "transportation":  # A dummy row or column has further cells.
            expect(first.locator(".tableau .cell").nth(arcs - 1)).to_be_visible()
        else:
            expect(first.locator(".label:visible")).to_have_count(arcs)
        expect(page.locator("figure:not(:has(svg:visible))")).to_have_count(0)
        assert page.evaluate("document.body.scrollWidth <= document.body.clientWidth")
        assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) in pages
    page.keyboard.press("ArrowRight")
    assert page.evaluate(
        "[...document.querySelectorAll('[data-scene]')].every(p => p.firstChild.dataset.step === p.dataset.frame)"
    )
    assert [url for url in requests if not url.startswith(("file:", "blob:", "data:"))] == []
