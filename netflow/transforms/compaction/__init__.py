"""Wang and Lin's network compaction, for split and assembly nodes, with the map back to the original arcs."""

from netflow.transforms.compaction.method import Compactor, compact
from netflow.transforms.compaction.result import Compaction

__all__ = ["Compaction", "Compactor", "compact"]
