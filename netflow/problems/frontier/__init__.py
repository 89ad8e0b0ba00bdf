"""The efficient boundary of two criteria: over the flows that meet the demands, or else over the maximum flows."""

from netflow.problems.frontier.result import FrontierResult, Plan
from netflow.problems.frontier.solving import check_two_criteria, solve

__all__ = ["FrontierResult", "Plan", "check_two_criteria", "solve"]
