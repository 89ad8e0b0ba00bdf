"""Chromium for the browser tests and benchmarks."""

import os
import shutil

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
VIEWPORT = {"width": 1366, "height": 768}


def executable():
    """The browser named by NETFLOW_CHROMIUM or found on PATH; None leaves the choice to Playwright."""
    found = (shutil.which(name) for name in ("chromium", "chromium-browser", "google-chrome"))
    return os.environ.get("NETFLOW_CHROMIUM") or next(filter(None, found), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=executable(), args=QUIET)
