"""The static site: its size, and a lesson's first frame from a plain web server against the same lesson in the app."""

import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from netflow.ui.site import folder, lessons, pages
from tests import chromium
from tests.server import running_app

REPEATS, TARGET_RATIO, TARGET_MB = 3, 1 / 3, 15
LESSONS = {
    "network-simplex-first-pivots.html": "network_simplex?sample=first_pivots",
    "bit-scaling-tlas-example.html": "bit_scaling?sample=tlas_example",
}
"""A small lesson and a long one: the page of the site, and the app's."""


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *arguments: object) -> None:
        """Requests are not logged."""


@contextmanager
def hosting(root: Path) -> Iterator[str]:
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def first_frame(browser: Browser, address: str) -> float:
    """Seconds until the drawing is painted in the whole page, for a new visitor with an empty cache."""
    with browser.new_context(viewport=chromium.VIEWPORT) as context:
        page = context.new_page()
        started = time.perf_counter()
        page.goto(address, wait_until="commit")
        page.locator(":is(main, #root) .netflow[data-step] .node").first.wait_for(state="attached", timeout=120_000)
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        return time.perf_counter() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as root, hosting(Path(root)) as host:
        folder.write(site := Path(root, "course"), pages.files(made := lessons.of_samples()))
        size = sum(path.stat().st_size for path in site.iterdir()) / 1e6
        print(f"{len(made)} lessons in {size:.1f} MB (target under {TARGET_MB})")
        with running_app() as app, sync_playwright() as playwright:
            browser = chromium.launch(playwright)
            for name, route in LESSONS.items():
                addresses = f"{host}/course/{name}", f"{app}/{route}"
                # The first round is not counted: it makes the server import and read what the lesson needs.
                _, *rounds = ([first_frame(browser, address) for address in addresses] for _ in range(REPEATS + 1))
                static, served = map(statistics.median, zip(*rounds, strict=True))
                ratio = f"ratio {static / served:.2f} (target at most {TARGET_RATIO:.2f})"
                print(f"{name}: the site {static:.2f} s, the app {served:.2f} s; {ratio}")


if __name__ == "__main__":
    main()
