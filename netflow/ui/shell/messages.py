"""Text on a page. Anything that may hold a user's words goes through here, and never through Markdown."""

from collections.abc import Iterable
from html import escape

import streamlit as st

from netflow.model.notices import is_guess
from netflow.solving.result import Result
from netflow.ui.shell import app_wording, guess_box, lesson


def text(words: str, *, bold: bool = False) -> None:
    st.html(f'<div class="nf-text">{f"<strong>{escape(words)}</strong>" if bold else escape(words)}</div>')


def note(words: str) -> None:
    st.html(f'<div class="nf-note">{escape(words)}</div>')


def notes(lines: Iterable[str]) -> None:
    """Each on a line of its own."""
    if words := "\n".join(map(app_wording.plain, filter(None, lines))):
        note(words)


def info(words: str) -> None:
    st.html(f'<div class="nf-box nf-info" role="status">{escape(app_wording.plain(words))}</div>')


def error(words: str | Exception) -> None:
    st.html(f'<div class="nf-box nf-error" role="alert">{escape(app_wording.plain(words))}</div>')


def _has_openings(result: Result) -> bool:
    """Whether the check holds only for the openings that were chosen."""
    return result.status.has_plan and result.fixed_network is not None


def answer(result: Result) -> None:
    """The answer in words, and its guesses. A failure comes with its reason, since that is the answer."""
    detail = f"{result.check.capitalize()}."
    if _has_openings(result):
        detail = result.reason
    elif result.status != "optimal":
        detail = f"{result.reason} {detail}"
    headline(result.summary, detail, result.status)
    guess_box.show([*result.network.notices, *result.notices])


def how_solved(result: Result, *more_notices: str) -> None:
    """The engine, the check and the notices. Guesses are left out, since they stand beside the answer."""
    notices = dict.fromkeys([*result.network.notices, *result.notices, *more_notices])
    check = result.check + " for the chosen openings" * _has_openings(result)
    notes([f"Solved by {result.engine} and {check}.", *(n for n in notices if not is_guess(n))])


def headline(summary: str, detail: str = "", tone: str = "optimal") -> None:
    cover = lesson.COVER if lesson.is_possible() else ""
    st.html(
        f'<div class="nf-box nf-answer nf-{tone}" role="status">'
        f"<strong>{escape(summary)}</strong> <small>{escape(detail)}</small>{cover}</div>"
    )
