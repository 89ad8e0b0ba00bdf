"""One row for each column of the node and arc tables.

Validation, the readers and writers, the editor and the tables in docs/formats.md all follow these rows. To add a field,
add its row here, and its attribute in the same order to ``Node`` and ``NodeTable``, or to ``Arc`` and ``ArcTable``.
"""

import keyword
import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from netflow.model.numbers import UNLIMITED, Number
from netflow.model.vector import Indices, Mask, Vector

EVERY_PERIOD = -1
"""In a column of periods: the row is not tied to one period."""

Column: TypeAlias = Vector | NDArray[Any]


class Kind(StrEnum):
    """The type of a field's values. Exact numbers are stored in a ``Vector``, and most others in a NumPy array."""

    NAME = "name"
    NUMBER = "number"
    PERIODS = "periods"
    """A whole number, 0 or more."""
    FLAG = "flag"
    """Yes or no. An optional flag has the default -1, and its column holds 1, 0 or -1."""
    ROLE = "role"
    POSITION = "position"


class Rule(NamedTuple):
    """A check of one column of numbers by itself. Checks between columns are in ``validation``."""

    broken_by: Callable[[Vector], Mask]
    complaint: str
    """Follows the name of the arc or node, and ends with the remedy. ``{}`` stands for the field's name."""


def finite(remedy: str = "Give a finite number.") -> Rule:
    return Rule(lambda values: values.unlimited, f"has an unlimited {{}}. {remedy}")


def not_negative(remedy: str = "Give 0 or more.", what: str = "a negative {}") -> Rule:
    return Rule(lambda values: values < 0, f"has {what}. {remedy}")


@dataclass(frozen=True)
class Field:
    table: Literal["nodes", "arcs"]
    name: str
    """The header in a table, and the key in JSON. A node field and an arc field may have the same name."""
    kind: Kind
    label: str
    """Its heading in the editor."""
    help: str
    _: KW_ONLY
    default: Number | bool | None = 0
    """What the column holds where no value is given."""
    optional: bool = False
    """Whether ``Node`` and ``Arc`` hold None in place of the default."""
    empty_means: str = ""
    """The default in words, where its value doesn't say enough."""
    if_missing: str = ""
    """The notice for a table that gives it for some rows and not for others."""
    is_limit: bool = False
    """Whether it is an upper bound, for which the editor takes -1 as no bound."""
    over_time: bool = False
    """Whether it only counts in a flow over time."""
    rules: tuple[Rule, ...] = ()
    headers: str = ""
    """Other headers that mean this field, each in lower case and run together. The manual shows the first few."""
    weak_headers: str = ""
    """Headers that are read as this field, with a notice, if the table has no better one."""

    @cached_property
    def attribute(self) -> str:
        """Its name in ``Node`` or ``Arc``, and in their tables. A Python keyword gets an underscore after it."""
        renamed = {"node": "name", "from": "tail", "to": "head"}
        return renamed.get(self.name, self.name + "_" * keyword.iskeyword(self.name))

    @property
    def feature(self) -> str:
        """The name under which methods and lowerings declare that they handle it."""
        return f"{self.table}.{self.name}"

    @property
    def is_feature(self) -> bool:
        """Names, roles and positions are not: no method needs to declare them."""
        return self.kind in (Kind.NUMBER, Kind.PERIODS, Kind.FLAG)

    @cached_property
    def row_default(self) -> Number | bool | None:
        """What ``Node`` or ``Arc`` holds where no value is given."""
        return None if self.optional else self.default

    def column(self, values: list[Any]) -> Column:
        """The column that stores these valid values of rows."""
        if self.optional:
            values = [self.default if value is None else value for value in values]
        return Vector.of(values) if self.kind is Kind.NUMBER else np.array(values, dtype=type(self.default))

    def blank(self, length: int) -> Column:
        """A column of defaults."""
        return self.column([self.default]).take(np.zeros(length, dtype=np.int64))

    def given(self, column: Column) -> Mask:
        """The rows that have another value than the default."""
        if not isinstance(column, Vector):
            return ~np.isnan(column) if self.kind is Kind.POSITION else np.asarray(column != self.default)
        if self.default == UNLIMITED:
            return ~column.unlimited
        if self.default and column.is_exact and column.scale == 1:
            return np.asarray(column.values != self.default) | column.unlimited
        return (column - self.default if self.default else column).nonzero()

    def values(self, column: Column) -> list[Any]:
        """The column's values as rows hold them."""
        if isinstance(column, Vector):
            values: list[Any] = list(column)
        else:
            values = (column.astype(bool) if self.kind is Kind.FLAG else column).tolist()
        if self.optional:
            return [value if given else None for value, given in zip(values, self.given(column).tolist(), strict=True)]
        return values


def take(column: Column, rows: Indices | Mask) -> Column:
    return column.take(rows) if isinstance(column, Vector) else column[rows]


def join(*parts: Any) -> Column:
    """Columns of one field, end to end."""
    if len(parts) == 1:
        return cast(Column, parts[0])
    return Vector.join(*parts) if isinstance(parts[0], Vector) else np.concatenate(parts)


_SHARE_RULES = (finite(), not_negative("Give a share above 0."))

# fmt: off
FIELDS = (
    Field("arcs", "from", Kind.NAME, "From", "The node that it leaves. Names are text: `007` stays `007`",
          headers="source origin tail start src orig begin sender shipper upstream departure fromloc node1 nodea "
          "von quelle de depuis origine origen desde origem van", weak_headers="u i"),
    Field("arcs", "to", Kind.NAME, "To", "The node that it enters",
          headers="target destination head end tgt dest dst sink receiver recipient consignee downstream arrival "
          "node2 nodeb nach ziel vers destino hasta destinazione naar", weak_headers="v j"),
    Field("arcs", "capacity", Kind.NUMBER, "Capacity", "Most flow",
          default=UNLIMITED, empty_means="no limit", is_limit=True,
          rules=(not_negative("Give 0 or more, or leave it empty for no limit."),),
          headers="upperbound maxflow limit cap capacities upper ub upperlimit max maximum maximumflow maxcapacity "
          "uppercapacity bandwidth throughput kapazitat kapazitaet capacite capacidad capacidade capacita capaciteit"),
    Field("arcs", "lower", Kind.NUMBER, "Lower bound", "Least flow",
          rules=(not_negative("Give 0 or more; for flow both ways add a reverse arc.", "a negative lower bound"),
                 finite()),
          headers="lowerbound minimum minflow lb low lowerlimit min minimumflow mincapacity lowercapacity untergrenze"),
    Field("arcs", "cost", Kind.NUMBER, "Cost", "Cost per unit; may be negative",
          if_missing="No cost is given, so the arc costs 0.", rules=(finite(),),
          headers="cost1 costperunit unitcost price costs unitprice kosten preis cout prix costo coste custo precio",
          weak_headers="weight distance dist length km miles mileage rate tariff freight fee toll fare"),
    Field("arcs", "cost2", Kind.NUMBER, "Second cost", "A second criterion",
          if_missing="No second cost is given, so it is 0.", rules=(finite(),),
          headers="secondcost co2 emissions carbon secondarycost co2e emission ghg", weak_headers="risk"),
    Field("arcs", "ratio", Kind.NUMBER, "Split share", "Share of all that leaves `from`, a split node",
          empty_means="ordinary arc", rules=_SHARE_RULES,
          headers="share split proportion fraction splitratio splitshare distributionratio"),
    Field("arcs", "mix", Kind.NUMBER, "Assembly share", "Share of all that enters `to`, an assembly node",
          empty_means="ordinary arc", rules=_SHARE_RULES, headers="blend recipe mixratio mixshare assemblyratio"),
    Field("arcs", "transit_time", Kind.PERIODS, "Transit time", "Whole periods from departure to arrival",
          if_missing="No transit time is given, so the arc takes no time.", over_time=True,
          headers="leadtime duration traveltime delay transit traversaltime", weak_headers="time days hours weeks"),
    Field("arcs", "period", Kind.PERIODS, "Period", "The one departure period in which the row exists",
          default=EVERY_PERIOD, optional=True, empty_means="every period", over_time=True,
          headers="departureperiod timeperiod"),
    Field("arcs", "undirected", Kind.FLAG, "Undirected", "`yes`: both directions share the capacity",
          default=False, empty_means="no", headers="twoway bidirectional bothways bothdirections"),
    Field("arcs", "yield", Kind.NUMBER, "Yield", "What arrives for each unit sent: 0.95 is a loss of 5%",
          default=1, headers="yieldrate yieldfactor", weak_headers="gain",
          rules=(finite(), Rule(lambda values: values <= 0, "has a yield of 0 or less. Give what arrives for each "
                                "unit sent, such as 0.95. To close the arc, give it a capacity of 0."))),
    Field("arcs", "per_unit", Kind.NUMBER, "Per unit made",
          "A recipe: each unit made at `to` uses this much of what arrives here",
          empty_means="brings finished units",
          rules=(finite(), not_negative("Give an amount above 0.", "a negative per_unit")),
          headers="quantityper qtyper unitsper bomquantity quantityperunit qtyperunit"),
    Field("arcs", "fixed_cost", Kind.NUMBER, "Fixed cost", "Paid once if the arc carries anything",
          rules=(finite(), not_negative()), headers="fixedcharge setupcost fixedcosts fixkosten",
          weak_headers="fixed"),

    Field("nodes", "node", Kind.NAME, "Name", "The name. Without this header, the column whose values are on the arcs",
          headers="name id location site nodes vertex facility city place label knoten noeud nodo standort ort"),
    Field("nodes", "supply", Kind.NUMBER, "Supply",
          "Positive for a supply, negative for a demand. In a table, `inf` makes an unlimited source",
          rules=(finite("Leave it empty and give it the role source."),),
          headers="available production netsupply offer supplies supplydemand availability "
          "angebot offre oferta offerta aanbod"),
    Field("nodes", "role", Kind.ROLE, "Role", "`source` or `sink`",
          default=None, empty_means="neither", weak_headers="type kind nodetype"),
    Field("nodes", "storage", Kind.NUMBER, "Storage", "How much may wait from one period to the next",
          is_limit=True, over_time=True, rules=(not_negative(what="negative storage"),),
          headers="storagecapacity maxinventory storagelimit maxstorage inventorycapacity waitingcapacity"),
    Field("nodes", "holding_cost", Kind.NUMBER, "Holding cost", "The cost of a unit's wait for one period",
          over_time=True, rules=(finite(),), headers="storagecost inventorycost carryingcost holding waitingcost"),
    Field("nodes", "x", Kind.POSITION, "x", "Position, growing to the right",
          default=math.nan, optional=True, empty_means="no position",
          headers="posx xcoord easting xpos coordx xcoordinate xposition"),
    Field("nodes", "y", Kind.POSITION, "y", "Position, growing upwards",
          default=math.nan, optional=True, empty_means="no position",
          headers="posy ycoord northing ypos coordy ycoordinate yposition"),
    Field("nodes", "capacity", Kind.NUMBER, "Capacity", "Most throughput in a period, over all commodities",
          default=UNLIMITED, empty_means="no limit", is_limit=True,
          rules=(not_negative("Give 0 or more, or leave it empty for no limit."),),
          headers="throughput maxthroughput throughputcapacity handlingcapacity"),
    Field("nodes", "cost", Kind.NUMBER, "Cost", "Per unit of throughput: production, purchase or handling",
          rules=(finite(),), headers="handlingcost productioncost variablecost unitcost purchasecost costperunit"),
    Field("nodes", "cost2", Kind.NUMBER, "Second cost", "The second criterion, per unit of throughput",
          rules=(finite(),), headers="secondcost co2 emissions carbon co2e emission ghg"),
    Field("nodes", "fixed_cost", Kind.NUMBER, "Fixed cost", "Paid once if the site has any throughput",
          rules=(finite(), not_negative()), headers="openingcost setupcost fixedcharge fixedcosts fixkosten",
          weak_headers="fixed"),
    Field("nodes", "open", Kind.FLAG, "Open", "`yes` forces the site open and its fixed cost paid; `no` closes it",
          default=-1, optional=True, empty_means="the solver chooses", headers="isopen mustopen forceopen"),
    Field("nodes", "single_source", Kind.FLAG, "Single source", "`yes`: one incoming arc carries everything",
          default=False, empty_means="no", headers="singlesourcing singlesourced solesource"),
    Field("nodes", "penalty", Kind.NUMBER, "Penalty", "The cost of each unit of its demand that goes unmet",
          default=UNLIMITED, optional=True, empty_means="the demand must be met", rules=(not_negative(),),
          headers="shortagecost penaltycost lostsalecost stockoutcost shortagepenalty"),
)
# fmt: on

ARC_FIELDS = tuple(field for field in FIELDS if field.table == "arcs" and field.kind is not Kind.NAME)
"""All but the arc's ends."""
NODE_FIELDS = tuple(field for field in FIELDS if field.table == "nodes" and field.kind is not Kind.NAME)
"""All but the node's name."""
