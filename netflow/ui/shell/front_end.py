"""Serves Streamlit's own front end from memory, with a waiting page that plays the lesson while the rest loads.

A new visitor asks for about a hundred files. Streamlit would read each from the disk in a thread and send it
uncompressed, which costs the server more than the lesson does.
"""

import asyncio
import gzip
import hashlib
import json
import mimetypes
from functools import cache
from html import escape
from pathlib import Path

import streamlit as st
from starlette.datastructures import Headers, QueryParams
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from netflow.samples import Sample, samples
from netflow.ui.canvas import bundle
from netflow.ui.shell import common
from netflow.ui.shell.routes import HOME, ROUTES, Route
from netflow.ui.views import thumbnail

_FOLDER = Path(st.__file__).with_name("static")
_FOR_EVER = {"Cache-Control": "public, immutable, max-age=31536000", "Vary": "Accept-Encoding"}
"""For a file whose name holds a hash of its contents."""
_GZIPPED = {"Content-Encoding": "gzip"}
_LONGEST_WAIT_SECONDS = 5
"""The server does not stop while a request is open."""


class FrontEnd:
    """ASGI middleware. Any other request goes on to Streamlit."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/") + "/"
        self._files = {file.relative_to(_FOLDER).as_posix(): file for file in _FOLDER.glob("static/*/*")}
        self._responses = dict([_player_script()])

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_ours = scope.get("method") == "GET" and "gzip" in Headers(scope=scope).get("accept-encoding", "")
        response = await self._response(scope["path"].removeprefix(self._base), scope) if is_ours else None
        await (response or self._app)(scope, receive, send)

    async def _response(self, path: str, scope: Scope) -> Response | None:
        if route := ROUTES.get(path.removesuffix(".json") or HOME.name):
            parameters = QueryParams(scope["query_string"])
            if path.endswith(".json"):
                return await _player_data(route, parameters)
            return _page(route, name if (name := parameters.get("sample")) in samples() else None)
        if path in self._files and path not in self._responses:
            self._responses[path] = await asyncio.to_thread(lambda: _file(path, self._files[path].read_bytes()))
        return self._responses.get(path)


def _file(path: str, contents: bytes) -> Response:
    if kind := {".js": "text/javascript", ".css": "text/css"}.get(Path(path).suffix):
        return Response(gzip.compress(contents, 6), 200, _FOR_EVER | _GZIPPED, kind)
    return Response(contents, 200, _FOR_EVER, mimetypes.guess_type(path)[0])


@cache
def _player_script() -> tuple[str, Response]:
    """Its path, and the script."""
    script = f"{bundle.script('streamlit.js')}entry.playEarly({json.dumps(bundle.stylesheet())});".encode()
    path = f"static/js/netflow.{hashlib.sha256(script).hexdigest()[:12]}.js"
    return path, _file(path, script)


async def _player_data(route: Route, parameters: QueryParams) -> Response:
    """With no content, the waiting page asks again."""
    headers = {"Cache-Control": "no-store"}
    if data := await common.player_within(_LONGEST_WAIT_SECONDS, route, parameters):
        return Response(data, 200, headers | _GZIPPED, "application/json")
    return Response(None, 204, headers)


@cache
def _page(route: Route, sample: str | None) -> Response:
    """Streamlit's index.html with the waiting page over it. js/waiting-page.js tells how that goes away."""
    title = "netflow" if route is HOME else route.title
    style = Path(__file__).with_name("waiting.css").read_text(encoding="utf-8")
    script = f'<script type="module" async src="./{_player_script()[0]}"></script>' * route.has_lesson
    waiting = f"""<div id="nf-waiting"><style>{style}</style><header><b>{title}</b> Loading…</header>
<div>{_preview(samples()[sample]) if sample else ""}</div></div>"""
    page = (_FOLDER / "index.html").read_text(encoding="utf-8")
    page = page.replace("<title>Streamlit</title>", f"<title>{title}</title>{script}")
    return Response(page.replace("</body>", f"{waiting}</body>"), 200, {"Cache-Control": "no-cache"}, "text/html")


def _preview(sample: Sample) -> str:
    return f"{thumbnail.svg(sample.network)}<p><b>{escape(sample.title)}.</b> {escape(sample.description)}</p>"
