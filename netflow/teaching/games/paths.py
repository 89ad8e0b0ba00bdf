"""One game for the methods that fill a path or a cycle: the student picks its arcs, then names its bottleneck."""

from collections import Counter

from netflow.algorithms.cycle_cancelling.method import CycleCancelling
from netflow.algorithms.dinic.method import Dinic
from netflow.algorithms.kit.flow_run import PathRun
from netflow.algorithms.kit.residual import Path
from netflow.algorithms.kit.search import Found
from netflow.algorithms.successive_shortest_paths.method import SuccessiveShortestPaths
from netflow.model.numbers import Number, show, simplest
from netflow.model.wording import counted, listed
from netflow.teaching.games.game import Hint, Move, StrayMove, WrongMove, claim
from netflow.teaching.games.textbook import TextbookGame, move_on, moves_on

ENDS_LIMIT_IT = claim("Supply or demand limits it")


class PathGame(TextbookGame[PathRun]):
    """Any augmenting path will do, as for Ford and Fulkerson. A subclass says what else its method asks of one."""

    noun, wanted = "path", "an augmenting path"
    none_left = claim("No path is left")
    how = "Follow arcs that have room, or go against arcs that carry flow. The Residual view shows both kinds."

    picked: Path = ()
    accepted: Found | None = None
    """The student's path, while its bottleneck is asked for."""

    def begin(self) -> None:
        self.own = self.run.search()
        self.opening = (
            f"Pick {self.wanted}: any one will do. To take flow back, go against an arc. "
            "The Residual view shows both directions."
        )

    @property
    def submit(self) -> Move:
        return claim(f"That is my {self.noun}")

    def prompt(self) -> str:
        if self.accepted:
            return f"Click the bottleneck: an arc of the {self.noun} that has the least room."
        if self.picked:
            return f"Complete the {self.noun}, then press “{self.submit.words}”. A second click takes an arc off."
        return f"Click the arcs of {self.wanted}{self.from_and_to()}. If there is none, say so."

    def from_and_to(self) -> str:
        lacking = [node for node, excess in enumerate(self.residual.excess) if excess < 0]
        starts, goals = (
            listed(list(map(self.text.node, ends)), 3, "or") for ends in (self.residual.with_excess(), lacking)
        )
        return f" from {starts} to {goals}" if lacking else ""

    def places(self) -> dict[Move, str]:
        return self.named(self.picked if self.accepted else self.ways())

    def claims(self) -> list[Move]:
        if self.accepted:
            return [ENDS_LIMIT_IT] if self.text.end_limits(self.picked) else []
        return [self.submit if self.picked else self.none_left]

    def meant_by(self, arc: int) -> Move:
        """Backwards if it is picked that way, or has flow to give back and joins the picked arcs better that way."""
        residual, along, back = self.residual, 2 * arc, 2 * arc + 1
        if along in self.picked or back in self.picked:
            return move_on(along if along in self.picked else back)
        loose = self._loose_ends()

        def fit(way: int) -> tuple[int, bool]:
            return (loose[residual.start[way]] > 0) + (loose[residual.end[way]] < 0), residual.room[way] > 0

        return move_on(back if residual.room[back] and fit(back) > fit(along) else along)

    def play(self, move: Move) -> str:
        if (way := self.way_of(move)) is None and move not in self.claims():
            raise StrayMove(f"This move takes an arc. {self.prompt()}")
        if self.accepted:
            return self._fill(self.accepted, way)
        if way is not None:
            return self._pick(way)
        return self._accept() if self.picked else self._stop()

    def own_moves(self) -> list[Move]:
        if self.accepted:
            return [*moves_on(self._bottlenecks()), ENDS_LIMIT_IT][:1]
        own = self.own.path or ()
        toggled = [way for way in self.picked if way not in own] + [way for way in own if way not in self.picked]
        return [*moves_on(toggled), self.submit if own else self.none_left]

    def hints(self) -> tuple[Hint, Hint]:
        if self.accepted:
            how = (
                "An arc's room is its capacity less its flow. Going against it, it is the flow that can be taken back."
            )
            if tight := self._bottlenecks():
                return Hint(how), Hint(f"{self.text.rooms(self.picked)}. The bottleneck is marked.", moves_on(tight))
            return Hint(how), Hint(f"No arc runs out of room, since {self._end_limit()}.")
        if own := self.own.path:
            return Hint(self.how), Hint(f"One such {self.noun} is marked: {self.text.route(own)}.", moves_on(own))
        return Hint(self.how), Hint(f"{self.none_left.words}.")

    def check_arc(self, way: int) -> None:
        """Raises WrongMove if the method can't use this residual arc, although it has room."""

    def judge(self, path: Path) -> tuple[Found, str]:
        """The path as the method's search would give it, and why it is right. Raises WrongMove if it is not."""
        return Found(path, {}), "is an augmenting path"

    def _pick(self, way: int) -> str:
        if way in self.picked:
            self.picked = tuple(other for other in self.picked if other != way)
            return f"Taken off: {self.text.way(way)}."
        self.require_room(way)
        self.check_arc(way)
        self.picked = (*(other for other in self.picked if other != way ^ 1), way)
        return f"{self.text.room(way)}."

    def _loose_ends(self) -> Counter[int]:
        """By node: 1 where the picked arcs must go on from, and -1 where they must lead to."""
        residual = self.residual
        loose = Counter({node: 1 if excess > 0 else -1 for node, excess in enumerate(residual.excess) if excess})
        loose = loose if self.noun == "path" else Counter()
        loose.update(residual.end[way] for way in self.picked)
        loose.subtract(residual.start[way] for way in self.picked)
        return loose

    def _in_order(self) -> Path:
        """The picked arcs, end to end."""
        residual, text = self.residual, self.text
        for side, verb in ((residual.start, "leave"), (residual.end, "enter")):
            node, count = Counter(side[way] for way in self.picked).most_common(1)[0]
            if count > 1:
                raise WrongMove(
                    f"{count} of your arcs {verb} {text.node(node)}, but a {self.noun} passes a node only once."
                )
        onward, entered = {residual.start[way]: way for way in self.picked}, {residual.end[way] for way in self.picked}
        node, path = next((node for node in onward if node not in entered), residual.start[self.picked[0]]), []
        while node in onward:
            path.append(onward.pop(node))
            node = residual.end[path[-1]]
        if onward:
            apart = text.way(next(iter(onward.values())))
            raise WrongMove(f"Your arcs don't join up: {text.route(tuple(path))} does not lead on to {apart}.")
        return tuple(path)

    def check_ends(self, path: Path) -> None:
        residual, route = self.residual, self.text.route(path)
        start, end = residual.start[path[0]], residual.end[path[-1]]
        if start == end:
            trouble = "comes back to its start, so it delivers nothing"
        elif residual.excess[start] <= 0:
            trouble = f"starts at {self.text.node(start)}, which has nothing to send"
        elif residual.excess[end] >= 0:
            trouble = f"ends at {self.text.node(end)}, where the flow can't stay"
        else:
            return
        raise WrongMove(f"{route} {trouble}. A path must go{self.from_and_to() or ' to a node that needs flow'}.")

    def _accept(self) -> str:
        self.check_ends(path := self._in_order())
        self.accepted, why = self.judge(path)
        self.picked = path
        return f"{self.text.route(path)} {why}."

    def _bottlenecks(self) -> list[int]:
        least = self.residual.bottleneck(self.picked)
        return [way for way in self.picked if self.residual.room[way] == least]

    def _end_limit(self) -> str:
        return min(self.text.end_limits(self.picked).values())[1]

    def _fill(self, found: Found, way: int | None) -> str:
        residual, text, path = self.residual, self.text, self.picked
        least = residual.bottleneck(path)
        if way is None:
            if min(text.end_limits(path).values())[0] > least:
                raise WrongMove(f"{self._end_limit()}, but an arc of the path has room for only {show(least)}.")
            said = self._end_limit()
        elif (way := next((own for own in path if own // 2 == way // 2), way)) not in path:
            raise WrongMove(f"{text.arc(way // 2)} is not on the {self.noun}, so its flow stays as it is.")
        elif residual.room[way] > least:
            tighter = f"another arc has room for only {show(least)}" if self._bottlenecks() else self._end_limit()
            raise WrongMove(f"{text.room(way)}, but {tighter}.")
        else:
            said = text.room(way)
        self.run.follow(found)
        self.picked, self.accepted = (), None
        return f"{said}, and nothing allows less. So δ = {show(least)} is sent.{self.go_on(path, least)}"

    def go_on(self, path: Path, amount: Number) -> str:
        """Works out the next position, and says anything that the student should know about it."""
        self.own = self.run.search()
        return ""

    def _stop(self) -> str:
        if own := self.own.path:
            raise WrongMove(f"Not yet: there is {self.wanted} that can carry {show(self.residual.bottleneck(own))}.")
        self.finish()
        stranded = "" if self.run.is_feasible() else " Some demand is still unmet, so no flow is feasible."
        return f"{self.none_left.words} after {counted(self.run.rounds, 'round')}.{stranded}"


class FewestArcsGame(PathGame):
    wanted = "a shortest augmenting path"
    how = "Search breadth first: the nodes one arc from the source, then those two arcs away, by arcs with room."

    def judge(self, path: Path) -> tuple[Found, str]:
        assert self.own.path
        if len(path) > len(self.own.path):
            raise WrongMove(
                f"{self.text.route(path)} has room, but it has {len(path)} arcs. Edmonds-Karp takes a path with the "
                f"fewest, and there is one with {len(self.own.path)}."
            )
        return Found(path, {}), f"has {counted(len(path), 'arc')}, and no augmenting path has fewer"


class LevelGraphGame(PathGame):
    run: Dinic
    wanted = "a path in the level graph"
    how = "Each node shows its level. Use only arcs that have room and go up by exactly one level."

    def check_arc(self, way: int) -> None:
        levels, text = self.run.levels, self.text
        start, end = self.residual.start[way], self.residual.end[way]
        for node in (start, end):
            if node not in levels:
                why = "it is no nearer to the source than the sink is" if levels else "no search reaches the sink now"
                raise WrongMove(f"{text.node(node)} is not in the level graph: {why}.")
        if levels[end] != levels[start] + 1:
            raise WrongMove(
                f"{text.way(way)} goes from level {levels[start]} to level {levels[end]}. In this phase, each arc "
                "must go up by exactly one."
            )

    def go_on(self, path: Path, amount: Number) -> str:
        phases = self.run.phases
        super().go_on(path, amount)
        return " That completes a blocking flow, and a new search gives new levels." * (self.run.phases > phases)


class CheapestPathGame(PathGame):
    run: SuccessiveShortestPaths
    wanted = "a cheapest path"
    how = (
        "Add up the costs along a path. Going against an arc saves its cost. The Residual view has the reduced costs, "
        "which are never negative and give the same cheapest path."
    )

    def judge(self, path: Path) -> tuple[Found, str]:
        residual, text = self.residual, self.text
        start, end = residual.start[path[0]], residual.end[path[-1]]
        best = self.run.cheapest_path(start, {end})
        if (least := residual.path_cost(best.path or ())) < residual.path_cost(path):
            raise WrongMove(
                f"A unit on {text.route(path)} costs {text.costs(path)}, but another path from {text.node(start)} to "
                f"{text.node(end)} costs only {show(least)}."
            )
        return Found(path, best.labels), f"costs {text.costs(path)} a unit, and no path between its ends is cheaper"


class NegativeCycleGame(PathGame):
    run: CycleCancelling
    noun, wanted = "cycle", "a negative cycle"
    none_left = claim("No negative cycle is left")
    how = (
        "Look for a dear arc that carries flow, and for a cheaper way between its ends that has room. Go along the "
        "cheap way, and back against the dear arc, which saves its cost."
    )

    def from_and_to(self) -> str:
        return ""

    def check_ends(self, path: Path) -> None:
        if not self.residual.is_cycle(path):
            raise WrongMove(f"{self.text.route(path)} does not come back to its start, so its ends would not balance.")

    def judge(self, path: Path) -> tuple[Found, str]:
        if (cost := self.residual.path_cost(path)) >= 0:
            outcome = "raise the cost" if cost else "save nothing"
            raise WrongMove(
                f"A unit around {self.text.route(path)} costs {self.text.costs(path)}, so it would {outcome}."
            )
        return Found(path, {}), f"is a negative cycle: a unit around it costs {self.text.costs(path)}"

    def go_on(self, path: Path, amount: Number) -> str:
        super().go_on(path, amount)
        return f" That saves {show(simplest(-amount * self.residual.path_cost(path)))}."
