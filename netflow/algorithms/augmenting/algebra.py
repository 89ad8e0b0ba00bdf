"""The variables and equations of an augmenting subgraph, written as in the paper: 0.4a = 0.5b + 0.3b."""

from collections.abc import Iterable, Sequence
from string import ascii_lowercase

from netflow.algorithms.augmenting.components import Balance, Rates, Term
from netflow.model.numbers import Number, divide, show


def variable(component: int) -> str:
    """a to z, then a2 to z2, and so on."""
    turn, letter = divmod(component, len(ascii_lowercase))
    return ascii_lowercase[letter] + (str(turn + 1) if turn else "")


def factor(value: Number) -> str:
    return f"({text})" if "/" in (text := show(value)) else text


def term(coefficient: Number, component: int) -> str:
    if coefficient < 0:
        return f"−{term(-coefficient, component)}"
    return "0" if not coefficient else ("" if coefficient == 1 else factor(coefficient)) + variable(component)


def total(terms: Iterable[Term]) -> str:
    return " + ".join(term(*part) for part in terms) or "0"


def equation(balance: Balance) -> str:
    return f"{total(balance.inflow)} = {total(balance.outflow)}"


def relations(solution: Rates) -> list[str]:
    """Each other variable in terms of the one that is left: b = 0.5a."""
    others = ((part, value) for part, value in enumerate(solution.values) if part != solution.variable)
    return [f"{variable(part)} = {term(value, solution.variable)}" for part, value in others]


def gain(source: Balance, solution: Rates) -> str:
    """What leaves the source less what comes back: a − 0.5a = 0.5a."""
    signed = [(sign, part) for sign, terms in ((1, source.outflow), (-1, source.inflow)) for part in terms]
    amounts = [amount for sign, part in signed if (amount := sign * part.coefficient * solution.values[part.component])]
    net = term(solution.gain, solution.variable)
    if not 1 < len(amounts) <= 4:
        return net
    return f"{' + '.join(term(amount, solution.variable) for amount in amounts).replace('+ −', '− ')} = {net}"


def limit(arc: str, room: Number, rate: Number, component: int) -> str:
    """How an arc limits the unknown. The quotient is the paper's normalised capacity."""
    size = max(rate, -rate)
    most = show(room) if size == 1 else f"{factor(room)} ÷ {factor(size)} = {show(divide(room, size))}"
    change = term(size, component)
    return f"{arc} has room for {show(room)} and changes by {change}, so {variable(component)} is at most {most}"


def abridged(items: Sequence[str], separator: str = ", ", width: int = 70) -> str:
    """As many as fit in about ``width`` characters, always with the first and the last."""
    kept = list(items)
    while len(kept) > 2 and len(separator.join(kept)) > width:
        del kept[-2]
    return separator.join(kept if len(kept) == len(items) else [*kept[:-1], "…", kept[-1]])
