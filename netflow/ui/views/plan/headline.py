"""The top of the page: the figures, what kind of answer it is, and the guesses that it rests on."""

from html import escape

import streamlit as st

from netflow.analysis import Figure
from netflow.solving.result import Result
from netflow.ui.shell import guess_box
from netflow.ui.shell.routes import ROUTES
from netflow.ui.views.plan import wording


def show(result: Result) -> None:
    title, detail = wording.verdict(result)
    figures = [] if result.analysis is None else result.analysis.figures
    cards = f'<dl class="nf-cards">{"".join(map(_card, figures))}</dl>' if figures else ""
    st.html(
        f'<div class="nf-box nf-answer nf-{result.status}" role="status">'
        f"{cards}<strong>{escape(title)}</strong> <small>{escape(detail)}</small></div>"
    )
    guess_box.show([*result.network.notices, *result.notices], wording.everyday(result.network))


def _card(figure: Figure) -> str:
    detail = f"<dd><small>{escape(figure.detail)}</small></dd>" if figure.detail else ""
    return f"<div><dt>{escape(figure.name)}</dt><dd><b>{escape(figure.text)}</b></dd>{detail}</div>"


def link(result: Result) -> None:
    """For the pages that show a plan only in brief."""
    words = "See the plan: its costs, customers and sites" if result.status.has_plan else "See what to do about it"
    st.page_link(ROUTES["plan"].file, label=words, icon=ROUTES["plan"].icon)
