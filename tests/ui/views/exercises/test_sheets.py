import json
import re
from html import unescape

from netflow.teaching.exercises import Size
from netflow.ui.canvas import Scene
from netflow.ui.views.exercises import sheets, working
from netflow.ui.views.exercises.frames import frames
from tests.made_exercises import every_kind, every_size, made, many


def words(html):
    body = html[html.index("<main>") : html.index("</main>")]
    return " ".join(unescape(re.sub("<[^>]*>", " ", body)).split())


def test_frames_give_each_table_as_it_then_stood():
    scene = Scene()
    table = scene.add_table("T", ["a", "b"], [[1, 2], [3, 4]])
    scene.end_frame("One", phase="Start", line=2)
    table.replace([[5]], columns=["c"])
    scene.end_frame("Two", minor=True)
    first, second = frames(scene)
    assert (first.grids["T"].rows, first.lines, first.is_minor) == ([["1", "2"], ["3", "4"]], {2}, False)
    assert (second.grids["T"].columns, second.grids["T"].rows, second.phase) == (["c"], [["5"]], "Start")


@every_kind
@every_size
def test_the_solution_tells_the_players_steps_in_order_and_then_the_answer(algorithm, size):
    for exercise in many(algorithm, size)[:3]:
        text, at = words(sheets.solution(exercise)), 0
        for scene, plan in working.chapters(exercise).values():
            for frame in json.loads(scene.to_json())["frames"]:
                if not (plan.skips_minor and frame.get("minor")):
                    at = text.index(frame["say"], at) + 1
        assert f"{exercise.result.summary} {exercise.result.reason}" in text[at:]


@every_kind
def test_every_table_and_drawing_that_is_planned_is_found_in_the_scene(algorithm):
    for scene, plan in working.chapters(made(algorithm, Size.LARGE, 1)).values():
        passages = list(working.passages(scene, plan))
        assert {title for passage in passages for title in passage.grids} == set(plan.tables)
        assert any(passage.drawn for passage in passages)


@every_kind
def test_the_question_has_the_data_and_the_rules_but_not_the_answer(algorithm):
    exercise = made(algorithm, Size.SMALL, 1)
    html, result = sheets.question(exercise), exercise.result
    for line in (*exercise.kind.tasks(result), *exercise.kind.rules(result)):
        assert line in words(html)
    for arc in exercise.network.arcs:
        if result.method.spec.matrix:
            row = [str(other.cost) for other in exercise.network.arcs if other.tail == arc.tail]
            assert " ".join([arc.tail, *row]) in words(html)
        else:
            assert f"{arc.tail} → {arc.head} {arc.capacity}".replace("inf", "∞") in words(html)
    scenes = json.loads(re.search('id="scenes">(.*?)</script>', html)[1])
    assert {len(scene["frames"]) for scene in scenes} == {1}
    assert result.summary not in html
