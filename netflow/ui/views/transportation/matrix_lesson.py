"""A method's steps on a cost matrix: played, compared with another's, or left to the student."""

from dataclasses import replace
from functools import partial

from netflow.model.errors import LimitError
from netflow.model.options import Watch
from netflow.solving import bipartite
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.transportation.shipment import Shipment, ship
from netflow.ui.classroom import game_panel, matrices
from netflow.ui.shell import drawing, messages, solving
from netflow.ui.shell.state import Workspace
from netflow.ui.views import methods


def recorded(workspace: Workspace, shipment: Shipment, method: Method) -> Result | None:
    """The method's run. If it can't take the matrix, or has too many steps, a line says so and there is none."""
    if method.spec.matrix:
        methods.ON_A_MATRIX.explain(method)
    if method is Method.HUNGARIAN and (obstacle := bipartite.amount_other_than_one(shipment.network)):
        messages.info(f"The Hungarian method is for assignments, and {obstacle}. Under Problem, choose Assignment.")
        return None
    outcome = _run(workspace, shipment, method)
    return outcome[0] if outcome else None


def _run(workspace: Workspace, shipment: Shipment, method: Method) -> tuple[Result, str] | None:
    def work(watch: Watch) -> Result:
        limits = {"time_limit": watch.time_limit, "progress": watch.progress}
        return ship(shipment.matrix, shipment.maximise, method=method, record=True, **limits).result

    try:
        return solving.remembered(workspace, ("steps", shipment.matrix, shipment.maximise, method), work), ""
    except LimitError as limit:
        messages.note(f"{limit} The answer shown is that of auto.")
        return None


def is_game(workspace: Workspace, run: Result | None) -> bool:
    if run is None or not run.method.spec.matrix:
        return False
    return game_panel.is_wanted(workspace, run.network, run.trace is not None)


def play(workspace: Workspace, shipment: Shipment, run: Result) -> bool:
    """Returns whether the student has finished."""
    is_over = matrices.play(workspace, run)
    _note_gains(shipment)
    return is_over


def show(workspace: Workspace, shipment: Shipment, run: Result) -> None:
    row = drawing.show_run(workspace, run, height=520)
    _note_gains(shipment)
    if run.method.spec.matrix:
        is_assignment, choice = bipartite.has_unit_amounts(shipment.network), methods.ON_A_MATRIX
        able = {
            method: name for method, name in choice.names.items() if is_assignment or method is not Method.HUNGARIAN
        }
        methods.compare(workspace, replace(choice, names=able), run, partial(_run, workspace, shipment), row)


def _note_gains(shipment: Shipment) -> None:
    if shipment.maximise:
        messages.note("The methods minimise, so the player shows each gain as a negative cost.")
