"""A search for openings from a page. It runs in a thread of its own, so that Stop keeps the best plan, and any other
click on the page leaves the search running."""

import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from threading import Thread
from typing import Generic, TypeVar

import streamlit as st

from netflow.model.errors import TimeLimitError
from netflow.model.instance import CHOICES
from netflow.model.network import Network
from netflow.model.options import Watch
from netflow.solving.result import Result
from netflow.ui.shell import messages
from netflow.ui.shell.state import Workspace

R = TypeVar("R", bound=Result)

_NO_PLAN = "The search was stopped before it had found a plan."
_REFRESH_SECONDS = 0.4
_UNWATCHED_SECONDS = 5.0
"""A search that no page has looked at for this long is given up."""


def has_choices(network: Network) -> bool:
    return any(field.feature in CHOICES for field in network.fields_in_use)


class _UnwatchedError(Exception):
    pass


class Search(Generic[R]):
    def __init__(self, work: Callable[[Watch], R], time_limit: float) -> None:
        self._work, self._time_limit = work, time_limit
        self.start()

    def start(self) -> None:
        self.outcome: Future[R] = Future()
        self.text, self.is_stopped, self._seen = "Solving", False, time.monotonic()
        self._watch = Watch(self._time_limit, self._hear)
        Thread(target=self._run, daemon=True).start()

    def stop(self) -> None:
        self.is_stopped = True

    @property
    def time_used(self) -> float:
        """As a part of the time limit."""
        return min(1 - self._watch.seconds_left / self._time_limit, 1.0)

    def ends_soon(self) -> bool:
        """Waits a moment for the outcome. A search that was given up starts again."""
        self._seen = time.monotonic()
        if not wait([self.outcome], _REFRESH_SECONDS).done:
            return False
        if isinstance(self.outcome.exception(), _UnwatchedError):
            self.start()
            return self.ends_soon()
        return True

    def _hear(self, text: str, _: float | None) -> None:
        self.text = text
        if self.is_stopped:
            raise TimeLimitError(_NO_PLAN)
        if time.monotonic() - self._seen > _UNWATCHED_SECONDS:
            raise _UnwatchedError

    def _run(self) -> None:
        try:
            self.outcome.set_result(self._work(self._watch))
        except Exception as error:  # The page raises it again.
            stopped = self.is_stopped and isinstance(error, TimeLimitError)
            self.outcome.set_exception(TimeLimitError(_NO_PLAN) if stopped else error)


def searched(workspace: Workspace, key: Hashable, work: Callable[[Watch], R], time_limit: float) -> R:
    """Does the work once for each key, with its progress and Stop. ``work`` must not call Streamlit."""
    search, place = workspace.remember((key, time_limit), lambda: Search(work, time_limit)), st.empty()
    if not search.ends_soon():
        with place.container(horizontal=True, vertical_alignment="center"):
            st.button("Stop", icon=":material/stop:", on_click=search.stop, key=f"stop_{id(search)}")
            bar = st.empty()
        while True:
            bar.progress(search.time_used, "Stopping" if search.is_stopped else search.text)
            if search.ends_soon():
                break
        place.empty()
    if search.is_stopped and (search.outcome.exception() or search.outcome.result().status == "feasible"):
        with place.container(horizontal=True, vertical_alignment="center"):
            st.button("Search again", on_click=search.start, key=f"again_{id(search)}")
            messages.note("You stopped the search. It would start from the beginning.")
    return search.outcome.result()
