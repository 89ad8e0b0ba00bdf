"""A run of cycle cancelling as a scene. The Residual view has the cost of each direction."""

from collections.abc import Sequence

from netflow.algorithms.cycle_cancelling.method import CycleCancelling, ExcessMoved
from netflow.algorithms.kit import flow_steps as steps
from netflow.algorithms.network_simplex.pivot_text import reduced_cost_sum
from netflow.model.numbers import Number, show
from netflow.model.wording import listed
from netflow.ui.canvas import Mark
from netflow.ui.canvas.questions import HowMuch
from netflow.ui.scenes.textbook import PathNarrator

_MOST_ARCS_PRICED = 4


class _Narrator(PathNarrator):
    run, title, noun = CycleCancelling, "Cycle cancelling", "cycle"
    idea = (
        "The goal is the cheapest flow. The idea: start from any flow, however dear. Send flow around a cycle that "
        "moves it to a cheaper route, and repeat until there is no such cycle."
    )

    def label(self, node: int) -> str:
        return "" if self.view.potential is None else f"π {show(self.view.potential[node])}"

    def excess_moved(self, step: ExcessMoved) -> None:
        view = self.view
        view.update(step.flows)
        self.relabel()
        view.mark_both_ways(Mark.CHANGED, step.flows)
        if view.unsent:
            outcome = f"They get no further: {self.text.excesses()}."
        elif view.is_open:
            outcome = f"It sends the most that can flow, {show(view.value)}, and costs {show(view.cost)}."
        else:
            outcome = f"It meets every demand and bound, and costs {show(view.cost)}."
        self.say(
            step, f"Augmenting paths, which take no heed of costs, give a first flow. {outcome}", phase="First flow"
        )

    def found_text(self, step: steps.PathFound) -> str:
        text, cost, cycle = self.text, self.residual.cost, step.path
        parts = [
            f"less on {text.arc(way // 2)} saves {show(-cost[way])}"
            if way % 2
            else f"more on {text.way(way)} costs {show(cost[way])}"
            for way in cycle
        ]
        each = (
            f": {listed(parts)}" if len(cycle) <= _MOST_ARCS_PRICED else ", since going against an arc saves its cost"
        )
        if len(cycle) <= _MOST_ARCS_PRICED and not any(map(self.has_a_twin, cycle)):
            why = f"Going against an arc saves its cost: {text.costs(cycle)}."
            prompt = f"What does one unit around {text.route(cycle)} add to the cost?"
            self.scene.ask(HowMuch(prompt, self.residual.path_cost(cycle), why=why))
        return f"{text.route(cycle)} is a negative cycle{each}. A unit around it costs {text.costs(cycle)}."

    def has_a_twin(self, way: int) -> bool:
        """Whether another residual arc joins the same nodes, so that their names don't say which is meant."""
        end, room, ways = self.residual.end, self.residual.room, self.residual.leaving[self.residual.start[way]]
        return any(other != way and room[other] and end[other] == end[way] for other in ways)

    def show_potentials(self, potentials: Sequence[Number]) -> None:
        self.view.reprice(potentials)
        self.relabel()
        self.say(
            steps.Finished,
            "No negative cycle is left. Bellman and Ford's search for one ends with a number π at each node, such that "
            "cost - π(from) + π(to), the reduced cost, is never negative where there is room.",
            phase="End",
        )
        residual, view = self.residual, self.view
        if ways := [2 * arc for arc in view.shown if arc < len(view.own) and residual.room[2 * arc]]:
            way = max(ways, key=view.reduced_cost)
            ends = ((self.text.node(node), potentials[node]) for node in (residual.start[way], residual.end[way]))
            total = reduced_cost_sum(residual.cost[way], *ends)
            view.mark_ways(Mark.CHANGED, [way])
            self.say(
                steps.Finished,
                f"For {self.text.way(way)}, {total}. Around a cycle the π cancel, so its reduced costs add "
                "up to its cost, which can't be below 0. A full arc counts only backwards, with the opposite sign.",
            )


scene = _Narrator.tell
