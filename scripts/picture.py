"""Records the README's animation from the running app: python -m scripts.picture"""

from io import BytesIO

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from tests import chromium
from tests.browser import steps
from tests.server import ROOT, running_app
from tests.ui.canvas.driver import Player

LESSON = "maximum_flow?sample=five_stages"
MILLISECONDS_A_STEP = 1_700


def main() -> None:
    frames = []
    with running_app() as address, sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page(viewport=chromium.VIEWPORT, reduced_motion="reduce")
        steps.visit(page, address, LESSON)
        player = Player(page)
        while True:
            page.wait_for_timeout(500)
            frames.append(Image.open(BytesIO(page.screenshot())).convert("RGB"))
            if player.step == player.frame_count - 1:
                break
            player.press("Next step")
    # With one palette for all frames, each stores only the pixels that changed.
    strip = Image.fromarray(np.vstack([np.asarray(frame) for frame in frames]))
    palette = strip.quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(ROOT / "docs/player.gif", save_all=True, append_images=rest, duration=MILLISECONDS_A_STEP, loop=0)


if __name__ == "__main__":
    main()
