"""The JSON document: a whole network, finished or not, with a line for each node, arc, commodity and amount.

Version 2 only adds keys to version 1, and leaving one out means what version 1 meant. So one reader opens both.
"""

import difflib
import json
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from netflow.formats import json_values, reading_file
from netflow.formats.report import ImportReport
from netflow.formats.sources import refusal, too_many
from netflow.model import limits
from netflow.model.amounts import Amount
from netflow.model.edits import Edit, How, fields_named
from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, FIELDS, NODE_FIELDS, Field, Kind
from netflow.model.messages import Message
from netflow.model.network import Arc, Commodity, Network, Node, Role
from netflow.model.notices import saved_guess, texts_to_save
from netflow.model.numbers import Number, exact, exact_text
from netflow.model.scenario import Action, Change, Scenario
from netflow.model.validation import MOST_OF_A_KIND
from netflow.model.wording import listed

FORMAT = "netflow"
VERSION = 2
"""The version that is written. All up to it are read."""

_Item = TypeVar("_Item")
_Readers = Mapping[str, Callable[[Any], Any]]


def _of_type(kind: type, wanted: str) -> Callable[[Any], Any]:
    def read(value: Any) -> Any:
        if not isinstance(value, kind):
            raise ValueError(f"it must be {wanted}")
        return value

    return read


_flag, _list, _object = _of_type(bool, "true or false"), _of_type(list, "a list"), _of_type(dict, "an object")


def _text(value: Any, wanted: str = "text") -> str:
    """A number counts as the text that it was written with."""
    if not isinstance(value, str | bytes):
        raise ValueError(f"it must be {wanted}")
    if len(value) > limits.TEXT:
        raise ValueError(f"it has more than the limit of {limits.TEXT:,} characters")
    return (value if isinstance(value, bytes) else value.encode()).decode()


def _number(value: Any) -> Number:
    return exact(_text(value, "a number"))


def _whole(value: Any) -> int:
    if not isinstance(number := _number(value), int) or not 0 <= number < 2**31:
        raise ValueError("it must be a whole number, 0 or more")
    return number


def _coordinate(value: Any) -> float:
    if not isinstance(value, bytes) or not math.isfinite(float(value)):
        raise ValueError("it must be a finite number")
    return float(value)


def _role(value: Any) -> Role:
    if not isinstance(value, str) or value not in tuple(Role):
        raise ValueError('it must be "source" or "sink"')
    return Role(value)


def _amounts(value: Any) -> dict[str, Number]:
    return {_text(node): _number(amount) for node, amount in _object(value).items()}


def _costs(value: Any) -> dict[int, Number]:
    return {_whole(arc): _number(cost) for arc, cost in _object(value).items()}


def _labels(value: Any) -> dict[str, str]:
    return {_text(header): _text(text, "an object of texts") for header, text in _object(value).items()}


def _guesses(value: Any) -> tuple[str, ...]:
    return tuple(dict.fromkeys(saved_guess(_text(item)) for item in _list(value)))


def _period_names(value: Any) -> tuple[str, ...]:
    names = tuple(_text(item, "a list of texts") for item in _list(value))
    if len(set(names) - {""}) < len(names):
        raise ValueError("each period must have a name of its own")
    return names


_ABOUT: _Readers = {
    "title": _text,
    "description": _text,
    "cost_name": _text,
    "cost2_name": _text,
    "currency": _text,
    "unit": _text,
    "cost2_unit": _text,
    "geographic": _flag,
    "is_circulation": _flag,
    "period_names": _period_names,
    "sells": _flag,
}
_TOP: _Readers = {
    "format": _text,
    "version": _whole,
    **_ABOUT,
    "guesses": _guesses,
    "reading": reading_file.from_json,
    **dict.fromkeys(("nodes", "arcs", "commodities", "amounts", "scenarios"), _list),
}
_BY_KIND = {Kind.NUMBER: _number, Kind.PERIODS: _whole, Kind.FLAG: _flag, Kind.ROLE: _role, Kind.POSITION: _coordinate}
_NODE: _Readers = {"name": _text, **{field.name: _BY_KIND[field.kind] for field in NODE_FIELDS}, "labels": _labels}
_ARC: _Readers = {
    "from": _text,
    "to": _text,
    **{field.name: _BY_KIND[field.kind] for field in ARC_FIELDS},
    "labels": _labels,
}
_COMMODITY: _Readers = {"name": _text, "sources": _amounts, "sinks": _amounts, "costs": _costs}
_AMOUNT: _Readers = {"node": _text, "commodity": _text, "period": _whole, "supply": _number, "penalty": _number}
_SCENARIO: _Readers = {"name": _text, "changes": _list}
_CHANGE: _Readers = {
    **dict.fromkeys(("action", "field", "by", "table", "node", "from", "to", "like"), _text),
    "where": _labels,
    **dict.fromkeys(("value", "cost"), _number),
    **dict.fromkeys(("nth", "transit_time"), _whole),
    **dict.fromkeys(("x", "y"), _coordinate),
}
_KEYS = {*_TOP, *_NODE, *_ARC, *_COMMODITY, *_AMOUNT, *_SCENARIO, *_CHANGE}
_ATTRIBUTES = {field.name: field.attribute for field in FIELDS if field.name not in (field.attribute, "node")}
"""The keys that have another name in Python, such as "from"."""


def _as_attributes(entries: dict[str, Any]) -> dict[str, Any]:
    for key, attribute in _ATTRIBUTES.items():
        if key in entries:
            entries[attribute] = entries.pop(key)
    return entries


def is_json(data: bytes) -> bool:
    start = b"".join(data[:200].split())
    return (
        start.startswith((b'{"', b"{}", b"[{", b"[[", b"[]", b"{'", b"{/"))
        or start == b"{"
        or b'"format":"netflow"' in start
    )


def loads(name: str, data: bytes, report: ImportReport | None = None) -> Network:
    """The network as it was saved. It is not validated, since a drawing may be saved unfinished.

    The saved guesses become the network's notices, and are added to those of ``report``.
    """
    reader = _Reader(name)
    about = reader.entries("the document", _parsed(name, data), _TOP, ("arcs",)) or {}
    nodes = reader.items("node", about.get("nodes", []), _NODE, ("name",), lambda found: Node(**_as_attributes(found)))
    arcs = reader.items("arc", about.get("arcs", []), _ARC, ("from", "to"), lambda found: Arc(**_as_attributes(found)))
    commodities = reader.items(
        "commodity",
        about.get("commodities", []),
        _COMMODITY,
        ("name", "sources", "sinks"),
        lambda found: Commodity(**found),
    )
    amounts = reader.items(
        "amount", about.get("amounts", []), _AMOUNT, ("node", "supply"), lambda found: Amount(**found)
    )
    scenarios = reader.items("scenario", about.get("scenarios", []), _SCENARIO, ("name", "changes"), reader.scenario)
    if not reader.faults and (amounts or "nodes" in about):
        names = {node.name for node in nodes} if "nodes" in about else {x for arc in arcs for x in (arc.tail, arc.head)}
        reader.check_nodes("arc", ({arc.tail, arc.head} for arc in arcs), names)
        reader.check_nodes("amount", ({amount.node} for amount in amounts), names)
    if reader.faults:
        raise InputError(*reader.faults)
    described = {key: about[key] for key in _ABOUT if key in about}
    notices = about.get("guesses", ())
    if report is not None:
        report.notices += notices
    return Network.build(
        arcs,
        nodes,
        commodities,
        amounts=amounts,
        scenarios=tuple(scenarios),
        notices=notices,
        reading=about.get("reading"),
        **described,
    )


def size(name: str, data: bytes) -> int:
    """How many nodes, arcs and amounts a document lists, found without building its network."""
    document = _parsed(name, data)
    return sum(_length(document, key) for key in ("nodes", "arcs", "amounts"))


def _length(document: dict[str, Any], key: str) -> int:
    return len(items) if isinstance(items := document.get(key), list) else 0


def _parsed(name: str, data: bytes) -> dict[str, Any]:
    if data.count(b'"from"') > limits.ARCS:
        raise too_many(name, "arcs", limits.ARCS)
    document = json_values.parsed(name, data, _KEYS)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise refusal(
            name, f'This JSON is not a netflow document, which has "format": "{FORMAT}". Save the data as CSV.'
        )
    written = document.get("version")
    version = written.decode() if isinstance(written, bytes) else written
    if version not in [str(known) for known in range(1, VERSION + 1)]:
        if isinstance(version, str) and version.isdigit() and version[0] != "0":
            raise refusal(
                name,
                f"The document has version {version[:20]}, from a newer netflow; this one reads versions up to "
                f"{VERSION}. Upgrade netflow to open it.",
            )
        raise refusal(name, f'The document has no valid version. Add "version": {VERSION}.')
    for key, limit in (("arcs", limits.ARCS), ("nodes", limits.NODES), ("amounts", limits.ARCS)):
        if _length(document, key) > limit:
            raise too_many(name, key, limit)
    return document


class _Reader:
    def __init__(self, name: str) -> None:
        self.name = name
        self.faults: list[Message] = []

    def reject(self, place: str, message: str) -> None:
        self.faults.append(Message(f"In {place}, {message}", self.name))
        if len(self.faults) >= MOST_OF_A_KIND:
            raise InputError(*self.faults)

    def entries(self, place: str, item: Any, readers: _Readers, required: tuple[str, ...]) -> dict[str, Any] | None:
        if not isinstance(item, dict) or any(item.get(key) is None for key in required):
            self.reject(
                place, f"an object with {listed([json.dumps(key) for key in required])} is needed. Add what is missing."
            )
            return None
        found = {}
        for key, value in item.items():
            if key not in readers:
                near = difflib.get_close_matches(key[:80], readers, 1) or list(readers)
                self.reject(place, f'the key "{key[:80]}" is unknown. Remove it, or use {listed(near, 12, "or")}.')
            elif value is not None:
                try:
                    found[key] = readers[key](value)
                except ValueError as error:
                    self.reject(place, f'"{key}" is wrong: {error}. Correct it.')
        return found if all(key in found for key in required) else None

    def items(
        self,
        noun: str,
        items: list[Any],
        readers: _Readers,
        required: tuple[str, ...],
        make: Callable[[dict[str, Any]], _Item],
    ) -> list[_Item]:
        """Empties ``items`` as it goes, so that a large network is not in memory twice."""
        items.reverse()
        found = (self.entries(f"{noun} {n}", items.pop(), readers, required) for n in range(1, len(items) + 1))
        return [make(entries) for entries in found if entries is not None]

    def scenario(self, found: dict[str, Any]) -> Scenario:
        noun, changes = f'scenario "{found["name"][:80]}", change', []
        for entries in self.items(noun, found["changes"], _CHANGE, ("action",), dict):
            try:
                if "by" in entries:
                    edit = Edit.parse(entries.pop("by"), fields_named(entries.get("field", "cost"))[0])
                    entries |= {"how": edit.how, "value": edit.value}
                changes.append(Change(**_as_attributes(entries)))
            except ValueError as error:
                self.reject(f"{noun} {entries['action']}", f"something is wrong. {error}")
        return Scenario(found["name"], tuple(changes))

    def check_nodes(self, noun: str, used_by_row: Iterable[set[str]], names: set[str]) -> None:
        for number, used in enumerate(used_by_row, 1):
            for name in sorted(used - names):
                self.reject(
                    f"{noun} {number}", f'the node "{name[:80]}" is unknown. Correct the name, or add it to "nodes".'
                )


def dumps(network: Network) -> bytes:
    """Defaults are left out. A number that JSON can't hold exactly is text, such as "1/3" or "inf"."""
    blank = Network(network.nodes, network.arcs)
    described = {key: getattr(network, key) for key in _ABOUT if getattr(network, key) != getattr(blank, key)}
    about = {"format": FORMAT, "version": VERSION, **described}
    lists: dict[str, Iterable[object]] = {
        "nodes": ({"name": node.name, **_given(node, NODE_FIELDS)} for node in network.nodes),
        "arcs": ({"from": arc.tail, "to": arc.head, **_given(arc, ARC_FIELDS)} for arc in network.arcs),
    }
    if network.commodities:
        lists["commodities"] = (
            {"name": item.name, "sources": item.sources, "sinks": item.sinks}
            | ({"costs": item.costs} if item.costs else {})
            for item in network.commodities
        )
    if network.amounts:
        lists["amounts"] = (
            {key: value for key in _AMOUNT if (value := getattr(amount, key)) is not None} for amount in network.amounts
        )
    if network.scenarios:
        lists["scenarios"] = ({"name": s.name, "changes": list(map(_change, s.changes))} for s in network.scenarios)
    if guessed := texts_to_save(network.notices):
        lists["guesses"] = guessed
    lines = [f'  "{key}": {_written(value)}' for key, value in about.items()]
    for key, items in lists.items():
        body = ",\n".join(f"    {_written(item)}" for item in items)
        lines.append(f'  "{key}": [\n{body}\n  ]' if body else f'  "{key}": []')
    if network.reading is not None:
        lines.append(f'  "reading": {json.dumps(reading_file.as_json(network.reading), ensure_ascii=False)}')
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="replace")


def _change(change: Change) -> dict[str, Any]:
    values = {key: getattr(change, _ATTRIBUTES.get(key, key), None) for key in _CHANGE} | {"where": dict(change.where)}
    if change.action is Action.ADJUST or change.how is not How.SET:
        values |= {"by": change.edit.text(fields_named(change.field or "cost")[0]), "value": None}
    return {k: x for k, x in values.items() if x is not None and (x or k not in ("where", "cost", "transit_time"))}


def _given(row: Node | Arc, fields: tuple[Field, ...]) -> dict[str, Any]:
    given = {field.name: value for field in fields if (value := getattr(row, field.attribute)) != field.row_default}
    return given | {"labels": row.labels} if row.labels else given


def _written(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_written(str(key))}: {_written(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_written, value)) + "]"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    text = exact_text(value)
    return f'"{text}"' if "/" in text or "inf" in text else text.removesuffix(".0")
