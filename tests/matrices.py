"""Transportation and assignment problems as networks."""

import random
from fractions import Fraction

from netflow import Arc, Network, Node


def network_of(costs, supply, demand):
    """None is a forbidden pair."""
    nodes = [Node(f"R{at}", amount, role="source" if amount else None) for at, amount in enumerate(supply)]
    nodes += [Node(f"C{at}", -amount, role="sink" if amount else None) for at, amount in enumerate(demand)]
    cells = ((row, column, cost) for row, line in enumerate(costs) for column, cost in enumerate(line))
    return Network.build([Arc(f"R{r}", f"C{c}", cost=cost) for r, c, cost in cells if cost is not None], nodes)


def random_network(seed, is_assignment=False):
    """Small numbers make ties and degenerate plans common. Some have fractions, negative costs or forbidden pairs."""
    rng = random.Random(seed)
    height, width, forbidden = rng.randint(1, 5), rng.randint(1, 5), rng.choice([0, 0.2, 0.55])
    unit = rng.choice([1, 1, Fraction(1, 3)])
    costs = [
        [None if rng.random() < forbidden else rng.randint(-2, 9) * unit for _ in range(width)] for _ in range(height)
    ]
    costs[0][0] = 4
    if is_assignment:
        return network_of(costs, [1] * height, [1] * width)
    supply, demand = ([rng.randint(not at, 4) * unit for at in range(count)] for count in (height, width))
    if seed % 2:
        (supply if sum(supply) < sum(demand) else demand)[0] += abs(sum(supply) - sum(demand))
    return network_of(costs, supply, demand)
