"""The static site of the samples, opened from its folder with the network cut off."""

import json
import re

import pytest
from playwright.sync_api import expect

from netflow.model.numbers import parse
from netflow.samples import samples
from netflow.solving.methods import Method
from netflow.ui.canvas import HowMuch, Scene
from netflow.ui.shell.routes import ROUTES
from netflow.ui.site.topics import topics
from tests.command import run
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser

# Answers the first questions, each with the last of the replies that it accepts, through the page's own controls.
_PLAY = """() => {
  const [root, { frames }] = [document.querySelector(".netflow"), player.timeline.scene];
  const press = (name) => [...root.querySelectorAll(".predict button")].find((b) => b.textContent === name).click();
  root.querySelector(".controls [type=checkbox]")?.click();
  const questions = frames.flatMap(({ ask = [] }, step) => ask.map((question) => [step, question])).slice(0, 12);
  return questions.flatMap(([step, { kind, right, value, options, prompt }]) => {
    root.querySelector('[aria-label="Last step"]').click();
    if (root.dataset.step != step - 1 || root.dataset.asking !== kind) return [`not asked: ${prompt}`];
    const field = root.querySelector(".means :is(input, select)");
    const offered = field?.options ? right.filter((key) => field.querySelector(`[value="${key}"]`)) : right;
    if (field) field.value = value ? (value[1] === "0" ? "inf" : value.join("/")) : offered.at(-1);
    press(field ? "Check" : new Map(options).get(right.at(-1)));
    if (root.querySelector(".predict").dataset.tone === "right" && offered?.[0] === right?.[0]) return [];
    if (root.dataset.asking) press("Show me");
    return [`not accepted: ${prompt}`];
  });
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "a course" / "week 1"
    assert run("site", "--output", folder).status == 0
    return folder


def band(page):
    return page.get_by_role("group", name="Prediction")


def test_every_lesson_of_the_samples_and_every_method_is_there_with_questions(site):
    pages = {path.stem: path.read_text("utf-8") for path in site.glob("*-*.html")}
    scenes = {name: json.loads(re.search('id="scene">(.*?)</script>', text)[1]) for name, text in pages.items()}
    asking = [name for name, scene in scenes.items() if any("ask" in frame for frame in scene["frames"])]
    assert len(asking) >= 30
    taught = [name.replace("_", "-") for name, sample in samples().items() if ROUTES[sample.page].has_lesson]
    assert [name for name in taught if not any(page.endswith(name) for page in pages)] == []
    methods = [method for method in Method if "record" in method.spec.options]
    assert [method for method in methods if not any(page.startswith(method) for page in asking)] == []
    assert [method for method in methods if not topics()[method].idea] == []
    assert sum(path.stat().st_size for path in site.iterdir()) < 15e6


def test_the_lessons_lead_from_one_to_the_next_and_each_accepts_its_answers(site, new_visitor):
    page = new_visitor(offline=True, reduced_motion="reduce")
    page.goto((site / "index.html").as_uri())
    listed = page.locator("li a").evaluate_all("links => links.map(link => link.href)")
    page.locator("li a").first.click()
    Player(page).press("Predict")
    faults = {}
    for address in listed:
        expect(page).to_have_url(address)
        page.wait_for_function("window.player")
        faults[address] = page.evaluate(_PLAY)
        page.get_by_role("link", name="All lessons" if address == listed[-1] else "Next lesson").click()
    expect(page).to_have_url(re.compile("/index.html#"))
    assert {address: found for address, found in faults.items() if found} == {}


def test_a_right_a_tied_and_a_wrong_prediction_make_a_score_that_outlasts_a_refresh(site, new_visitor):
    page = new_visitor(offline=True)
    page.goto((site / "network-simplex-degenerate-pivots.html").as_uri())
    player = Player(page)
    frames = page.evaluate("player.timeline.scene.frames")
    step, (entering,) = next((at, frame["ask"]) for at, frame in enumerate(frames) if "ask" in frame)
    amount, leaving = next(frame["ask"] for frame in frames[step + 1 :] if "ask" in frame)
    page.keyboard.press("p")
    page.keyboard.press("End")
    expect(band(page)).to_contain_text("Which arc enters")
    assert (player.step, player.marked("candidate"), player.marked("entering")) == (step - 1, [], [])
    player.click("node", 0)
    player.press("Next step")
    assert player.step == step - 1
    player.click("arc", int(entering["right"][0].split()[1]))
    expect(band(page)).to_contain_text(re.compile("Right: .*Score: 1 of 1"))
    assert player.step == step

    page.keyboard.press("End")
    page.keyboard.type("many\n")
    expect(band(page)).to_contain_text(re.compile("Type a number.*Score: 1 of 1"))
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("1,200\n")
    expect(band(page)).to_contain_text(f"Not 1,200. The answer is {amount['shown']}. Its arcs have room for")
    assert player.marked("leaving") == []

    page.keyboard.press("Enter")
    page.get_by_label("Your prediction").select_option(leaving["right"][1])
    page.keyboard.press("Enter")
    expect(band(page)).to_contain_text(re.compile("Right: .* It ties with .*Score: 2 of 3"))
    assert player.marked("leaving") == [int(leaving["right"][0].split()[1])]
    page.reload()
    expect(band(page)).to_contain_text("Score: 2 of 3")
    player.press("Predict")
    player.to_end()
    assert player.step == len(frames) - 1


def test_a_question_follows_a_change_of_view_in_full_screen(site, new_visitor):
    page = new_visitor(offline=True)
    page.goto((site / "ford-fulkerson-first-paths.html").as_uri())
    player = Player(page)
    for name in ("Full screen", "Predict", "Last step"):
        player.press(name)
    while player.root.get_attribute("data-asking") != "arc":
        player.press("Show me")
        player.to_end()
    player.press("Residual")
    in_residual = page.evaluate("player.timeline.scene.frames[player.timeline.step + 1].ask[0].right[1]")
    expect(page.locator(":fullscreen .predict")).to_be_in_viewport(ratio=1)
    player.click("arc", int(in_residual.split()[1]))
    expect(band(page)).to_have_attribute("data-tone", "right")
    expect(band(page)).not_to_contain_text("ties with")


def test_numbers_are_read_as_people_write_them(page):
    right = [("1/3", "1/3"), ("1/3", "0.333"), ("1/2", "0.5"), ("1/2", "0,5"), ("1/2", " 2 / 4"), ("1200", "1,200")]
    right += [("-4", "−4"), ("2/3", ".667"), ("inf", "inf")]
    wrong = [("1/3", "0.3"), ("1/3", "0.334"), ("6/5", "1,200"), ("4", "-4"), ("inf", "999"), ("1201/10", "120")]
    scene = Scene()
    scene.add_arc(scene.add_node("a"), scene.add_node("b"))
    scene.end_frame("Start")
    for answer, _ in right + wrong:
        scene.ask(HowMuch("How much?", parse(answer), why=""))
    scene.end_frame("End")
    player, tones = Player.mount(page, scene), []
    player.press("Predict")
    for _, typed in right + wrong:
        player.press("Continue")
        page.keyboard.insert_text(typed)
        page.keyboard.press("Enter")
        tones.append(band(page).get_attribute("data-tone"))
    assert tones == ["right"] * len(right) + ["wrong"] * len(wrong)
