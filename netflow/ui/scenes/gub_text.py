"""The sentences of generalised upper bounding. Key and excess columns are called tree arcs and extra arcs here."""

from collections.abc import Mapping, Sequence

from netflow.algorithms.gub import steps
from netflow.algorithms.gub.basis import Case
from netflow.algorithms.gub.block_program import ColumnKind, RowKind
from netflow.algorithms.kit.spanning_tree import NONE
from netflow.algorithms.network_simplex.pivot_text import reduced_cost_sum
from netflow.frontier.sentences import signed
from netflow.model.numbers import Number, show, simplest
from netflow.model.wording import counted, listed
from netflow.teaching.path_text import added_up
from netflow.ui.scenes.gub_basis import TreesView
from netflow.ui.scenes.phrases import more_and_less

_MOST_STOPS = 7
_MOST_ARCS_COSTED = 4
_CASE = "Hartman and Lasdon's case"


def _bracketed(costs: Sequence[Number]) -> str:
    return f"({' + '.join(map(show, costs))})" if costs[1:] else show(costs[0])


class GubText:
    """Reads the basis from the drawing, so each sentence is asked for once the drawing shows its step."""

    def __init__(self, trees: TreesView) -> None:
        self.trees, self.form, self.name = trees, trees.form, trees.column_name

    def subject(self, column: int) -> str:
        """The column's name for the start of a sentence. A commodity's name is not capitalised."""
        return self.name(column) if self.form.columns[column].commodity != NONE else f"The {self.name(column)}"

    def idea(self) -> str:
        names = [commodity.name for commodity in self.trees.network.commodities]
        who = f"{listed(names, 3, rest='others')} compete for capacity. Each" if len(names) > 1 else "The commodity"
        return (
            f"{who} is routed as if alone, but an arc that fills up gets a price, like a toll. Whoever has the "
            "cheapest detour then makes way for the others."
        )

    def first_trees(self, order: int, full_order: int) -> str:
        return (
            "Each commodity has its own spanning tree: the thick arcs, which join all nodes with no cycle. Only full "
            f"arcs need a matrix, so S₁ starts with {counted(order, 'row')}, where the plain simplex method has "
            f"{full_order:,}."
        )

    def phase(self, phase: int) -> str:
        if phase == 1:
            return (
                "Phase 1 looks for any plan that fits. Demand that is not yet met travels on dotted artificial arcs "
                "from the root. These cost 1 and real arcs cost 0 for now, so flow will move onto real arcs."
            )
        if self.form.instance.problem.maximises_flow:
            return (
                "The plan fits, so phase 2 delivers as much as it can. What is delivered goes on to the added root "
                "at a cost of -1 a unit, so the cheapest plan is the largest."
            )
        return "Every demand is now met. Phase 2 brings back the real costs, and makes the plan cheaper pivot by pivot."

    def first_route(self, commodity: int, folded_pivots: int) -> str:
        name, columns = self.trees.commodity_name(commodity), self.form.columns
        used = [
            f"{show(value)} on {self.trees.arc_name(column)}"
            for column in self.form.blocks[commodity]
            if (value := self.trees.value.get(column)) and columns[column].kind is ColumnKind.FLOW
        ]
        sends = f"{name} sends {listed(used, 2, rest='other flows') or 'nothing'}"
        if commodity:
            return (
                f"{sends}, and has its own tree. Once an arc is full, one commodity's move forces another's. "
                "A small matrix, S₁, will hold what such a move adds to the cost and to each full arc."
            )
        return (
            f"Start from a plan that fits, found in {counted(folded_pivots, 'pivot')}. {sends}. The thick arcs are "
            f"{name}'s spanning tree: they join all nodes, with no cycle."
        )

    def priced(self, step: steps.Priced, working: steps.WorkingBasis, is_first: bool) -> str:
        trees = self.trees
        prices = [f"{trees.row_name(row)} the price {show(price)}" for row, price in trees.price.items() if price]
        if self.reason_for_price(working):
            opening = f"The price is a toll on top of the cost{self._tolled_step()}. The new potentials π"
        elif prices:
            given = listed(prices, 2, rest="others theirs")
            worth = ": what one more unit there is worth" * (len(prices) == 1)
            opening = f"Row 1 of the table S₁⁻¹ gives {given}{worth}. With prices added to costs, the new potentials π"
        elif is_first:
            opening = (
                "Each commodity has its own potentials π, which fall along each arc of its tree by its cost. These"
            )
        else:
            opening = "No arc has a price. The trees give new potentials π, which"
        return f"{opening} show {self._ways_to_save(step)}."

    def _ways_to_save(self, step: steps.Priced) -> str:
        """The drawing marks only those of the commodity in play."""
        if not step.eligible:
            return "no way to save"
        ways, in_play = f"{counted(len(step.eligible), 'way')} to save", self.trees.in_play
        if not (own := sum(self.form.columns[column].commodity == in_play != NONE for column in step.eligible)):
            return f"{ways}, in the table"
        return f"{ways}, {f'{own:,} of them ' * (own < len(step.eligible))}for {self.trees.commodity_name(in_play)}"

    def _tolled_step(self) -> str:
        """How the toll shows in the potentials of the commodity in play, if its tree has the full arc."""
        trees = self.trees
        for column in self.form.blocks[trees.in_play]:
            own, toll = self.form.columns[column], trees.toll(column)
            if toll and column in trees.value and column not in trees.excess and trees.phase == 2:
                fall = added_up([own.cost, toll])
                return f", so along {trees.arc_name(column)}, π falls by {fall}"
        return ""

    def column_of_the_extra_arc(self, working: steps.WorkingBasis) -> str:
        """For one full arc, and so one extra arc."""
        (_, cost), (_, load) = working.matrix
        return (
            f"Read the lit column of S₁: a unit more {self.name(working.excess[1])}, sent around its cycle, changes "
            f"the cost by {signed(cost)} and the total on {self.trees.row_name(working.tight[1])} by {signed(load)}. "
            "The fixed column only makes S₁ square."
        )

    def reason_for_price(self, working: steps.WorkingBasis) -> str:
        """With one full arc, its price is what the one extra arc would save, given room."""
        if working.order != 2 or not working.is_whole:
            return ""
        row, price, change = working.tight[1], working.inverse[0][1], working.inverse[1][1]
        if price <= 0 or self.form.rows[row].limit is not RowKind.CAPACITY:
            return ""
        room, cycle, columns = f"More room on {self.trees.row_name(row)}", working.only_cycle, self.form.columns
        old, new = ([c for c in cycle if cycle[c] * change == way] for way in (-1, 1))
        is_plain = old and new and all(columns[c].kind is ColumnKind.FLOW and columns[c].cost >= 0 for c in cycle)
        if self.trees.phase == 1 or not is_plain or len(cycle) > _MOST_ARCS_COSTED:
            more = f"{'more' if change > 0 else 'less'} {self.name(working.excess[1])}"
            return f"{room} would mean {more}, and save {show(price)} a unit: that is its price."
        left, taken = (listed([self.trees.arc_name(c) for c in sorted(arcs)]) for arcs in (old, new))
        saving = " - ".join(_bracketed([columns[c].cost for c in sorted(arcs)]) for arcs in (old, new))
        name = self.trees.commodity_name(columns[working.excess[1]].commodity)
        return (
            f"{room} would move {name} from {left} to {taken}, and save {saving} = {show(price)} a unit. That is its "
            "price. The method reads it from the first row of S₁⁻¹, the inverse of S₁."
        )

    def entered(self, step: steps.Entered, has_rivals: bool) -> str:
        trees, column = self.trees, self.form.columns[step.column]
        why = ", by Bland's rule against cycling" if step.by_bland else ", as it saves the most" * has_rivals
        opening, reduced = f"{self.subject(step.column)} enters{why}.", show(step.reduced_cost)
        if column.commodity == NONE:
            limit = trees.row_name(column.entries[0][0])
            return f"{opening} The price of {limit} is negative, {reduced}, so it no longer pays to stay at that limit."
        tail, head = (trees.potentials[column.commodity][node] for node in (column.tail, column.head))
        start, end = (trees.names.nodes[node] for node in (column.tail, column.head))
        price = trees.toll(step.column)
        its = f"With the price {show(price)} added to its cost, its" if price else "Its"
        total = reduced_cost_sum(simplest(step.cost + price), (start, tail), (end, head))
        return f"{opening} {its} reduced cost = {total}: each unit saves {show(-step.reduced_cost)}."

    def side_effects(self, step: steps.Transformed) -> list[int]:
        """The flows that change although they are not on the entering arc's cycle."""
        flows = (column for column in step.change if self.form.columns[column].kind is ColumnKind.FLOW)
        return [column for column in flows if step.change[column] and column not in step.cycle]

    def transformed(self, step: steps.Transformed, entering: int) -> str:
        columns = self.form.columns
        others = [f"{self.name(column)} by {signed(change)}" for column, change in step.displaced.items()]
        own = "along its own cycle" if len(others) == 1 else "each along its own cycle"
        changes = f"{listed(others, 2, rest='other flows')}, {own}"
        if (commodity := columns[entering].commodity) == NONE:
            return f"To free one unit there and keep the other full arcs full, S₁⁻¹ changes {changes}."
        ends = [(columns[column].tail, columns[column].head)[::way] for column, way in step.cycle.items()]
        stops = self.trees.names.stops([ends[0][0], *(to for _, to in ends)])
        stops = stops if len(stops) <= _MOST_STOPS else [*stops[: _MOST_STOPS - 3], "…", *stops[-2:]]
        name = self.trees.commodity_name(commodity)
        cycle = f"{name} moves along the cycle {' → '.join(stops)}"
        if others:
            less = [self.name(c) for c in self.side_effects(step) if step.change[c] < 0 and c not in step.displaced]
            if len(others) == len(less) == 1:
                changes = f"{others[0]}, which means less {less[0]}"
            return f"{cycle}. To keep full arcs full, each unit also changes {changes}.{self._who_pays(step, entering)}"
        rising, falling = ([self.trees.arc_name(c) for c, way in step.cycle.items() if way == w] for w in (1, -1))
        return f"{cycle}, which the arc closes in its tree. That puts {more_and_less(rising, falling)}."

    def _who_pays(self, step: steps.Transformed, entering: int) -> str:
        """For a move of just two commodities, at their real costs."""
        paid: dict[int, Number] = {}
        for number, change in {**step.change, entering: 1}.items():
            if (column := self.form.columns[number]).commodity != NONE and change:
                paid[column.commodity] = simplest(paid.get(column.commodity, 0) + column.cost * change)
        if len(paid) != 2 or self.trees.phase == 1 or self.form.instance.problem.maximises_flow:
            return ""
        parts = [
            f"{self.trees.commodity_name(commodity)} {'saves' if more < 0 else 'pays'} {show(max(more, -more))}"
            for commodity, more in sorted(paid.items(), key=lambda pair: -pair[1])
        ]
        return f" {', and '.join(parts)}."

    def blocked(self, step: steps.Blocked, change: Mapping[int, Number]) -> str:
        if (leaving := step.leaving) is None:
            return "Nothing runs out or fills up, so flow can move this way without end."
        subject, has, theta = self.subject(leaving), self.trees.value[leaving], show(step.ratios[leaving])
        if change[leaving] > 0:
            return f"{subject} is artificial and must stay at 0, so nothing can move (θ = 0). It is dropped."
        if not has:
            return f"{subject} would have to fall, but it is already 0. So nothing can move (θ = 0), and it leaves."
        outcome = "uses it up" if self.form.columns[leaving].commodity == NONE else "empties it, and it leaves"
        return (
            f"How much can move? {subject} runs out first: it is {show(has)}, and falls by {show(-change[leaving])} "
            f"for each unit moved. So moving θ = {theta} {outcome}."
        )

    def exchanged(self, step: steps.Exchanged) -> str:
        name, arc = self.trees.commodity_name(self.form.columns[step.key].commodity), self.trees.arc_name
        return (
            f"{name}'s tree can't lose {arc(step.key)} and stay whole. So two arcs first swap roles: "
            f"{arc(step.partner)} joins the tree, and {arc(step.key)} becomes the extra arc ({_CASE} 2a)."
        )

    def pivoted(self, step: steps.Pivoted, progress: str) -> str:
        """``progress`` says what the move has gained."""
        move = f"Move {show(step.theta)}: {progress}." if step.theta else "No flow moves."
        return f"{move} {self._new_basis(step)} ({_CASE} {step.case})."

    def _new_basis(self, step: steps.Pivoted) -> str:
        entering, leaving, arc = step.entering, step.leaving, self.trees.arc_name
        match step.case:
            case Case.KEY_REPLACED:
                name = self.trees.commodity_name(self.form.columns[entering].commodity)
                return f"In {name}'s tree, {arc(entering)} replaces {arc(leaving)}. S₁ stays as it is"
            case Case.FLOW_FOR_FLOW:
                return f"{self.subject(entering)} replaces {self.name(leaving)} as an extra arc, and as a column of S₁"
            case Case.FLOW_FOR_SLACK:
                return (
                    f"Now {self._limit(leaving, True)}, so S₁ gets a row for it, and a column for "
                    f"{self.name(entering)}, an extra arc outside its tree"
                )
            case Case.SLACK_FOR_FLOW:
                return (
                    f"Now {self._limit(entering, False)}, so S₁ loses that row, and the column of {self.name(leaving)}"
                )
            case _:
                return f"Now {self._limit(leaving, True)} and {self._limit(entering, False)}, so S₁ swaps those rows"

    def _limit(self, slack: int, is_reached: bool) -> str:
        row = self.form.columns[slack].entries[0][0]
        is_capacity = self.form.rows[row].limit is RowKind.CAPACITY
        states = ("may have room", "is full") if is_capacity else ("no longer binds", "binds")
        return f"{self.trees.row_name(row)} {states[is_reached]}"
