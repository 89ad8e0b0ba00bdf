"""A map as static SVG.

It has no style sheet, script or id, so any number of them can share a page. Text takes the colour of the page, and
the other colours show on light and on dark.
"""

from html import escape

from netflow.formats.spreadsheets import printable
from netflow.maps.captions import clipped, text_width
from netflow.maps.description import FONT_SIZE, Lane, LaneKind, Map, Place, PlaceKind, Points, Shape, Side
from netflow.maps.outlines import CREDIT, outlines

_PAPER = "var(--nf-paper,var(--jp-layout-color0,var(--vscode-editor-background,transparent)))"
"""The colour behind the picture: a report's, JupyterLab's or VS Code's."""
_LINE = 20
_CORNERS = {
    Shape.SQUARE: ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    Shape.DIAMOND: ((0, -1.25), (1.25, 0), (0, 1.25), (-1.25, 0)),
    Shape.UP: ((0, -1.4), (1.3, 0.9), (-1.3, 0.9)),
    Shape.DOWN: ((0, 1.4), (1.3, -0.9), (-1.3, -0.9)),
    Shape.CROSS: (
        *((0, -0.5), (0.8, -1.3), (1.3, -0.8), (0.5, 0), (1.3, 0.8), (0.8, 1.3)),
        *((0, 0.5), (-0.8, 1.3), (-1.3, 0.8), (-0.5, 0), (-1.3, -0.8), (-0.8, -1.3)),
    ),
}


def svg(picture: Map, title: str, grain: float = 1.5) -> str:
    """The map with its legend. The notes are left to the caller. ``grain`` is the outlines' detail, in pixels."""
    view, (legend, legend_height) = picture.view, _legend(picture)
    land = "".join(_path(ring, 0) for ring in outlines(view, 20, grain))
    parts = [
        f'<path d="{land}" fill="#8a94a3" fill-opacity=".16" stroke="#8a94a3" stroke-opacity=".55" '
        'stroke-width=".6" stroke-linejoin="round"/>' * bool(land),
        *map(_lane, picture.lanes),
        *(_mark(p.kind, p.x, p.y, p.radius, _tooltip(p.name, p.details)) for p in picture.places),
        '<g fill="currentColor" paint-order="stroke" stroke-width="3" stroke-linejoin="round" '
        f'style="stroke:{_PAPER}">',
        *(_name(place) for place in picture.places if place.caption),
        *(text_at(*lane.caption_at, lane.caption, "middle") for lane in picture.lanes if lane.caption),
        text_at(view.width - 6, view.height - 10, CREDIT, "end", ' font-size="10" opacity=".7"') * bool(land),
        "</g>",
    ]
    if bar := picture.scale_bar:
        parts.append(f'<path d="M10 {view.height - 14}v5h{bar[0]:.0f}v-5" fill="none" stroke="currentColor"/>')
        parts.append(text_at(16 + bar[0], view.height - 11, bar[1], "start", ' font-size="10" fill="currentColor"'))
    size = f"{view.width:g} {view.height + legend_height:g}"
    return (
        f'<svg viewBox="0 0 {size}" role="img" aria-label="{escaped(title)}" font-size="{FONT_SIZE}" '
        f'font-family="system-ui,sans-serif" style="display:block;width:100%;max-width:{view.width:g}px;height:auto">'
        f'<svg width="{view.width:g}" height="{view.height:g}" style="overflow:hidden">{"".join(parts)}</svg>'
        f"{legend}</svg>"
    )


def escaped(text: str) -> str:
    """A user's text, for HTML or SVG."""
    return escape(printable(text))


def _tooltip(name: str, details: str) -> str:
    return f"<title>{escaped(clipped(name, 120))}{': ' * bool(details)}{escaped(clipped(details, 120))}</title>"


def _path(points: Points, decimals: int = 1) -> str:
    """With steps in place of positions, which are shorter."""
    rounded = points.round(decimals)
    steps = " ".join(f"{step:g}" for step in (rounded[1:] - rounded[:-1]).round(decimals).ravel() + 0.0)
    return f"M{rounded[0, 0]:g} {rounded[0, 1]:g}l{steps}".replace(" -", "-")


def _stroke(kind: LaneKind, width: float) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, kind.dashes_at(width)))}"' * bool(kind.dashes)
    return f'fill="none" stroke="{kind.colour.light}" stroke-width="{width:g}" opacity="{kind.opacity}"{dashes}'


def _lane(lane: Lane) -> str:
    path = "".join(map(_path, lane.pieces))
    line = f'<path d="{path}" {_stroke(lane.kind, lane.width)}>{_tooltip(lane.name, lane.details)}</path>'
    if lane.heading is None:
        return line
    half, (x, y) = lane.arrow_size / 2, lane.middle
    return (
        f'{line}<path d="M0 {-half:g}l{half:g} {2 * half:g}h{-2 * half:g}z" fill="{lane.kind.colour.light}" '
        f'transform="translate({x:.1f} {y:.1f})rotate({lane.heading:.0f})"/>'
    )


def _mark(kind: PlaceKind, x: float, y: float, radius: float, inside: str = "") -> str:
    colour = kind.colour.light
    paint = f'fill="transparent" stroke="{colour}" stroke-width="2"' if kind.hollow else f'fill="{colour}"'
    if kind.shape is Shape.CIRCLE:
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" {paint}>{inside}</circle>'
    corners = " ".join(f"{x + radius * across:.1f},{y + radius * down:.1f}" for across, down in _CORNERS[kind.shape])
    edge = "" if kind.hollow else ' stroke="currentColor" stroke-width=".7"'
    return f'<polygon points="{corners}" {paint}{edge}>{inside}</polygon>'


def text_at(x: float, y: float, text: str, anchor: str, attributes: str = "") -> str:
    """``y`` is the middle of the line."""
    return f'<text x="{x:.0f}" y="{y + 4:.0f}" text-anchor="{anchor}"{attributes}>{escaped(text)}</text>'


def _name(place: Place) -> str:
    across, down = place.radius + 4, place.radius + 4 + FONT_SIZE / 2
    x, y, anchor = {
        Side.RIGHT: (across, 0, "start"),
        Side.LEFT: (-across, 0, "end"),
        Side.ABOVE: (0, -down, "middle"),
        Side.BELOW: (0, down, "middle"),
    }[place.side]
    weight = ' opacity=".65"' if place.kind.hollow else ' font-weight="600"'
    return text_at(place.x + x, place.y + y, place.caption, anchor, weight)


def _legend(picture: Map) -> tuple[str, float]:
    """Below the map, in as many lines as it needs. Also its height."""
    x, y, parts = 4.0, picture.view.height + 16, []
    kinds: list[PlaceKind | LaneKind] = [*picture.place_kinds, *picture.lane_kinds]
    for kind in kinds:
        name, symbol = clipped(kind.name, 40), 20 if isinstance(kind, PlaceKind) else 46
        if x + symbol + text_width(name) > picture.view.width:
            x, y = 4, y + _LINE
        if isinstance(kind, PlaceKind):
            parts.append(_mark(kind, x + 8, y, 5))
        else:
            parts.append(f'<path d="M{x:.0f} {y:g}h40" {_stroke(kind, 1 if kind.faint else 3)}/>')
        parts.append(text_at(x + symbol, y, name, "start", ' fill="currentColor"'))
        x += symbol + text_width(name) + 18
    return "".join(parts), y + _LINE / 2 - picture.view.height
