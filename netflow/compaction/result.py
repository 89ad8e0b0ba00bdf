"""A compact network, and the way back to the original."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from netflow.compaction.steps import CompactionTrace, Rewrite
from netflow.model.display import Displayed
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import Number, exact, simplest
from netflow.model.vector import Vector
from netflow.model.wording import counted, listed


@dataclass(frozen=True, repr=False, eq=False)
class Compaction(Displayed):
    original: Network
    network: Network
    """The small network. Its nodes keep their names, and its sources and sinks need not be chosen again."""
    notices: tuple[str, ...]
    trace: CompactionTrace | None
    _steps: tuple[Rewrite, ...]
    _rows: tuple[int, ...]
    """The row of the original that each arc of the small network took over."""

    def expand(self, flows: Iterable[Number] | None) -> Vector:
        """The flows on the original arcs, at the same value and costs, for flows on those of the small network.

        It is for one product and one period. Exact flows stay exact.
        """
        if flows is None:
            raise InputError("There are no flows to expand. A result has them only when its status is optimal.")
        try:
            given = flows if isinstance(flows, Vector) else Vector.of(map(exact, flows))
        except ValueError as error:
            raise InputError(f"Among the flows, {error}. Give a number for each arc.") from None
        if len(given) != len(self._rows) or not given.bounded:
            raise InputError(
                f"Give one finite flow for each arc of the compact network, which has {len(self._rows):,}."
            )
        by_row: list[Number] = [0] * len(self.original.arcs)
        for row, flow in zip(self._rows, given, strict=True):
            by_row[row] = flow
        for step in reversed(self._steps):
            step.carry_back(by_row)
        return Vector.of(map(simplest, by_row)) if given.is_exact else Vector.approximate(list(map(float, by_row)))

    @property
    def summary(self) -> str:
        """What was gained, in a sentence."""
        before, after = (
            f"{counted(len(network.nodes), 'node')} and {counted(len(network.arcs), 'arc')}"
            for network in (self.original, self.network)
        )
        if not self._steps:
            return f"No rule was applied: {before}."
        uses = listed(
            [
                f"{rule} ({'once' if count == 1 else f'{count:,} times'})"
                for rule, count in sorted(Counter(s.rule for s in self._steps).items())
            ]
        )
        return f"From {before} to {after}, by {uses}."

    def __repr__(self) -> str:
        return f"<Compaction: {self.summary}>"
