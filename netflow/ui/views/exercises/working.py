"""An exercise's worked solution: the player's frames, gathered into a passage for each pivot, round or phase."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from netflow.algorithms.augmenting import steps as augmenting_steps
from netflow.algorithms.bins import steps as bins_steps
from netflow.algorithms.bit_scaling import steps as scaling_steps
from netflow.algorithms.dinic.method import Blocked, Levelled
from netflow.algorithms.gub import steps as gub_steps
from netflow.algorithms.hungarian import steps as hungarian_steps
from netflow.algorithms.kit import flow_steps
from netflow.algorithms.network_simplex import steps as simplex_steps
from netflow.algorithms.push_relabel.method import Pushed, Relabelled
from netflow.algorithms.successive_shortest_paths.method import Repriced
from netflow.algorithms.tableau import steps as tableau_steps
from netflow.compaction import compact
from netflow.compaction import steps as compaction_steps
from netflow.model.instance import Problem
from netflow.model.trace import Step
from netflow.solving.methods import Method
from netflow.teaching.exercises import Exercise
from netflow.ui.canvas import Scene
from netflow.ui.scenes import compaction, gub, time_grid
from netflow.ui.scenes.runs import scene_of_run
from netflow.ui.views.exercises.frames import Frame, Grid, frames


@dataclass(frozen=True)
class PrintLayout:
    """Which frames of a scene to print, named by their lines of pseudocode. Each passage prints its last match."""

    drawn: Collection[int]
    tables: Mapping[str, Collection[int]]
    ends: Collection[int] = ()
    """The lines that end a passage. Without any, each phase is one."""
    skips_minor: bool = False
    look: str = "plain"
    """The shape of its drawings, as sheet.css names it."""


@dataclass
class Passage:
    scene: Scene
    look: str
    heading: str = ""
    told: list[Frame] = field(default_factory=list)
    drawn: Frame | None = None
    grids: dict[str, tuple[Frame, Grid]] = field(default_factory=dict)


def _lines(*kinds: type[Step]) -> list[int]:
    return [kind.line for kind in kinds]


_SIMPLEX = PrintLayout(
    _lines(simplex_steps.Started, simplex_steps.Blocked, simplex_steps.Finished),
    {
        "Reduced costs": _lines(simplex_steps.Priced),
        "Tree vectors": _lines(simplex_steps.Started, simplex_steps.Pivoted),
    },
)
_MEASURED, _FINISHED = (
    augmenting_steps.line_of(kind, has_shares=False) for kind in (augmenting_steps.Measured, augmenting_steps.Finished)
)
_PATHS = PrintLayout([_MEASURED, _FINISHED], {"Path": [_MEASURED]}, skips_minor=True)
_SUBGRAPHS = PrintLayout(
    _lines(augmenting_steps.Measured, augmenting_steps.Finished),
    dict.fromkeys(("Subgraph", "Equations"), _lines(augmenting_steps.Measured)),
    skips_minor=True,
)
_SCALING = PrintLayout(
    range(scaling_steps.Doubled.line, len(scaling_steps.PSEUDOCODE)),
    {
        "Digits": _lines(scaling_steps.Started),
        "Potentials": range(scaling_steps.Doubled.line, scaling_steps.Finished.line),
    },
)
_BINS = PrintLayout(
    _lines(bins_steps.Started, bins_steps.Blocked, bins_steps.Finished),
    {"Reduced costs": _lines(bins_steps.Priced), "Tree vectors": _lines(bins_steps.Started, bins_steps.Pivoted)},
    ends=_lines(bins_steps.Started, bins_steps.Pivoted),
)
_GUB = PrintLayout(
    _lines(gub_steps.Started, gub_steps.Blocked),
    {"Eligible": _lines(gub_steps.Priced), "Ratios": _lines(gub_steps.Blocked), "S₁⁻¹": _lines(gub_steps.Pivoted)},
)
_RULES = range(1, len(compaction_steps.PSEUDOCODE) - 1)
_COMPACTION = PrintLayout(_RULES, {"Arithmetic": _RULES}, ends=range(len(compaction_steps.PSEUDOCODE)), look="wide")
_JOINED = len(time_grid.PROCEDURE_EN) - 2
_EXPANSION = PrintLayout([_JOINED], {"Times": [_JOINED]}, look="tall")
_EXPANDED = PrintLayout([_FINISHED], {}, skips_minor=True, look="whole")
_FILLED = PrintLayout(_lines(flow_steps.Measured, flow_steps.Finished), {"Path": _lines(flow_steps.Measured)})
_CANCELLED = PrintLayout([flow_steps.Started.line, *_FILLED.drawn], {"Cycle": _lines(flow_steps.Measured)})
_REPRICED = PrintLayout(_FILLED.drawn, {"Potentials": _lines(Repriced), **_FILLED.tables})
_LEVELS = PrintLayout(
    _lines(Levelled, flow_steps.Measured, flow_steps.Finished),
    {"Levels": _lines(Levelled), "Path": _lines(flow_steps.Measured)},
    ends=_lines(flow_steps.Started, Levelled, flow_steps.Augmented, Blocked),
)
_EACH_PUSH = _lines(flow_steps.Started, Pushed, Relabelled)
_HEIGHTS = PrintLayout([*_EACH_PUSH, flow_steps.Finished.line], {"Nodes": _EACH_PUSH})
_TABLEAU = PrintLayout(
    _lines(tableau_steps.Filled, tableau_steps.Blocked, tableau_steps.Finished),
    {"Working": _lines(tableau_steps.Filled, tableau_steps.Priced)},
)
_HUNGARIAN = PrintLayout(
    _lines(hungarian_steps.RowsReduced, hungarian_steps.ColumnsReduced, hungarian_steps.Covered),
    {},
)

_BY_METHOD = {
    Method.TABLEAU_NORTH_WEST: _TABLEAU,
    Method.TABLEAU_LEAST_COST: _TABLEAU,
    Method.TABLEAU_VOGEL: _TABLEAU,
    Method.HUNGARIAN: _HUNGARIAN,
    Method.FORD_FULKERSON: _FILLED,
    Method.EDMONDS_KARP: _FILLED,
    Method.DINIC: _LEVELS,
    Method.PUSH_RELABEL: _HEIGHTS,
    Method.SUCCESSIVE_SHORTEST_PATHS: _REPRICED,
    Method.CYCLE_CANCELLING: _CANCELLED,
    Method.NETWORK_SIMPLEX: _SIMPLEX,
    Method.AUGMENTING: _PATHS,
    Method.BIT_SCALING: _SCALING,
    Method.BINS: _BINS,
}


def chapters(exercise: Exercise) -> dict[str, tuple[Scene, PrintLayout]]:
    """The scenes that solve the exercise, by heading."""
    result = exercise.result
    if result.expansion is not None and result.problem is not Problem.FRONTIER:
        return {
            "The expanded network": (time_grid.grid(result.chain, None), _EXPANSION),
            "Augmenting paths": (scene_of_run(result.static), _EXPANDED),
        }
    if exercise.kind.page == "compaction":
        compacted = compact(result.network, record=True)
        return {"The steps": (compaction.scene(compacted, [""] * (len(compacted.trace or ()) + 1)), _COMPACTION)}
    if result.method is Method.GUB:
        return {"The steps": (gub.scene(result, in_full=True), _GUB)}
    return {"The steps": (scene_of_run(result), _SUBGRAPHS if result.network.has_shares else _BY_METHOD[result.method])}


def passages(scene: Scene, layout: PrintLayout) -> Iterator[Passage]:
    passage = Passage(scene, layout.look)
    for frame in frames(scene):
        if frame.is_minor and layout.skips_minor:
            continue
        if passage.told and (
            passage.told[-1].lines & {*layout.ends} if layout.ends else frame.phase != passage.heading
        ):
            yield passage
            passage = Passage(scene, layout.look)
        passage.heading = frame.phase if not passage.told or frame.phase != "End" else passage.heading
        passage.told.append(frame)
        if frame.lines & {*layout.drawn}:
            passage.drawn = frame
        for title, grid in frame.grids.items():
            if grid.rows and frame.lines & {*layout.tables.get(title, ())}:
                passage.grids[title] = frame, grid
    yield passage
