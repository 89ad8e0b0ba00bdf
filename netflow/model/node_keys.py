"""A node's name is always text. Its key is what the caller knew it by, such as the integer 7 or the tuple (0, 1)."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, TypeAlias

from netflow.model.errors import InputError

NodeKeys: TypeAlias = Mapping[str, Any]
"""Name to key, for the nodes where the two differ."""

Nodes: TypeAlias = Hashable | Iterable[Hashable]
"""One node or several, each by its name or its key."""

NODE_COLUMNS = ("from", "to", "node", "source", "sink", "site", "customer", "supplier")
"""The headers of the columns that hold node names."""


def keys_of(named: Iterable[tuple[str, object]]) -> NodeKeys:
    """From pairs of a name and a key. A name that comes again keeps its first key."""
    first: dict[str, object] = {}
    for name, key in named:
        first.setdefault(name, key)
    return {name: key for name, key in first.items() if not isinstance(key, str) or key != name}


def keys_to_use(choice: str, keys: NodeKeys) -> NodeKeys:
    """What the argument ``labels`` of ``to_pandas`` and ``to_networkx`` asks for."""
    if choice not in ("text", "original"):
        raise InputError(f'The labels can be "text" or "original", not "{choice}".')
    return keys if choice == "original" else {}


def with_keys(table: Mapping[str, Sequence[Any]], keys: NodeKeys) -> dict[str, Sequence[Any]]:
    """The table with keys in place of node names."""
    return {
        header: [keys.get(name, name) for name in column] if keys and header in NODE_COLUMNS else column
        for header, column in table.items()
    }


def node_names(nodes: Nodes, keys: NodeKeys) -> tuple[str, ...]:
    """The names of the nodes that a caller gave. A tuple that is a node's key is that node, not a collection."""
    if isinstance(nodes, tuple) and not nodes:
        return ()

    @cache
    def names() -> dict[object, str]:
        return {key: name for name, key in keys.items() if _is_hashable(key)}

    def named(node: object) -> str | None:
        """Most keys are named as they print, which spares a pass over all the nodes."""
        if not _is_hashable(node):
            return None
        name = str(node)
        return name if name in keys and type(keys[name]) is type(node) and keys[name] == node else names().get(node)

    is_several = isinstance(nodes, Iterable) and not isinstance(nodes, str) and named(nodes) is None
    return tuple(named(node) or str(node) for node in (nodes if is_several else [nodes]))  # type: ignore[union-attr]


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
