"""The Predict questions of the augmenting subgraph method."""

from collections import deque
from collections.abc import Iterable, Mapping

from netflow.algorithms.augmenting import algebra, steps
from netflow.algorithms.augmenting.components import Failure, Rates
from netflow.model.numbers import Number, show
from netflow.model.wording import counted
from netflow.ui.canvas import HowMuch, PanelTable, WhichArc, WhichOf
from netflow.ui.scenes.residual import FLOW, ResidualView

_FAILURES = {
    Failure.ONLY_ZERO: "The nodes balance only if every unknown is 0.",
    Failure.WRONG_SIGN: "The nodes balance only if some unknown is negative.",
}


def _distances(start: int, ways: Iterable[tuple[int, int]]) -> dict[int, int]:
    onward: dict[int, list[int]] = {}
    for tail, head in ways:
        onward.setdefault(tail, []).append(head)
    found, waiting = {start: 0}, deque([start])
    while waiting:
        for head in onward.get(node := waiting.popleft(), ()):
            if head not in found:
                found[head] = found[node] + 1
                waiting.append(head)
    return found


def shortest_path(view: ResidualView, path: Mapping[int, Number]) -> WhichArc:
    """Without shares. An arc of any shortest path is right."""
    tail, head = view.arcs.tail, view.arcs.head
    source, sink = head[view.return_arc], tail[view.return_arc]
    ways = [(arc, *(tail[arc], head[arc])[::way]) for arc in view.shown for way in (1, -1) if view.room(arc, way) > 0]
    near = _distances(source, ((start, end) for _, start, end in ways))
    far = _distances(sink, ((end, start) for _, start, end in ways))
    on_one = [arc for arc, a, b in ways if a in near and b in far and near[a] + 1 + far[b] == near[sink]]
    return WhichArc(
        f"Pick an arc on a shortest path with room from {view.names[source]} to {view.names[sink]}. "
        "A path may go against an arc that has flow.",
        view.whole[next(iter(path))],
        ties=[view.whole[arc] for arc in on_one],
        why=f"A shortest path with room has {counted(near[sink], 'arc')}.",
        otherwise="No path with room that short uses that arc.",
        view=FLOW,
    )


def carries_flow(solution: Rates, front: PanelTable) -> WhichOf:
    why = "The nodes can balance with no unknown negative, and the source gains."
    if solution.failure:
        why = _FAILURES.get(solution.failure, "The nodes can balance, but the source gains nothing.")
    return WhichOf(
        "What enters each node must leave it, and no unknown may be negative. Can this subgraph add any flow?",
        "No" if solution.failure else "Yes",
        options=("Yes", "No"),
        why=why,
        front=front,
    )


def largest_unknown(solution: Rates, step: steps.Measured, front: PanelTable) -> HowMuch:
    unknown = algebra.variable(solution.variable)
    return HowMuch(
        f"Every change is now a multiple of {unknown}. How large can {unknown} be before an arc runs out of room?",
        step.amount,
        why="Each arc allows its room divided by its multiple, and the least of those counts.",
        front=front,
    )


def bottleneck(view: ResidualView, solution: Rates, step: steps.Measured, front: PanelTable) -> WhichArc:
    unknown = algebra.variable(solution.variable)
    tight = [view.whole[arc] for arc, allowed in step.normalised.items() if allowed == step.amount]
    return WhichArc(
        f"Which arc is the bottleneck, with no room left at {unknown} = {show(step.amount)}?",
        tight[0],
        ties=tight,
        why=f"Its room divided by its multiple of {unknown} is {show(step.amount)}.",
        wrong={
            view.whole[arc]: f"{view.arc_name(arc)} allows {unknown} = {show(allowed)}."
            for arc, allowed in step.normalised.items()
        },
        otherwise="That arc does not change in this subgraph.",
        view=FLOW,
        front=front,
    )
