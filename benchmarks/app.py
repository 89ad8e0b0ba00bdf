"""The app with large networks: from upload to answer, each page, the bottlenecks, and a visitor beside a long solve."""

import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright

import netflow
from benchmarks.netgen import generate
from netflow.ui.shell.routes import ROUTES
from tests import chromium
from tests.browser import steps
from tests.server import running_app


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def visitor(browser: Browser, address: str) -> Page:
    page = browser.new_context(viewport=chromium.VIEWPORT).new_page()
    steps.visit(page, address)
    return page


def first_bottlenecks(page: Page, solve: float) -> None:
    steps.go_to(page, "Scenarios")
    started = time.perf_counter()
    steps.view(page, "Bottlenecks")
    page.get_by_role("button", name="Show more").wait_for()
    shown = time.perf_counter() - started
    ratio = f"{shown / solve:.1f} times one solve in the library (target at most 10)"
    print(f"  The first ten bottlenecks show in {shown:.2f} s, which is {ratio}")


def upload_and_browse(browser: Browser, address: str, folder: Path, arcs: int, browse: bool) -> None:
    paths = generate(arcs).write_csv(folder)
    library = seconds(lambda: netflow.solve(netflow.read(*paths)))
    total, times = f"{netflow.solve(netflow.read(*paths)).cost:,}", []
    for repeat in range(3):
        page = visitor(browser, address)
        started = time.perf_counter()
        page.locator("input[type=file]").first.set_input_files(paths)
        page.locator(".nf-cards", has_text=total).wait_for()
        page.locator(".netflow .arc").nth(100).wait_for(state="attached")
        times.append(time.perf_counter() - started)
        if browse and repeat == 2:
            for route in list(ROUTES.values())[1:]:
                started = time.perf_counter()
                steps.go_to(page, route.title)
                print(f"  {route.title} opens in {time.perf_counter() - started:.1f} s")
                assert "Something went wrong" not in page.inner_text("body")
            first_bottlenecks(page, seconds(partial(netflow.solve, netflow.read(*paths))))
        page.context.close()
    target = " (target about 3 s)" if arcs == 10_000 else ""
    print(
        f"{arcs:,} arcs: upload to drawn answer {statistics.median(times):.2f} s{target}; the library {library:.2f} s"
    )


def beside_a_long_solve(browser: Browser, address: str, folder: Path) -> None:
    busy, other = visitor(browser, address), visitor(browser, address)

    def there_and_back() -> None:
        steps.go_to(other, "Minimum cost")
        steps.go_to(other, "Home")

    there_and_back()
    alone = seconds(there_and_back)
    busy.locator("input[type=file]").first.set_input_files(generate(1_000_000).write_csv(folder))
    busy.get_by_text("Solving with LEMON").wait_for(timeout=120_000)
    beside = seconds(there_and_back)
    assert busy.get_by_text("Solving with LEMON").is_visible(), "the solve ended too soon to tell"
    print(f"Two page changes take {alone:.1f} s alone, and {beside:.1f} s during another visitor's 1,000,000-arc solve")


def main() -> None:
    expect.set_options(timeout=120_000)
    with running_app() as address, sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = chromium.launch(playwright)
        upload_and_browse(browser, address, Path(folder), 10_000, browse=False)
        upload_and_browse(browser, address, Path(folder), 100_000, browse=True)
        beside_a_long_solve(browser, address, Path(folder))


if __name__ == "__main__":
    main()
