"""The drawings of an exercise's question."""

from netflow.algorithms.kit.matrix import MatrixTrace
from netflow.model.network import Network
from netflow.model.numbers import show
from netflow.model.vector import Vector
from netflow.solving.methods import Method
from netflow.teaching.exercises import Exercise
from netflow.teaching.matrix_text import MatrixText
from netflow.ui.canvas import Scene
from netflow.ui.scenes import network as look
from netflow.ui.scenes.matrix_view import MatrixView
from netflow.ui.scenes.multicommodity import show_ends


def question(exercise: Exercise, *, labelled: bool = True) -> Scene:
    """The network or matrix with its data and no flow. Without labels it is a copy for the student to write on."""
    if not isinstance(trace := exercise.result.trace, MatrixTrace):
        return _network(exercise.network, labelled)
    view = MatrixView(MatrixText(trace.matrix), exercise.title)
    view.show_question(is_assignment=exercise.result.method is Method.HUNGARIAN, is_blank=not labelled)
    return view.scene


def _network(network: Network, labelled: bool) -> Scene:
    scene, arcs = Scene(network.title), network.arcs
    nodes = look.add_nodes(scene, network)
    if network.commodities:
        show_ends(scene, network, nodes, network.commodities)
    for node in () if labelled else nodes.values():
        scene.set_node(node, note="")
    columns = {"cost": arcs.cost, network.cost2_name or "": arcs.cost2, "transit": Vector(arcs.transit_time)}
    given = {name: column for name, column in columns.items() if column.any()}
    for number, (arc, tail, head) in enumerate(zip(arcs, arcs.tail.tolist(), arcs.head.tolist(), strict=True)):
        facts = [f"{name} {show(column[number])}" for name, column in given.items()]
        label = look.flow_label(None, arc.capacity, share=arc.ratio, more=facts)
        scene.add_arc(tail, head, label=label if labelled else "")
    scene.add_legend(None, look.label_legend(False))
    return scene
