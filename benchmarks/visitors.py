"""A class of 30 on one server: each opens a lesson with a network of their own and steps through it."""

import asyncio
import statistics
import time

from playwright.async_api import Browser, async_playwright, expect

from netflow import Arc, Network, Node
from netflow.ui.shell import links
from tests import chromium
from tests.server import running_app

VISITORS = 30
PATIENCE_MS = 600_000
PAGES = ("network_simplex", "bit_scaling")


def own_network(number: int) -> tuple[Network, str]:
    """The network, and the answer that only this visitor should see."""
    shop, amount = f"Shop {number}", 100 + number
    arcs = [Arc("Plant", "Depot", 60, cost=1), Arc("Depot", shop, cost=1), Arc("Plant", shop, cost=5)]
    network = Network.build(arcs, [Node("Plant", amount), Node(shop, -amount)], title=f"Visitor {number}.")
    return network, f"flow {amount} at cost {120 + 5 * (amount - 60)}."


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


async def run(address: str) -> None:
    expect.set_options(timeout=PATIENCE_MS)
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium.executable(), args=chromium.QUIET)
        await attend(browser, address, VISITORS)
        alone = await attend(browser, address, VISITORS + 1)
        times = await asyncio.gather(*(attend(browser, address, number) for number in range(VISITORS)))
    print(f"{VISITORS} visitors at once: no error, and each saw only their own network")
    print(f"lesson on screen after a median of {statistics.median(times):.1f} s, at most {max(times):.1f} s")
    print(f"one visitor alone: {alone:.1f} s. The browsers share this machine with the server.")


def main() -> None:
    with running_app() as address:
        asyncio.run(run(address))


if __name__ == "__main__":
    main()
