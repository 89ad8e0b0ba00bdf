"""A run of the augmenting subgraph method as a scene: one frame for each step, with its sentence and tables."""

from collections.abc import Mapping

from netflow.algorithms.augmenting import algebra, steps
from netflow.algorithms.augmenting.components import Components, Failure, Rates
from netflow.algorithms.augmenting.search import Subgraph
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.model.solution import Status
from netflow.model.trace import Step
from netflow.solving.bottleneck_prices import bottlenecks
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene
from netflow.ui.scenes import asking
from netflow.ui.scenes import augmenting_questions as questions
from netflow.ui.scenes.answer import PROOF_NAMES
from netflow.ui.scenes.augmenting_text import AugmentingText, asked, proof, rates_of, searched_fully
from netflow.ui.scenes.phrases import IN_FOCUS
from netflow.ui.scenes.residual import FLOW, VIEWS, ResidualView, added_nodes
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene

FAILURES_SHOWN = 2
"""Later failures of the same round are folded away until the viewer asks for them."""


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, steps.AugmentingTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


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


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.AugmentingTrace) -> None:
        self.result, self.bottlenecks = on_traced_network(result), bottlenecks(result)
        self.has_shares = self.result.network.has_shares
        self.scene = TracedScene(
            result.chain, added_nodes(trace.form), "Maximum flow", code=steps.pseudocode(self.has_shares), views=VIEWS
        )
        self.view = ResidualView(self.scene, trace.form, trace.arcs)
        self.names, self.text = self.view.names, AugmentingText(self.view)
        self.noun = "subgraph" if self.has_shares else "path"
        marks = {Mark.PATH: self.noun, Mark.ENTERING: "new branch", Mark.CANDIDATE: "to balance"}
        marks |= {Mark.LEAVING: "bottleneck", Mark.FAILED: "fails", Mark.PROOF: PROOF_NAMES[result.status]}
        for mark, text in marks.items():
            self.scene.add_legend(mark, text)
        self.scene.add_legend(Mark.CHANGED, IN_FOCUS)
        most = max((step.components.count for step in trace if isinstance(step, steps.Decomposed)), default=0)
        for part in range(min(most, 2) * self.has_shares):
            self.scene.add_legend(part, f"component {algebra.variable(part)}")
        columns = ["Arc", "Change", "Room", "Allows"] if self.has_shares else ["Arc", "Room"]
        self.arc_table = self.scene.add_table(self.noun.capitalize(), columns)
        self.equation_table = self.scene.add_table("Equations", ["", "Working"]) if self.has_shares else None
        self.round_table = self.scene.add_table("Rounds", ["Round", *["Found by"] * self.has_shares, "Gain"])
        self.price_table = self.scene.add_table("Proof", ["Bottleneck", "Limit", *["Price"] * self.has_shares])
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

    @property
    def can_see_shortest_paths(self) -> bool:
        """Whether the search takes a shortest path from source to sink, with every arc of it drawn."""
        is_plain = not (self.has_shares or self.unplaced or self.by_full_search or self.by_program)
        return is_plain and not self.scene.names.is_reworded and len(self.view.shown) <= asking.MOST_ARCS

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

    def arc_row(self, arc: int, rate: Number, change: str = "") -> list[str]:
        """Without shares every arc changes by the same amount, so only its room matters."""
        name, room = self.text.travelled(arc, rate), show(self.view.room(arc, rate))
        return [name, change, room, ""] if self.has_shares else [name, room]

    def started(self, step: steps.Started) -> None:
        self.unplaced = step.unplaced
        self.view.update(dict.fromkeys(self.view.shown, 0) | dict(step.flows))
        self.say(step, self.text.started(step, self.has_shares), self.round_table, "Start")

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
        rates = rates_of(*self.subgraph.branches)
        self.arc_table.replace(self.arc_row(arc, rate) for arc, rate in rates.items())
        self.view.mark(Mark.PATH, rates)
        if self.is_path:
            if self.can_see_shortest_paths:
                self.scene.ask(questions.shortest_path(self.view, rates))
            self.say(step, self.text.path(self.subgraph, not self.by_full_search), self.arc_table)
            return
        new = rates_of(branch)
        self.view.mark(Mark.ENTERING, new)
        self.arc_table.light(range(len(rates) - len(new), len(rates)), mark=Mark.ENTERING)
        loose = [end.node for end in self.subgraph.loose_ends]
        self.scene.mark(Mark.CANDIDATE, nodes=loose)
        self.say(step, "Try another way. " * retried + self.text.grown(self.subgraph), self.arc_table)

    def stuck(self, step: steps.Stuck) -> None:
        self.view.mark(Mark.FAILED, rates_of(*self.subgraph.branches), [step.end.node])
        self.fail(step, self.text.stuck(step))

    def fail(self, step: Step, sentence: str, front: PanelTable | None = None) -> None:
        self.say(step, sentence, front)
        self.has_failed = True

    def searched_fully(self, step: steps.SearchedFully) -> None:
        self.by_full_search, self.has_failed = True, False
        self.clear()
        self.say(step, searched_fully(step))

    def asked(self, step: steps.Asked) -> None:
        self.by_program = True
        self.clear()
        self.say(step, asked(step), phase="" if step.found else "End")

    def show_terms(self, terms: Mapping[int, tuple[Number, int]]) -> None:
        """``terms`` are by arc: the coefficient and the variable. Colours stay those of the components."""
        view = self.view
        if not self.is_path:
            view.draw(view.shown, faded=True)
            self.is_coloured = True
        rows = []
        for arc, (rate, variable) in terms.items():
            term = algebra.term(max(rate, -rate), variable)
            rows.append(self.arc_row(arc, rate, term))
            if not self.is_path:
                view.colour(arc, rate, term, self.components.terms[arc].component)
        self.arc_table.replace(rows)

    def decomposed(self, step: steps.Decomposed) -> None:
        self.components = parts = step.components
        self.show_terms(parts.terms)
        if self.is_path:
            self.view.mark(Mark.PATH, rates_of(*self.subgraph.branches))
            self.say(step, "A path is a single component: each of its arcs changes by the same amount, a.", minor=True)
            return
        self.scene.mark(Mark.CANDIDATE, nodes=[equation.node for equation in parts.equations])
        self.say(step, self.text.decomposed(parts), self.arc_table)

    def solved(self, step: steps.Solved) -> None:
        self.solution = solution = step.solution
        if self.is_path:
            self.view.mark(Mark.PATH, solution.rates)
            self.say(
                step, "Every node on the path balances as it is, so there is no equation. The gain is a.", minor=True
            )
            return
        assert self.equation_table
        self.scene.ask(questions.carries_flow(solution, self.arc_table))
        parts = self.components
        rows = [[f"At {self.names[balance.node]}", algebra.equation(balance)] for balance in parts.equations]
        if solution.failure is not Failure.ONLY_ZERO:
            rows += [["So", relation] for relation in algebra.relations(solution)]
            rows.append(["Gain", algebra.gain(parts.source, solution)])
        sentence = self.text.solved(parts, solution)
        self.equation_table.replace(rows)
        boundary = [balance.node for balance in parts.equations]
        if solution.failure:
            self.view.mark(Mark.FAILED, rates_of(*self.subgraph.branches), boundary)
            self.fail(step, sentence, self.equation_table)
            return
        self.scene.mark(Mark.CANDIDATE, nodes=boundary)
        self.say(step, sentence, self.equation_table)

    def measured(self, step: steps.Measured) -> None:
        view, rates, variable = self.view, self.solution.rates, self.solution.variable
        self.amount = step.amount
        self.show_terms({arc: (rate, variable) for arc, rate in rates.items()})
        for row, allowed in enumerate(step.normalised.values() if self.has_shares else ()):
            self.arc_table.set_cell(row, 3, show(allowed))
        if self.is_path:
            view.mark(Mark.PATH, rates)
        if step.amount == UNLIMITED:
            self.say(step, f"No arc of this {self.noun} has a limit, so the flow can grow without end.", self.arc_table)
            return
        tight = {arc: rate for arc, rate in rates.items() if step.normalised[arc] == step.amount}
        self.ask_for_bottleneck(step, next(iter(tight)))
        view.mark(Mark.LEAVING, tight)
        self.arc_table.light([row for row, arc in enumerate(rates) if arc in tight], mark=Mark.LEAVING)
        self.say(step, self.text.measured(tight, variable, self.is_path), self.arc_table)

    def ask_for_bottleneck(self, step: steps.Measured, tight: int) -> None:
        view, rates = self.view, self.solution.rates
        if self.is_path:
            rooms = {view.whole[arc]: view.room(arc, rate) for arc, rate in rates.items()}
            names = {view.whole[arc]: self.text.travelled(arc, rate) for arc, rate in rates.items()}
            asking.ask_for_bottleneck(self.scene, rooms, view.whole[tight], names.__getitem__, "path", FLOW)
        else:
            self.scene.ask(questions.largest_unknown(self.solution, step, self.arc_table))
            self.scene.ask(questions.bottleneck(view, self.solution, step, self.arc_table))

    def augmented(self, step: steps.Augmented) -> None:
        view, solution = self.view, self.solution
        before = view.flow[view.return_arc]
        undone = self.text.undone({arc: flow - view.flow[arc] for arc, flow in step.flows.items()})
        view.update(step.flows)
        self.clear()
        if self.unplaced:
            outcome = f"the surplus falls to {show(left := simplest(self.unplaced - step.gain))}"
            self.unplaced = left
        else:
            view.flow[view.return_arc] = simplest(before + step.gain)
            outcome = f"the flow rises from {show(before)} to {show(view.flow[view.return_arc])}"
        view.mark_both_ways(Mark.CHANGED, step.flows)
        finder = ["LP" if self.by_program else "search"] * self.has_shares
        row = self.round_table.add_row([self.rounds + 1, *finder, show(step.gain)])
        self.round_table.light([row])
        sent = f"Send {show(step.gain)} along the path"
        if not self.is_path:
            value = f"{algebra.variable(solution.variable)} = {show(self.amount)}"
            gain = "" if solution.gain == 1 else f"{algebra.term(solution.gain, solution.variable)} = "
            sent = f"Change every arc of the subgraph, with {value}. The gain is {gain}{show(step.gain)}"
        lesson = "" if self.rounds else " A later round may take some of it back; the Residual view shows where."
        if undone and self.is_path:
            lesson = f" That takes flow back from {undone}."
        self.say(step, f"{sent}, so {outcome}.{lesson}", self.round_table)
        self.rounds += 1

    def finished(self, step: steps.Finished) -> None:
        result = self.result
        self.clear()
        if step.status is not Status.OPTIMAL:
            self.view.mark_both_ways(Mark.PROOF, result.proof_arcs, result.proof_nodes)
            self.say(step, f"{result.summary} {result.reason}", phase="End")
            return
        found = self.bottlenecks
        self.price_table.replace(
            [each.place, show(each.limit), *[show(each.price)] * self.has_shares] for each in found
        )
        limited = [limit.node for limit in found if limit.node is not None]
        if self.has_shares:
            self.view.mark_both_ways(Mark.PROOF, result.proof_arcs, limited)
        else:
            self.view.mark_cut(result.proof_arcs, result.proof_nodes)
        why = proof(found, result.flow_value or 0, self.view, self.has_shares) if found else result.reason
        self.say(step, f"{result.summary} {why}", self.price_table, "End")
