"""Rules C1 to C3, and the tidying that they call for. A rule only proposes a step, which ``Compactor`` applies.

Each is written for split nodes. With ``Side.ASSEMBLY`` the same code reads every arc backwards.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from netflow.compaction import steps
from netflow.compaction.graph import Graph, pair
from netflow.compaction.links import Link, Side, charged, joined, over, within
from netflow.compaction.obstacles import SMALLEST_SHARE, Blocked, Obstacle, find_obstacle
from netflow.model.numbers import divide, simplest

Proposals: TypeAlias = Iterator[steps.Rewrite | Blocked]


def unless_blocked(
    graph: Graph, step: steps.Rewrite, place: tuple[int, ...], obstacle: Obstacle | None = None
) -> Proposals:
    obstacle = (
        obstacle or find_obstacle(graph.kept_rows, step.removed, step.added) or _changes_the_question(graph, step)
    )
    yield Blocked(obstacle, place) if obstacle else step


def _changes_the_question(graph: Graph, step: steps.Rewrite) -> Obstacle | None:
    """Whether the step would change the default problem or its terminals, which ``solve`` infers from the data."""
    # Unless it takes out as many arcs as have a cost, some cost is left.
    losing = 0 < graph.links_with_cost <= len(step.removed) and sum(bool(link.cost) for link in step.removed)
    if losing and losing == graph.links_with_cost and not any(link.cost for link in step.added):
        return Obstacle.COSTS
    if graph.by_open_ends:
        loops = [sum(link.tail == link.head for link in links) for links in (step.removed, step.added)]
        if loops[1] > loops[0] or (isinstance(step, steps.ReturnFolded) and step.stem):
            return Obstacle.OPEN_ENDS
    return None


def _only_stem(graph: Graph, side: Side, node: int) -> Link | None:
    """The paper's M-arc, if the node is a D-node in the paper's sense."""
    stems = graph.stems(side, node)
    if len(stems) != 1 or not graph.has_shares(side, node):
        return None
    stem = graph.last(stems)
    return None if side.near(stem) == node or side.mirror.share(stem) else stem


def from_the_top(graph: Graph, side: Side, nodes: Iterable[int]) -> Iterator[int]:
    """The split nodes among these, each once and after those above it in its group.

    Merged from below, a deep group would have its lowest arcs rewritten once for each level.
    """
    seen: set[int] = set()
    for node in nodes:
        climbed = []
        while node not in seen and graph.has_shares(side, node):
            seen.add(node)
            climbed.append(node)
            if stem := _only_stem(graph, side, node):
                node = side.near(stem)
        yield from reversed(climbed)


def merge_group(graph: Graph, side: Side, root: int) -> Proposals:
    """C1: the split nodes that are fed by this one alone, directly or through each other, merge into it."""
    stems: dict[int, Link] = {}
    removed: list[Link] = []
    added: list[Link] = []
    waiting = [(link, link) for link in reversed(graph.in_order(graph.branches(side, root)))]
    while waiting:
        link, route = waiting.pop()
        node = side.far(link)
        if node != root and _only_stem(graph, side, node):
            branches = graph.in_order(graph.branches(side, node))[::-1]
            routes = [joined(side, route, branch, branch.row) for branch in branches]
            obstacle = graph.kept_nodes.get(node) or find_obstacle(graph.kept_rows, [route, *branches], routes)
            if not obstacle and min(map(side.share, routes)) < SMALLEST_SHARE:
                obstacle = Obstacle.SMALL_SHARES
            if not obstacle:
                stems[node] = link
                removed.append(link)
                waiting += zip(branches, routes, strict=True)
                continue
            yield Blocked(obstacle, (node,))
        if route is not link:
            removed.append(link)
            added.append(route)
    if stems:
        step = steps.GroupMerged(
            removed=tuple(removed), added=tuple(added), removed_nodes=tuple(stems), side=side, root=root, stems=stems
        )
        obstacle = _changes_the_question(graph, step)
        yield Blocked(obstacle, (root,)) if obstacle else step


def bypass_node(graph: Graph, node: int) -> Proposals:
    """C2: a node with one arc in and one arc out gives way to a single arc."""
    entering, leaving = graph.entering[node], graph.leaving[node]
    if len(entering) + len(leaving) != 2:
        return
    first, second = map(graph.links.__getitem__, (*entering, *leaving))
    if first.undirected and second.undirected:
        obstacle = Obstacle.TRANSIT_TIMES if first.transit_time or second.transit_time else None
    elif first.undirected or second.undirected:
        obstacle = Obstacle.UNDIRECTED
    elif len(entering) == 1 and not (first.mix or second.ratio):
        obstacle = None
    else:
        return
    if first.row != second.row:
        stem, branch = first if first.head == node else first.turned(), second.turned() if not leaving else second
        through = joined(Side.SPLIT, stem, branch, min(first.row, second.row))
        step = steps.NodeBypassed(removed=(first, second), added=(through,), removed_nodes=(node,))
        yield from unless_blocked(graph, step, (node,), graph.kept_nodes.get(node) or obstacle)


def merge_parallels(graph: Graph, link: Link) -> Proposals:
    """C3: capacities add up; or, with shares, the shares add up and the first arc to fill sets the capacity."""
    if len(bundle := graph.bundle(link)) < 2:
        return
    links = tuple(graph.in_order(bundle))
    sums = ("ratio", "mix") if link.ratio or link.mix else ("lower", "capacity")
    totals = {name: simplest(sum(getattr(each, name) for each in links)) for name in sums}
    merged = links[0]._replace(**totals)  # type: ignore[arg-type]
    if not (link.ratio or link.mix):
        yield from unless_blocked(graph, steps.ParallelsAdded(removed=links, added=(merged,)), pair(link))
        return
    side = Side.SPLIT if link.ratio else Side.ASSEMBLY
    parts = [(each, divide(side.share(each), side.share(merged))) for each in links]
    merged = charged(within(merged, parts), parts)
    contradictory = any(each.ratio * merged.mix != each.mix * merged.ratio for each in links)
    merged = merged._replace(capacity=0) if contradictory else merged
    step = steps.BranchesMerged(removed=links, added=(merged,), side=side, contradictory=contradictory)
    yield from unless_blocked(graph, step, pair(link))


def unlike_parallels(graph: Graph) -> Iterator[Blocked]:
    """The parallel arcs that C3 never sees together, and what sets them apart."""
    by_ends = defaultdict(list)
    for link in map(graph.links.__getitem__, sorted(graph.links)):
        by_ends[pair(link)].append(link)
        if link.undirected and link.tail != link.head:
            by_ends[pair(link)[::-1]].append(link)
    for ends, links in by_ends.items():
        if len(links) < 2 or all(pair(link) != ends for link in links):
            continue
        yield from (Blocked(graph.kept_rows[link.row], ends) for link in links if link.row in graph.kept_rows)
        columns = {"undirected": Obstacle.UNDIRECTED, "transit_time": Obstacle.TRANSIT_TIMES}
        if not (links[0].ratio or links[0].mix):
            columns |= {"cost": Obstacle.COSTS, "cost2": Obstacle.SECOND_COSTS}
        for column, obstacle in columns.items():
            if len({getattr(link, column) for link in links}) > 1:
                yield Blocked(obstacle, ends)


def drop_share(graph: Graph, side: Side, node: int) -> Proposals:
    """A split node with one branch is an ordinary node."""
    if len(branches := graph.branches(side, node)) == 1 and side.share(link := graph.last(branches)):
        yield steps.ShareDropped(removed=(link,), added=(side.branch(link, node, 0),), side=side)


def drop_loop(graph: Graph, link: Link) -> Proposals:
    """A loop without a share is of no use, unless it pays, must be used, or lets flow wait."""
    if link.tail != link.head or link.ratio or link.mix or len(graph.links) == 1:
        return
    node = link.tail
    uses = {
        Obstacle.COSTS: link.cost < 0,
        Obstacle.SECOND_COSTS: link.cost2 < 0,
        Obstacle.SITES: node in graph.paying_sites,
        Obstacle.LOWER_BOUNDS: link.lower > 0,
        Obstacle.TRANSIT_TIMES: link.transit_time > 0,
    }
    left_alone = len(graph.leaving[node]) == len(graph.entering[node]) == 1 and node not in graph.kept_nodes
    step = steps.LoopDropped(removed=(link,), added=(), removed_nodes=(node,) if left_alone else ())
    yield from unless_blocked(graph, step, pair(link), next((obstacle for obstacle in uses if uses[obstacle]), None))


def fold_return(graph: Graph, side: Side, node: int) -> Proposals:
    """A share that comes straight back, to the node or to its mother, only takes up room. The others grow to 1."""
    stem = _only_stem(graph, side, node)
    mother = side.near(stem) if stem and not side.share(stem) else node
    branches = graph.in_order(graph.branches(side, node))
    returning = [link for link in branches if side.far(link) == mother and not side.mirror.share(link)]
    if not returning or len(branches) < 2:
        return
    back = min(returning, key=lambda link: link.transit_time)
    others, returned = [link for link in branches if link is not back], side.share(back)
    added = [side.branch(link, node, over(side.share(link), 1 - returned)) for link in others]
    obstacle = Obstacle.TRANSIT_TIMES if back.transit_time else None
    if stem and mother != node:
        carriers = [(stem, divide(1, 1 - returned)), (back, divide(returned, 1 - returned))]
        added.append(charged(within(stem, carriers), carriers))
        others.append(stem)
        obstacle = graph.kept_nodes.get(node) or (Obstacle.TRANSIT_TIMES if stem.transit_time else obstacle)
    else:
        for place, (old, new) in enumerate(zip(others, added, strict=True)):
            new = within(new, [(old, 1), (back, divide(returned, side.share(old)))])
            added[place] = charged(new, [(old, 1), (back, divide(returned, 1 - returned))])
    if mother in graph.sites or node in graph.sites:
        obstacle = Obstacle.SITES  # What comes back counts as throughput.
    step = steps.ReturnFolded(
        removed=(back, *others), added=tuple(added), side=side, back=back, stem=stem if mother != node else None
    )
    yield from unless_blocked(graph, step, (node,), obstacle)
