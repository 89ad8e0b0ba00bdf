"""Your turn at the network simplex. The board shows potentials, but no reduced costs."""

from netflow.algorithms.network_simplex import steps
from netflow.model.numbers import show
from netflow.solving.result import Result
from netflow.teaching.games.game import Match
from netflow.teaching.games.simplex import SimplexGame
from netflow.ui.canvas import Mark
from netflow.ui.classroom import game_panel
from netflow.ui.classroom.board import Board, sentence
from netflow.ui.scenes import network as look
from netflow.ui.scenes.answer import mark_proof
from netflow.ui.scenes.basis import BasisView, added_nodes
from netflow.ui.scenes.traced import TracedScene
from netflow.ui.shell import solving
from netflow.ui.shell.state import Workspace


def play(workspace: Workspace, solved: Result) -> Result | None:
    """Lets the student solve the same problem by hand. Returns their result once finished."""
    trace = solved.trace
    assert isinstance(trace, steps.SimplexTrace)
    question = (
        "simplex",
        solved.problem,
        trace.rule,
        trace.basis,
        *solving.terminals(workspace, solved.problem).values(),
    )
    match = game_panel.match_for(
        workspace, question, lambda: SimplexGame(trace.form, trace.rule, solved.chain, trace.basis)
    )
    result = match.game.result
    game_panel.show(workspace, match, board, f"{result.check.capitalize()}." if result else "")
    return result


def board(match: Match[SimplexGame]) -> Board:
    game = match.game
    simplex, tree, network, result = game.simplex, game.tree, game.form.instance.network, game.result
    scene = TracedScene(game.chain, added_nodes(game.form), "Network simplex", code=steps.PSEUDOCODE)
    basis = BasisView(scene, game.form, simplex.problem if simplex.is_big_m else game.form.problem)
    basis.cost = simplex.cost
    basis.update(dict(enumerate(tree.flow)), dict(enumerate(tree.state)))
    for node, potential in enumerate(simplex.potential[: basis.node_count]):
        scene.set_node(node, note=f"π {show(potential)}")
    arcs = [move.number for move in game.places()]
    columns = {"Flow": tree.flow, "Lower": tree.lower, "Cap.": tree.upper, "Cost": simplex.cost}
    if not any(tree.lower):
        del columns["Lower"]
    rows = (
        [basis.arc_name(arc), basis.state_name(arc), *(show(column[arc]) for column in columns.values())]
        for arc in arcs
    )
    table = scene.add_table("Arcs", ["Arc", "State", *columns], rows)
    if game.cycle:
        basis.mark_cycle(game.cycle, game.entering_arc)
        table.light(map(arcs.index, game.cycle.arcs), mark=Mark.PATH)
    if result:
        mark_proof(scene, result.static)
    drawn = Board(scene, {("arc", move.number): move for move in game.places()})
    drawn.point_out(match.feedback)
    scene.add_legend(Mark.PROOF, "proof")
    scene.add_legend(None, f"{look.label_legend(True, network.cost_name)}; π potential")
    step = steps.Finished if result else steps.Blocked if game.cycle else steps.Entered
    phase = "End" if result else f"Pivot {game.pivots + 1}"
    scene.end_frame(sentence(game, result), line=step.line, phase=phase, figures=_figures(game))
    return drawn


def _figures(game: SimplexGame) -> dict[str, str]:
    form, tree = game.form, game.tree
    own = range(len(form.instance.network.arcs) + len(form.reverse_arcs))
    figures = {"Cost": show(sum(tree.flow[arc] * form.problem.cost[arc] for arc in own))}
    if form.return_arc is not None:
        figures["Flow"] = show(tree.flow[form.return_arc])
    if artificial := sum(flow for flow, head in zip(tree.flow, tree.head, strict=True) if head == tree.root):
        figures["Through root"] = show(artificial)
    return figures
