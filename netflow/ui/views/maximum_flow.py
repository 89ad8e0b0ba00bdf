"""What the Maximum flow page runs: the chosen method from no flow, from a lesson's flow, or on the compact network."""

from dataclasses import dataclass, replace

from netflow.compaction import compact
from netflow.model.amounts import Amount
from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.vector import Vector
from netflow.model.wording import counted
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.ui.shell import controls, solving
from netflow.ui.shell.state import Workspace
from netflow.ui.views.methods import LARGEST


@dataclass(frozen=True)
class MaximumFlowOutcome:
    shown: Result
    """What the drawing shows, with its steps if they could be recorded."""
    answer: Result
    """On the visitor's own network."""
    notes: tuple[str, ...]


def choose_method(workspace: Workspace) -> Method:
    default = Method.AUGMENTING if workspace.network.has_shares else Method.EDMONDS_KARP
    # Links always name it: one that doesn't is from the time when there were only augmenting subgraphs.
    workspace.settings[LARGEST.setting] = method = LARGEST.ask(workspace, default)
    return method


def starting_flow(workspace: Workspace) -> tuple[object, ...] | None:
    """A sample may come with a flow to start from. It holds only for that sample's own sources and sinks."""
    given = workspace.settings.get("start")
    if given is None or workspace.sample is None or any(solving.terminals(workspace, Problem.MAX_FLOW).values()):
        return None
    names = {True: "The lesson's flow", False: "No flow"}
    return tuple(given) if controls.select(workspace, "use_start", "Start from", names, True, 170) else None


def run(workspace: Workspace, method: Method, start: tuple[object, ...] | None = None) -> MaximumFlowOutcome:
    """Augmenting subgraphs stand in for a method that can't take the network. Only they take a starting flow."""
    refusal = ""
    if method is not Method.AUGMENTING:
        try:
            result, why_no_steps = solving.stepped(workspace, Problem.MAX_FLOW, method)
            return MaximumFlowOutcome(result, result, (why_no_steps,))
        except InputError:
            LARGEST.explain(Method.AUGMENTING)
            tied = "split or assembly nodes" if workspace.network.has_shares else "a capacity that two arcs share"
            refusal = f"{LARGEST.names[method]} can't take {tied}, so this is by augmenting subgraphs."
    result, why_no_steps = solving.stepped(workspace, Problem.MAX_FLOW, Method.AUGMENTING, start=start)
    if result.trace is not None and (bundles := result.chain.static.bundles):
        # The method takes a shared capacity only on a network of permits, which is nothing like the visitor's.
        arc = result.network.arcs.label(result.origins.index[bundles[0][0]])
        result = replace(result, trace=None)
        why_no_steps = f"The two directions of {arc} share a capacity, which the steps can't show. This is the answer."
    return MaximumFlowOutcome(result, result, (refusal, why_no_steps))


def run_compacted(workspace: Workspace, method: Method) -> MaximumFlowOutcome:
    """Solves the compact network, then solves the original from that flow, which gives its proof and prices."""
    network, (sources, sinks) = workspace.network, solving.terminals(workspace, Problem.MAX_FLOW).values()
    key = ("compacted for most flow", sources, sinks)
    compaction = workspace.remember(key, lambda: compact(_without_costs(network), sources=sources, sinks=sinks))
    small = run(workspace.remember((*key, "workspace"), lambda: Workspace(compaction.network)), method)
    options = {}
    takes_a_start = small.shown.static is small.shown and not network.amounts
    if takes_a_start and small.shown.trace is not None and small.shown.flows is not None:
        options = {"method": Method.AUGMENTING, "start": tuple(compaction.expand(small.shown.flows))}
    note = f"Compacted from {_size(network)} to {_size(compaction.network)}. The tables show the original."
    return MaximumFlowOutcome(small.shown, solving.solved(workspace, Problem.MAX_FLOW, **options), (note, *small.notes))


def _without_costs(network: Network) -> Network:
    """Costs and commodities have no bearing on a maximum flow, but would hold some rules of compaction back."""
    free = Vector.full(len(network.arcs))
    # A commodity's amount becomes a 0, since its date may set the horizon.
    amounts = tuple(a if a.commodity is None else Amount(a.node, 0, period=a.period) for a in network.amounts)
    arcs = replace(network.arcs, cost=free, cost2=free)
    return replace(network, arcs=arcs, commodities=(), amounts=amounts, cost2_name=None)


def _size(network: Network) -> str:
    return f"{counted(len(network.nodes), 'node')} and {counted(len(network.arcs), 'arc')}"
