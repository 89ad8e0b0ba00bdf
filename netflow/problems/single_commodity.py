"""Maximum flow, minimum cost and the cheapest maximum flow, for one commodity and one period."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from netflow.algorithms.network_simplex import method as network_simplex
from netflow.analysis import checker
from netflow.analysis.explanation import explain
from netflow.engines import lemon
from netflow.engines.lemon_process import Lemon
from netflow.model.answer import Answer, Prices, Proof, Status
from netflow.model.errors import InputError, SolverError, TimeLimitError
from netflow.model.network import Network
from netflow.model.result import Result
from netflow.model.task import Method, Options, Problem, Task
from netflow.model.trace import check_stepping_size
from netflow.model.vector import Vector
from netflow.transforms.standard_form import StandardForm, standard_form
from netflow.transforms.terminals import pose

EXACT_FIRST_ARCS = 3_000
"""Up to this size, numbers too wide for LEMON go to the exact simplex, which is quick enough, before HiGHS."""


def solve(network: Network, problem: Problem, options: Options) -> Result:
    return solve_task(pose(network, problem, options.sources, options.sinks), options)


def solve_task(task: Task, options: Options) -> Result:
    """The first answer that passes the checker."""
    if options.record:
        check_stepping_size(len(task.network.nodes), len(task.network.arcs))
    if options.start is not None:
        try:
            checker.check_feasible(task, options.start)
        except checker.Rejected as flaw:
            raise InputError(f"The starting flow is not feasible: {flaw}. Correct it, or leave it out.") from None
    failure: SolverError | None = None
    for attempt in _attempts(task, options):
        try:
            if (answer := attempt()) is not None:
                return checked_result(task, answer, options.method)
        except TimeLimitError:
            raise
        except SolverError as error:
            failure = error
    raise SolverError(
        f"No answer passed the check ({failure}). The numbers may differ too much in size: "
        "leave a capacity empty if a very large one means no limit, or choose other units."
    )


def checked_result(task: Task, answer: Answer, method: Method) -> Result:
    tolerance = checker.check(task, answer)
    words = explain(task, answer)
    result = Result(
        network=task.network,
        problem=task.problem,
        method=method,
        engine=answer.engine,
        status=answer.status,
        summary=words.summary,
        reason=words.reason,
        verified=True,
        tolerance=tolerance,
        proof_nodes=words.nodes,
        proof_arcs=words.arcs,
        notices=task.notices,
        proof=answer.proof,
        terminals=task.terminals,
        trace=answer.trace,
        rounds=answer.rounds,
    )
    if answer.status is not Status.OPTIMAL or answer.flows is None:
        return result
    value, cost = checker.flow_value(task, answer.flows), abs(answer.flows).dot(task.network.arcs.cost)
    objective = value if task.problem is Problem.MAX_FLOW else cost
    return replace(result, flows=answer.flows, flow_value=value, cost=cost, objective=objective)


def _attempts(task: Task, options: Options) -> Iterator[Callable[[], Answer | None]]:
    """Ways to answer, best first. A named method has only itself."""
    terminals = task.terminals
    if terminals.least.take(terminals.sinks).sum() > terminals.most.take(terminals.sources).sum():
        everywhere = Prices(Vector.full(len(terminals.side), -1))
        yield lambda: Answer(Status.INFEASIBLE, "adding up supply and demand", Proof(conflict=everywhere))
        return
    form = standard_form(task)
    if options.method is not Method.AUTO:
        yield lambda: _by_named_method(form, options)
    elif task.network.has_shares:
        yield lambda: _by_highs(form, options)
        if task.problem is Problem.MAX_FLOW and len(task.network.arcs) <= EXACT_FIRST_ARCS:
            yield lambda: _by_named_method(form, replace(options, method=Method.AUGMENTING))
    else:
        yield lambda: _by_lemon(form, options)
        if len(task.network.arcs) > EXACT_FIRST_ARCS:
            yield lambda: _by_highs(form, options)
        yield lambda: network_simplex.solve(form, options)


def _by_named_method(form: StandardForm, options: Options) -> Answer:
    if options.method is Method.AUGMENTING:
        from netflow.algorithms.augmenting import method as augmenting

        return augmenting.solve(form, options)
    if options.method is Method.BIT_SCALING:
        from netflow.algorithms.bit_scaling import method as bit_scaling

        return bit_scaling.solve(form, options)
    return network_simplex.solve(form, options)


def _by_lemon(form: StandardForm, options: Options) -> Answer | None:
    engine = Lemon() if options.warm is None else options.warm.setdefault(f"{lemon.NAME} {form.task.problem}", Lemon())
    solution = engine.solve(form.problem, options.watch)
    return None if solution is None else form.answer(solution, lemon.NAME)


def _by_highs(form: StandardForm, options: Options) -> Answer:
    """In simple fractions if those prove to be exactly right, else as HiGHS gave it."""
    from netflow.engines import highs  # Slow to load, and most networks don't need it.

    answer = highs.solve(form, options.watch, options.warm)
    if (exact := highs.rounded(answer)) is None:
        return answer
    try:
        checker.check(form.task, exact)
    except checker.Rejected:
        return answer
    return exact
