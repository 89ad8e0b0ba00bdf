"""Bit scaling beside the network simplex under each entering rule, on one task."""

from dataclasses import dataclass

from netflow.algorithms.bit_scaling import method as bit_scaling
from netflow.algorithms.bit_scaling import steps as scaling_steps
from netflow.algorithms.network_simplex import method as network_simplex
from netflow.algorithms.network_simplex import steps as simplex_steps
from netflow.model.result import Result
from netflow.model.task import EnteringRule, Method, Task, Watch
from netflow.model.trace import Recorder, Step
from netflow.problems.single_commodity import checked_result
from netflow.transforms.standard_form import standard_form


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
class Run:
    rule: EnteringRule | None
    """None for bit scaling."""
    result: Result
    tally: Tally
    """An iteration is a shortest path search or a pivot; a push is one that moves flow."""


def compare(task: Task, watch: Watch) -> list[Run]:
    """Each answer is checked by itself. Empty if the totals alone rule out a flow, since then no method starts."""
    terminals = task.terminals
    if terminals.least.take(terminals.sinks).sum() > terminals.most.take(terminals.sources).sum():
        return []
    return [by_bit_scaling(task, watch), *(_by_simplex(task, rule, watch) for rule in EnteringRule)]


def by_bit_scaling(task: Task, watch: Watch) -> Run:
    form, tally = standard_form(task), Tally()
    answer = form.answer(bit_scaling.BitScaling(form.problem, watch, tally).run(), bit_scaling.NAME)
    return Run(None, checked_result(task, answer, Method.BIT_SCALING), tally)


def _by_simplex(task: Task, rule: EnteringRule, watch: Watch) -> Run:
    form, tally = standard_form(task), Tally()
    simplex = network_simplex.NetworkSimplex(form.problem, rule, tally)
    for _ in simplex.pivots():
        watch.tick(f"Network simplex, {rule}")
    answer = form.answer(simplex.finish(), network_simplex.NAME)
    return Run(rule, checked_result(task, answer, Method.NETWORK_SIMPLEX), tally)
