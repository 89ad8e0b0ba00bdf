import socket
from urllib.parse import urlsplit

import pytest

from netflow.ui.shell.routes import ROUTES
from tests.browser import offline, steps

pytestmark = pytest.mark.browser

RECORD_ICONS = """
window.icons = new Set();
new MutationObserver(() => document.querySelectorAll("link[rel*=icon]").forEach((link) => icons.add(link.href)))
  .observe(document, { subtree: true, childList: true, attributeFilter: ["href"] });
"""


def test_no_page_asks_for_anything_outside_the_app_not_even_its_icon(new_visitor, app):
    """The fixture catches requests. Chromium may fetch an icon out of its sight, so their addresses are read."""
    page = new_visitor()
    page.add_init_script(RECORD_ICONS)
    steps.visit(page, app, "network_simplex")
    for route in ROUTES.values():
        steps.go_to(page, route.title)
    icons = page.evaluate("[...icons]")
    assert {urlsplit(icon).scheme for icon in icons if not icon.startswith(f"{app}/")} == {"data"}


def test_a_request_for_another_address_is_listed_and_never_arrives(browser, app):
    outside = []
    with socket.create_server(("127.0.0.1", 0)) as other, browser.new_context() as context:
        url = f"http://127.0.0.1:{other.getsockname()[1]}/font"
        offline.confine(page := context.new_page(), outside)
        page.goto(f"{app}/_stcore/health")
        assert page.evaluate("url => fetch(url).then(() => 'sent', () => 'aborted')", url) == "aborted"
        other.setblocking(False)
        with pytest.raises(BlockingIOError):
            other.accept()
    assert outside == [url]
