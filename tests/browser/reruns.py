"""Waits for Streamlit's reruns, by following the messages between a page and its server.

The page's own sign of a running script appears only once the server has answered. Until then a page that has asked for
a rerun looks idle, and a click may land on a widget that is about to be replaced.
"""

import time
from contextlib import contextmanager
from functools import cache

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.chromium import PATIENCE_MS

_DRAWN = """() => document.querySelector("[data-test-script-state=notRunning]")
  && !document.querySelector("[data-stale=true], [data-testid=stSkeleton]")"""
_UNFOLD = """() => {
  const button = document.querySelector(".st-key-unfold button");
  button?.click();
  return Boolean(button);
}"""
# Widgets send their changes from an effect or a timer of no delay, which have both run by then.
_NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => setTimeout(() => setTimeout(done))))"


class _Runs:
    def __init__(self, page):
        self.requests = 0
        self.phase = "finished"
        page.on("websocket", self._connected)

    def _connected(self, socket):
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, frame):
        if BackMsg.FromString(frame).HasField("rerun_script"):
            self.requests += 1
            self.phase = "requested"

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self.phase = "running"
        elif self.phase == "running" and message.HasField("script_finished"):
            self.phase = "requested" if message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN else "finished"


@cache
def follow(page):
    """Starts following a page. Call it before the page opens the app."""
    return _Runs(page)


def settle(page):
    """Waits until every rerun that the page has asked for has finished, and the whole page is drawn."""
    runs = follow(page)
    while True:
        until(page, lambda: runs.phase == "finished", "The script did not finish.")
        requests = runs.requests
        page.evaluate(_NEXT_FRAME)
        page.wait_for_function(_DRAWN, polling=50)
        if not page.evaluate(_UNFOLD) and (runs.requests, runs.phase) == (requests, "finished"):
            return


@contextmanager
def rerun(page, *, finish=True):
    """Surrounds an action that must cause a rerun, and waits for that rerun to finish, or only to start."""
    runs = follow(page)
    requests = runs.requests
    yield
    until(page, lambda: runs.requests > requests and runs.phase != "requested", "The action caused no rerun.")
    if finish:
        settle(page)


def until(page, holds, complaint):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while not holds():
        assert time.monotonic() < deadline, complaint
        page.wait_for_timeout(75)  # Playwright delivers the messages only while it is being called.
