"""Your turn on the Transportation page. The tableau shows u and v, but no reduced costs."""

from functools import partial

from netflow.algorithms.hungarian import steps as hungarian_steps
from netflow.algorithms.kit.matrix import MatrixTrace
from netflow.algorithms.tableau import steps
from netflow.algorithms.tableau.starts import Start
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.games.game import Match, Move, MoveKind
from netflow.teaching.games.hungarian import HungarianGame, Task
from netflow.teaching.games.tableau import TableauGame
from netflow.ui.classroom import game_panel
from netflow.ui.classroom.board import Board
from netflow.ui.scenes.hungarian import HungarianView
from netflow.ui.scenes.matrix_view import MatrixView
from netflow.ui.scenes.tableau import TableauView
from netflow.ui.shell.state import Workspace


def play(workspace: Workspace, solved: Result) -> bool:
    """Lets the student solve the same matrix by hand. Returns whether they have finished."""
    assert isinstance(solved.trace, MatrixTrace)
    matrix, network = solved.trace.matrix, solved.network
    question = (str(solved.method), str(solved.problem), list(network.nodes), list(network.arcs))
    if solved.method is Method.HUNGARIAN:
        assigning = game_panel.match_for(workspace, question, partial(HungarianGame, matrix))
        game_panel.show(workspace, assigning, hungarian_board, _check(assigning.game.result))
        return assigning.game.is_over
    shipping = game_panel.match_for(workspace, question, partial(TableauGame, matrix, Start(solved.method)))
    game_panel.show(workspace, shipping, tableau_board, _check(shipping.game.result))
    return shipping.game.is_over


def _check(result: Result | None) -> str:
    return f"{result.check.capitalize()}." if result else ""


def _board(view: MatrixView) -> Board:
    cells = {("arc", cell): Move(MoveKind.ARC, cell) for cell in view.cells}
    return Board(view.scene, cells | {("node", line): Move(MoveKind.NODE, line) for line in view.lines})


def tableau_board(match: Match[TableauGame]) -> Board:
    game = match.game
    view, tableau = TableauView(game.text, game.plan.start), game.tableau
    if tableau is None:
        view.show_first_plan(game.plan)
        line, phase, shipments = steps.Filled.line, "First plan", game.plan.shipments
    else:
        view.show_tableau(tableau, with_reduced_costs=game.is_over)
        line, phase, shipments = steps.Entered.line, f"Pivot {tableau.pivots + 1}", tableau.shipments
    if game.loop:
        view.show_loop(game.loop[: game.traced], is_closed=not game.is_tracing)
        line = steps.LoopFound.line if game.is_tracing else steps.Blocked.line
    (drawn := _board(view)).point_out(match.feedback)
    sentence = game.prompt()
    if game.result:
        line, phase, sentence = steps.Finished.line, "End", game.text.ending(game.result, shipments)
    view.scene.end_frame(sentence, line=line, phase=phase, figures=view.figures(shipments))
    return drawn


def hungarian_board(match: Match[HungarianGame]) -> Board:
    game = match.game
    view, shipments = HungarianView(game.text), dict.fromkeys(game.pairs, 1)
    view.show_entries(game.state, game.lines, game.pairs)
    (drawn := _board(view)).point_out(match.feedback)
    if game.result:
        view.show_assignment(game.pairs)
        sentence, figures = game.text.ending(game.result, shipments), view.figures(shipments)
    else:
        sentence, figures = game.prompt(), view.taken_off(game.state)
    if game.task is Task.REDUCE:
        line = (hungarian_steps.RowsReduced if game.side == "row" else hungarian_steps.ColumnsReduced).line
    else:
        kinds = {Task.COVER: hungarian_steps.Covered.line, Task.ADJUST: hungarian_steps.Adjusted.line}
        line = kinds.get(game.task, hungarian_steps.Finished.line)
    view.scene.end_frame(sentence, line=line, phase=game.task.name.capitalize(), figures=figures)
    return drawn
