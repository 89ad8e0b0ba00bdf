"""A step of compaction in words: its name among the moves, its sentence, and its arithmetic."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from netflow.compaction import steps
from netflow.compaction.links import Link, Side, over
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.wording import listed

_MOST_TERMS = 6


class Working(NamedTuple):
    arc: str
    quantity: str
    arithmetic: str
    inputs: Sequence[str] = ()
    """The old arcs that its terms belong to, in order. Empty if they all have the new arc's name."""


class StepText(NamedTuple):
    move: str
    """What the step would do, for a list to choose from."""
    sentence: str
    workings: Sequence[Working] = ()


def _term(value: Number) -> str:
    text = show(value)
    return f"({text})" if value < 0 or "/" in text else text


def _chain(sign: str, terms: Iterable[str], most: int = _MOST_TERMS) -> str:
    shown = list(terms)
    return sign.join(shown if len(shown) <= most else [*shown[: most - 2], "…", shown[-1]])


def _sum(values: Iterable[Number]) -> str:
    return _chain(" + ", map(_term, values))


def _product(values: Iterable[Number]) -> str:
    return _chain(" × ", map(_term, values))


def _quotient(amount: Number, share: Number) -> str:
    return show(amount) if share == 1 else f"{_term(amount)} ÷ {_term(share)}"


def _tightest(bound: str, terms: Iterable[str]) -> str:
    return f"{'min' if bound == 'capacity' else 'max'}({_chain(', ', terms)})"


def fills_first(step: steps.CapacitiesAligned) -> tuple[Link, Number]:
    """The old arc that sets the new capacities, with its share of the flow."""
    return min(zip(step.removed, step.weights, strict=True), key=lambda pair: over(pair[0].capacity, pair[1]))


class StepDescriber:
    def __init__(self, network: Network) -> None:
        self.names = network.nodes.names
        self.titles = {"capacity": "capacity", "lower": "lower bound", "cost": network.cost_name}
        self.titles |= {"cost2": network.cost2_name or "", "transit_time": "transit time"}

    def arc(self, link: Link) -> str:
        return f"{self.names[link.tail]} {'–' if link.undirected else '→'} {self.names[link.head]}"

    def describe(self, step: steps.Rewrite) -> StepText:
        match step:
            case steps.GroupMerged():
                text = self._group(step)
            case steps.NodeBypassed():
                text = self._bypass(step)
            case steps.ParallelsAdded():
                text = self._parallels(step)
            case steps.BranchesMerged():
                text = self._branches(step)
            case steps.ReturnFolded():
                text = self._return(step)
            case steps.CapacitiesAligned():
                text = self._alignment(step)
            case steps.ShareDropped():
                node = self.names[step.side.near(step.added[0])]
                sentence = f"{self.arc(step.added[0])} now has the whole share, 1, so {node} becomes an ordinary node."
                text = StepText(f"make {node} ordinary", sentence)
            case _:
                node = self.names[step.removed[0].tail]
                text = StepText(f"drop the loop at {node}", f"The loop at {node} takes flow nowhere, so it is dropped.")
        return text._replace(move=f"{step.rule}: {text.move}", sentence=f"{step.rule}: {text.sentence}")

    def _nodes(self, nodes: Iterable[int]) -> str:
        return listed([self.names[node] for node in nodes], most=3)

    def _inputs(self, new: Link, old: Sequence[Link]) -> list[str]:
        names = list(map(self.arc, old))
        return [] if set(names) <= {self.arc(new)} else names

    def _share(self, side: Side, new: Link, arithmetic: str, old: Sequence[Link] = ()) -> Working:
        return Working(self.arc(new), "share", f"{arithmetic} = {show(side.share(new))}", self._inputs(new, old))

    def _between(self, link: Link) -> str:
        tail, head = self.names[link.tail], self.names[link.head]
        return f"between {tail} and {head}" if link.undirected else f"from {tail} to {head}"

    def _work(self, new: Link, old: Sequence[Link], columns: str, write: Callable[[str], str]) -> Iterator[Working]:
        """A line for each of the columns, named with spaces between, that the old arcs make use of."""
        for column in columns.split():
            if column == "capacity" or any(getattr(link, column) for link in old):
                arithmetic = f"{write(column)} = {show(getattr(new, column))}"
                yield Working(self.arc(new), self.titles[column], arithmetic, self._inputs(new, old))

    def _along(self, new: Link, path: Sequence[Link], shares: Sequence[Number]) -> Iterator[Working]:
        """A bound is scaled by the shares that come after its arc."""

        def bound(column: str) -> str:
            terms = (_product([*shares[at + 1 :], getattr(link, column)]) for at, link in enumerate(path))
            return _tightest(column, terms)

        yield from self._work(new, path, "capacity lower", bound)
        yield from self._work(new, path, "cost cost2 transit_time", lambda c: _sum(getattr(link, c) for link in path))

    def _group(self, step: steps.GroupMerged) -> StepText:
        workings = []
        for new in step.added:
            path = step.path(new)
            shares = [step.side.share(link) for link in path]
            workings += [self._share(step.side, new, _product(shares), path), *self._along(new, path, shares)]
        merged, root = self._nodes(step.removed_nodes), self.names[step.root]
        subject = f"node {merged} merges" if len(step.stems) == 1 else f"nodes {merged} merge"
        why = "supplier" if step.side is Side.SPLIT else "customer"
        new = step.added[0]
        product = _chain(" × ", (f"{_term(step.side.share(link))} ({self.arc(link)})" for link in step.path(new)), 3)
        sentence = (
            f"{step.side.value} {subject} into {root}, {'its' if len(step.stems) == 1 else 'their'} only {why}. "
            f"Shares multiply: the new {self.arc(new)} has {product} = {show(step.side.share(new))}."
        )
        if new.capacity != UNLIMITED and len(path := step.path(new)) == 2:
            first = f"{_term(step.side.share(path[1]))} of the first's {show(path[0].capacity)}"
            smaller = f"the smaller of the second's {show(path[1].capacity)} and {first}"
            sentence += f" Its capacity, {show(new.capacity)}, is {smaller}."
        elif new.capacity != UNLIMITED:
            sentence += f" Its capacity is {workings[1].arithmetic}."
        return StepText(f"merge {merged} into {root}", sentence, workings)

    def _bypass(self, step: steps.NodeBypassed) -> StepText:
        node, workings = self._nodes(step.removed_nodes), list(self._along(step.added[0], step.removed, ()))
        (new,), old = step.added, " and ".join(f"{show(link.capacity)} ({self.arc(link)})" for link in step.removed)
        sentence = (
            f"{node} only passes flow on, so its two arcs become one, {self.arc(new)}. Its capacity is "
            f"{show(new.capacity)}, the smaller of {old}.{' Their costs add up.' * bool(new.cost)}"
        )
        return StepText(f"bypass {node}", sentence, workings)

    def _parallels(self, step: steps.ParallelsAdded) -> StepText:
        old, (new,) = step.removed, step.added
        workings = list(self._work(new, old, "capacity lower", lambda c: _sum(getattr(link, c) for link in old)))
        sentence = (
            f"{len(old)} arcs run side by side {self._between(new)}, so they become one. It can carry what they "
            f"carried together: its capacity is {workings[0].arithmetic}."
        )
        return StepText(f"merge the arcs {self.arc(new)}", sentence, workings)

    def _branches(self, step: steps.BranchesMerged) -> StepText:
        old, (new,), share = step.removed, step.added, step.side.share

        def bound(column: str) -> str:
            terms = (_quotient(getattr(link, column), share(link)) for link in old)
            return f"{_tightest(column, terms)} × {_term(share(new))}"

        def mean(column: str) -> str:
            terms = (_product([share(link), getattr(link, column)]) for link in old)
            return f"({_chain(' + ', terms)}) ÷ {_term(share(new))}"

        workings = [self._share(step.side, new, _sum(map(share, old)))]
        if step.contradictory:
            capacity = "Their shares at the two ends disagree, so nothing can flow: the capacity is 0."
        else:
            tight = min(old, key=lambda link: over(link.capacity, share(link)))
            whole = over(tight.capacity, share(tight))
            capacity = (
                f"Shares keep capacities from adding up: the arc of {show(tight.capacity)} fills first, when "
                f"{_quotient(tight.capacity, share(tight))} = {show(whole)} passes the node. "
                f"So the new capacity is {_term(whole)} × {_term(share(new))} = {show(new.capacity)}."
            )
            workings += [*self._work(new, old, "capacity lower", bound), *self._work(new, old, "cost cost2", mean)]
        merged = f"{len(old)} arcs {self._between(new)} become one, with share {workings[0].arithmetic}."
        limited = step.contradictory or new.capacity != UNLIMITED
        return StepText(f"merge the arcs {self.arc(new)}", f"{merged} {capacity}" if limited else merged, workings)

    def _return(self, step: steps.ReturnFolded) -> StepText:
        side, back = step.side, step.back
        returned, rest = side.share(back), 1 - side.share(back)
        workings: list[Working] = []

        def netted(old: Link, new: Link) -> Iterator[Working]:
            """The stem carries all that passes through the node; a branch, its share."""
            before, after = (1, rest) if old is step.stem else (side.share(old), side.share(old))

            def bound(column: str) -> str:
                terms = _quotient(getattr(old, column), before), _quotient(getattr(back, column), returned)
                return f"{_tightest(column, terms)} × {_term(after)}"

            def cost(column: str) -> str:
                total = f"{_term(getattr(old, column))} + {_product([returned, getattr(back, column)])}"
                return f"({total}) ÷ {_term(rest)}" if step.stem else f"{total} ÷ {_term(rest)}"

            yield from self._work(new, (old, back), "capacity lower", bound)
            yield from self._work(new, (old, back), "cost cost2", cost)

        for old, new in zip(step.removed[1:], step.added, strict=True):
            if old is not step.stem:
                workings.append(self._share(side, new, _quotient(side.share(old), rest)))
            if old is step.stem or step.stem is None:
                workings += netted(old, new)
        sentence = (
            f"{self.arc(back)} only sends its share of {show(returned)} back to where it came from, so it goes. The "
            f"other shares add up to {show(rest)}, so each is divided by that to make a whole again."
        )
        return StepText(f"net out {self.arc(back)}", sentence, workings)

    def _alignment(self, step: steps.CapacitiesAligned) -> StepText:
        nodes = self._nodes(step.nodes)
        move = f"align the capacities at {nodes}"
        if step.contradictory:
            return StepText(
                move, f"the shares at {nodes} disagree, so nothing can flow there: each capacity becomes 0."
            )
        old = list(zip(step.removed, step.weights, strict=True))
        least = _tightest("capacity", (_quotient(link.capacity, weight) for link, weight in old))
        inputs = list(map(self.arc, step.removed))
        workings = [Working(self.names[step.nodes[0]], "most flow", f"{least} = {show(step.most)}", inputs)]
        for new, weight in zip(step.added, step.weights, strict=True):
            arithmetic = f"{_product([weight, step.most])} = {show(new.capacity)}"
            workings.append(Working(self.arc(new), "capacity", arithmetic))
        tight, weight = fills_first(step)
        why = "" if weight == 1 else f" (capacity {show(tight.capacity)} ÷ share {_term(weight)})"
        sentence = (
            f"{self.arc(tight)} fills first, when {show(step.most)} passes through {workings[0].arc}{why}. "
            f"So each arc there gets its share of {show(step.most)} as its capacity."
        )
        return StepText(move, sentence, workings)
