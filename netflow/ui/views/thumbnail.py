"""A small picture of a network, with no text, for the cards on Home. Its colours suit both themes."""

from collections import defaultdict
from statistics import fmean

from netflow.model.network import Network
from netflow.ui.canvas import Shape, Style, palette
from netflow.ui.scenes import network as look

WIDTH, HEIGHT = 200, 72
_MARGIN = 7
_PLAIN = palette.STYLES[Style.PLAIN]
_COLOURS = {
    Shape.SOURCE: palette.SOURCE,
    Shape.SINK: palette.SINK,
    Shape.SPLIT: palette.SHARE,
    Shape.ASSEMBLY: palette.SHARE,
}

Point = tuple[float, float]


def svg(network: Network) -> str:
    arcs = sorted(set(zip(network.arcs.tail.tolist(), network.arcs.head.tolist(), strict=True)))
    count = len(network.nodes)
    given = [point for node in range(count) if (point := look.position(network, node))]
    points = _fitted(given if len(given) == count else _in_layers(count, arcs))
    radius, stroke = (5, 1.3) if count <= look.CROWDED_NODES else (2.2, 0.4)
    lines = "".join(_curve(points[tail], points[head], points, radius) for tail, head in arcs)
    dots = "".join(
        f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius}" fill="{_colour(network, node)}"/>'
        for node, (x, y) in enumerate(points)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}">'
        f'<path d="{lines}" fill="none" stroke="{_PLAIN.light}" stroke-width="{stroke}"/>{dots}</svg>'
    )


def _colour(network: Network, node: int) -> str:
    shape, (has_out, has_in) = look.shape(network, node), (node in network.arcs.tail, node in network.arcs.head)
    if shape is Shape.ORDINARY and has_out != has_in:
        shape = Shape.SOURCE if has_out else Shape.SINK
    return _COLOURS.get(shape, _PLAIN).light


def _in_layers(count: int, arcs: list[tuple[int, int]]) -> list[Point]:
    """Each node goes one column right of those that feed it, and near their height. A cycle is cut where it is met."""
    feeders = [[tail for tail, head in arcs if head == node != tail] for node in range(count)]
    column: dict[int, int] = {}
    while waiting := [node for node in range(count) if node not in column]:
        node = min(waiting, key=lambda n: fmean([tail not in column for tail in feeders[n]] or [0]))
        column[node] = 1 + max((column[tail] for tail in feeders[node] if tail in column), default=-1)
    layers = defaultdict(list)
    for node, x in column.items():
        layers[x].append(node)
    height: dict[int, float] = {}
    for x, layer in sorted(layers.items()):
        layer.sort(key=lambda n: fmean([height[tail] for tail in feeders[n] if tail in height] or [0]))
        height |= {node: (row + 0.5) / len(layer) for row, node in enumerate(layer)}
        if len(layer) == 1 and 0 < x < len(layers) - 1:
            height[layer[0]] += 0.15 if x % 2 == 0 else -0.15  # A zigzag leaves room for the arcs that pass by.
    return [(column[node], height[node]) for node in range(count)]


def _fitted(points: list[Point]) -> list[Point]:
    def stretched(values: list[float], size: int) -> list[float]:
        low, span = min(values), max(values) - min(values)
        return [_MARGIN + (size - 2 * _MARGIN) * ((value - low) / span if span else 0.5) for value in values]

    return list(zip(stretched([x for x, _ in points], WIDTH), stretched([y for _, y in points], HEIGHT), strict=True))


def _curve(start: Point, end: Point, nodes: list[Point], radius: float) -> str:
    """Straight, unless it runs backwards or through a node. Then it bends towards the middle of the picture."""
    (x1, y1), (x2, y2) = start, end
    is_blocked = any(x1 < x < x2 and abs(y1 + (y2 - y1) * (x - x1) / (x2 - x1) - y) < radius for x, y in nodes)
    if len(nodes) > look.CROWDED_NODES or not (is_blocked or x2 < x1):
        return f"M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}"
    bend = HEIGHT / 2 * (1 if y1 + y2 < HEIGHT or (y1 + y2 == HEIGHT and x2 < x1) else -1)
    return f"M{x1:.0f} {y1:.0f}Q{(x1 + x2) / 2:.0f} {(y1 + y2) / 2 + bend:.0f} {x2:.0f} {y2:.0f}"
