"""The efficient boundary of two criteria: over the flows that meet the demands, or else over the maximum flows."""

from netflow.problems.frontier.result import BoundaryPlan, FrontierResult
from netflow.problems.frontier.solving import check_two_criteria, solve

__all__ = ["BoundaryPlan", "FrontierResult", "check_two_criteria", "solve"]
