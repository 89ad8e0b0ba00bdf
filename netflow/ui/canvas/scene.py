"""Builds what the canvas shows: a network, and the frames in which it changes.

Set the current look of nodes, arcs and tables, add highlights, then end the frame. Looks last until they are set
again; highlights last for one frame. Only what changed is stored. All text is shown as plain text.

>>> scene = Scene("Shortest path", code=["find a path", "send flow along it"])
>>> plant = scene.add_node("Plant", shape=Shape.SOURCE, note="+20")
>>> shop = scene.add_node("Shop", shape=Shape.SINK, note="−20")
>>> road = scene.add_arc(plant, shop, label="0/30")
>>> scene.add_legend(Mark.PATH, "Path found")
>>> scene.mark(Mark.PATH, arcs=[road])
>>> scene.end_frame("Plant to Shop has room for 30.", line=0, phase="Path 1", figures={"Cost": "0"})
>>> scene.ask(HowMuch("How much can be sent?", 20, why="Plant has only 20."))
>>> scene.set_arc(road, flow=20, label="20/30")
>>> scene.end_frame("Send 20.", line=1, figures={"Cost": "120"})
>>> scene.frame_count
2

A scene of one frame is a still picture, with no player controls.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict, Unpack

from netflow.ui.canvas import glossary, palette
from netflow.ui.canvas.looks import Badge, Mark, Shape, Style
from netflow.ui.canvas.panels import PanelTable, Plot, finite
from netflow.ui.canvas.questions import HowMuch, Question, WhichArc, WhichNode, WhichOf
from netflow.ui.canvas.recorder import ChangeRecorder, Channel
from netflow.ui.canvas.tableau import TableauPanel

Views = str | Iterable[str] | None
"""One view by name, several, or None for all."""

NO_SERIES = -1
NO_GAUGE = -1


class NodeLook(TypedDict, total=False):
    """`note` is a short line or two under the node, such as its supply. A hidden node hides its arcs too."""

    note: str
    tooltip: str
    shape: Shape
    fullness: float
    """From 0 to 1: draws a gauge at the foot of the node, such as a site's throughput over its capacity."""
    badges: tuple[Badge, ...]
    place: tuple[float, float]
    """For a view in which the nodes move: like `at`, but for the coming frames. Give it to every node or none."""
    faded: bool
    hidden: bool


class ArcLook(TypedDict, total=False):
    flow: float
    """Sets the width, relative to the largest flow of any frame. A negative flow moves from head to tail."""
    label: str
    """Lines after the first are set smaller."""
    tooltip: str
    style: Style
    series: int
    """A commodity or component, from 0; its colour and dash replace the style's. `NO_SERIES` ends that."""
    reverse: bool
    """Draw the arc, and move its flow, from head to tail."""
    hidden: bool


# The player receives these with the scene, so they are the value of whatever was never set.
_DEFAULTS: dict[str, dict[str, object]] = {
    "node": {
        "name": "",
        "note": "",
        "tooltip": "",
        "shape": Shape.ORDINARY,
        "fullness": NO_GAUGE,
        "badges": (),
        "place": (),
        "faded": False,
        "hidden": True,
    },
    "arc": {
        "flow": 0,
        "label": "",
        "tooltip": "",
        "style": Style.PLAIN,
        "series": NO_SERIES,
        "reverse": False,
        "hidden": True,
    },
}


class Scene:
    """A network and its frames. Nodes and arcs are known by the index that adding them returns: 0, 1, 2...

    Args:
        title: Names the drawing for screen readers, and the downloaded files.
        code: Lines of pseudocode; leading spaces indent. About 12 lines of 45 characters fit.
        views: Names of several looks of the one network, all with the same node positions, such as "Flow" and
            "Residual". The viewer switches between them without losing the step. Whatever takes `view=` applies
            to all views unless told otherwise.
        side_by_side: Show all views at once as panes, such as "Before" and "After".
    """

    def __init__(
        self, title: str = "Network", *, code: Sequence[str] = (), views: Sequence[str] = (), side_by_side: bool = False
    ) -> None:
        self.title = title
        self._code = list(code)
        self._views = list(views) or [""]
        self._side_by_side = side_by_side
        self._recorder = ChangeRecorder()
        self._looks = {kind: [self._channels(kind, view) for view in range(len(self._views))] for kind in _DEFAULTS}
        self._nodes: list[dict[str, object]] = []
        self._arcs: list[dict[str, object]] = []
        self._legend: list[dict[str, object]] = []
        self._tables: list[str] = []
        self._plot: dict[str, str] | None = None
        self._tableau: dict[str, list[str]] | None = None
        self._frames: list[str] = []
        self._phase = ""
        self.step_frames: list[int] = []
        """For a method's run: by recorded step, the last frame that tells of it. A step may take several frames."""

    @property
    def frame_count(self) -> int:
        """The number of frames ended so far, which is also the index of the coming frame."""
        return len(self._frames)

    def add_node(
        self,
        name: str,
        *,
        at: tuple[float, float] | None = None,
        layout: bool = True,
        view: Views = None,
        **look: Unpack[NodeLook],
    ) -> int:
        """Add a node and return its index. Added after some frames, it is hidden in those.

        Args:
            name: Any text; it need not be unique. A short name goes inside the node, a long one under it.
            at: A fixed (x, y) in any unit, with y growing downwards (pass minus the latitude). Each axis is
                stretched to fill the drawing. Nodes without one are placed around those that have one.
            layout: False for a node outside the real network, such as an artificial root joined to every node.
                It goes in a strip of its own at the bottom, and its arcs have no say in the layout.
            view: The views that show it; it is hidden in the others.
        """
        node = len(self._nodes)
        self._nodes.append(({"at": [finite(at[0]), finite(at[1])]} if at else {}) | ({} if layout else {"aside": True}))
        self._add("node", node, view, {"name": name, **look})
        return node

    def add_arc(
        self,
        tail: int,
        head: int,
        *,
        undirected: bool = False,
        layout: bool = True,
        view: Views = None,
        **look: Unpack[ArcLook],
    ) -> int:
        """Add an arc and return its index. Added after some frames, it is hidden in those.

        Loops, parallel arcs and opposite arcs are drawn apart.

        Args:
            undirected: Draw no arrowhead, except while it carries flow.
            layout: False for an arc that must not shape the layout, such as the return arc from sink to source
                (which then runs round the outside) or a residual arc.
            view: The views that show it; it is hidden in the others.
        """
        for node in (tail, head):
            _check("node", node, len(self._nodes))
        arc = len(self._arcs)
        flags = {"undirected": undirected, "aside": not layout}
        self._arcs.append({"tail": int(tail), "head": int(head), **{flag: True for flag, on in flags.items() if on}})
        self._add("arc", arc, view, look)
        return arc

    def set_node(self, node: int, *, view: Views = None, **look: Unpack[NodeLook]) -> None:
        """Change a node from the coming frame on. What is not given stays."""
        self._set("node", _check("node", node, len(self._nodes)), view, look)

    def set_arc(self, arc: int, *, view: Views = None, **look: Unpack[ArcLook]) -> None:
        """Change an arc from the coming frame on. What is not given stays."""
        self._set("arc", _check("arc", arc, len(self._arcs)), view, look)

    def mark(
        self,
        mark: Mark,
        *,
        arcs: Iterable[int] = (),
        against: Iterable[int] = (),
        nodes: Iterable[int] = (),
        view: Views = None,
    ) -> None:
        """Highlight arcs and nodes in the coming frame only. Where marks meet, the later call wins.

        `against` are further arcs, travelled from head to tail. An arc marked `PATH` and then, say, `LEAVING`
        keeps its chevrons.
        """
        counts = (("arc", len(self._arcs)), ("arc", len(self._arcs)), ("node", len(self._nodes)))
        groups = zip(counts, (arcs, against, nodes), strict=True)
        items = [[_check(kind, index, count) for index in indices] for (kind, count), indices in groups]
        if any(items):
            self._recorder.note("marks", [mark, *items] + ([] if view is None else [self._numbers(view)]))

    def ask(self, question: Question) -> None:
        """Give the coming frame a question. In Predict mode the player stops on the frame before and asks it.

        So put it on the first frame that gives the answer away, and never on the first frame of all. The frame before
        stays on screen with its marks and its sentence. Several questions on one frame are asked in turn.

        >>> scene = Scene()
        >>> plant, shop = scene.add_node("Plant"), scene.add_node("Shop")
        >>> road, rail, air = (scene.add_arc(plant, shop, label=f"cost {cost}") for cost in (2, 2, 9))
        >>> scene.end_frame("Three arcs lead to Shop.")
        >>> why, wrong = "No arc costs less than 2.", {air: "It costs 9."}
        >>> scene.ask(WhichArc("Which arc is the cheapest?", road, ties=[rail], why=why, wrong=wrong))
        >>> scene.mark(Mark.PATH, arcs=[road])
        >>> scene.end_frame("The road is the first of the cheapest.")
        """
        if not self._frames:
            raise ValueError("The first frame cannot have a question, as there is no frame to ask it on.")
        asked: dict[str, object] = {"prompt": question.prompt, "why": question.why, **self._replies(question)}
        if question.view is not None:
            asked["view"] = self._numbers(question.view)[0]
        if question.front is not None:
            asked["front"] = question.front.number
        self._recorder.note("ask", asked)

    def _replies(self, question: Question) -> dict[str, object]:
        """The kind of question, and the replies. A reply that is picked has a key, such as "arc 3"."""
        match question:
            case WhichArc():
                return {"kind": "arc", **question.replies(self._arc_key)}
            case WhichNode():
                return {"kind": "node", **question.replies(self._node_key)}
            case WhichOf():
                texts = {text: f"option {at}" for at, text in enumerate(question.options)}
                options = [[key, text] for text, key in texts.items()]
                return {"kind": "option", "options": options, **question.replies(texts.__getitem__)}
            case HowMuch():
                return {"kind": "number", **question.replies()}
        raise TypeError(f"The player cannot ask a {type(question).__name__}.")

    def _arc_key(self, arc: int) -> str:
        return f"arc {_check('arc', arc, len(self._arcs))}"

    def _node_key(self, node: int) -> str:
        return f"node {_check('node', node, len(self._nodes))}"

    def add_legend(
        self,
        look: Shape | Style | Mark | Badge | int | Literal["flow", "fullness"] | None,
        text: str,
        *,
        view: Views = None,
    ) -> None:
        """Explain a look: a shape, style, mark, badge, series number, "flow" or "fullness". None gives text alone.

        All but series, "flow" and text are left out if the scene never uses them, so a page may list all it knows.
        """
        entry: dict[str, object] = {"text": text, "views": self._numbers(view)}
        if isinstance(look, Shape | Style | Mark | Badge):
            entry[type(look).__name__.lower()] = look
        elif isinstance(look, int):
            entry["series"] = _wrap(look)
        elif look is not None:
            entry[look] = True
        self._legend.append(entry)

    def add_table(
        self, title: str, columns: Sequence[str], rows: Iterable[Sequence[str | float | None]] = ()
    ) -> PanelTable:
        """Add a table to the side panel. Several become tabs, so keep titles to a word or two."""
        table = PanelTable(self._recorder, len(self._tables), columns)
        table.replace(rows)
        self._tables.append(title)
        return table

    def add_plot(self, x_title: str, y_title: str, *, title: str = "Plot") -> Plot:
        """Add the side panel's one plot. It shares its place with the pseudocode, as a tab named `title`."""
        if self._plot is not None:
            raise ValueError("A scene has one plot at most.")
        self._plot = {"title": title, "x": x_title, "y": y_title}
        return Plot(self._recorder)

    def add_tableau(self, rows: Sequence[str], columns: Sequence[str]) -> TableauPanel:
        """Add a matrix beside the drawing. The scene needs a node for each of these names, and an arc for each cell."""
        _check("arc", len(rows) * len(columns) - 1, len(self._arcs))
        self._tableau = {"rows": list(rows), "columns": list(columns)}
        return TableauPanel(self._recorder)

    def end_frame(
        self,
        sentence: str = "",
        *,
        line: int | Iterable[int] | None = None,
        phase: str | None = None,
        figures: Mapping[str, str] | None = None,
        front: PanelTable | None = None,
        minor: bool = False,
    ) -> None:
        """Record everything as it now stands as one frame.

        Args:
            sentence: What happens in this step, with its numbers. Up to about 200 characters fit.
            line: The line or lines of pseudocode to light, counted from 0.
            phase: A new name starts a phase, which is marked on the scrub bar. None continues the phase.
            figures: A few headline figures, such as {"Cost": "1,475"}. None keeps those of the frame before.
            front: The table whose tab comes to the front, from this frame on.
            minor: A step that changes little. Such steps are folded away until the viewer asks for them.
        """
        if figures is not None:
            self._recorder.channel("figures").set(0, list(figures.items()))
        if front is not None:
            self._recorder.channel("table.front").set(0, front.number)
        frame = self._recorder.commit()
        frame["say"] = sentence
        if line is not None:
            frame["lines"] = [line] if isinstance(line, int) else list(line)
        if phase is not None and phase != self._phase:
            frame["phase"] = self._phase = phase
        if minor:
            frame["minor"] = True
        self._frames.append(_dump(frame))

    def to_json(self) -> str:
        """The scene as the player reads it. If no frame was ended, what has been set becomes the only one."""
        if not self._frames:
            self.end_frame()
        head = {
            "title": self.title,
            "code": self._code,
            "views": self._views,
            "sideBySide": self._side_by_side,
            "nodes": self._nodes,
            "arcs": self._arcs,
            "legend": self._legend,
            "tables": self._tables,
            "plot": self._plot,
            "tableau": self._tableau,
            "defaults": _DEFAULTS,
            "glossary": glossary.entries(),
            "channels": list(self._recorder.channels),
        }
        return f'{_dump(head)[:-1]},"frames":[{",".join(self._frames)}]}}'

    def _channels(self, kind: str, view: int) -> dict[str, Channel]:
        return {name: self._recorder.channel(f"{kind}.{view}.{name}", value) for name, value in _DEFAULTS[kind].items()}

    def _add(self, kind: str, index: int, view: Views, look: Mapping[str, Any]) -> None:
        """A new node or arc has its look in every view, but is hidden outside `view`."""
        self._set(kind, index, None, {**look, "hidden": True})
        self._set(kind, index, view, {"hidden": look.get("hidden", False)})

    def _set(self, kind: str, index: int, view: Views, look: Mapping[str, Any]) -> None:
        looks = self._looks[kind]
        for channels in looks if view is None else [looks[number] for number in self._numbers(view)]:
            for name, value in look.items():
                channels[name].set(
                    index,
                    finite(value) if name in ("flow", "fullness") else _wrap(value) if name == "series" else value,
                )

    def _numbers(self, view: Views) -> list[int]:
        names = self._views if view is None else [view] if isinstance(view, str) else list(view)
        for name in names:
            if name not in self._views:
                raise ValueError(f"The scene has no view named {name!r}.")
        return [number for number, name in enumerate(self._views) if name in names]


def _check(kind: str, index: int, count: int) -> int:
    if not 0 <= index < count:
        raise IndexError(f"The scene has no {kind} {index}.")
    return int(index)


def _wrap(series: int) -> int:
    return series if series == NO_SERIES else int(series) % len(palette.SERIES)


def _dump(value: Mapping[str, Any]) -> str:
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
