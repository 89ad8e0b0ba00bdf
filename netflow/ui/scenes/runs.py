"""Finds the scene for a method's recorded run, and holds what the scenes of all methods share.

The method in ``algorithms/NAME/`` is drawn by the function ``scene(result)`` in ``scenes/NAME.py``.
"""

import re
from dataclasses import replace
from importlib import import_module

from netflow.model.trace import Trace
from netflow.solving.result import Result
from netflow.ui.canvas import Scene
from netflow.ui.scenes.traced import TracedScene


def scene_of_run(result: Result) -> Scene:
    """The steps in ``result.trace``, drawn by the scene of the method that took them."""
    scene: Scene = import_module(f"{__package__}.{result.method.spec.module}").scene(result)
    return scene


class SceneNarrator:
    """Draws a run. A subclass has a method for each kind of step, named after it: ``cycle_found`` for CycleFound."""

    scene: Scene

    def narrate(self, trace: Trace) -> Scene:
        for step in trace:
            name = re.sub(r"\B(?=[A-Z])", "_", type(step).__name__).lower()
            getattr(self, name)(step)
            self.scene.step_frames.append(self.scene.frame_count - 1)
        return self.scene


class Narrator(SceneNarrator):
    """For a method that may run on a lowered network, whose steps are drawn on the user's own nodes."""

    scene: TracedScene


def on_traced_network(result: Result) -> Result:
    """The result on the network where the steps were taken: the lowered one. Its sentences are kept."""
    return replace(result.static, summary=result.summary, reason=result.reason)
