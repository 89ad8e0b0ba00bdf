"""The five stages, repeated until no subgraph gains.

I-L. Wang and J.-C. Lin, "Solving maximum flows on distribution networks: network compaction and algorithm", section 4
and Figure 10. The paper's search may miss a subgraph and may go on for ever, so here it has a budget, and then a linear
program takes over. That one ends: see docs/algorithms/augmenting.md.
"""

from collections.abc import Iterator, Sequence

from netflow.algorithms.augmenting import components, search, steps
from netflow.algorithms.augmenting.components import Solution
from netflow.algorithms.augmenting.residual import Move, Residual
from netflow.algorithms.augmenting.search import Branch, Subgraph
from netflow.algorithms.augmenting.steepest import SteepestSubgraph
from netflow.model.answer import Rounds
from netflow.model.numbers import UNLIMITED, Number, divide, simplest
from netflow.model.task import Watch
from netflow.model.trace import Recorder

MOST_FAILURES = 8
"""The subgraphs that may fail in one round of the search."""
ROUNDS_PER_BUNDLE = 3
"""The rounds that the search may win by crossing shares, for each bundle with shares. Paths are not counted."""


class Augmenter:
    """One run from the residual network's source to its sink."""

    def __init__(self, residual: Residual, watch: Watch, recorder: Recorder | None = None) -> None:
        self.residual, self.watch, self.recorder = residual, watch, recorder
        self.rounds_left = ROUNDS_PER_BUNDLE * residual.shared_bundles
        self.program: SteepestSubgraph | None = None
        self.ray: Solution | None = None
        """A subgraph that nothing limits."""

    def augmentations(self, rounds: Rounds) -> Iterator[Number]:
        """Runs the method. Yields the gain of each round, and counts the round in ``rounds``."""
        while (solution := self.find_subgraph()) is not None:
            rounds["lp" if self.program else "search"] += 1
            amount = self.find_bottleneck(solution)
            if amount == UNLIMITED:
                self.ray = solution
                return
            yield self.augment(solution, amount)

    def find_subgraph(self) -> Solution | None:
        """Stages 1 to 3. Without shares the search finds a shortest path, and misses none."""
        if self.program:
            return self.ask_program(None)
        if self.residual.shared_bundles and not self.rounds_left:
            return self.ask_program(steps.Handover.ROUNDS)
        for failures, solution in enumerate(self.attempts(), 1):
            if solution and not solution.failure:
                return solution
            if failures == MOST_FAILURES:
                return self.ask_program(steps.Handover.FAILURES)
        return self.ask_program(steps.Handover.EXHAUSTED) if self.residual.shared_bundles else None

    def attempts(self) -> Iterator[Solution | None]:
        """The depth-first search. Yields what comes of each complete subgraph, and None for each dead end."""
        seed = search.seed(self.residual)
        choices = [(seed, self.branches(seed))]
        while choices:
            parent, untried = choices[-1]
            if (branch := next(untried, None)) is None:
                choices.pop()
                continue
            subgraph = self.grow(parent, branch)
            if end := search.dead_end(self.residual, subgraph, parent):
                if self.recorder:
                    self.recorder.add(steps.Stuck(end=end))
                yield None
            elif subgraph.loose_ends:
                choices.append((subgraph, self.branches(subgraph)))
            else:
                solution = self.solve_equations(subgraph.moves)
                self.rounds_left -= not solution.failure and not all(move.is_plain for move in subgraph.moves)
                yield solution

    def branches(self, subgraph: Subgraph) -> Iterator[Branch]:
        """The ways to go on from the subgraph's first loose end, best first."""
        return search.branches(self.residual, subgraph, subgraph.loose_ends[0])

    def grow(self, parent: Subgraph, branch: Branch) -> Subgraph:
        self.watch.tick("Growing an augmenting subgraph")
        subgraph = search.grown(parent, branch)
        if self.recorder:
            self.recorder.add(steps.Grown(subgraph=subgraph))
        return subgraph

    def ask_program(self, why: steps.Handover | None) -> Solution | None:
        self.program = self.program or SteepestSubgraph(self.residual, self.watch)
        moves = self.program.find()
        if self.recorder:
            self.recorder.add(steps.Asked(why=why, found=moves is not None))
            for subgraph in search.retraced(self.residual, moves or ()):
                self.recorder.add(steps.Grown(subgraph=subgraph))
                moves = subgraph.moves
        return None if moves is None else self.solve_equations(moves)

    def solve_equations(self, moves: Sequence[Move]) -> Solution:
        """Stages 2 and 3, which judge any set of open moves, however it was chosen."""
        parts = components.identify(self.residual, moves)
        solution = components.solve(parts)
        if self.recorder:
            self.recorder.add(steps.Decomposed(components=parts))
            self.recorder.add(steps.Solved(solution=solution))
        return solution

    def normalised_capacities(self, solution: Solution) -> dict[int, Number]:
        """By arc: the value of the solution's variable that uses up its room."""
        room = self.residual.room
        return {arc: divide(room(arc, rate), max(rate, -rate)) for arc, rate in solution.rates.items()}

    def find_bottleneck(self, solution: Solution) -> Number:
        """Stage 4: the most that the solution's variable can be."""
        normalised = self.normalised_capacities(solution)
        amount = min(normalised.values())
        if self.recorder:
            self.recorder.add(steps.Measured(normalised=normalised, amount=amount))
        return amount

    def augment(self, solution: Solution, amount: Number) -> Number:
        """Stage 5. Returns the gain."""
        self.residual.push(solution.rates, amount)
        gain = simplest(solution.gain * amount)
        if self.recorder:
            self.recorder.add(steps.Augmented(flows={a: self.residual.flow[a] for a in solution.rates}, gain=gain))
        return gain
