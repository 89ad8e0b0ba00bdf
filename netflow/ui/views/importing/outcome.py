"""What the reading gives: the network with its totals, or else its questions and faults."""

from functools import reduce
from operator import or_

import streamlit as st

from netflow.formats import Choices, Preview
from netflow.model.messages import Message, Remedy, Severity
from netflow.model.network import Network
from netflow.model.notices import is_guess
from netflow.model.wording import counted
from netflow.ui.canvas import component
from netflow.ui.scenes import unsolved
from netflow.ui.shell import app_wording, messages
from netflow.ui.views.importing import totals, widgets
from netflow.ui.views.importing.draft import Draft

_PICTURE_HEIGHT = 330
_MOST_FAULTS_UNSCROLLED = 8


def show(draft: Draft, preview: Preview) -> bool:
    """Returns whether the visitor asks to open the network."""
    if (network := preview.network) is None:
        _questions(draft, preview)
        _faults(preview)
        _notices(preview)
        return False
    with st.container(horizontal=True, vertical_alignment="center"):
        messages.headline(f"Ready: {_counts(network)}.", totals.in_words(network))
        wanted = st.button("Open this network" if draft.replacing is None else "Replace the data", type="primary")
    _questions(draft, preview)
    left, right = st.columns([3, 2])
    with left:
        draft.picture = draft.picture or unsolved.scene(network)
        component.show(draft.picture, key="import_picture", height=_PICTURE_HEIGHT)
    with right.container(height=_PICTURE_HEIGHT, border=False, gap="xsmall"):
        if (old := draft.replacing) is not None:
            kept = f" Its {counted(len(old.scenarios), 'scenario')} will be kept." if old.scenarios else ""
            messages.text("The present data", bold=True)
            messages.note(f"{_counts(old)}. {totals.in_words(old)}{kept}")
        messages.notes([unsolved.describe_part(network)])
        _notices(preview)
    return wanted


def _counts(network: Network) -> str:
    counts = f"{counted(len(network.nodes), 'node')} and {counted(len(network.arcs), 'arc')}"
    if (last := network.last_dated_period) is not None:
        counts += f", from {network.period_name(0)} to {network.period_name(last)}"
    return counts


def _answers(question: Message) -> list[Remedy]:
    return [remedy for remedy in question.remedies if remedy.is_complete]


def _questions(draft: Draft, preview: Preview) -> None:
    """Those that must be answered come before the guesses."""
    questions = sorted(preview.questions, key=lambda question: question.severity is Severity.GUESS)
    for number, question in enumerate(questions):
        _ask(draft, question, f"answer_{draft.turn}_{number}")
    firsts = [_answers(q)[0] for q in questions if q.severity is not Severity.GUESS and _answers(q)]
    if firsts:
        together = reduce(or_, (Choices(**answer.options) for answer in firsts))
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(f"Take the likeliest answer{'s' * (len(firsts) > 1)}", on_click=draft.choose, args=(together,))
            messages.note("; ".join(answer.label for answer in firsts))


def _ask(draft: Draft, question: Message, key: str) -> None:
    answers, is_guessed = _answers(question), question.severity is Severity.GUESS
    with st.container(horizontal=True, vertical_alignment="center"):
        messages.headline("A guess:" if is_guessed else "", question.replace_parts(remedies=()), "infeasible")
        if answers:
            labels = [answer.label for answer in answers]
            widgets.select("Your answer", labels, None, key, lambda n: draft.choose(Choices(**answers[n].options)), 340)


def _faults(preview: Preview) -> None:
    if faults := [_worded(fault) for fault in preview.faults if fault not in preview.questions]:
        with st.container(height=220 if len(faults) > _MOST_FAULTS_UNSCROLLED else "content", border=False):
            messages.error("\n".join(faults))


def _notices(preview: Preview) -> None:
    notices = [notice for notice in preview.notices if notice not in preview.questions]
    for heading, are_guesses in (("Guesses to check", True), ("What else was done", False)):
        if lines := [_worded(notice) for notice in notices if is_guess(notice) == are_guesses]:
            with st.container(gap="xxsmall"):
                messages.text(heading, bold=True)
                for line in lines:
                    messages.note(line)


def _worded(message: str) -> str:
    return app_wording.plain(message, app_wording.as_controls_below)
