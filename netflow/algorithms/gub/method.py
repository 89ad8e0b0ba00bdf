"""The simplex iteration of Hartman and Lasdon's section V, with a phase 1 and a rule against cycling."""

from collections.abc import Iterator, Mapping

from netflow.algorithms.gub import steps
from netflow.algorithms.gub.basis import Basis, Case, Direction
from netflow.algorithms.gub.block_program import BlockProgram, ColumnKind
from netflow.algorithms.gub.pricing import Multipliers, Pricer
from netflow.model import limits
from netflow.model.errors import LimitError
from netflow.model.instance import Instance
from netflow.model.numbers import Number, divide
from netflow.model.options import Options
from netflow.model.solution import Potentials, Prices, Proof, Solution, Status
from netflow.model.trace import Recorder
from netflow.model.vector import Vector

NAME = "exact generalised upper bounding"

PATIENCE = 30
"""After this many degenerate pivots in a row, Bland's rule chooses until some flow moves."""
COLUMNS_PRICED = 600
"""Commodities are priced in turn until this many columns have been seen and one of them is eligible."""


def solve(instance: Instance, options: Options) -> Solution:
    if (columns := instance.commodity_count * len(instance.network.arcs)) > limits.GUB_COLUMNS:
        raise LimitError(f"gub takes up to {limits.GUB_COLUMNS:,} commodities times arcs, not {columns:,}. Use auto.")
    method = Gub(BlockProgram(instance), Recorder() if options.record else None)
    for count, _ in enumerate(method.pivots(), 1):
        options.watch.tick(f"Pivot {count:,}, in phase {method.phase}")
    return method.finish()


class Gub:
    """The state of the method. Phase 1 drives the artificial columns to 0, and phase 2 keeps them there."""

    def __init__(self, form: BlockProgram, recorder: Recorder | None = None, patience: int = PATIENCE) -> None:
        self.form, self.recorder, self.patience = form, recorder, patience
        self.artificial = {number for number, column in enumerate(form.columns) if column.kind is ColumnKind.ARTIFICIAL}
        self.basis = Basis(form, [0] * len(form.columns))
        self.stalled = self.next_commodity = 0
        self.ray: Direction | None = None
        self._potentials_told: dict[int, Vector] = {}
        if recorder:
            recorder.add(steps.Started(values=dict(self.basis.value), working=steps.WorkingBasis.of(self.basis)))
        self.begin_phase(2 if self.is_feasible() else 1)

    def pivots(self) -> Iterator[tuple[Case, ...]]:
        """Runs the method, yielding after each pivot the cases that applied."""
        while (entering := self.choose_entering_column()) is not None:
            direction = self.transform(entering)
            if (leaving := self.choose_leaving_column(direction)) is None:
                self.ray = direction
                return
            yield self.pivot(direction, leaving)
            if self.phase == 1 and self.is_feasible():
                self.begin_phase(2)

    def is_feasible(self) -> bool:
        return not any(map(self.basis.value.get, self.artificial))

    def begin_phase(self, phase: int) -> None:
        self.phase = phase
        cost = [int(c.kind is ColumnKind.ARTIFICIAL) if phase == 1 else c.cost for c in self.form.columns]
        self.basis.set_costs(cost)
        self.pricer = Pricer(self.form, cost)
        if self.recorder:
            self.recorder.add(steps.PhaseBegun(phase=phase, working=steps.WorkingBasis.of(self.basis)))

    def eligible_columns(self, multipliers: Multipliers, every: bool = True) -> dict[int, Number]:
        """The columns that may enter, with their reduced costs times ``multipliers.scale``."""
        eligible, blocks, seen = multipliers.eligible_slacks(), self.form.blocks, 0
        for _ in blocks:
            eligible |= multipliers.eligible_flows(self.next_commodity)
            seen += len(blocks[self.next_commodity])
            self.next_commodity = (self.next_commodity + 1) % len(blocks)
            if eligible and seen >= COLUMNS_PRICED and not every:
                break
        return eligible

    def choose_entering_column(self) -> int | None:
        """The most negative reduced cost; or, by Bland's rule, the first eligible column."""
        multipliers, by_bland = Multipliers(self.pricer, self.basis), self.stalled >= self.patience
        eligible = self.eligible_columns(multipliers, every=by_bland)
        entering = min(eligible, key=lambda column: (0 if by_bland else eligible[column], column), default=None)
        if self.recorder:
            reduced = {column: divide(whole, multipliers.scale) for column, whole in sorted(eligible.items())}
            self.recorder.add(steps.Priced(potentials=self._new_potentials(multipliers), eligible=reduced))
            if entering is not None:
                cost = self.basis.cost[entering]
                step = steps.Entered(column=entering, cost=cost, reduced_cost=reduced[entering], by_bland=by_bland)
                self.recorder.add(step)
        return entering

    def transform(self, entering: int) -> Direction:
        direction = self.basis.direction(entering)
        if self.recorder:
            displaced = {column: -z for column, z in zip(self.basis.excess[1:], direction.z[1:], strict=True) if z}
            cycle = self.basis.cycle(entering)
            self.recorder.add(steps.Transformed(cycle=cycle, displaced=displaced, change=direction.change))
        return direction

    def ratios(self, direction: Direction) -> dict[int, Number]:
        """How far each basic column lets the entering one rise. Any column with the least ratio may leave."""
        held = self.artificial if self.phase == 2 else ()
        return {
            column: divide(self.basis.value[column], -change)
            for column, change in direction.change.items()
            if change < 0 or column in held
        }

    def choose_leaving_column(self, direction: Direction) -> int | None:
        """Ties go to an artificial column, and then to the first: a fixed order, as Bland's rule needs."""
        ratios = self.ratios(direction)
        leaving = min(ratios, key=lambda column: (ratios[column], column not in self.artificial, column), default=None)
        if self.recorder:
            self.recorder.add(steps.Blocked(ratios=ratios, leaving=leaving))
        return leaving

    def choose_partner(self, leaving: int) -> int | None:
        return next(iter(self.basis.partners(leaving)), None) if self.basis.is_key(leaving) else None

    def pivot(self, direction: Direction, leaving: int) -> tuple[Case, ...]:
        basis = self.basis
        if (partner := self.choose_partner(leaving)) is not None:
            direction = basis.exchange(leaving, partner, direction)
            if self.recorder:
                self.recorder.add(steps.Exchanged(key=leaving, partner=partner, working=steps.WorkingBasis.of(basis)))
        theta = divide(basis.value[leaving], -direction.change[leaving])
        basis.move(direction, theta)
        case = basis.replace(leaving, direction)
        self.stalled = 0 if theta else self.stalled + 1
        if self.recorder:
            values = {column: basis.value.get(column, 0) for column in direction.change}
            self.recorder.add(
                steps.Pivoted(
                    flows=self._loads(values),
                    case=case,
                    entering=direction.entering,
                    leaving=leaving,
                    theta=theta,
                    values=values,
                    working=steps.WorkingBasis.of(basis),
                )
            )
        return (case,) if partner is None else (Case.KEY_EXCHANGED, case)

    def finish(self) -> Solution:
        form = self.form
        status = Status.INFEASIBLE if self.phase == 1 else Status.UNBOUNDED if self.ray else Status.OPTIMAL
        trace = None
        if self.recorder:
            self.recorder.add(steps.Finished(status=status))
            trace = steps.GubTrace(
                steps=tuple(self.recorder.steps), arc_count=len(form.instance.network.arcs), form=form
            )
        flows = None if status is Status.INFEASIBLE else form.flows(self.basis.value.items())
        return Solution(status, NAME, self._proof(), flows, trace)

    def _proof(self) -> Proof:
        instance, multipliers = self.form.instance, Multipliers(self.pricer, self.basis)
        if self.ray:
            return Proof(endless=self.form.flows(self.ray.change.items()), arc_count=len(instance.network.arcs))
        # The form rewards a unit as it returns from a sink, and the proof as it leaves a source.
        reward = int(self.phase == 2 and instance.problem.maximises_flow)
        potentials = (Potentials(multipliers.potentials(k)[:-1] + reward) for k in range(len(self.form.blocks)))
        prices = Prices(tuple(potentials), reward)
        return Proof(conflict=prices) if self.phase == 1 else Proof(value_prices=prices) if reward else Proof(prices)

    def _new_potentials(self, multipliers: Multipliers) -> dict[int, Vector]:
        now = {commodity: multipliers.potentials(commodity) for commodity in range(len(self.form.blocks))}
        before, self._potentials_told = self._potentials_told, now
        return {commodity: own for commodity, own in now.items() if own != before.get(commodity)}

    def _loads(self, changed: Mapping[int, Number]) -> dict[int, Number]:
        columns = self.form.columns
        arcs = {columns[column].arc for column in changed if columns[column].kind is ColumnKind.FLOW}
        flows = self.form.flows(item for item in self.basis.value.items() if columns[item[0]].arc in arcs)
        loads = flows.loads(len(self.form.instance.network.arcs))
        return {arc: loads[arc] for arc in sorted(arcs)}
