"""A run of the transportation tableau as a scene, with each step on the network beside it."""

from collections.abc import Mapping, Sequence

from netflow.algorithms.kit.matrix import FORBIDDEN, MatrixTrace
from netflow.algorithms.tableau import steps
from netflow.algorithms.tableau.method import Loop, Tableau
from netflow.algorithms.tableau.starts import FirstPlan, Start
from netflow.model.numbers import Number, show
from netflow.model.trace import Step
from netflow.model.wording import counted, listed
from netflow.solving.result import Result
from netflow.teaching.tableau_text import RULES, START_NAMES, TableauText, term
from netflow.ui.canvas import CellLook, HowMuch, LineLook, Mark, Scene, Style, WhichArc
from netflow.ui.scenes.matrix_view import MatrixView
from netflow.ui.scenes.runs import SceneNarrator

_IDEA = (
    "Each row has a supply to send, and each column a demand. A cell's small number is {corner}. The idea: fill in "
    "any plan that fits, then move shipments to cheaper cells until no move saves."
)


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, MatrixTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


class TableauView(MatrixView):
    """For the lesson and for the game."""

    def __init__(self, text: TableauText, start: Start) -> None:
        super().__init__(text, f"Tableau, {START_NAMES[start]}", steps.PSEUDOCODE)
        self.scene.add_legend(None, "small: cost; bold: shipment")
        self.scene.add_legend(Style.TREE, "basic cell")
        for mark, name in ((Mark.ENTERING, "enters"), (Mark.PATH, "loop"), (Mark.LEAVING, "leaves")):
            self.scene.add_legend(mark, name)

    def show_first_plan(self, plan: FirstPlan, earlier_penalties: Mapping[int, Number] | None = None) -> None:
        penalties = earlier_penalties or plan.penalties()
        self._show_cells(plan.shipments, {})
        self.panel.name_margins(*([title, *["Penalty"] * bool(penalties)] for title in ("Has left", "Needs")))
        for line in self.lines:
            margins = [show(plan.left[line]), *([show(penalties[line])] if line in penalties else [])]
            self.panel.set_line(line, margins, LineLook.PLAIN if plan.is_open[line] else LineLook.CLOSED)

    def show_tableau(self, tableau: Tableau, with_prices: bool = True, with_reduced_costs: bool = False) -> None:
        number, prices = self.matrix.number, tableau.prices
        reduced = dict(enumerate(map(number, tableau.reduced_costs()))) if with_reduced_costs else {}
        self._show_cells(tableau.shipments, reduced)
        self.panel.name_margins(["Supply", "u"], ["Demand", "v"])
        for line in self.lines:
            self.panel.set_line(line, [show(self.matrix.amounts[line]), show(number(prices[line])) * with_prices])

    def _show_cells(self, shipments: Mapping[int, Number], reduced: Mapping[int, Number]) -> None:
        self.draw_arcs(dict.fromkeys(shipments, Style.TREE), shipments, labelled=True)
        self.panel.set_loop(())
        for cell in self.cells:
            if cell in shipments:
                self.panel.set_cell(cell, show(shipments[cell]), self.text.cost(cell), CellLook.STRONG)
            elif cell in reduced:
                self.panel.set_cell(cell, show(reduced[cell]), self.text.cost(cell), CellLook.ASIDE)
            else:
                self.panel.set_cell(cell, "", self.text.cost(cell))

    def show_loop(self, corners: Sequence[int], is_closed: bool = True) -> None:
        """In the network, flow goes along the arcs of the + cells and against those of the − cells."""
        self.panel.set_loop(corners, is_closed)
        self.scene.set_arc(corners[0], hidden=False, style=Style.PLAIN)
        self.scene.mark(Mark.PATH, arcs=corners[::2], against=corners[1::2])
        self.mark(Mark.ENTERING, corners[:1])


class _Narrator(SceneNarrator):
    """It makes the recorded moves again, on a tableau of its own, to have every number at hand."""

    def __init__(self, result: Result, trace: MatrixTrace) -> None:
        self.result, self.matrix, self.text = result, trace.matrix, TableauText(trace.matrix)
        self.plan = FirstPlan(self.matrix, Start(result.method))
        self.view = TableauView(self.text, self.plan.start)
        self.scene = self.view.scene
        self.scene.add_legend(None, "(brackets): reduced cost")
        self.table = self.scene.add_table("Working", ["Cell", "Ships × cost"])
        self.tableau: Tableau
        self.loop: Loop = ()
        self.shipments: Mapping[int, Number] = self.plan.shipments

    def say(self, step: Step | None, sentence: str, phase: str | None = None) -> None:
        self.scene.end_frame(
            sentence, line=step.line if step else None, phase=phase, figures=self.view.figures(self.shipments)
        )

    def started(self, step: steps.Started) -> None:
        matrix, view = self.matrix, self.view
        view.show_question(is_assignment=False)
        is_gain = self.result.network.cost_name == "negated gain"
        self.say(
            None,
            _IDEA.format(corner="a unit's profit, as a negative cost" if is_gain else "the cost of one unit"),
            "Start",
        )
        view.mark(Mark.CHANGED, lines=self.text.dummies)
        self.say(step, self.balance_text())
        if note := self.text.forbidden_note():
            view.mark(Mark.CHANGED, [cell for cell in view.cells if matrix.arcs[cell] == FORBIDDEN])
            self.say(step, note)
        view.show_first_plan(self.plan)
        sentence = f"{RULES[self.plan.start]} It ships all it can there, and closes the row or column that runs out."
        self.scene.end_frame(sentence, line=steps.Filled.line, phase="First plan")

    def balance_text(self) -> str:
        matrix, supply = self.matrix, self.matrix.problem.supply
        has, needs = show(supply.take(supply > 0).sum()), show(-supply.take(supply < 0).sum())
        if not self.text.dummies:
            return f"Supply and demand both add up to {has}, so every row must send all that it has."
        line = self.text.dummies[0]
        adds = "row supplies" if line < matrix.height else "column takes"
        means = "demand that goes unmet" if line < matrix.height else "supply that stays where it is"
        return (
            f"Supply is {has} and demand {needs}, so a dummy {adds} the other {show(matrix.amounts[line])} at no cost. "
            f"A shipment in it stands for {means}."
        )

    def filled(self, step: steps.Filled) -> None:
        plan, text, view, cell = self.plan, self.text, self.view, step.cell
        ties = plan.choices().tolist()
        if len(plan.shipments) < len(plan.left) - 2:
            wrong = {other: text.why_not_filled(plan, other) for other in view.cells if other not in ties}
            prompt = "Which cell does the rule fill next?"
            view.ask(WhichArc(prompt, cell, ties=ties, why=text.why_filled(plan, cell), wrong=wrong))
        if len(plan.shipments) < 2:
            why = f"{text.least_left(plan, cell)}, and the smaller counts."
            self.scene.ask(HowMuch(f"How much does {text.cell(cell)} ship?", step.amount, why=why))
        penalties = plan.penalties()
        sentence = text.fill(plan, cell) + " In a tie, as here, any will do." * (len(ties) > 1)
        view.mark(Mark.CHANGED, [cell])
        self.table.add_row([text.cell(cell), f"{show(step.amount)} × {text.cost(cell)}"])
        if penalties:
            # The sentence speaks of the penalties that led to this cell, so the new ones get a frame of their own.
            view.show_first_plan(plan, penalties)
            self.say(step, sentence)
            view.show_first_plan(plan)
            if plan.uses_penalties:
                closed = text.line(next(line for line in self.matrix.ends(cell) if not plan.is_open[line]))
                changed = [line for line, penalty in plan.penalties().items() if penalty != penalties[line]]
                view.mark(Mark.CHANGED, lines=changed)
                outcome = f"That changes those of {text.lines(changed)}" if changed else "None changes"
                self.say(
                    step, f"With {closed} closed, the penalties are worked out again from the open cells. {outcome}."
                )
        else:
            view.show_first_plan(plan)
            self.say(step, sentence)
        if plan.is_complete:
            self.tableau = Tableau(self.matrix, plan.shipments)
            view.show_tableau(self.tableau, with_prices=False)
            self.say(step, self.first_plan_text())

    def first_plan_text(self) -> str:
        shipments = self.plan.shipments
        empty = [cell for cell, amount in shipments.items() if not amount]
        zeros = f" The 0 in {self.text.cells(empty, 2)} keeps it in one piece." * bool(empty)
        forbidden = ", not counting its forbidden pairs" * bool(self.matrix.on_forbidden(shipments))
        return (
            f"The first plan costs {show(self.matrix.total(shipments))}{forbidden}. It has "
            f"{counted(len(shipments), 'basic cell')}: rows + columns - 1. "
            f"In the network they are a spanning tree.{zeros}"
        )

    def valued(self, step: steps.Valued) -> None:
        tableau, text, tree, prices = self.tableau, self.text, self.tableau.tree, step.prices
        rows = []
        for line in tree.subtree(tree.root)[1:]:
            cell, known = tree.predecessor_arc[line], prices[tree.predecessor[line]]
            difference = f"{show(self.matrix.cost(cell))} - {term(known)} = {show(prices[line])}"
            rows.append((line, cell, text.price_name(line), difference))
        line, _, name, _ = rows[:2][-1]
        prompt = f"u + v must equal the cost in every basic cell, and u({text.names[0]}) = 0. What is {name}?"
        example = ", and ".join(f"{text.cell(arc)} gives {price} = {sum_}" for _, arc, price, sum_ in rows[:2]) + "."
        self.scene.ask(HowMuch(prompt, prices[line], why=example))
        self.table.replace([row[2:] for row in rows], columns=["u or v", "Cost - the other"])
        self.view.show_tableau(tableau)
        self.view.mark(Mark.CHANGED, [row[1] for row in rows[:2]], [row[0] for row in rows[:2]])
        opening = "u and v are found again" if tableau.pivots else "Each row gets a number u, and each column a v"
        is_last = not (tableau.reduced_costs() < 0).any()
        sentence = f"{opening}, so that u + v is the cost in every basic cell. From u({text.names[0]}) = 0, {example}"
        self.say(step, sentence, "End" if is_last else f"Pivot {tableau.pivots + 1}")

    def priced(self, step: steps.Priced) -> None:
        tableau, text, view = self.tableau, self.text, self.view
        reduced, empty = tableau.reduced_costs(), [cell for cell in view.cells if cell not in tableau.basis]
        negative = [cell for cell in empty if reduced[cell] < 0]
        if empty:
            cell = (negative or empty)[0]
            prompt = f"What is the reduced cost of {text.cell(cell)}, its cost - u - v?"
            self.scene.ask(HowMuch(prompt, self.matrix.number(reduced[cell]), why=f"{text.priced(tableau, cell)}."))
        self.table.replace(
            [(text.cell(c), text.reduced_sum(tableau, c)) for c in empty], columns=["Cell", "Cost - u - v"]
        )
        self.table.light(map(empty.index, negative), mark=Mark.CANDIDATE)
        view.show_tableau(tableau, with_reduced_costs=True)
        view.mark(Mark.CANDIDATE, negative)
        opening = "In brackets is each empty cell's reduced cost, cost - u - v"
        if not tableau.pivots:
            opening += ": what one unit there would add to the total"
        if not negative:
            self.say(step, f"{opening}. None is negative, so no move saves anything: the plan is the cheapest.")
            return
        names = [f"{text.cell(cell)} ({show(self.matrix.number(reduced[cell]))})" for cell in negative]
        self.say(step, f"{opening}. It is negative at {listed(names, 3, rest='other cells')}, so the plan can improve.")

    def entered(self, step: steps.Entered) -> None:
        tableau, text, view, cell = self.tableau, self.text, self.view, step.cell
        reduced = tableau.reduced_costs()
        ties = [other for other in view.cells if reduced[other] == reduced[cell]]
        priced = text.priced(tableau, cell)
        if tableau.has_cycled:
            why = f"An earlier basis has come back, so Bland's rule takes the first negative cell. {priced}."
        else:
            wrong = {other: text.why_not_entering(tableau, other) for other in view.cells if other not in ties}
            view.ask(WhichArc("Which cell enters?", cell, ties=ties, why="No cell saves more a unit.", wrong=wrong))
            why = f"{priced}, and none is lower."
        self.scene.set_arc(cell, hidden=False, style=Style.PLAIN)
        view.mark(Mark.ENTERING, [cell])
        self.say(step, f"{why} So it enters: each unit shipped there saves {show(self.matrix.number(-reduced[cell]))}.")

    def loop_found(self, step: steps.LoopFound) -> None:
        loop = self.loop = step.loop
        self.view.show_tableau(self.tableau)
        self.view.show_loop(loop)
        if len(loop) == 4:
            first, second, third, fourth = map(self.text.cell, loop)
            chain = f"More in {first} means less in {second}, more in {third} and less in {fourth}."
        else:
            chain = f"More in {self.text.cell(loop[0])} means less and more in turn at {len(loop) - 1} basic cells."
        self.say(step, f"{chain} This loop of + and − keeps every total right. In the network it is a cycle.")

    def blocked(self, step: steps.Blocked) -> None:
        tableau, text, view, loop = self.tableau, self.text, self.view, self.loop
        ties, flow = tableau.blocking(loop), tableau.tree.flow
        wrong = {cell: text.why_not_leaving(tableau, loop, cell) for cell in loop if cell not in ties}
        theta = show(flow[step.cell])
        why, otherwise = f"No − cell ships less than {theta}.", "The loop does not turn at that cell."
        view.ask(WhichArc("Which cell leaves?", step.cell, ties=ties, why=why, wrong=wrong, otherwise=otherwise))
        view.show_loop(loop)
        view.mark(Mark.LEAVING, [step.cell])
        amounts = listed([f"{show(flow[cell])} ({text.cell(cell)})" for cell in loop[1::2]], 3, rest="other amounts")
        tie = " Only one cell may leave, so any other that runs out stays basic, with 0." * (len(ties) > 1)
        self.say(
            step, f"The − cells ship {amounts}, so at most θ = {theta} can move. {text.cell(step.cell)} leaves.{tie}"
        )

    def pivoted(self, step: steps.Pivoted) -> None:
        sentence = self.text.pivot(self.tableau, self.loop, step.leaving)
        self.shipments = self.tableau.shipments
        self.view.show_tableau(self.tableau, with_prices=False)
        self.view.panel.set_loop(self.loop)
        self.view.mark(Mark.ENTERING, [step.entering])
        self.say(step, sentence)

    def finished(self, step: steps.Finished) -> None:
        self.view.mark(Mark.PROOF, self.matrix.forbidden_in_use(self.shipments))
        ending = self.text.ending(self.result, self.shipments)
        work = f"It took {counted(self.tableau.pivots, 'pivot')}." if self.tableau.pivots else "It needed no pivot."
        self.say(step, f"{ending} {work}")
