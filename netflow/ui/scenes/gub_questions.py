"""The Predict questions of generalised upper bounding.

Only one commodity's tree is in view, and the tables put the best first, so each question brings its own numbers.
"""

from collections.abc import Mapping

from netflow.algorithms.gub import steps
from netflow.algorithms.kit.spanning_tree import NONE
from netflow.frontier.sentences import signed
from netflow.model.numbers import Number, show, simplest
from netflow.ui.canvas import HowMuch, WhichOf
from netflow.ui.scenes.asking import least_of
from netflow.ui.scenes.gub_basis import TreesView

_FORMULA = "cost + price - π(from) + π(to)"


def entering(trees: TreesView, eligible: Mapping[int, Number], column: int) -> HowMuch | WhichOf | None:
    """Made once ``trees`` has the new potentials."""

    def facts(number: int) -> str:
        own, name = trees.form.columns[number], trees.column_name(number)
        if own.commodity == NONE:
            return f"{name}: price {show(eligible[number])}"
        tail, head = (trees.potentials[own.commodity][node] for node in (own.tail, own.head))
        cost = simplest(eligible[number] + tail - head - (price := trees.toll(number)))
        return f"{name}: cost {show(cost)}, price {show(price)}, π from {show(tail)} to {show(head)}"

    if len(eligible) > 1:
        prompt = f"With the new prices and potentials, which of these saves the most? Reduced cost = {_FORMULA}."
        return least_of(prompt, eligible, column, facts, "reduced cost")
    if trees.form.columns[column].commodity == NONE:
        return None
    prompt = f"New prices and potentials give {facts(column)}. What is its reduced cost?"
    return HowMuch(prompt, eligible[column], why=f"It is {_FORMULA}. That is negative, so this flow enters.")


def leaving(trees: TreesView, step: steps.Blocked, change: Mapping[int, Number]) -> HowMuch | WhichOf:
    assert step.leaving is not None

    def facts(number: int) -> str:
        held = ", but must stay at 0" * (change[number] > 0)
        return f"{trees.column_name(number)}: {show(trees.value[number])} now, {signed(change[number])} a unit{held}"

    if len(step.ratios) > 1:
        prompt = "As flow moves, which of these runs out first, and so leaves the basis?"
        return least_of(prompt, step.ratios, step.leaving, facts, "ratio of amount to fall")
    prompt = f"Only one amount limits the move, {facts(step.leaving)}. How many units θ can move?"
    return HowMuch(prompt, step.ratios[step.leaving], why="θ is that amount, divided by its fall for each unit.")
