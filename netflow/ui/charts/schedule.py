from collections import defaultdict
from heapq import nlargest
from itertools import accumulate

import plotly.graph_objects as go

from netflow.model.numbers import Number, show
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame
from netflow.ui.scenes.movements import movements
from netflow.verify import Plan

MOST_LANES = 30
MOST_BARS = 1_500
_INSTANT = 0.3
"""The length of the bar for a shipment that takes no time."""


def schedule_chart(plan: Plan) -> go.Figure:
    """A bar from departure to arrival for each shipment, on the busiest lanes. Overlapping bars get a row each."""
    network = plan.instance.network
    moves, names, when = movements(plan), network.nodes.names, network.period_name
    lanes = [
        f"waits at {names[m.origin]}" if m.arc is None else f"{names[m.origin]} → {names[m.target]}" for m in moves
    ]
    load: dict[str, Number] = defaultdict(int)
    for lane, m in zip(lanes, moves, strict=True):
        load[lane] += m.amount
    busiest = set(nlargest(MOST_LANES, load, key=load.__getitem__))
    drawn = [(lane, m) for lane, m in zip(lanes, moves, strict=True) if lane in busiest][:MOST_BARS]

    free_from: dict[str, list[float]] = {}
    slots = []
    for lane, (departs, arrives, *_) in drawn:
        ends = free_from.setdefault(lane, [])
        slot = next((slot for slot, end in enumerate(ends) if end <= departs), len(ends))
        ends[slot : slot + 1] = [max(arrives, departs + _INSTANT)]
        slots.append(slot)
    tops = dict(zip(free_from, accumulate((len(ends) + 0.4 for ends in free_from.values()), initial=0), strict=False))

    chart = frame.figure("Period", "", height=min(140 + 34 * sum(map(len, free_from.values())), 900))
    for waits, name, colour, hatch in (
        (False, "Shipment", palette.STYLES[Style.TREE], ""),
        (True, "In storage", palette.STYLES[Style.RESIDUAL], "/"),
    ):
        bars = [
            (tops[lane] + slot, lane, m)
            for slot, (lane, m) in zip(slots, drawn, strict=True)
            if (m.arc is None) == waits
        ]
        if bars:
            chart.add_bar(
                name=name,
                orientation="h",
                y=[y for y, _, _ in bars],
                base=[m.departs for _, _, m in bars],
                x=[max(m.arrives - m.departs, _INSTANT) for _, _, m in bars],
                text=[show(m.amount) for _, _, m in bars],
                hovertext=[
                    frame.text(f"{lane}: {show(m.amount)}, {when(m.departs)} to {when(m.arrives)}")
                    for _, lane, m in bars
                ],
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
    last = max((m.arrives for m in moves), default=0)
    chart.update_xaxes(showgrid=True, dtick=1 if last < 30 else None)
    if network.period_names:
        ticks = list(range(0, last + 1, last // 24 + 1))
        chart.update_xaxes(tickvals=ticks, ticktext=[frame.text(when(period)) for period in ticks])
    if len(drawn) < len(moves):
        chart.update_layout(title=f"{len(drawn):,} of {len(moves):,} shipments, on the busiest lanes")
    return chart.update_layout(barmode="overlay", showlegend=True)
