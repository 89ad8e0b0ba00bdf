"""The parts of the Exercises page."""

import re
from functools import partial

import streamlit as st

from netflow.model.tables import Table
from netflow.teaching.exercises import KINDS, LARGEST_SEED, Exercise, generate, is_seed
from netflow.teaching.exercises.kind import Size
from netflow.ui.canvas import component
from netflow.ui.shell import controls, links, messages, state, tables
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace
from netflow.ui.views.exercises import pictures, sheets, working

ALGORITHM, SIZE, SEED = "exercise", "exercise_size", "exercise_seed"


def choose(workspace: Workspace) -> Exercise:
    """Asks for an algorithm, a size and a seed. The visitor's own network is neither used nor changed."""
    titles = {name: kind.title for name, kind in KINDS.items()}
    algorithm = controls.select(workspace, ALGORITHM, "Algorithm", titles, next(iter(KINDS)), 240)
    size = controls.select(workspace, SIZE, "Size", {size: size.capitalize() for size in Size}, Size.SMALL, 130)
    binding = controls.bind(workspace, SEED, kept if is_seed(kept := workspace.settings.get(SEED)) else 1)
    seed = st.number_input("Seed", 0, LARGEST_SEED, step=1, width=160, **binding)
    return workspace.remember((ALGORITHM, algorithm, size, seed), lambda: generate(algorithm, size, seed))


def actions(exercise: Exercise) -> bool:
    """Returns whether the answer is revealed. Each new exercise starts with it hidden."""
    with st.container(horizontal=True, vertical_alignment="center"):
        if exercise.kind.has_turns and st.button("Do it on screen", type="primary", icon=":material/touch_app:"):
            _open(exercise, your_turn=True)
        if st.button("Watch it solved", icon=":material/play_arrow:"):
            _open(exercise)
        for part in sheets.FILES:
            label = f"{part.capitalize()} ({sheets.FILES[part].upper()})"
            tables.download(label, sheets.file_name(exercise, part), partial(sheets.contents, exercise, part))
        revealed = st.toggle("Reveal the answer", key=f"reveal_{exercise.file_stem}")
    if revealed:
        messages.headline(exercise.result.summary, "The proof and the steps are below the question.")
    else:
        messages.note("Doing or watching it replaces the open network. The question and the solution print on A4.")
    return revealed


def _settings(exercise: Exercise) -> dict[str, object]:
    """The settings to open the exercise's network with. They name the exercise, so that a link leads back to it."""
    return exercise.settings | {ALGORITHM: exercise.kind.name, SIZE: exercise.size, SEED: exercise.seed}


def _open(exercise: Exercise, **more: bool) -> None:
    state.open_network(exercise.network, _settings(exercise) | more, is_project=False)
    st.switch_page(ROUTES[exercise.kind.page].file)


def question(workspace: Workspace, exercise: Exercise) -> None:
    drawing, words = st.columns([5, 4])
    with drawing:
        link = links.query(exercise.network, None, _settings(exercise))
        component.show(workspace.derived(exercise, pictures.question), key="question", height=400, link=link)
    with words, st.container(gap="small"):
        st.header("The task", anchor=False)
        for task in exercise.kind.tasks(exercise.result):
            messages.text(task)
        st.header("The rules", anchor=False)
        for rule in exercise.kind.rules(exercise.result):
            messages.note(rule)
    with drawing:
        _show_tables("question", exercise.data())


def answer(workspace: Workspace, exercise: Exercise) -> None:
    st.header("The answer and its proof", anchor=False)
    messages.text(f"{exercise.result.summary} {exercise.result.reason}")
    _show_tables("answer", exercise.kind.answer(exercise.result))
    for number, (heading, (scene, _)) in enumerate(workspace.derived(exercise, working.chapters).items()):
        st.header(heading, anchor=False)
        component.show(scene, key=f"working_{number}")


def _show_tables(part: str, by_title: dict[str, Table]) -> None:
    for tab, (title, table) in zip(st.tabs(list(by_title)), by_title.items(), strict=True):
        grid = sheets.as_grid(title, table)
        with tab:
            name = "_".join([part, *re.findall(r"\w+", title.lower())])
            tables.show(name, dict(zip(grid.columns, zip(*grid.rows, strict=True), strict=True)))
