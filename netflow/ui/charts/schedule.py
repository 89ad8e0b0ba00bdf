from collections import Counter
from itertools import accumulate

import plotly.graph_objects as go

from netflow.model.numbers import show
from netflow.model.tables import Table
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame

MOST_LANES = 30
MOST_BARS = 1_500
_INSTANT = 0.3
"""The length of the bar for a shipment that takes no time."""


def schedule_chart(schedule: Table) -> go.Figure:
    """A bar from departure to arrival for each shipment, on the busiest lanes. Overlapping bars get a row each."""
    rows = list(zip(*(schedule[name] for name in ("departs", "arrives", "from", "to", "flow", "action")), strict=True))
    lanes = [f"{tail} → {head}" if action == "ship" else f"waits at {tail}" for _, _, tail, head, _, action in rows]
    load: Counter[str] = Counter()
    for lane, row in zip(lanes, rows, strict=True):
        load[lane] += row[4]
    busiest = {lane for lane, _ in load.most_common(MOST_LANES)}
    drawn = [(lane, row) for lane, row in zip(lanes, rows, strict=True) if lane in busiest][:MOST_BARS]

    free_from: dict[str, list[float]] = {}
    slots = []
    for lane, (departs, arrives, *_) in drawn:
        ends = free_from.setdefault(lane, [])
        slot = next((slot for slot, end in enumerate(ends) if end <= departs), len(ends))
        ends[slot : slot + 1] = [max(arrives, departs + _INSTANT)]
        slots.append(slot)
    tops = dict(zip(free_from, accumulate((len(ends) + 0.4 for ends in free_from.values()), initial=0), strict=False))

    chart = frame.figure("Period", "", height=min(140 + 34 * sum(map(len, free_from.values())), 900))
    for action, name, colour, hatch in (
        ("ship", "Shipment", palette.STYLES[Style.TREE], ""),
        ("wait", "In storage", palette.STYLES[Style.RESIDUAL], "/"),
    ):
        bars = [
            (tops[lane] + slot, lane, row) for slot, (lane, row) in zip(slots, drawn, strict=True) if row[5] == action
        ]
        if bars:
            chart.add_bar(
                name=name,
                orientation="h",
                y=[y for y, _, _ in bars],
                base=[row[0] for _, _, row in bars],
                x=[max(row[1] - row[0], _INSTANT) for _, _, row in bars],
                text=[show(row[4]) for _, _, row in bars],
                hovertext=[f"{frame.text(lane)}: {show(row[4])}, period {row[0]} to {row[1]}" for _, lane, row in bars],
                marker={"color": colour.light, "pattern": {"shape": hatch, "fillmode": "overlay", "solidity": 0.15}},
            )
    chart.update_traces(
        width=0.85,
        hoverinfo="text",
        insidetextanchor="middle",
        textangle=0,
        constraintext="none",
        textposition="inside",
        marker_line={"color": "white", "width": 1},
        textfont_color="white",
    )
    middles = [tops[lane] + (len(ends) - 1) / 2 for lane, ends in free_from.items()]
    chart.update_yaxes(tickvals=middles, ticktext=[frame.text(lane) for lane in free_from], autorange="reversed")
    last = max((row[1] for row in rows), default=0)
    chart.update_xaxes(showgrid=True, dtick=1 if last < 30 else None)
    if len(drawn) < len(rows):
        chart.update_layout(title=f"{len(drawn):,} of {len(rows):,} shipments, on the busiest lanes")
    return chart.update_layout(barmode="overlay", showlegend=True)
