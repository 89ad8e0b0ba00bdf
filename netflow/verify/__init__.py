"""The checker. It imports only the model, so it shares no logic with any method, engine or lowering."""

from netflow.verify.feasibility import check_plan
from netflow.verify.margins import TOLERANCE
from netflow.verify.plan import Plan
from netflow.verify.proof import Verdict, check
from netflow.verify.rejection import Rejected

__all__ = ["TOLERANCE", "Plan", "Rejected", "Verdict", "check", "check_plan"]
