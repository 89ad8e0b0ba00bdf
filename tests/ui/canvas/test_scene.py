import doctest
import json
import math
import subprocess
import sys

import pytest

from netflow.ui.canvas import Mark, Scene, palette
from netflow.ui.canvas import scene as scene_module


def changes(scene, frame):
    document = json.loads(scene.to_json())
    return {document["channels"][channel]: rest for channel, *rest in document["frames"][frame]["set"]}


def one_arc(**options):
    scene = Scene(**options)
    scene.add_arc(scene.add_node("a"), scene.add_node("b"), flow=1, label="one")
    return scene


def test_the_example_in_the_docstring_runs():
    result = doctest.testmod(scene_module)
    assert result.attempted and not result.failed


def test_a_frame_holds_only_what_differs_from_the_one_before():
    scene = one_arc()
    table = scene.add_table("T", ["x", "y"], [["a", 1], ["b", 2]])
    scene.end_frame()
    scene.set_arc(0, flow=5, label="passing")
    scene.set_arc(0, label="one")
    table.replace([["a", 1], ["b", math.inf]])
    scene.end_frame()
    assert changes(scene, 1) == {"arc.0.flow": [0, 5], "cell.0.1": [1, "∞"]}


def test_a_change_to_one_view_leaves_the_others():
    scene = one_arc(views=["Flow", "Residual"])
    scene.end_frame()
    scene.set_arc(0, label="two", view="Residual")
    scene.end_frame()
    assert changes(scene, 1) == {"arc.1.label": [0, "two"]}


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda scene: scene.add_arc(0, 2), "no node 2"),
        (lambda scene: scene.mark(Mark.PATH, against=[1]), "no arc 1"),
        (lambda scene: scene.set_arc(0, flow=math.inf), "finite"),
        (lambda scene: scene.set_node(0, view="Other"), "no view named 'Other'"),
        (lambda scene: scene.add_table("T", ["x"]).set_row(1, ["a"]), "Row 1"),
    ],
)
def test_misuse_is_refused_in_python_and_not_in_the_browser(misuse, message):
    with pytest.raises((IndexError, ValueError), match=message):
        misuse(one_arc())


def test_each_series_has_its_own_colour_and_dash():
    assert len({look.colour for look in palette.SERIES}) == len({look.dash for look in palette.SERIES}) >= 8


def test_building_a_scene_does_not_load_streamlit():
    code = "import sys, netflow.ui.canvas.bundle; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
