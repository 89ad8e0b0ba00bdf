"""Bit scaling beside the network simplex under each entering rule, on one instance."""

from dataclasses import dataclass

from netflow.algorithms.bit_scaling import method as bit_scaling
from netflow.algorithms.bit_scaling import steps as scaling_steps
from netflow.algorithms.kit.standard_form import standard_form
from netflow.algorithms.network_simplex import method as network_simplex
from netflow.algorithms.network_simplex import steps as simplex_steps
from netflow.model.instance import Instance
from netflow.model.options import EnteringRule, Watch
from netflow.model.trace import Recorder, Step
from netflow.solving.lowering import Chain
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.solving.run import checked_result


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
    terminals = Chain.of(instance).static.terminals
    if terminals.demand > terminals.supply:
        return []
    return [by_bit_scaling(instance, watch), *(_by_simplex(instance, rule, watch) for rule in EnteringRule)]


def by_bit_scaling(instance: Instance, watch: Watch) -> CountedRun:
    chain = Chain.of(instance)
    form, tally = standard_form(chain.static), Tally()
    solution = form.lift(bit_scaling.BitScaling(form.problem, watch, tally).run(), bit_scaling.NAME)
    return CountedRun(None, checked_result(chain.static, solution, Method.BIT_SCALING, chain), tally)


def _by_simplex(instance: Instance, rule: EnteringRule, watch: Watch) -> CountedRun:
    chain = Chain.of(instance)
    form, tally = standard_form(chain.static), Tally()
    simplex = network_simplex.NetworkSimplex(form.problem, rule, tally)
    simplex.run(watch, f"Network simplex, {rule}: pivot")
    solution = form.lift(simplex.finish(), network_simplex.NAME)
    return CountedRun(rule, checked_result(chain.static, solution, Method.NETWORK_SIMPLEX, chain), tally)
