"""A cost matrix and its network, side by side. A cell has the number of its arc, and a line that of its node."""

from collections.abc import Collection, Mapping, Sequence

from netflow.algorithms.kit.matrix import FORBIDDEN
from netflow.model.numbers import Number, show
from netflow.teaching.matrix_text import MatrixText
from netflow.ui.canvas import CellLook, Mark, Scene, Shape, Style, WhichArc


class MatrixView:
    def __init__(self, text: MatrixText, title: str, code: Sequence[str] = ()) -> None:
        self.text, self.matrix, self.scene = text, text.matrix, Scene(title, code=code)
        matrix, scene, height = self.matrix, self.scene, text.matrix.height
        self.cells, self.lines = range(len(matrix.arcs)), range(len(text.names))
        for line, name in enumerate(text.names):
            is_row = line < height
            down = (line + 0.5) / height if is_row else (line - height + 0.5) / matrix.width
            shape = Shape.AUXILIARY if line in text.dummies else Shape.SOURCE if is_row else Shape.SINK
            amount = f"{'supply' if is_row else 'demand'} {show(matrix.amounts[line])}"
            scene.add_node(name, at=(0 if is_row else 1, down), shape=shape, tooltip=amount)
        for cell in self.cells:
            scene.add_arc(*matrix.ends(cell), tooltip=f"cost {text.cost(cell)}")
        self.panel = scene.add_tableau(text.names[:height], text.names[height:])
        self._hidden: set[int] = set()

    def draw_arcs(self, styles: Mapping[int, Style], flows: Mapping[int, Number], labelled: bool = False) -> None:
        """A cell without a style is a hairline or, if it is forbidden, no arc at all."""
        self._hidden = {cell for cell in self.cells if cell not in styles and self.matrix.arcs[cell] == FORBIDDEN}
        for cell in self.cells:
            self.scene.set_arc(
                cell,
                style=styles.get(cell, Style.FADED),
                flow=float(flows.get(cell, 0)),
                label=f"flow {show(flows[cell])}" if labelled and cell in flows else "",
                hidden=cell in self._hidden,
            )

    def show_question(self, is_assignment: bool, is_blank: bool = False) -> None:
        """The matrix as it is given. A blank one is for a student to write in."""
        allowed = [cell for cell in self.cells if self.matrix.arcs[cell] != FORBIDDEN]
        self.draw_arcs(dict.fromkeys(allowed, Style.FADED if is_assignment else Style.PLAIN), {})
        for cell in self.cells:
            cost = self.text.cost(cell)
            self.panel.set_cell(
                cell, *(("" if is_blank else cost, "") if is_assignment else ("", cost)), CellLook.PLAIN
            )
        for line in self.lines:
            self.panel.set_line(line, [] if is_assignment else [show(self.matrix.amounts[line]), *[""] * is_blank])
        if not is_assignment:
            self.panel.name_margins(["Supply", *["u"] * is_blank], ["Demand", *["v"] * is_blank])

    def ask(self, question: WhichArc) -> None:
        """Call it before the arcs are drawn for the coming frame. A cell with no arc yet can't be the reply."""
        if question.answer not in self._hidden:
            self.scene.ask(question)

    def mark(self, mark: Mark, cells: Collection[int] = (), lines: Collection[int] = ()) -> None:
        self.scene.mark(mark, arcs=cells, nodes=lines)

    def figures(self, shipments: Mapping[int, Number]) -> dict[str, str]:
        forbidden = self.matrix.on_forbidden(shipments)
        return {"Cost": show(self.matrix.total(shipments))} | ({"Forbidden": show(forbidden)} if forbidden else {})
