"""The tables that a plan has, by name. None is worked out until it is asked for."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial

import numpy as np

from netflow.analysis import breakdowns, headline, use
from netflow.analysis.customers import Customers, MarginalCosts
from netflow.analysis.distances import band_table, distances, numbers_in
from netflow.analysis.ledger import Ledger, has_costs
from netflow.analysis.plan_table import PlanTable
from netflow.analysis.routes import route_table
from netflow.analysis.units import Units
from netflow.model.tables import table_key
from netflow.verify import Plan

_MOST_NUMBERED_GROUPS = 12
"""A label of numbers with more values than this is a measurement, such as miles, and not a way to group."""

Maker = Callable[[], PlanTable]


class Analysis(Mapping[str, PlanTable]):
    """A mapping of name to table, with the headline figures beside it.

    The names are ``headline``; ``cost_by_kind``, ``cost_by_product``, ``cost_by_period``, ``cost_by_LABEL`` and
    ``cost_to_serve_by_LABEL``; ``sites``, ``lanes`` and ``unused_lanes``; ``customers``, ``suppliers``,
    ``customer_routes``, ``demands``, ``unmet`` and ``distances``; and ``periods``. A plan has those that apply to it.
    """

    def __init__(self, plan: Plan, marginal_costs: MarginalCosts = lambda: None) -> None:
        self.plan, self.units, self._marginal_costs = plan, Units.of(plan.instance.network), marginal_costs
        self._made: dict[str, PlanTable] = {}

    @cached_property
    def figures(self) -> list[headline.Figure]:
        return headline.figures(self.plan)

    @cached_property
    def customers(self) -> Customers:
        return Customers(self.plan, self._marginal_costs)

    @cached_property
    def breakdowns(self) -> dict[str, str]:
        """The tables of cost that are worth showing unasked: each one's name, and what it groups by."""
        network = self.plan.instance.network
        measurements = {
            header
            for labels in (network.arcs.labels, network.nodes.labels)
            for header, texts in labels.items()
            if len(values := np.array(list(set(texts.tolist()) - {""}), dtype=object)) > _MOST_NUMBERED_GROUPS
            and not np.isnan(numbers_in(values)).any()
        }
        return {name: by for name, (by, _) in self._breakdowns.items() if by not in measurements}

    def __getitem__(self, name: str) -> PlanTable:
        if name not in self._made:
            self._made[name] = self._makers[name]()
        return self._made[name]

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    @cached_property
    def _ledger(self) -> Ledger:
        return Ledger.of(self.plan)

    @cached_property
    def _makers(self) -> dict[str, Maker]:
        plan, instance = self.plan, self.plan.instance
        terminals, has_customers = instance.terminals, bool(instance.terminals.is_sink.any())
        far = distances(instance.network) if has_customers else None
        makers: dict[str, Maker | None] = {
            "headline": lambda: headline.table(self.figures, self.units),
            **{name: make for name, (_, make) in self._breakdowns.items()},
            "sites": partial(use.sites, plan),
            "lanes": partial(use.lanes, plan),
            "unused_lanes": partial(use.unused_lanes, plan),
        }
        if has_customers:
            makers |= {
                "customers": self.customers.table,
                "suppliers": self.customers.supplier_table,
                "customer_routes": lambda: route_table(self.customers.tracing),
                "demands": self.customers.demand_table if self.customers.are_split else None,
                "unmet": None if terminals.penalty.unlimited.all() else self.customers.unmet_table,
                "distances": None if far is None else partial(band_table, self.customers, far),
            }
        makers["periods"] = None if instance.horizon is None else partial(use.periods, plan)
        return {name: make for name, make in makers.items() if make is not None}

    @cached_property
    def _breakdowns(self) -> dict[str, tuple[str, Maker]]:
        instance, network = self.plan.instance, self.plan.instance.network
        if not has_costs(instance):
            return {}
        found: dict[str, tuple[str, Maker]] = {"cost_by_kind": ("kind", partial(breakdowns.by_kind, self.plan))}
        if instance.commodities:
            found["cost_by_product"] = "product", lambda: breakdowns.by_product(self._ledger, network)
        if instance.horizon is not None:
            found["cost_by_period"] = "period", lambda: breakdowns.by_period(self._ledger, network)

        def add(name: str, by: str, make: Maker) -> None:
            while table_key(name) in map(table_key, found):
                name, by = f"{name}_label", f"{by} (label)"
            found[name] = by, make

        is_customer = np.isin(np.arange(len(network.nodes)), instance.terminals.sinks)
        for header in {**network.arcs.labels, **network.nodes.labels}:
            labelled = network.nodes.labels[header] != "" if header in network.nodes.labels else is_customer & False
            to_serve = partial(breakdowns.to_serve_by_label, self.customers, header)
            if header in network.arcs.labels or (labelled & ~is_customer).any():
                add(f"cost_by_{header}", header, partial(self._by_label, header))
                if (labelled & is_customer).any():
                    title = f"Cost to serve by {header}"
                    add(f"cost_to_serve_by_{header}", f"{header} of the customer", partial(to_serve, title))
            elif labelled.any():
                add(f"cost_by_{header}", header, partial(to_serve, f"Cost by {header}"))
        return found

    def _by_label(self, header: str) -> PlanTable:
        return breakdowns.by_label(self._ledger, self.plan.instance.network, header)
