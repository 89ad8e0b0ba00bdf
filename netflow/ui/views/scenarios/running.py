"""Runs an analysis on the page: with progress, a way to stop, and its findings kept whichever way it ends."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import streamlit as st

from netflow.model.errors import InputError, TimeLimitError
from netflow.model.instance import Problem
from netflow.solve import options_from
from netflow.ui.shell import messages, solving
from netflow.ui.shell.state import Workspace
from netflow.whatif.base_case import BaseCase
from netflow.whatif.findings import Findings

F = TypeVar("F", bound=Findings)


@dataclass
class _Run:
    ended: bool = False
    latest: Any = None
    error: InputError | None = None


@dataclass(frozen=True)
class Setting:
    """What the page is asking about."""

    workspace: Workspace
    problem: Problem
    horizon: int | None

    @property
    def terminals(self) -> dict[str, tuple[str, ...]]:
        return solving.terminals(self.workspace, self.problem)

    def question(self, time_limit: float) -> BaseCase:
        sources, sinks = (self.terminals.get(name, ()) for name in ("sources", "sinks"))
        options = options_from(sources, sinks, self.horizon, time_limit)
        return BaseCase.of(self.workspace.network, self.problem, options)

    def run(self, key: Hashable, stages: Callable[[BaseCase], Iterator[F]]) -> F | None:
        """Shows the summary, and returns the findings if there are any yet.

        Any rerun interrupts the work. It then starts again, unless the cause was Stop.
        """
        run = self.workspace.remember((key, self.problem, self.horizon, *self.terminals.items()), _Run)
        stop = st.empty()
        with solving.watching() as watch:
            if not run.ended:
                stop.button("Stop", icon=":material/stop:", on_click=setattr, args=(run, "ended", True))
                question = self.question(solving.time_limit())
                try:
                    with suppress(TimeLimitError):
                        for findings in stages(replace(question, options=replace(question.options, watch=watch))):
                            run.latest = findings
                except InputError as error:
                    run.error = error
                run.ended = True
        stop.empty()
        latest: F | None = run.latest
        if run.error:
            messages.error(run.error)
            return None
        if latest and latest.complete:
            messages.text(latest.summary, bold=True)
            return latest
        with st.container(horizontal=True, vertical_alignment="center"):
            so_far = f"So far: {latest.summary}" if latest else ""
            messages.info(f"Stopped early, by you or by the time limit. {so_far}")
            st.button("Run again", on_click=setattr, args=(run, "ended", False))
        return latest
