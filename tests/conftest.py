import os
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers
from playwright.sync_api import expect, sync_playwright

from tests import chromium
from tests.browser import offline
from tests.server import running_app

UNHURRIED = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("quick", max_examples=100, derandomize=True, **UNHURRIED)
settings.register_profile("brief", max_examples=12, derandomize=True, **UNHURRIED)
settings.register_profile("thorough", max_examples=3000, derandomize=False, **UNHURRIED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
if settings.default.derandomize:
    # Hypothesis also tries the constants of whichever modules are loaded, which would vary with the tests' order.
    providers._get_local_constants = lambda: providers._local_constants

PATIENCE_MS = int(os.environ.get("NETFLOW_PATIENCE_MS", 60_000))
expect.set_options(timeout=PATIENCE_MS)


def pytest_collection_modifyitems(items):
    """A click can race one of Streamlit's reruns, so a browser test gets more tries. The summary lists each."""
    for item in items:
        if item.get_closest_marker("browser"):
            item.add_marker(pytest.mark.flaky(reruns=2))


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=chromium.executable(), args=[*chromium.QUIET, *offline.LOOPBACK_ONLY]
        )
        yield launched
        launched.close()


@pytest.fixture
def new_visitor(browser):
    """Opens a page with storage of its own, by default at 1366 x 768.

    An uncaught JavaScript error fails the test. So does a request that leaves the app's address, which is not sent.
    """
    errors, outside = [], []

    def open_page(**options):
        context = contexts.enter_context(browser.new_context(**{"viewport": chromium.VIEWPORT, **options}))
        context.set_default_timeout(PATIENCE_MS)
        offline.confine(context, outside)
        opened = context.new_page()
        opened.on("pageerror", errors.append)
        return opened

    with ExitStack() as contexts:
        yield open_page
    assert not errors
    assert not outside


@pytest.fixture
def page(new_visitor):
    return new_visitor()


@pytest.fixture(scope="session")
def app():
    """The address of a running app."""
    with running_app() as address:
        yield address
