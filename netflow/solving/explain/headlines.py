"""The sentence that sums up an optimal plan."""

import numpy as np

from netflow.analysis.headline import profit
from netflow.model.instance import Instance
from netflow.model.numbers import show
from netflow.model.wording import counted, listed
from netflow.verify import Plan


def headline(plan: Plan) -> str:
    instance, network = plan.instance, plan.instance.network
    several = counted(len(instance.commodities), "commodity", "commodities") if instance.commodities else ""
    if instance.problem.minimises_cost:
        title = (
            "Cheapest maximum flow"
            if instance.problem.maximises_flow
            else f"Cheapest plan{f' for {several}' * bool(several)}"
        )
        unit = "" if network.cost_name.lower() == "cost" else f" ({network.cost_name})"
        figures = f"flow {show(plan.value)} at cost {show(plan.cost)}{unit}"
        if not len(instance.terminals) and len(plan.flows):
            title, figures = "Cheapest circulation", f"cost {show(plan.cost)}{unit}"
    else:
        title, figures = f"Most flow of {several}" if several else "Maximum flow", show(plan.value)
    sentences = [f"{title}: {figures}{',' * (instance.horizon is not None)}{by_period(instance)}."]
    if "nodes.fixed_cost" in instance.features:
        sentences.append(
            f"Open: {listed([network.nodes.names[v] for v in np.flatnonzero(plan.is_open).tolist()]) or 'no site'}."
        )
    if not instance.terminals.penalty.unlimited.all() and plan.unmet.any():
        sentences.append(f"Unmet demand: {show(plan.unmet.sum())}.")
    if (gain := profit(plan)) is not None:
        sentences.append(f"Profit: {show(gain)}.")
    return " ".join(sentences)


def by_period(instance: Instance) -> str:
    """`` by period 4`` or `` by March``; or nothing, without a horizon."""
    return "" if instance.horizon is None else f" by {instance.network.period_name(instance.horizon)}"
