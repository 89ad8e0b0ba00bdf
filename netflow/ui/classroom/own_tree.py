"""A student's own first tree for the network simplex, chosen by clicking arcs."""

import streamlit as st

from netflow.algorithms.kit.spanning_tree import ArcState
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.model.options import Basis
from netflow.solving.lowering import Chain
from netflow.solving.lowering.naming import LoweredNames
from netflow.teaching.first_tree import Judgement, clicked, judge, tidied
from netflow.teaching.games.game import Move, MoveKind, Tone
from netflow.ui.canvas import Mark, component
from netflow.ui.classroom.board import Board
from netflow.ui.scenes import network as look
from netflow.ui.scenes.basis import BasisView
from netflow.ui.scenes.traced import TracedScene
from netflow.ui.shell import address, guess_box, links
from netflow.ui.shell.state import Workspace

TREE, FULL, IS_CHOOSING = "tree_arcs", "full_arcs", "choosing_tree"
_PROMPT = (
    "Click an arc to put it in the tree. Click it again to make it full, and once more to empty it. "
    "The flows on the tree follow from the supplies and demands."
)


def chosen(workspace: Workspace, form: StandardForm, chain: Chain, example: Basis) -> Basis | None:
    """The student's feasible tree. Until they have one and ask to start from it, shows the board and returns None."""
    settings, names = workspace.settings, LoweredNames(chain, form.added_nodes)
    problem = form.problem
    basis = tidied(problem, Basis(settings.get(TREE, ()), settings.get(FULL, ())))

    def arc_name(arc: int) -> str:
        return names.arc(arc, int(problem.tail[arc]), int(problem.head[arc]))

    verdict = judge(problem, basis, names.nodes, arc_name)
    if verdict.is_feasible and not settings.get(IS_CHOOSING):
        return basis
    guess_box.show(workspace.network.notices)
    drawn = board(form, chain, basis, verdict)
    # Parallel arcs have one name, so each is listed with its row number.
    places = [f"{arc + 1}. {arc_name(arc)}" for arc in range(len(problem.tail))]
    buttons = {
        component.Button("Start from this tree", "claim", verdict.is_feasible): (basis, False),
        component.Button("Fill in a feasible tree", "help", True): (example, True),
        component.Button("Clear", "more", basis != Basis()): (Basis(), True),
    }
    heading, tone = _heading(verdict)
    click = component.show(
        drawn.scene,
        key="own_tree",
        height=620,
        report_clicks=True,
        link=links.query(workspace.network, workspace.sample, settings),
        address=address.query(workspace),
        turn=component.Turn(heading, verdict.text, tone, places, list(buttons)),
    )
    if click is not None:
        is_choosing = True
        if click.kind == "button":
            basis, is_choosing = dict(enumerate(buttons.values())).get(click.index, (basis, True))
        elif click.kind not in ("node", "arc"):
            basis = clicked(problem, basis, click.index)
        elif (move := drawn.move_at((click.kind, click.index))).kind is MoveKind.ARC:
            basis = clicked(problem, basis, move.number)
        settings.update({TREE: basis.tree, FULL: basis.full, IS_CHOOSING: is_choosing})
        st.rerun()
    return None


def offer_change(workspace: Workspace) -> None:
    st.button("Change the tree", on_click=workspace.settings.update, args=({IS_CHOOSING: True},))


def _heading(verdict: Judgement) -> tuple[str, Tone]:
    if verdict.is_feasible:
        return "Feasible.", Tone.RIGHT
    if verdict.blamed:
        return "Not a tree." if verdict.flows is None else "Not feasible.", Tone.WRONG
    return "Not a spanning tree yet.", Tone.NEUTRAL


def board(form: StandardForm, chain: Chain, basis: Basis, verdict: Judgement) -> Board:
    scene, problem = TracedScene(chain, form.added_nodes, "Your first tree"), form.problem
    view, arcs = BasisView(scene, form, problem, has_pivots=False), range(len(problem.tail))
    states = dict.fromkeys(arcs, ArcState.LOWER)
    states |= dict.fromkeys(basis.tree, ArcState.TREE) | dict.fromkeys(basis.full, ArcState.UPPER)
    at_bounds = {arc: view.upper[arc] if arc in basis.full else view.lower[arc] for arc in arcs}
    view.update(at_bounds if verdict.flows is None else dict(enumerate(verdict.flows)), states)
    for arc in basis.tree:
        if verdict.flows is None:
            scene.set_arc(arc, label=look.flow_label(None, view.upper[arc], view.cost[arc]))
        elif verdict.flows[arc] < 0:
            scene.set_arc(arc, flow=0, label=f"needs {look.term(verdict.flows[arc])}")
    scene.add_legend(Mark.FAILED, "at fault")
    scene.add_legend(None, look.label_legend(True, form.instance.network.cost_name))
    scene.mark(Mark.FAILED, arcs=verdict.blamed)
    scene.end_frame(_PROMPT, phase="First tree")
    return Board(scene, {("arc", arc): Move(MoveKind.ARC, arc) for arc in arcs})
