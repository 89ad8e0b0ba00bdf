"""HiGHS's branch and bound, with word of its progress and a way to stop it that keeps the best solution."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from netflow.model.errors import SolverError, TimeLimitError
from netflow.model.vector import Indices
from netflow.solving.engines.linear_program import Floats, LinearProgram

GAP = 1e-9
"""HiGHS would by default stop at 1e-4."""

_Status = highspy.HighsModelStatus


@dataclass(frozen=True)
class Progress:
    values: Floats | None
    """The best solution. While the search runs, only when it is new."""
    objective: float
    bound: float
    """Infinite if there is no solution, and minus infinity if the program is unbounded."""
    is_final: bool = False


def search(
    lp: LinearProgram, cost: Floats, offset: float, whole: Indices, listener: Callable[[Progress], None]
) -> Progress:
    """``whole`` are the columns of whole numbers. The listener may stop the search with a TimeLimitError."""
    highs, raised = lp.highs, list[BaseException]()
    highs.changeColsIntegrality(len(whole), whole.astype(np.int32), np.ones(len(whole), dtype=np.uint8))
    highs.changeObjectiveOffset(offset)
    for name, value in (
        ("mip_rel_gap", GAP),
        ("mip_abs_gap", 0.0),
        ("primal_feasibility_tolerance", 1e-7),
        ("dual_feasibility_tolerance", 1e-7),
    ):
        highs.setOptionValue(name, value)

    def tell(event: Any, values: Floats | None = None) -> None:
        try:
            if not raised:
                listener(Progress(values, event.data_out.mip_primal_bound, event.data_out.mip_dual_bound))
        except BaseException as error:  # It must not pass through HiGHS's own code, so it is raised again below.
            raised.append(error)

    def may_interrupt(event: Any) -> None:
        tell(event)
        event.interrupt(bool(raised))

    highs.cbMipInterrupt.subscribe(may_interrupt)
    highs.cbMipImprovingSolution.subscribe(lambda event: tell(event, np.array(event.data_out.mip_solution)))
    try:
        status = lp.minimise_once(cost)
    except TimeLimitError:
        status = _Status.kTimeLimit
    finally:
        highs.cbMipInterrupt.clear()
        highs.cbMipImprovingSolution.clear()
    if raised and not isinstance(raised[0], TimeLimitError):
        raise raised[0]
    if status == _Status.kUnboundedOrInfeasible and cost.any():
        is_feasible = search(lp, np.zeros_like(cost), 0, whole, lambda _: None).bound < math.inf
        status = _Status.kUnbounded if is_feasible else _Status.kInfeasible
    if status in (_Status.kInfeasible, _Status.kUnbounded, _Status.kUnboundedOrInfeasible):
        return Progress(None, math.inf, -math.inf if status == _Status.kUnbounded else math.inf, is_final=True)
    if status not in (_Status.kOptimal, _Status.kTimeLimit, _Status.kInterrupt):
        raise SolverError(f"HiGHS could not choose the openings: {highs.modelStatusToString(status)}.")
    info = highs.getInfo()
    if highs.getModelStatus() != status:  # Time ran out before this search began.
        return Progress(None, math.inf, -math.inf)
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Progress(None, math.inf, info.mip_dual_bound)
    values = np.array(highs.getSolution().col_value)
    return Progress(values, info.objective_function_value, info.mip_dual_bound, status == _Status.kOptimal)
