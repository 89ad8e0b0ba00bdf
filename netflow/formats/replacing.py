"""Next month's data in place of a network's: all of its tables, or only some."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from netflow.formats.exporting import export
from netflow.formats.importing import Importer
from netflow.formats.report import Choices, ImportReport
from netflow.formats.sources import Source
from netflow.formats.tables import assembly, cells, directions, recognition, remembering, sites
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.model.errors import InputError
from netflow.model.fields import NODE_FIELDS
from netflow.model.following import followed
from netflow.model.network import Network
from netflow.model.notices import guess, guesses
from netflow.model.reading import Reading
from netflow.model.vector import Mask
from netflow.model.wording import counted, listed

_OLD = "the present data"


def replaced(old: Network, sources: Sequence[Source], importer: Importer) -> Network:
    """The importer has the user's choices, and is left with the new tables for a preview."""
    report = importer.report
    report.choices = replace(report.choices, reading=report.choices.reading or old.reading)
    if (new := importer.load(sources)) is None:
        new = importer.from_tables() if _is_complete(old, importer) else _merged(old, importer)
    own = {scenario.name for scenario in old.scenarios}
    scenarios = (*followed(old, new), *(scenario for scenario in new.scenarios if scenario.name not in own))
    about = {name: getattr(new, name) or getattr(old, name) for name in ("title", "description")}
    return replace(new, scenarios=scenarios, **about)


def _is_complete(old: Network, importer: Importer) -> bool:
    """Whether the new files stand for every table of the reading, or else hold a network by themselves."""
    report = importer.report
    trial = recognition.start(importer.tables, ImportReport(replace(report.choices, reading=None)))
    if (saved := report.choices.reading) is not None and (matched := remembering.matched(saved, trial)):
        wanted = {use.name for use in saved.tables if use.kind != "ignore" and not use.connects}
        return wanted <= {use.name for use in matched.values()} | report.choices.tables.keys()
    report.choices = replace(report.choices, reading=None)
    recognition.recognise(trial, trial[0].report)
    has_amounts = any(map(len, directions.stated_ends(trial))) or bool(of_kind(trial, "matrix"))
    had_amounts = old.nodes.supply.any() or old.amounts or old.commodities
    return bool(directions.lane_tables(trial)) and (has_amounts or not had_amounts)


def _merged(old: Network, importer: Importer) -> Network:
    """The old network is written out as tables, less what the new ones give, and all are then read together."""
    report = importer.report
    report.is_partial, saved = True, report.choices.reading
    report.choices = replace(report.choices, within=None, nearest=None)
    kept = _as_tables(old, report)
    lanes = kept[0].table
    ends = replace(lanes, headers=lanes.headers[:2], body=replace(lanes.body, columns=lanes.body.columns[:2]))
    background = TableReading(ends, kept[0].report, "arcs", declared=True)
    importer.readings = new = recognition.start(importer.tables, report)
    recognition.recognise(together := [*new, background], report)
    importer.reading = remembering.described(new, report.choices)
    if len(together) > len(new) + 1:
        raise InputError("Lanes can be made from positions only when all the tables are given. Add the other files.")
    if not any(fault for fault in report.faults if not fault.remedies):
        for reading in new:
            kept = _without(kept, reading, saved)
    network = assembly.assemble([*new, *kept], report)
    notices = [*guesses(old.notices), *network.notices]
    notices.append(f"Only the data of {listed([reading.table.name for reading in new])} was replaced.")
    if network.last_dated_period != old.last_dated_period and (old.nodes.fixed_cost.any() or old.arcs.fixed_cost.any()):
        notices.append(guess("The number of periods has changed, but the fixed costs of the other tables have not."))
    units = {name: getattr(old, name) or getattr(network, name) for name in ("currency", "unit", "cost2_unit")}
    return replace(network, reading=old.reading, notices=tuple(dict.fromkeys(notices)), **units)


def _as_tables(network: Network, report: ImportReport) -> list[TableReading]:
    """The lanes come first. Their faults go to the report, but their notices don't."""
    importer = Importer(quiet := ImportReport(Choices(decimal="point"), report.faults))
    importer.load(export(network, "network.csv").files)
    tables = [replace(t, name=f"{_OLD}: {t.name}", body=replace(t.body, file=_OLD)) for t in importer.tables]
    recognition.recognise(readings := recognition.start(tables, quiet), quiet)
    return readings


def _without(kept: list[TableReading], new: TableReading, saved: Reading | None) -> list[TableReading]:
    if new.kind == "commodities":
        return [old for old in kept if old.kind != "commodities"]
    if new.kind == "nodes" and "node" in new:
        return [_without_values(old, new, saved) if old.kind == "nodes" else old for old in kept]
    if not directions.lane_tables([new]):
        return kept
    if len(of_kind(kept, "arcs")) > 1:
        raise InputError(new.fault("The commodities have costs of their own on the lanes. Give all the tables."))
    if new.kind == "matrix":
        margins = dict(zip(("supply", "demand"), directions.stated_ends([new]), strict=True))
        for side, names in margins.items():
            kept = [
                _cleared(old, _holds(old, side) & cells.among(old["node"], names)) if old.kind == "nodes" else old
                for old in kept
            ]
    lanes, (tails, heads) = kept[0], directions.ends(new)
    gone = cells.among(lanes["from"], tails) & cells.among(lanes["to"], heads)
    gone |= _givers(saved, "from", "arcs") + _givers(saved, "cost", "matrix") == 1 and new.saved is not None
    new.report.note(new.fault(f"Its lanes replace {counted(int(gone.sum()), 'lane')}."), harmless=bool(gone.all()))
    return [lanes.keep(~gone), *kept[1:]]


def _givers(saved: Reading | None, field: str, kind: str | None = None) -> int:
    """How many tables of the reading give this field."""
    tables = (use for use in saved.tables if kind in (None, use.kind)) if saved else ()
    return sum(any(column.field == field for column in use.columns) for use in tables)


def _holds(reading: TableReading, side: str) -> Mask:
    demands = sites.demands(reading)
    return demands if side == "demand" else ~demands & (reading.filled("supply") | reading.filled("amount"))


def _cleared(old: TableReading, rows: Mask) -> TableReading:
    """Without the amounts of these rows."""
    if "commodity" in old:
        return old.keep(~rows)
    return _blanked(old, "supply", rows)


def _blanked(old: TableReading, field: str, rows: Mask) -> TableReading:
    return old.rewritten(field, cells.where(rows, "", old[field])) if field in old else old


def _without_values(old: TableReading, new: TableReading, saved: Reading | None) -> TableReading:
    """The one table of demands replaces all demands. Any other replaces the values of the nodes that it lists."""
    is_listed = cells.among(old["node"], new["node"])
    for field in NODE_FIELDS:
        if field.name != "supply" and (field.name in new or (field.name == "penalty" and "price" in new)):
            old = _blanked(old, field.name, is_listed)
    gone = np.zeros(len(old), dtype=bool)
    for side in ("supply", "demand"):
        was_capacity = side == "supply" and "capacity" in new and new.saved is not None and "supply" not in new
        if not (side in new or _holds(new, side).any() or was_capacity):
            continue
        gone |= (holding := _holds(old, side)) & is_listed
        others = holding & ~is_listed & (old.numbers("supply").nonzero() | old.numbers("demand").nonzero())
        if others.any() and not was_capacity and (new.saved is not None or side == "demand"):
            names = listed(list(dict.fromkeys(cells.texts(cells.take(old["node"], others)))))
            is_only = new.saved is not None and _givers(saved, side) == 1
            outcome = f"they now have no {side}" if is_only else f"they keep their {side}"
            new.report.note(new.fault(f"It does not list {names}, so {outcome}."))
            gone |= others & is_only
    return _cleared(old, gone)
