"""A student who follows an exercise's printed rules takes the steps of its solution."""

from netflow.algorithms.kit.flow_steps import Augmented
from netflow.algorithms.push_relabel.method import Pushed, Relabelled
from netflow.teaching.exercises.kind import steps_of
from tests.made_exercises import every_size, many


class ByHand:
    def __init__(self, network):
        self.arcs, self.flow = list(network.arcs), [0] * len(network.arcs)

    def ways(self, node):
        """(arc, sign, where it leads), in the order of the table."""
        ends = ((number, arc.tail == node, arc) for number, arc in enumerate(self.arcs) if node in (arc.tail, arc.head))
        return [(number, 1, arc.head) if along else (number, -1, arc.tail) for number, along, arc in ends]

    def room(self, way):
        arc, sign, _ = way
        return self.arcs[arc].capacity - self.flow[arc] if sign > 0 else self.flow[arc]

    def depth_first(self, ways, seen):
        for way in ways:
            if self.room(way) and way[2] not in seen:
                seen.add(way[2])
                if (rest := [] if way[2] == "t" else self.depth_first(self.ways(way[2]), seen)) is not None:
                    return [way, *rest]
        return None


@every_size
def test_ford_fulkerson(size):
    for exercise in many("ford-fulkerson", size):
        hand, paths = ByHand(exercise.network), []
        order = hand.ways("s")
        while path := hand.depth_first(order, {"s"}):
            amount, after = min(map(hand.room, path)), order.index(path[0]) + 1
            order = order[after:] + order[:after]
            for arc, sign, _ in path:
                hand.flow[arc] += sign * amount
            paths.append([arc for arc, _, _ in path])
        assert paths == [[way // 2 for way in step.path] for step in steps_of(exercise.result, Augmented)]


@every_size
def test_push_relabel(size):
    for exercise in many("push-relabel", size):
        hand, names, done = ByHand(exercise.network), exercise.network.nodes.names, []
        height, excess = dict.fromkeys(names, 0) | {"s": len(names)}, dict.fromkeys(names, 0)
        for arc, _, node in hand.ways("s"):
            hand.flow[arc] = excess[node] = hand.arcs[arc].capacity
        queue = sorted(node for node in names if excess[node])
        while queue:
            ways = sorted(filter(hand.room, hand.ways(node := queue[0])), key=lambda way: -way[1])
            if way := next((way for way in ways if height[way[2]] == height[node] - 1), None):
                (arc, sign, other), amount = way, min(excess[node], hand.room(way))
                hand.flow[arc] += sign * amount
                excess[node], excess[other] = excess[node] - amount, excess[other] + amount
                queue = [name for name in dict.fromkeys([*queue, other]) if excess[name] and name not in "st"]
                done.append((arc, amount))
            else:
                height[node] = 1 + min(height[other] for _, _, other in ways)
                done.append((node, height[node]))
        assert done == [
            (step.way // 2, step.amount) if isinstance(step, Pushed) else (names[step.node], step.height)
            for step in steps_of(exercise.result, Pushed | Relabelled)
        ]
