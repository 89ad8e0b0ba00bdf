"""What the lessons of the textbook methods share: their start and their end, and the steps that fill a path."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from netflow.algorithms.kit import flow_steps as steps
from netflow.algorithms.kit.flow_run import FlowRun
from netflow.algorithms.kit.residual import Path
from netflow.algorithms.kit.search import breadth_first, distances_to
from netflow.algorithms.kit.standard_form import FormTrace
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.solution import Status
from netflow.model.trace import Step
from netflow.model.wording import listed
from netflow.solving.bottleneck_prices import bottlenecks
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene
from netflow.ui.canvas.questions import HowMuch
from netflow.ui.scenes.answer import PROOF_NAMES
from netflow.ui.scenes.augmenting_text import proof
from netflow.ui.scenes.phrases import IN_FOCUS
from netflow.ui.scenes.residual import FLOW, RESIDUAL
from netflow.ui.scenes.residual_paths import PathView
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene


class FlowNarrator(Narrator):
    run: ClassVar[type[FlowRun]]
    title: ClassVar[str]
    idea: ClassVar[str]
    """The opening frame's sentence."""

    def __init__(self, result: Result, flow_views: Sequence[str] = (FLOW,)) -> None:
        assert isinstance(result.trace, FormTrace)
        self.original, self.result, self.trace = result, on_traced_network(result), result.trace
        self.form = result.trace.form
        self.scene = TracedScene(
            result.chain, self.form.added_nodes, self.title, code=self.run.pseudocode, views=[*flow_views, RESIDUAL]
        )
        self.view = PathView(self.scene, self.form, flow_views)
        self.residual, self.text = self.view.residual, self.view.text
        self.nodes = range(len(self.residual.excess))
        self.add_tables()
        is_cut = result.status is Status.OPTIMAL
        self.scene.add_legend(Mark.PROOF, "minimum cut" if is_cut else PROOF_NAMES[result.status])
        self.scene.add_legend(Mark.CHANGED, IN_FOCUS)
        self.cut_table = None if self.view.has_costs else self.scene.add_table("Cut", ["Arc", "Capacity"])

    @classmethod
    def tell(cls, result: Result) -> Scene:
        narrator = cls(result)
        return narrator.narrate(narrator.trace)

    def add_tables(self) -> None:
        """The method's own."""

    def label(self, node: int) -> str:
        """What the method writes under a node."""
        return ""

    def relabel(self, nodes: Sequence[int] | None = None) -> None:
        for node in self.nodes if nodes is None else nodes:
            self.view.write_under(node, self.label(node))

    def say(
        self,
        step: Step | type[Step] | None,
        sentence: str,
        front: PanelTable | None = None,
        phase: str | None = None,
        minor: bool = False,
    ) -> None:
        line = step.line if step else None
        self.scene.end_frame(sentence, line=line, phase=phase, figures=self.view.figures(), front=front, minor=minor)

    def started(self, step: steps.Started) -> None:
        view = self.view
        view.draw(view.shown)
        self.scene.end_frame(self.idea, phase="Start")
        view.update(step.flows)
        self.relabel()
        if step.flows:
            self.view.mark(Mark.CHANGED, dict.fromkeys(step.flows, 1))
            self.say(step, f"Each arc starts at its lower bound. {self.what_is_left()}".strip())
        elif view.unsent:
            self.say(step, f"No arc carries flow yet. {self.text.excesses()}.")
        else:
            self.say(step, f"{self.why_nodes_are_added()}No arc carries flow yet. {self.how_to_read_a_label()}".strip())
        self.begin()

    def begin(self) -> None:
        """The last of the start: with no excess to move, a maximum flow can set out from its source."""
        if not self.view.unsent:
            self.view.open_terminals()

    def what_is_left(self) -> str:
        view = self.view
        if not view.unsent:
            return ""
        if self.form.return_arc is None:
            return f"Now {self.text.excesses()}."
        view.show_return_arc(True)
        back = self.text.arc(view.return_arc)
        return f"Now {self.text.excesses()}. That is evened out first, with the help of a return arc {back}."

    def why_nodes_are_added(self) -> str:
        if not (added := [f"“{name}”" for name in self.form.added_nodes]):
            return ""
        return f"To have one source and one sink, {listed(added)} {'is' if len(added) == 1 else 'are'} added. "

    def how_to_read_a_label(self) -> str:
        view = self.view
        drawn = (
            arc
            for arc in (*view.added_arcs, *view.shown)
            if view.arcs.upper[arc] < UNLIMITED and self.scene.spot(view.whole[arc])[0] == "arc"
        )
        if (arc := next(drawn, None)) is None:
            return ""
        view.mark(Mark.CHANGED, {arc: 1})
        capacity = show(view.arcs.upper[arc])
        return f"{self.text.arc(arc)} has a flow of 0 and a capacity of {capacity}, so it has room for {capacity}."

    def made_feasible(self, step: steps.MadeFeasible) -> None:
        self.view.open_terminals()
        self.relabel()
        source, sink = map(self.text.node, self.view.ends)
        sentence = f"Every node now balances, and every bound is met. From here on, flow goes from {source} to {sink}."
        self.say(step, sentence, phase="Feasible")

    def no_limit(self, step: steps.NoLimit) -> None:
        route = self.text.route(step.path)
        self.view.show_return_arc(any(way // 2 == self.view.return_arc for way in step.path))
        self.view.mark_ways(Mark.PATH, step.path)
        if self.residual.is_cycle(step.path):
            self.say(
                step,
                f"No arc of the cycle {route} has a limit, and a unit around it costs {self.text.costs(step.path)}.",
            )
        else:
            self.say(step, f"No arc of the path {route} has a limit, so the flow can grow without end.")

    def finished(self, step: steps.Finished) -> None:
        result, why, front = self.result, self.result.reason, None
        if step.status is Status.INFEASIBLE:
            self.show_reach()
        elif step.status is Status.OPTIMAL and self.cut_table:
            self.show_reach()
            found, front = bottlenecks(self.original), self.cut_table
            self.cut_table.replace([limit.place, show(limit.limit)] for limit in found)
            why = proof(found, result.flow_value or 0, self.view) if found else why
        elif step.status is Status.OPTIMAL:
            self.show_potentials(step.potentials)
        if step.status is Status.OPTIMAL and self.cut_table:
            self.view.mark_cut(result.proof_arcs, result.proof_nodes)
        else:
            nodes = () if step.status is Status.OPTIMAL else result.proof_nodes
            self.view.mark_both_ways(Mark.PROOF, result.proof_arcs, nodes)
        self.say(step, f"{result.summary} {why}", front, "End")

    def show_reach(self) -> None:
        """The search that fails."""
        reached = breadth_first(self.residual).labels
        if self.view.is_open and not self.scene.names.is_reworded:
            source = self.text.node(self.view.ends[0])
            prompt = f"How many nodes can a search from {source} reach now, counting {source} itself?"
            why = "It goes along arcs that have room, and against arcs that carry flow."
            self.scene.ask(HowMuch(prompt, len(reached), why=why))
        self.scene.mark(Mark.CANDIDATE, nodes=reached)
        tail, head = self.view.arcs.tail, self.view.arcs.head
        bound = "is at its lower bound" if any(self.residual.lower) else "is empty"
        comes_back = any(head[arc] in reached and tail[arc] not in reached for arc in self.view.shown)
        goal = self.text.node(self.view.ends[1]) if self.view.is_open else "a node that needs flow"
        only = "its own start, " * (len(reached) == 1) + self.text.nodes(reached, 5)
        self.say(
            steps.Finished,
            f"A search now reaches only {only}. Every arc from there to the other nodes is full"
            f"{f', and every arc back {bound}' * comes_back}, so no path leads to {goal}.",
            phase="End",
        )

    def show_potentials(self, potentials: Sequence[Number]) -> None:
        """Why a flow is the cheapest."""


class PathNarrator(FlowNarrator):
    noun: ClassVar[str] = "path"
    more_columns: ClassVar[Sequence[str]] = ()
    """What the method adds to the table of the path. ``more_cells`` fills them."""
    rounds = 0
    path: Path = ()
    labels: Mapping[int, Number] = {}
    """From the last search."""

    def add_tables(self) -> None:
        scene, costs = self.scene, ["Cost"] * self.view.has_costs
        for mark, text in {Mark.PATH: self.noun, Mark.LEAVING: "bottleneck", Mark.CANDIDATE: "reached"}.items():
            scene.add_legend(mark, text)
        self.round_table = scene.add_table("Rounds", [self.noun.capitalize(), "δ", *costs])
        self.path_table = scene.add_table(self.noun.capitalize(), [*self.view.path_columns, *self.more_columns])

    @property
    def phase(self) -> str:
        return f"{self.noun.capitalize()} {self.rounds + 1}"

    def more_cells(self, way: int) -> list[str]:
        return []

    def found_text(self, step: steps.PathFound) -> str:
        raise NotImplementedError

    def ask_first_arc(self, path: Path, what: str, is_shortest: bool = False) -> None:
        """Accepts any arc by which such a path can leave the start of this one."""
        residual, text, start = self.residual, self.text, self.residual.start[path[0]]
        lacking = [node for node in self.nodes if residual.excess[node] < 0]
        to_go = distances_to(residual, lacking, avoiding=[start])
        right, wrong = [path[0]], {}
        for way in residual.leaving[start]:
            end = residual.end[way]
            if not residual.room[way]:
                wrong[way] = f"{text.listed_way(way)} has no room."
            elif end not in to_go or (is_shortest and to_go[end] >= len(path)):
                wrong[way] = f"{text.way(way)} has room, but no such path goes on from {text.node(end)}."
            else:
                right.append(way)
        if wrong:
            prompt = f"By which arc can {what} leave {text.node(start)}?"
            why = f"The arc must have room, and so must a way on from its end. One such path is {text.route(path)}."
            self.view.ask_which(prompt, right, why, wrong, f"That arc does not leave {text.node(start)}.")

    def taking_back(self, path: Path) -> str:
        """Says which arcs the path goes against, if any."""
        if not (against := [way for way in path if way % 2]):
            return ""
        if len(against) > 1:
            return f" It goes against {self.text.arcs(against)}, which takes flow back from them."
        flow = show(self.view.flow[against[0] // 2])
        return f" It goes against {self.text.arcs(against)}, whose flow of {flow} can be taken back."

    def show_labels(self, labels: Mapping[int, Number]) -> None:
        changed, self.labels = [*self.labels, *labels], labels
        self.relabel(changed)

    def tabulate_path(self) -> None:
        rows = zip(self.view.path_rows(self.path), self.path, strict=True)
        self.path_table.replace([*row, *self.more_cells(way)] for row, way in rows)

    def path_found(self, step: steps.PathFound) -> None:
        self.path = step.path
        self.tabulate_path()
        self.view.mark_ways(Mark.PATH, step.path)
        self.say(step, self.found_text(step), self.path_table, self.phase)

    def measured(self, step: steps.Measured) -> None:
        text, limits = self.text, self.text.end_limits(step.path)
        tight = [way for way in step.path if self.residual.room[way] == step.amount]
        short = [node for node, (amount, _) in limits.items() if amount == step.amount]
        self.view.mark_ways(Mark.PATH, step.path)
        self.view.mark_ways(Mark.LEAVING, tight, short)
        self.path_table.light(map(step.path.index, tight), mark=Mark.LEAVING)
        delta, rooms = show(step.amount), text.rooms(step.path)
        if not tight:
            sentence = f"{rooms}. But {listed([limits[node][1] for node in short])}, so δ = {delta}."
        elif len(tight) == len(step.path):
            sentence = f"Every arc of the {self.noun} has room for {delta}, so that much can be sent: δ = {delta}."
        else:
            verb = "is the bottleneck" if len(tight) == 1 else "are the bottlenecks"
            sentence = f"{rooms}. The least is δ = {delta}, so {text.arcs(tight)} {verb}."
        if 0 < len(tight) < len(step.path):
            wrong = {way: f"{text.room(way)}, and another arc has less room." for way in step.path}
            why = f"The least room on the {self.noun} is {delta}."
            self.view.ask_which(
                "Which arc is the bottleneck?", tight, why, wrong, f"That arc is not on the {self.noun}."
            )
        else:
            why = "No arc may be given more than its room" + ", and no node more than it needs" * bool(limits)
            self.scene.ask(HowMuch(f"How much can be sent on this {self.noun}?", step.amount, why=f"{why}."))
        self.say(step, sentence, self.path_table)

    def augmented(self, step: steps.Augmented) -> None:
        view, text, path = self.view, self.text, step.path
        value, cost = view.value if view.is_open else 0, view.cost
        view.update(step.flows)
        aftermath = self.after_sending(step)
        self.relabel(self.residual.nodes_on(path))
        view.mark_both_ways(Mark.CHANGED, step.flows)
        self.path_table.replace([])
        price = [show(self.residual.path_cost(path))] * view.has_costs
        self.round_table.light([self.round_table.add_row([text.route(path), show(step.amount), *price])])
        effects = []
        if view.is_open and view.value != value:
            effects.append(f"the flow rises from {show(value)} to {show(view.value)}")
        if view.cost != cost and view.has_costs:
            effects.append(
                f"the cost {'rises' if view.cost > cost else 'falls'} from {show(cost)} to {show(view.cost)}"
            )
        outcome = listed(effects) or f"{show(view.unsent)} is left to send"
        sent = f"Send {show(step.amount)} {'around the cycle' if self.noun == 'cycle' else 'along the path'}"
        sent += f", so {outcome}."
        if against := [way for way in path if way % 2]:
            sent += f" That takes {show(step.amount)} off {text.arcs(against, 2)}."
        sent += aftermath
        if not self.rounds:
            sent += " The Residual view shows the room that is left, and the flow that could be taken back."
        self.say(step, sent, self.round_table)
        self.rounds += 1

    def after_sending(self, step: steps.Augmented) -> str:
        """Updates what the method draws, and returns any more that there is to say."""
        self.show_labels({})
        return ""
