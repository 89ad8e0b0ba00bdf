"""Runs an analysis with a progress bar and a Stop button. If it is stopped, the findings so far are kept."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import streamlit as st

from netflow.model.errors import InputError, TimeLimitError
from netflow.model.instance import Problem
from netflow.model.options import Watch
from netflow.solve import options_from
from netflow.solving.result import Result
from netflow.ui.shell import messages, solving
from netflow.ui.shell.state import Workspace
from netflow.ui.views.plan import wording
from netflow.whatif.base_case import BaseCase
from netflow.whatif.findings import Findings

F = TypeVar("F", bound=Findings)


def with_watch(case: BaseCase, watch: Watch) -> BaseCase:
    """The case under another time limit, with no warm start left from an earlier analysis."""
    return replace(case, options=replace(case.options, watch=watch, warm={}))


@dataclass
class _Progress:
    ended: bool = False
    latest: Any = None
    error: InputError | None = None


@dataclass(frozen=True)
class AnalysisRunner:
    """Runs analyses of the problem that the page shows."""

    workspace: Workspace
    problem: Problem
    horizon: int | None
    result: Result
    """The base answer. The analyses start from its openings."""

    @property
    def terminals(self) -> dict[str, tuple[str, ...]]:
        return solving.terminals(self.workspace, self.problem)

    def base_case(self) -> BaseCase:
        sources, sinks = (self.terminals.get(name, ()) for name in ("sources", "sinks"))
        options = options_from(sources, sinks, self.horizon, max_open=self.result.instance.max_open)
        return BaseCase.of(self.workspace.network, self.problem, options).knowing(self.result)

    def run(self, key: Hashable, analyse: Callable[[BaseCase], Iterator[F]], with_summary: bool = True) -> F | None:
        """Shows the summary, and returns the findings if there are any yet.

        Any rerun interrupts the work. It then starts again, unless the cause was Stop.
        """
        question = self.problem, self.horizon, self.result.instance.max_open, *self.terminals.items()
        run = self.workspace.remember((key, *question), _Progress)
        stop = st.empty()
        with solving.watching() as watch:
            if not run.ended:
                stop.button("Stop", icon=":material/stop:", on_click=setattr, args=(run, "ended", True))
                case = self.base_case()
                try:
                    with suppress(TimeLimitError):
                        for findings in analyse(with_watch(case, watch)):
                            run.latest = findings
                except InputError as error:
                    run.error = error
                run.ended = True
        stop.empty()
        latest: F | None = run.latest
        if run.error:
            messages.error(run.error)
            return None
        words = wording.everyday(self.workspace.network)(latest.summary) if latest else ""
        if latest and latest.complete:
            if with_summary:
                messages.text(words, bold=True)
            return latest
        with st.container(horizontal=True, vertical_alignment="center"):
            so_far = f"So far: {words}" if latest else ""
            messages.info(f"Stopped early, by you or by the time limit. {so_far}")
            st.button("Run again", on_click=setattr, args=(run, "ended", False))
        return latest
