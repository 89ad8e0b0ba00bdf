"""Takes the README's pictures from the running app: python -m scripts.picture"""

from io import BytesIO

import numpy as np
from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests import chromium
from tests.browser import steps
from tests.server import ROOT, running_app
from tests.ui.canvas.driver import Player

LESSON = "maximum_flow?sample=five_stages"
PLAN = "plan?sample=european_distribution"
MILLISECONDS_A_STEP = 1_700


def main() -> None:
    with running_app() as address, sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page(viewport=chromium.VIEWPORT, reduced_motion="reduce")
        page.set_default_timeout(chromium.PATIENCE_MS)
        steps.visit(page, address, LESSON)
        record_lesson(page)
        steps.visit(page, address, PLAN)
        photograph_plan(page)


def record_lesson(page: Page) -> None:
    player = Player(page)
    frames = [screenshot(page)]
    while player.step < player.frame_count - 1:
        player.press("Next step")
        frames.append(screenshot(page))
    # With one palette for all frames, each stores only the pixels that changed.
    strip = Image.fromarray(np.vstack([np.asarray(frame) for frame in frames]))
    palette = strip.quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(ROOT / "docs/player.gif", save_all=True, append_images=rest, duration=MILLISECONDS_A_STEP, loop=0)


def photograph_plan(page: Page) -> None:
    page.locator(".js-plotly-plot .point").first.wait_for()
    screenshot(page).quantize(255, dither=Image.Dither.NONE).save(ROOT / "docs/plan.png", optimize=True)


def screenshot(page: Page) -> Image.Image:
    page.wait_for_timeout(500)
    return Image.open(BytesIO(page.screenshot())).convert("RGB")


if __name__ == "__main__":
    main()
