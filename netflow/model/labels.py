"""A node's name is always text. Its label is what the caller knew it by, such as the integer 7 or the tuple (0, 1)."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from netflow.model.errors import InputError

Labels: TypeAlias = Mapping[str, Any]
"""Name to label, for the nodes where the two differ."""

Nodes: TypeAlias = Hashable | Iterable[Hashable]
"""One node or several, each by its name or its label."""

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


def node_names(nodes: Nodes, labels: Labels) -> tuple[str, ...]:
    """The names of the nodes that a caller gave. A tuple that is a node's label is that node, not a collection."""
    if isinstance(nodes, tuple) and not nodes:
        return ()
    names = {label: name for name, label in labels.items() if _is_hashable(label)}

    def labelled(node: object) -> str | None:
        return names.get(node) if _is_hashable(node) else None

    is_several = isinstance(nodes, Iterable) and not isinstance(nodes, str) and labelled(nodes) is None
    return tuple(labelled(node) or str(node) for node in (nodes if is_several else [nodes]))  # type: ignore[union-attr]


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
