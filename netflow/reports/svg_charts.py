"""Charts as inline SVG. Like a map, they have no style sheet, script or id, and take the page's colour for text."""

import math
from collections.abc import Sequence

from netflow.analysis.units import rounded
from netflow.maps.as_svg import escaped, text_at
from netflow.maps.captions import clipped, text_width
from netflow.reports.chart import Bars, Chart, Form, Lines
from netflow.ui.canvas import palette

_WIDTH = 720
_ROW = 22
_RULE = 'stroke="#8a94a3" stroke-opacity=".5"'


def svg(chart: Chart) -> str:
    """Without its title and note, which are left to the caller."""
    parts, height = _bars(chart) if isinstance(chart, Bars) else _lines(chart)
    return (
        f'<svg viewBox="0 0 {_WIDTH} {height}" role="img" aria-label="{escaped(chart.title)}" font-size="12" '
        'font-family="system-ui,sans-serif" fill="currentColor" '
        f'style="display:block;width:100%;max-width:{_WIDTH}px;height:auto">{"".join(parts)}</svg>'
    )


def _bars(chart: Bars) -> tuple[list[str], int]:
    spans, names = chart.spans, [clipped(name, 38) for name in chart.names]
    left = min(max(*map(text_width, names), 150) + 12, 320)
    room = max(_WIDTH - left - max(text_width(span.text) for span in spans) - 16, 60)
    ends = [end for span in spans for end in (span.start, span.end)]
    low, scale = min(ends), room / (max(ends) - min(ends) or 1)
    parts = []
    for row, (name, span) in enumerate(zip(names, spans, strict=True)):
        y, (start, end) = _ROW * (row + 0.5), sorted(left + (value - low) * scale for value in span[:2])
        parts += [
            text_at(left - 8, y, name, "end"),
            f'<rect x="{start:.1f}" y="{y - 8:g}" width="{max(end - start, 1):.1f}" height="16" fill="{span.colour}"/>',
            text_at(end + 6, y, span.text, "start"),
        ]
        if chart.form is Form.WATERFALL and row < len(spans) - 1:
            parts.append(f'<path d="M{left + (span.end - low) * scale:.1f} {y + 8:g}v{_ROW - 16}" {_RULE}/>')
    if chart.form is not Form.WATERFALL:
        parts.append(f'<path d="M{left - low * scale:.1f} 0V{_ROW * len(spans)}" {_RULE}/>')
    return parts, _ROW * len(spans)


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers from below the least value to above the greatest."""
    low, high = min(values), max(values)
    rough = (high - low or abs(high) or 1) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
    first = math.floor(low / step)
    return [number * step for number in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _lines(chart: Lines) -> tuple[list[str], int]:
    every = [value for values in chart.series.values() for value in values]
    y_ticks = _ticks([0, *every] if chart.is_named else every)
    if chart.is_named:
        xs = [float(number) for number in range(len(chart.x))]
        x_ticks = {x: clipped(str(chart.x[int(x)]), 11) for x in xs[:: 1 + len(xs) // 9]}
        first, last = -0.3, len(xs) - 0.7
    else:
        xs = list(map(float, chart.x))
        x_ticks = {x: rounded(x) for x in _ticks(xs)}
        first, last = min(x_ticks), max(x_ticks)
    left, right, top, bottom = max(text_width(rounded(y)) for y in y_ticks) + 12, _WIDTH - 40, 30, 220

    def across(x: float) -> float:
        return left + (x - first) / (last - first) * (right - left)

    def down(y: float) -> float:
        return bottom - (y - y_ticks[0]) / (y_ticks[-1] - y_ticks[0]) * (bottom - top)

    parts = [text_at(0, 8, chart.y_title, "start"), text_at((left + right) / 2, bottom + 32, chart.x_title, "middle")]
    for y in y_ticks:
        parts += [
            f'<path d="M{left:.0f} {down(y):.1f}H{right}" {_RULE}/>',
            text_at(left - 6, down(y), rounded(y), "end"),
        ]
    parts += [text_at(across(x), bottom + 14, text, "middle") for x, text in x_ticks.items()]
    for number, (name, values) in enumerate(chart.series.items()):
        look, points = palette.series(number), [(across(x), down(y)) for x, y in zip(xs, values, strict=True)]
        colour, dashes = look.colour.light, " ".join(map(str, look.pattern)) or "none"
        pen = f'fill="none" stroke="{colour}" stroke-width="2.5" stroke-dasharray="{dashes}"'
        if chart.joined:
            parts.append(f'<path d="M{" ".join(f"{x:.1f} {y:.1f}" for x, y in points)}" {pen}/>')
        if len(points) <= 40 or not chart.joined:
            parts += [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{colour}"/>' for x, y in points]
        if chart.is_named:
            x = right - 125 * (len(chart.series) - number)
            parts += [f'<path d="M{x} 8h36" {pen}/>', text_at(x + 42, 8, name, "start")]
    return parts, bottom + 42
