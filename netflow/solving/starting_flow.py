"""A flow that the caller gives a method to start from: whether it is feasible, and what it is on lowered arcs."""

from collections.abc import Iterator

import numpy as np

from netflow.model.errors import InputError
from netflow.model.instance import SHARES, Instance
from netflow.model.numbers import show
from netflow.model.solution import Flows
from netflow.model.vector import Mask, Vector
from netflow.model.wording import counted
from netflow.solving.lowering import Chain
from netflow.solving.lowering.origins import Part
from netflow.verify import Plan, Rejected, check_plan


def check_start(instance: Instance, start: Vector) -> None:
    """Refuses a flow that is not feasible, naming the first arc or node at fault and the amount."""
    if fault := next(_faults(instance, start), ""):
        raise InputError(f"The starting flow is not feasible: {fault}. Correct it, or leave it out.")


def lowered(chain: Chain, start: Vector) -> Vector:
    """The flows of the lowered arcs that stand for the user's own. Lowerings add all other arcs after these."""
    origins, arcs = chain.origins, chain.static.network.arcs
    lanes = np.flatnonzero(origins.part == Part.LANE)
    flows = start.take(origins.index[lanes]) * Vector(origins.direction[lanes])
    return flows.where(arcs.undirected[lanes] | (flows > 0))


def _faults(instance: Instance, start: Vector) -> Iterator[str]:
    """Each check may take it that those before it found nothing."""
    arcs = instance.network.arcs
    if len(start) != len(arcs):
        yield f"it has {counted(len(start), 'number')} for {counted(len(arcs), 'arc')}, not one flow for each arc"
    for arc in _each(start.unlimited):
        yield f"{arcs.label(arc)} has no finite flow"
    load = abs(start).where(arcs.undirected, start)
    for arc in _each(load > arcs.capacity):
        yield f"{arcs.label(arc)} is above its capacity of {show(arcs.capacity[arc])}, with {show(load[arc])}"
    for arc in _each(load < arcs.lower):
        yield f"{arcs.label(arc)} is below its lower bound of {show(arcs.lower[arc])}, with {show(load[arc])}"
    yield from _node_faults(instance, start)
    if instance.features & SHARES:
        try:
            check_plan(Plan(instance, Flows.by_arc(start)))
        except Rejected as flaw:
            yield str(flaw)


def _node_faults(instance: Instance, start: Vector) -> Iterator[str]:
    nodes, arcs, terminals = instance.network.nodes, instance.network.arcs, instance.terminals
    ends = np.where(start < 0, arcs.head, arcs.tail), np.where(start < 0, arcs.tail, arcs.head)
    leaving, arriving = (abs(start).sum_by(end, len(nodes)) for end in ends)
    least_sent, most_sent, least_kept, most_kept = (
        list(amounts.take(side).sum_by(terminals.node[side], len(nodes)))
        for side in (~terminals.is_sink, terminals.is_sink)
        for amounts in (terminals.least, terminals.most)
    )
    for node, (name, out, into) in enumerate(zip(nodes.names, leaving, arriving, strict=True)):
        moved = f"it receives {show(into)} and sends {show(out)}"
        if (over := out - into - most_sent[node] + least_kept[node]) > 0:
            own = f", with a supply of {show(most_sent[node])}" if most_sent[node] else ""
            own += f", and needs {show(least_kept[node])} itself" if least_kept[node] else ""
            yield f"{name} is out of balance by {show(over)}: {moved}{own}"
        if (under := into - out - most_kept[node] + least_sent[node]) > 0:
            own = f", with a supply of {show(least_sent[node])} to send" if least_sent[node] else ""
            own += f", with a demand of {show(most_kept[node])}" if most_kept[node] else ""
            yield f"{name} is out of balance by {show(under)}: {moved}{own}"
        through = max(into + least_sent[node], out + least_kept[node])
        if through and nodes.open[node] == 0:
            yield f"{name} is closed, but handles {show(through)}"
        if through > nodes.capacity[node]:
            yield f"{name} is above its capacity of {show(nodes.capacity[node])}, with {show(through)}"


def _each(chosen: Mask) -> list[int]:
    found: list[int] = np.flatnonzero(chosen).tolist()
    return found
