"""What a link carries: a sample's name or a small network, the page's choices, and a frame. None of it is trusted.

    /network_simplex?sample=first_pivots&with={"entering_rule":"first-eligible"}&frame=12
    /maximum_flow?network=<the JSON document, gzipped, in URL-safe base64>

Links that have been handed out must keep working, so these names don't change.
"""

import base64
import binascii
import gzip
import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from netflow import formats
from netflow.formats import document, sources
from netflow.model import limits
from netflow.model.errors import InputError, LimitError
from netflow.model.network import Network
from netflow.samples import Sample, samples
from netflow.ui.canvas import Scene

LONGEST = 6_000
"""Characters. Many servers and proxies refuse an address of more than 8,000."""

_MOST_ROWS = 1_000
"""Nodes, arcs and amounts together."""
_PLACES = ("frame", "step")
PARAMETERS = ("sample", "network", "with", *_PLACES)
_REMEDY = "Ask for the link again, or for the network as a file."


def _is_whole(value: object) -> bool:
    return type(value) is int and 0 <= value < 2**31


def _is_number(value: object) -> bool:
    return (type(value) is float and math.isfinite(value)) or (type(value) is int and abs(value) < 2**53)


def _list_of(is_item: Callable[[object], bool]) -> Callable[[object], bool]:
    return lambda value: isinstance(value, list | tuple) and all(map(is_item, value))


_CHECKS: dict[str, Callable[[object], bool]] = {
    **dict.fromkeys(("sources", "sinks", "focus"), _list_of(lambda name: isinstance(name, str))),
    **dict.fromkeys(("horizon", "corner", "max_open"), _is_whole),
    **dict.fromkeys(
        ("compact_first", "your_turn", "fix_openings", "fix_openings_for_gub"), lambda value: isinstance(value, bool)
    ),
    **dict.fromkeys(("horizons", "tree_arcs", "full_arcs"), _list_of(_is_whole)),
    "start": _list_of(_is_number),
    "budget": _is_number,
}


def _fits(name: str, value: object) -> bool:
    """Whether a link may carry this value. A setting with no check is a list's choice, which the list checks."""
    if value is None:
        return name in ("horizon", "budget", "max_open")
    return _CHECKS[name](value) if name in _CHECKS else isinstance(value, str | bool) or _is_number(value)


@dataclass(frozen=True)
class Link:
    source: Sample | Network | None
    """None leaves the visitor's network open. The choices are then for the sample that may stand in for it."""
    settings: dict[str, Any]
    frame: int | None = None
    """Counted from 0. In the address it counts from 1, as the player does."""
    step: int | None = None
    """The same for the method's recorded steps, which released links count. A lesson has more frames than steps."""

    def first_frame(self, scene: Scene) -> int:
        if self.step and scene.step_frames:
            return scene.step_frames[min(self.step, len(scene.step_frames) - 1)]
        return min(self.frame or self.step or 0, scene.frame_count - 1)


def query(network: Network, sample: str | None, settings: Mapping[str, Any]) -> str | None:
    """The query of a link to this network, or None if it is too large for one."""
    if sample is not None:
        parts, preset = {"sample": sample}, samples()[sample].settings
    elif len(network.arcs) + len(network.nodes) + len(network.amounts) <= _MOST_ROWS:
        packed = gzip.compress(document.dumps(network), mtime=0)
        parts, preset = {"network": base64.urlsafe_b64encode(packed).decode().rstrip("=")}, {}
    else:
        return None
    chosen = choices({name: x for name, x in settings.items() if preset.get(name) != x})
    text = "&".join(filter(None, [urlencode(parts), chosen]))
    return text if len(text) <= LONGEST else None


def choices(settings: Mapping[str, Any]) -> str:
    """The part of a query that holds the choices. Empty if there are none."""
    chosen = {name: x for name, x in settings.items() if _fits(name, x)}
    return urlencode({"with": json.dumps(chosen, separators=(",", ":"))}) if chosen else ""


def on_page(link: Link, page: str) -> Link:
    """A link that was made before its page had some choice still opens what it did.

    Maximum flow once had only augmenting subgraphs. The network simplex had only the big M start, which matters to a
    link to a step, a game or an exercise.
    """
    named = {*link.settings, *(link.source.settings if isinstance(link.source, Sample) else ())}
    if page == "maximum_flow" and "flow_method" not in named:
        return replace(link, settings=link.settings | {"flow_method": "augmenting"})
    is_placed = link.step is not None or link.settings.keys() & {"your_turn", "exercise"}
    if page != "network_simplex" or not is_placed or named & {"first_tree", "cost_method"}:
        return link
    return replace(link, settings=link.settings | {"first_tree": "big-m"})


def parse(parameters: Mapping[str, str]) -> Link | None:
    """None if the address names no network, no choices and no place in a run."""
    if sum(map(len, parameters.values())) > 2 * LONGEST:
        raise InputError(f"The link is too long. {_REMEDY}")
    source: Sample | Network | None = None
    if (name := parameters.get("sample")) is not None:
        if name not in samples():
            raise InputError(
                f'The link names the sample "{name[:60]}", which does not exist. Choose one on the home page.'
            )
        source = samples()[name]
    elif "network" in parameters:
        source = _network(parameters["network"])
    elif not parameters.keys() & {"with", *_PLACES}:
        return None
    return Link(source, _settings(parameters.get("with", "{}")), *(_place(parameters, name) for name in _PLACES))


def _place(parameters: Mapping[str, str], name: str) -> int | None:
    if (text := parameters.get(name, "")) and not (text.isascii() and text.isdigit() and len(text) < 9):
        raise InputError(f"The link's {name} is not a whole number. {_REMEDY}")
    return max(int(text) - 1, 0) if text else None


def _network(text: str) -> Network:
    try:
        data = base64.urlsafe_b64decode(text + "=" * (-len(text) % 4))
    except (binascii.Error, ValueError):
        raise InputError(f"The link is damaged, perhaps cut short. {_REMEDY}") from None
    too_large = LimitError(f"The link holds more than a link may. {_REMEDY}")
    try:
        upload = sources.load(formats.Upload("The link", data), limits.LINK_BYTES)
    except LimitError:
        raise too_large from None
    # Other formats can describe a huge network in a few bytes, and the app never puts them in a link.
    if not document.is_json(upload.data):
        raise InputError(f"The link does not hold a netflow JSON document. {_REMEDY}")
    if document.size(upload.name, upload.data) > _MOST_ROWS:
        raise too_large
    return formats.read(upload)


def _settings(text: str) -> dict[str, Any]:
    try:
        settings = json.loads(text)
    except (ValueError, RecursionError):
        settings = None
    if not isinstance(settings, dict) or not all(_fits(name, value) for name, value in settings.items()):
        raise InputError(f"The choices in the link can't be read. {_REMEDY}")
    return {name: tuple(value) if isinstance(value, list) else value for name, value in settings.items()}
