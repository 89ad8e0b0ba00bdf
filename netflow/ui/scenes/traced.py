"""Draws a method's steps, which are taken on a lowered network, on the user's own nodes.

A narrator adds, sets and marks the lowered nodes and arcs as if each were drawn. ``TracedScene`` draws all the parts
of one of the user's nodes as that node, and shows the arcs between them on it: as its gauge, its note and its ring.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Unpack

import numpy as np

from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, show
from netflow.solving.lowering import Chain
from netflow.solving.lowering.naming import Duty, LoweredNames, Place
from netflow.solving.lowering.origins import Part
from netflow.ui.canvas import Badge, Mark, Scene, Shape, Style, WhichArc
from netflow.ui.canvas.questions import Question
from netflow.ui.canvas.scene import NO_GAUGE, ArcLook, NodeLook, Views
from netflow.ui.scenes import network as look

_STATES = {Style.TREE: "in the tree", Style.LOWER: "at its lower bound", Style.UPPER: "full", Style.THIN_UPPER: "full"}


@dataclass(eq=False)
class _Piece:
    """A lowered node or arc that is shown on a node of the drawing, with the look that it was given in each view."""

    drawn: int
    name: str
    looks: dict[str, dict[str, Any]]
    duty: Duty = Duty.OWN
    arc: int | None = None
    """The lowered arc, if it is one and runs its own way."""


@dataclass
class _Parts:
    nodes: list[_Piece] = field(default_factory=list)
    arcs: list[_Piece] = field(default_factory=list)


class TracedScene(Scene):
    """``added`` names the nodes that the method adds. Where nothing was lowered, this is a plain ``Scene``."""

    def __init__(
        self,
        chain: Chain,
        added: Sequence[str],
        title: str,
        *,
        code: Sequence[str] = (),
        views: Sequence[str] = (),
        side_by_side: bool = False,
    ) -> None:
        super().__init__(chain.original.network.title or title, code=code, views=views, side_by_side=side_by_side)
        self.names = LoweredNames(chain, added)
        self._view_names = list(views) or [""]
        self._node_pieces: list[_Piece | int] = []
        self._arc_pieces: list[_Piece | int] = []
        """By the narrator's index: the piece, or the index in the drawing of what is drawn as it is."""
        self._drawn_at: dict[Place, int] = {}
        self._parts: dict[int, _Parts] = {}
        self._changed: set[int] = set()

    def add_network_nodes(self, instance: Instance | None = None) -> dict[int, int]:
        """Adds the lowered network's nodes, which come before all others."""
        names, network = self.names, self.names.static
        if not names.is_reworded:
            return look.add_nodes(self, network, instance)
        if names.chain.expansion is not None:
            # In a column for each period, the arcs that take no time would run through the nodes' names.
            nowhere = np.full(len(network.nodes), np.nan)
            network = replace(network, nodes=replace(network.nodes, x=nowhere, y=nowhere))
        self.add_legend("fullness", "how full a site is")
        self.add_legend(Badge.SHORT, "demand unmet")
        self.add_legend(Badge.CLOSED, "closed")
        return look.add_nodes(self, network, instance)

    def add_node(
        self,
        name: str,
        *,
        at: tuple[float, float] | None = None,
        layout: bool = True,
        view: Views = None,
        **look: Unpack[NodeLook],
    ) -> int:
        node, names = len(self._node_pieces), self.names
        if not names.is_reworded or node >= len(names.places):
            self._node_pieces.append(super().add_node(name, at=at, layout=layout, view=view, **look))
            return node
        if (place := names.places[node]) not in self._drawn_at:
            self._drawn_at[place] = drawn = super().add_node(names.place_name(node), at=at, layout=layout, view=view)
            self._parts[drawn] = _Parts()
        piece = _Piece(self._drawn_at[place], names.nodes[node], self._blank_looks(view), names.duties[node])
        self._node_pieces.append(piece)
        self._parts[piece.drawn].nodes.append(piece)
        self._update(piece, view, dict(look))
        return node

    def add_arc(
        self,
        tail: int,
        head: int,
        *,
        undirected: bool = False,
        layout: bool = True,
        view: Views = None,
        working_arc: int | None = None,
        **look: Unpack[ArcLook],
    ) -> int:
        """``working_arc`` is the method's number for the arc that this one draws, in either direction."""
        names = self.names
        shortages = [node for node in (tail, head) if names.duty(node) is Duty.SHORTAGE]
        if shortages or names.is_inside(working_arc):
            is_own = working_arc is not None and names.is_inside(working_arc)
            arc = working_arc if is_own and names.static.arcs.tail[working_arc] == tail else None
            drawn = self.drawn_node(shortages[0] if shortages else tail)
            piece = _Piece(drawn, names.arc(working_arc, tail, head), self._blank_looks(view), arc=arc)
            self._arc_pieces.append(piece)
            self._parts[drawn].arcs.append(piece)
            self._update(piece, view, dict(look))
        else:
            ends = self.drawn_node(tail), self.drawn_node(head)
            self._arc_pieces.append(super().add_arc(*ends, undirected=undirected, layout=layout, view=view, **look))
        return len(self._arc_pieces) - 1

    def set_node(self, node: int, *, view: Views = None, **look: Unpack[NodeLook]) -> None:
        if isinstance(piece := self._node_pieces[node], _Piece):
            self._update(piece, view, dict(look))
        else:
            super().set_node(piece, view=view, **look)

    def set_arc(self, arc: int, *, view: Views = None, **look: Unpack[ArcLook]) -> None:
        if isinstance(piece := self._arc_pieces[arc], _Piece):
            self._update(piece, view, dict(look))
        else:
            super().set_arc(piece, view=view, **look)

    def mark(
        self,
        mark: Mark,
        *,
        arcs: Iterable[int] = (),
        against: Iterable[int] = (),
        nodes: Iterable[int] = (),
        view: Views = None,
    ) -> None:
        along, backwards = ([self._arc_pieces[arc] for arc in chosen] for chosen in (arcs, against))
        ringed = [*map(self.drawn_node, nodes), *(p.drawn for p in (*along, *backwards) if isinstance(p, _Piece))]
        drawn = [[piece for piece in pieces if isinstance(piece, int)] for pieces in (along, backwards)]
        super().mark(mark, arcs=drawn[0], against=drawn[1], nodes=dict.fromkeys(ringed), view=view)

    def end_frame(self, sentence: str = "", **about: Any) -> None:
        for drawn in sorted(self._changed):
            for view in self._view_names:
                super().set_node(drawn, view=view, **self._look(self._parts[drawn], view))
        self._changed.clear()
        super().end_frame(sentence, **about)

    def drawn_node(self, node: int) -> int:
        piece = self._node_pieces[node]
        return piece.drawn if isinstance(piece, _Piece) else piece

    def spot(self, arc: int) -> tuple[str, int]:
        """Where an arc is shown: "arc" or "node", and its index in the drawing."""
        piece = self._arc_pieces[arc]
        return ("node", piece.drawn) if isinstance(piece, _Piece) else ("arc", piece)

    def _arc_key(self, arc: int) -> str:
        return "{} {}".format(*self.spot(arc))

    def _node_key(self, node: int) -> str:
        return super()._node_key(self.drawn_node(node))

    def _replies(self, question: Question) -> dict[str, object]:
        """An arc that is shown on a node is picked by picking the node."""
        replies = super()._replies(question)
        if isinstance(question, WhichArc) and (nodes := [drawn for drawn, parts in self._parts.items() if parts.arcs]):
            replies["nodes"] = nodes
        return replies

    def _chosen(self, view: Views) -> list[str]:
        return self._view_names if view is None else [view] if isinstance(view, str) else list(view)

    def _blank_looks(self, view: Views) -> dict[str, dict[str, Any]]:
        return {name: {"hidden": name not in self._chosen(view)} for name in self._view_names}

    def _update(self, piece: _Piece, view: Views, changes: dict[str, Any]) -> None:
        for name in self._chosen(view):
            piece.looks[name] |= changes
        self._changed.add(piece.drawn)

    def _look(self, parts: _Parts, view: str) -> NodeLook:
        """One look for all the parts of a node."""
        real = [piece.looks[view] for piece in parts.nodes if piece.duty is not Duty.SHORTAGE]
        shapes = [shape for each in real if (shape := each.get("shape", Shape.ORDINARY)) is not Shape.ORDINARY]
        shown = [(piece, piece.looks[view]) for piece in parts.arcs if not piece.looks[view]["hidden"]]
        sites, supplies, shortages = (
            [(piece.arc, each) for piece, each in shown if piece.arc is not None and self.names.part(piece.arc) is part]
            for part in (Part.SITE, Part.SUPPLY, Part.SHORTAGE)
        )
        capacity = self.names.static.arcs.capacity[sites[0][0]] if sites else UNLIMITED
        flows = [each["flow"] for _, each in sites if "flow" in each and each.get("style") is not Style.FADED]
        unmet = sum(each.get("flow", 0) for _, each in shortages)
        labels = [look.on_one_line(each["label"]) for _, each in (*sites, *supplies) if each.get("label")]
        notes = [each["note"] for each in real if each.get("note")]
        return {
            "shape": min(shapes, key=lambda shape: shape in (Shape.SOURCE, Shape.SINK), default=Shape.ORDINARY),
            "note": "; ".join([*labels[:1], *[f"unmet {show(unmet)}"] * (unmet > 0), *notes[:1]]),
            "tooltip": "; ".join(_details(parts, view)),
            "fullness": min(sum(flows) / float(capacity), 1) if flows and 0 < capacity < UNLIMITED else NO_GAUGE,
            "badges": (Badge.CLOSED,) * (capacity == 0) + (Badge.SHORT,) * (unmet > 0),
        }


def _details(parts: _Parts, view: str) -> Iterator[str]:
    """All that the narrator says of each part."""
    for piece in (*parts.nodes, *parts.arcs):
        own = piece.looks[view]
        texts = [own.get("note"), own.get("label"), _STATES.get(own.get("style", Style.PLAIN)), own.get("tooltip")]
        if not own["hidden"] and (text := ", ".join(dict.fromkeys(filter(None, texts)))):
            yield f"{piece.name}: {look.on_one_line(text)}"
