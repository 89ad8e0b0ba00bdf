"""A compaction with the maximum flow after each step. The static site shows it too, so it needs no Streamlit."""

from dataclasses import dataclass

from netflow.compaction import Compaction, Compactor
from netflow.compaction.steps import Rewrite
from netflow.model.errors import InputError, LimitError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.numbers import show
from netflow.model.options import Options, Watch
from netflow.model.solution import Status
from netflow.model.trace import check_stepping_size
from netflow.solve import solve_with
from netflow.solving.result import Result
from netflow.ui.shell import app_wording

MOST_SOLVES = 60
"""In a longer run the maximum is solved at about this many evenly spaced steps."""

Picks = tuple[Rewrite, ...]


@dataclass(frozen=True, eq=False)
class CompactionOutcome:
    compaction: Compaction
    maxima: tuple[str, ...]
    """The maximum flow as text, at the start and after each step. Empty where it was not solved."""
    before: Result | None
    after: Result | None
    remarks: tuple[str, ...]


def why_no_steps(network: Network) -> str:
    try:
        check_stepping_size(len(network.nodes), len(network.arcs))
    except LimitError as limit:
        return f"{limit} It was compacted in one go."
    return ""


def work_out(
    network: Network, sources: tuple[str, ...], sinks: tuple[str, ...], picks: Picks | None, watch: Watch
) -> CompactionOutcome:
    compactor, no_steps = Compactor(network, sources, sinks, watch), why_no_steps(network)
    for step in picks or ():
        compactor.apply(step)
    if picks is None:
        compactor.finish()
    compaction = compactor.result(record=not no_steps)
    steps = compaction.trace or ()

    def most(which: Network, sources: tuple[str, ...] = (), sinks: tuple[str, ...] = ()) -> Result:
        watch.tick("Solving for the maximum flow")
        # Only the value is shown, so no search for a longer horizon is needed.
        options = Options(sources=sources, sinks=sinks, advise=False, watch=Watch(watch.seconds_left))
        return solve_with(which, Problem.MAX_FLOW, options)

    maxima = [""] * (len(steps) + 1)
    try:
        before, after = most(network, sources=sources, sinks=sinks), most(compaction.network)
    except InputError as error:
        return CompactionOutcome(
            compaction, tuple(maxima), None, None, (no_steps, f"No maximum flow is shown. {app_wording.plain(error)}")
        )
    maxima[0], maxima[-1] = maximum_text(before), maximum_text(after)
    if len(steps) > 1:
        replay, stride = Compactor(network, sources, sinks), -(-len(steps) // MOST_SOLVES)
        for number, step in enumerate(compactor.steps[:-1], 1):
            replay.apply(step)
            if number % stride == 0:
                maxima[number] = maximum_text(most(replay.graph.network()))
    return CompactionOutcome(compaction, tuple(maxima), before, after, (no_steps,))


def maximum_text(result: Result) -> str:
    if result.flow_value is not None:
        return show(result.flow_value)
    return "∞" if result.status is Status.UNBOUNDED else "none"
