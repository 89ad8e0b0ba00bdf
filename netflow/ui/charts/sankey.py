"""A flow as a Sankey diagram that always reads from left to right.

Plotly draws a cycle as a loop that crosses the whole picture. Here each band that would lead back is cut in two, ending
at "↩ to X" and starting again at "↪ from Y", so every node still shows all that enters and leaves it.
"""

from collections import Counter, defaultdict
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from netflow.model.numbers import Number, plain, show
from netflow.solving.result import Result
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame

MOST_BANDS = 120
MOST_LANE_BARS = 300


class Band(NamedTuple):
    origin: int
    target: int
    amount: Number
    is_bottleneck: bool


def bands(result: Result) -> list[Band]:
    """The arcs that carry most, widest first, each in the direction of its flow."""
    assert result.flows is not None
    arcs, amounts, limiting = result.network.arcs, abs(result.flows), set(result.proof_arcs)
    found = []
    for arc in np.argsort(-amounts.floats(), kind="stable")[:MOST_BANDS].tolist():
        ends = (arcs.tail[arc], arcs.head[arc]) if result.flows[arc] > 0 else (arcs.head[arc], arcs.tail[arc])
        if amounts[arc]:
            found.append(Band(int(ends[0]), int(ends[1]), amounts[arc], arc in limiting))
    return found


def leading_back(found: list[Band], sources: list[int]) -> set[int]:
    """The bands that close a cycle in a depth-first search from the sources, which follows the widest first."""
    leaving: dict[int, list[int]] = defaultdict(list)
    for number, band in enumerate(found):
        leaving[band.origin].append(number)
    back: set[int] = set()
    on_path: dict[int, bool] = {}

    def visit(node: int) -> None:
        on_path[node] = True
        for number in leaving[node]:
            if (target := found[number].target) not in on_path:
                visit(target)
            elif on_path[target]:
                back.add(number)
        on_path[node] = False

    for node in (*sources, *(band.origin for band in found)):
        if node not in on_path:
            visit(node)
    return back


def caption(result: Result) -> str:
    assert result.flows is not None
    words = "Width shows flow. Orange bands are the bottleneck arcs."
    if not result.instance.conserves_flow:
        words += " A band is what is sent, so a yield or a recipe makes the two sides of a node differ."
    if leading_back(bands(result), []):
        words += " Flow that goes back round a cycle is green: it leaves at ↩ and comes in again at ↪."
    if (carrying := int(result.flows.nonzero().sum())) > MOST_BANDS:
        words += f" Of the {carrying:,} arcs that carry flow, the {MOST_BANDS} widest are shown."
    return words


class _Link(NamedTuple):
    """A band or a piece of one, between two bars."""

    origin: int
    target: int
    amount: Number
    colour: str
    text: str


def chart(result: Result) -> go.Figure:
    bars, links = _without_cycles(result)
    through: list[list[Number]] = [[0, 0] for _ in bars]
    for link in links:
        through[link.origin][0] += link.amount
        through[link.target][1] += link.amount
    if result.instance.conserves_flow:  # Otherwise a node has no one amount, and the bands tell theirs.
        bars = [(f"{name} · {show(max(sides))}", colour) for (name, colour), sides in zip(bars, through, strict=True)]
    links, tallest = _with_lanes(bars, links)
    hover = {"hovertemplate": "%{label}<extra></extra>"}
    node = {"label": [frame.text(label) for label, _ in bars], "color": [colour for _, colour in bars]}
    node_look = {"align": "center", "pad": 18, "thickness": 14, "line": {"width": 0}}
    link_data = {
        "source": [link.origin for link in links],
        "target": [link.target for link in links],
        "value": [plain(link.amount) for link in links],
        "color": [link.colour for link in links],
        "label": [frame.text(link.text) for link in links],
    }
    sankey = go.Sankey(node=node | node_look | hover, link=link_data | hover, textfont={"size": 14, "shadow": "none"})
    return frame.figure("", "", height=min(max(380, 42 * tallest), 1200)).add_trace(sankey)


def _without_cycles(result: Result) -> tuple[list[tuple[str, str]], list[_Link]]:
    """The name and colour of each bar, and the links between them."""
    found, names = bands(result), result.network.nodes.names
    back = leading_back(found, result.instance.terminals.sources.tolist())
    used = dict.fromkeys(node for band in found for node in (band.origin, band.target))
    place = {node: number for number, node in enumerate(used)}
    bars, links = [(names[node], _node_colour(result, node)) for node in used], []
    for number, band in enumerate(found):
        origin, target = names[band.origin], names[band.target]
        style = Style.UPPER if band.is_bottleneck else Style.RESIDUAL if number in back else None
        colour = _translucent((palette.STYLES[style] if style else palette.FLOW).light)
        text = f"{origin} → {target}: {show(band.amount)}" + ", a bottleneck" * band.is_bottleneck
        link = _Link(place[band.origin], place[band.target], band.amount, colour, text)
        if number in back:
            links += [link._replace(target=len(bars)), link._replace(origin=len(bars) + 1)]
            bars += [(name, palette.STYLES[Style.RESIDUAL].light) for name in (f"↩ to {target}", f"↪ from {origin}")]
        else:
            links.append(link)
    return bars, links


def _with_lanes(bars: list[tuple[str, str]], links: list[_Link]) -> tuple[list[_Link], int]:
    """Adds a nameless bar wherever a link passes a column, or Plotly would run it through the bars there.

    Returns the links in pieces, and the most bars in one column.
    """
    graph: nx.MultiDiGraph[int] = nx.MultiDiGraph([(link.origin, link.target) for link in links])
    column = {bar: number for number, members in enumerate(nx.topological_generations(graph)) for bar in members}
    for link in links:
        if graph.degree(link.origin) == 1:  # Plotly draws such a bar just before the one that it feeds.
            column[link.origin] = column[link.target] - 1
    counts = Counter(column.values())
    passed = [range(column[link.origin] + 1, column[link.target]) for link in links]
    if sum(map(len, passed)) > MOST_LANE_BARS:
        return links, max(counts.values())
    pieces = []
    for link, columns in zip(links, passed, strict=True):
        stops = [link.origin, *range(len(bars), len(bars) + len(columns)), link.target]
        pieces += [link._replace(origin=origin, target=target) for origin, target in pairwise(stops)]
        bars += [("", link.colour)] * len(columns)
        counts.update(columns)
    return pieces, max(counts.values())


def _node_colour(result: Result, node: int) -> str:
    if side := result.instance.sides[node]:
        return (palette.SOURCE if side > 0 else palette.SINK).light
    has_shares = result.network.is_split[node] or result.network.is_assembly[node]
    return (palette.SHARE if has_shares else palette.STYLES[Style.PLAIN]).light


def _translucent(colour: str) -> str:
    return f"rgba({','.join(map(str, bytes.fromhex(colour[1:])))},0.4)"
