"""Your turn for the textbook methods. The board is drawn as the lesson is, but marks only what the student picks."""

from typing import Any

from netflow.algorithms.cycle_cancelling.method import CycleCancelling
from netflow.algorithms.dinic.method import Dinic
from netflow.algorithms.edmonds_karp.method import EdmondsKarp
from netflow.algorithms.ford_fulkerson.method import FordFulkerson
from netflow.algorithms.kit import flow_steps as steps
from netflow.algorithms.kit.flow_run import FlowRun
from netflow.algorithms.kit.standard_form import FormTrace
from netflow.algorithms.push_relabel.method import PushRelabel
from netflow.algorithms.successive_shortest_paths.method import SuccessiveShortestPaths
from netflow.model.numbers import UNLIMITED, show
from netflow.model.options import Watch
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.games import paths
from netflow.teaching.games.game import Match, Move, MoveKind
from netflow.teaching.games.push_relabel import PushRelabelGame
from netflow.teaching.games.textbook import TextbookGame, move_on
from netflow.ui.canvas import Mark
from netflow.ui.classroom import game_panel
from netflow.ui.classroom.board import Board, Spot, sentence
from netflow.ui.scenes import push_relabel
from netflow.ui.scenes.residual import FLOW, RESIDUAL
from netflow.ui.scenes.residual_paths import PathView
from netflow.ui.scenes.traced import TracedScene
from netflow.ui.shell import solving
from netflow.ui.shell.state import Workspace

GAMES: dict[Method, tuple[type[TextbookGame[Any]], type[FlowRun]]] = {
    Method.FORD_FULKERSON: (paths.PathGame, FordFulkerson),
    Method.EDMONDS_KARP: (paths.FewestArcsGame, EdmondsKarp),
    Method.DINIC: (paths.LevelGraphGame, Dinic),
    Method.PUSH_RELABEL: (PushRelabelGame, PushRelabel),
    Method.SUCCESSIVE_SHORTEST_PATHS: (paths.CheapestPathGame, SuccessiveShortestPaths),
    Method.CYCLE_CANCELLING: (paths.NegativeCycleGame, CycleCancelling),
}


def new_game(solved: Result) -> TextbookGame[Any]:
    assert isinstance(solved.trace, FormTrace)
    game, run = GAMES[solved.method]
    return game(solved.method, run(solved.trace.form, Watch()), solved.chain)


def play(workspace: Workspace, solved: Result) -> Result | None:
    """Lets the student solve the same problem by the same method. Returns their result once finished."""
    question = (
        solved.method,
        solved.problem,
        len(solved.network.arcs),
        *solving.terminals(workspace, solved.problem).values(),
    )
    match = game_panel.match_for(workspace, question, lambda: new_game(solved))
    result = match.game.result
    game_panel.show(workspace, match, board, f"{result.check.capitalize()}." if result else "")
    return result


def board(match: Match[TextbookGame[Any]]) -> Board:
    game = match.game
    form, result = game.form, game.result
    flow_views = push_relabel.flow_views(game.chain, form) if isinstance(game, PushRelabelGame) else [FLOW]
    scene = TracedScene(
        game.chain, form.added_nodes, "Your turn", code=game.run.pseudocode, views=[*flow_views, RESIDUAL]
    )
    view = PathView(scene, form, flow_views)
    view.update(game.residual.flows())
    if UNLIMITED in game.residual.excess:
        view.open_terminals()
    view.show_return_arc(not view.is_open)
    moves: dict[Spot, Move] = {}
    if isinstance(game, PushRelabelGame):
        line = _draw_heights(view, game)
        moves = {("node", node): Move(MoveKind.NODE, node) for node in range(len(view.names))}
    else:
        assert isinstance(game, paths.PathGame)
        line = _draw_path(view, game)
    pointed = {move.number: move for move in match.feedback.points_at if game.way_of(move) is not None}
    for arc in view.shown:
        moves["arc", view.whole[arc]] = game.meant_by(arc)
        moves["arc", view.along[arc]], moves["arc", view.back[arc]] = move_on(2 * arc), move_on(2 * arc + 1)
    # An arc of the flow view stands for both directions, whichever a click on it would mean now.
    Board(scene, moves | {("arc", view.whole[arc]): move for arc, move in pointed.items()}).point_out(match.feedback)
    scene.add_legend(Mark.CANDIDATE, "hint")
    scene.add_legend(Mark.PROOF, "proof")
    if result:
        view.mark_both_ways(Mark.PROOF, result.static.proof_arcs)
    scene.end_frame(sentence(game, result), line=steps.Finished.line if result else line, figures=view.figures())
    return Board(scene, moves)


def _draw_path(view: PathView, game: paths.PathGame) -> list[int]:
    """Returns the lines of pseudocode to light, as does ``_draw_heights``."""
    run, labels = game.run, {}
    if isinstance(run, Dinic):
        labels = {node: f"level {level}" for node, level in run.levels.items()}
    elif isinstance(run, SuccessiveShortestPaths):
        labels = {node: f"π {show(potential)}" for node, potential in enumerate(run.potential)}
        view.reprice(run.potential)
    for node in range(len(view.names)):
        view.write_under(node, labels.get(node, ""))
    view.mark_ways(Mark.PATH, game.picked)
    view.scene.add_legend(Mark.PATH, f"your {game.noun}")
    view.scene.add_table(f"Your {game.noun}", view.path_columns, view.path_rows(game.picked))
    return [steps.Measured.line if game.accepted else steps.PathFound.line]


def _draw_heights(view: PathView, game: PushRelabelGame) -> list[int]:
    heights = push_relabel.HeightView(view)
    heights.place(game.run.height)
    for node, height in enumerate(game.run.height):
        view.write_under(node, f"height {height}")
        heights.tabulate(node, height)
    return [2, 3, 4]
