"""Counts the work of methods: of any recorded run, and of bit scaling beside each entering rule of the simplex."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from netflow.algorithms.augmenting import steps as augmenting_steps
from netflow.algorithms.bit_scaling import method as bit_scaling
from netflow.algorithms.bit_scaling import steps as scaling_steps
from netflow.algorithms.hungarian import steps as hungarian_steps
from netflow.algorithms.kit import flow_steps
from netflow.algorithms.kit.standard_form import standard_form
from netflow.algorithms.network_simplex import method as network_simplex
from netflow.algorithms.network_simplex import steps as simplex_steps
from netflow.algorithms.push_relabel.method import Pushed, Relabelled
from netflow.algorithms.tableau import steps as tableau_steps
from netflow.model.instance import Instance
from netflow.model.numbers import Number
from netflow.model.options import EnteringRule, Watch
from netflow.model.trace import Recorder, Step, Trace
from netflow.model.wording import counted, listed
from netflow.solving.lowering import Chain
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.solving.run import checked_result

_ROUNDS: dict[type[Step], str] = {
    flow_steps.Augmented: "round",
    augmenting_steps.Augmented: "round",
    simplex_steps.Pivoted: "pivot",
    tableau_steps.Pivoted: "pivot",
    hungarian_steps.Adjusted: "adjustment",
    hungarian_steps.Finished: "assignment",
    Pushed: "push",
    Relabelled: "relabel",
}


class Round(NamedTuple):
    """One pass through a method's main loop."""

    kind: str
    flows: dict[int, Number]
    """The new net flows on the network's own arcs."""


def rounds(trace: Trace) -> list[Round]:
    """The flow from which the run starts, then each round. Flow that moves between two counts with the later."""
    forward = {reverse: arc for arc, reverse in trace.reverse_arcs.items()}
    working: dict[int, Number] = {}
    found, changed = [Round("start", {})], {}
    for step in trace:
        working |= step.flows
        for arc in {forward.get(arc, arc) for arc in step.flows if forward.get(arc, arc) < trace.arc_count}:
            changed[arc] = working.get(arc, 0) - working.get(trace.reverse_arcs.get(arc, -1), 0)
        if kind := _ROUNDS.get(type(step)):
            found.append(Round(kind, dict(sorted(changed.items()))))
        elif len(found) == 1:
            found[0].flows.update(changed)
        else:
            continue
        changed = {}
    return found


def work_done(kinds: Mapping[str, int]) -> str:
    """``4 pushes and 3 relabels``."""
    return (
        listed([counted(count, kind, "pushes" if kind == "push" else None) for kind, count in kinds.items()])
        or "no steps"
    )


class Tally(Recorder):
    """Counts steps and keeps none, so a run may be of any length."""

    def __init__(self) -> None:
        super().__init__()
        self.all_steps = self.phases = self.iterations = self.pushes = 0

    def add(self, step: Step) -> None:
        self.all_steps += 1
        self.phases += isinstance(step, scaling_steps.Doubled)
        self.iterations += isinstance(step, scaling_steps.Searched | simplex_steps.Pivoted)
        self.pushes += isinstance(step, scaling_steps.Pushed | simplex_steps.Pivoted) and bool(step.flows)


@dataclass(frozen=True)
class CountedRun:
    """One method's result, and the count of its steps."""

    rule: EnteringRule | None
    """None for bit scaling."""
    result: Result
    tally: Tally
    """An iteration is a shortest path search or a pivot; a push is one that moves flow."""


def compare(instance: Instance, watch: Watch) -> list[CountedRun]:
    """Runs and checks each method. Returns no runs if demand exceeds supply, since no method would start."""
    chain = Chain.of(instance)
    if chain.static.terminals.demand > chain.static.terminals.supply:
        return []
    return [by_bit_scaling(instance, watch), *(_by_simplex(chain, rule, watch) for rule in EnteringRule)]


def by_bit_scaling(instance: Instance, watch: Watch) -> CountedRun:
    chain = Chain.of(instance)
    form, tally = standard_form(chain.static), Tally()
    solution = form.lift(bit_scaling.BitScaling(form.problem, watch, tally).run(), bit_scaling.NAME)
    return CountedRun(None, checked_result(chain.static, solution, Method.BIT_SCALING, chain), tally)


def _by_simplex(chain: Chain, rule: EnteringRule, watch: Watch) -> CountedRun:
    form, tally = standard_form(chain.static), Tally()
    simplex = network_simplex.NetworkSimplex(form.problem, rule, tally)
    simplex.run(watch, f"Network simplex, {rule}: pivot")
    solution = form.lift(simplex.finish(), network_simplex.NAME)
    return CountedRun(rule, checked_result(chain.static, solution, Method.NETWORK_SIMPLEX, chain), tally)
