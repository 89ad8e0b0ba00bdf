"""Text on a page. Anything that may hold a user's words goes through here, and never through Markdown."""

from collections.abc import Iterable
from html import escape

import streamlit as st

from netflow.model.notices import is_guess
from netflow.solving.result import Result
from netflow.ui.shell import app_wording, guess_box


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


def answer(result: Result) -> None:
    """The answer in words, and its guesses. A failure comes with its reason, since that is the answer."""
    detail = f"{result.check.capitalize()}."
    if result.status != "optimal":
        detail = f"{result.reason} {detail}"
    headline(result.summary, detail, result.status)
    guess_box.show([*result.network.notices, *result.notices])


def how_solved(result: Result, *more_notices: str) -> None:
    """The engine, the check and the notices. Guesses are left out, since they stand beside the answer."""
    notices = dict.fromkeys([*result.network.notices, *result.notices, *more_notices])
    notes([f"Solved by {result.engine} and {result.check}.", *(n for n in notices if not is_guess(n))])


def headline(summary: str, detail: str = "", tone: str = "optimal") -> None:
    st.html(
        f'<div class="nf-box nf-answer nf-{tone}" role="status">'
        f"<strong>{escape(summary)}</strong> <small>{escape(detail)}</small></div>"
    )
