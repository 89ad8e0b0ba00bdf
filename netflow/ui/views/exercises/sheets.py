"""An exercise's question and its worked solution, each as one HTML file that needs no network and prints on A4."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from netflow.formats import document
from netflow.model.instance import Problem
from netflow.model.numbers import Number, show
from netflow.model.tables import Table
from netflow.teaching.exercises import Exercise
from netflow.ui.canvas import Scene, bundle
from netflow.ui.scenes import time_grid
from netflow.ui.views.exercises import pictures, working
from netflow.ui.views.exercises.frames import Grid

_HERE = Path(__file__).parent
_COPIES, _FEW_COPIES = 6, 2
"""Of the drawing, to work on. Only a few fit below a table of more than ``_SHORT_TABLE`` rows."""
_SHORT_TABLE = 12
_MOST_KEPT_TOGETHER = 600
"""A passage of more characters may run over the end of a page."""

FILES = {"question": "html", "solution": "html", "network": "json"}


def file_name(exercise: Exercise, part: str) -> str:
    return f"{exercise.file_stem}-{part}.{FILES[part]}"


def contents(exercise: Exercise, part: str) -> bytes:
    if part == "network":
        return document.dumps(exercise.network)
    return (question if part == "question" else solution)(exercise).encode()


def question(exercise: Exercise) -> str:
    kind, result, sheet = exercise.kind, exercise.result, _Sheet(exercise, "Question")
    sheet.add('<p class="student">Name</p>', sheet.data())
    sheet.add(
        "<h2>The task</h2>", _list("ol", kind.tasks(result)), "<h2>The rules</h2>", _list("ul", kind.rules(result))
    )
    blank = Grid("", list(kind.step_headings), [[""] * len(kind.step_headings)] * kind.most_steps(exercise.size))
    sheet.add('<section class="room"><h2>Your working</h2><p>You may not need every row.</p>', _grid(blank))
    if kind.page == "compaction" or result.horizon is not None:
        sheet.add('<div class="dots"></div>')
    else:
        copy = sheet.drawing(pictures.question(exercise, labelled=False), look="copy")
        sheet.add(f'<div class="copies">{copy * (_FEW_COPIES if len(blank.rows) > _SHORT_TABLE else _COPIES)}</div>')
    sheet.add("</section>")
    return sheet.html()


def solution(exercise: Exercise) -> str:
    result, sheet, chapters = exercise.result, _Sheet(exercise, "Worked solution"), working.chapters(exercise)
    sheet.add(sheet.data())
    for heading, (scene, layout) in chapters.items():
        sheet.add(f"<h2>{escape(heading)}</h2>")
        for passage in working.passages(scene, layout):
            sheet.passage(passage)
    sheet.add('<section class="answer"><h2>The answer and its proof</h2>')
    sheet.add(f"<p><strong>{escape(result.summary)}</strong> {escape(result.reason)}</p>")
    picture = ""
    if result.expansion is not None and result.problem is not Problem.FRONTIER:
        grid = time_grid.grid(result.chain, result.static.flows)
        picture = sheet.drawing(grid, grid.frame_count - 1, "whole")
    elif result.problem is Problem.FRONTIER:
        picture = sheet.drawing(scene, scene.frame_count - 1, "plot")
    sheet.add(_row(picture, _tables(exercise.kind.answer(result))), "</section>")
    return sheet.html()


class _Sheet:
    """Drawings are made in the browser, by the same code as in the app, from scenes that the file carries."""

    def __init__(self, exercise: Exercise, subtitle: str) -> None:
        self.exercise, self.subtitle = exercise, subtitle
        self.parts: list[str] = []
        self.scenes: list[Scene] = []
        self.told = 0

    def add(self, *parts: str) -> None:
        self.parts += parts

    def drawing(self, scene: Scene, frame: int = 0, look: str = "plain", caption: str = "") -> str:
        """Only a scene's first drawing has the legend."""
        legend = ""
        if scene not in self.scenes:
            self.scenes.append(scene)
            legend = " explained"
        place = f'<div data-scene="{self.scenes.index(scene)}" data-frame="{frame}"></div>'
        above = f"<figcaption>{caption}</figcaption>" if caption else ""
        return f'<figure class="sketch-{look}{legend * (look != "copy")}">{above}{place}</figure>'

    def data(self) -> str:
        look = "wide" if self.exercise.kind.page == "compaction" else "plain"
        return _row(self.drawing(pictures.question(self.exercise), look=look), _tables(self.exercise.data()))

    def passage(self, passage: working.Passage) -> None:
        numbers = {frame.number: number for number, frame in enumerate(passage.told, self.told + 1)}
        heading = f"<h3>{escape(passage.heading)}</h3>" if passage.heading else ""
        sentences = _list(f'ol start="{self.told + 1}"', [frame.sentence for frame in passage.told])
        self.told += len(numbers)
        picture = ""
        if drawn := passage.drawn:
            caption = f"At step {numbers[drawn.number]}" * (len(numbers) > 1)
            picture = self.drawing(passage.scene, drawn.number, passage.look, caption)
        grids = [
            _grid(grid, f" at step {numbers[frame.number]}" * (len(numbers) > 1))
            for frame, grid in passage.grids.values()
        ]
        length = " long" if sum(len(frame.sentence) for frame in passage.told) > _MOST_KEPT_TOGETHER else ""
        self.add(f'<section class="passage{length}">', heading, sentences, _row(picture, "".join(grids)), "</section>")

    def html(self) -> str:
        title = self.exercise.title
        scenes = bundle.inline_json(f"[{','.join(scene.to_json() for scene in self.scenes)}]")
        style, script = ((_HERE / name).read_text(encoding="utf-8") for name in ("sheet.css", "sheet.js"))
        parts = "\n".join(self.parts)
        body = f"""<main><h1>{escape(title)} <small>{self.subtitle}</small></h1>
<noscript><p>The drawings need JavaScript. The tables hold the same data.</p></noscript>
{parts}</main>
<script type="application/json" id="scenes">{scenes}</script>
<script type="module">{bundle.script("player.js")}{script}drawAll(entry.Player);</script>"""
        return bundle.html_document(f"{title}. {self.subtitle}", bundle.stylesheet() + style, body, self.exercise.size)


def _list(opening: str, items: Iterable[str]) -> str:
    """An HTML list whose opening tag holds ``opening``. Lines never break beside an arrow."""
    lines = "".join(f"<li>{escape(item)}</li>" for item in items).replace(" → ", "&nbsp;→&nbsp;")
    return f"<{opening}>{lines}</{opening[:2]}>"


def _row(picture: str, tables: str) -> str:
    return f'<div class="beside">{picture}<div class="grids">{tables}</div></div>' if picture or tables else ""


def _tables(tables: Mapping[str, Table]) -> str:
    return "".join(_grid(as_grid(title, table)) for title, table in tables.items())


def as_grid(title: str, table: Table) -> Grid:
    """Fractions stay fractions, as a student would write them."""
    rows = zip(*table.values(), strict=True)
    return Grid(title, list(table), [[show(x) if isinstance(x, Number) else x or "" for x in row] for row in rows])


def _grid(grid: Grid, when: str = "") -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    caption = f"<caption>{escape(grid.title)}{when}</caption>" if grid.title else ""
    head = row("th", grid.columns) if len(grid.columns) > 1 else ""
    return f'<table class="grid">{caption}{head}{"".join(row("td", cells) for cells in grid.rows)}</table>'
