"""A reading as JSON: in a small file of its own, or inside a saved network."""

import codecs
import dataclasses
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from netflow.formats import json_values, saving
from netflow.formats.sources import Source, Upload, load, refusal
from netflow.model.reading import ColumnUse, Reading, TableUse, Use

FORMAT = "netflow-reading"
VERSION = 1


def as_json(value: Any) -> Any:
    """A reading, or a part of one, without the attributes that have their defaults."""
    if dataclasses.is_dataclass(value):
        given = ((field, getattr(value, field.name)) for field in dataclasses.fields(value))
        return {field.name: as_json(item) for field, item in given if item != field.default}
    return list(map(as_json, value)) if isinstance(value, tuple) else value


def dumps(reading: Reading) -> bytes:
    document = {"format": FORMAT, "version": VERSION, **as_json(reading)}
    return (json.dumps(document, indent=1, ensure_ascii=False) + "\n").encode(errors="replace")


def write(reading: Reading | None, path: Path) -> None:
    if reading is None:
        raise refusal(str(path), "There is no reading to save: only tables have one, and this network came whole.")
    saving.save([(path, dumps(reading))])


def is_reading(upload: Upload) -> bool:
    """Whether the file is a reading's own, and no table or network."""
    return (
        upload.data.lstrip(codecs.BOM_UTF8 + b" \t\r\n").startswith(b"{")
        and f'"{FORMAT}"'.encode() in upload.data[:200]
    )


def read(source: Source) -> Reading:
    """From a reading's file, or from a network that was saved as JSON."""
    upload = load(source)
    remedy = "Give a saved reading, or a network that was read from tables and saved as JSON."
    document = json_values.parsed(upload.name, upload.data, None) if b'"format"' in upload.data else None
    if not isinstance(document, dict) or not (document.get("format") == FORMAT or "reading" in document):
        raise refusal(upload.name, f"The file holds no reading. {remedy}")
    if document.pop("format", None) != FORMAT:
        document = document["reading"]
    elif document.pop("version", None) != str(VERSION).encode():
        raise refusal(upload.name, f"This netflow reads readings of version {VERSION} only. Upgrade netflow.")
    try:
        return from_json(document)
    except ValueError as error:
        raise refusal(upload.name, f"The reading is damaged: {error}. Save it again.") from None


def from_json(value: Any) -> Reading:
    """From what ``json_values`` parses, in which a number is the bytes of its text. Raises ValueError."""
    types = {"decimal": str, "encoding": str, "dates": str, "shares_as_parts": bool, "within": bytes, "nearest": bytes}
    found = _checked(value, {"tables": list, **types}, ("tables",))
    numbers = {key: kind(found[key]) for key, kind in (("within", float), ("nearest", int)) if key in found}
    return Reading(**found | numbers | {"tables": tuple(map(_table, found["tables"]))})


def _table(value: Any) -> TableUse:
    types = {"name": str, "kind": str, "columns": list, "reason": str, "without": list, "connects": list}
    found = _checked(value, types, ("name", "kind"))
    names: dict[str, Any] = {key: tuple(found[key]) for key in ("without", "connects") if key in found}
    if not all(isinstance(name, str) for part in names.values() for name in part):
        raise ValueError('"without" and "connects" must be lists of text')
    if len(names.get("connects", "AB")) != 2:
        raise ValueError('"connects" must name two tables')
    return TableUse(**found | names | {"columns": tuple(map(_column, found.get("columns", ())))})


def _column(value: Any) -> ColumnUse:
    types = {"header": str, "use": str, "field": str, "reason": str, "is_guess": bool}
    found = _checked(value, types, ("header", "use"))
    if found["use"] not in tuple(Use) or ("field" in found) == (found["use"] in (Use.LABEL, Use.IGNORED)):
        raise ValueError(f'the use and the field of the column "{found["header"][:60]}" don\'t fit')
    return ColumnUse(**found | {"use": Use(found["use"])})


def _checked(value: Any, types: Mapping[str, type], required: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(value, dict) or not value.keys() >= {*required}:
        raise ValueError(f"an object with {' and '.join(map(json.dumps, required))} is needed")
    for key, item in value.items():
        if not isinstance(item, types.get(key, ())):
            raise ValueError(f'"{key[:60]}" is unknown, or has a value of the wrong type')
    return value
