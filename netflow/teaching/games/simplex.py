"""The network simplex as a game: the student names the entering arc, then the leaving arc."""

from copy import copy

from netflow.algorithms.kit.spanning_tree import ArcState, Cycle
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.algorithms.network_simplex import pivot_text
from netflow.algorithms.network_simplex.first_tree import FirstTree
from netflow.algorithms.network_simplex.method import NAME, NetworkSimplex
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.model.options import Basis, EnteringRule
from netflow.model.wording import counted, listed
from netflow.solving.lowering import Chain
from netflow.solving.lowering.naming import ROOT, LoweredNames
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.solving.run import checked_result
from netflow.teaching.games.game import NO_LIMIT, OPTIMAL, Game, Hint, Move, MoveKind, StrayMove, WrongMove


class SimplexGame(Game):
    """Any eligible arc may enter and any blocking arc may leave. Arcs are those of ``simplex.problem``.

    A blocking arc that is not Cunningham's may cost the tree its strong feasibility, and then pivots can cycle. If a
    basis comes back, the algorithm's own moves follow Bland's rule until some flow moves.
    """

    def __init__(
        self,
        form: StandardForm,
        rule: EnteringRule = EnteringRule.MOST_VIOLATED,
        chain: Chain | None = None,
        basis: Basis | None = None,
    ) -> None:
        """``chain`` leads back to the user's network, if the form is that of a lowered one.

        Without a feasible ``basis`` the game starts from big M.
        """
        first = None if basis is None else FirstTree.of(form.problem, basis)
        self.form, self.simplex = form, NetworkSimplex(form.problem, rule, first=first)
        self.tree = self.simplex.tree
        self.chain = chain or Chain.of(form.instance)
        self.names = LoweredNames(self.chain, [*form.added_nodes, ROOT])
        self.entering_arc = 0
        self.cycle: Cycle | None = None
        """The entering arc's cycle, while the student chooses the leaving arc."""
        self.pivots, self.has_cycled = 0, False
        self.result: Result | None = None
        self._bases = {tuple(self.tree.state)}
        tree = "is the thick arcs"
        if basis is None:
            tree = f"joins every node to a root by an artificial arc costing {show(self.simplex.cost[-1])}"
        self.opening = f"The first tree {tree}. Any eligible arc may enter, and any blocking arc may leave."

    def arc_name(self, arc: int) -> str:
        return self.names.arc(arc, self.tree.tail[arc], self.tree.head[arc])

    def prompt(self) -> str:
        if self.cycle is None:
            return "Click an arc to enter the tree. If none is eligible, say that it is optimal."
        return f"{self.arc_name(self.entering_arc)} enters and closes the marked cycle. Click an arc that blocks it."

    def places(self) -> dict[Move, str]:
        artificial = range(self.simplex.real_arcs, len(self.tree.state)) if self.simplex.is_big_m else ()
        arcs = (*range(self.simplex.real_arcs), *(arc for arc in artificial if self.tree.state[arc] is ArcState.TREE))
        return {Move(MoveKind.ARC, arc): self.arc_name(arc) for arc in arcs}

    def claims(self) -> list[Move]:
        return [OPTIMAL if self.cycle is None else NO_LIMIT]

    def play(self, move: Move) -> str:
        if move not in (*self.places(), *self.claims()):
            raise StrayMove(f"This move takes an arc. {self.prompt()}")
        if self.cycle is None:
            return self._stop() if move == OPTIMAL else self._enter(move.number)
        return self._find_no_limit(self.cycle) if move == NO_LIMIT else self._leave(move.number, self.cycle)

    def own_moves(self) -> list[Move]:
        if not (valid := self._valid_arcs()):
            return self.claims()
        if self.has_cycled:
            return [Move(MoveKind.ARC, min(valid))]
        if self.cycle is not None:
            return [Move(MoveKind.ARC, self.tree.leaving_arc(self.cycle)[0])]
        arc = copy(self.simplex.search).choose(self.simplex.violation).entering_arc
        assert arc is not None
        return [Move(MoveKind.ARC, arc)]

    def hints(self) -> tuple[Hint, Hint]:
        valid = self._valid_arcs()
        marked = tuple(Move(MoveKind.ARC, arc) for arc in valid)
        if self.cycle is None:
            how = (
                "Reduced cost = cost - π(from) + π(to). An arc is eligible at its lower bound if that is negative, "
                "and at its capacity if it is positive."
            )
            where = "No arc is eligible."
            if valid:
                where = f"The eligible arcs are marked. {self._priced(valid[0])}."
        else:
            how = (
                "An arc along the cycle has room up to its capacity; one against it, down to its lower bound. "
                "An arc with the least room blocks, and that may be the entering arc."
            )
            where = f"{self._rooms(self.cycle)}. {'The blocking arcs are marked.' if valid else 'No arc blocks.'}"
        return Hint(how), Hint(where, marked)

    def _valid_arcs(self) -> list[int]:
        if self.cycle is None:
            return [arc for arc in range(self.simplex.real_arcs) if self.simplex.violation(arc) > 0]
        delta = self.tree.leaving_arc(self.cycle)[1]
        return [arc for arc, room in self._room(self.cycle).items() if room == delta != UNLIMITED]

    def _room(self, cycle: Cycle) -> dict[int, Number]:
        return dict(zip(cycle.arcs, self.tree.room(cycle), strict=True))

    def _rooms(self, cycle: Cycle) -> str:
        return pivot_text.rooms(cycle, self.tree.room(cycle), self.arc_name)

    def _priced(self, arc: int) -> str:
        ends = (
            (self.names.nodes[node], self.simplex.potential[node])
            for node in (self.tree.tail[arc], self.tree.head[arc])
        )
        return (
            f"The reduced cost of {self.arc_name(arc)} = {pivot_text.reduced_cost_sum(self.simplex.cost[arc], *ends)}"
        )

    def _enter(self, arc: int) -> str:
        simplex, tree, priced = self.simplex, self.tree, self._priced(arc)
        if tree.state[arc] is ArcState.TREE:
            raise WrongMove(f"{priced}: it is in the tree already. The entering arc comes from outside it.")
        if tree.lower[arc] == tree.upper[arc]:
            raise WrongMove(f"{self.arc_name(arc)} must carry exactly {show(tree.lower[arc])}, so it can't enter.")
        way = "lower bound, so its flow can only rise"
        if tree.state[arc] is ArcState.UPPER:
            way = "capacity, so its flow can only fall"
        if (saving := simplest(simplex.violation(arc))) <= 0:
            outcome = f"cost {show(-saving)} more a unit" if saving else "save nothing"
            raise WrongMove(f"{priced}. It is at its {way}, and that would {outcome}.")
        own = self.own_moves()[0].number
        if own == arc:
            simplex.choose_entering_arc()  # The search goes on from here next time.
        self.entering_arc, self.cycle = arc, simplex.find_cycle(arc)
        other = f" The algorithm would take {self.arc_name(own)}, which saves {show(simplex.violation(own))}."
        return f"{priced}, so it enters and saves {show(saving)} a unit.{'' if own == arc else other}"

    def _leave(self, arc: int, cycle: Cycle) -> str:
        name, room = self.arc_name(arc), self._room(cycle)
        own, delta = self.tree.leaving_arc(cycle)
        if arc not in room:
            stays = show(self.tree.flow[arc])
            raise WrongMove(f"{name} is not on the cycle, so its flow stays at {stays} and it can't block.")
        if room[arc] == UNLIMITED:
            raise WrongMove(f"The flow on {name} rises and it has no capacity to reach, so it never blocks.")
        if room[arc] != delta:
            raise WrongMove(f"{self._room_of(arc, cycle)}, but another arc of the cycle has only {show(delta)}.")
        outcome = "goes straight to its other bound" if arc == self.entering_arc else "leaves"
        said = f"{name} has the least room, {show(delta)}, so it {outcome}. {pivot_text.push(delta)}"
        if arc != own and not self.has_cycled:
            said += f" Cunningham's rule would take {self.arc_name(own)}, the last to block, to rule out cycling."
        self.simplex.pivot(self.entering_arc, arc, cycle, delta)
        self.cycle, self.pivots = None, self.pivots + 1
        return said + self._watch_for_cycling(has_advanced=bool(delta))

    def _room_of(self, arc: int, cycle: Cycle) -> str:
        tree, along = self.tree, cycle.directions[cycle.arcs.index(arc)] > 0
        high, low = (tree.upper[arc], tree.flow[arc]) if along else (tree.flow[arc], tree.lower[arc])
        room = f"{show(high)} - {show(low)} = {show(self._room(cycle)[arc])}"
        return f"The flow on {self.arc_name(arc)} can {'rise' if along else 'fall'} by {room}"

    def _watch_for_cycling(self, has_advanced: bool) -> str:
        if has_advanced:
            self._bases, self.has_cycled = set(), False
        is_back = (basis := tuple(self.tree.state)) in self._bases
        self._bases.add(basis)
        self.has_cycled |= is_back
        return " This tree has been here before: the pivots are cycling." if is_back else ""

    def _stop(self) -> str:
        if eligible := self._valid_arcs():
            savings = listed([show(self.simplex.violation(arc)) for arc in eligible], 4)
            raise WrongMove(f"Not yet: {counted(len(eligible), 'arc')} could still enter, saving {savings} a unit.")
        self._finish()
        stranded = "" if self.simplex.is_feasible() else " Artificial arcs still carry flow, so no plan is feasible."
        return f"No arc is eligible after {counted(self.pivots, 'pivot')}.{stranded}"

    def _find_no_limit(self, cycle: Cycle) -> str:
        if self._valid_arcs():
            raise WrongMove(f"An arc of the cycle does reach a bound: {self._rooms(cycle)}.")
        self.simplex.unlimited_cycle, self.cycle = cycle.arcs, None
        said = "No arc blocks the cycle, and every unit sent around it gains."
        if self.simplex.is_feasible():
            self._finish()
            return said
        self.simplex.drop_costs()
        self._watch_for_cycling(has_advanced=True)
        return f"{said} The problem is unbounded if it is feasible at all. To settle that, real arcs now cost 0."

    def _finish(self) -> None:
        solution = self.form.lift(self.simplex.finish(), NAME)
        self.result, self.is_over = (
            checked_result(self.form.instance, solution, Method.NETWORK_SIMPLEX, self.chain),
            True,
        )
