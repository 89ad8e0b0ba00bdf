"""The way from a drawing to a lesson: each method of the registry that can step through the network."""

from contextlib import suppress

import streamlit as st

from netflow.model.errors import NetflowError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.options import Options
from netflow.model.trace import check_stepping_size
from netflow.solving import choice
from netflow.solving.methods import Method
from netflow.solving.posing import pose
from netflow.ui.shell import app_wording, controls, messages
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace
from netflow.ui.views.methods import CHEAPEST, LARGEST, ON_A_MATRIX

_LESSONS: dict[Method, tuple[str, str, dict[str, str]]] = {
    **{
        method: (name, offer.page, {offer.setting: method})
        for offer in (LARGEST, CHEAPEST, ON_A_MATRIX)
        for method, name in offer.names.items()
    },
    Method.BINS: ("BiNS", "efficient_boundary", {"boundary_view": "Pivots (BiNS)"}),
    Method.GUB: ("GUB", "multicommodity", {"multicommodity_view": "Steps (GUB)"}),
}
"""A method's name, its page, and the choices that show its steps there. Any other's page is named as its folder."""


def lesson_of(method: Method) -> tuple[str, str, dict[str, str]]:
    return _LESSONS.get(method) or (method.replace("-", " ").capitalize(), method.spec.module, {})


def fitting(network: Network, wanted: Problem) -> dict[Method, Problem]:
    """Each method with the problem that it would solve. Those that solve the wanted problem come first."""
    found = {}
    for method in dict.fromkeys([*LARGEST.names, *CHEAPEST.names, *Method]):
        problems = [problem for problem in controls.posed_by(network) if problem in method.spec.problems]
        if not problems or "record" not in method.spec.options or lesson_of(method)[1] not in ROUTES:
            continue
        suggested = choice.suggested_problem(network, Options(method=method), among=problems)
        problem = wanted if wanted in problems else suggested
        with suppress(NetflowError):
            choice.check_fields(network, problem, method)
            if method.spec.matrix or (not problem.is_multicommodity and network.commodities):
                choice.check_matrix(pose(network, problem), method)
            found[method] = problem
    return dict(sorted(found.items(), key=lambda item: item[1] is not wanted))


def show(workspace: Workspace, problem: Problem, is_solved: bool) -> None:
    with st.popover("Watch it solved", icon=":material/play_arrow:", type="primary", disabled=not is_solved):
        if not is_solved:
            return
        network = workspace.network
        try:
            check_stepping_size(len(network.nodes), len(network.arcs), len(network.commodities))
        except NetflowError as error:
            messages.note(app_wording.plain(error))
            return
        for method, posed in (methods := fitting(network, problem)).items():
            name, page, choices = lesson_of(method)
            if st.button(
                f"**{name}**: {controls.PROBLEM_NAMES[posed].lower()}", key=f"watch_{method}", width="stretch"
            ):
                workspace.settings.update(choices, **({"problem": posed} if posed is problem else {}))
                st.switch_page(ROUTES[page].file)
        if not methods:
            messages.note("No method with a lesson takes this network as it is. Each lesson's page says why.")
