"""A checked solution in words, with the user's own arcs and nodes: what it is, why it holds, and where."""

from netflow.model.instance import Instance
from netflow.solving.explain import commodities, single
from netflow.solving.explain.words import Explanation, Proved, Words
from netflow.solving.lowering.origins import Origins

__all__ = ["Explanation", "Proved", "explain"]


def explain(instance: Instance, proved: Proved, origins: Origins) -> Explanation:
    """``instance`` is the user's, and ``origins`` leads back to it from the one that was solved."""
    words = Words(instance, proved, origins)
    if proved.verdict.ray is not None:
        return words.unbounded(proved.verdict.ray)
    return commodities.explain(words) if instance.commodities else single.explain(words)
