"""Solving from a page: once for each question, with progress and within the visitor's time limit."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import streamlit as st

import netflow
from netflow.model.errors import LimitError
from netflow.model.instance import Problem
from netflow.model.options import Watch
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.ui.shell import searching
from netflow.ui.shell.state import Workspace

T = TypeVar("T")

DEFAULT_TIME_LIMIT = 60
_QUIET_SECONDS = 0.4


def time_limit_input() -> None:
    st.number_input("Time limit for a solve (s)", 1, 3600, DEFAULT_TIME_LIMIT, step=30, key="time_limit")


def time_limit() -> float:
    return float(st.session_state.get("time_limit", DEFAULT_TIME_LIMIT))


@contextmanager
def watching() -> Iterator[Watch]:
    """The time limit, and a progress bar that appears only if the work takes a while."""
    place, due = st.empty(), time.monotonic() + _QUIET_SECONDS

    def progress(text: str, fraction: float | None) -> None:
        nonlocal due
        if time.monotonic() >= due:
            used = 1 - watch.seconds_left / time_limit()
            place.progress(min(max(used if fraction is None else fraction, 0.0), 1.0), text)
            due = time.monotonic() + _QUIET_SECONDS

    watch = Watch(time_limit(), progress)
    try:
        yield watch
    finally:
        place.empty()


def remembered(workspace: Workspace, key: tuple[Any, ...], work: Callable[[Watch], T]) -> T:
    """Does slow work once for each key. The progress bar's place is always kept, so later elements don't move."""
    with watching() as watch:
        return workspace.share((*key, watch.time_limit), lambda: work(watch))


def solved(workspace: Workspace, problem: Problem, **options: Any) -> Result:
    """``netflow.solve`` with the visitor's sources and sinks. A search for openings can be stopped."""
    key, work = _key(workspace, problem, options), partial(_solve, workspace, problem, options=options)
    if searching.has_choices(workspace.network):
        return searching.searched(workspace, key, work, time_limit())
    return remembered(workspace, key, work)


def stepped(workspace: Workspace, problem: Problem, method: Method, **options: Any) -> tuple[Result, str]:
    """The method's recorded run and "", or, if the run is too large to record, the answer of ``auto`` and why."""

    def work(watch: Watch) -> tuple[Result, str]:
        try:
            return _solve(workspace, problem, watch, {"method": method, "record": True, **options}), ""
        except LimitError as limit:
            general = {name: value for name, value in options.items() if name not in method.spec.options}
            return _solve(workspace, problem, watch, general), f"{limit} It was solved with auto instead."

    return remembered(workspace, (*_key(workspace, problem, options), method), work)


def terminals(workspace: Workspace, problem: Problem) -> dict[str, tuple[str, ...]]:
    chosen = () if problem is Problem.MIN_COST or problem.is_multicommodity else ("sources", "sinks")
    return {name: tuple(workspace.settings.get(name, ())) for name in chosen}


def _key(workspace: Workspace, problem: Problem, options: dict[str, Any]) -> tuple[Any, ...]:
    given = sorted(option for option in options.items() if option[1] is not None)
    return ("solve", problem, *terminals(workspace, problem).items(), *given)


def _solve(workspace: Workspace, problem: Problem, watch: Watch, options: dict[str, Any]) -> Result:
    options = {"time_limit": watch.time_limit, "progress": watch.progress, **terminals(workspace, problem), **options}
    return netflow.solve(workspace.network, problem, **options)
