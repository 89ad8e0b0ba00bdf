"""Searches of a residual network that take no heed of costs. Their goal is any node that lacks flow."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from netflow.algorithms.kit.residual import Path, ResidualNetwork
from netflow.model.numbers import UNLIMITED, Number


class Found(NamedTuple):
    path: Path | None
    labels: Mapping[int, Number]
    """The nodes that were reached, in that order. Each has its distance or, after a depth-first search, its rank."""


def breadth_first(residual: ResidualNetwork, leaving: Sequence[Sequence[int]] | None = None) -> Found:
    """A path with the fewest arcs from a node with excess. ``leaving`` restricts it to some of the residual arcs."""
    end, room, excess, leaving = residual.end, residual.room, residual.excess, leaving or residual.leaving
    waiting = residual.with_excess()
    distance = dict.fromkeys(waiting, 0)
    came_by: dict[int, int] = {}
    for node in waiting:
        for way in leaving[node]:
            if room[way] and (other := end[way]) not in distance:
                distance[other], came_by[other] = distance[node] + 1, way
                if excess[other] < 0:
                    return Found(residual.path_to(other, came_by), distance)
                waiting.append(other)
    return Found(None, distance)


def distances_to(residual: ResidualNetwork, goals: Iterable[int], avoiding: Iterable[int] = ()) -> dict[int, int]:
    """The fewest residual arcs from each node to one of the goals, for the nodes that can reach one."""
    end, room, avoided = residual.end, residual.room, set(avoiding)
    waiting = list(goals)
    distance = dict.fromkeys(waiting, 0)
    for node in waiting:
        for way in residual.leaving[node]:
            if room[way ^ 1] and (other := end[way]) not in distance and other not in avoided:
                distance[other] = distance[node] + 1
                waiting.append(other)
    return distance


def unlimited_arcs(residual: ResidualNetwork) -> list[list[int]]:
    """Like ``residual.leaving``, but only the arcs that have no capacity."""
    return [[way for way in ways if residual.room[way] == UNLIMITED] for ways in residual.leaving]
