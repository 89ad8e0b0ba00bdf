"""What ``auto`` tries, best first, chosen from the instance's features.

HiGHS and SciPy are slow to load, so they are imported only when they are needed.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from netflow.algorithms.kit.standard_form import standard_form
from netflow.model import limits
from netflow.model.instance import PLAIN, SHARES, YIELDS, Instance, Problem
from netflow.model.options import Options
from netflow.model.solution import Solution
from netflow.solving.attempts import Attempt
from netflow.solving.engines import lemon
from netflow.solving.engines.lemon_process import Lemon
from netflow.solving.engines.rounding import rounded_first
from netflow.solving.formulation import Formulation
from netflow.solving.methods import Method

SCIPY_FROM_ARCS = 5_000
"""Below this, LEMON finds a maximum flow sooner than SciPy loads."""
EXACT_FIRST_ARCS = 3_000
"""Up to this size, what LEMON can't take goes to the exact network simplex, which is quick enough, before HiGHS."""
EXACT_FIRST_COLUMNS = 1_500
"""Up to this many commodities times arcs, an exact method is preferred to an approximate answer."""
COLUMNS_A_TERMINAL = 20
"""Path generation has a row for each demand. With fewer columns than this for each, one linear program is quicker."""
EXACT_LAST_COLUMNS = 200_000
"""Up to this many, the exact simplex is tried when all else has failed."""


def attempts(instance: Instance, options: Options) -> Iterator[Attempt[Solution]]:
    columns = instance.commodity_count * len(instance.network.arcs)
    by_highs = partial(_by_highs, instance, options)
    if instance.features <= PLAIN:
        is_plain_flow = instance.problem is Problem.MAX_FLOW and "arcs.lower" not in instance.features
        if is_plain_flow and columns >= SCIPY_FROM_ARCS and options.warm is None:
            yield partial(_by_scipy, instance, options)
        yield partial(_by_lemon, instance, options)
        if columns > EXACT_FIRST_ARCS:
            yield by_highs
        yield lambda: [Method.NETWORK_SIMPLEX.solve(instance, options)]
    elif instance.commodities and not instance.features & (SHARES | YIELDS):
        engines = [partial(_by_paths, instance, options, floats_too=columns > EXACT_FIRST_COLUMNS)]
        engines += [by_highs] * (EXACT_FIRST_COLUMNS < columns <= limits.PROGRAM_COLUMNS)
        yield from engines[::-1] if columns < COLUMNS_A_TERMINAL * len(instance.terminals) else engines
        if columns <= EXACT_FIRST_COLUMNS:
            yield partial(_by_exact_simplex, instance, options)
        if columns <= limits.GUB_COLUMNS:
            yield lambda: [Method.GUB.solve(instance, options)]
    else:
        yield by_highs
        if columns <= EXACT_LAST_COLUMNS:
            yield partial(_by_exact_simplex, instance, options)


def _by_lemon(instance: Instance, options: Options) -> Iterator[Solution]:
    form = standard_form(instance)
    engine = Lemon() if options.warm is None else options.warm.setdefault(f"{lemon.NAME} {instance.problem}", Lemon())
    if (solution := engine.solve(form.problem, options.watch)) is not None:
        yield form.lift(solution, lemon.NAME)
        if not form.problem.cost.is_exact:
            # The prices were given as floats, which lose the small costs beside a huge one.
            in_full = replace(form.problem, cost=form.problem.cost.in_full())
            yield replace(form, problem=in_full).lift(solution, lemon.NAME)


def _by_scipy(instance: Instance, options: Options) -> Iterator[Solution]:
    from netflow.solving.engines import maximum_flow

    form = standard_form(instance)
    if (solution := Lemon().solve(form.problem, options.watch, maximum_flow.solve)) is not None:
        yield form.lift(solution, maximum_flow.NAME)


def _by_highs(instance: Instance, options: Options) -> Iterator[Solution]:
    from netflow.solving.engines.highs import Highs

    formulation = Formulation(instance)
    return rounded_first(formulation.solve(Highs(formulation.program, options.watch, options.warm)))


def _by_paths(instance: Instance, options: Options, floats_too: bool) -> Iterator[Solution]:
    from netflow.solving.engines.paths import generation

    return rounded_first(generation.solve(instance, options.watch), floats_too)


def _by_exact_simplex(instance: Instance, options: Options) -> Iterator[Solution]:
    from netflow.solving.engines.exact_simplex import ExactSimplex

    formulation = Formulation(instance)
    yield formulation.solve(ExactSimplex(formulation.program, options.watch))
