"""Settles a conflict that is only the rounding of computed floats, such as a supply that is the sum of the demands.

As decimals, the float 0.1 + 0.7 is less than one tenth and seven tenths together. Such a number is known by its many
digits. Where a conflict is as small as their rounding, these numbers are rounded to fewer digits, in the direction that
leaves more room. Numbers with fewer digits were typed, and stay as they are.
"""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from netflow.model.instance import Instance
from netflow.model.numbers import Number, decimal_places, simplest
from netflow.model.vector import Vector

ROUNDING_ERROR = 1e-13
"""Totals that differ by no more than this part of their size may be the same sum, rounded differently."""
DIGITS = 13
TOLERANCE = 10.0 ** (1 - DIGITS)
NOTICE = (
    "The amounts miss each other only by the rounding of computed numbers, "
    f"so those with more than {DIGITS} digits were rounded to fit."
)


def with_more_room(instance: Instance) -> Iterator[Instance]:
    """First with supplies and capacities rounded up; then with demands and lower bounds rounded down as well."""
    network, terminals = instance.network, instance.terminals
    supplies = ~terminals.is_sink | instance.problem.maximises_flow
    arcs = replace(network.arcs, capacity=_rounded(network.arcs.capacity, ROUND_CEILING))
    nodes = replace(network.nodes, capacity=_rounded(network.nodes.capacity, ROUND_CEILING))
    most = _rounded(terminals.most, ROUND_CEILING).where(supplies, terminals.most)
    terminals = replace(terminals, least=terminals.least.where(~supplies), most=most)
    is_changed = (arcs.capacity, nodes.capacity) != (network.arcs.capacity, network.nodes.capacity)
    network = replace(network, nodes=nodes, arcs=arcs)
    if is_changed or most != instance.terminals.most:
        yield replace(instance, network=network, terminals=terminals)
    lower, least = _rounded(arcs.lower, ROUND_FLOOR), _rounded(terminals.least, ROUND_FLOOR)
    if lower != arcs.lower or least != terminals.least:
        terminals = replace(terminals, least=least, most=most.where(supplies | ~terminals.penalty.unlimited, least))
        yield replace(instance, network=replace(network, arcs=replace(arcs, lower=lower)), terminals=terminals)


def _rounded(amounts: Vector, direction: str) -> Vector:
    context = Context(prec=DIGITS, rounding=direction)

    def rounded(amount: Number) -> Number:
        is_decimal = isinstance(amount, Fraction) and decimal_places(amount) is not None
        if isinstance(amount, float) or not (is_decimal or amount > 2**53):
            return amount
        return simplest(Fraction(context.divide(Decimal(amount.numerator), Decimal(amount.denominator))))

    return Vector.of(map(rounded, amounts))
