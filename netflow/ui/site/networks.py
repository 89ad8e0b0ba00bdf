"""Sorts a lecturer's files into networks.

Tables belong together if they are in one folder, and their names differ only in a word such as "arcs" or "nodes".
Files that are no network by themselves then join the only network that they could belong to.
"""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from netflow import formats
from netflow.model.errors import InputError
from netflow.model.network import Network

_TABLE_WORDS = frozenset(
    ("arcs", "edges", "lanes", "links", "nodes", "vertices", "sites", "commodities", "amounts", "costs")
) | {"supply", "supplies", "demand", "demands"}
_HINT = (
    "If these files are tables of one of the networks, name them alike, such as week1_arcs.csv and week1_nodes.csv, "
    "or put that network's files in one ZIP archive."
)


@dataclass(frozen=True)
class FileGroup:
    paths: tuple[Path, ...]
    network: Network


def read(paths: Sequence[Path]) -> list[FileGroup]:
    """In the order given. Every network gets a title that no other has."""
    found: list[FileGroup] = []
    loose: dict[Path, list[tuple[Sequence[Path], InputError]]] = {}
    for group in _by_name(list({os.path.realpath(path): path for path in paths}.values())):
        try:
            found.append(_read(group))
        except InputError as error:
            loose.setdefault(group[0].parent, []).append((group, error))
    for folder, failures in loose.items():
        extra = [path for group, _ in failures for path in group]
        hosts = [at for at, host in enumerate(found) if host.paths[0].parent == folder] or list(range(len(found)))
        faults = [fault for _, error in failures for fault in error.faults]
        if len(hosts) > 1:
            raise InputError(*faults, _HINT)
        if hosts:
            found[hosts[0]] = _read([*found[hosts[0]].paths, *extra])
        else:
            found.append(_read(extra))
    return [
        replace(group, network=replace(group.network, title=t)) for group, t in zip(found, _titles(found), strict=True)
    ]


def _read(paths: Sequence[Path]) -> FileGroup:
    return FileGroup(tuple(paths), formats.read(*paths))


def _words(path: Path) -> tuple[list[str], list[str]]:
    """The words of a file's name that name its network, and those that name a table."""
    words = re.findall(r"[^\W_]+", Path(path.name.removesuffix(".gz")).stem)
    return [w for w in words if w.lower() not in _TABLE_WORDS], [w.lower() for w in words if w.lower() in _TABLE_WORDS]


def _by_name(paths: Sequence[Path]) -> list[list[Path]]:
    """A second file for the same table, such as week1.json beside week1.csv, starts another network."""
    groups: dict[tuple[object, ...], list[Path]] = {}
    seen: Counter[tuple[object, ...]] = Counter()
    for path in paths:
        own, tables = _words(path)
        key = (path.parent, *map(str.lower, own))
        table = (*key, " ".join(tables) if set(tables) - {"arcs", "edges", "lanes", "links"} else "arcs")
        groups.setdefault((*key, seen[table]), []).append(path)
        seen[table] += 1
    return list(groups.values())


def _titles(groups: Sequence[FileGroup]) -> list[str]:
    """The network's own title, or else its file's name. Where two are the same, the folder tells them apart."""
    folders = [group.paths[0].parent.resolve().name for group in groups]
    plain = [
        group.network.title or " ".join(_words(group.paths[0])[0]) or folder or "Network"
        for group, folder in zip(groups, folders, strict=True)
    ]
    titles: list[str] = []
    for title, folder in zip(plain, folders, strict=True):
        elsewhere = any(other == title and place != folder for other, place in zip(plain, folders, strict=True))
        base = f"{title} ({folder})" if elsewhere else title
        numbered = (base + f" ({number})" * (number > 1) for number in count(1))
        titles.append(next(wanted for wanted in numbered if wanted not in titles))
    return titles
