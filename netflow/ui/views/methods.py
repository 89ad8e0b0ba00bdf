"""The choice of method on the pages that teach several, and the comparison of two methods."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netflow.model.tables import Table
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.comparison import rounds, work_done
from netflow.ui.canvas import component
from netflow.ui.scenes import side_by_side
from netflow.ui.shell import controls, lesson, messages, tables
from netflow.ui.shell.state import Workspace

COMPARE = "compare_with"


@dataclass(frozen=True)
class MethodChoice:
    page: str
    setting: str
    names: Mapping[Method, str]
    """In the order in which they are taught."""
    own: Method
    """The method that the page's own primer explains. Each other has one named after its folder."""

    def ask(self, workspace: Workspace, default: Method) -> Method:
        """The list is only as wide as the chosen name needs, since the network simplex has many other controls."""
        kept = self.names.get(workspace.settings.get(self.setting, default), self.names[default])
        width = 50 + 7 * max(len(kept), 15)
        method = controls.select(workspace, self.setting, "Method", self.names, default, width)
        self.explain(method)
        return method

    def explain(self, method: Method) -> None:
        lesson.explain_with(self.page if method is self.own else method.spec.module)


LARGEST = MethodChoice(
    "maximum_flow",
    "flow_method",
    {
        Method.FORD_FULKERSON: "Ford-Fulkerson",
        Method.EDMONDS_KARP: "Edmonds-Karp",
        Method.DINIC: "Dinic",
        Method.PUSH_RELABEL: "Push-relabel",
        Method.AUGMENTING: "Augmenting subgraphs",
    },
    Method.AUGMENTING,
)
CHEAPEST = MethodChoice(
    "network_simplex",
    "cost_method",
    {
        Method.CYCLE_CANCELLING: "Cycle cancelling",
        Method.SUCCESSIVE_SHORTEST_PATHS: "Successive shortest paths",
        Method.NETWORK_SIMPLEX: "Network simplex",
    },
    Method.NETWORK_SIMPLEX,
)
ON_A_MATRIX = MethodChoice(
    "transportation",
    "matrix_view",
    {
        Method.TABLEAU_NORTH_WEST: "Tableau: north-west",
        Method.TABLEAU_LEAST_COST: "Tableau: least cost",
        Method.TABLEAU_VOGEL: "Tableau: Vogel",
        Method.HUNGARIAN: "Hungarian method",
    },
    Method.AUTO,
)


def compare(
    workspace: Workspace,
    choice: MethodChoice,
    shown: Result,
    run: Callable[[Method], tuple[Result, str] | None],
    row: DeltaGenerator | None,
) -> None:
    """Offers a second method, in the ``row`` below the player. ``run`` is like ``solving.stepped``."""
    if row is None or shown.network.has_shares:
        return
    others = {"": "No other method"} | {
        method: name for method, name in choice.names.items() if method is not shown.method
    }
    with row:
        chosen = controls.select(workspace, COMPARE, "Compare with", others, "", 340, shown.method)
    if not chosen:
        return
    st.header(f"{choice.names[shown.method]} beside {others[chosen]}", anchor="compare")
    if not (outcome := run(Method(chosen))):
        return
    if (other := outcome[0]).trace is None:
        messages.note(f"{others[chosen]} takes too many steps here to be played.")
        return
    runs = {choice.names[shown.method]: shown, others[chosen]: other}
    # Holding on to the results keeps their ids from being used again.
    _, scene, counts = workspace.share(
        (COMPARE, id(shown), id(other)), lambda: (runs, side_by_side.scene(runs), _counts(runs))
    )
    component.show(scene, key="side_by_side", height=480)
    lesson.fold()
    tables.show("comparison", counts)
    messages.note("Each answer was checked by itself. A path, a pivot and a push are unlike amounts of work.")


def _counts(runs: Mapping[str, Result]) -> Table:
    kinds = [Counter(move.kind for move in rounds(result.trace)[1:]) for result in runs.values() if result.trace]
    table: Table = {
        "method": list(runs),
        "steps": [done.total() for done in kinds],
        "of these kinds": list(map(work_done, kinds)),
    }
    return {
        **table,
        "status": [str(result.status) for result in runs.values()],
        "answer": [result.objective for result in runs.values()],
    }
