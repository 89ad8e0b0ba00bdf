"""A network's tables for CSV and XLSX, with its amounts, and with its periods under their names."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from netflow.formats import tabulation
from netflow.formats.report import ImportReport
from netflow.formats.tabulation import Cell, Tables
from netflow.model.network import Network


class FileTables(NamedTuple):
    tables: Tables
    has_period_names: bool


def for_files(network: Network) -> FileTables:
    """Periods go by their names if reading puts those in the same order again, and otherwise by their numbers."""
    tables = tabulation.tables(network)
    if network.sells:
        # A bare "price" would be read as a cost at a node that has no demand.
        tables["nodes"] = {"selling price" if key == "penalty" else key: x for key, x in tables["nodes"].items()}
    if network.amounts:
        tables["amounts"] = tabulation.amount_table(network)
    if network.period_names:
        for candidate in (tables, _with_calendar(network, tables)):
            if named := _named(candidate, network.period_names):
                return FileTables(named, has_period_names=True)
    return FileTables(tables, has_period_names=False)


def _with_calendar(network: Network, tables: Tables) -> Tables:
    """With a first row for each period, which has no amount. They show where time starts and ends."""
    if not len(network.arcs):
        return tables
    count = len(network.period_names)
    first: dict[str, Sequence[Cell]] = {"node": [network.arcs[0].tail] * count, "period": range(count)}
    rest = tabulation.amount_table(network)
    return tables | {"amounts": {key: [*first.get(key, [None] * count), *column] for key, column in rest.items()}}


def _named(tables: Tables, names: tuple[str, ...]) -> Tables | None:
    """None if some period has no name, or would be read as another."""
    from netflow.formats.tables import cells, timeline, values
    from netflow.formats.tables.reading import TableReading

    numbers: dict[str, list[Any]] = {kind: table["period"] for kind, table in tables.items() if "period" in table}
    if any(t is not None and t >= len(names) for column in numbers.values() for t in column):
        return None
    labels = {kind: [None if t is None else names[t] for t in column] for kind, column in numbers.items()}
    report = ImportReport()
    readings = [
        TableReading(
            values.table(kind, {"period": cells.of(label or "" for label in column)}),
            report,
            "arcs" if kind == "arcs" else "nodes",
            {"period": "period"},
        )
        for kind, column in labels.items()
    ]
    readings, calendar = timeline.numbered(readings)
    if report.faults or calendar.names != names:
        return None
    return tables | {kind: tables[kind] | {"period": list(column)} for kind, column in labels.items()}
