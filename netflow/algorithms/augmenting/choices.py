"""The moves that the full search chooses among: those between regions, with the forced branches already attached.

Each is a *column* of whole numbers. Under the number of a region stands the surplus that it leaves there. Under
``~number`` stands how much it uses of the residual network's move with that number. The sink's region may take any
amount, and is left out.
"""

from collections import defaultdict

from netflow.algorithms.augmenting.regions import Regions
from netflow.algorithms.kit.elimination import Row, eliminate, whole


def choices(regions: Regions) -> list[Row]:
    """Of moves that do the same to every region, only the first is kept."""
    residual = regions.residual
    columns: dict[int, Row] = {}
    seen = set()
    for move in residual.moves:
        if residual.is_open[move.number] and len({regions.of[node] for node in move.surplus}) > 1:
            surplus = regions.net(move.surplus)
            surplus.pop(regions.sink, None)
            if surplus and (effect := frozenset(surplus.items())) not in seen:
                seen.add(effect)
                columns[move.number] = whole(surplus | {~move.number: 1})
    return list(_with_forced_branches(columns, regions.source).values())


def _balanced(column: Row, region: int, move: Row) -> Row:
    """The column, with as much of the move as leaves no surplus in the region."""
    return eliminate(column, column[region], move, move[region])


def _with_forced_branches(moves: dict[int, Row], source: int) -> dict[int, Row]:
    """Settles the regions that leave the search no choice, and returns the moves that remain.

    If a region has no way in or no way out, the moves that touch it are dead ends. If it has just one way in, or just
    one way out, that move becomes part of each move on the other side.
    """
    touching: dict[int, set[int]] = defaultdict(set)
    for number, move in moves.items():
        for key in move:
            touching[key].add(number)
    waiting = dict.fromkeys(key for key in touching if key >= 0)
    while waiting:
        region, _ = waiting.popitem()
        here = [number for number in sorted(touching[region]) if region in moves.get(number, ())]
        few, many = sorted(([n for n in here if sign * moves[n][region] > 0] for sign in (1, -1)), key=len)
        if region == source or len(few) > 1:
            continue
        waiting |= dict.fromkeys(key for number in here for key in moves[number] if key >= 0 and key != region)
        if not few:
            for number in many:
                del moves[number]
            continue
        forced = moves.pop(few[0])
        for number in many:
            moves[number] = _balanced(moves[number], region, forced)
        for key in forced:
            touching[key].update(many)
    return moves
