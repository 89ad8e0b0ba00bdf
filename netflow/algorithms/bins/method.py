"""BiNS: from the cheapest plan, pivot along the efficient boundary, always where the second cost falls fastest.

M. Parpalea, "Network simplex algorithm for the bi-criteria minimum cost flow over time problem", section 3.2, Tables 3
and 4. docs/algorithms/frontier.md lists the departures from the print.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from netflow.algorithms.bins import steps
from netflow.algorithms.kit.spanning_tree import Cycle, SpanningTree
from netflow.algorithms.kit.two_criteria import TwoCriteria
from netflow.algorithms.network_simplex.method import NetworkSimplex
from netflow.model.boundary import FIRST_ONLY, SECOND_ONLY, Boundary, Plans, Point, Prove, Supports, Weights, weighted
from netflow.model.numbers import UNLIMITED, Number, divide, simplest
from netflow.model.options import EnteringRule, Options
from netflow.model.trace import Recorder
from netflow.model.vector import Indices, Vector
from netflow.model.wording import counted

NAME = "the exact bi-criteria network simplex (BiNS)"

FREE = -UNLIMITED
"""The lambda of an arc that lowers the second cost and leaves the first as it is."""


def solve(criteria: TwoCriteria, prove: Prove, options: Options) -> Boundary:
    """Finds every corner, and passes each to ``prove`` to be checked. Neither criterion may be unbounded."""
    form, watch = criteria.form, options.watch
    simplex = NetworkSimplex(form.problem, EnteringRule.BLOCK_SEARCH)
    simplex.run(watch, "Finding the cheapest plan: pivot")
    recorder = Recorder() if options.record else None
    bins = Bins(criteria, simplex.tree, recorder)

    def proved(weights: Weights) -> Vector:
        flows = form.network_flows(Vector.of(bins.tree.flow))
        prove(weights, flows, form.prices(bins.weighted_potentials(weights)))
        return flows

    corners = _Corners()
    for weights in bins.run():
        watch.tick(f"{counted(len(corners.points), 'corner')} found")
        if weights is not None:
            corners.add(bins.point, weights, proved(weights))
    proved(SECOND_ONLY)
    trace = steps.BinsTrace.of(recorder, form, criteria=criteria, problem=simplex.problem)
    return Boundary(NAME, tuple(corners.points), corners.plans(), tuple(corners.supports), trace=trace)


def from_tree(trace: steps.BinsTrace, arcs: Sequence[int], root: int) -> steps.BinsTrace:
    """The run again from another optimal tree for its first flow. The thread takes branches in the order given."""
    problem, first_flow, recorder = trace.problem, trace.steps[0].flows, Recorder()
    holding_arc = len(trace.criteria.cost2) + root
    flows = (first_flow[arc] for arc in range(len(problem.tail)))
    tree = SpanningTree(problem, flows, [holding_arc, *arcs], root=len(problem.supply) - 1)
    list(Bins(trace.criteria, tree, recorder).run())
    return replace(trace, steps=tuple(recorder.steps))


class Bins:
    """One run, from a strongly feasible tree that is optimal for the first cost.

    Artificial arcs that are still in the tree are empty and point to the root, so no pivot can put flow on them. Here
    they cost nothing, which keeps their penalty out of every lambda.
    """

    def __init__(self, criteria: TwoCriteria, tree: SpanningTree, recorder: Recorder | None = None) -> None:
        self.tree, self.recorder = tree, recorder
        real_arcs = len(criteria.cost2)
        artificial = [0] * (len(tree.flow) - real_arcs)
        self.costs: list[list[Number]] = [[*cost, *artificial] for cost in (criteria.form.problem.cost, criteria.cost2)]
        self.potentials = [tree.potentials(cost) for cost in self.costs]
        self.movable = [arc for arc in range(real_arcs) if tree.lower[arc] != tree.upper[arc]]
        self.point = Point(*(Vector.of(cost).dot(Vector.of(tree.flow)) for cost in self.costs))
        if recorder:
            flows, states = dict(enumerate(tree.flow)), dict(enumerate(tree.state))
            rows = self._rows(range(len(tree.thread)))
            recorder.add(steps.Started(flows=flows, states=states, rows=rows, point=self.point))

    def run(self) -> Iterator[Weights | None]:
        """Yields None after each pivot, and at each corner the weights of the edge that led to it."""
        slope: Number = FREE
        corner = None
        while True:
            least, steepest = self.price()
            if least != slope and self.point != corner:
                corner = self.note_corner()
                yield weights_for(slope)
            if not steepest:
                break
            slope = least
            for arc in steepest:
                if self.is_still_eligible(arc):
                    self.pivot(arc)
                    yield None
        if self.recorder:
            self.recorder.add(steps.Finished())

    def reduced_cost(self, criterion: int, arc: int) -> Number:
        potential = self.potentials[criterion]
        return self.costs[criterion][arc] - potential[self.tree.tail[arc]] + potential[self.tree.head[arc]]

    def is_eligible(self, arc: int) -> bool:
        """Whether moving the arc off its bound lowers the second cost."""
        return self.tree.state[arc] * self.reduced_cost(1, arc) < 0

    def lambdas(self) -> dict[int, Number]:
        """For each eligible arc, the change in the second cost for each unit more of the first."""
        return {
            arc: divide(self.reduced_cost(1, arc), first) if (first := self.reduced_cost(0, arc)) else FREE
            for arc in filter(self.is_eligible, self.movable)
        }

    def price(self) -> tuple[Number, tuple[int, ...]]:
        """The least lambda, 0 if there is none, and the arcs that have it. Any of them may enter."""
        lambdas = self.lambdas()
        least = min(lambdas.values(), default=0)
        steepest = tuple(arc for arc, ratio in lambdas.items() if ratio == least)
        if self.recorder:
            self.recorder.add(steps.Priced(lambdas=lambdas, steepest=steepest))
        return least, steepest

    def note_corner(self) -> Point:
        if self.recorder:
            self.recorder.add(steps.Cornered(point=self.point))
        return self.point

    def is_still_eligible(self, arc: int) -> bool:
        """An earlier pivot on the same edge may have changed the arc's reduced costs, though not their ratio."""
        eligible = self.is_eligible(arc)
        if self.recorder and not eligible:
            self.recorder.add(steps.Skipped(arc=arc))
        return eligible

    def find_cycle(self, entering_arc: int) -> Cycle:
        cycle = self.tree.cycle(entering_arc)
        if self.recorder:
            self.recorder.add(steps.Entered(arc=entering_arc, cycle=cycle))
        return cycle

    def choose_leaving_arc(self, cycle: Cycle) -> tuple[int, Number]:
        leaving_arc, delta = self.tree.leaving_arc(cycle)
        if self.recorder:
            self.recorder.add(steps.Blocked(room=self.tree.room(cycle), delta=delta, leaving_arc=leaving_arc))
        return leaving_arc, delta

    def pivot(self, entering_arc: int) -> None:
        """The paper's procedure PIVOT."""
        tree = self.tree
        cycle = self.find_cycle(entering_arc)
        leaving_arc, delta = self.choose_leaving_arc(cycle)
        rise = tree.state[entering_arc] * delta
        self.point = Point(*(simplest(y + rise * self.reduced_cost(k, entering_arc)) for k, y in enumerate(self.point)))
        old_thread = tree.thread.copy() if self.recorder else []
        tree.push(cycle, delta)
        moved = tree.exchange(entering_arc, leaving_arc)
        for potential, cost in zip(self.potentials, self.costs, strict=True):
            tree.update_potentials(potential, cost, moved)
        if self.recorder:
            rethreaded = [node for node, following in enumerate(old_thread) if tree.thread[node] != following]
            self.recorder.add(
                steps.Pivoted(
                    flows={arc: tree.flow[arc] for arc in cycle.arcs if delta},
                    states={arc: tree.state[arc] for arc in (entering_arc, leaving_arc)},
                    rows=self._rows(moved + rethreaded),
                    point=self.point,
                    entering_arc=entering_arc,
                    leaving_arc=leaving_arc,
                    delta=delta,
                )
            )

    def weighted_potentials(self, weights: Weights) -> Vector:
        """The potentials for a weighted sum of the two costs, at every node but the root."""
        return Vector.of(simplest(weighted(weights, Point(*pair))) for pair in zip(*self.potentials, strict=True))[:-1]

    def _rows(self, nodes: Iterable[int]) -> dict[int, steps.TreeRow]:
        tree, (first, second) = self.tree, self.potentials
        return {
            n: steps.TreeRow(tree.predecessor[n], tree.depth[n], tree.thread[n], (first[n], second[n])) for n in nodes
        }


def weights_for(slope: Number) -> Weights:
    """Weights under which all the plans along an edge of this lambda tie."""
    return FIRST_ONLY if isinstance(slope, float) else (-slope.numerator, slope.denominator)


class _Corners:
    """Collects the corners, and keeps of each plan only what differs from the one before."""

    def __init__(self) -> None:
        self.points: list[Point] = []
        self.supports: list[Supports] = []
        self.arcs: list[Indices] = []
        self.changes: list[Number] = []
        self.first = self.last = Vector.full(0)

    def add(self, point: Point, weights: Weights, flows: Vector) -> None:
        if self.points:
            self.arcs.append((flows - self.last).nonzero().nonzero()[0])
            self.changes += flows.take(self.arcs[-1])
            self.supports.append(Supports(weights, weights))
        else:
            self.first = flows
        self.points.append(point)
        self.last = flows

    def plans(self) -> Plans:
        return Plans.of(self.first, self.arcs, Vector.of(self.changes))
