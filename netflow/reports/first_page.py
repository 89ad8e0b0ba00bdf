"""The words on a report's first page: the answer, and what it assumes."""

import numpy as np

from netflow.analysis import Units
from netflow.analysis.ledger import has_costs
from netflow.frontier.result import FrontierResult
from netflow.model.instance import Problem
from netflow.model.vector import Mask
from netflow.model.wording import counted, listed
from netflow.reports.section import statement
from netflow.solving import plain_words
from netflow.solving.result import Result

_MOST_SITES = 12
"""Named in one sentence. The table of sites has them all."""


def answer(result: Result) -> str:
    """In the user's own units."""
    plan, units = result.checked_plan, Units.of(result.network)
    if plan is None:
        return plain_words.verdict(result, statement)[0]
    if isinstance(result, FrontierResult) and len(result.points) > 1 and result.is_complete:
        cheapest, other = (
            f"{units.money(cost)}, with a total {units.second_name} of {units.second(second)}"
            for cost, second in (result.points[0], result.points[-1])
        )
        return f"The cheapest plan costs {cheapest}. The plan with the least {units.second_name} costs {other}."
    if result.problem is Problem.FRONTIER or not plan.value:
        return result.summary
    if not has_costs(result.instance):
        verb = "The best plan found delivers" if result.status != "optimal" else "The most that can be delivered is"
        return f"{verb if result.problem.maximises_flow else 'The plan delivers'} {units.quantity(plan.value)}."
    which = "The cheapest plan" if result.status == "optimal" else "The best plan found in the time allowed"
    most = ", the most possible," * result.problem.maximises_flow
    sentences = [f"{which} delivers {units.quantity(plan.value)}{most} at a total cost of {units.money(plan.cost)}."]
    if result.network.nodes.fixed_cost.any():
        sentences.append(f"It opens {listed(result.open, _MOST_SITES) or 'no site'}.")
    if plan.unmet.any():
        sentences.append(f"It leaves {units.quantity(plan.unmet.sum())} of the demand unmet.")
    if result.profit is not None:
        sentences.append(f"The profit is {units.money(result.profit)}.")
    return " ".join(sentences)


def assumptions(result: Result) -> list[tuple[str, str]]:
    """Each with its subject."""
    found = {
        "Aim": _aim(result),
        "Data": _data(result),
        "Sites": _sites(result),
        "Time": _time(result),
        "Costs": _costs(result),
    }
    return [(subject, " ".join(filter(None, sentences))) for subject, sentences in found.items() if any(sentences)]


def _aim(result: Result) -> list[str]:
    instance, units = result.instance, Units.of(result.network)
    terminals, names = instance.terminals, result.network.nodes.names
    if result.problem is Problem.FRONTIER:
        return [f"Find each plan whose cost can't fall unless its {units.second_name} rises."]
    if result.problem.maximises_flow:
        start, end = (listed([names[v] for v in np.unique(ends)]) for ends in (terminals.sources, terminals.sinks))
        cost = ", and then spend as little as possible." if result.problem.minimises_cost else ". Costs play no part."
        return [f"Deliver as much as possible from {start} to {end}{cost}"]
    if not len(terminals):
        return ["Send goods round the network at the least total cost."]
    if terminals.penalty.unlimited.all():
        aim = "Meet every demand in full, at the least total cost."
    elif result.network.sells:
        aim = "Make the most profit. A demand with a price is served only where that pays."
    else:
        aim = "Keep the total cost least. A demand with a penalty may go unmet at that price."
    return [aim, "Supplies and capacities are upper limits."]


def _data(result: Result) -> list[str]:
    network, terminals, units = result.network, result.instance.terminals, Units.of(result.network)
    sizes = [counted(len(network.nodes), "place"), counted(len(network.arcs), "lane")]
    sizes += [counted(len(network.commodities), "product")] * bool(result.instance.commodities)
    demand = terminals.most.take(terminals.is_sink)
    customers = counted(len(np.unique(terminals.sinks)), "customer")
    wanted = (
        f"The demand is {units.quantity(demand.sum())}, from {customers}." if len(demand) and demand.bounded else ""
    )
    return [f"{listed(sizes)}.", wanted]


def _sites(result: Result) -> list[str]:
    nodes, most = result.network.nodes, result.instance.max_open

    def named(opening: str, chosen: Mask) -> str:
        names = [nodes.names[node] for node in np.flatnonzero(chosen).tolist()]
        return f"{opening}: {listed(names)}." if names else ""

    free = int((nodes.fixed_cost.nonzero() & (nodes.open < 0)).sum()) * result.problem.minimises_cost
    return [
        f"{counted(free, 'site')} may be opened or closed, and only open sites pay their fixed cost." * bool(free),
        f"At most {most} may be open." * (most is not None),
        named("Kept open", nodes.open == 1),
        named("Kept closed", nodes.open == 0),
        named("Served by one lane only", nodes.single_source),
    ]


def _time(result: Result) -> list[str]:
    if result.horizon is None:
        return []
    first, last = map(result.network.period_name, (0, result.horizon))
    return [f"The plan runs from {first} to {last}. Capacities apply in each period, and totals cover all periods."]


def _costs(result: Result) -> list[str]:
    if not has_costs(result.instance):
        return []
    network, second = result.network, Units.of(result.network).second_name
    return [
        f'Transport is charged by "{network.cost_name}".' * (not network.cost_name.lower().startswith("cost")),
        "The cost of a unit does not change with the volume, and amounts need not be whole.",
        f"The total {second} is reported, not minimised." * bool(second and result.problem is not Problem.FRONTIER),
    ]
