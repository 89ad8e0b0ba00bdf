"""The sentences of BiNS."""

from collections.abc import Sequence

from netflow.algorithms.bins import steps
from netflow.algorithms.bins.method import FREE
from netflow.algorithms.kit.spanning_tree import ArcState, Cycle
from netflow.frontier.sentences import decimal
from netflow.model.boundary import Point
from netflow.model.numbers import Number, show
from netflow.model.wording import counted, listed
from netflow.ui.scenes.bins_basis import TwoCostBasis
from netflow.ui.scenes.network import term
from netflow.ui.scenes.phrases import more_and_less


class BinsText:
    """Reads the basis from the drawing, so each sentence is asked for once the drawing shows its step."""

    def __init__(self, basis: TwoCostBasis, criteria: tuple[str, str]) -> None:
        self.basis, self.name, (self.first, self.second) = basis, basis.arc_name, criteria

    def idea(self) -> str:
        return (
            f"We want both {self.first} and {self.second} to be low. Start from the plan of least {self.first}, then "
            f"keep moving flow to where it saves the most {self.second} for the extra {self.first}."
        )

    def started(self) -> str:
        basis = self.basis
        opening = (
            f"The thick arcs are a spanning tree{self._root_name()}. A node's potentials are what a unit pays along "
            "it to the root (going against an arc subtracts)"
        )
        if (node := next((node for node, row in basis.rows.items() if any(row.potentials)), None)) is None:
            return f"{opening}."
        first, second = map(show, basis.rows[node].potentials)
        return f"{opening}: from {basis.names[node]}, {self.first} {first} (π₁) and {self.second} {second} (π₂)."

    def _root_name(self) -> str:
        return (
            "" if self.basis.root == self.basis.added_root else f" with its root at {self.basis.names[self.basis.root]}"
        )

    def reduced_costs(self, arc: int) -> str:
        basis = self.basis
        tail, head = basis.tail[arc], basis.head[arc]
        first, second = (
            f"{show(cost[arc])} - {term(basis.rows[tail].potentials[k])} + {term(basis.rows[head].potentials[k])} = "
            f"{show(basis.reduced_costs(arc)[k])}"
            for k, cost in enumerate((basis.cost, basis.cost2))
        )
        return (
            f"An arc outside the tree has two reduced costs. For {self.name(arc)}, {self.first} - "
            f"π₁({basis.names[tail]}) + π₁({basis.names[head]}) = {first}. For {self.second}, with π₂, it is {second}."
        )

    def priced(self, step: steps.Priced) -> str:
        if not step.steepest:
            return (
                f"No arc is eligible: more flow on an empty arc, or less on a full one, would not lower {self.second}."
            )
        arc, count = step.steepest[0], len(step.lambdas)
        way = self.basis.state[arc]
        first, second = (way * cost for cost in self.basis.reduced_costs(arc))
        if count == 1:
            opening = f"Only {self.name(arc)} could lower {self.second}."
        else:
            tied = f" (tied with {counted(len(step.steepest) - 1, 'other')})" if len(step.steepest) > 1 else ""
            opening = f"{count:,} arcs could lower {self.second}, and {self.name(arc)} is the best deal{tied}."
        each = "By its reduced costs, each unit more"
        if way is not ArcState.LOWER:
            both = f"{show(-first)} and {show(-second)}"
            each = f"Its reduced costs, {both}, are for a unit more. It is full, and a unit less"
        unit = f"{each} saves {show(-second)} in {self.second}"
        if step.lambdas[arc] == FREE:
            return f"{opening} {unit} and adds nothing to {self.first}, so this free saving is taken first."
        rate = f"{self.second} ÷ {self.first} = {show(way * second)} ÷ {term(way * first)} = {show(step.lambdas[arc])}"
        return f"{opening} {unit} and adds {show(first)} to {self.first}: the slope λ = {rate}."

    def cornered(self, number: int, point: Point, slopes: tuple[Number, Number]) -> str:
        """``slopes`` are λ on the way to the corner and on the way on, where 0 stands for no way on."""
        before, after = slopes
        if not after:
            why = f"No plan has less {self.second}, so the efficient boundary ends here."
        elif number == 1:
            why = f"From here, less {self.second} means more {self.first}, so the efficient boundary starts here."
        else:
            why = (
                f"The slope λ was {show(before)} and is now {show(after)}: {self.second} is dearer to save from here "
                "on, so the boundary bends."
            )
        totals = f"{self.first} {decimal(point.cost)} and {self.second} {decimal(point.cost2)}"
        return f"{why} This plan is corner {number:,}, with {totals}."

    def skipped(self, arc: int) -> str:
        return (
            f"{self.name(arc)} had the same slope λ, but the tree has changed since. Its reduced cost in {self.second} "
            f"is now {show(self.basis.reduced_costs(arc)[1])}, which saves nothing, so it is skipped."
        )

    def entered(self, step: steps.Entered) -> str:
        moves = list(zip(step.cycle.arcs, step.cycle.directions, strict=True))
        rising, falling = ([self.name(arc) for arc, direction in moves if direction == way] for way in (1, -1))
        return (
            f"{self.name(step.arc)} enters, and closes the cycle {self.basis.cycle_route(step.cycle)}. "
            f"Flow along it puts {more_and_less(rising, falling)}."
        )

    def blocked(self, step: steps.Blocked, cycle: Cycle, entering_arc: int) -> str:
        arc, delta = step.leaving_arc, show(step.delta)
        is_rising = cycle.directions[cycle.arcs.index(arc)] > 0
        limit = f"can take only {delta} more" if is_rising else f"can give up only {delta}"
        moves = f"so δ = {delta} can move" if step.delta else "so no flow moves (δ = 0)"
        if arc == entering_arc:
            outcome = "That arc goes straight to its other bound, and the tree stays as it is."
        elif (ties := step.room.count(step.delta)) > 1:
            outcome = f"Of the {ties:,} arcs that tie, that one is the last on the cycle, so it leaves the tree."
        else:
            outcome = "That arc leaves the tree."
        return f"How much can move? {self.name(arc)} {limit}, the least room on the cycle, {moves}. {outcome}"

    def pivoted(self, step: steps.Pivoted, before: Point, moved: Sequence[int]) -> str:
        tree = ""
        if step.entering_arc != step.leaving_arc:
            nodes = listed([self.basis.names[node] for node in moved], 3, rest="other nodes")
            swap = f"{self.name(step.entering_arc)} replaces {self.name(step.leaving_arc)} in the tree"
            tree = f" {swap}. Beyond the new arc, at {nodes}, both π shift to make its reduced costs 0."
        if not step.delta:
            return f"No flow moves in this degenerate pivot, so both totals stay.{tree}"
        first, second = (
            f"stays at {decimal(old)}" if old == new else f"goes from {decimal(old)} to {decimal(new)}"
            for old, new in zip(before, step.point, strict=True)
        )
        return f"Move {show(step.delta)} along the cycle: {self.first} {first}, and {self.second} {second}.{tree}"
