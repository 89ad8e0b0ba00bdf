"""A matrix beside the drawing, as a second picture of the same network. `Scene.add_tableau` makes it.

Its rows are the scene's first nodes and its columns the next; its cells, row by row, are the scene's first arcs. So
a mark on an arc or a node shows in both pictures, and a click on a cell or a name is a click on that arc or node.
"""

from collections.abc import Sequence
from enum import StrEnum

from netflow.ui.canvas.recorder import ChangeRecorder


class CellLook(StrEnum):
    PLAIN = "plain"
    STRONG = "strong"  # tinted and bold
    RINGED = "ringed"  # the same, in a ring
    ASIDE = "aside"  # small and in brackets: a remark on an empty cell


class LineLook(StrEnum):
    """The look of a whole row or column."""

    PLAIN = "plain"
    CLOSED = "closed"  # greyed out
    COVERED = "covered"  # struck through


class TableauPanel:
    """What is set lasts until it is set again. A *line* is a row or a column, by the number of its node."""

    def __init__(self, recorder: ChangeRecorder) -> None:
        self._recorder = recorder

    def set_cell(self, cell: int, text: str, corner: str = "", look: CellLook = CellLook.PLAIN) -> None:
        self._recorder.channel("tableau.cell").set(cell, [text, corner, look])

    def set_line(self, line: int, margins: Sequence[str], look: LineLook = LineLook.PLAIN) -> None:
        """`margins` stand to the right of a row, or below a column."""
        self._recorder.channel("tableau.line").set(line, [list(margins), look])

    def name_margins(self, of_rows: Sequence[str], of_columns: Sequence[str]) -> None:
        self._recorder.channel("tableau.margins").set(0, [list(of_rows), list(of_columns)])

    def set_loop(self, cells: Sequence[int], is_closed: bool = True) -> None:
        """Joins the cells in order, and signs them + and − in turn."""
        self._recorder.channel("tableau.loop").set(0, [list(cells), is_closed])
