"""Keeps a test's browser at the address of the app."""

from contextlib import suppress
from urllib.parse import urlsplit

from playwright.sync_api import Error

LOOPBACK_ONLY = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
"""Chromium's flags. They also stop what a page can't abort: WebSockets, new windows and the browser's own requests."""


def confine(page, outside):
    """Aborts each request for anything but a file or a local address that the test opened, and lists it.

    This speaks to Chromium directly, because Playwright's `route` switches the browser's cache off.
    """
    opened = set()
    session = page.context.new_cdp_session(page)
    main_frame = session.send("Page.getFrameTree")["frameTree"]["frame"]["id"]

    def is_outside(url):
        parts = urlsplit(url)
        return parts.scheme not in ("file", "blob", "data") and parts.netloc not in opened

    def decide(paused):
        url, request = paused["request"]["url"], {"requestId": paused["requestId"]}
        parts = urlsplit(url)
        if (paused["resourceType"], paused["frameId"], parts.hostname) == ("Document", main_frame, "127.0.0.1"):
            opened.add(parts.netloc)
        with suppress(Error):  # The page may have dropped the request meanwhile.
            if is_outside(url):
                outside.append(url)
                session.send("Fetch.failRequest", {**request, "errorReason": "Aborted"})
            else:
                session.send("Fetch.continueRequest", request)

    def note(target):
        if is_outside(target.url):
            outside.append(target.url)

    session.on("Fetch.requestPaused", decide)
    session.send("Fetch.enable")
    page.on("websocket", note)
    page.on("popup", note)
