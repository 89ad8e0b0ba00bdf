"""Network flows with exact numbers and checked answers.

The names in ``__all__`` are the public interface. Every submodule is internal and may change.
"""

from netflow.formats import from_networkx, from_pandas, read, to_networkx, to_pandas, write
from netflow.model.errors import InputError, LimitError, NetflowError, SolverError, TimeLimitError
from netflow.model.network import Arc, Commodity, Network, Node
from netflow.model.result import Result
from netflow.solve import solve

__all__ = [
    "Arc",
    "Commodity",
    "InputError",
    "LimitError",
    "NetflowError",
    "Network",
    "Node",
    "Result",
    "SolverError",
    "TimeLimitError",
    "from_networkx",
    "from_pandas",
    "read",
    "solve",
    "to_networkx",
    "to_pandas",
    "write",
]
