"""JSON text to Python values, counted so that a small file can't fill the memory."""

import json
import re
from collections import Counter
from collections.abc import Set
from typing import Any

import numpy as np

from netflow.formats.sources import refusal, too_many
from netflow.model import limits

_ALL_BUT_PUNCTUATION = bytes(set(range(256)) - set(b'{}[]:,"'))
_RECORD = re.compile(rb"(?<!:)\{[:,]{0,33}(?:\{[:,]{0,399}\}[:,]{0,33})?\},?")
"""In a skeleton, an item of a list that has a few plain values and its labels, such as a node or an arc."""
_LOOSE = "values outside its nodes and arcs"


def parsed(name: str, data: bytes, known_keys: Set[str] | None) -> Any:
    """A number comes as the bytes of its text, so that no float stands between the text and the value.

    Nesting too deep to parse gives None.
    """
    _check_counts(name, data)
    other_keys = 0

    def checked(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal other_keys
        if len(found := dict(pairs)) < len(pairs):
            twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise refusal(name, f'The key "{twice[:80]}" stands twice in one object. Keep one.')
        if known_keys is None:
            return found
        if not found.keys() <= known_keys:
            other_keys += len(found)
        if isinstance(labels := found.get("labels"), dict) and len(labels) <= limits.LABELS:
            other_keys -= 0 if labels.keys() <= known_keys else len(labels)
        if other_keys > limits.NODES:
            raise too_many(name, _LOOSE, limits.NODES)
        return found

    as_bytes = str.encode
    try:
        return json.loads(
            data, parse_int=as_bytes, parse_float=as_bytes, parse_constant=as_bytes, object_pairs_hook=checked
        )
    except json.JSONDecodeError as error:
        trouble = f"This is not valid JSON: {error.msg.removesuffix(' at').lower()} at character {error.colno}."
        raise refusal(name, f"{trouble} Correct it, or save the network again.", error.lineno) from None
    except UnicodeError:
        raise refusal(name, "This JSON is not valid UTF-8. Save the network again.") from None
    except RecursionError:
        return None


def _check_counts(name: str, data: bytes) -> None:
    """The parser builds a whole list or object before it can be stopped, so their sizes are counted in the text."""
    if sum(map(data.count, (b"{", b"["))) > limits.ARCS + limits.NODES:
        raise too_many(name, "nodes and arcs", limits.ARCS + limits.NODES)
    if (values := data.count(b",")) > limits.VALUES:
        raise too_many(name, "values", limits.VALUES)
    if values > limits.NODES and _RECORD.sub(b"", _skeleton(data)).count(b",") > limits.NODES:
        raise too_many(name, _LOOSE, limits.NODES)


def _skeleton(data: bytes) -> bytes:
    """The brackets, colons and commas that are outside strings."""
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = data.translate(None, _ALL_BUT_PUNCTUATION).replace(b'""', b"")
    if b'"' not in marks:
        return marks
    codes = np.frombuffer(marks, np.uint8)
    is_quote = codes == ord('"')
    return bytes(codes[~(np.logical_xor.accumulate(is_quote) | is_quote)])
