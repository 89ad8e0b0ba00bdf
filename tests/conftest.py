import importlib
import os
import pkgutil
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings
from playwright.sync_api import expect, sync_playwright

import netflow
from netflow.solving import horizon_search
from tests import chromium
from tests.browser import offline, reruns
from tests.server import running_app

UNHURRIED = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("standard", max_examples=60, derandomize=True, **UNHURRIED)
settings.register_profile("brief", max_examples=12, derandomize=True, **UNHURRIED)
settings.register_profile("thorough", max_examples=3000, derandomize=False, **UNHURRIED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "standard"))

expect.set_options(timeout=chromium.PATIENCE_MS)
# AppTest does not read the app's settings, so each of its runs would end with a full garbage collection.
os.environ["STREAMLIT_RUNNER_POST_SCRIPT_GC"] = "false"


def pytest_collection_finish(session):
    """Hypothesis also draws the constants of the modules loaded so far. With all loaded, order makes no difference."""
    if any(is_hypothesis_test(getattr(item, "obj", None)) for item in session.items):
        for module in pkgutil.walk_packages(netflow.__path__, "netflow."):
            if not module.name.endswith("__main__"):
                importlib.import_module(module.name)


@pytest.fixture(autouse=True)
def short_search_for_a_horizon(monkeypatch):
    """Many random networks are infeasible at every horizon, and each would be tried up to a thousand periods."""
    monkeypatch.setattr(horizon_search, "SEARCHED_PERIODS", 16)
    monkeypatch.setattr(horizon_search, "SEARCHED_ARCS", 600)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=chromium.executable(), args=[*chromium.QUIET, *chromium.NO_GPU, *offline.LOOPBACK_ONLY]
        )
        yield launched
        launched.close()


def watched_page(browser, faults, **options):
    """A page with storage of its own."""
    return watched_tab(browser.new_context(**{"viewport": chromium.VIEWPORT, **options}), faults)


def watched_tab(context, faults):
    """Its uncaught errors, and its requests that leave the app, go to `faults`."""
    page = context.new_page()
    page.set_default_timeout(chromium.PATIENCE_MS)
    page.on("pageerror", lambda error: faults.append(error))
    offline.confine(page, faults)
    reruns.follow(page)
    return page


@pytest.fixture
def new_visitor(browser):
    """Opens a further page, with Playwright's options for a context. It loads the app half as fast as `page` does."""
    faults = []
    with ExitStack() as contexts:

        def open_page(**options):
            opened = watched_page(browser, faults, **options)
            contexts.callback(opened.context.close)
            return opened

        yield open_page
    assert not faults


_EMPTY_STORAGE = """() => new Promise((done) => {
  localStorage.clear();
  sessionStorage.clear();
  indexedDB.deleteDatabase("netflow").onsuccess = () => done();
})"""


@pytest.fixture(scope="session")
def shared_tab(browser):
    faults = []
    return watched_page(browser, faults), faults


@pytest.fixture
def page(shared_tab, request):
    """A blank page of 1366 x 768 with empty storage. An uncaught error or a request that leaves the app fails the test.

    The tests share one tab, in which Streamlit's JavaScript stays compiled. For what can't be undone, such as
    `add_init_script`, use `new_visitor`.
    """
    tab, faults = shared_tab
    faults.clear()
    app = request.getfixturevalue("app") if "app" in request.fixturenames else None
    # The app's spinners and fades take a fifth of the browser's time. The canvas's own tests keep their motion.
    tab.emulate_media(color_scheme="light", reduced_motion="reduce" if app else "no-preference")
    yield tab
    found = list(faults)
    if app:
        tab.goto(f"{app}/_stcore/health")
        tab.evaluate(_EMPTY_STORAGE)
    tab.goto("about:blank")
    tab.mouse.move(0, 0)
    tab.set_viewport_size(chromium.VIEWPORT)
    assert not found


@pytest.fixture
def second_tab(page):
    """Another tab that shares the storage of `page`."""
    tab = watched_tab(page.context, faults := [])
    yield tab
    tab.close()
    assert not faults


@pytest.fixture(scope="session")
def app():
    """The address of a running app."""
    with running_app() as address:
        yield address
