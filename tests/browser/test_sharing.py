import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.steps import answer, choose, download, go_to, open_sample, press, sentence, until_kept, upload, visit
from tests.examples import files
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser


def link_of(page):
    press(page, "Copy a link to this step")
    return page.get_by_role("textbox", name="Link").input_value()


@pytest.fixture
def student(new_visitor):
    return new_visitor()


@pytest.mark.parametrize("own_network", [False, True])
def test_a_link_reopens_the_page_with_its_choices_at_the_same_step(page, student, app, own_network):
    visit(page, app, "network_simplex")
    if own_network:
        upload(page, *files("tlas_table1"))
        expect(answer(page)).to_contain_text("1,475")
    choose(page, "Entering rule", "Block search")
    press(page, "Next step")
    expect(sentence(page)).to_contain_text("The first tree")
    for _ in range(11):
        press(page, "Next step")
    link = link_of(page)
    assert ("network=" in link, link.endswith("&frame=13")) == (own_network, True)
    student.goto(link)
    expect(student.locator(".netflow")).to_have_attribute("data-step", "12")
    expect(sentence(student)).to_have_text(sentence(page).inner_text())
    expect(answer(student)).to_have_text(answer(page).text_content())


def test_a_damaged_link_says_so_and_the_page_still_works(page, app):
    visit(page, app, "network_simplex?network=H4sIAAAA")
    expect(page.locator(".nf-error")).to_contain_text("The link")
    expect(answer(page)).to_contain_text("flow 80 at cost 475")


def test_an_exported_lesson_plays_from_a_file_with_no_network_request(page, student, app, tmp_path):
    visit(page, app, "bit_scaling?sample=tlas_example")
    lesson = shutil.copy(download(page, "Download this run"), tmp_path / "lesson.html")
    requests = []
    student.on("request", lambda request: requests.append(request.url))
    student.goto(lesson.as_uri())
    player = Player(student)
    player.play_to_end()
    assert "flow 85 at cost 1,475" in player.sentence
    assert [url for url in requests if not url.startswith("blob:")] == [lesson.as_uri()]
    expect(student.locator(".netflow dfn").first).to_be_visible()
    expect(student).to_have_url(f"{lesson.as_uri()}#frame={player.frame_count}")
    student.reload()
    assert Player(student).step == player.frame_count - 1


def test_a_damaged_links_error_stays_while_the_visitors_own_network_is_restored(page, app):
    visit(page, app, "bit_scaling?sample=tlas_example")
    until_kept(page, "tlas_example")
    visit(page, app, "bit_scaling?sample=no_such")
    expect(answer(page)).to_contain_text("1,475")
    expect(page.locator(".nf-error")).to_contain_text("no_such")
    open_sample(page, "First pivots")
    expect(page.locator(".nf-error")).to_have_count(0)


def test_the_arrows_step_after_using_the_sidebar_and_the_step_outlasts_a_page_switch(page, app):
    visit(page, app)
    go_to(page, "Minimum cost")
    player = Player(page)
    page.keyboard.press("ArrowRight")
    expect(player.root).to_have_attribute("data-step", "1")
    open_sample(page, "First pivots")
    expect(player.root).to_have_attribute("aria-label", "First pivots")
    for _ in range(2):
        page.keyboard.press("ArrowRight")
    expect(player.root).to_have_attribute("data-step", "2")
    go_to(page, "Bit scaling")
    go_to(page, "Minimum cost")
    expect(player.root).to_have_attribute("data-step", "2")
