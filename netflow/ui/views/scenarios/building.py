"""Makes a change, shows what it would reach, and saves it in a scenario."""

import streamlit as st

from netflow.analysis import Units
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.scenario import Action, Change, Scenario
from netflow.model.validation import validate
from netflow.solving.result import Result
from netflow.ui.shell import messages, state
from netflow.ui.views.scenarios import changes
from netflow.whatif.changes import applied, with_scenario
from netflow.whatif.comparing import BASE

SHOWN = "shown_scenario"
"""The setting that names the scenario on show."""
_NAME, _TARGET = "scenario_name", "scenario_target"


def save(scenario: Scenario) -> None:
    """It takes the place of any with its name, and is shown. One with no changes is deleted."""
    state.update_network(with_scenario(state.current().network, scenario))
    state.current().settings |= {"scenarios_view": "What if", SHOWN: scenario.name}


def builder(network: Network, result: Result) -> None:
    form = st.container(horizontal=True, vertical_alignment="bottom")
    row = st.container(horizontal=True, vertical_alignment="center")
    preview = row.container()
    saved = {scenario.name: scenario.changes for scenario in network.scenarios}
    with row:
        name = _target(list(saved))
    earlier, made = saved.get(name, ()), list[Change]()
    try:
        with form:
            added = [change for change in earlier if change.action in (Action.ADD_SITE, Action.ADD_LANE)]
            wanted = changes.chosen(applied(network, added).network if added else network, result)
        if name == BASE:
            raise InputError(f'"{name}" is the name of the network as it is. Choose another.')
        with preview:
            messages.text(_preview(network, earlier, wanted))
        made = wanted
    except changes.UnfinishedError as error:
        with preview:
            messages.note(str(error))
    except InputError as error:
        with preview:
            messages.error(error)
    # The button is never disabled: a click may come together with the edit that mends the form.
    if row.button("Add", type="primary") and made:
        is_site = made[0].action is Action.ADD_SITE
        name = name or (f"Add {made[0].node}" if is_site else made[0].in_words(Units.of(network).second_name))
        save(Scenario(name, (*saved.get(name, ()), *made)))
        st.session_state["scenarios_added"] = st.session_state.get("scenarios_added", 0) + 1
        st.rerun()


def _target(names: list[str]) -> str:
    """The name of the scenario that the change is for, or "" to name it after the change. Each Add starts afresh."""
    turn = st.session_state.get("scenarios_added", 0)
    if names:
        chosen = st.selectbox(
            "Add to",
            ["", *filter(None, names)],
            format_func=lambda name: f"To: {name}" if name else "As a new scenario",
            key=f"{_TARGET}_{turn}",
            label_visibility="collapsed",
            width=190,
        )
        if chosen:
            return chosen
    name = st.text_input(
        "Scenario's name", key=f"{_NAME}_{turn}", placeholder="Name (optional)", label_visibility="collapsed", width=170
    )
    return name.strip()


def _preview(network: Network, earlier: tuple[Change, ...], wanted: list[Change]) -> str:
    """The changes in words, with the number of rows that each reaches. An InputError says why one can't be made."""
    result, sentences = applied(network, (*earlier, *wanted)), []
    for change, outcome in result.outcomes[len(earlier) :]:
        if isinstance(outcome, InputError):
            raise outcome
        words = change.in_words(Units.of(network).second_name)
        sentences.append(f"{words}: {outcome}." if outcome and change.action is Action.ADJUST else f"{words}.")
    validate(result.network)
    return " ".join(sentences)
