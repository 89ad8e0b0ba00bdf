"""One step in the player, to the painted frame, on a network simplex run with 300 nodes and 1,000 arcs."""

import random
import statistics

from playwright.sync_api import sync_playwright

import netflow
from netflow import Arc, Network, Node
from netflow.ui.canvas import bundle
from netflow.ui.scenes.network_simplex import scene
from tests import chromium

NODES, ARCS, STEPS, TARGET_MS = 300, 1_000, 150, 50

# Two animation frames pass before a change is known to be painted, so doing nothing takes that long too.
_TIME_STEPS = """async ([start, count, stepping]) => {
  const painted = () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  const [next, times] = [document.querySelector('[aria-label="Next step"]'), []];
  player.go(start);
  await painted();
  while (times.length < count) {
    const before = performance.now();
    if (stepping) next.click();
    await painted();
    times.push(performance.now() - before);
  }
  return times;
}"""


def network() -> Network:
    rng = random.Random(1)
    ends = [(node, node + 1) for node in range(NODES - 1)]
    ends += [
        (tail := rng.randrange(NODES - 1), min(tail + rng.randint(2, 40), NODES - 1)) for _ in range(ARCS - len(ends))
    ]
    arcs = [Arc(str(a), str(b), 400 if b == a + 1 else rng.randint(5, 60), cost=rng.randint(1, 30)) for a, b in ends]
    return Network.build(
        arcs, [Node(str(node), 10 if node < 20 else -10 * (node >= NODES - 20)) for node in range(NODES)]
    )


def main() -> None:
    run = scene(netflow.solve(network(), method="network-simplex", record=True))
    with sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page(viewport={"width": 1060, "height": 540})
        page.set_content(bundle.page(run.to_json()))
        page.wait_for_function("window.player")
        floor = statistics.median(page.evaluate(_TIME_STEPS, [0, 30, False]))
        starts = (0, run.frame_count // 2, run.frame_count - STEPS - 1)
        times = [time for start in starts for time in page.evaluate(_TIME_STEPS, [start, STEPS, True])]
    median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    print(
        f"{NODES} nodes, {ARCS:,} arcs, {run.frame_count:,} steps; {len(times)} timed, from the start, middle and end"
    )
    print(f"median {median:.1f} ms (target {TARGET_MS}), 95% within {slow:.1f} ms")
    print(f"doing nothing takes {floor:.1f} ms; ratio {median / floor:.2f}")


if __name__ == "__main__":
    main()
