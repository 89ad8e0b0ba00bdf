"""Applies changes to a network. Every node and arc keeps its number, so two plans can be compared."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from netflow.model.edits import Edit, How
from netflow.model.errors import InputError
from netflow.model.following import pinned
from netflow.model.instance import CHOICES, SITES
from netflow.model.network import Network
from netflow.model.numbers import Number
from netflow.model.picking import joining, node_index
from netflow.model.rows import Arc
from netflow.model.scenario import LANES, NODES, ONE_FIELD, Action, Change, Scenario
from netflow.whatif import adjusting, amount_changes, new_sites
from netflow.whatif.rows import Reach, Rows


@dataclass(frozen=True)
class Applied:
    network: Network
    """With every change that matches."""
    outcomes: tuple[tuple[Change, Reach | InputError | None], ...]
    """For each change: the rows that it reached, or why it does not match. None if it picks no rows."""

    @property
    def unmatched(self) -> list[tuple[Change, InputError]]:
        return [(change, outcome) for change, outcome in self.outcomes if isinstance(outcome, InputError)]


def applied(network: Network, changes: Iterable[Change]) -> Applied:
    """Rows are picked by what they were before any change, so one change never turns another away from its rows."""
    base = network
    outcomes: list[tuple[Change, Reach | InputError | None]] = []
    for change in changes:
        try:
            network, reach = _applied(base, _with_sources_stated(network), change)
            if change.action in (Action.ADD_LANE, Action.ADD_SITE):
                base = _applied(base, base, change)[0]
            outcomes.append((change, reach))
        except InputError as error:
            outcomes.append((change, error))
    return Applied(network, tuple(outcomes))


def changed(network: Network, changes: Iterable[Change]) -> Network:
    """Raises an InputError that names each change that does not match."""
    result = applied(network, changes)
    if result.unmatched:
        raise InputError(*(f"{change}: {error}" for change, error in result.unmatched))
    return result.network


def with_scenario(network: Network, scenario: Scenario) -> Network:
    """It takes the place of any with the same name. One with no changes is removed."""
    scenario = Scenario(scenario.name, tuple(pinned(network, change) for change in scenario.changes))
    by_name = {saved.name: saved for saved in (*network.scenarios, scenario)}
    return replace(network, scenarios=tuple(s for s in by_name.values() if s.changes or s is not scenario))


def adjustments(network: Network, change: Change) -> list[Change]:
    """Any change to existing rows, as changes of the one general kind. The last is the one that it is named for."""

    def adjust(table: str, field: str, value: Number | None, how: How = How.SET) -> Change:
        return replace(change, action=Action.ADJUST, table=table, field=field, value=value, how=how)

    close_lanes = [adjust(LANES, "lower", 0), adjust(LANES, "capacity", 0)]
    match change.action:
        case Action.CLOSE_LANE:
            return close_lanes
        case Action.CLOSE_NODE:
            node = node_index(network, str(change.node), "name")
            steps = close_lanes * bool(
                (joining(network, change.node, None) | joining(network, None, change.node)).any()
            )
            if network.amounts or any(field.feature in SITES | CHOICES for field in network.fields_in_use):
                return [*steps, adjust(NODES, "open", 0)]  # A closed site can't use its own supplies.
            return [adjust(NODES, "supply", 0)] * (network.nodes.supply[node] > 0) + steps
        case Action.OPEN_SITE | Action.CLOSE_SITE:
            return [adjust(NODES, "open", int(change.action is Action.OPEN_SITE))]
        case Action.SCALE_DEMAND:
            return [adjust(NODES, "demand", change.value, How.SCALE)]
        case Action.SET_SUPPLY:
            edits = amount_changes.signed(network, str(change.node), Edit(change.how, change.value))
            return [adjust(NODES, field, edit.value, edit.how) for field, edit in edits]
        case Action.ADJUST:
            return [change]
        case action:
            return [adjust(*ONE_FIELD[action], change.value, change.how)] if action in ONE_FIELD else []


def _applied(base: Network, network: Network, change: Change) -> tuple[Network, Reach | None]:
    if change.action is Action.ADD_SITE:
        return new_sites.with_site(network, change), None
    if change.action is Action.ADD_LANE:
        ends = (network.nodes.names[node_index(network, str(end), "lane's end")] for end in (change.tail, change.head))
        lane = Arc(next(ends), next(ends), change.value or 0, cost=change.cost, transit_time=change.transit_time)
        return network.with_arcs([lane]), None
    if change.action is Action.LIMIT_SITES and not network.nodes.fixed_cost.any():
        raise InputError("No site has a fixed cost, so there is no choice of sites to limit. Give fixed costs first.")
    if change.action is Action.LIMIT_COST2 and network.cost2_name is None:
        raise InputError("There is no second cost to limit. Add a column named CO2 or cost2 to the lanes.")
    before, reach = network, None
    for step in adjustments(network, change):
        network, reach = adjusting.adjusted(network, Rows.of(base, step), step.edit)
    if leaves_nothing(change):
        network = amount_changes.with_zeros_stated(before, network)
    return network, reach


def leaves_nothing(change: Change) -> bool:
    """Whether an amount that it takes to 0 is none at all. In ``set_supply``, as in a table, 0 states no amount."""
    return change.action is Action.ADJUST or change.how is not How.SET


def _with_sources_stated(network: Network) -> Network:
    """Where no supply is stated, the sites that no arc enters are the sources. A role keeps them so in any change."""
    nodes = network.nodes
    is_stated = (nodes.supply > 0).any() or nodes.is_source.any() or any(c.sources for c in network.commodities)
    if is_stated or any(amount.supply >= 0 for amount in network.amounts):
        return network
    sources = network.may_supply & ~network.stated_ends[1] & ~nodes.is_sink
    return replace(network, nodes=replace(nodes, is_source=sources)) if sources.any() else network
