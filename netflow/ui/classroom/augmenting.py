"""The game on the Maximum flow page. The board shows residual capacities; the student finds the bottleneck."""

from collections.abc import Hashable

from netflow.algorithms.augmenting import algebra, steps
from netflow.model.numbers import show
from netflow.model.vector import Vector
from netflow.solving.result import Result
from netflow.teaching.games.augmenting import AugmentingGame, over
from netflow.teaching.games.game import Match, Move, MoveKind
from netflow.ui.canvas import Mark
from netflow.ui.classroom import game_panel
from netflow.ui.classroom.board import Board, Spot, sentence
from netflow.ui.scenes.residual import VIEWS, ResidualView, added_nodes
from netflow.ui.scenes.traced import TracedScene
from netflow.ui.shell import solving
from netflow.ui.shell.state import Workspace


def play(workspace: Workspace, solved: Result, choices: Hashable) -> Result | None:
    """Lets the student solve the same problem from the same starting flow. Returns their result once finished."""
    trace = solved.trace
    assert isinstance(trace, steps.AugmentingTrace)
    first = trace.steps[0]
    start = None
    if isinstance(first, steps.Started) and first.given:
        start = Vector.of(first.flows.get(arc, 0) for arc in range(trace.arc_count))
    question = ("augmenting", choices, *solving.terminals(workspace, solved.problem).values())
    match = game_panel.match_for(workspace, question, lambda: AugmentingGame(trace.form, start, solved.chain))
    result = match.game.result
    game_panel.show(workspace, match, board, f"{result.check.capitalize()}." if result else "")
    return result


def board(match: Match[AugmentingGame]) -> Board:
    game = match.game
    result, solution, rates = game.result, game.solution, game.rates
    network = game.form.instance.network
    scene = TracedScene(
        game.chain, added_nodes(game.form), "Maximum flow", code=steps.pseudocode(network.has_shares), views=VIEWS
    )
    view = ResidualView(scene, game.form, game.arcs)
    view.update({arc: game.flow[arc] for arc in view.shown})
    view.mark(Mark.PATH, rates)
    table = scene.add_table(f"Your {game.noun}", ["Arc", "Change", "Room"])
    for arc, rate in rates.items():
        change = algebra.term(max(rate, -rate), solution.variable) if solution else ""
        table.add_row([game.arc_name(arc, rate), change, show(view.room(arc, rate))])
    if result:
        view.mark_both_ways(Mark.PROOF, result.static.proof_arcs)
    moves: dict[Spot, Move] = {}
    for arc in view.shown:
        moves["arc", view.whole[arc]] = game.meant_by(arc)
        moves["arc", view.along[arc]], moves["arc", view.back[arc]] = over(arc, 1), over(arc, -1)
    for mark, text in {Mark.PATH: f"your {game.noun}", Mark.CANDIDATE: "hint", Mark.PROOF: "proof"}.items():
        scene.add_legend(mark, text)
    # An arc of the flow view stands for both directions, whichever a click on it would mean now.
    pointed = {move.number: move for move in match.feedback.points_at if move.kind in (MoveKind.ARC, MoveKind.AGAINST)}
    Board(scene, moves | {("arc", view.whole[arc]): move for arc, move in pointed.items()}).point_out(match.feedback)
    step = steps.Finished if result else steps.Measured if solution else steps.Grown
    phase = "End" if result else f"Round {game.rounds + 1}"
    scene.end_frame(
        sentence(game, result),
        line=steps.line_of(step, network.has_shares),
        phase=phase,
        figures={"Flow": show(game.value)},
    )
    return Board(scene, moves)
