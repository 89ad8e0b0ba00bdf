"""Maximum flow as a game: the student builds an augmenting path or subgraph arc by arc, then names its bottleneck."""

from collections.abc import Iterable

from netflow.algorithms.augmenting import algebra, components, residual
from netflow.algorithms.augmenting.components import Failure, Rates
from netflow.algorithms.augmenting.method import AugmentingRun
from netflow.algorithms.augmenting.steepest import SteepestSubgraph
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.model.options import Options
from netflow.model.solution import Solution
from netflow.model.vector import Vector
from netflow.model.wording import counted, listed
from netflow.solving.lowering import Chain
from netflow.solving.lowering.naming import LoweredNames
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.solving.run import checked_result
from netflow.teaching.games.game import NO_LIMIT, OPTIMAL, Game, Hint, Move, MoveKind, StrayMove, WrongMove, claim


def over(arc: int, rate: Number) -> Move:
    return Move(MoveKind.ARC if rate > 0 else MoveKind.AGAINST, arc)


class AugmentingGame(Game):
    """Arcs are those of the standard form. The algorithm meets the lower bounds before the first move."""

    def __init__(self, form: StandardForm, start: Vector | None = None, chain: Chain | None = None) -> None:
        """``chain`` leads back to the user's network, if the form is that of a lowered one."""
        self.form, self.run = form, AugmentingRun(form, Options(start=start))
        self.arcs, self.flow = self.run.arcs, self.run.flow
        self.chain = chain or Chain.of(form.instance)
        self.names = LoweredNames(self.chain, form.added_nodes)
        self.noun = "subgraph" if form.instance.network.has_shares else "path"
        self.submit = claim(f"That is my {self.noun}")
        self.picked: list[residual.Move] = []
        self.solution: Rates | None = None
        """The accepted subgraph, while its bottleneck is asked for."""
        self.rounds = 0
        self.result: Result | None = None
        failure = self.run.meet_lower_bounds()
        self.augmenter = self.run.augmenter()
        self.residual = self.augmenter.residual
        self._found = None if failure else self.augmenter.find_subgraph()
        if failure:
            self.opening = "No flow meets the lower bounds, so there is nothing to augment."
            self._finish(failure)
        else:
            self.opening = (
                f"The flow starts at {show(self.value)}. Any augmenting {self.noun} will do. "
                "To take flow back, go against an arc: the Residual view shows both directions."
            )

    @property
    def value(self) -> Number:
        return simplest(self.flow[self.run.return_arc])

    @property
    def rates(self) -> dict[int, Number]:
        """By arc: the direction of what is picked; once it is accepted, the multiple of its variable."""
        if self.solution:
            return dict(self.solution.rates)
        return {arc: rate for move in self.picked for arc, rate in move.rates.items()}

    def arc_name(self, arc: int, rate: Number = 1) -> str:
        ends = self.arcs.tail[arc], self.arcs.head[arc]
        return self.names.arc(arc, *(ends if rate > 0 else ends[::-1]))

    def meant_by(self, arc: int) -> Move:
        """The move that a click on the arc means: backwards if only that way is open, or it joins the picks better."""
        if arc in (rates := self.rates):
            return over(arc, rates[arc])
        loose = self._loose_ends() if self.picked else {self.residual.source: True}

        def fit(rate: int) -> tuple[int, bool]:
            if (move := self.residual.move_over(arc, rate > 0)) is None:
                return 0, False
            joins = sum(loose.get(node) is (amount < 0) for node, amount in move.surplus.items())
            return joins, self.residual.is_open[move.number]

        ahead, back = fit(1), fit(-1)
        return over(arc, -1 if back[1] and back > ahead else 1)

    def prompt(self) -> str:
        if self.solution:
            return f"Click the bottleneck: an arc of the {self.noun} that runs out of room first."
        ends = f"from {self.names.nodes[self.residual.source]} to {self.names.nodes[self.residual.sink]}"
        if self.picked:
            return f"Go on {ends}, then press “{self.submit.words}”. A second click takes an arc off."
        return f"Click the arcs of an augmenting {self.noun} {ends}. If there is none, say that it is optimal."

    def places(self) -> dict[Move, str]:
        if self.solution:
            return {over(arc, rate): self.arc_name(arc, rate) for arc, rate in self.rates.items()}
        return {
            over(arc, rate): self.arc_name(arc, rate) + (" (back)" if rate < 0 <= self.arcs.lower[arc] else "")
            for rate in (1, -1)
            for arc in (*range(self.run.own_arcs), *self.run.terminal_arcs)
        }

    def claims(self) -> list[Move]:
        return [NO_LIMIT] if self.solution else [self.submit if self.picked else OPTIMAL]

    def play(self, move: Move) -> str:
        is_arc = move.kind in (MoveKind.ARC, MoveKind.AGAINST)
        if self.solution and (is_arc or move == NO_LIMIT):
            return self._fill(move.number, self.solution) if is_arc else self._find_no_limit(self.solution)
        if move not in (*self.places(), *self.claims()):
            raise StrayMove(f"This move takes an arc. {self.prompt()}")
        if is_arc:
            return self._pick(move.number, 1 if move.kind is MoveKind.ARC else -1)
        return self._stop() if move == OPTIMAL else self._accept()

    def own_moves(self) -> list[Move]:
        if self.solution:
            return self._bottlenecks(self.solution)[:1] or [NO_LIMIT]
        wanted = self._moves_of(self._found.rates.items()) if self._found else []
        toggled = [move for move in self.picked if move not in wanted] + [m for m in wanted if m not in self.picked]
        return [*(over(*next(iter(move.rates.items()))) for move in toggled), self.submit if wanted else OPTIMAL]

    def hints(self) -> tuple[Hint, Hint]:
        if self.solution:
            how = "An arc's room is its capacity less its flow; going against it, its flow less its lower bound."
            if self.noun == "subgraph":
                how += " An arc that changes by 0.5a lets a be twice its room. Find the arc that allows least."
            tight = tuple(self._bottlenecks(self.solution))
            if not tight:
                return Hint(how), Hint("No arc has a limit.")
            return Hint(how), Hint(f"{self._limit(tight[0].number, self.solution)}. The bottleneck is marked.", tight)
        how = "From the source, follow arcs with room or go against arcs with flow. The Residual view shows them."
        how += " Every branch of a split or assembly node needs a way on." * (self.noun == "subgraph")
        if self._found is None:
            return Hint(how), Hint(f"No {self.noun} gains any more.")
        arcs = tuple(over(arc, rate) for arc, rate in self._found.rates.items())
        return Hint(how), Hint(
            f"One augmenting {self.noun} is marked: {self._named(self._found.rates.items(), 5)}.", arcs
        )

    def _moves_of(self, rates: Iterable[tuple[int, Number]]) -> list[residual.Move]:
        return list(dict.fromkeys(move for arc, rate in rates if (move := self.residual.move_over(arc, rate > 0))))

    def _named(self, rates: Iterable[tuple[int, Number]], most: int = 3) -> str:
        return listed([self.arc_name(arc, rate) for arc, rate in rates], most)

    def _room(self, arc: int, rate: Number) -> str:
        flow, lower, upper = self.flow[arc], self.arcs.lower[arc], self.arcs.upper[arc]
        if rate > 0:
            why = f"capacity {show(upper)} less flow {show(flow)}"
        elif lower < 0:
            why = f"capacity {show(-lower)} less flow {show(-flow)}"
        else:
            why = f"the flow of {show(flow)} the other way" + f", less its lower bound of {show(lower)}" * (lower > 0)
        return f"{self.arc_name(arc, rate)} has room for {show(self.residual.room(arc, rate))} ({why})"

    def _pick(self, arc: int, rate: int) -> str:
        if (move := self.residual.move_over(arc, rate > 0)) is None:
            raise WrongMove(f"The shares that tie {self.arc_name(arc)} to other arcs disagree, so it must stay empty.")
        if move in self.picked:
            self.picked.remove(move)
            return f"Taken off: {self._named(move.rates.items())}."
        if full := [other for other in move.rates if not self.residual.room(other, rate)]:
            why = "it is full" if rate > 0 else "there is no flow to take back"
            if arc in full:
                raise WrongMove(f"{self._room(arc, rate)}: {why}.")
            raise WrongMove(
                f"Shares tie {self.arc_name(arc, rate)} to another arc. {self._room(full[0], rate)}: {why}."
            )
        self.picked = [*(other for other in self.picked if other.group != move.group), move]
        tied = self._named((other, rate) for other in move.rates if other != arc)
        return f"{self._room(arc, rate)}." + (f" Its share brings in {tied} too." if tied else "")

    def _loose_ends(self) -> dict[int, bool]:
        """The inner nodes that the picked arcs only bring flow to (True), or only take it from."""
        sides: dict[int, set[bool]] = {}
        for move in self.picked:
            for node, amount in move.surplus.items():
                sides.setdefault(node, set()).add(amount > 0)
        terminals = (self.residual.source, self.residual.sink)
        return {node: seen.pop() for node, seen in sides.items() if len(seen) == 1 and node not in terminals}

    def _accept(self) -> str:
        for node, has_surplus in self._loose_ends().items():
            touching = self._named(
                (arc, rate) for arc, rate in self.rates.items() if node in (self.arcs.tail[arc], self.arcs.head[arc])
            )
            trouble = "reaches {} by {}, and no arc of yours takes it on"
            if not has_surplus:
                trouble = "leaves {} by {}, and no arc of yours brings it there"
            raise WrongMove(f"Flow {trouble.format(self.names.nodes[node], touching)}. What goes in must come out.")
        parts = components.identify(self.residual, self.picked)
        solution = components.solve(parts)
        if solution.failure and solution.dimensions > 1:
            solution = self._steepest_part() or solution
        balance = algebra.abridged(
            [f"{self.names.nodes[b.node]}: {algebra.equation(b)}" for b in parts.equations], "; ", 60
        )
        if solution.failure is Failure.NO_GAIN:
            raise WrongMove(
                f"It balances, but the source's gain is {algebra.gain(parts.source, solution)}, so it is no help."
            )
        if solution.failure:
            raise WrongMove(
                f"What enters a node must leave it ({balance}). With no unknown negative, that allows no gain."
            )
        spare = self._named((arc, rate) for arc, rate in self.rates.items() if arc not in solution.rates)
        self.solution = solution
        said = f"{self._named(solution.rates.items(), 5)}: that is an augmenting {self.noun}."
        if self.noun == "subgraph":
            relations = algebra.abridged(algebra.relations(solution), width=40)
            gain = algebra.term(solution.gain, solution.variable)
            said = f"Every node balances{f' with {relations}' if relations else ''}, and the source's gain is {gain}."
        return said + (f" It does without {spare}." if spare else "")

    def _steepest_part(self) -> Rates | None:
        """With several free variables, only a mix of them may gain. The linear program finds one that does."""
        within = self.residual.restricted(lambda move: move in self.picked)
        moves = SteepestSubgraph(within, self.augmenter.watch).find()
        return None if moves is None else self.augmenter.solve_equations(moves)

    def _bottlenecks(self, solution: Rates) -> list[Move]:
        least, allowed = self.augmenter.find_bottleneck(solution), self.augmenter.normalised_capacities(solution)
        return [over(arc, rate) for arc, rate in solution.rates.items() if allowed[arc] == least != UNLIMITED]

    def _limit(self, arc: int, solution: Rates) -> str:
        rate = solution.rates[arc]
        if self.noun == "path":
            return self._room(arc, rate)
        return algebra.limit(self.arc_name(arc, rate), self.residual.room(arc, rate), rate, solution.variable)

    def _fill(self, arc: int, solution: Rates) -> str:
        if arc not in solution.rates:
            raise WrongMove(f"{self.arc_name(arc)} is not in the {self.noun}, so its flow stays as it is.")
        rate, least = solution.rates[arc], self.augmenter.find_bottleneck(solution)
        if (allowed := self.augmenter.normalised_capacities(solution)[arc]) == UNLIMITED:
            raise WrongMove(f"{self.arc_name(arc, rate)} has no limit, so it never runs out of room.")
        if allowed != least:
            raise WrongMove(f"{self._limit(arc, solution)}, but another arc allows only {show(least)}.")
        said = f"{self._limit(arc, solution)}. No arc allows less. The flow rises from {show(self.value)}"
        self.flow[self.run.return_arc] += self.augmenter.augment(solution, least)
        self.picked, self.solution, self.rounds = [], None, self.rounds + 1
        self._found = self.augmenter.find_subgraph()
        return f"{said} to {show(self.value)}."

    def _find_no_limit(self, solution: Rates) -> str:
        if tight := self._bottlenecks(solution):
            raise WrongMove(f"An arc does run out of room: {self._limit(tight[0].number, solution)}.")
        self.augmenter.ray = solution
        self._finish(self.run.conclude(self.augmenter))
        return f"No arc of this {self.noun} has a limit, so the flow can grow without end."

    def _stop(self) -> str:
        if self._found:
            gain = show(simplest(self._found.gain * self.augmenter.find_bottleneck(self._found)))
            raise WrongMove(f"Not yet: the flow is {show(self.value)}, and one more {self.noun} can add {gain}.")
        self._finish(self.run.conclude(self.augmenter))
        return f"No {self.noun} gains after {counted(self.rounds, 'round')}."

    def _finish(self, solution: Solution) -> None:
        self.result, self.is_over = checked_result(self.form.instance, solution, Method.AUGMENTING, self.chain), True
        self.picked, self.solution = [], None
