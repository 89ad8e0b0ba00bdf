"""Your turn on the Compaction page. The board is the network as it now stands."""

from netflow.compaction import steps
from netflow.teaching.games.compaction import CompactionGame
from netflow.teaching.games.game import Match, Move, MoveKind
from netflow.ui.canvas import Mark, Scene
from netflow.ui.classroom.board import Board, Spot
from netflow.ui.scenes import network as look
from netflow.ui.scenes.compaction import Pane


def board(match: Match[CompactionGame]) -> Board:
    game = match.game
    done = game.compactor.result(record=True)
    assert done.trace is not None
    network = done.trace.start
    scene = Scene(network.title or "Compaction", code=steps.PSEUDOCODE)
    look.add_nodes(scene, network)
    pane = Pane(scene, "", done.trace, {})
    history = scene.add_table("Steps", ["Step"])
    for step in done.trace.steps:
        pane.apply(step)
        history.add_row([game.describer.describe(step).move])
    moves: dict[Spot, Move] = {("node", node): Move(MoveKind.NODE, node) for node in range(len(network.nodes))}
    moves |= {("arc", pane.arc(link)): Move(MoveKind.ARC, row) for row, link in game.graph.links.items()}
    if (place := game.place) is not None:
        links = [game.graph.links[place.number]] if place.kind is MoveKind.ARC else []
        pane.mark(Mark.ENTERING, links, () if links else [place.number])
    elif done.trace.steps:
        pane.mark(Mark.CHANGED, done.trace.steps[-1].added)
    for mark, text in {Mark.ENTERING: "chosen", Mark.CHANGED: "last step", Mark.CANDIDATE: "hint"}.items():
        scene.add_legend(mark, text)
    drawn = Board(scene, moves)
    drawn.point_out(match.feedback)
    scene.add_legend(None, look.label_legend(False, network.cost_name if pane.priced else None))
    scene.end_frame(
        done.summary if game.is_over else game.prompt(),
        line=len(steps.PSEUDOCODE) - 1 if game.is_over else 0,
        phase="Compact" if game.is_over else f"Step {len(done.trace) + 1}",
        figures={"Nodes": f"{len(done.network.nodes):,}", "Arcs": f"{len(done.network.arcs):,}"},
    )
    return drawn
