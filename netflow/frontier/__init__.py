"""The efficient boundary of two criteria: over the flows that meet the demands, or else over the maximum flows."""

from netflow.frontier.result import BoundaryPlan, FrontierResult
from netflow.frontier.solving import check_two_criteria, solve, underlying_problem

__all__ = ["BoundaryPlan", "FrontierResult", "check_two_criteria", "solve", "underlying_problem"]
