"""The links between the parts of an XLSX or XLSB file."""

import html
import posixpath
import re
from collections.abc import Iterator, Mapping

_ATTRIBUTE = re.compile(rb"""\s(?:[\w.-]++:)?([\w.-]++)\s*+=\s*+("[^"]*+"|'[^']*+')""")


def elements(xml: bytes, tag: bytes) -> Iterator[dict[str, str]]:
    """The attributes of each element with this tag. Prefixes of namespaces are dropped."""
    for match in re.finditer(rb"<(?:\w++:)?%b((?:%b)++)" % (tag, _ATTRIBUTE.pattern), xml):
        yield {name.decode(): html.unescape(value[1:-1].decode()) for name, value in _ATTRIBUTE.findall(match[1])}


def workbook_part(parts: Mapping[str, bytes]) -> str:
    """The name of the part that lists the sheets. ``parts`` has its names in lower case."""
    named = (_target("", link) for link in _links(parts, "") if link["Type"].endswith("/officeDocument"))
    return next(named, "xl/workbook.xml")


def targets(parts: Mapping[str, bytes], part: str) -> dict[str, str]:
    """The names of the parts that a part refers to, by the id that it uses."""
    return {link["Id"]: _target(part, link) for link in _links(parts, part)}


def _links(parts: Mapping[str, bytes], part: str) -> Iterator[dict[str, str]]:
    folder, name = posixpath.split(part)
    return elements(parts.get(posixpath.join(folder, "_rels", f"{name}.rels"), b""), b"Relationship")


def _target(part: str, link: Mapping[str, str]) -> str:
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(part), link["Target"])).lstrip("/").lower()
