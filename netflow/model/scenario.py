"""Named changes to a base network. They name nodes and lanes, so they stay true when the network is edited."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from netflow.model.errors import InputError
from netflow.model.numbers import UNLIMITED, Number, exact, show


class Action(StrEnum):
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


_NEEDS = {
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
}


@dataclass(frozen=True)
class Change:
    """One change to a network, for a ``Scenario`` or a ``sweep``.

    Make it with ``close_node``, ``close_lane``, ``scale_demand``, ``set_supply``, ``set_cost``, ``set_capacity``,
    ``add_lane``, ``set_site_capacity``, ``set_site_cost``, ``open_site`` or ``close_site``.
    A lane is an arc, named by its two ends.

    Parameters
    ----------
    action : str
        The class method's name with a hyphen, such as "close-node".
    node, tail, head : str, optional
        The node to change, or the ends of the lane.
    nth : int, optional
        Which of several parallel arcs to change, counted from 1. By default, all of them.
    value : number, optional
        The new supply, cost or capacity, or the factor on demand. For a new lane, its capacity.
    cost, transit_time : number
        Those of a new lane.

    Raises
    ------
    InputError
        If a number can't be read, or the action lacks an argument that it needs.

    Examples
    --------
    >>> str(Change.set_capacity("Lyon", "Turin", 80))
    'Set the capacity of Lyon → Turin to 80'
    """

    action: Action
    node: str | None = None
    tail: str | None = None
    head: str | None = None
    nth: int | None = None
    value: Number | None = None
    cost: Number = 0
    transit_time: int = 0

    def __post_init__(self) -> None:
        try:
            cleaned = {"action": Action(self.action), "cost": exact(self.cost)}
            cleaned |= {} if self.value is None else {"value": exact(self.value)}
        except ValueError as error:
            raise InputError(f"In a scenario, {error}. Correct that change.") from None
        names = {name: str(value) for name in ("node", "tail", "head") if (value := getattr(self, name)) is not None}
        for name, clean in (cleaned | names).items():
            object.__setattr__(self, name, clean)
        if missing := [name for name in _NEEDS[self.action] if getattr(self, name) is None]:
            raise InputError(f"The change {self.action} lacks its {missing[0]}. Add it.")
        if self.action is Action.SCALE_DEMAND and not 0 < (self.value or 0) < UNLIMITED:
            raise InputError("Demand can only be scaled by a factor above 0. To remove one, close its node.")

    @classmethod
    def close_node(cls, node: str) -> Self:
        """Closes every arc at the node, and takes away its supplies and its fixed cost. Its demand stays, unmet."""
        return cls(Action.CLOSE_NODE, node)

    @classmethod
    def close_lane(cls, tail: str, head: str, *, nth: int | None = None) -> Self:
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

    @property
    def lane(self) -> str:
        return f"{self.tail} → {self.head}" + ("" if self.nth is None else f" (no. {self.nth})")

    def __str__(self) -> str:
        value = "" if self.value is None else show(self.value)
        demand = "all demand" if self.node is None else f"the demand at {self.node}"
        return {
            Action.CLOSE_NODE: f"Close {self.node}",
            Action.CLOSE_LANE: f"Close {self.lane}",
            Action.SCALE_DEMAND: f"Scale {demand} by {value}",
            Action.SET_SUPPLY: f"Set the supply at {self.node} to {value}",
            Action.SET_COST: f"Set the cost of {self.lane} to {value}",
            Action.SET_CAPACITY: f"Set the capacity of {self.lane} to {value}",
            Action.ADD_LANE: f"Add {self.lane} with capacity {value} and cost {show(self.cost)}",
            Action.SET_SITE_CAPACITY: f"Set the capacity of {self.node} to {value}",
            Action.SET_SITE_COST: f"Set the cost at {self.node} to {value}",
            Action.OPEN_SITE: f"Force {self.node} open",
            Action.CLOSE_SITE: f"Force {self.node} closed",
        }[self.action]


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
