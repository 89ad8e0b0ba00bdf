"""Equation (32) and the relative cost factors, by walking the trees.

Costs and prices are brought to a common denominator first, so that the walk adds whole numbers.
"""

import math
from collections.abc import Sequence

from netflow.algorithms.gub.basis import Basis
from netflow.algorithms.gub.block_program import BlockProgram, ColumnKind
from netflow.model.numbers import Number, divide
from netflow.model.vector import Vector


class Pricer:
    """What pricing needs that stays fixed during a phase: the costs as whole numbers, and each row's columns."""

    def __init__(self, form: BlockProgram, cost: Sequence[Number]) -> None:
        self.form = form
        self.cost_scale = math.lcm(*{x.as_integer_ratio()[1] for x in cost})
        self.costs = [[int(cost[column] * self.cost_scale) for column in block] for block in form.blocks]
        self.in_row: list[dict[int, list[tuple[int, int]]]] = [{} for _ in form.blocks]
        for block, in_row in zip(form.blocks, self.in_row, strict=True):
            for arc, column in enumerate(block):
                for row, sign in form.columns[column].entries:
                    in_row.setdefault(row, []).append((arc, sign))


class Multipliers:
    """The simplex multipliers of one basis. They last until its next pivot."""

    def __init__(self, pricer: Pricer, basis: Basis) -> None:
        self.pricer, self.trees, self.prices = pricer, basis.trees, basis.prices
        self.scale = math.lcm(pricer.cost_scale, *(price.as_integer_ratio()[1] for price in self.prices.values()))
        self.whole_prices = {row: int(price * self.scale) for row, price in self.prices.items() if price}

    def potentials(self, commodity: int) -> Vector:
        """By node, the root last."""
        whole = self.trees[commodity].potentials(self._priced_costs(commodity))
        return Vector.of(divide(potential, self.scale) for potential in whole)

    def eligible_slacks(self) -> dict[int, Number]:
        """The slacks that may enter, each with its reduced cost times ``scale``."""
        return {self.pricer.form.slack[row]: price for row, price in self.whole_prices.items() if price < 0}

    def eligible_flows(self, commodity: int) -> dict[int, Number]:
        """The same for a commodity's columns. An artificial column that has left the basis never comes back."""
        form, tree, costs = self.pricer.form, self.trees[commodity], self._priced_costs(commodity)
        potential = tree.potentials(costs)
        return {
            column: reduced
            for column, cost, tail, head in zip(form.blocks[commodity], costs, tree.tail, tree.head, strict=True)
            if (reduced := cost - potential[tail] + potential[head]) < 0
            and form.columns[column].kind is not ColumnKind.ARTIFICIAL
        }

    def _priced_costs(self, commodity: int) -> list[int]:
        factor, in_row = self.scale // self.pricer.cost_scale, self.pricer.in_row[commodity]
        costs = [cost * factor for cost in self.pricer.costs[commodity]]
        for row, price in self.whole_prices.items():
            for arc, sign in in_row.get(row, ()):
                costs[arc] += sign * price
        return costs
