"""The working of an exercise: the player's own frames, gathered into one passage for each pivot, round or phase."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field

from netflow.algorithms.augmenting import steps as augmenting_steps
from netflow.algorithms.bins import steps as bins_steps
from netflow.algorithms.bit_scaling import steps as scaling_steps
from netflow.algorithms.gub import steps as gub_steps
from netflow.algorithms.network_simplex import steps as simplex_steps
from netflow.compaction import compact
from netflow.compaction import steps as compaction_steps
from netflow.model.instance import Problem
from netflow.model.trace import Step
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.exercises import Exercise
from netflow.ui.canvas import Scene
from netflow.ui.scenes import augmenting, bins, bit_scaling, compaction, gub, network_simplex, over_time
from netflow.ui.views.exercises.frames import Frame, Grid, frames


@dataclass(frozen=True)
class Plan:
    """What to print of a scene. Frames are known by their line of pseudocode; in a passage, the last to fit counts."""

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


_SIMPLEX = Plan(
    _lines(simplex_steps.Started, simplex_steps.Blocked, simplex_steps.Finished),
    {
        "Reduced costs": _lines(simplex_steps.Priced),
        "Tree vectors": _lines(simplex_steps.Started, simplex_steps.Pivoted),
    },
)
_MEASURED, _FINISHED = (
    augmenting_steps.line_of(kind, has_shares=False) for kind in (augmenting_steps.Measured, augmenting_steps.Finished)
)
_PATHS = Plan([_MEASURED, _FINISHED], {"Path": [_MEASURED]}, skips_minor=True)
_SUBGRAPHS = Plan(
    _lines(augmenting_steps.Measured, augmenting_steps.Finished),
    dict.fromkeys(("Subgraph", "Equations"), _lines(augmenting_steps.Measured)),
    skips_minor=True,
)
_SCALING = Plan(
    range(scaling_steps.Doubled.line, len(scaling_steps.PSEUDOCODE)),
    {
        "Digits": _lines(scaling_steps.Started),
        "Potentials": range(scaling_steps.Doubled.line, scaling_steps.Finished.line),
    },
)
_BINS = Plan(
    _lines(bins_steps.Started, bins_steps.Blocked, bins_steps.Finished),
    {"λ and reduced costs": _lines(bins_steps.Priced)},
    ends=_lines(bins_steps.Started, bins_steps.Pivoted),
)
_GUB = Plan(
    _lines(gub_steps.Started, gub_steps.Blocked),
    {"Eligible": _lines(gub_steps.Priced), "Ratios": _lines(gub_steps.Blocked), "S₁⁻¹": _lines(gub_steps.Pivoted)},
)
_RULES = range(1, len(compaction_steps.PSEUDOCODE) - 1)
_COMPACTION = Plan(_RULES, {"Arithmetic": _RULES}, ends=range(len(compaction_steps.PSEUDOCODE)), look="wide")
_JOINED = len(over_time.PROCEDURE_EN) - 2
_EXPANSION = Plan([_JOINED], {"Times": [_JOINED]}, look="tall")
_EXPANDED = Plan([_FINISHED], {}, skips_minor=True, look="whole")

_BY_METHOD: dict[Method, tuple[Callable[[Result], Scene], Plan]] = {
    Method.NETWORK_SIMPLEX: (network_simplex.scene, _SIMPLEX),
    Method.AUGMENTING: (augmenting.scene, _PATHS),
    Method.BIT_SCALING: (bit_scaling.scene, _SCALING),
    Method.BINS: (bins.scene, _BINS),
    Method.GUB: (gub.scene, _GUB),
}


def chapters(exercise: Exercise) -> dict[str, tuple[Scene, Plan]]:
    """The scenes that solve the exercise, by heading."""
    result = exercise.result
    if result.expansion is not None and result.problem is not Problem.FRONTIER:
        return {
            "The expanded network": (over_time.grid(result.expansion, None), _EXPANSION),
            "Augmenting paths": (augmenting.scene(result.static), _EXPANDED),
        }
    if exercise.kind.page == "compaction":
        compacted = compact(result.network, record=True)
        return {"The steps": (compaction.scene(compacted, [""] * (len(compacted.trace or ()) + 1)), _COMPACTION)}
    make, plan = _BY_METHOD[result.method]
    return {"The steps": (make(result), _SUBGRAPHS if result.network.has_shares else plan)}


def passages(scene: Scene, plan: Plan) -> Iterator[Passage]:
    passage = Passage(scene, plan.look)
    for frame in frames(scene):
        if frame.is_minor and plan.skips_minor:
            continue
        if passage.told and (passage.told[-1].lines & {*plan.ends} if plan.ends else frame.phase != passage.heading):
            yield passage
            passage = Passage(scene, plan.look)
        passage.heading = frame.phase if not passage.told or frame.phase != "End" else passage.heading
        passage.told.append(frame)
        if frame.lines & {*plan.drawn}:
            passage.drawn = frame
        for title, grid in frame.grids.items():
            if grid.rows and frame.lines & {*plan.tables.get(title, ())}:
                passage.grids[title] = frame, grid
    yield passage
