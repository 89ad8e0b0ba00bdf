"""Production, stock, deliveries and shortage by period."""

import plotly.graph_objects as go

from netflow.model.tables import Table
from netflow.ui.canvas import Mark, Style, palette
from netflow.ui.charts import frame

_MOST_TICKS = 24


def periods_chart(table: Table) -> go.Figure:
    """From the table "periods". Shortage stands on deliveries, so that together they are as tall as the demand."""
    chart, names = frame.figure("", "Amount"), [frame.text(str(period)) for period in table["period"]]
    # Plotly would sort, merge or reformat names that look like dates, so periods are placed by number.
    places = [period if isinstance(period, int) else row for row, period in enumerate(table["period"])]
    hover = {"x": places, "customdata": names, "hovertemplate": "%{customdata}: %{y:,}"}
    amounts = {name: [float(cell) for cell in column] for name, column in table.items() if name != "period"}
    for name, colour, hatch in (("deliveries", palette.FLOW, ""), ("shortage", palette.MARKS[Mark.LEAVING], "/")):
        marker = {"color": colour.light, "opacity": 0.6, "pattern": {"shape": hatch}}
        chart.add_bar(y=amounts[name], name=name.capitalize(), marker=marker, **hover)
    for name, colour, dash, symbol in (
        ("production", palette.SOURCE, "solid", "circle"),
        ("stock", palette.STYLES[Style.UPPER], "dash", "square"),
    ):
        line, marker = {"color": colour.light, "dash": dash, "width": 3}, {"symbol": symbol, "size": 9}
        chart.add_scatter(y=amounts[name], name=name.capitalize(), line=line, marker=marker, **hover)
    stride = len(places) // _MOST_TICKS + 1
    chart.update_xaxes(tickvals=places[::stride], ticktext=names[::stride], title="Period")
    return chart.update_layout(barmode="stack", legend_traceorder="normal")
