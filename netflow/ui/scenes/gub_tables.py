"""The tables of generalised upper bounding: the state that Hartman and Lasdon's section V keeps, and each choice."""

from collections.abc import Iterable, Mapping

from netflow.algorithms.gub import steps
from netflow.algorithms.gub.block_program import ColumnKind
from netflow.algorithms.kit.spanning_tree import NONE
from netflow.model.numbers import Number, show
from netflow.ui.canvas import Mark, Scene
from netflow.ui.scenes.gub_basis import TreesView

_MOST_ROWS = 40


class GubTables:
    def __init__(self, scene: Scene, trees: TreesView) -> None:
        self.trees, self.name = trees, trees.column_name
        self.basis = scene.add_table("Basis", ["Variable", "Role", "Value"])
        self.matrix = scene.add_table("S₁", [""])
        self.inverse = scene.add_table("S₁⁻¹", [""])
        self.eligible = scene.add_table("Eligible", ["Could enter", "Reduced cost"])
        self.ratios = scene.add_table("Ratios", ["Variable", "Has", "Change", "Allows"])
        self.basis_rows: dict[int, int] = {}
        self.eligible_columns: list[int] = []
        """The best first."""

    def show_basic(self, columns: Iterable[int]) -> None:
        for column in columns:
            own, row = self.trees.form.columns[column], self.basis_rows.setdefault(column, len(self.basis_rows))
            role = "slack" if own.kind is ColumnKind.SLACK else "extra" if column in self.trees.excess else "tree"
            self.basis.set_row(row, [self.name(column), role, show(self.trees.value[column])])

    def show_pivot(self, step: steps.Pivoted) -> None:
        """The entering variable takes the row of the leaving one, as in a simplex tableau."""
        self.basis_rows[step.entering] = self.basis_rows.pop(step.leaving)
        self.show_basic(column for column in step.values if column != step.leaving)
        self.basis.light([self.basis_rows[step.entering]], mark=Mark.ENTERING)
        self.light_inverse(step.working, step.entering)

    def show_working(self, working: steps.WorkingBasis) -> None:
        """S₁ and its inverse or, if they are too large to read, only the first row of each."""
        limits, extras = list(map(self.trees.row_name, working.tight)), list(map(self.name, working.excess[1:]))
        if not working.is_whole:
            costs = zip(extras, map(show, working.matrix[0][1:]), strict=True)
            self.matrix.replace(costs, columns=["Extra arc", "Cost of its cycle (row 1)"])
            prices = zip(limits[1:], map(show, working.inverse[0][1:]), strict=True)
            self.inverse.replace(prices, columns=["Full", "Price (row 1)"])
            return
        for table, matrix, labels, headings in (
            (self.matrix, working.matrix, limits, ["fixed", *extras]),
            (self.inverse, working.inverse, ["prices", *extras], limits),
        ):
            rows = ([label, *map(show, row)] for label, row in zip(labels, matrix, strict=True))
            table.replace(rows, columns=["", *headings])

    def light_inverse(self, working: steps.WorkingBasis, column: int) -> None:
        if column != NONE and column in working.excess and working.is_whole:
            self.inverse.light([working.excess.index(column)])

    def show_eligible(self, reduced_costs: Mapping[int, Number]) -> None:
        self.eligible_columns = sorted(reduced_costs, key=reduced_costs.__getitem__)[:_MOST_ROWS]
        self.eligible.replace([self.name(column), show(reduced_costs[column])] for column in self.eligible_columns)

    def light_entering(self, column: int) -> None:
        self.eligible.light([row for row, c in enumerate(self.eligible_columns) if c == column], mark=Mark.ENTERING)

    def show_ratios(self, step: steps.Blocked, change: Mapping[int, Number]) -> None:
        shown = sorted(step.ratios, key=lambda column: (column != step.leaving, step.ratios[column]))[:_MOST_ROWS]
        numbers = (self.trees.value, change, step.ratios)
        self.ratios.replace([self.name(c), *(show(by_column[c]) for by_column in numbers)] for c in shown)
        self.ratios.light([0] if shown else [], mark=Mark.LEAVING)
