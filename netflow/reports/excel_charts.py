"""Charts as Excel's own. Their numbers are on a sheet of their own, so that sorting a table leaves them as they are."""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.marker import DataPoint, Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from netflow.analysis import Measure, Units
from netflow.formats.spreadsheets import Sheet, printable
from netflow.maps.captions import clipped
from netflow.reports.chart import Bars, Chart, Form, Lines
from netflow.reports.excel_formats import BOLD, number_format, stored
from netflow.reports.section import decimals
from netflow.ui.canvas import palette

_WIDTH_CM = 19
_ROW_CM = 0.53
_DASHES = ("solid", "dash", "sysDot", "dashDot")


def add_chart(sheet: Sheet, data: Sheet, chart: Chart) -> None:
    """Below the rows that the sheet has so far."""
    drawn = _bars(chart, data) if isinstance(chart, Bars) else _lines(chart, data)
    rows = rows_for(chart)
    drawn.title = _title((clipped(chart.title, 120), 1200), (chart.note, 900))
    drawn.width, drawn.height, drawn.roundedCorners = _WIDTH_CM, (rows - 1) * _ROW_CM, False
    drawn.x_axis.delete = False
    sheet.worksheet.add_chart(drawn, f"A{sheet.rows + 1}")
    for _ in range(rows):
        sheet.append()


def rows_for(chart: Chart) -> int:
    return 6 + bool(chart.note) + round(1.2 * len(chart.names)) if isinstance(chart, Bars) else 17


def _title(*lines: tuple[str, int]) -> Title:
    """From words and their size. It is rich text, which is never a formula."""
    return Title(Text(rich=RichText(p=[_paragraph(words, size) for words, size in lines if words])), overlay=False)


def _paragraph(words: str, size: int) -> Paragraph:
    font = CharacterProperties(sz=size, b=size > 1000)
    return Paragraph(ParagraphProperties(defRPr=font), r=[RegularTextRun(font, printable(words))] if words else [])


def _write(data: Sheet, title: str, columns: Sequence[tuple[str, Sequence[Any]]], code: str) -> list[Any]:
    """Writes a block of columns, and gives a reference to each. A reference holds the values too, for previews."""
    data.append(data.cell(title, font=BOLD), *(data.cell(header, font=BOLD) for header, _ in columns[1:]))
    first, references = data.rows + 1, list[Any]()
    for row in zip(*(cells for _, cells in columns), strict=True):
        data.append(*(data.cell(value, number_format=code) for value in row))
    for place, (_, cells) in enumerate(columns, 1):
        area = str(Reference(data.worksheet, place, first, place, data.rows))
        if isinstance(cells[0], str):
            texts = [StrVal(row, printable(cell)) for row, cell in enumerate(cells)]
            references.append(StrRef(area, StrData(len(cells), texts)))
        else:
            numbers = [NumVal(row, v=cell) for row, cell in enumerate(cells)]
            references.append(NumRef(area, NumData(code, len(cells), numbers)))
    data.append()
    return references


def _fill(colour: str) -> GraphicalProperties:
    return GraphicalProperties(solidFill=colour.removeprefix("#"))


def _bars(chart: Bars, data: Sheet) -> Any:
    spans, names = chart.spans, [clipped(name, 50) for name in chart.names]
    code, drawn = (
        number_format(decimals(chart.values, chart.measure), chart.measure, chart.units),
        BarChart(barDir="bar", varyColors=False, gapWidth=40),
    )
    columns: list[tuple[str, Sequence[Any]]] = [("", names), ("Value", stored(chart.values, chart.measure))]
    if is_waterfall := chart.form is Form.WATERFALL:
        # Each bar floats on an unseen one, measured from the chart's left edge. The amounts go beside the names.
        edge = min(min(span[:2]) for span in spans)
        columns[0] = "", [f"{name}: {span.text}" for name, span in zip(names, spans, strict=True)]
        columns.append(("Gap before the bar", [min(span[:2]) - edge for span in spans]))
        columns.append(("Length of the bar", [abs(span.end - span.start) for span in spans]))
        drawn.grouping, drawn.overlap, drawn.y_axis.scaling.min = "stacked", 100, 0
    categories, *values = _write(data, chart.title, columns, code)
    for number, reference in enumerate(values[is_waterfall:]):
        series = Series(number, number, cat=AxDataSource(strRef=categories), val=NumDataSource(reference))
        series.graphicalProperties, series.invertIfNegative = GraphicalProperties(noFill=True), False
        drawn.series.append(series)
    series.graphicalProperties = _fill(spans[0].colour)
    series.dPt = [DataPoint(row, invertIfNegative=False, spPr=_fill(span.colour)) for row, span in enumerate(spans)]
    if not is_waterfall:
        hidden = dict.fromkeys(("showLegendKey", "showCatName", "showSerName", "showPercent", "showBubbleSize"), False)
        one_line = RichText(RichTextProperties(), p=[_paragraph("", 1000)])
        vars(one_line.bodyPr)["wrap"] = "none"  # openpyxl's own setter takes "none" for no value.
        series.dLbls = DataLabelList(showVal=True, dLblPos="outEnd", txPr=one_line, **hidden)
        low, high = min(0, *columns[1][1]), max(0, *columns[1][1])
        room = 0.22 * (high - low)
        drawn.y_axis.scaling.min, drawn.y_axis.scaling.max = low - room * (low < 0), high + room * (high > 0)
    drawn.legend = drawn.y_axis.majorGridlines = None
    drawn.x_axis.scaling.orientation, drawn.x_axis.tickLblPos, drawn.y_axis.delete = "maxMin", "low", True
    return drawn


def _lines(chart: Lines, data: Sheet) -> Any:
    drawn: Any = LineChart() if chart.is_named else ScatterChart(scatterStyle="lineMarker")
    every = [value for values in chart.series.values() for value in values]
    code = number_format(decimals(every, Measure.NUMBER), Measure.NUMBER, Units())
    x, *values = _write(data, chart.title, [("", chart.x), *chart.series.items()], code)
    for number, (name, reference) in enumerate(zip(chart.series, values, strict=True)):
        label, colour = SeriesLabel(v=printable(name)), palette.series(number).colour.light
        if chart.is_named:
            series = Series(number, number, label, cat=AxDataSource(strRef=x), val=NumDataSource(reference))
        else:
            series = XYSeries(number, number, label, xVal=AxDataSource(numRef=x), yVal=NumDataSource(reference))
        pen = LineProperties(w=25_000, solidFill=colour[1:], prstDash=_DASHES[number % len(_DASHES)])  # type: ignore[arg-type]
        series.graphicalProperties = GraphicalProperties(ln=pen if chart.joined else LineProperties(noFill=True))
        series.marker, series.smooth = Marker("circle", 5, _fill(colour)), False
        drawn.series.append(series)
    drawn.x_axis.title, drawn.y_axis.title = (_title((t, 1000)) if t else None for t in (chart.x_title, chart.y_title))
    drawn.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="D9D9D9"))
    drawn.x_axis.majorGridlines, drawn.y_axis.delete, drawn.varyColors = None, False, False
    if chart.is_named:
        drawn.legend.position = "b"
    else:
        drawn.legend = None
    return drawn
