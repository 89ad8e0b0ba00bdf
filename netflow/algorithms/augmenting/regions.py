"""Regions: sets of nodes that can all reach each other over ordinary residual arcs.

Inside a region, a surplus at one node can always meet a lack at another. So the full search balances whole regions, and
the paths inside them are filled in once it has succeeded.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Mapping
from itertools import accumulate

from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from netflow.algorithms.augmenting.residual import Move, Residual
from netflow.algorithms.kit.elimination import null_space
from netflow.model.numbers import Number, divide


class Regions:
    """The strongly connected components of the open ordinary moves. Each has the number of its first node."""

    def __init__(self, residual: Residual) -> None:
        self.residual = residual
        nodes = range(1 + max(residual.source, residual.sink, *residual.taking))
        self.onward = [
            {m.other_end(node): m for m in residual.taking[node] if m.is_plain and residual.is_open[m.number]}
            for node in nodes
        ]
        """By node: the nodes that it reaches in one move, each with that move."""
        heads = [head for moves in self.onward for head in moves]
        starts = [0, *accumulate(map(len, self.onward))]
        graph = csr_array(([1.0] * len(heads), heads, starts), shape=(len(nodes), len(nodes)))
        labels = connected_components(graph, connection="strong")[1].tolist()
        first: dict[int, int] = {}
        self.of = [first.setdefault(label, node) for node, label in enumerate(labels)]
        """By node: its region."""
        self.source, self.sink = self.of[residual.source], self.of[residual.sink]

    def net(self, surplus: Mapping[int, Number]) -> dict[int, Number]:
        """A surplus by node, added up by region."""
        net: dict[int, Number] = defaultdict(int)
        for node, amount in surplus.items():
            net[self.of[node]] += amount
        return {region: amount for region, amount in net.items() if amount}

    def connected(self, amounts: Mapping[Move, Number]) -> list[Move]:
        """The whole subgraph, given amounts of moves that carry one unit from the source's region to the sink's."""
        surplus: dict[int, Number] = defaultdict(int, {self.residual.source: 1, self.residual.sink: -1})
        for move, amount in amounts.items():
            for node, each in move.surplus.items():
                surplus[node] += each * amount
        inside: dict[Move, Number] = defaultdict(int)
        for start in list(surplus):
            while surplus[start] > 0:
                path, end = self._shortest_path(start, lambda node: surplus[node] < 0)
                sent = min(surplus[start], -surplus[end])
                surplus[start] -= sent
                surplus[end] += sent
                for move in path:
                    inside[move] += divide(sent, max(move.surplus.values()))
        return [*amounts, *_without_cycles(inside)]

    def _shortest_path(self, start: int, is_end: Callable[[int], bool]) -> tuple[list[Move], int]:
        """To the nearest end in the same region, of which there must be one."""
        paths: dict[int, list[Move]] = {start: []}
        waiting = deque([start])
        while not is_end(node := waiting.popleft()):
            for other, move in self.onward[node].items():
                if other not in paths and self.of[other] == self.of[start]:
                    paths[other] = [*paths[node], move]
                    waiting.append(other)
        return paths[node], node


def _without_cycles(amounts: dict[Move, Number]) -> list[Move]:
    """Paths that cross twice would leave a second variable free. Shifts flow round each such cycle until it breaks."""
    while True:
        moves = [move for move, amount in amounts.items() if amount]
        balances: dict[int, dict[int, Number]] = defaultdict(dict)
        for index, move in enumerate(moves):
            for node, each in move.surplus.items():
                balances[node][index] = each
        if (cycle := next(iter(null_space(balances.values(), range(len(moves))).values()), None)) is None:
            return moves
        shift = min(divide(amounts[moves[index]], rate) for index, rate in cycle.items() if rate > 0)
        for index, rate in cycle.items():
            amounts[moves[index]] -= shift * rate
