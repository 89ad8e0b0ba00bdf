import csv
import io

import pytest
from playwright.sync_api import expect

from netflow.ui.canvas import Scene
from tests.server import ROOT
from tests.ui.canvas import scenes
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"


def test_playing_runs_to_the_last_frame_and_stops(page):
    player = Player.mount(page, scenes.pivots())
    player.play_to_end()
    assert (player.sentence, player.figures) == ("Tree 3.", {"Cost": "1,500", "Flow": "85"})
    assert player.labels[17] == "80/80, cost 4"
    expect(player.root.get_by_role("button", name="Play", exact=True)).to_be_visible()


def test_going_back_restores_every_look_and_cell(page):
    player = Player.mount(page, scenes.pivots())

    def look():
        return player.figures, player.root.locator(".drawing").inner_html(), player.root.locator("tbody").text_content()

    page.evaluate("player.go(2)")
    before = look()
    player.root.get_by_label("Step", exact=True).fill("8")
    assert all(now != then for now, then in zip(look(), before, strict=True))
    page.evaluate("player.go(2)")
    assert look() == before


def test_minor_frames_are_skipped_until_asked_for(page):
    player = Player.mount(page, scenes.pivots())
    page.evaluate("player.go(4)")
    player.press("Next step")
    assert player.step == 6
    player.root.get_by_label("Minor steps").check()
    player.press("Previous step")
    assert player.step == 5
    assert (player.marked("entering"), player.marked("leaving"), player.marked("path")) == ([12], [8], [3, 4])
    assert player.root.locator(".code [aria-current]").text_content() == scenes.CODE[4].strip()


def test_keys_move_by_step_and_by_phase(page):
    player = Player.mount(page, scenes.pivots())
    page.keyboard.press("ArrowRight")  # with nothing in focus
    player.root.focus()
    steps = [player.step]
    for key in ("Shift+ArrowRight", "ArrowLeft", "End", "Shift+ArrowLeft", "Home"):
        page.keyboard.press(key)
        steps.append(player.step)
    assert steps == [1, 4, 3, 9, 7, 0]
    page.keyboard.press("Space")
    expect(player.root.get_by_role("button", name="Pause")).to_be_visible()


def test_switching_view_keeps_the_step_and_the_nodes(page):
    player = Player.mount(page, scenes.refinery())
    player.to_end()
    place = player.root.locator('[data-node="2"]').bounding_box()
    assert (player.labels[7], len(player.labels), player.marked("proof")) == ("70/120", 10, [2])
    player.press("After")
    assert (player.labels[7], len(player.labels), player.marked("proof")) == ("2a", 6, [])
    assert player.step == 2
    assert player.root.locator('[data-node="2"]').bounding_box() == place


def test_the_plot_grows_and_shrinks_with_the_frames(page):
    player = Player.mount(page, scenes.refinery())
    player.to_end()
    assert player.root.locator(".plot .point").count() == 3
    player.press("Previous step")
    assert player.root.locator(".plot .point").count() == 2
    assert player.root.locator(".plot .here").text_content() == "(62, 58)"


def test_a_single_frame_has_no_controls(page):
    player = Player.mount(page, scenes.transport())
    assert player.root.get_by_role("button", name="Play").count() == 0
    assert player.root.locator(".pane").bounding_box()["height"] > 450


def test_the_legend_leaves_out_what_is_never_used(page):
    legend = Player.mount(page, scenes.pivots()).root.get_by_role("list", name="Legend").text_content()
    assert "Entering" in legend and "Never used" not in legend


def test_a_lit_row_far_down_a_long_table_comes_into_sight(page):
    player = Player.mount(page, scenes.tangle(20, 1300))
    player.to_end()
    expect(player.root.locator('tr[data-mark][data-row="1299"]')).to_be_in_viewport(ratio=0.9)
    assert player.root.locator("tbody tr").count() < 50


def test_csv_keeps_numbers_and_disarms_formulas(page):
    cells = ["=1+1", "@x", "-2+3", "−3", "1,475.5", "+7", 'a,"b"', "007"]
    scene = Scene()
    scene.add_table("T", ["=head"], ([cell] for cell in cells))
    text = Player.mount(page, scene).download("Download table as CSV").decode("utf-8-sig")
    expected = ["'=head", "'=1+1", "'@x", "'-2+3", "-3", "1475.5", "7", 'a,"b"', "007"]
    assert [cell for (cell,) in csv.reader(io.StringIO(text))] == expected


def test_markup_in_any_text_stays_text(page):
    text = "</script><img src=x onerror=alert(1)>"
    scene = Scene(text, code=[text], views=[text, "b"])
    scene.add_arc(scene.add_node(text, note=text), scene.add_node("b", tooltip=text), label=text)
    scene.add_table(text, [text], [[text]])
    scene.add_legend(None, text)
    scene.end_frame(text, phase=text, figures={text: text})
    player = Player.mount(page, scene)
    player.click("node", 1)
    expect(player.root.get_by_role("tooltip")).to_contain_text(text)
    assert (player.sentence, page.locator("img").count()) == (text, 0)


def test_full_screen_takes_the_whole_player(page):
    player = Player.mount(page, scenes.pivots())
    player.press("Full screen")
    expect(page.locator(".netflow:fullscreen")).to_be_visible()


@pytest.mark.parametrize("size", [(1060, 540), (380, 700)])
def test_no_part_is_clipped(page, size):
    player = Player.mount(page, scenes.pivots(), size)
    page.evaluate("player.go(8)")
    parts = player.root.locator(".bar, .figures, .legend, .sentence, .controls, .main, .side")
    clipped = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1)"
    assert parts.evaluate_all(f"{clipped}.map(e => e.className)") == []
    # A phone shows only the lines of pseudocode round the current one.
    is_narrow, code = player.root.get_attribute("data-narrow") is not None, player.root.locator(".code")
    assert code.evaluate_all(f"{clipped}.length") == is_narrow
    window, line = code.bounding_box(), code.locator("[aria-current]").first.bounding_box()
    assert window["y"] - 1 <= line["y"] <= window["y"] + window["height"] - line["height"] + 1


@pytest.mark.skipif(not AXE.exists(), reason="axe-core comes with `npm ci`")
@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("build", [scenes.pivots, scenes.refinery])
def test_axe_finds_nothing(page, build, theme):
    page.emulate_media(color_scheme=theme)
    player = Player.mount(page, build())
    page.evaluate("player.go(2)")
    assert player.root.get_attribute("data-theme") == theme
    page.add_script_tag(path=AXE)
    violations = page.evaluate("axe.run('.netflow').then(({violations}) => violations)")
    assert [(violation["id"], violation["nodes"][0]["html"]) for violation in violations] == []


def test_only_the_player_in_sight_answers_a_key(page):
    first = Player.mount(page, scenes.pivots())
    page.evaluate(
        """() => {
          document.body.style.display = "block";
          const hosts = [document.querySelector("main"), document.body.appendChild(document.createElement("main"))];
          for (const host of hosts) host.style.height = "400px";
          new player.constructor(hosts[1], player.timeline.scene);
        }"""
    )
    second = Player(page, 1)
    page.set_viewport_size({"width": 1060, "height": 700})
    page.keyboard.press("PageDown")
    assert (first.step, second.step) == (1, 0)
    page.evaluate("scrollTo(0, 100)")
    page.keyboard.press("PageDown")
    assert (first.step, second.step) == (1, 1)
