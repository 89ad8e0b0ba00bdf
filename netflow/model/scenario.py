"""Named changes to a base network. A change names its rows by what they are, so it also applies to other data."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from typing import Any, Self, TypeAlias

from netflow.model.edits import Edit, How, fields_named, percent_factor
from netflow.model.errors import InputError
from netflow.model.fields import Field
from netflow.model.numbers import UNLIMITED, Number, exact, show
from netflow.model.wording import counted

LANES, NODES = "lanes", "nodes"
TABLES = {"arcs": LANES, "nodes": NODES}
"""What a change calls the tables that the fields are in."""
Conditions: TypeAlias = tuple[tuple[str, str], ...]
"""Pairs of a label or a field, and the text that a row must have there."""
Where: TypeAlias = str | Mapping[str, object] | Conditions


class Action(StrEnum):
    ADJUST = "adjust"
    CLOSE_NODE = "close-node"
    CLOSE_LANE = "close-lane"
    SCALE_DEMAND = "scale-demand"
    SET_SUPPLY = "set-supply"
    SET_COST = "set-cost"
    SET_CAPACITY = "set-capacity"
    ADD_LANE = "add-lane"
    SET_SITE_CAPACITY = "set-site-capacity"
    SET_SITE_COST = "set-site-cost"
    OPEN_SITE = "open-site"
    CLOSE_SITE = "close-site"
    ADD_SITE = "add-site"
    LIMIT_SITES = "limit-sites"
    LIMIT_COST2 = "limit-cost2"


_NEEDS = {
    Action.ADJUST: ("field",),
    Action.CLOSE_NODE: ("node",),
    Action.CLOSE_LANE: ("tail", "head"),
    Action.SCALE_DEMAND: ("value",),
    Action.SET_SUPPLY: ("node", "value"),
    Action.SET_COST: ("tail", "head", "value"),
    Action.SET_CAPACITY: ("tail", "head", "value"),
    Action.ADD_LANE: ("tail", "head", "value"),
    Action.SET_SITE_CAPACITY: ("node", "value"),
    Action.SET_SITE_COST: ("node", "value"),
    Action.OPEN_SITE: ("node",),
    Action.CLOSE_SITE: ("node",),
    Action.ADD_SITE: ("node",),
    Action.LIMIT_SITES: ("value",),
    Action.LIMIT_COST2: ("value",),
}
ONE_FIELD = {
    Action.SET_SUPPLY: (NODES, "supply"),
    Action.SET_COST: (LANES, "cost"),
    Action.SET_CAPACITY: (LANES, "capacity"),
    Action.SET_SITE_CAPACITY: (NODES, "capacity"),
    Action.SET_SITE_COST: (NODES, "cost"),
}
"""The actions that give one field a new value: its table and its name."""
_ENDS = {"node": "node", "from": "tail", "to": "head"}
_NEXT_CONDITION = re.compile(rf"&(?=[^&]*=|\s*(?:{LANES}|{NODES})\s*(?:&|$))|(?:(?<=^{LANES})|(?<=^{NODES}))\s*&")
"""An & that joins two conditions, and not one inside a value such as R&D."""


@dataclass(frozen=True)
class Change:
    """One change to a network, for a ``Scenario`` or a ``sweep``.

    ``adjust`` changes any field on the rows that match. ``close_node``, ``close_lane``, ``scale_demand``,
    ``set_supply``, ``set_cost``, ``set_capacity``, ``set_site_capacity``, ``set_site_cost``, ``open_site`` and
    ``close_site`` are short ways to say the commonest of those; in place of a number they take a text such as "+15%".
    The others are ``add_lane``, ``add_site``, ``limit_sites`` and ``limit_cost2``.

    Parameters
    ----------
    action : str
        The class method's name with a hyphen, such as "close-node".
    node, tail, head : str, optional
        The node to change, or the ends of the lane.
    nth : int, optional
        Which of several parallel arcs to change, counted from 1. By default, all of them.
    value : number, optional
        The new value, the amount to add or the factor. For a new lane, its capacity.
    cost, transit_time : number
        Those of a new lane.
    how : {"set", "add", "scale"}
        What is done with the value.
    field, table : str, optional
        What ``adjust`` changes, and whether on "lanes" or "nodes".
    where : mapping of str to str
        The labels or fields that a row must have. It is kept as a tuple of pairs.
    like, x, y : optional
        The site that a new one copies, and the new one's position.

    Raises
    ------
    InputError
        If a number can't be read, or the action lacks an argument that it needs.

    Examples
    --------
    >>> str(Change.set_capacity("Lyon", "Turin", 80))
    'Set the capacity of Lyon → Turin to 80'
    >>> str(Change.adjust("cost", "+15%", "Mode=Truck"))
    'Raise cost by 15% where Mode is Truck'
    """

    action: Action
    node: str | None = None
    tail: str | None = None
    head: str | None = None
    nth: int | None = None
    value: Number | None = None
    cost: Number = 0
    transit_time: int = 0
    _: KW_ONLY
    how: How = How.SET
    field: str | None = None
    table: str | None = None
    where: Conditions = ()
    like: str | None = None
    x: float | None = None
    y: float | None = None

    def __post_init__(self) -> None:
        try:
            for name, clean in self._cleaned().items():
                object.__setattr__(self, name, clean)
            Edit(self.how, self.value)
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"In a scenario, {error}. Correct that change.") from None
        if missing := [name for name in _NEEDS[self.action] if getattr(self, name) is None]:
            raise InputError(f"The change {self.action} lacks its {missing[0]}. Add it.")
        if self.action is Action.SCALE_DEMAND and not 0 < (self.value or 0) < UNLIMITED:
            raise InputError("Demand can only be scaled by a factor above 0. To remove one, close its node.")
        if self.action is Action.LIMIT_SITES and not (isinstance(self.value, int) and self.value >= 0):
            raise InputError("The limit on open sites must be a whole number, 0 or more.")
        if self.how is not How.SET and self.action not in (Action.ADJUST, Action.LIMIT_COST2, *ONE_FIELD):
            raise InputError(f"The change {self.action} has no present value to raise or lower. Give a number.")
        if self.table not in (None, LANES, NODES):
            raise InputError(f'A change is to "{LANES}" or to "{NODES}", not to "{self.table}".')
        if (self.x is None) != (self.y is None) or not math.isfinite((self.x or 0) + (self.y or 0)):
            raise InputError("A position needs both x and y, as finite numbers. Give both, or neither.")

    def _cleaned(self) -> dict[str, Any]:
        given: dict[str, Any] = {name: value for name, value in vars(self).items() if value is not None}
        readers: dict[str, Any] = {"action": Action, "how": How, "cost": exact, "x": float, "y": float}
        readers |= dict.fromkeys(("node", "tail", "head", "like"), str)
        readers |= {"where": _pairs, "field": lambda name: fields_named(str(name))[0].name}
        cleaned = {name: read(given[name]) for name, read in readers.items() if name in given}
        if isinstance(value := given.get("value"), str) and (factor := percent_factor(value)) is not None:
            return cleaned | {"value": factor} | ({} if self.action == Action.SCALE_DEMAND else {"how": How.SCALE})
        return cleaned | ({} if value is None else {"value": exact(value)})

    @classmethod
    def adjust(cls, field: str, by: str | Edit, where: Where = ()) -> Self:
        """Sets, adds to or scales a field on every row that matches.

        ``field`` is a column of the lanes or the nodes, or "demand". ``by`` is "+15%", "-2" or "=40". ``where`` is
        "LABEL=VALUE", a node's name, "lanes" or "nodes"; or several of those joined by "&"; or a mapping.
        """
        try:
            edit = by if isinstance(by, Edit) else Edit.parse(str(by), fields_named(field)[0])
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"In the change to {field}, {error}. Write it like +15%, -2 or =40.") from None
        return cls(Action.ADJUST, value=edit.value, how=edit.how, field=field, **_rows(where))

    @classmethod
    def close_node(cls, node: str) -> Self:
        """Closes every arc at the node, and takes away its supplies and its fixed cost. Its demand stays, unmet."""
        return cls(Action.CLOSE_NODE, node)

    @classmethod
    def close_lane(cls, tail: str, head: str, *, nth: int | None = None) -> Self:
        """Its capacity and its lower bound become 0."""
        return cls(Action.CLOSE_LANE, None, tail, head, nth)

    @classmethod
    def scale_demand(cls, factor: Number, *, node: str | None = None) -> Self:
        """Multiplies every demand, or that of one node. A commodity's own supplies grow with its demands."""
        return cls(Action.SCALE_DEMAND, node, value=factor)

    @classmethod
    def set_supply(cls, node: str, supply: Number) -> Self:
        """A negative supply is a demand. Where the node has several amounts of that sign, each is set."""
        return cls(Action.SET_SUPPLY, node, value=supply)

    @classmethod
    def set_cost(cls, tail: str, head: str, cost: Number, *, nth: int | None = None) -> Self:
        """For every commodity that may use the lane."""
        return cls(Action.SET_COST, None, tail, head, nth, cost)

    @classmethod
    def set_capacity(cls, tail: str, head: str, capacity: Number, *, nth: int | None = None) -> Self:
        return cls(Action.SET_CAPACITY, None, tail, head, nth, capacity)

    @classmethod
    def add_lane(
        cls, tail: str, head: str, *, capacity: Number = UNLIMITED, cost: Number = 0, transit_time: int = 0
    ) -> Self:
        return cls(Action.ADD_LANE, None, tail, head, None, capacity, cost, transit_time)

    @classmethod
    def set_site_capacity(cls, node: str, capacity: Number) -> Self:
        """The most throughput, in every period."""
        return cls(Action.SET_SITE_CAPACITY, node, value=capacity)

    @classmethod
    def set_site_cost(cls, node: str, cost: Number) -> Self:
        """For each unit of throughput."""
        return cls(Action.SET_SITE_COST, node, value=cost)

    @classmethod
    def open_site(cls, node: str) -> Self:
        """Forces the site open, so that its fixed cost is paid."""
        return cls(Action.OPEN_SITE, node)

    @classmethod
    def close_site(cls, node: str) -> Self:
        """Forces the site closed. Unlike ``close_node``, it leaves the lower bounds of its arcs in force."""
        return cls(Action.CLOSE_SITE, node)

    @classmethod
    def add_site(cls, node: str, *, like: str | None = None, x: float | None = None, y: float | None = None) -> Self:
        """A new node, with the fields, labels and lanes of the site ``like``, but not its demand.

        Where both have a position, the copied lanes' costs follow their new lengths. Later changes may give it other
        values and more lanes.
        """
        return cls(Action.ADD_SITE, node, like=like, x=x, y=y)

    @classmethod
    def limit_sites(cls, most: int) -> Self:
        """At most this many of the sites that have a fixed cost may open. It takes the place of ``max_open``."""
        return cls(Action.LIMIT_SITES, value=most)

    @classmethod
    def limit_cost2(cls, most: Number) -> Self:
        """Limits the total of the second cost, such as CO2. A text such as "-10%" is measured from the base plan's."""
        return cls(Action.LIMIT_COST2, value=most)

    @property
    def edit(self) -> Edit:
        return Edit(self.how, self.value)

    @property
    def lane(self) -> str:
        """``Lyon → Turin``, and in brackets what tells it from parallel lanes."""
        details = [f"{key} {text or 'empty'}" for key, text in self.where]
        details += [f"no. {self.nth}"] * (self.nth is not None)
        return f"{self.tail} → {self.head}" + f" ({', '.join(details)})" * bool(details)

    @property
    def place(self) -> str:
        """The rows in words: ``on Lyon → Turin``, ``at Lyon`` or ``where Mode is Truck``."""
        if self.tail is not None and self.head is not None:
            return f"on {self.lane}"
        ends = (("at", self.node), ("from", self.tail), ("to", self.head))
        words = [f"{word} {name}" for word, name in ends if name is not None]
        if conditions := " and ".join(f"{key} is {text or 'empty'}" for key, text in self.where):
            words.append(f"where {conditions}")
        is_shared = self.field is not None and len(fields_named(self.field)) > 1
        table = {LANES: "on lanes", NODES: "at nodes"}.get(self.table or "", "") * is_shared
        if not words:
            return table.replace(" ", " all ") or "everywhere"
        is_plain = not table or (self.table == NODES and self.node is not None)
        return " ".join(words if is_plain else [table, *words])

    def __str__(self) -> str:
        return self.in_words()

    def in_words(self, second_cost: str = "") -> str:
        """A sentence, in which the second cost may have its own name, such as CO2."""
        second = second_cost or "second cost"
        value, field = "" if self.value is None else show(self.value), fields_named(self.field or "cost")[0]
        if self.action is Action.ADJUST:
            return self.edit.sentence(second if field.name == "cost2" else field_words(field), field, f" {self.place}")
        if self.action in ONE_FIELD:
            table, name = ONE_FIELD[self.action]
            owner = f"of {self.lane}" if table == LANES else f"{'of' if name == 'capacity' else 'at'} {self.node}"
            return self.edit.sentence(f"the {name} {owner}", field)
        if self.action is Action.LIMIT_COST2 and self.how is not How.SET:
            return f"Limit the total {second} to the base plan's {self.edit.text(field)}"
        demand = "all demand" if self.node is None else f"the demand at {self.node}"
        return {
            Action.CLOSE_NODE: f"Close {self.node}",
            Action.CLOSE_LANE: f"Close {self.lane}",
            Action.SCALE_DEMAND: f"Scale {demand} by {value}",
            Action.ADD_LANE: f"Add {self.lane} with capacity {value} and cost {show(self.cost)}",
            Action.OPEN_SITE: f"Force {self.node} open",
            Action.CLOSE_SITE: f"Force {self.node} closed",
            Action.ADD_SITE: f"Add the site {self.node}"
            + f" like {self.like}" * (self.like is not None)
            + f" at x {self.x or 0:g}, y {self.y or 0:g}" * (self.x is not None)
            + ", with lane costs estimated from distance" * (self.x is not None and self.like is not None),
            Action.LIMIT_SITES: f"Open at most {counted(self.value if isinstance(self.value, int) else 0, 'site')}",
            Action.LIMIT_COST2: f"Limit the total {second} to {value}",
        }[self.action]


def field_words(field: Field) -> str:
    """A field's name inside a sentence."""
    return field.label.lower()


def _pairs(where: Mapping[str, object] | Iterable[tuple[str, object]]) -> Conditions:
    return tuple((str(key), str(text)) for key, text in dict(where).items())


def _rows(where: Where) -> dict[str, Any]:
    """The arguments of a Change that pick its rows."""
    arguments: dict[str, Any] = {}
    pairs = [] if isinstance(where, str) else list(_pairs(where))
    for part in _NEXT_CONDITION.split(where) if isinstance(where, str) and where.strip() else ():
        key, equals, text = (words.strip() for words in part.partition("="))
        if equals:
            pairs.append((key, text))
        elif key.lower() in (LANES, NODES):
            arguments["table"] = key.lower()
        elif key.lower() != "all":
            pairs.append(("node", key))
    if len(dict(pairs)) < len(pairs):
        raise InputError(f'In "{where}", one label is given two values, which no row has. Make a change for each.')
    arguments |= {_ENDS[key.lower()]: text for key, text in pairs if key.lower() in _ENDS}
    return arguments | {"where": tuple(pair for pair in pairs if pair[0].lower() not in _ENDS)}


@dataclass(frozen=True)
class Scenario:
    """A named list of changes to a network, which ``compare`` solves beside the unchanged network.

    Parameters
    ----------
    name : str
    changes : iterable of Change
        Applied in order.

    Examples
    --------
    >>> strike = Scenario("Strike", [Change.close_node("Lyon"), Change.scale_demand(2)])
    >>> [str(change) for change in strike.changes]
    ['Close Lyon', 'Scale all demand by 2']
    """

    name: str
    changes: tuple[Change, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "changes", tuple(self.changes))
