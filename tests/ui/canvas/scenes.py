"""Made-up scenes that between them use everything the canvas can show."""

import random

from netflow.ui.canvas import Mark, Scene, Shape, Style

# Tlas's table 1: from, to, capacity, cost.
TLAS = [
    (1, 2, 50, 3), (1, 3, 30, 6), (1, 4, 15, 8), (2, 3, 50, 2), (2, 5, 25, 2), (3, 4, 15, 2), (3, 5, 45, 1),
    (3, 6, 10, 3), (3, 8, 15, 8), (4, 6, 10, 1), (4, 9, 20, 3), (5, 7, 90, 9), (5, 8, 10, 8), (6, 8, 60, 5),
    (7, 8, 10, 1), (7, 11, 10, 2), (8, 10, 10, 1), (8, 11, 80, 4), (9, 8, 20, 2), (9, 10, 10, 3), (10, 11, 10, 3),
]  # fmt: skip
CODE = ["start from the artificial tree", "while some arc violates optimality:"]
CODE += [f"    stage {stage} of the pivot, in a few words" for stage in range(9)] + ["the flow is optimal"]


def pivots(root=True):
    """Eleven nodes, a return arc and an artificial root, in 3 phases of 3 frames after the first."""
    scene = Scene("Network simplex", code=CODE)
    for name in range(1, 12):
        scene.add_node(str(name), shape={1: Shape.SOURCE, 11: Shape.SINK}.get(name, Shape.ORDINARY), note="π 0")
    for tail, head, capacity, cost in TLAS:
        scene.add_arc(tail - 1, head - 1, label=f"0/{capacity}\ncost {cost}", style=Style.LOWER, tooltip="A lane")
    scene.add_arc(10, 0, label="return", style=Style.AUXILIARY, layout=False)
    if root:
        hub = scene.add_node("root", shape=Shape.AUXILIARY, layout=False)
        for node in range(11):
            scene.add_arc(node, hub, style=Style.AUXILIARY)
    table = scene.add_table("Reduced costs", ["Arc", "State", "Flow", "Reduced"])
    table.replace([f"{tail} → {head}", "lower", 0, -cost] for tail, head, _, cost in TLAS)
    tree = scene.add_table("Tree", ["Node", "Depth"], ([node, 1] for node in range(1, 12)))
    for look in (Style.TREE, Style.LOWER, Style.UPPER, Style.AUXILIARY, Mark.ENTERING, Mark.PATH, Mark.LEAVING):
        scene.add_legend(look, look.capitalize())
    scene.add_legend(Mark.FAILED, "Never used")
    scene.add_legend(None, "flow/capacity")
    scene.end_frame("Start.", line=0, phase="Start", figures={"Cost": "0", "Flow": "0"})
    for pivot in range(1, 4):
        scene.mark(Mark.CANDIDATE, arcs=[2, 8, 19])
        table.light([19], mark=Mark.CANDIDATE)
        scene.end_frame(f"Pricing {pivot}.", line=2, phase=f"Pivot {pivot}", minor=True, front=table)
        scene.mark(Mark.PATH, arcs=[4, 12], against=[8, 3])
        scene.mark(Mark.ENTERING, arcs=[12])
        scene.mark(Mark.LEAVING, arcs=[8])
        table.light([12], mark=Mark.ENTERING)
        sentence = "5 to 8 enters: reduced cost 4 − 9 + 2 = −3. It closes a cycle of 4 arcs, round which 10 units fit."
        scene.end_frame(sentence, line=4, minor=pivot == 2)
        for arc in range(pivot - 1, 21, 3):
            _, _, capacity, cost = TLAS[arc]
            flow = [capacity // 2, capacity, 0, capacity // 3][arc % 4]
            style = [Style.TREE, Style.UPPER, Style.LOWER, Style.TREE][arc % 4]
            scene.set_arc(arc, flow=flow, label=f"{flow}/{capacity}\ncost {cost}", style=style)
            table.set_cell(arc, 2, flow)
        scene.set_node(4, note=f"π −{pivot * 7}")
        scene.mark(Mark.CHANGED, nodes=[4])
        scene.end_frame(f"Tree {pivot}.", line=7, figures={"Cost": f"{pivot * 500:,}", "Flow": "85"}, front=tree)
    return scene


def transport():
    scene = Scene("Transport")
    plants = [scene.add_node(name, shape=Shape.SOURCE, note="+120") for name in ("Leeds", "Lyon", "Gdańsk", "Porto")]
    shops = [scene.add_node(f"Market {number}", shape=Shape.SINK, note="−96") for number in range(1, 6)]
    for plant in plants:
        for shop in shops:
            flow = 20 * (plant + 1) * (shop - 4 - plant in (0, 1))
            scene.add_arc(plant, shop, flow=flow, label=f"{flow}\ncost {plant * shop % 11 + 2}")
    scene.add_legend("flow", "Width shows flow")
    scene.add_legend(Shape.SOURCE, "Source")
    scene.add_legend(Shape.SINK, "Sink")
    scene.end_frame(figures={"Cost": "2,310"})
    return scene


def refinery(side_by_side=False):
    """Long names, half-circles, a loop, parallel and opposite arcs, two views and a plot."""
    scene = Scene("Refinery", code=CODE[:5], views=["Before", "After"], side_by_side=side_by_side)
    names = ["North Sea crude", "Gulf imports", "Rotterdam refinery", "Cracker", "Blending", "Ruhr depot", "Airport"]
    shapes = [Shape.SOURCE, Shape.SOURCE, Shape.SPLIT, Shape.ORDINARY, Shape.ASSEMBLY, Shape.SINK, Shape.SINK]
    for name, shape in zip(names, shapes, strict=True):
        scene.add_node(name, shape=shape)
    ends = [(0, 2), (0, 2), (1, 2), (2, 3), (3, 2), (2, 4), (3, 4), (4, 5), (2, 6), (3, 3)]
    for arc, (tail, head) in enumerate(ends):
        scene.add_arc(tail, head, flow=10 * arc, label=f"{10 * arc}/120", series=arc % 5 - 1)
    for shape in Shape:
        scene.add_legend(shape, shape.capitalize())
    scene.add_legend(1, "Diesel", view="After")
    plot = scene.add_plot("Cost", "CO2", title="Boundary")
    for step, point in enumerate([(60, 64), (62, 58), (66, 53)]):
        plot.add_point(*point)
        plot.move_to(*point, str(point))
        scene.set_node(3, hidden=step == 2, view="After")
        scene.set_arc(7, label=f"{step}a", view="After")
        scene.mark(Mark.PROOF, arcs=[2], nodes=[1], view="Before")
        scene.end_frame(f"Corner {step}.", line=step)
    return scene


def periods():
    """A grid of fixed nodes, and a free sink."""
    scene = Scene("Over time")
    grid = {
        (row, time): scene.add_node(f"{'ABCD'[row]}{time}", at=(time, row)) for row in range(4) for time in range(6)
    }
    sink = scene.add_node("T", shape=Shape.SINK)
    for (row, time), node in grid.items():
        for down, later in ((1, 1), (2, 2)):
            if (row + down, time + later) in grid:
                scene.add_arc(node, grid[row + down, time + later], label=str(time + row), flow=(row + time) % 3)
        if row == 3 and time > 2:
            scene.add_arc(node, sink, style=Style.AUXILIARY)
    return scene


def tangle(nodes, arcs, seed=1):
    """A random network with cycles, loops and perhaps several parts, and a table with a row for each arc."""
    chance = random.Random(seed)
    scene = Scene("Tangle")
    for node in range(nodes):
        scene.add_node(str(node))
    for _ in range(arcs):
        flow = chance.choice([0, 0, 0, chance.randrange(50)])
        scene.add_arc(chance.randrange(nodes), chance.randrange(nodes), flow=flow, label=f"{flow}/50")
    table = scene.add_table("Arcs", ["Arc", "Flow"], ([arc, 0] for arc in range(arcs)))
    scene.end_frame("Start.")
    scene.mark(Mark.PATH, arcs=range(4))
    scene.mark(Mark.ENTERING, arcs=[arcs - 1])
    table.light([arcs - 1])
    scene.end_frame("The last arc enters.")
    return scene
