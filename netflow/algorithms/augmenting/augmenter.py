"""The five stages, repeated until no subgraph gains.

I-L. Wang and J.-C. Lin, "Solving maximum flows on distribution networks: network compaction and algorithm", section 4
and Figure 10. Stage 1, finding a subgraph, is done in three ways. Each has a budget, and when it fails the next takes
over for the rest of the run:

1. the quick search (``search``), which follows shortest branches in one order, as one would by hand;
2. the full search (``full_search``), which tries every branch in every order, as section 4.1 asks;
3. a linear program (``steepest``), which always ends, and proves that no subgraph is left.

docs/algorithms/augmenting.md shows why the method ends.
"""

from collections.abc import Iterator, Sequence

from netflow.algorithms.augmenting import components, search, steps
from netflow.algorithms.augmenting.components import Rates
from netflow.algorithms.augmenting.full_search import FullSearch
from netflow.algorithms.augmenting.residual import Move, Residual
from netflow.algorithms.augmenting.search import Branch, Subgraph
from netflow.algorithms.augmenting.steepest import SteepestSubgraph
from netflow.model.numbers import UNLIMITED, Number, divide, simplest
from netflow.model.options import Watch
from netflow.model.solution import Rounds
from netflow.model.trace import Recorder

QUICK_FAILURES = 8
"""The subgraphs that may fail in one round of the quick search."""
QUICK_ROUNDS = 3
"""The rounds that the quick search may take, for each group with shares. Rounds on plain paths are not counted."""
FULL_TRIES = 12_000
"""The partial subgraphs that one full search may try. A small network gets half the square of its groups."""
BRIEF_TRIES = 300
"""The same, for the search that leaves earlier bottlenecks alone."""
RUN_TRIES = 24_000
"""The same, for all the full searches of a run together."""
FULL_ROUNDS = 1
"""The rounds that the full search may take, for each group. An ordinary arc counts as a group."""


class Augmenter:
    """One run from the residual network's source to its sink."""

    def __init__(self, residual: Residual, watch: Watch, recorder: Recorder | None = None) -> None:
        self.residual, self.watch, self.recorder = residual, watch, recorder
        groups = len(residual.moves) // 2
        self.quick_rounds_left = QUICK_ROUNDS * residual.groups_with_shares
        self.full_rounds_left = FULL_ROUNDS * groups
        self.most_tries = min(FULL_TRIES, groups**2 // 2)
        self.tries_left = RUN_TRIES
        self.searches_fully = False
        self.bottlenecks: set[int] = set()
        """The groups that were a bottleneck of the full search, and that no subgraph has used since."""
        self.program: SteepestSubgraph | None = None
        """The linear program, once it has taken over."""
        self.ray: Rates | None = None
        """A subgraph without a bottleneck, if one was found. The flow is then unbounded."""

    def augmentations(self, rounds: Rounds) -> Iterator[Number]:
        """Runs the method. Yields the gain of each round, and counts the round in ``rounds``."""
        while (solution := self.find_subgraph()) is not None:
            rounds["lp" if self.program else "search"] += 1
            amount = self.find_bottleneck(solution)
            if amount == UNLIMITED:
                self.ray = solution
                return
            yield self.augment(solution, amount)

    def find_subgraph(self) -> Rates | None:
        """Stages 1 to 3. None if no subgraph gains."""
        if self.program:
            return self.ask_program(None)
        return self.search_fully(None) if self.searches_fully else self.search_quickly()

    def search_quickly(self) -> Rates | None:
        """Without shares this finds a shortest path, and misses none."""
        if self.residual.groups_with_shares and not self.quick_rounds_left:
            return self.search_fully(steps.Handover.ROUNDS)
        for failures, solution in enumerate(self.attempts(), 1):
            if solution and not solution.failure:
                return solution
            if failures == QUICK_FAILURES:
                return self.search_fully(steps.Handover.FAILURES)
        return self.search_fully(steps.Handover.EXHAUSTED) if self.residual.groups_with_shares else None

    def attempts(self) -> Iterator[Rates | None]:
        """The quick search, depth first. Yields what comes of each complete subgraph, and None for each dead end."""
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
                self.quick_rounds_left -= not solution.failure and not all(move.is_plain for move in subgraph.moves)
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

    def search_fully(self, why: steps.Handover | None) -> Rates | None:
        """Looks briefly for a subgraph that leaves earlier bottlenecks alone, and then for any subgraph.

        Otherwise two subgraphs can take turns for ever, each freeing the other's bottleneck, for ever smaller gains.
        """
        self.searches_fully = True
        if not self.full_rounds_left or self.tries_left <= 0:
            return self.ask_program(steps.Handover.ROUNDS)
        self.full_rounds_left -= 1
        moves = None
        if self.bottlenecks:
            others = self.residual.restricted(lambda move: move.group not in self.bottlenecks)
            moves = (full := FullSearch(others, min(BRIEF_TRIES, self.most_tries), self.watch)).find()
            self.tries_left -= full.tries
        if moves is None:
            moves = (full := FullSearch(self.residual, min(self.most_tries, self.tries_left), self.watch)).find()
            self.tries_left -= full.tries
        if moves is None:
            why = steps.Handover.EXHAUSTED if full.tries < full.most_tries else steps.Handover.FAILURES
            return self.ask_program(why)
        self.bottlenecks -= {move.group for move in moves}
        if self.recorder:
            self.recorder.add(steps.SearchedFully(why=why, tries=full.tries))
        return self.solve_equations(self.traced(moves))

    def ask_program(self, why: steps.Handover | None) -> Rates | None:
        self.program = self.program or SteepestSubgraph(self.residual, self.watch)
        moves = self.program.find()
        if self.recorder:
            self.recorder.add(steps.Asked(why=why, found=moves is not None))
        return None if moves is None else self.solve_equations(self.traced(moves))

    def traced(self, moves: list[Move]) -> list[Move]:
        """Records a subgraph that was found whole, branch by branch. Returns its moves in the order recorded."""
        if self.recorder:
            for subgraph in search.retraced(self.residual, moves):
                self.recorder.add(steps.Grown(subgraph=subgraph))
            return subgraph.moves
        return moves

    def solve_equations(self, moves: Sequence[Move]) -> Rates:
        """Stages 2 and 3: how much each arc changes. The moves may be any open ones, such as a student's."""
        parts = components.identify(self.residual, moves)
        solution = components.solve(parts)
        if self.recorder:
            self.recorder.add(steps.Decomposed(components=parts))
            self.recorder.add(steps.Solved(solution=solution))
        return solution

    def normalised_capacities(self, solution: Rates) -> dict[int, Number]:
        """By arc: the value of the solution's variable that uses up its room."""
        room = self.residual.room
        return {arc: divide(room(arc, rate), max(rate, -rate)) for arc, rate in solution.rates.items()}

    def find_bottleneck(self, solution: Rates) -> Number:
        """Stage 4: the most that the solution's variable can be."""
        normalised = self.normalised_capacities(solution)
        amount = min(normalised.values())
        if self.recorder:
            self.recorder.add(steps.Measured(normalised=normalised, amount=amount))
        return amount

    def augment(self, solution: Rates, amount: Number) -> Number:
        """Stage 5. Returns the gain."""
        self.residual.push(solution.rates, amount)
        if self.searches_fully:
            used = (self.residual.move_over(arc, rate > 0) for arc, rate in solution.rates.items())
            self.bottlenecks.update(move.group for move in used if move and not self.residual.is_open[move.number])
        gain = simplest(solution.gain * amount)
        if self.recorder:
            self.recorder.add(steps.Augmented(flows={a: self.residual.flow[a] for a in solution.rates}, gain=gain))
        return gain
