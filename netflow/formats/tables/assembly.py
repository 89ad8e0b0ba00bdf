"""Joining recognised tables into one network, and placing every flaw at its file, row and column."""

import re
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from netflow.formats.report import ImportReport
from netflow.formats.sources import too_many
from netflow.formats.tables import (
    cells,
    closures,
    columns,
    commodities,
    connecting,
    directions,
    labels,
    matrix,
    measures,
    names,
    node_rows,
    rows,
    shares,
    sites,
    timeline,
    units,
)
from netflow.formats.tables.choosing import choice, chosen_kind
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.formats.tables.vocabulary import words
from netflow.model import limits
from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, join
from netflow.model.messages import Kind, Message, Remedy
from netflow.model.network import ArcTable, Network
from netflow.model.validation import flaws
from netflow.model.vector import Indices


def assemble(readings: list[TableReading], report: ImportReport) -> Network:
    """While questions are open, it goes on with their likeliest answers, to ask the further ones at the same time."""
    asked = list(report.faults)
    if any(fault.kind is not Kind.QUESTION for fault in asked):
        report.raise_faults()
    try:
        return _network(readings, report)
    except InputError:
        if not asked:
            raise
    report.faults[:] = [fault for fault in report.faults if fault.kind is Kind.QUESTION]
    raise report.error()


def _network(readings: list[TableReading], report: ImportReport) -> Network:
    plain, priced, node_tables = _split_by_kind(readings, report)
    fall_back = any("cost" in reading for reading in plain)
    arc_tables = plain or [commodities.shared_arcs(reading) for reading in priced[:1]]
    tails, heads = (cells.join([reading[end] for reading in arc_tables]) for end in ("from", "to"))
    known = cells.coded(cells.join([tails, heads]))[0] if len(readings) > 1 or node_tables else cells.of([])
    connected = [table["node"] for reading in readings for table in reading.connects or ()]
    known = cells.join([known, *map(rows.without_totals, connected)])
    node_tables = [node_rows.checked(reading, known) for reading in node_tables]
    node_tables, sells = sites.with_prices(_with_supplies(node_tables, arc_tables, readings))
    dated, calendar = timeline.numbered([*arc_tables, *node_tables])
    dated = [units.in_periods(reading, calendar) for reading in dated]
    arc_tables, node_tables = dated[: len(arc_tables)], dated[len(arc_tables) :]

    listed = cells.join([reading["node"] for reading in node_tables])
    all_names, of_listed, tail, head = names.number(listed, tails, heads)
    names.note_lookalikes(all_names, report)
    nodes = node_rows.NodeRows(
        tuple(cells.texts(all_names)), node_tables, of_listed, has_pairs=bool(of_kind(readings, "commodities"))
    )
    arcs = _arcs(arc_tables, nodes.table.names, tail, head, report)
    for reading, pairs in zip(arc_tables, cells.by_part(tail * len(all_names) + head, arc_tables), strict=True):
        rows.point_out_copies(reading, pairs)

    drafts = list(nodes.commodities.values())
    for reading in of_kind(readings, "commodities"):
        drafts += commodities.from_pairs(rows.data_rows(reading, ("source", "sink")), known)
    drafts = commodities.without_doubles(drafts)
    if priced:
        commodities.add_costs(drafts, priced, arcs, fall_back=fall_back)
    network = Network(
        nodes.table,
        arcs,
        tuple(draft.finished() for draft in drafts),
        cost_name=_display_name(arc_tables + priced, "cost") or "cost",
        cost2_name=_display_name(arc_tables + node_tables, "cost2"),
        geographic=nodes.geographic,
        amounts=tuple(nodes.amounts),
        period_names=calendar.names,
        sells=sells,
        **_units([*arc_tables, *priced, *node_tables]),
    )
    for flaw in flaws(network):
        if flaw.table == "arcs":
            reading, row = _arc_origin(arc_tables, flaw.index)
        elif flaw.table == "amounts":
            reading, row = nodes.amount_origins[flaw.index]
        else:
            reading, row = nodes.origin(flaw.index, flaw.column) if flaw.table == "nodes" else drafts[flaw.index].origin
        report.faults.append(reading.fault(flaw.message, row, flaw.column))
    report.raise_faults()
    return replace(network, notices=tuple(report.notices))


def _with_supplies(
    node_tables: list[TableReading], arc_tables: list[TableReading], readings: list[TableReading]
) -> list[TableReading]:
    if not any("capacity" in reading for reading in node_tables):
        return node_tables
    entered = cells.join([part for r in arc_tables for part in (r["to"], cells.take(r["from"], r.flags("undirected")))])
    supplied = sites.with_supply([*node_tables, *of_kind(readings, "commodities")], even_zero=True)
    return [sites.capacity_as_supply(reading, entered, supplied) for reading in node_tables]


def _split_by_kind(
    readings: list[TableReading], report: ImportReport
) -> tuple[list[TableReading], list[TableReading], list[TableReading]]:
    """The rows of arcs, of commodities' own costs, and of nodes."""
    node_tables = of_kind(readings, "nodes")
    arc_tables = [units.with_yields(rows.data_rows(reading, ("from", "to"))) for reading in of_kind(readings, "arcs")]
    for reading in of_kind(readings, "matrix"):
        others = [other for other in directions.lane_tables(readings) if other is not reading]
        entered = cells.join([directions.ends(other)[1] for other in others])
        unfolded = matrix.unfold(reading, entered=entered, field=matrix.field_in_cells(reading, others))
        if len(readings) == 1 and "cost" in unfolded.arcs:
            unfolded = matrix.as_assignment(unfolded)
        arc_tables.append(unfolded.arcs)
        node_tables += [unfolded.sources, unfolded.sinks]
    report.readings = [*arc_tables, *node_tables]
    if sum(map(len, arc_tables)) > limits.ARCS:
        raise too_many(arc_tables[-1].table.body.file, "arcs", limits.ARCS)
    only_nodes = any(len(reading) and (reading.declared or "isolated" in reading) for reading in node_tables)
    if not any(map(len, arc_tables)) and not (arc_tables and only_nodes):
        report.raise_faults()
        remedy = "Add a row for each arc." if arc_tables else "Give a table with the columns from and to as well."
        fault = (arc_tables or readings)[0].fault(f"There are no arcs. {remedy}")
        if any(reading.connects for reading in readings):
            raise InputError(fault.replace_parts(statement="No two nodes are that near. Allow longer lanes."))
        raise InputError(fault.replace_parts(remedies=[] if arc_tables else connecting.offer(readings)))
    plain, priced = [], []
    for reading in arc_tables:
        node_tables += rows.amounts_on_arcs(reading)
        own = reading.filled("commodity")
        priced += [reading.keep(own)] if own.any() else []
        plain += [reading.keep(~own)] if not own.any() or not own.all() else []
    for reading in priced if plain else priced[1:]:
        commodities.check_only_costs_differ(reading, plain or priced[:1])
    wanted = {
        reading.table.name for reading in readings if chosen_kind(reading) or (reading.connects and reading.saved)
    }
    plain = rows.combined(plain, wanted)
    _note_missing_capacities(plain)
    return list(map(closures.with_closures, plain)), list(map(closures.closed_to_commodities, priced)), node_tables


def _note_missing_capacities(tables: list[TableReading]) -> None:
    """It must come before closed lanes get their capacity of 0, which says nothing of the others."""
    if not any("capacity" in reading for reading in tables):
        return
    for reading in tables:
        if "capacity" not in reading and len(reading):
            reading.report.note(
                reading.fault("The table has no capacities, though another has, so its arcs have no limit.")
            )


def _units(tables: list[TableReading]) -> dict[str, Any]:
    """The currency and the units that the headers name, or for a currency the cells."""

    def headers(*fields: str) -> list[str]:
        return [r.fields[f] for f in fields for r in tables if f in r and r.fields[f] not in r.formulas]

    in_cells = (unit for reading in tables if "cost" in reading for unit in reading.numerals("cost").units())
    currencies = map(measures.currency_in, chain(headers("cost", "fixed_cost", "holding_cost", "penalty"), in_cells))
    units = [
        *map(measures.amount_unit, headers("demand", "supply", "amount")),
        *map(measures.cost_unit, headers("cost")),
    ]
    unit = next((unit for unit in units if unit and unit not in measures.DISTANCES), None)
    return {
        "currency": next(filter(None, currencies), ""),
        "unit": measures.plural(unit) if unit else "",
        "cost2_unit": next(filter(None, map(measures.bracketed_unit, headers("cost2"))), ""),
    }


def _arcs(
    tables: list[TableReading], node_names: tuple[str, ...], tail: Indices, head: Indices, report: ImportReport
) -> ArcTable:
    found: dict[str, Any] = {}
    listed = [field for field in ARC_FIELDS if any(field.name in reading for reading in tables)]
    for field in listed:
        if field.name == "undirected":
            tails, heads = cells.by_part(tail, tables), cells.by_part(head, tables)
            found[field.attribute] = join(*map(rows.two_way, tables, tails, heads))
        else:
            found[field.attribute] = join(*(columns.read(reading, field) for reading in tables))
    for reading in tables:
        for field in (field for field in listed if field.if_missing):
            reading.mention(~reading.filled(field.name), field.name, field.if_missing)
    arcs = ArcTable.of(node_names, tail, head, **found, labels=labels.of_arcs(tables))
    for share in ("ratio", "mix"):
        if getattr(arcs, share).any():
            given = np.concatenate([reading.filled(share) for reading in tables])
            arcs = shares.normalised(
                arcs, share, given, partial(_arc_fault, tables, share), report, *_as_recipe(tables, share)
            )
    return arcs


def _as_recipe(tables: list[TableReading], share: str) -> list[Remedy]:
    """Another reading of a column Recipe, for when its numbers are no shares."""
    headed = [reading for reading in tables if share == "mix" and "recipe" in words(reading.fields.get(share, ""))]
    return [Remedy("they are amounts for each unit made", choice(r, "per_unit", r.fields[share])) for r in headed[:1]]


def _arc_fault(tables: list[TableReading], field: str, message: str, arc: int) -> Message:
    reading, row = _arc_origin(tables, arc)
    return reading.fault(message, row, field)


def _arc_origin(tables: list[TableReading], arc: int) -> tuple[TableReading, int]:
    for reading in tables:
        if arc < len(reading):
            break
        arc -= len(reading)
    return reading, arc


def _display_name(tables: list[TableReading], field: str) -> str | None:
    header = next((reading.fields[field] for reading in tables if field in reading), None)
    if header is None:
        return None
    is_formula = any(header in reading.formulas for reading in tables)
    return (
        field if is_formula or is_unnamed(header) or header.lower() == field else re.sub(r"(?i)^cost2?: ", "", header)
    )
