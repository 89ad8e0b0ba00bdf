"""Algorithm COMPACT of Wang and Lin, "Solving Maximum Flows on Distribution Networks", section 3."""

from collections import deque
from collections.abc import Iterable

from netflow.compaction import obstacles, rules
from netflow.compaction.alignment import align_capacities
from netflow.compaction.graph import Graph, check_fields
from netflow.compaction.links import ends
from netflow.compaction.result import Compaction
from netflow.compaction.rules import Proposals
from netflow.compaction.steps import CompactionTrace, GroupMerged, Rewrite
from netflow.compaction.terminals import mark_terminals
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.node_keys import Nodes, node_names
from netflow.model.options import Watch
from netflow.model.trace import check_stepping_size
from netflow.model.validation import validate


def compact(network: Network, *, sources: Nodes = (), sinks: Nodes = (), record: bool = False) -> Compaction:
    """Make a smaller network with the same answers, by Wang and Lin's rules.

    Parameters
    ----------
    network : Network
    sources, sinks : node name or iterable of names, optional
        As for ``solve``. They become roles in the smaller network.
    record : bool, default False
        Keep the steps in the result's ``trace``.

    Returns
    -------
    Compaction
        Its ``network`` is the smaller one, and ``expand`` takes that network's flows back to the original arcs. Its
        ``notices`` say where some data kept a rule from being applied.

    Raises
    ------
    InputError
        If the network is not valid, has no source or sink, or uses a column that compaction can't take.
    LimitError
        If ``record`` is set and the network is too large to step through.

    Examples
    --------
    >>> from netflow import Arc
    >>> small = compact(Network.build([Arc("s", "a", 8), Arc("a", "t", 4), Arc("s", "t", 3)]))
    >>> [(arc.tail, arc.head, arc.capacity) for arc in small.network.arcs]
    [('s', 't', 7)]
    >>> list(small.expand([7]))
    [4, 4, 3]
    """
    if not isinstance(network, Network):
        raise InputError("compact takes a Network. Make one with netflow.read, from_pandas or from_networkx.")
    if record:
        check_stepping_size(len(network.nodes), len(network.arcs))
    compactor = Compactor(network, node_names(sources, network.node_keys), node_names(sinks, network.node_keys))
    compactor.finish()
    return compactor.result(record)


class Compactor:
    """A compaction under way. ``apply`` any of ``moves`` in any order, and ``finish`` from wherever that leads."""

    def __init__(
        self, network: Network, sources: tuple[str, ...] = (), sinks: tuple[str, ...] = (), watch: Watch | None = None
    ) -> None:
        validate(network)
        check_fields(network)
        self._original, self._marked = network, mark_terminals(network, sources, sinks)
        self.graph = Graph(self._marked)
        self.steps: list[Rewrite] = []
        self._watch = watch or Watch()
        self._blocked: list[obstacles.Blocked] | None = None

    def moves(self) -> list[Rewrite]:
        """Every step that could come next, by rule."""
        return sorted((move for move in self._all_proposals() if isinstance(move, Rewrite)), key=lambda move: move.line)

    def blocked(self) -> list[obstacles.Blocked]:
        """Where a rule fits the network's shape, but may not be applied."""
        found = (
            self._blocked
            if self._blocked is not None
            else [p for p in self._all_proposals() if isinstance(p, obstacles.Blocked)]
        )
        return [*found, *rules.unlike_parallels(self.graph)]

    def apply(self, step: Rewrite) -> None:
        self.graph.apply(step)
        self.steps.append(step)
        self._blocked = None
        if len(self.steps) % 1_000 == 0:
            self._watch.tick(f"Compacting: {len(self.graph.links):,} arcs left")

    def finish(self) -> None:
        """Apply rules until none is left. Only what a step has touched is looked at again, so the time is linear."""
        while self._blocked is None:
            touched: Iterable[int] = range(len(self.graph.leaving))
            rows: Iterable[int] = list(self.graph.links)
            while touched:
                nodes = self._apply_local_rules(touched, rows)
                done = self._apply_all(self._group_proposals(nodes))
                touched = dict.fromkeys(node for step in done for node in ends(step.removed))
                rows = [link.row for step in done for link in step.added]
            # The groups of tied arcs have none in common, so one pass aligns all that can be aligned.
            aligning = list(align_capacities(self.graph))
            self._apply_all(iter(aligning))
            # New capacities can, rarely, free a rule that was blocked by the length of its numbers.
            left = [*self._proposals_before_aligning(), *(p for p in aligning if isinstance(p, obstacles.Blocked))]
            if not any(isinstance(proposal, Rewrite) for proposal in left):
                self._blocked = [proposal for proposal in left if isinstance(proposal, obstacles.Blocked)]

    def result(self, record: bool = False) -> Compaction:
        """The compaction so far."""
        start, steps = self._marked.network, tuple(self.steps)
        notices = obstacles.notices(self.blocked(), start.nodes.names)
        trace = CompactionTrace(steps=steps, arc_count=len(start.arcs), start=start) if record else None
        rows = tuple(sorted(self.graph.links))
        return Compaction(self._original, self.graph.network(), (*self._marked.notices, *notices), trace, steps, rows)

    def _apply_all(self, proposals: Proposals) -> list[Rewrite]:
        """Apply the steps as they are proposed, so that each proposal sees the last step's result. Returns them."""
        before = len(self.steps)
        for proposal in proposals:
            if isinstance(proposal, Rewrite):
                self.apply(proposal)
        return self.steps[before:]

    def _apply_local_rules(self, nodes: Iterable[int], rows: Iterable[int]) -> Iterable[int]:
        """C2, C3 and their tidying, as far as they lead from these places. Returns all the nodes looked at."""
        waiting_nodes, waiting_rows, seen = deque(nodes), deque(rows), {}
        graph, tried = self.graph, set[int]()
        while waiting_nodes or waiting_rows:
            if waiting_nodes:
                if (node := waiting_nodes.popleft()) in graph.removed_nodes:
                    continue
                seen[node] = True
                # A quick test spares most nodes the rules' own.
                if not graph.sides and len(graph.entering[node]) + len(graph.leaving[node]) != 2:
                    continue
                proposals = self._node_proposals(node)
            elif (row := waiting_rows.popleft()) in graph.links:
                proposals = self._arc_proposals(row, tried)
            else:
                continue
            for step in proposals:
                if isinstance(step, Rewrite):
                    self.apply(step)
                    waiting_nodes.extend(dict.fromkeys(ends(step.removed)))
                    for link in step.added:
                        waiting_rows.append(link.row)
                        tried.discard(link.row)
        return seen

    def _node_proposals(self, node: int) -> Proposals:
        for side in self.graph.sides:
            yield from rules.drop_share(self.graph, side, node)
        yield from rules.bypass_node(self.graph, node)

    def _arc_proposals(self, row: int, tried: set[int]) -> Proposals:
        """``tried`` gathers the rows whose parallels have been looked at, so that a bundle is proposed once."""
        graph = self.graph
        if (link := graph.links.get(row)) and link.tail == link.head:
            yield from rules.drop_loop(graph, link)
        if row not in tried and (link := graph.links.get(row)) and len(bundle := graph.bundle(link)) > 1:
            tried.update(bundle)
            yield from rules.merge_parallels(graph, link)

    def _group_proposals(self, nodes: Iterable[int]) -> Proposals:
        """The rules that rewrite all of a node's branches, and so wait until the local ones have thinned them."""
        for side in self.graph.sides:
            merged: set[int] = set()
            for node in rules.from_the_top(self.graph, side, nodes):
                for proposal in () if node in merged else rules.merge_group(self.graph, side, node):
                    merged.update(proposal.removed_nodes if isinstance(proposal, GroupMerged) else ())
                    yield proposal
                yield from rules.fold_return(self.graph, side, node)

    def _all_proposals(self) -> Proposals:
        yield from self._proposals_before_aligning()
        yield from align_capacities(self.graph)

    def _proposals_before_aligning(self) -> Proposals:
        nodes = self.graph.nodes()
        tried: set[int] = set()
        for node in nodes:
            yield from self._node_proposals(node)
        for row in sorted(self.graph.links):
            yield from self._arc_proposals(row, tried)
        yield from self._group_proposals(nodes)
