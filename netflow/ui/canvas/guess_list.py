"""Guesses as HTML, in the same words in the app, the report and the offline lesson."""

from collections.abc import Iterable
from html import escape

from netflow.model.wording import counted

_STANDALONE = (
    "flex: none; max-height: 30vh; overflow: auto; padding: 0.4rem 0.75rem; border-left: 4px solid #c8780a; "
    "background: #c8780a22; font: 14px/1.3 system-ui, sans-serif; overflow-wrap: anywhere"
)


def html(guesses: Iterable[str]) -> str:
    items = [f"<li>{escape(guess)}</li>" for guess in guesses]
    heading = f"{counted(len(items), 'guess', 'guesses')} can change this answer"
    return f'<strong>{heading}</strong><ul tabindex="0" style="margin: 0">{"".join(items)}</ul>' if items else ""


def standalone(guesses: Iterable[str]) -> str:
    """With its own look, for a file that is opened outside the app. Empty if there are no guesses."""
    return f'<aside role="note" style="{_STANDALONE}">{listed}</aside>' if (listed := html(guesses)) else ""
