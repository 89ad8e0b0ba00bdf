"""A run of the Hungarian method as a scene. Beside the matrix, its zeros are the arcs of a network."""

from collections.abc import Collection

from netflow.algorithms.hungarian import steps
from netflow.algorithms.hungarian.method import Hungarian
from netflow.algorithms.kit.matrix import FORBIDDEN, MatrixTrace
from netflow.model.numbers import Number, show
from netflow.model.trace import Step
from netflow.model.wording import counted, listed
from netflow.solving.result import Result
from netflow.teaching.hungarian_text import HungarianText
from netflow.ui.canvas import CellLook, HowMuch, LineLook, Mark, Scene, Style, WhichArc
from netflow.ui.scenes.matrix_view import MatrixView
from netflow.ui.scenes.runs import SceneNarrator

_IDEA = (
    "Pair each row with one column at least cost{gains}. The idea: taking a number off a whole row or column changes "
    "every assignment alike. Do so until one assignment is all zeros."
)


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, MatrixTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


class HungarianView(MatrixView):
    """For the lesson and for the game."""

    def __init__(self, text: HungarianText) -> None:
        super().__init__(text, "Hungarian method", steps.PSEUDOCODE)
        self.scene.add_legend(Style.PLAIN, "a zero")
        self.scene.add_legend(Style.TREE, "a ringed zero")
        self.scene.add_legend(Mark.PROOF, "covering line")

    def show_entries(self, state: Hungarian, lines: Collection[int] = (), pairs: Collection[int] = ()) -> None:
        zeros = [cell for cell in self.cells if not state.entry(cell)]
        self.draw_arcs(dict.fromkeys(zeros, Style.PLAIN) | dict.fromkeys(pairs, Style.TREE), dict.fromkeys(pairs, 1))
        for cell in self.cells:
            entry = state.entry(cell)
            look = CellLook.RINGED if cell in pairs else CellLook.PLAIN if entry else CellLook.STRONG
            self.panel.set_cell(cell, show(entry), "M" * bool(self.matrix.arcs[cell] == FORBIDDEN), look)
        self.panel.name_margins(["Taken off"], ["Taken off"])
        for line in self.lines:
            look_of_line = LineLook.COVERED if line in lines else LineLook.PLAIN
            self.panel.set_line(line, [show(self.matrix.number(state.prices[line]))], look_of_line)
        self.mark(Mark.PROOF, lines=lines)

    def show_assignment(self, pairs: Collection[int]) -> None:
        """On the first costs."""
        self.draw_arcs(dict.fromkeys(pairs, Style.TREE), dict.fromkeys(pairs, 1))
        for cell in self.cells:
            self.panel.set_cell(cell, self.text.cost(cell), look=CellLook.RINGED if cell in pairs else CellLook.PLAIN)
        self.mark(Mark.FAILED, self.matrix.forbidden_in_use(dict.fromkeys(pairs, 1)))

    def taken_off(self, state: Hungarian) -> dict[str, str]:
        return {"Taken off in all": show(self.matrix.number(state.prices.sum()))}


class _Narrator(SceneNarrator):
    """It makes the recorded moves again, on a matrix of its own, to have every number at hand."""

    def __init__(self, result: Result, trace: MatrixTrace) -> None:
        self.result, self.text, self.state = result, HungarianText(trace.matrix), Hungarian(trace.matrix)
        self.view, self.size = HungarianView(self.text), trace.matrix.height
        self.scene = self.view.scene

    def say(self, step: Step | None, sentence: str, phase: str | None = None) -> None:
        self.scene.end_frame(
            sentence, line=step.line if step else None, phase=phase, figures=self.view.taken_off(self.state)
        )

    def started(self, step: steps.Started) -> None:
        text, view = self.text, self.view
        view.show_question(is_assignment=True)
        gains = " (profits are negative costs)" * (self.result.network.cost_name == "negated gain")
        self.say(None, _IDEA.format(gains=gains), "Start")
        if text.dummies:
            side, other = ("row", "column") if text.dummies[0] < self.size else ("column", "row")
            view.mark(Mark.CHANGED, lines=text.dummies)
            added = f"The matrix must be square, so it gets {counted(len(text.dummies), f'dummy {side}')}, at no cost."
            self.say(step, f"{added} A {other} that is paired with a dummy is left without a partner.")
        else:
            self.say(step, f"The matrix is square, {self.size} by {self.size}, so every row and column gets a partner.")
        if note := text.forbidden_note():
            view.mark(Mark.CHANGED, [cell for cell in view.cells if view.matrix.arcs[cell] == FORBIDDEN])
            self.say(step, note)

    def rows_reduced(self, step: steps.RowsReduced) -> None:
        self.reduce(step, dict(enumerate(step.amounts)), "row")

    def columns_reduced(self, step: steps.ColumnsReduced) -> None:
        self.reduce(step, dict(enumerate(step.amounts, self.size)), "column")

    def reduce(self, step: Step, amounts: dict[int, Number], side: str) -> None:
        state, text, view = self.state, self.text, self.view
        lines, phase = [line for line, amount in amounts.items() if amount], f"{side.capitalize()}s"
        if not lines:
            view.show_entries(state)
            self.say(step, f"The least entry of every {side} is 0 already, so there is nothing to take off.", phase)
            return
        why = f"The least entry of {text.line(lines[0])} is {show(amounts[lines[0]])}."
        self.scene.ask(HowMuch(f"How much comes off {text.line(lines[0])}?", amounts[lines[0]], why=why))
        least = [cell for line in lines for cell in state.least_among(view.matrix.cells_of(line))]
        view.mark(Mark.CHANGED, least, lines)
        found = listed([f"{show(amounts[line])} for {text.names[line]}" for line in lines], 5, rest="others")
        rest = f" Every other {side} has a zero already." * (len(lines) < self.size)
        self.say(step, f"Find the least entry of each {side}: {found}.{rest}", phase)
        for line in lines:
            state.reduce(line)
        view.show_entries(state)
        view.mark(Mark.CHANGED, least, lines)
        alike = f"Every assignment uses each {side} once, so all change alike, and the best is still the best."
        self.say(step, f"Take it off the whole {side}, which leaves a zero there. {alike}")

    def covered(self, step: steps.Covered) -> None:
        count, size, state = len(step.lines), self.size, self.state
        why = f"The lines through {self.text.lines(step.lines)} cover them all."
        self.scene.ask(HowMuch("How few lines, along rows and columns, can cover all the zeros?", count, why=why))
        self.view.show_entries(state, step.lines, step.pairs)
        ring = f"Ring as many zeros as possible{' afresh' * bool(state.adjustments)}, no two in one row or column."
        if count == size:
            sentence = f"{ring} Now {size} can be ringed, so no fewer lines would cover them. They are an assignment."
        else:
            sentence = (
                f"{ring} That gives {count} of the {size} needed. No more is possible, as every zero lies in "
                f"{self.text.lines(step.lines)}, and each such covering line can hold only one ring."
            )
        self.say(step, sentence, "End" if count == size else f"Round {state.adjustments + 1}")

    def adjusted(self, step: steps.Adjusted) -> None:
        state, text, view, lines = self.state, self.text, self.view, step.lines
        uncovered, crossings = state.under(lines, 0), state.under(lines, 2)
        least, amount = state.least_among(uncovered), show(step.amount)
        wrong = {cell: text.why_not_least(state, lines, cell) for cell in view.cells if cell not in least}
        prompt, why = "Which entry becomes the next zero?", f"No uncovered entry is less than {amount}."
        view.ask(WhichArc(prompt, least[0], ties=least, why=why, wrong=wrong))
        view.show_entries(state, lines)
        view.mark(Mark.ENTERING, least)
        self.say(
            step, f"A new zero is needed outside the lines. The least entry there is {amount}, at {text.cells(least)}."
        )
        sentence = text.adjust(state, lines)
        view.show_entries(state, lines)
        view.mark(Mark.CHANGED, crossings)
        view.mark(Mark.ENTERING, least)
        self.say(step, sentence)
        if state.adjustments == 1:
            view.show_entries(state, lines)
            same = f"That was the same as taking {amount} off each uncovered row and adding it to each covered column"
            self.say(step, f"{same}, as the margins show. So the best assignment is still the best.")

    def finished(self, step: steps.Finished) -> None:
        view, shipments = self.view, dict.fromkeys(step.pairs, 1)
        view.show_entries(self.state, (), step.pairs)
        view.show_assignment(step.pairs)
        ending = self.text.ending(self.result, shipments)
        if not view.matrix.on_forbidden(shipments):
            costs = " + ".join(map(self.text.cost, step.pairs)) if self.size <= 8 else "the ringed cells"
            ending += f" In the first matrix that is {costs}. It equals all that was taken off, so none costs less."
        self.scene.end_frame(ending, line=step.line, figures=view.figures(shipments))
