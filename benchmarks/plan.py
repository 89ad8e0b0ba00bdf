"""The Plan page: from uploading a month's workbook to its figures and map; and a plan's tables at 100,000 lanes."""

import random
import statistics
import time
import warnings
from fractions import Fraction

from playwright.sync_api import Browser, expect, sync_playwright

import netflow
from benchmarks.app import seconds, visitor
from netflow import Amount, Arc, Network, Node
from netflow.model.numbers import Number
from tests import chromium
from tests.server import ROOT, running_app

JANUARY = ROOT / "tests" / "workbooks" / "analyst" / "network_jan.xlsx"


def upload_to_plan(browser: Browser, address: str) -> float:
    page = visitor(browser, address)
    started = time.perf_counter()
    page.locator("input[type=file]").first.set_input_files(JANUARY)
    page.locator(".nf-cards", has_text="2,940,474.27").wait_for()
    page.locator(".st-key-map .point").first.wait_for(state="attached")
    taken = time.perf_counter() - started
    page.context.close()
    return taken


def january() -> None:
    network = netflow.read(JANUARY)
    solve = statistics.median(seconds(lambda: netflow.solve(network)) for _ in range(3))
    with running_app() as address, sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        first, *later = (upload_to_plan(browser, address) for _ in range(4))
    print(
        f"January, upload to figures and map: {statistics.median(later):.2f} s, and {first:.2f} s on a fresh server; "
        f"the solve takes {solve:.2f} s (target: the solve plus 3 s, {solve + 3:.2f} s)"
    )


def chain(customers: int, arriving: Number) -> Network:
    """20 plants, 100 depots, and five lanes to each customer."""
    dice, plants, depots = random.Random(1), [f"p{i}" for i in range(20)], [f"d{i}" for i in range(100)]
    arcs = [Arc(plant, depot, cost=dice.randint(1, 50), yield_=arriving) for plant in plants for depot in depots]
    arcs += [
        Arc(depot, f"c{i}", cost=dice.randint(1, 90)) for i in range(customers) for depot in dice.sample(depots, 5)
    ]
    nodes = [*(Node(plant, customers) for plant in plants), *(Node(name, capacity=customers // 8) for name in depots)]
    return Network.build(arcs, nodes, amounts=[Amount(f"c{i}", -dice.randint(1, 20)) for i in range(customers)])


def every_table(name: str, network: Network) -> None:
    started = time.perf_counter()
    analysis = netflow.solve(network).analysis
    solve = time.perf_counter() - started
    assert analysis is not None
    tables = seconds(lambda: list(analysis.values()))
    assert "one_more_unit" in analysis["customers"].data
    print(f"{len(network.arcs):,} lanes, {name}: every table in {tables:.2f} s, after a solve of {solve:.2f} s")


def main() -> None:
    warnings.simplefilter("ignore", netflow.NetflowWarning)
    expect.set_options(timeout=120_000)
    january()
    every_table("20,000 customers", chain(20_000, 1))
    every_table("the same with yields", chain(20_000, Fraction(9, 10)))


if __name__ == "__main__":
    main()
