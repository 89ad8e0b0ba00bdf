"""A scene read back frame by frame, so that what the player shows can be put on paper."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from netflow.ui.canvas import Scene


@dataclass(frozen=True)
class Grid:
    title: str
    columns: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Frame:
    number: int
    sentence: str
    lines: frozenset[int]
    phase: str
    is_minor: bool
    grids: dict[str, Grid]


def frames(scene: Scene) -> Iterator[Frame]:
    data, phase = json.loads(scene.to_json()), ""
    values: dict[str, dict[int, Any]] = defaultdict(dict)

    def grid(table: int, title: str) -> Grid:
        columns = values["table.columns"][table]
        cells = [values[f"cell.{table}.{column}"] for column in range(len(columns))]
        rows = [[cell.get(row, "") for cell in cells] for row in range(values["table.length"].get(table, 0))]
        return Grid(title, columns, rows)

    for number, frame in enumerate(data["frames"]):
        for channel, *changes in frame["set"]:
            values[data["channels"][channel]].update(zip(changes[::2], changes[1::2], strict=True))
        phase = frame.get("phase", phase)
        grids = {title: grid(table, title) for table, title in enumerate(data["tables"])}
        yield Frame(number, frame["say"], frozenset(frame.get("lines", ())), phase, "minor" in frame, grids)
