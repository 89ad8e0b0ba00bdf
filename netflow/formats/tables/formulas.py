"""Finding the formulas of a workbook whose saved values are not results."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from openpyxl.utils import column_index_from_string

_FORMULA = re.compile(
    rb"<(?:\w+:)?c (?P<attributes>[^<>]*+)>\s*+<(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*+>[^<]*+</(?:\w+:)?f>)"
    rb"\s*+(?:<(?:\w+:)?v\b[^<>]*+>(?P<value>[^<]*+))?"
)
_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d{1,7})"')
_STALE = re.compile(rb'fullCalcOnLoad="(?:1|true)"|(?:calcOnSave|calcCompleted)="(?:0|false)"')


@dataclass(frozen=True)
class Formulas:
    """The formula cells of one sheet, each as its row number and its column counted from 0."""

    empty: list[tuple[int, int]]
    zero: list[tuple[int, int]]
    has_results: bool
    """Whether some formula has a saved value other than 0."""

    @classmethod
    def in_sheet(cls, xml: bytes) -> "Formulas":
        found: dict[bytes, list[tuple[int, int]]] = {b"": [], b"0": []}
        has_results = False
        for cell, value in _saved_values(xml):
            if value in found:
                found[value].append(cell)
            else:
                has_results = True
        return cls(found[b""], found[b"0"], has_results)


def _saved_values(xml: bytes) -> Iterator[tuple[tuple[int, int], bytes | None]]:
    """None stands for a result that is text or a truth value, since an empty text is a result too."""
    for match in _FORMULA.finditer(xml) if b"f>" in xml else ():
        if address := _ADDRESS.search(match["attributes"]):
            cell = int(address[2]), column_index_from_string(address[1].decode()) - 1
            is_number = not re.search(rb'\bt="(?:str|inlineStr|b)"', match["attributes"])
            yield cell, (match["value"] or b"").strip() if is_number else None


def is_stale(workbook_parts: Iterable[bytes]) -> bool:
    """Whether the workbook says that it must be calculated when it is opened, as one written by a program does."""
    return any(map(_STALE.search, workbook_parts))
