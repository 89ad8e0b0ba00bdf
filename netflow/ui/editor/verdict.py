"""What the editor shows of a network: its answer, or what is still unfinished."""

from dataclasses import asdict, dataclass, field

from netflow.model.network import Network
from netflow.model.numbers import show
from netflow.model.solution import Status
from netflow.model.validation import Flaw, flaws
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes.answer import PROOF_NAMES
from netflow.ui.shell import app_wording


@dataclass(frozen=True)
class Verdict:
    tone: str
    summary: str
    detail: str = ""
    flows: list[tuple[float, str, bool]] = field(default_factory=list)
    """By arc: the flow, its text, and whether the arc is full."""
    arcs: list[int] = field(default_factory=list)
    """The arcs that the proof names. ``nodes`` likewise."""
    nodes: list[int] = field(default_factory=list)
    flaws: list[Flaw] = field(default_factory=list)
    proof_name: str = ""
    sides: list[int] = field(default_factory=list)
    """By node: 1 if it was taken as a source, -1 as a sink, else 0."""
    closed: list[int] = field(default_factory=list)
    """The sites that the plan leaves closed."""
    is_over_time: bool = False

    def to_dict(self, network: Network) -> dict[str, object]:
        cost_name = network.cost_name if network.arcs.cost.any() else None
        entries: list[dict[str, object]] = [{"shape": shape, "text": name} for shape, name in look.SHAPE_NAMES.items()]
        entries += [{"flow": True, "text": "flow"}] if self.flows else []
        entries += [
            {"style": Style.UPPER, "text": "full"},
            {"mark": Mark.PROOF, "text": self.proof_name},
            {"mark": Mark.FAILED, "text": "unfinished"},
        ]
        if len(network.arcs):
            entries.append({"text": look.label_legend(bool(self.flows), cost_name)})
        if self.flows and self.is_over_time:
            entries.append({"text": "flows are totals, capacities per period"})
        return asdict(self) | {"legend": [entry | {"views": [0]} for entry in entries]}


def unfinished(network: Network) -> Verdict | None:
    """What keeps the drawing from being solved, or None if nothing does."""
    if found := flaws(network):
        more = f" And {len(found) - 1:,} more." if found[1:] else ""
        return Verdict("unfinished", "Not finished yet.", app_wording.plain(found[0].message) + more, flaws=found)
    if not len(network.arcs):
        return Verdict("waiting", "No arcs yet.", "Add two nodes and drag one onto the other, or press Paste arcs.")
    return None


def of_result(result: Result) -> Verdict:
    has_plan, nodes = result.status.has_plan, result.network.nodes
    opened = set(result.open or ())
    may_close = (nodes.fixed_cost.nonzero() | (nodes.open == 0)).nonzero()[0].tolist() if has_plan else []
    flows = zip(result.flows, result.network.arcs.capacity, strict=True) if result.flows is not None else ()
    return Verdict(
        result.status,
        result.summary,
        f"{result.check.capitalize()}."
        if has_plan and result.fixed_network is None
        else app_wording.plain(result.reason),
        [
            (
                float(flow),
                show(max(flow, -flow)),
                bool(flow and result.horizon is None and max(flow, -flow) >= capacity),
            )
            for flow, capacity in flows
        ],
        [int(arc) for arc in result.proof_arcs],
        [] if has_plan else [int(node) for node in result.proof_nodes],
        proof_name=PROOF_NAMES[Status.OPTIMAL if has_plan else result.status],
        sides=[] if result.instance.commodities else result.instance.sides.tolist(),
        closed=[node for node in may_close if nodes.names[node] not in opened],
        is_over_time=result.horizon is not None,
    )
