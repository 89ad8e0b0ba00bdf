"""A flow as a Sankey diagram that always reads from left to right.

Plotly draws a cycle as a loop that crosses the whole picture. Here each band that would lead back is cut in two, ending
at "↩ to X" and starting again at "↪ from Y", so every node still shows all that enters and leaves it.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from netflow.model.numbers import Number, plain, show
from netflow.model.result import Result
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame

MOST_BANDS = 120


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
    if leading_back(bands(result), []):
        words += " Flow that goes back round a cycle is green: it leaves at ↩ and comes in again at ↪."
    if (carrying := int(result.flows.nonzero().sum())) > MOST_BANDS:
        words += f" Of the {carrying:,} arcs that carry flow, the {MOST_BANDS} widest are shown."
    return words


def chart(result: Result) -> go.Figure:
    assert result.terminals is not None
    found, names = bands(result), result.network.nodes.names
    back = leading_back(found, result.terminals.sources.tolist())
    used = dict.fromkeys(node for band in found for node in (band.origin, band.target))
    place = {node: number for number, node in enumerate(used)}
    labels, colours = [names[node] for node in used], [_node_colour(result, node) for node in used]
    links: list[tuple[int, int, Band, str]] = []
    for number, band in enumerate(found):
        origin, target = place[band.origin], place[band.target]
        style = Style.UPPER if band.is_bottleneck else Style.RESIDUAL if number in back else None
        colour = _translucent((palette.STYLES[style] if style else palette.FLOW).light)
        if number in back:
            links += [(origin, len(labels), band, colour), (len(labels) + 1, target, band, colour)]
            labels += [f"↩ to {names[band.target]}", f"↪ from {names[band.origin]}"]
            colours += [palette.STYLES[Style.RESIDUAL].light] * 2
        else:
            links.append((origin, target, band, colour))
    inflow: list[Number] = [0] * len(labels)
    outflow = inflow.copy()
    for origin, target, band, _ in links:
        outflow[origin] += band.amount
        inflow[target] += band.amount
    sankey = go.Sankey(
        node={
            "label": [
                frame.text(f"{name} · {show(max(*sides))}")
                for name, *sides in zip(labels, inflow, outflow, strict=True)
            ],
            "color": colours,
            "align": "center",
            "pad": 22,
            "thickness": 14,
            "line": {"width": 0},
            "hovertemplate": "%{label}<extra></extra>",
        },
        link={
            "source": [link[0] for link in links],
            "target": [link[1] for link in links],
            "value": [plain(link[2].amount) for link in links],
            "color": [link[3] for link in links],
            "label": [frame.text(_describe(link[2], names)) for link in links],
            "hovertemplate": "%{label}<extra></extra>",
        },
        textfont={"size": 14, "shadow": "none"},
    )
    return frame.figure("", "", height=min(max(360, 22 * len(labels)), 900)).add_trace(sankey)


def _describe(band: Band, names: tuple[str, ...]) -> str:
    return f"{names[band.origin]} → {names[band.target]}: {show(band.amount)}" + ", a bottleneck" * band.is_bottleneck


def _node_colour(result: Result, node: int) -> str:
    assert result.terminals is not None
    if side := result.terminals.side[node]:
        return (palette.SOURCE if side > 0 else palette.SINK).light
    has_shares = result.network.is_split[node] or result.network.is_assembly[node]
    return (palette.SHARE if has_shares else palette.STYLES[Style.PLAIN]).light


def _translucent(colour: str) -> str:
    return f"rgba({','.join(map(str, bytes.fromhex(colour[1:])))},0.4)"
