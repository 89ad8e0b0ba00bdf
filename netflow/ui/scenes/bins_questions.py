"""The Predict question on the arc that BiNS takes next."""

from netflow.algorithms.bins import steps
from netflow.algorithms.kit.spanning_tree import ArcState
from netflow.frontier.sentences import signed
from netflow.model.numbers import show
from netflow.ui.canvas import WhichArc, WhichOf
from netflow.ui.scenes.asking import least_of
from netflow.ui.scenes.bins_basis import TwoCostBasis


def steepest(basis: TwoCostBasis, step: steps.Priced) -> WhichArc | WhichOf | None:
    """Of several eligible arcs, the best deal. A lone one is to be found, if the drawing shows the costs."""
    (first, second), best = basis.cost_names, step.steepest[0]

    def facts(arc: int) -> str:
        changes = [signed(basis.state[arc] * cost) for cost in basis.reduced_costs(arc)]
        way = "More" if basis.state[arc] is ArcState.LOWER else "Less"
        return f"{way} on {basis.arc_name(arc)}: {first} {changes[0]}, {second} {changes[1]}"

    if len(step.lambdas) > 1:
        prompt = f"Each of these moves lowers {second}. Which saves the most {second} for the extra {first}?"
        return least_of(prompt, step.lambdas, best, facts, f"slope λ = {second} ÷ {first}")
    if basis.is_crowded:
        return None
    outside = [arc for arc in range(basis.real_arcs) if basis.state[arc] is not ArcState.TREE]
    return WhichArc(
        f"Only one arc could lower {second}. Which? An arc's reduced cost is its {second} - π₂(from) + π₂(to).",
        best,
        why=f"{facts(best)} for each unit.",
        wrong={
            arc: f"{basis.arc_name(arc)} is {basis.state_name(arc)}, and its reduced cost of "
            f"{show(basis.reduced_costs(arc)[1])} saves nothing."
            for arc in outside
        },
        otherwise="That arc is in the tree, so its reduced cost is 0.",
    )
