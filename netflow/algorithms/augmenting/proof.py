"""From the potentials of the linear program to the prices that the checker confirms.

If the potentials show that moving a group would gain, then one of its arcs is full or empty, and that arc is given the
whole gain as its price. Split and mix prices bring the reduced costs of the group's other arcs to 0.
"""

from collections.abc import Iterable, Mapping, Sequence

from netflow.algorithms.augmenting.residual import Arcs
from netflow.algorithms.augmenting.share_groups import ShareGroup, families
from netflow.algorithms.kit.elimination import null_space
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.model.numbers import Number, divide, simplest
from netflow.model.solution import Prices
from netflow.model.vector import Vector

_CONSTANT = -1


def prices(
    form: StandardForm,
    arcs: Arcs,
    groups: Iterable[ShareGroup],
    flow: Sequence[Number],
    potentials: Mapping[int, Number],
) -> Prices:
    """The proof of a maximum, from potentials under which no open move carries flow to a lower potential."""
    gaps: dict[int, Number] = {}
    for group in groups:
        rises = {arc: potentials.get(arcs.head[arc], 0) - potentials.get(arcs.tail[arc], 0) for arc in group.shares}
        gaps |= {arc: -rise for arc, rise in rises.items()}
        if not group.locked and (total := sum(group.shares[arc] * rise for arc, rise in rises.items())):
            stop = next(arc for arc in group.shares if not arcs.room(arc, flow[arc], -total))
            gaps[stop] += divide(total, group.shares[stop])
    by_node = Vector.of(potentials.get(node, 0) for node in range(len(form.problem.supply)))
    return _with_share_prices(form, form.prices(by_node), gaps)


def clash(form: StandardForm, arcs: Arcs, groups: Iterable[ShareGroup]) -> Prices | None:
    """The conflict in a group whose shares can't meet one arc's lower bound within another's capacity, if any."""
    for group in groups:
        shares = group.shares
        if len(shares) == 1:
            continue
        least, forced = max((divide(arcs.lower[arc], share), arc) for arc, share in shares.items())
        most, full = min((divide(arcs.upper[arc], share), arc) for arc, share in shares.items())
        if least > (0 if group.locked else most):
            gaps = {forced: divide(1, shares[forced])} | ({} if group.locked else {full: divide(-1, shares[full])})
            return _with_share_prices(form, Prices.of(Vector.full(len(form.instance.network.nodes))), gaps)
    return None


def _with_share_prices(form: StandardForm, bare: Prices, gaps: Mapping[int, Number]) -> Prices:
    """Split and mix prices that add up to each arc's gap. Only an arc with both shares leaves anything to solve."""
    arcs = form.instance.network.arcs
    splits, mixes = families(arcs)
    split: dict[int, Number] = {arc: gaps.get(arc, 0) for family in splits for arc in family}
    both = {arc for family in mixes for arc in family if arc in split}
    equations = []
    for family in splits:
        known = sum(share * split[arc] for arc, share in family.items() if arc not in both)
        equations.append({arc: share for arc, share in family.items() if arc in both} | {_CONSTANT: known})
    for family in mixes:
        known = sum(share * gaps.get(arc, 0) for arc, share in family.items())
        equations.append({arc: -share for arc, share in family.items() if arc in both} | {_CONSTANT: known})
    solution = null_space(equations, [_CONSTANT])[_CONSTANT]
    split |= {arc: solution.get(arc, 0) for arc in both}
    mix = {arc: gaps.get(arc, 0) - split.get(arc, 0) for family in mixes for arc in family}
    by_arc = [Vector.of(simplest(part.get(arc, 0)) for arc in range(len(arcs))) for part in (split, mix)]
    return Prices.of(bare.potentials, bare.value_price, *by_arc)
