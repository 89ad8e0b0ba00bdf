"""Compaction as a game: the student points at a node or an arc, then names the rule that applies there."""

from netflow.compaction import Compactor, steps
from netflow.compaction.graph import pair
from netflow.compaction.links import SIDES, Link, Side
from netflow.compaction.step_text import StepDescriber
from netflow.model.network import Network
from netflow.model.numbers import show
from netflow.model.wording import counted, listed
from netflow.teaching.games.game import Game, Hint, Move, MoveKind, StrayMove, WrongMove, claim

COMPACT = claim("It is compact now")
NEEDS = {
    "C1": "a split node fed only by another split node (or the mirror, for assembly nodes)",
    "C2": "a node with one arc in and one arc out",
    "C3": "parallel arcs",
    "Tidy": "a lone share, a loop, or a share that comes straight back",
    "C4": "arcs tied by shares that would not all fill together",
}


def places_of(step: steps.Rewrite) -> list[Move]:
    """The nodes and arcs that a student may click to choose this step, best first. An arc's number is its row."""
    nodes: tuple[int, ...] = step.removed_nodes
    links: tuple[Link, ...] = step.removed
    match step:
        case steps.GroupMerged():
            nodes, links = (*nodes, step.root), tuple(step.stems.values())
        case steps.CapacitiesAligned():
            nodes = step.nodes
        case steps.ShareDropped() | steps.ReturnFolded():
            nodes, links = (step.side.near(links[0]),), links[:1]
    return [*(Move(MoveKind.NODE, node) for node in nodes), *(Move(MoveKind.ARC, link.row) for link in links)]


class CompactionGame(Game):
    """The rules may be applied in any order. The algorithm takes them in that of its pseudocode."""

    opening = "Apply the rules in any order. Each keeps the maximum flow as it is."

    def __init__(self, network: Network, sources: tuple[str, ...] = (), sinks: tuple[str, ...] = ()) -> None:
        self.compactor, self.describer = Compactor(network, sources, sinks), StepDescriber(network)
        self.graph, self.names = self.compactor.graph, network.nodes.names
        self.steps = self.compactor.moves()
        """The steps that could come next."""
        self.place: Move | None = None
        """What was pointed at, while its rule is asked for."""

    def prompt(self) -> str:
        if self.place is None:
            return "Click a node or an arc where a rule applies. If there is none, say that it is compact."
        return f"Which rule applies at {self.places()[self.place]}? Press its button, or click another place."

    def places(self) -> dict[Move, str]:
        gone = self.graph.removed_nodes
        nodes = {Move(MoveKind.NODE, node): name for node, name in enumerate(self.names) if node not in gone}
        return nodes | {
            Move(MoveKind.ARC, row): self.describer.arc(link) for row, link in sorted(self.graph.links.items())
        }

    def claims(self) -> list[Move]:
        return [COMPACT] if self.place is None else [claim(rule) for rule in NEEDS]

    def play(self, move: Move) -> str:
        if move in self.places():
            if not self._steps_at(move):
                raise WrongMove(f"No rule applies there. {self._describe(move)}")
            self.place = move
            return f"A rule does apply at {self.places()[move]}."
        if move not in self.claims():
            raise StrayMove(f"That is not asked now. {self.prompt()}")
        return self._stop() if self.place is None else self._apply(move.words, self.place)

    def own_moves(self) -> list[Move]:
        if self.place is not None:
            return [claim(self._steps_at(self.place)[0].rule)]
        return [places_of(self.steps[0])[0], claim(self.steps[0].rule)] if self.steps else [COMPACT]

    def hints(self) -> tuple[Hint, Hint]:
        if self.place is not None:
            step = self._steps_at(self.place)[0]
            return Hint(self._describe(self.place)), Hint(
                f"{self.describer.describe(step).move}. It needs {NEEDS[step.rule]}."
            )
        how = Hint(
            "Look for a split node fed only by another (C1), a node with one arc in and one out (C2), parallel arcs "
            "(C3), a lone share or a loop (Tidy), or shares whose arcs would not fill together (C4)."
        )
        if not self.steps:
            return how, Hint("No rule is left to apply.")
        return how, Hint("A rule applies at each marked place.", tuple(places_of(step)[0] for step in self.steps))

    def _steps_at(self, place: Move) -> list[steps.Rewrite]:
        return [step for step in self.steps if place in places_of(step)]

    def _apply(self, rule: str, place: Move) -> str:
        step = next((step for step in self._steps_at(place) if step.rule == rule), None)
        if step is None:
            raise WrongMove(f"{rule} is for {NEEDS[rule]}. {self._describe(place)}")
        self.compactor.apply(step)
        self.steps, self.place = self.compactor.moves(), None
        return self.describer.describe(step).sentence

    def _stop(self) -> str:
        if self.steps:
            rules = listed(list(dict.fromkeys(step.rule for step in self.steps)))
            raise WrongMove(f"Not yet: {counted(len(self.steps), 'step')} could come next, by {rules}.")
        self.is_over = True
        return "No rule is left to apply."

    def _describe(self, place: Move) -> str:
        """The facts about a place that decide which rules apply."""
        graph, name, number = self.graph, self.places()[place], place.number
        if place.kind is MoveKind.ARC:
            where: tuple[int, ...] = pair(graph.links[number])
            others = sum(pair(link) == where for link in graph.links.values()) - 1
            facts = f"{name} has {counted(others, 'parallel arc') if others else 'no parallel arc'}"
            facts += f"; {self._degree(where[0])}; {self._degree(where[1])}."
        else:
            where = (number,)
            facts = f"{self._degree(number)}."
            facts += "".join(self._shares(side, number) for side in SIDES if graph.has_shares(side, number))
        obstacles = [place.obstacle for place in self.compactor.blocked() if place.nodes == where]
        return f"{facts} {obstacles[0].value} hold a rule back there." if obstacles else facts

    def _degree(self, node: int) -> str:
        arcs_in, arcs_out = len(self.graph.entering[node]), len(self.graph.leaving[node])
        return f"{self.names[node]} has {counted(arcs_in, 'arc')} in and {arcs_out} out"

    def _shares(self, side: Side, node: int) -> str:
        links = self.graph.in_order(self.graph.branches(side, node))
        parts = listed([self._share(side, link) for link in links], 3, rest="other arcs")
        return f" It is {'a' if side is Side.SPLIT else 'an'} {side.value} node, with {parts}."

    def _share(self, side: Side, link: Link) -> str:
        return f"{self.describer.arc(link)} (capacity {show(link.capacity)}, share {show(side.share(link))})"
