"""Bit scaling beside the entering rules of the network simplex."""

from collections.abc import Sequence

import plotly.graph_objects as go

from netflow.model.tables import Table
from netflow.teaching.comparison import CountedRun
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame
from netflow.ui.scenes.network_simplex import RULE_NAMES


def _name(run: CountedRun) -> str:
    return "Bit scaling" if run.rule is None else f"Simplex, {RULE_NAMES[run.rule].lower()}"


def comparison_table(runs: Sequence[CountedRun]) -> Table:
    return {
        "method": [_name(run) for run in runs],
        "steps": [run.tally.all_steps for run in runs],
        "searches or pivots": [run.tally.iterations for run in runs],
        "that move flow": [run.tally.pushes for run in runs],
        "status": [str(run.result.status) for run in runs],
        "flow": [run.result.flow_value for run in runs],
        "cost": [run.result.cost for run in runs],
    }


def comparison_chart(runs: Sequence[CountedRun]) -> go.Figure:
    chart, names = frame.figure("Shortest path searches, or pivots", "", height=240), [_name(run) for run in runs]
    bars = {
        "Move flow": ([run.tally.pushes for run in runs], palette.FLOW, ""),
        "Move no flow": ([run.tally.iterations - run.tally.pushes for run in runs], palette.STYLES[Style.PLAIN], "/"),
    }
    for name, (counts, colour, pattern) in bars.items():
        marker = {"color": colour.light, "pattern_shape": pattern}
        chart.add_bar(x=counts, y=names, name=name, orientation="h", marker=marker)
    return chart.update_layout(barmode="stack", yaxis_autorange="reversed", legend={"traceorder": "normal", "y": 1.2})
