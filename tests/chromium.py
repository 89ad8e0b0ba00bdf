"""Chromium for the browser tests and benchmarks. Run as a module, its exit status says whether there is one."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import ViewportSize, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
NO_GPU = ["--disable-gpu", "--disable-software-rasterizer"]
VIEWPORT = ViewportSize(width=1366, height=768)
PATIENCE_MS = int(os.environ.get("NETFLOW_PATIENCE_MS", 60_000))
# The headless shell comes first: a whole browser spends seconds on the toolbars of each window, even when headless.
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def executable():
    """The browser named by NETFLOW_CHROMIUM or found on PATH; None leaves the choice to Playwright."""
    found = (shutil.which(name) for name in _NAMES)
    return os.environ.get("NETFLOW_CHROMIUM") or next(filter(None, found), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=executable(), args=QUIET)


if __name__ == "__main__":
    with sync_playwright() as playwright:
        raise SystemExit(not Path(executable() or playwright.chromium.executable_path).exists())
