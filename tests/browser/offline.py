"""Keeps a test's browser at the address of the app."""

from urllib.parse import urlsplit

LOOPBACK_ONLY = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
"""Chromium's flags. They also stop what Playwright can't abort: WebSockets and the browser's own requests."""


def confine(context, outside):
    """Aborts each request for anything but a file or a local address that the test opened, and lists it."""
    opened = set()

    def is_outside(url):
        parts = urlsplit(url)
        return parts.scheme not in ("file", "blob", "data") and parts.netloc not in opened

    def decide(route, request):
        parts = urlsplit(request.url)
        if request.is_navigation_request() and request.frame.parent_frame is None and parts.hostname == "127.0.0.1":
            opened.add(parts.netloc)
        if is_outside(request.url):
            outside.append(request.url)
            route.abort()
        else:
            route.continue_()

    def note_socket(socket):
        if is_outside(socket.url):
            outside.append(socket.url)

    context.route("**/*", decide)
    context.on("page", lambda page: page.on("websocket", note_socket))
