"""Columns of the user's own names for nodes, periods and commodities."""

import numpy as np

from netflow.model.network import Network
from netflow.model.vector import Indices


def node_names(network: Network, nodes: Indices) -> list[str]:
    names: list[str] = np.array(network.nodes.names, dtype=object)[nodes].tolist()
    return names


def period_names(network: Network, periods: Indices, named: bool = True) -> list[int | str]:
    names = network.period_names if named else ()
    return [names[period] if period < len(names) else period for period in periods.tolist()]


def commodity_names(network: Network, commodities: Indices) -> list[str]:
    return [network.commodities[commodity].name for commodity in commodities.tolist()]
