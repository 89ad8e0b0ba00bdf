"""What an analyst asks of a plan: its headline figures, where the money goes, and who is served how."""

from netflow.analysis.catalogue import Analysis
from netflow.analysis.headline import Figure
from netflow.analysis.plan_table import PlanTable
from netflow.analysis.units import Measure, Units

__all__ = ["Analysis", "Figure", "Measure", "PlanTable", "Units"]
