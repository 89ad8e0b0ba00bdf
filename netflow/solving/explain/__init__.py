"""A checked solution in words, with the user's own arcs and nodes: what it is, why it holds, and where."""

from dataclasses import replace

from netflow.solving.explain import commodities, single
from netflow.solving.explain.headlines import headline
from netflow.solving.explain.words import Explanation, Proved, Words
from netflow.solving.lowering.origins import Origins
from netflow.verify import Plan

__all__ = ["Explanation", "Proved", "explain", "headline"]


def explain(proved: Proved, origins: Origins, plan: Plan | None) -> Explanation:
    """``origins`` leads back from the instance that was solved to the user's, on which ``plan`` is the optimum."""
    words = Words(origins.original, proved, origins)
    if proved.verdict.ray is not None:
        return words.unbounded(proved.verdict.ray)
    explanation = commodities.explain(words) if words.instance.commodities else single.explain(words)
    return explanation if plan is None else replace(explanation, summary=headline(plan))
