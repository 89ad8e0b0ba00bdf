"""Short ways to put a flow by arc before the checker."""

from netflow.model.solution import Flows
from netflow.verify import Plan, check_plan


def feasible_value(instance, flows):
    """The flow's value, after the checker has found it feasible."""
    plan = Plan(instance, Flows.by_arc(flows))
    check_plan(plan)
    return plan.value
