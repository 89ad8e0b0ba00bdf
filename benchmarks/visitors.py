"""New visitors to a lesson: one at a time against a one-line Streamlit app, and then a class of 30 at once."""

import asyncio
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from playwright.async_api import Browser, async_playwright, expect

from netflow import Arc, Network, Node
from netflow.ui.shell import links
from tests import chromium
from tests.server import running_server

VISITORS = 30
PATIENCE_MS = 600_000
PAGES = ("network_simplex", "bit_scaling")
ROUNDS, TARGET_WAIT = 3, 1.5
TARGET_CPU = 0.6
"""A quarter of the 2.4 times the peer's CPU that a visit takes when Streamlit serves the whole page by itself."""
LINKS = ("network_simplex?sample=first_pivots", "maximum_flow?sample=first_paths", "bit_scaling?sample=tlas_example")
OWN_NETWORK = "a network that the server has not seen"
PEER = "-m streamlit run one.py --server.headless true --server.address 127.0.0.1 --browser.gatherUsageStats false"

# The page keeps the times itself, since Playwright looks only twice a second.
STOPWATCH = """(function look() {
  const drawn = (hosts) =>
    [...document.querySelectorAll(hosts)].some((host) => host.shadowRoot?.querySelector(".netflow[data-step] .node"));
  const isWhole = drawn("#root div") || document.querySelector("[data-testid=stText]");
  if (isWhole || drawn("#nf-waiting div")) requestAnimationFrame(() => (window.first ??= performance.now()));
  requestAnimationFrame(isWhole ? () => (window.whole = performance.now()) : look);
})()"""


def own_network(number: int) -> tuple[Network, str]:
    """The network, and the answer that only this visitor should see."""
    shop, amount = f"Shop {number}", 100 + number
    arcs = [Arc("Plant", "Depot", 60, cost=1), Arc("Depot", shop, cost=1), Arc("Plant", shop, cost=5)]
    network = Network.build(arcs, [Node("Plant", amount), Node(shop, -amount)], title=f"Visitor {number}.")
    return network, f"flow {amount} at cost {120 + 5 * (amount - 60)}."


class Visit(NamedTuple):
    """In seconds."""

    first_frame: float
    whole_page: float
    """Until the player stands in Streamlit's page, among the controls."""
    server_cpu: float


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text(encoding="utf-8").rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


async def visit(browser: Browser, server: tuple[str, int], link: str) -> Visit:
    """A visitor with an empty cache. The CPU time is counted until they have left."""
    address, pid = server
    before = cpu_seconds(pid)
    async with await browser.new_context(viewport=chromium.VIEWPORT) as context:
        page = await context.new_page()
        await page.add_init_script(STOPWATCH)
        await page.goto(f"{address}/{link}", wait_until="commit")
        await page.wait_for_function("window.whole", polling=250, timeout=PATIENCE_MS)
        await page.wait_for_timeout(500)
        first, whole = await page.evaluate("[first, whole]")
    return Visit(first / 1000, whole / 1000, cpu_seconds(pid) - before)


async def against_the_peer(browser: Browser, app: tuple[str, int], peer: tuple[str, int]) -> None:
    """The visits take turns. The first round is not counted: it warms both servers."""
    rounds = []
    for number in range(ROUNDS + 1):
        own = f"network_simplex?{links.query(own_network(100 + number)[0], None, {})}"
        rounds.append([await visit(browser, peer, ""), *[await visit(browser, app, link) for link in (*LINKS, own)]])
    bare, *lessons = (
        Visit(*map(statistics.median, zip(*visits, strict=True))) for visits in zip(*rounds[1:], strict=True)
    )
    print(f"a one-line app: shown after {bare.first_frame:.2f} s, for {bare.server_cpu:.2f} s of the server's CPU")
    for name, (first, whole, cpu) in zip((*LINKS, OWN_NETWORK), lessons, strict=True):
        print(f"{name}:")
        print(f"  first frame {first:.2f} s; ratio {first / bare.first_frame:.2f} (target at most {TARGET_WAIT})")
        print(f"  whole page  {whole:.2f} s; ratio {whole / bare.first_frame:.2f}")
        print(f"  server CPU  {cpu:.2f} s; ratio {cpu / bare.server_cpu:.2f} (target at most {TARGET_CPU})")


async def attend(browser: Browser, address: str, number: int) -> float:
    """Seconds until the lesson shows. Raises if anything fails or belongs to another visitor."""
    network, answer = own_network(number)
    page = await (await browser.new_context(viewport=chromium.VIEWPORT, reduced_motion="reduce")).new_page()
    page.set_default_timeout(PATIENCE_MS)
    errors: list[object] = []
    page.on("pageerror", lambda error: errors.append(error))
    started = time.perf_counter()
    await page.goto(f"{address}/{PAGES[number % 2]}?{links.query(network, None, {})}")
    player = page.locator(".netflow[data-frames]").first
    await player.wait_for()
    opened = time.perf_counter() - started
    while int(await player.get_attribute("data-step") or 0) < int(await player.get_attribute("data-frames") or 0) - 1:
        await player.get_by_role("button", name="Next step").dispatch_event("click")
    await expect(player.locator(".sentence")).to_contain_text(answer)
    await page.get_by_test_id("stSidebarNav").get_by_role("link", name="Draw and edit").click()
    await expect(page.locator("h1")).to_have_text("Draw and edit")
    await expect(page.locator(".netflow").first).to_contain_text(answer)
    await expect(page.locator(".st-key-current_network")).to_contain_text(network.title)
    assert not errors and not await page.locator(".nf-error").count(), (number, errors)
    return opened


async def run(app: tuple[str, int], peer: tuple[str, int]) -> None:
    address, _ = app
    expect.set_options(timeout=PATIENCE_MS)
    async with async_playwright() as playwright:
        options = [*chromium.QUIET, *chromium.NO_GPU]
        browser = await playwright.chromium.launch(executable_path=chromium.executable(), args=options)
        await against_the_peer(browser, app, peer)
        await attend(browser, address, VISITORS)
        alone = await attend(browser, address, VISITORS + 1)
        times = await asyncio.gather(*(attend(browser, address, number) for number in range(VISITORS)))
    print(f"{VISITORS} visitors at once: no error, and each saw only their own network")
    print(f"lesson on screen after a median of {statistics.median(times):.1f} s, at most {max(times):.1f} s")
    print(f"one visitor alone: {alone:.1f} s. The browsers share this machine with the server.")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "one.py").write_text('import streamlit as st\nst.text("Hello")\n', encoding="utf-8")
        with running_server() as app, running_server([sys.executable, *PEER.split(), "--server.port"], folder) as peer:
            asyncio.run(run(app, peer))


if __name__ == "__main__":
    main()
