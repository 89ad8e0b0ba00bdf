"""The transportation simplex on a tableau: u-v pricing (MODI), with the stepping-stone loop.

G. B. Dantzig, "Application of the simplex method to a transportation problem", 1951.
"""

from collections.abc import Mapping

import numpy as np

from netflow.algorithms.kit.matrix import Matrix, Scaled
from netflow.algorithms.kit.spanning_tree import NONE, Cycle, SpanningTree
from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.algorithms.tableau import steps
from netflow.algorithms.tableau.starts import FirstPlan, Start
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Options, Watch
from netflow.model.solution import Solution
from netflow.model.trace import Recorder
from netflow.model.vector import Indices, Vector

NAME = "the transportation tableau"

Loop = tuple[int, ...]
"""The corners of a loop, from the entering cell. They gain and lose in turn."""


def solve(instance: Instance, options: Options) -> Solution:
    matrix, recorder = Matrix.of(instance, options.record), Recorder() if options.record else None
    tableau = Tableau(matrix, _first_plan(matrix, Start(options.method), options.watch, recorder), recorder)
    while (entering := tableau.choose_entering()) is not None:
        loop = tableau.find_loop(entering)
        tableau.pivot(loop, tableau.choose_leaving(loop))
        if tableau.pivots % 32 == 1:
            options.watch.tick(f"Pivot {tableau.pivots:,}")
    return tableau.finish()


def _first_plan(matrix: Matrix, start: Start, watch: Watch, recorder: Recorder | None) -> dict[int, Number]:
    plan = FirstPlan(matrix, start)
    if recorder:
        recorder.add(steps.Started())
    while not plan.is_complete:
        watch.tick("Making the first plan", len(plan.shipments) / len(plan.left))
        plan.fill(cell := int(plan.choices()[0]))
        if recorder:
            amount = plan.shipments[cell]
            recorder.add(steps.Filled(cell=cell, amount=amount, flows=matrix.flows({cell: amount})))
    return plan.shipments


class Tableau:
    """A basic plan and its prices. The basic cells are a spanning tree on the lines, and u is 0 in the first row.

    Ties go to the first cell, row by row. Degenerate pivots could then bring back an earlier basis. If they do, the
    first negative cell enters until something moves. That is Bland's rule, which can't cycle.
    """

    def __init__(self, matrix: Matrix, shipments: Mapping[int, Number], recorder: Recorder | None = None) -> None:
        self.matrix, self.recorder, self.basis = matrix, recorder, set(shipments)
        count = len(matrix.arcs)
        flows: list[Number] = [0] * count
        for cell, amount in shipments.items():
            flows[cell] = amount
        row, column = np.divmod(np.arange(count), matrix.width)
        self._sign = np.where(np.arange(len(matrix.nodes)) < matrix.height, 1, -1).astype(matrix.costs.dtype)
        supply, zeros = Vector.of(matrix.amounts) * Vector(self._sign), Vector.full(count)
        cells = FlowProblem(supply, row, matrix.height + column, zeros, Vector.full(count, UNLIMITED), zeros)
        self.tree = SpanningTree(cells, flows, shipments, root=0)
        potentials = self.tree.potentials(matrix.costs.ravel().tolist())
        self.prices: Scaled = np.array(potentials, dtype=matrix.costs.dtype) * self._sign
        """By line: the u, then the v. They add up to the cost in each basic cell."""
        self.pivots, self.has_cycled = 0, False
        self._bases_at_this_cost: set[int] = set()

    @property
    def shipments(self) -> dict[int, Number]:
        """By basic cell."""
        return {cell: self.tree.flow[cell] for cell in sorted(self.basis)}

    def reduced_costs(self) -> Scaled:
        """By cell."""
        return self.matrix.reduced(self.prices).ravel()

    def choose_entering(self) -> int | None:
        reduced = self.reduced_costs()
        cell = int((reduced < 0).argmax() if self.has_cycled else reduced.argmin())
        if self.recorder:
            self.recorder.add(steps.Valued(prices=tuple(map(self.matrix.number, self.prices))))
            self.recorder.add(steps.Priced())
            if reduced[cell] < 0:
                self.recorder.add(steps.Entered(cell=cell))
        return cell if reduced[cell] < 0 else None

    def find_loop(self, entering: int) -> Loop:
        cells = self.tree.cycle(entering).arcs
        loop = cells[cells.index(entering) :] + cells[: cells.index(entering)]
        if self.recorder:
            self.recorder.add(steps.LoopFound(loop=loop))
        return loop

    def blocking(self, loop: Loop) -> list[int]:
        """The losing cells that ship the least, row by row."""
        theta = min(map(self.tree.flow.__getitem__, loop[1::2]))
        return sorted(cell for cell in loop[1::2] if self.tree.flow[cell] == theta)

    def choose_leaving(self, loop: Loop) -> int:
        cell = self.blocking(loop)[0]
        if self.recorder:
            self.recorder.add(steps.Blocked(cell=cell))
        return cell

    def pivot(self, loop: Loop, leaving: int) -> None:
        tree, entering, theta = self.tree, loop[0], self.tree.flow[leaving]
        tree.push(Cycle(NONE, loop, (1, -1) * (len(loop) // 2)), theta)
        self._reprice(entering, np.array(tree.exchange(entering, leaving)))
        self._exchange(entering, leaving, theta)
        self.pivots += 1
        if self.recorder:
            flows = self.matrix.flows({cell: tree.flow[cell] for cell in loop if theta})
            self.recorder.add(steps.Pivoted(entering=entering, leaving=leaving, theta=theta, flows=flows))

    def _reprice(self, entering: int, moved: Indices) -> None:
        """The lines that now hang from the entering cell, its own first, shift so that its reduced cost becomes 0."""
        row, column = self.matrix.ends(entering)
        reduced = self.matrix.costs.flat[entering] - self.prices[row] - self.prices[column]
        self.prices[moved] += self._sign[moved] * (reduced if moved[0] == row else -reduced)

    def _exchange(self, entering: int, leaving: int, theta: Number) -> None:
        """Swaps the cells in the basis, and watches for one that comes back."""
        if theta:
            self._bases_at_this_cost, self.has_cycled = set(), False
        else:
            self._bases_at_this_cost.add(hash(frozenset(self.basis)))
        self.basis ^= {entering, leaving}
        self.has_cycled |= not theta and hash(frozenset(self.basis)) in self._bases_at_this_cost

    def finish(self) -> Solution:
        if self.recorder:
            self.recorder.add(steps.Finished())
        return self.matrix.solution(self.shipments, self.prices, NAME, self.recorder)
