"""Network flows with exact numbers and checked answers.

The names in ``__all__`` are the public interface. Every submodule is internal and may change.
"""

from netflow.compaction import compact
from netflow.formats import from_networkx, from_pandas, read, to_pandas, write
from netflow.model.amounts import Amount
from netflow.model.errors import InputError, LimitError, NetflowError, NetflowWarning, SolverError, TimeLimitError
from netflow.model.network import Arc, Commodity, Network, Node
from netflow.model.scenario import Change, Scenario
from netflow.networkx_export import to_networkx
from netflow.reports import report
from netflow.solve import solve
from netflow.solving.result import Result
from netflow.transportation import assignment, transportation
from netflow.whatif import bottlenecks, compare, losses, mend, site_counts, sweep

__all__ = [
    "Amount",
    "Arc",
    "Change",
    "Commodity",
    "InputError",
    "LimitError",
    "NetflowError",
    "NetflowWarning",
    "Network",
    "Node",
    "Result",
    "Scenario",
    "SolverError",
    "TimeLimitError",
    "assignment",
    "bottlenecks",
    "compact",
    "compare",
    "from_networkx",
    "from_pandas",
    "losses",
    "mend",
    "read",
    "report",
    "site_counts",
    "solve",
    "sweep",
    "to_networkx",
    "to_pandas",
    "transportation",
    "write",
]
