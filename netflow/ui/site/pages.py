"""The site's files: the index, a page for each lesson, and the player and style that they share."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from html import escape
from itertools import groupby
from pathlib import Path

from netflow.model.wording import counted
from netflow.ui.canvas import bundle, guess_list
from netflow.ui.site.lessons import Lesson
from netflow.ui.site.topics import Topic
from netflow.ui.views import thumbnail

INDEX = "index.html"
TITLE = "Network flows, step by step"
_LONGEST_NAME = 60

# A page that is opened from a folder may not load a module from a file, so the player is an ordinary script.
_PLAYER = """(() => {%s
const scene = JSON.parse(document.getElementById("scene").textContent);
window.player = entry.play(document.querySelector("main"), scene);
})();
"""


def files(lessons: Sequence[Lesson]) -> dict[str, bytes]:
    """By name, all in one folder, with the index last. Every link is relative, so the folder can be put anywhere."""
    script = _PLAYER % bundle.script("offline.js")
    style = bundle.stylesheet() + Path(__file__).with_name("site.css").read_text(encoding="utf-8")
    script_name, style_name = _versioned("player", script, "js"), _versioned("style", style, "css")
    names = _page_names(lessons)
    texts = {script_name: script, style_name: style}
    for at, lesson in enumerate(lessons):
        body = f'{_lesson(lessons, names, at)}<script src="{script_name}"></script>'
        texts[names[at]] = _document(f"{lesson.network.title} · {lesson.topic.title}", style_name, "lesson", body)
    texts[INDEX] = _document(TITLE, style_name, "index", _index(lessons, names))
    return {name: text.encode(errors="replace") for name, text in texts.items()}


def _versioned(stem: str, text: str, ending: str) -> str:
    """The name changes with the text, so no browser pairs a new page with the old player from its cache."""
    return f"{stem}-{hashlib.sha256(text.encode()).hexdigest()[:10]}.{ending}"


def _page_names(lessons: Sequence[Lesson]) -> list[str]:
    """In lower-case ASCII, which suits every host. They hold no position, so a new lesson breaks no link."""
    names: dict[str, None] = {}
    for lesson in lessons:
        plain = unicodedata.normalize("NFKD", lesson.name).encode("ascii", "ignore").decode().lower()
        words = "-".join(re.findall("[a-z0-9]+", plain))[:_LONGEST_NAME].strip("-") or "network"
        stem = f"{lesson.topic.name}-{words}"
        numbered = (f"{stem}{f'-{number}' * (number > 1)}.html" for number in range(1, len(lessons) + 1))
        names[next(name for name in numbered if name not in names)] = None
    return list(names)


def _document(title: str, style_name: str, kind: str, body: str) -> str:
    """The empty icon keeps a browser from asking the root of the host for one."""
    return f"""<!doctype html>
<!-- Written by netflow site, which replaces this file when it is run again. -->
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title><link rel="icon" href="data:,"><link rel="stylesheet" href="{style_name}"></head>
<body class="{kind}">{body}</body></html>
"""


def _lesson(lessons: Sequence[Lesson], names: Sequence[str], at: int) -> str:
    lesson, topic = lessons[at], lessons[at].topic
    links = [f'<a href="{INDEX}#{topic.name}">All lessons</a>']
    for other, relation, label in ((at - 1, "prev", "Previous"), (at + 1, "next", "Next lesson")):
        if 0 <= other < len(lessons):
            hint = escape(f"{lessons[other].topic.title}: {lessons[other].network.title}")
            links.append(f'<a rel="{relation}" href="{names[other]}" title="{hint}">{label}</a>')
    return f"""<header><h1><span>{escape(topic.title)}</span> {escape(lesson.network.title)}</h1>
<nav aria-label="Lessons">{"".join(links)}</nav><p>{escape(lesson.summary)}</p></header>
{guess_list.standalone(lesson.guesses)}<main><noscript>This lesson needs JavaScript.</noscript></main>
<script type="application/json" id="scene">{bundle.inline_json(lesson.scene.to_json())}</script>"""


def _index(lessons: Sequence[Lesson], names: Sequence[str]) -> str:
    chapters = [
        (topic, list(pages)) for topic, pages in groupby(zip(lessons, names, strict=True), lambda page: page[0].topic)
    ]
    contents, parts = [], []
    for part, numbered in groupby(enumerate(chapters, 1), lambda chapter: chapter[1][0].part):
        parts.append(f"<h2>{escape(part)}</h2>")
        for number, (topic, pages) in numbered:
            contents.append(f'<a href="#{topic.name}">{number}. {escape(topic.title)}</a>')
            parts.append(_chapter(number, topic, pages))
    return f"""<header><h1>{TITLE}</h1>
<p>{counted(len(lessons), "lesson")}, in teaching order. Step through each with the buttons or the arrow keys.
Then turn on
<b>Predict</b>, and the lesson stops at each decision to ask what comes next.</p>
<nav aria-label="Methods">{"".join(contents)}</nav></header><main>{"".join(parts)}</main>"""


def _chapter(number: int, topic: Topic, pages: Sequence[tuple[Lesson, str]]) -> str:
    cards = "".join(_card(f"{number}.{place}", *page) for place, page in enumerate(pages, 1))
    heading = f"<h3>{number}. {escape(topic.title)}</h3>"
    return f'<section id="{topic.name}">{heading}<p>{escape(topic.idea)}</p><ol>{cards}</ol></section>\n'


def _card(number: str, lesson: Lesson, name: str) -> str:
    size = f"{number} · {counted(lesson.scene.frame_count, 'step')}"
    return (
        f'<li><a href="{name}"><div aria-hidden="true">{thumbnail.svg(lesson.network)}</div>'
        f"<b>{escape(lesson.network.title)}</b> <span>{escape(lesson.summary)}</span> <small>{size}</small></a></li>\n"
    )
