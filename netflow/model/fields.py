"""One row for each column of the node and arc tables."""

from dataclasses import dataclass
from typing import Literal

from netflow.model.numbers import UNLIMITED, Number

EVERY_PERIOD = -1
"""In a column of periods: the row is not tied to one period."""


@dataclass(frozen=True)
class Field:
    name: str
    """The attribute of ``Node`` or ``Arc``, and of their tables."""
    table: Literal["nodes", "arcs"]
    default: Number | bool
    """What the table holds where no value is given."""
    over_time: bool = False
    """Whether it only counts in a flow over time."""

    @property
    def feature(self) -> str:
        """The name under which methods and lowerings declare that they handle it."""
        return f"{self.table}.{self.name}"


FIELDS = (
    Field("capacity", "arcs", UNLIMITED),
    Field("lower", "arcs", 0),
    Field("cost", "arcs", 0),
    Field("cost2", "arcs", 0),
    Field("ratio", "arcs", 0),
    Field("mix", "arcs", 0),
    Field("transit_time", "arcs", 0, over_time=True),
    Field("period", "arcs", EVERY_PERIOD, over_time=True),
    Field("undirected", "arcs", False),
    Field("supply", "nodes", 0),
    Field("storage", "nodes", 0, over_time=True),
    Field("holding_cost", "nodes", 0, over_time=True),
)
