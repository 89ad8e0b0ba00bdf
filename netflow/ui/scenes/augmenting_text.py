"""The sentences of the augmenting subgraph method."""

from collections.abc import Iterable, Mapping, Sequence

from netflow.algorithms.augmenting import algebra, steps
from netflow.algorithms.augmenting.components import Components, Failure, Rates
from netflow.algorithms.augmenting.search import Branch, Ending, Subgraph
from netflow.model.numbers import Number, divide, show
from netflow.model.wording import counted, listed
from netflow.solving.bottleneck_prices import Bottleneck
from netflow.ui.scenes.phrases import place
from netflow.ui.scenes.residual import ResidualView

_MOST_NAMED_TERMS = 4
_WHY_FULL_SEARCH = {
    steps.Handover.EXHAUSTED: "The quick search, which tries only the shortest branches, finds no subgraph.",
    steps.Handover.FAILURES: "The quick search has failed too often in this round.",
    steps.Handover.ROUNDS: "The quick search has taken many rounds, and might never end.",
}
_WHY_PROGRAM = {
    steps.Handover.EXHAUSTED: "The search has nothing left to try.",
    steps.Handover.FAILURES: "The search has used up its tries for this round.",
    steps.Handover.ROUNDS: "The search has used up its budget for the run, and might never end.",
}


def rates_of(*branches: Branch) -> dict[int, Number]:
    return {arc: rate for branch in branches for move in branch.moves for arc, rate in move.rates.items()}


def searched_fully(step: steps.SearchedFully) -> str:
    why = f"{_WHY_FULL_SEARCH[step.why]} " if step.why else ""
    found = f"finds a subgraph at try {step.tries:,}. The next steps show it."
    return f"{why}The full search, of every branch in every order, {found}"


def asked(step: steps.Asked) -> str:
    why = f"{_WHY_PROGRAM[step.why]} " if step.why else ""
    if step.found:
        found = "finds the subgraph with the most gain for the least change. The next steps show it."
        return f"{why}An exact linear program (LP) {found}"
    return f"{why}To be sure, an exact linear program (LP) checks all possible subgraphs at once. None adds any flow."


def _limit_name(limit: Bottleneck) -> str:
    return limit.place if limit.node is None else f"{limit.kind} at {limit.place}"


def proof(found: Sequence[Bottleneck], value: Number, view: ResidualView, has_shares: bool = False) -> str:
    reach = view.reach(against_flow=True)
    no_more = "No cut is full, yet no more fits" if reach[view.arcs.tail[view.return_arc]] else "No more fits"
    if has_shares and len(found) == 1 and (only := found[0]).price > 0 and only.limit:
        part, limit = algebra.factor(divide(1, only.price)), show(only.limit)
        if only.price == 1:
            return f"{no_more}. All of the flow must pass {_limit_name(only)}, whose limit is {limit}."
        return (
            f"{no_more}. The shares put at least {part} times the flow on {_limit_name(only)}, whose limit is {limit}. "
            f"So the flow is at most {limit} ÷ {part} = {show(value)}."
        )
    if has_shares:
        why = f"{no_more}. A marked limit's price is the flow that one unit of it allows. Price × limit adds up to"
        parts = [f"{algebra.factor(each.price)} × {algebra.factor(each.limit)} ({_limit_name(each)})" for each in found]
    else:
        backwards = ", even by going against flow" * bool((reach != view.reach(against_flow=False)).any())
        why = f"The source reaches only the ringed nodes{backwards}. "
        why += "The full arcs from them to the rest are a minimum cut:"
        parts = [f"{show(each.worth)} ({_limit_name(each)})" for each in found]
    total = algebra.abridged(parts, " + ", 90).replace("+ -", "− ")
    return f"{why} {total}{f' = {show(value)}' if has_shares or len(found) > 1 else ''}."


class AugmentingText:
    def __init__(self, view: ResidualView) -> None:
        self.view, self.names = view, view.scene.names

    def node(self, node: int) -> str:
        return place(self.view.names[node])

    def nodes(self, nodes: Iterable[int]) -> str:
        return listed([self.node(node) for node in nodes], 3, rest="other nodes")

    def travelled(self, arc: int, rate: Number) -> str:
        """The arc in the direction of travel, marked if that takes flow back."""
        return self.view.arc_name(arc, rate) + " (back)" * self._is_back(arc, rate)

    def _is_back(self, arc: int, rate: Number) -> bool:
        return rate < 0 <= self.view.arcs.lower[arc] and not self.names.phrase(arc)

    def started(self, step: steps.Started, has_shares: bool) -> str:
        if step.unplaced and not step.given:
            return (
                f"Each arc starts at the least flow it may carry. That leaves {show(step.unplaced)} too much at some "
                "nodes and as much too little at others, so first send flow from “surplus” to “lack”."
            )
        if step.given:
            start = f"Start from the given flow of {show(self.view.flow[self.view.return_arc])}."
        else:
            start = "Start from the lower bounds, which balance." if step.flows else "Start with no flow."
        if not has_shares:
            added = " Dotted arcs are added for the supplies and demands." * (bool(self.view.added_arcs))
            return (
                f"{start}{added} Each round finds an augmenting path, one with room from source to sink, and sends "
                "as much as fits."
            )
        return (
            f"{start} At a half-circle the arcs carry fixed shares, so one path is not enough. Each round fills "
            "an augmenting subgraph: arcs that can change together."
        )

    def _route(self, branch: Branch) -> str:
        stops = self.names.stops(branch.nodes)
        return algebra.abridged(stops if branch.start.has_surplus else stops[::-1], " → ", 80)

    def undone(self, rates: Mapping[int, Number]) -> str:
        arcs = [self.view.arc_name(arc) for arc, rate in rates.items() if rate < 0 < self.view.flow[arc]]
        return listed(arcs, 2, rest="other arcs")

    def path(self, subgraph: Subgraph, is_shortest: bool) -> str:
        undone = self.undone(rates_of(*subgraph.branches))
        undoing = (
            f" It goes against {undone}, taking back flow sent earlier. Its room that way is its flow."
            if undone
            else ""
        )
        path = "Of the paths with room, one with the fewest arcs is" if is_shortest else "The subgraph is the path"
        return f"{path} {self._route(subgraph.branches[-1])}.{undoing}"

    def grown(self, subgraph: Subgraph) -> str:
        over, under = (
            self.nodes(end.node for end in subgraph.loose_ends if end.has_surplus is side) for side in (True, False)
        )
        left = ", and ".join([f"too much at {over}"] * bool(over) + [f"too little at {under}"] * bool(under))
        state = (
            f"That would leave {left}." if left else "Every node now has a way in and out: the subgraph is complete."
        )
        return f"{self._branch(subgraph.branches[-1], len(subgraph.branches) == 1)} {state}"

    def _branch(self, branch: Branch, is_first: bool) -> str:
        start, downstream = self.node(branch.start.node), branch.start.has_surplus
        if not branch.moves:
            return f"Branches already meet at {start}, and may balance it without another."
        opening = f"Pass on the extra flow at {start}" if downstream else f"Bring flow to {start}"
        opening = "Try to send more from the source" if is_first else opening
        if branch.ending is Ending.CROSSING:
            way = f", along {self._route(branch)}" if len(branch.nodes) > 1 else ""
            return f"{opening}{way}. {self._crossing(branch)}"
        endings = {
            Ending.GOAL: "reaches the sink" if downstream else "brings it from the source",
            Ending.SUBGRAPH: "joins the subgraph" if downstream else "brings it from the subgraph",
            Ending.RETURN: "returns it to the source" if downstream else "takes it back from the sink",
        }
        less = f", which means less flow on {undone}" if (undone := self.undone(rates_of(branch))) else ""
        return f"{opening}: {self._route(branch)} {endings[branch.ending]}{less}."

    def _crossing(self, branch: Branch) -> str:
        own, rates, place_name = self.view.own, branch.moves[-1].rates, self.names.place_name
        splits = {f"split node {place_name(own.tail[arc])}": 0 for arc in rates if own.ratio[arc]}
        mixes = {f"assembly node {place_name(own.head[arc])}": 0 for arc in rates if own.mix[arc]}
        nodes = listed([*splits, *mixes], 2, rest="others")
        arcs = listed([self.view.arc_name(arc) for arc in rates], 3, rest="other arcs")
        if min(rates.values()) < 0:
            return f"Send less through {nodes}, which lowers {arcs} together."
        return f"The shares of {nodes} raise {arcs} together."

    def stuck(self, step: steps.Stuck) -> str:
        node = self.node(step.end.node)
        trouble = f"takes the extra flow on from {node}" if step.end.has_surplus else f"brings flow to {node}"
        return f"A dead end: no route with room {trouble}. A share can't be left out, so this subgraph adds nothing."

    def decomposed(self, parts: Components) -> str:
        unknowns = []
        for part in range(min(parts.count, 2)):
            own = [(arc, term.coefficient) for arc, term in parts.terms.items() if term.component == part]
            arc, rate = min(own, key=lambda pair: pair[1] not in (1, -1))
            change = "rises" if rate > 0 else "falls"
            unknowns.append(f"{self.view.arc_name(arc)} {change} by {algebra.term(max(rate, -rate), part)}")
        opening = f"Give the changes unknowns: say that {listed(unknowns)}{', and so on' * (parts.count > 2)}."
        if parts.count == 1:
            return f"{opening} The shares then fix every other change, as labelled: the subgraph is one component."
        meeting = self.nodes(equation.node for equation in parts.equations)
        return f"{opening} Each fixes all the arcs of its colour, a component." + (
            f" The components meet at {meeting}." if meeting else ""
        )

    def _sides(self, node: int, terms: Mapping[int, tuple[Number, int]]) -> tuple[list[str], list[str]]:
        """The changes that enter and leave a node, each with its arc."""
        entering, leaving, arcs = [], [], self.view.arcs
        for arc, (rate, variable) in terms.items():
            start, end = (arcs.tail[arc], arcs.head[arc])[:: 1 if rate > 0 else -1]
            way = (
                f"back on {self.view.arc_name(arc)}"
                if self._is_back(arc, rate)
                else f"on {self.view.arc_name(arc, rate)}"
            )
            named = f"{algebra.term(max(rate, -rate), variable)} ({way})"
            entering += [named] * (end == node)
            leaving += [named] * (start == node)
        return entering, leaving

    def _balance(self, parts: Components) -> str:
        if not parts.equations:
            return "What enters each node already leaves it, so there is no equation to solve."
        node = parts.equations[0].node
        entering, leaving = self._sides(node, parts.terms)
        if len(parts.equations) > 1 or len(entering + leaving) > _MOST_NAMED_TERMS:
            where = self.nodes(equation.node for equation in parts.equations)
            return f"What enters must leave at {where}: the table has {counted(len(parts.equations), 'equation')}."
        equation = " = ".join(" + ".join(side) or "0" for side in (entering, leaving))
        return f"What enters {self.node(node)} must leave it: {equation}."

    def solved(self, parts: Components, solution: Rates) -> str:
        opening = self._balance(parts)
        if solution.failure is Failure.ONLY_ZERO:
            return f"{opening} That holds only if nothing changes, so this subgraph adds nothing."
        if relations := algebra.relations(solution):
            several = f"Of {solution.dimensions} independent solutions, take" if solution.dimensions > 1 else "So"
            opening += f" {several} {algebra.abridged(relations, width=40)}."
        if solution.failure is Failure.WRONG_SIGN:
            return f"{opening} But no unknown may be negative, so this subgraph adds nothing."
        back, out = self._sides(parts.source.node, {a: (r, solution.variable) for a, r in solution.rates.items()})
        gain = algebra.term(solution.gain, solution.variable)
        if out and 1 < len(back + out) < _MOST_NAMED_TERMS:
            gain = f"{' − '.join([' + '.join(out), *back])} = {gain}"
        return f"{opening} The source's gain is {gain}{', so this subgraph is no help' if solution.failure else ''}."

    def measured(self, tight: Mapping[int, Number], variable: int, is_path: bool) -> str:
        (arc, rate), *others = tight.items()
        ties = listed([self.travelled(*other) for other in others], 2, rest="other arcs")
        tied = f", tied with {ties}" if ties else ""
        name, room = self.travelled(arc, rate), self.view.room(arc, rate)
        if is_path:
            return f"How much fits? The least room on the path is {show(room)}, on {name}. It is the bottleneck{tied}."
        limit = algebra.limit(name, room, rate, variable)
        unknown = algebra.variable(variable)
        return f"Only the unknown {unknown} is left. {limit}. No arc allows less: it is the bottleneck{tied}."
