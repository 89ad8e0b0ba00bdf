"""A run of the augmenting subgraph method as a scene: one frame for each step, with its sentence and tables."""

from collections.abc import Mapping

from netflow.algorithms.augmenting import algebra, steps
from netflow.algorithms.augmenting.components import Components, Failure, Rates
from netflow.algorithms.augmenting.search import Branch, Ending, Subgraph
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.model.solution import Status
from netflow.model.trace import Step
from netflow.model.wording import counted, listed
from netflow.solving.bottleneck_prices import bottlenecks
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene
from netflow.ui.scenes.answer import PROOF_NAMES
from netflow.ui.scenes.residual import VIEWS, ResidualView, added_nodes
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene

FAILURES_SHOWN = 2
"""Later failures of the same round are folded away until the viewer asks for them."""

_WHY_FULL_SEARCH = {
    steps.Handover.EXHAUSTED: "Shortest branches, taken in one order, give no subgraph.",
    steps.Handover.FAILURES: "Shortest branches have failed too often in this round.",
    steps.Handover.ROUNDS: "Shortest branches have taken many rounds, and might never end.",
}
_WHY_PROGRAM = {
    steps.Handover.EXHAUSTED: "The search has nothing left to try.",
    steps.Handover.FAILURES: "The search has used up its tries for this round.",
    steps.Handover.ROUNDS: "The search has used up its budget for the run, and might never end.",
}


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, steps.AugmentingTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


def _rates(*branches: Branch) -> dict[int, Number]:
    return {arc: rate for branch in branches for move in branch.moves for arc, rate in move.rates.items()}


def _late_failures(trace: steps.AugmentingTrace) -> set[int]:
    """The indices of the steps that build failed subgraphs, except the first few failures of each round."""
    late: set[int] = set()
    failures = first = 0
    for number, step in enumerate(trace):
        if isinstance(step, steps.Augmented):
            failures = 0
        elif isinstance(step, steps.Stuck) or (isinstance(step, steps.Solved) and step.solution.failure):
            late.update(range(first, number + 1) if failures >= FAILURES_SHOWN else ())
            failures, first = failures + 1, number + 1
    return late


def _balance_sentence(equations: list[str]) -> str:
    if not equations:
        return "Every node already balances, so there is no equation."
    if len(equations) == 1 or len("".join(equations)) <= 70:
        return f"Balance at {'; at '.join(equations)}."
    return f"Balance at {equations[0]}, and at {counted(len(equations) - 1, 'more node')}."


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.AugmentingTrace) -> None:
        self.result, self.bottlenecks = on_traced_network(result), bottlenecks(result)
        self.has_shares = self.result.network.has_shares
        self.scene = TracedScene(
            result.chain, added_nodes(trace.form), "Maximum flow", code=steps.pseudocode(self.has_shares), views=VIEWS
        )
        self.view = ResidualView(self.scene, trace.form, trace.arcs)
        self.names = self.view.names
        self.noun = "subgraph" if self.has_shares else "path"
        marks = {Mark.PATH: self.noun, Mark.ENTERING: "new branch", Mark.CANDIDATE: "to balance"}
        marks |= {Mark.LEAVING: "bottleneck", Mark.FAILED: "fails", Mark.PROOF: PROOF_NAMES[result.status]}
        for mark, text in marks.items():
            self.scene.add_legend(mark, text)
        for part, text in enumerate(("component a", "b, and so on") if self.has_shares else ()):
            self.scene.add_legend(part, text)
        self.arc_table = self.scene.add_table(self.noun.capitalize(), ["Arc", "Change", "Room", "Allows"])
        self.equation_table = self.scene.add_table("Equations", ["At", "In = out"]) if self.has_shares else None
        self.round_table = self.scene.add_table("Rounds", ["Round", "Found by", "Gain"])
        self.price_table = self.scene.add_table("Proof", ["Bottleneck", "Limit", "Price"])
        self.unplaced: Number = 0
        self.rounds, self.folded = 0, _late_failures(trace)
        self.by_program = self.by_full_search = self.is_coloured = self.has_failed = False
        self.subgraph = Subgraph((), frozenset(), ())
        self.components: Components
        self.solution: Rates
        self.amount: Number = 0

    @property
    def is_path(self) -> bool:
        return all(move.is_plain for move in self.subgraph.moves)

    def say(
        self, step: Step, sentence: str, front: PanelTable | None = None, phase: str = "", minor: bool = False
    ) -> None:
        figures = {"Flow": show(self.view.flow[self.view.return_arc])}
        if self.unplaced:
            figures["Surplus"] = show(self.unplaced)
        phase, minor = phase or f"Round {self.rounds + 1}", minor or self.scene.frame_count in self.folded
        self.scene.end_frame(
            sentence, line=steps.line_of(step, self.has_shares), phase=phase, figures=figures, front=front, minor=minor
        )

    def clear(self) -> None:
        """Takes the last subgraph's colours and algebra away."""
        if self.is_coloured:
            self.view.draw(self.view.shown)
        self.is_coloured = False
        self.arc_table.replace([])
        if self.equation_table:
            self.equation_table.replace([])

    def started(self, step: steps.Started) -> None:
        self.unplaced = step.unplaced
        self.view.update(dict.fromkeys(self.view.shown, 0) | dict(step.flows))
        if step.given:
            sentence = f"Start from the given flow of {show(self.view.flow[self.view.return_arc])}."
        elif step.unplaced:
            sentence = (
                f"Each arc starts at the least flow it may carry. That leaves {show(step.unplaced)} too much at some "
                "nodes and as much too little at others, so first send flow from “surplus” to “lack”."
            )
        else:
            sentence = "Start from the lower bounds, which balance." if step.flows else "Start with no flow."
        if not step.unplaced:
            sentence += f" Each round looks for an augmenting {self.noun} in the residual network, and fills it."
        self.say(step, sentence, self.round_table, "Start")

    def made_feasible(self, step: steps.MadeFeasible) -> None:
        self.by_program = self.by_full_search = False
        self.clear()
        self.view.remove_scaffolding()
        sentence = "Every node now balances and every lower bound is met. From here on, flow goes from source to sink."
        self.say(step, sentence, self.round_table, "Feasible")

    def grown(self, step: steps.Grown) -> None:
        retried, self.has_failed = self.has_failed and not self.by_program, False
        self.subgraph, branch = step.subgraph, step.subgraph.branches[-1]
        self.clear()
        rates = _rates(*self.subgraph.branches)
        self.arc_table.replace([self.view.arc_name(a, r), "", show(self.view.room(a, r)), ""] for a, r in rates.items())
        self.view.mark(Mark.PATH, rates)
        if self.is_path:
            self.say(step, self.path_sentence(branch), self.arc_table)
            return
        new = _rates(branch)
        self.view.mark(Mark.ENTERING, new)
        self.arc_table.light(range(len(rates) - len(new), len(rates)), mark=Mark.ENTERING)
        loose = [end.node for end in self.subgraph.loose_ends]
        self.scene.mark(Mark.CANDIDATE, nodes=loose)
        left = f"Still to balance: {self.nodes(loose)}." if loose else "The subgraph is complete."
        sentence = f"{'Try again. ' if retried else ''}{self.branch_sentence(branch)} {left}"
        self.say(step, sentence, self.arc_table)

    def nodes(self, nodes: list[int]) -> str:
        return listed([self.names[node] for node in nodes], 3)

    def route(self, branch: Branch) -> str:
        stops = self.scene.names.stops(branch.nodes)
        return algebra.abridged(stops if branch.start.has_surplus else stops[::-1], " → ", 90)

    def path_sentence(self, branch: Branch) -> str:
        rates = _rates(*self.subgraph.branches)
        undone = [self.view.arc_name(arc) for arc, rate in rates.items() if rate * self.view.flow[arc] < 0 > rate]
        undoing = f" It goes against {listed(undone, 2)}, taking back flow sent earlier." if undone else ""
        path = "The subgraph is the path" if self.by_full_search else "A shortest augmenting path is"
        return f"{path} {self.route(branch)}.{undoing}"

    def branch_sentence(self, branch: Branch) -> str:
        start, downstream = self.names[branch.start.node], branch.start.has_surplus
        if not branch.moves:
            return f"Branches already meet at {start}, and may balance it without another."
        subject = f"Node {start}" if start[:1].isdigit() else start
        opening = f"{subject} must pass flow on" if downstream else f"{subject} needs flow"
        opening = "Leave the source" if len(self.subgraph.branches) == 1 else opening
        if branch.ending is Ending.CROSSING:
            way = f"take {self.route(branch)}, then " if len(branch.nodes) > 1 else ""
            return f"{opening}: {way}cross {self.crossing(branch)}."
        endings = {
            Ending.GOAL: "reaches the sink" if downstream else "brings it from the source",
            Ending.SUBGRAPH: "joins the subgraph" if downstream else "brings it from the subgraph",
            Ending.RETURN: "leads back to the source" if downstream else "takes it back from the sink",
        }
        return f"{opening}: {self.route(branch)} {endings[branch.ending]}."

    def crossing(self, branch: Branch) -> str:
        own, rates, place_name = self.view.own, branch.moves[-1].rates, self.scene.names.place_name
        splits = {f"split node {place_name(own.tail[arc])}": 0 for arc in rates if own.ratio[arc]}
        mixes = {f"assembly node {place_name(own.head[arc])}": 0 for arc in rates if own.mix[arc]}
        backwards = " backwards" if min(rates.values()) < 0 else ""
        return f"{listed([*splits, *mixes], 2)}{backwards}, on {'both' if len(rates) == 2 else 'all'} its arcs at once"

    def stuck(self, step: steps.Stuck) -> None:
        name = self.names[step.end.node]
        self.view.mark(Mark.FAILED, _rates(*self.subgraph.branches), [step.end.node])
        trouble = f"takes the flow on from {name}" if step.end.has_surplus else f"brings flow to {name}"
        self.fail(
            step, f"No route with room {trouble}. Its share can't be left out, so this subgraph admits only zero flow."
        )

    def fail(self, step: Step, sentence: str, front: PanelTable | None = None) -> None:
        self.say(step, sentence, front)
        self.has_failed = True

    def searched_fully(self, step: steps.SearchedFully) -> None:
        self.by_full_search, self.has_failed = True, False
        self.clear()
        why = f"{_WHY_FULL_SEARCH[step.why]} " if step.why else ""
        found = f"finds a subgraph at try {step.tries:,}. It is traced next."
        self.say(step, f"{why}The full search, of every branch in every order, {found}")

    def asked(self, step: steps.Asked) -> None:
        self.by_program = True
        self.clear()
        why = f"{_WHY_PROGRAM[step.why]} " if step.why else ""
        if step.found:
            outcome = "finds the steepest subgraph: the most gain for the least change. It is traced next."
        else:
            outcome = "shows that no subgraph gains, and its duals are the proof."
        self.say(step, f"{why}An exact linear program (LP) {outcome}", phase="" if step.found else "End")

    def show_terms(self, terms: Mapping[int, tuple[Number, int]]) -> None:
        """``terms`` are by arc: the coefficient and the variable. Colours stay those of the components."""
        view = self.view
        if not self.is_path:
            view.draw(view.shown, faded=True)
            self.is_coloured = True
        rows = []
        for arc, (rate, variable) in terms.items():
            term = algebra.term(max(rate, -rate), variable)
            rows.append([view.arc_name(arc, rate), term, show(view.room(arc, rate)), ""])
            if not self.is_path:
                view.colour(arc, rate, term, self.components.terms[arc].component)
        self.arc_table.replace(rows)

    def decomposed(self, step: steps.Decomposed) -> None:
        self.components = parts = step.components
        self.show_terms(parts.terms)
        if self.is_path:
            self.view.mark(Mark.PATH, _rates(*self.subgraph.branches))
            self.say(step, "A path is a single component: each of its arcs changes by the same amount, a.", minor=True)
            return
        boundary = [equation.node for equation in parts.equations]
        self.scene.mark(Mark.CANDIDATE, nodes=boundary)
        if parts.count == 1:
            sentence = "The shares fix every arc's change as a multiple of a, so there is one component."
        else:
            variables = listed([algebra.variable(part) for part in range(parts.count)])
            sentence = f"There are {parts.count} components: {variables}. Within each, one flow fixes the rest."
        if boundary:
            sentence += f" Boundary {'node' if len(boundary) == 1 else 'nodes'}: {self.nodes(boundary)}."
        self.say(step, sentence, self.arc_table)

    def solved(self, step: steps.Solved) -> None:
        self.solution = solution = step.solution
        if self.is_path:
            self.view.mark(Mark.PATH, solution.rates)
            self.say(
                step, "Every node on the path balances as it is, so there is no equation. The gain is a.", minor=True
            )
            return
        assert self.equation_table
        parts = self.components
        rows = [[self.names[balance.node], algebra.equation(balance)] for balance in parts.equations]
        opening = _balance_sentence([f"{name}: {equation}" for name, equation in rows])
        if solution.failure is Failure.ONLY_ZERO:
            outcome = "The only solution is zero: this subgraph admits no flow."
        else:
            relations, gain = algebra.relations(solution), algebra.gain(parts.source, solution)
            rows += [*(["So", relation] for relation in relations), ["Gain", gain]]
            several = f"Of {solution.dimensions} independent solutions, take" if solution.dimensions > 1 else "So"
            outcome = f"{several} {algebra.abridged(relations, width=40)}. " if relations else ""
            if solution.failure is Failure.WRONG_SIGN:
                outcome += "No variable may be negative, so this subgraph admits only zero flow."
            else:
                outcome += (
                    f"The source sends {gain}{', which is no gain: the subgraph fails' if solution.failure else ''}."
                )
        self.equation_table.replace(rows)
        boundary = [balance.node for balance in parts.equations]
        if solution.failure:
            self.view.mark(Mark.FAILED, _rates(*self.subgraph.branches), boundary)
            self.fail(step, f"{opening} {outcome}", self.equation_table)
            return
        self.scene.mark(Mark.CANDIDATE, nodes=boundary)
        self.say(step, f"{opening} {outcome}", self.equation_table)

    def measured(self, step: steps.Measured) -> None:
        view, rates, variable = self.view, self.solution.rates, self.solution.variable
        self.amount = step.amount
        self.show_terms({arc: (rate, variable) for arc, rate in rates.items()})
        for row, allowed in enumerate(step.normalised.values()):
            self.arc_table.set_cell(row, 3, show(allowed))
        if self.is_path:
            view.mark(Mark.PATH, rates)
        if step.amount == UNLIMITED:
            self.say(step, f"No arc of this {self.noun} has a limit, so the flow can grow without end.", self.arc_table)
            return
        tight = {arc: rate for arc, rate in rates.items() if step.normalised[arc] == step.amount}
        view.mark(Mark.LEAVING, tight)
        self.arc_table.light([row for row, arc in enumerate(rates) if arc in tight], mark=Mark.LEAVING)
        limited = ((arc, rate) for arc, rate in rates.items() if step.normalised[arc] != UNLIMITED)
        quotients = [algebra.quotient(view.room(arc, rate), max(rate, -rate)) for arc, rate in limited]
        least = f"{algebra.variable(variable)} = min({algebra.abridged(quotients, width=76)}) = {show(step.amount)}"
        names = listed([view.arc_name(arc, rate) for arc, rate in tight.items()], 3)
        how = "Take the least room" if self.is_path else "Divide each arc's room by its multiple"
        self.say(step, f"{how}: {least}. Bottleneck: {names}.", self.arc_table)

    def augmented(self, step: steps.Augmented) -> None:
        view, solution = self.view, self.solution
        before = view.flow[view.return_arc]
        view.update(step.flows)
        self.clear()
        if self.unplaced:
            outcome = f"the surplus falls to {show(left := simplest(self.unplaced - step.gain))}"
            self.unplaced = left
        else:
            view.flow[view.return_arc] = simplest(before + step.gain)
            outcome = f"the flow rises from {show(before)} to {show(view.flow[view.return_arc])}"
        view.mark_both_ways(Mark.CHANGED, step.flows)
        row = self.round_table.add_row([self.rounds + 1, "LP" if self.by_program else "search", show(step.gain)])
        self.round_table.light([row])
        sent = f"Send {show(step.gain)} along the path"
        if not self.is_path:
            value = f"{algebra.variable(solution.variable)} = {show(self.amount)}"
            gain = "" if solution.gain == 1 else f"{algebra.term(solution.gain, solution.variable)} = "
            sent = f"With {value} the gain is {gain}{show(step.gain)}"
        lesson = "" if self.rounds else " In the residual network, what was sent can now be sent back."
        self.say(step, f"{sent}: {outcome}.{lesson}", self.round_table)
        self.rounds += 1

    def finished(self, step: steps.Finished) -> None:
        result = self.result
        self.clear()
        if step.status is not Status.OPTIMAL:
            self.view.mark_both_ways(Mark.PROOF, result.proof_arcs, result.proof_nodes)
            self.say(step, f"{result.summary} {result.reason}", phase="End")
            return
        found = self.bottlenecks
        self.price_table.replace([limit.place, show(limit.limit), show(limit.price)] for limit in found)
        limited = [limit.node for limit in found if limit.node is not None]
        self.view.mark_both_ways(Mark.PROOF, result.proof_arcs, limited if self.has_shares else result.proof_nodes)
        if self.has_shares:
            parts = [f"{algebra.factor(limit.price)} × {algebra.factor(limit.limit)}" for limit in found]
            proof = "At their prices, the bottlenecks allow no more:"
        else:
            parts = [show(limit.worth) for limit in found]
            proof = "No path is left. A minimum cut closes in the ringed nodes, which the source can still reach:"
        total = algebra.abridged(parts, " + ").replace("+ -", "− ")
        value = show(result.flow_value or 0)
        proof = f"{proof} {total}{'' if total == value else f' = {value}'}." if found else result.reason
        self.say(step, f"{result.summary} {proof}", self.price_table, "End")
