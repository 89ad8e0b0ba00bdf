"""A node's name is always text. Its label is what the caller knew it by, such as the integer 7 or the tuple (0, 1)."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from netflow.model.errors import InputError

Labels: TypeAlias = Mapping[str, Any]
"""Name to label, for the nodes where the two differ."""

NODE_COLUMNS = ("from", "to", "node", "source", "sink")
"""The headers of the columns that hold node names."""


def labels_of(named: Iterable[tuple[str, object]]) -> Labels:
    """From pairs of a name and a label. A name that comes again keeps its first label."""
    first: dict[str, object] = {}
    for name, label in named:
        first.setdefault(name, label)
    return {name: label for name, label in first.items() if not isinstance(label, str) or label != name}


def labels_to_use(choice: str, labels: Labels) -> Labels:
    """What the argument ``labels`` of ``to_pandas`` and ``to_networkx`` asks for."""
    if choice not in ("text", "original"):
        raise InputError(f'The labels can be "text" or "original", not "{choice}".')
    return labels if choice == "original" else {}


def relabelled(table: Mapping[str, Sequence[Any]], labels: Labels) -> dict[str, Sequence[Any]]:
    """The table with labels in place of node names."""
    return {
        header: [labels.get(name, name) for name in column] if labels and header in NODE_COLUMNS else column
        for header, column in table.items()
    }
