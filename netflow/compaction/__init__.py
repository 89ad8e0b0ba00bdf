"""Wang and Lin's network compaction, for split and assembly nodes, with the map back to the original arcs."""

from netflow.compaction.graph import HANDLED_FIELDS
from netflow.compaction.method import Compactor, compact
from netflow.compaction.result import Compaction

__all__ = ["HANDLED_FIELDS", "Compaction", "Compactor", "compact"]
