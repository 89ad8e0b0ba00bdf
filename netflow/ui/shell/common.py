"""What visitors who come by the same address have in common.

A visit's first run depends on the address alone, so what it works out holds nothing of the visitor's own beyond what
the address does. No later run reads or adds anything here.
"""

import asyncio
import gzip
import json
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

from netflow.ui.shell import links
from netflow.ui.shell.routes import Route

T = TypeVar("T")

_MOST_VALUES = 16


@dataclass(eq=False)
class Common:
    values: dict[Hashable, object] = field(default_factory=dict)
    player: bytes | None = None
    """What the lesson's player was sent, as gzipped JSON."""


_by_address: WeakValueDictionary[Hashable, Common] = WeakValueDictionary()
_lasting: deque[Common] = deque(maxlen=128)
_waiting: set[Callable[[], object]] = set()
_current: ContextVar[Common | None] = ContextVar("common", default=None)


def _key(route: Route, parameters: Mapping[str, str]) -> Hashable:
    return route, *map(parameters.get, links.PARAMETERS)


def join(route: Route, parameters: Mapping[str, str], is_lasting: bool) -> Common:
    """Unless it ``is_lasting``, it is kept only while some visitor holds on to it."""
    common = _by_address.setdefault(_key(route, parameters), Common())
    if is_lasting and common not in _lasting:
        _lasting.append(common)
    return common


@contextmanager
def sharing(common: Common | None) -> Iterator[None]:
    token = _current.set(common)
    try:
        yield
    finally:
        _current.reset(token)


def value(key: Hashable, compute: Callable[[], T]) -> T:
    """What an earlier visitor worked out for this key, if there was one."""
    if (common := _current.get()) is None:
        return compute()
    if key in common.values:
        return cast(T, common.values[key])
    return cast(T, common.values.setdefault(key, compute())) if len(common.values) < _MOST_VALUES else compute()


def keep_player(data: Mapping[str, Any]) -> None:
    if (common := _current.get()) and common.player is None:
        common.player = gzip.compress(json.dumps(data).encode(), 1)
        for wake in _waiting.copy():
            wake()


def player(route: Route, parameters: Mapping[str, str]) -> bytes | None:
    common = _by_address.get(_key(route, parameters))
    return common.player if common else None


async def player_within(seconds: float, route: Route, parameters: Mapping[str, str]) -> bytes | None:
    """For the first visitor by an address, this waits for their own first run."""
    kept = asyncio.Event()
    _waiting.add(wake := partial(asyncio.get_running_loop().call_soon_threadsafe, kept.set))
    try:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while not (data := player(route, parameters)):
                    await kept.wait()
                    kept.clear()
                return data
        return None
    finally:
        _waiting.remove(wake)
