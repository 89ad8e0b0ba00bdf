"""Over time a method runs on the expanded network, while its result speaks of the user's own."""

from dataclasses import replace

from netflow.solving.result import Result


def on_traced_network(result: Result) -> Result:
    """The result with the network, and the arcs and nodes of the proof, that its trace counts in."""
    return replace(result.static, summary=result.summary, reason=result.reason)
