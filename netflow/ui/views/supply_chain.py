"""What a page adds for a supply chain: its figures beside the answer, its totals by period, and its tables."""

import streamlit as st

from netflow.model.numbers import Number, show
from netflow.model.tables import Table
from netflow.solving.result import Result
from netflow.ui.charts import frame
from netflow.ui.charts.periods import periods_chart
from netflow.ui.shell import messages, tables

_KINDS = {
    "transport": "Transport costs",
    "sites": "Site costs",
    "fixed": "Fixed costs",
    "holding": "Holding costs",
    "shortage": "Penalties",
}


def costs(result: Result) -> dict[str, Number]:
    """The cost by kind, without the kinds that cost nothing. Empty if it is all transport, or was not minimised."""
    paid = {kind: cost for kind, cost in (result.costs or {}).items() if cost}
    if not result.problem.minimises_cost or paid.keys() <= {"transport"}:
        return {}
    names = _KINDS | ({"shortage": "Lost sales"} if result.network.sells else {})
    return {names[kind]: cost for kind, cost in paid.items()}


def figures(result: Result) -> dict[str, str]:
    if (plan := result.checked_plan) is None:
        return {}
    shown, terminals = {kind: show(cost) for kind, cost in costs(result).items()}, plan.instance.terminals
    if candidates := int(result.network.nodes.fixed_cost.nonzero().sum()):
        shown["Open sites"] = f"{len(result.open):,} of {candidates:,}"
    if not terminals.penalty.unlimited.all():
        shown["Unmet demand"] = (
            f"{show(plan.unmet.sum())} of {show(terminals.most.finite().take(terminals.is_sink).sum())}"
        )
    if result.profit is not None:
        shown["Profit"] = show(result.profit)
    return shown


def answer(result: Result) -> None:
    messages.answer(result, figures(result))


def in_full(result: Result) -> None:
    """The totals by period, then every table with those of the chain first."""
    every = result.tables()
    if periods := every.pop("periods", None):
        st.header("By period", anchor=False)
        messages.note("Production is the supply that is used. Stock is what waits for the next period.")
        chart, table = st.columns([3, 2])
        with chart:
            frame.show(periods_chart(periods), "periods")
        with table:
            tables.show("periods", periods)
    first: dict[str, Table] = {name: every[name] for name in ("sites", "unmet") if name in every}
    if paid := costs(result):
        first["costs"] = {"kind": list(paid), "cost": list(paid.values())}
    tables.answer(result, first | every)
