"""The JavaScript and CSS as single texts, for a host that cannot fetch the files one by one."""

import hashlib
import re
from functools import cache
from html import escape
from pathlib import Path

from netflow.ui.canvas import palette

_HERE = Path(__file__).parent
_IMPORT = re.compile(r'^import (?:\* as )?([^;]*?) from "\./([\w-]+\.js)";', re.MULTILINE)
_EXPORT = re.compile(r"^export (default )?((?:async function|function|class|const) \[?(\w+(?:, \w+)*))", re.MULTILINE)


@cache
def script(entry: str) -> str:
    """Code that puts the exports of js/`entry` into the constant `entry`.

    Inline code cannot import a relative module, so each module becomes a function that returns its exports, after
    those that it imports. A module may export only declarations, and may not rename what it imports.
    """
    modules: dict[str, str] = {}

    def visit(name: str) -> None:
        if name not in modules:
            source = (_HERE / "js" / name).read_text(encoding="utf-8")
            for _, imported in _IMPORT.findall(source):
                visit(imported)
            exports = ", ".join(f"default: {word}" if default else word for default, _, word in _EXPORT.findall(source))
            body = _EXPORT.sub(r"\2", _IMPORT.sub(r'const \1 = modules["\2"];', source))
            modules[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exports} }};\n}})();\n'

    visit(entry)
    code = f'"use strict";\nconst modules = {{}};\n{"".join(modules.values())}return modules["{entry}"];'
    # A page that comes by the same script twice has one copy of its modules.
    key = f"netflow {hashlib.sha256(code.encode()).hexdigest()[:12]}"
    return f'const entry = (globalThis[Symbol.for("{key}")] ??= (() => {{\n{code}\n}})());\n'


@cache
def stylesheet() -> str:
    """The palette and every file of css/."""
    return "\n".join([palette.css(), *(path.read_text(encoding="utf-8") for path in sorted(_HERE.glob("css/*.css")))])


def html_document(title: str, style: str, body: str, body_class: str = "") -> str:
    """A whole HTML file. `title` is plain text, and `body` is HTML."""
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title><style>{style}</style></head>
<body class="{body_class}">{body}</body></html>
"""


def page(scene_json: str, above: str = "") -> str:
    """A whole HTML page that plays a scene with no server, below the HTML `above`. The player is `window.player`."""
    style = """html, body { height: 100%; margin: 0; }
body { display: flex; flex-direction: column; } main { flex: 1 1 0; min-height: 0; }"""
    body = f"""{above}<main></main><script type="application/json" id="scene">{inline_json(scene_json)}</script>
<script type="module">{script("offline.js")}
const scene = JSON.parse(document.getElementById("scene").textContent);
document.title = scene.title;
window.player = entry.play(document.querySelector("main"), scene);
</script>"""
    return html_document("netflow", style + stylesheet(), body)


def inline_json(json_text: str) -> str:
    """JSON that cannot end the script element it stands in."""
    return json_text.replace("<", "\\u003c")
