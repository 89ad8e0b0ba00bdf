"""The analysis behind ``losses``: the harm done by closing each arc, or each node, on its own."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.picking import closing, lane_name
from netflow.model.scenario import Change
from netflow.model.tables import Table
from netflow.whatif.base_case import BaseCase, difference
from netflow.whatif.findings import Findings

KINDS = ("lanes", "nodes")


@dataclass(frozen=True)
class _Loss:
    name: str
    carried: Number
    flow_lost: Number | None
    """None if no plan is left at all."""
    extra_cost: Number | None
    required_lost: Number | None
    """The flow lost to demands without a penalty. The rest of the harm is in the cost."""


def analyse(case: BaseCase, kind: str) -> Iterator[Findings]:
    """Closes each arc or node that the base plan uses, busiest first. Closing an unused one would change nothing."""
    if kind not in KINDS:
        raise InputError(f'What can be lost is "lanes" or "nodes", not "{kind}".')
    network, base = case.network, case.delivery_after()
    if base.flow is None or base.served is None or base.result is None or base.result.checked_plan is None:
        raise InputError(f"There is nothing to lose without a plan. {case.solve(network).summary}")
    arcs, carried = network.arcs, base.result.loads()
    if kind == "nodes":
        leaving, entering = (carried.sum_by(ends, len(network.nodes)) for ends in (arcs.tail, arcs.head))
        carried = leaving.where(leaving > entering, entering)
        carried = carried.where(carried.nonzero(), base.result.checked_plan.total_throughput)
    used = [index for index in np.argsort(-carried.floats(), kind="stable").tolist() if carried[index]]
    losses: list[_Loss] = []
    for number, index in enumerate(used):
        if number % max(len(used) // 100, 1) == 0:
            yield _findings(losses, kind, len(used))
        case.options.watch.tick(f"Trying {number + 1:,} of {len(used):,} {kind}", number / len(used))
        name, change = _closing(network, kind, index)
        after = case.delivery_after([change])
        lost = None if after.flow is None else difference(base.flow, after.flow)
        extra = None if after.cost is None or base.cost is None else difference(after.cost, base.cost)
        required = None if after.served is None else difference(base.served, after.served)
        losses.append(_Loss(name, carried[index], lost, extra, required))
    yield _findings(losses, kind, len(used))


def _closing(network: Network, kind: str, index: int) -> tuple[str, Change]:
    if kind == "nodes":
        return network.nodes.names[index], Change.close_node(network.nodes.names[index])
    return lane_name(network, index), closing(network, index)


def _delivered(lost: Number | None, required: Number = 0) -> str:
    if required and difference(required, lost or 0):
        return f"{show(required)} less is delivered to the demands that have no penalty"
    return f"{show(max(lost, -lost))} {'less' if lost > 0 else 'more'} is delivered" if lost else "as much is delivered"


def _findings(losses: list[_Loss], kind: str, count: int) -> Findings:
    ranked = sorted(
        losses, key=lambda x: (-(UNLIMITED if x.required_lost is None else x.required_lost), -(x.extra_cost or 0))
    )
    table: Table = {
        kind.removesuffix("s"): [loss.name for loss in ranked],
        "carries": [loss.carried for loss in ranked],
        "flow_lost": [loss.flow_lost for loss in ranked],
        "cost_change": [loss.extra_cost for loss in ranked],
    }
    summary = f"Losing any one of the {len(losses):,} {kind} tried does no harm."
    if ranked and (worst := ranked[0]).flow_lost is None:
        summary = f"The worst loss is {worst.name}: without it, no flow meets the lower bounds."
    elif ranked and worst.required_lost:
        summary = f"The worst loss is {worst.name}: {_delivered(worst.flow_lost, worst.required_lost)}."
    elif ranked and worst.extra_cost and worst.extra_cost > 0:
        flow = f"{_delivered(worst.flow_lost)}, {'and' if (worst.flow_lost or 0) > 0 else 'but'}"
        summary = f"The worst loss is {worst.name}: {flow} it costs {show(worst.extra_cost)} more."
    return Findings(summary=summary, table=table, complete=len(losses) == count)
