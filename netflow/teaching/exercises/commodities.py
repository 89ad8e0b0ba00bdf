"""An exercise in generalised upper bounding: two commodities that compete for a few limited arcs."""

from dataclasses import replace

from netflow.algorithms.gub import steps
from netflow.algorithms.gub.basis import Case
from netflow.model.instance import Problem
from netflow.model.network import Arc, Commodity, Network
from netflow.model.tables import Table
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.exercises.dice import Dice
from netflow.teaching.exercises.kind import ExerciseKind, Size, are_friendly, by_arc, steps_of
from netflow.teaching.exercises.ladder import ladder

_GOODS = ("tea", "rice")


class GubExercise(ExerciseKind):
    name, title, page = "gub", "Multicommodity (GUB)", "multicommodity"
    problem, method = Problem.MULTICOMMODITY_MIN_COST, Method.GUB
    step_limits = (5, 7, 9)
    step_headings = ("Pivot", "Enters", "Reduced cost", "θ", "Leaves", "Case", "Full arcs, and S₁⁻¹")

    def draw(self, dice: Dice, size: Size) -> Network:
        shape = ladder(dice, *size.of(((2, 1, 1), 0), ((2, 2, 1), 1), ((2, 2, 1), 2)))
        sources, sink = [node.name for node in shape.columns[0]], shape.nodes[-1].name
        limited = [pair for pair in shape.pairs if pair[1] == sink][: size.of(1, 1, 2)]
        limited += dice.some([pair for pair in shape.pairs if pair[1] != sink], size.of(0, 1, 1))
        arcs = [
            Arc(*ends, dice.between(3, 8), cost=dice.between(1, 3))
            if ends in limited
            else Arc(*ends, cost=dice.between(1, 6))
            for ends in shape.pairs
        ]
        nodes = shape.nodes
        if size is Size.SMALL:
            nodes[2] = replace(nodes[2], x=0.8)  # Clear of the direct arcs.
            arcs += [Arc(source, sink, cost=dice.between(7, 12)) for source in sources]
        goods = []
        for name, source in zip(_GOODS, sources, strict=True):
            demand = dice.between(2, 7)
            goods.append(Commodity(name, {source: demand}, {sink: demand}))
        return Network.build(arcs, nodes, goods)

    def suits(self, result: Result, size: Size) -> bool:
        """An arc that both use has a price, phase 2 has work to do, and S₁⁻¹ is updated in more than one way."""
        assert result.trace is not None
        pivots, flows, prices = steps_of(result, steps.Pivoted), result.commodity_flows, result.prices
        assert flows is not None and prices is not None
        used, real_costs = flows.arc.tolist(), result.trace.steps.index(steps_of(result, steps.PhaseBegun)[-1])
        return (
            len(pivots) <= self.most_steps(size)
            and any(price and used.count(arc) > 1 for arc, price in enumerate(prices))
            and any(isinstance(step, steps.Pivoted) and step.theta for step in result.trace.steps[real_costs:])
            and len({step.case for step in pivots} - {Case.KEY_REPLACED}) >= size.of(1, 2, 2)
            and max(step.working.order for step in pivots) >= size.of(2, 2, 3)
            and all(are_friendly(step.values.values()) for step in pivots)
            and not any(step.by_bland for step in steps_of(result, steps.Entered))
        )

    def given_columns(self, result: Result) -> Table:
        assert isinstance(result.trace, steps.GubTrace)
        form = result.trace.form
        trees = [{form.columns[column].arc for column in tree} for tree in form.first_trees]
        return {
            f"{name} tree": ["yes" if arc in tree else "" for arc in range(len(result.network.arcs))]
            for name, tree in zip(_GOODS, trees, strict=True)
        }

    def answer(self, result: Result) -> dict[str, Table]:
        assert result.commodity_flows is not None
        assert result.prices is not None
        network, amounts = result.network, {(k, arc): x for k, arc, x in result.commodity_flows.items()}
        flows = {name: [amounts.get((k, arc), 0) for arc in range(len(network.arcs))] for k, name in enumerate(_GOODS)}
        last = {k: values for step in steps_of(result, steps.Priced) for k, values in step.potentials.items()}
        potentials = {f"π for {name}": list(last[k])[:-1] for k, name in enumerate(_GOODS)}
        limits = {"capacity": network.arcs.capacity, "cost": network.arcs.cost, "price": result.prices}
        return {
            "Flows": by_arc(network, {**flows, **limits}),
            "Potentials": {"node": network.nodes.names, **potentials},
        }

    def tasks(self, result: Result) -> list[str]:
        return [
            "The commodities share each capacity. Route both at least cost, by generalised upper bounding. Record "
            "each pivot, with its case and the inverse of the working basis S₁.",
            "Give the flows and their cost, and the prices on the arcs that prove that no plan is cheaper.",
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            "Each commodity's first tree has the arcs marked in the table, a free arc from a root to its source, and "
            "an artificial arc from the root to its sink that carries the demand. The room on each limited arc (its "
            "slack) is in the basis too.",
            "In phase 1 artificial arcs cost 1 and real arcs 0. Once the artificial arcs are empty they stay so, and "
            "phase 2 uses the real costs.",
            "A flow's reduced cost is cost + price − π(from) + π(to), with π(root) = 0, and a slack's is its arc's "
            "price. The most negative enters, and the flow or slack that runs out first leaves.",
            "In a tie take tea, then rice, then slacks, each in the order of the table; but an artificial arc leaves "
            "before any other.",
        ]
