"""A network's total supply and demand, by which a reader sees at once whether its tables were read as meant."""

from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, show


def in_words(network: Network) -> str:
    """
    >>> from netflow import Arc, Node
    >>> in_words(Network.build([Arc("a", "b")], [Node("a", 1200), Node("b", -900)]))
    'Supply 1,200, demand 900.'
    """
    nodes, amounts, commodities = network.nodes, network.amounts, network.commodities
    undated: Number = nodes.supply.take(nodes.supply > 0).sum()
    undated += sum(most for commodity in commodities for most in commodity.sources.values())
    undated += sum(row.supply for row in amounts if row.supply > 0 and row.period is None)
    dated = sum(row.supply for row in amounts if row.supply > 0 and row.period is not None)
    demand = -nodes.supply.take(nodes.supply < 0).sum() - sum(row.supply for row in amounts if row.supply < 0)
    demand += sum(most for commodity in commodities for most in commodity.sinks.values())
    if not (undated or dated or demand):
        return "No supply or demand is given."
    unit = f" {network.unit}" if network.unit else ""
    if (nodes.is_source & ~network.stated_ends[0]).any() or undated == UNLIMITED:
        supply = "Supply without limit"
    elif undated and any(row.supply < 0 and row.period is not None for row in amounts):
        supply = f"Supply {show(undated)}{unit} in each period" + (f" and {show(dated)} more" if dated else "")
    else:
        supply = f"Supply {show(undated + dated)}{unit}" if undated or dated else "No supply is given"
    wanted = "no demand is given" if not demand else "demand without limit" if demand == UNLIMITED else ""
    return f"{supply}, {wanted or f'demand {show(demand)}{unit}'}."
