"""Which rows of the tables are data, and which arc tables belong together."""

import re
from dataclasses import replace

import numpy as np

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.names import checked
from netflow.formats.tables.reading import TEXT_FIELDS, TableReading
from netflow.formats.tables.vocabulary import (
    ARC_VALUES,
    ONE_WAY,
    field_of,
    is_numeric,
    is_total,
    is_unit_label,
    suggests_scale,
    words,
)
from netflow.model.messages import Remedy
from netflow.model.vector import Indices, Mask, grouped

_MOST_NOTES = 5_000
_FOOT = 6
_MOST_UNIT_ROWS = 3


def skip_units(reading: TableReading) -> None:
    """Drop the rows under the header that have neither names nor numbers, such as ``-,-,t,$/t``."""
    headers = reading.table.headers
    keys = [header for header in headers if field_of(header) in ("from", "to", "node")] or headers[:1]
    worded = (*keys, *(header for header in headers if field_of(header) in TEXT_FIELDS))
    units = np.zeros(len(reading), dtype=bool)
    for row in range(min(len(reading), _MOST_UNIT_ROWS)):
        written = reading.table.body.row(row)
        if any(map(is_numeric, written)) or not all(is_unit_label(cells.text(reading.table[key], row)) for key in keys):
            break
        if all(text in ("", "inf") or header in worded for header, text in zip(headers, written, strict=True)):
            break  # Nothing stands where a number should, so "-" may be a node's name.
        units[row] = True
        reading.report.note(
            reading.fault("Skipped a row of units. Nothing was converted.", row),
            harmless=not any(map(suggests_scale, written)),
        )
    reading.table = reading.table.keep(~units)


def fill_groups(reading: TableReading) -> None:
    """Fill a name down, where it is written only on the first row of each group, as a pivot table has it."""
    field = "node" if reading.kind == "nodes" else "from" if "from" in reading else "source"
    if field not in reading or reading.declared or (named := reading.filled(field)).all() or not named[0]:
        return
    others = (reading.table[header] for header in reading.unused() if not reading.holds_numbers(header))
    other = reading["to"] if "to" in reading else next(others, None)
    if other is None:
        return
    first = np.maximum.accumulate(np.where(named, np.arange(len(reading)), 0))
    follows = reading.table.body.rows - reading.table.body.rows[first] == np.arange(len(reading)) - first
    blank = ~named & cells.filled(other) & follows
    is_each_once = not repeats(cells.coded(cells.take(reading[field], named))[1]).any()
    if blank.sum() > 1 and len(np.unique(first[blank])) * 3 >= named.sum() and is_each_once:
        reading.mention(blank, field, "The name is empty, so it is that of the row above.")
        reading.table = reading.rewritten(
            field, cells.where(blank, cells.take(reading[field], first), reading[field])
        ).table


def data_rows(reading: TableReading, keys: tuple[str, ...], known: Cells | None = None) -> TableReading:
    """Without totals, notes and rows that lack a name; the last are faults. ``known`` are the names on arcs."""
    if not reading.declared:
        reading = checked(reading, (*keys, "commodity"))
    named = np.logical_and.reduce([reading.filled(key) for key in keys])
    skipped = np.zeros(len(reading), dtype=bool)
    if not reading.declared:
        suspects = ~named if known is None else ~cells.among(reading[keys[0]], known) & ~reading.flags("isolated")
        suspects[-_FOOT:] |= known is None
        for row in np.flatnonzero(suspects)[-_MOST_NOTES:].tolist():
            skipped[row] = _is_total_or_note(reading, row, keys)
    if skipped.any():
        label = next(filter(None, reading.table.body.row(int(skipped.argmax()))))
        written = (text for row in np.flatnonzero(skipped).tolist() for text in reading.table.body.row(row))
        harmless = not any(is_numeric(text) or suggests_scale(text) for text in written)
        reading.mention(skipped, "", f'Skipped "{label[:60]}" as a total or a note.', harmless=harmless)
    for key in keys:
        reading.reject(~reading.filled(key) & ~skipped, key, "The name is missing. Fill it in, or delete the row.")
    return reading.keep(named & ~skipped)


def without_totals(names: Cells) -> Cells:
    """A column of names, less those at its foot that are like Total."""
    kept = np.ones(len(names), dtype=bool)
    kept[-_FOOT:] = [not is_total(name) for name in cells.texts(names[-_FOOT:])]
    return cells.take(names, kept)


def _is_total_or_note(reading: TableReading, row: int, keys: tuple[str, ...]) -> bool:
    body = reading.table.body
    written = list(filter(None, body.row(row)))
    names = [cells.text(reading[key], row) for key in keys]
    has_values = any(cells.text(reading[field], row) for field in reading.fields if field not in keys)
    at_the_foot = row >= len(body) - _FOOT
    after_gap = (
        at_the_foot and row > 0 and bool((np.diff(body.rows[max(len(body) - _FOOT - 1, 0) : row + 1]) > 1).any())
    )
    if len(keys) > 1 and all(names):
        is_footer = (": " in names[0] or (is_total(names[0]) and is_numeric(names[1]))) and not has_values
        is_footer = is_footer and (after_gap or "cost" in reading)
        sums_up = (
            is_total(names[0]) and (is_total(names[1]) or names[1].lower() in ("-", "all")) and _adds_up(reading, row)
        )
        return (is_footer or sums_up) and _is_new(reading, names[0], row, keys)
    if not written or is_total(written[0]) or is_total(names[0]) or written[0].startswith(("#", "//")):
        return True
    if row == 0 and not all(names) and has_values and not any(map(is_numeric, written)):
        return True  # A row of units that has a label of its own.
    if not any(names):
        return at_the_foot and (_adds_up(reading, row) or (after_gap and not has_values))
    is_prose = bool(re.search(r": |^\(.*\)$|^\*|( \S+){3}", written[0]))
    is_note = written[0].endswith(":") or (at_the_foot and (after_gap or is_prose))
    return is_note and not has_values and _is_new(reading, written[0], row, keys)


def _is_new(reading: TableReading, name: str, row: int, keys: tuple[str, ...]) -> bool:
    """Whether no row shortly above has the name."""
    above = cells.join([reading[key][max(row - 10_000, 0) : row] for key in keys])
    return not cells.among(above, cells.of([name])).any()


def _adds_up(reading: TableReading, row: int) -> bool:
    """Whether a row holds the sum of some column above it."""
    numeric = (field for field in reading.fields if field not in (*TEXT_FIELDS, "arc", "amount"))
    columns = [reading.numerals(field).vector(".") for field in numeric]
    return any(column[row] != 0 and column[:row].sum() == column[row] for column in columns)


def pair_codes(*readings: TableReading) -> list[Indices]:
    """For each table, a number by row that is the same for the same two ends."""
    names, codes = cells.coded(cells.join([reading[end] for end in ("from", "to") for reading in readings]))
    tails, heads = np.split(codes, 2)
    return cells.by_part(tails * len(names) + heads, readings)


def first_rows(wanted: Indices, codes: Indices) -> tuple[Indices, Mask]:
    """For each wanted code: the first row that has it, and whether any does. There must be at least one row."""
    order = np.argsort(codes, kind="stable")
    rows = order[np.minimum(np.searchsorted(codes[order], wanted), len(order) - 1)]
    return rows, codes[rows] == wanted


def combined(arc_tables: list[TableReading], chosen: set[str]) -> list[TableReading]:
    """Tables of different arcs stay apart. Tables with different columns for the same arcs become one.

    Tables that give the same arcs the same columns may be versions or parallel arcs, unless both are ``chosen``.
    """
    kept: list[TableReading] = []
    for reading in arc_tables:
        for place, earlier in enumerate(kept):
            mine, theirs = pair_codes(reading, earlier)
            shared = np.isin(mine, theirs)
            if not shared.any():
                continue
            if not _values(reading) & _values(earlier) - {"active"}:
                kept[place] = _joined(*_main_first(earlier, reading))
                break
            names = (earlier.table.name, reading.table.name)
            if not {*names} <= chosen and shared.sum() * 2 > min(len(mine), len(theirs)):
                reading.report.ask(
                    reading.fault(f'It lists the same arcs as "{names[0]}".'),
                    Remedy(f'use "{names[0]}"', {"tables": {names[1]: "ignore"}}),
                    Remedy(f'use "{names[1]}"', {"tables": {names[0]: "ignore"}}),
                    Remedy(
                        "use both, as parallel arcs",
                        {
                            "tables": {
                                r.table.name: "matrix" if r.table.across is not None else "arcs"
                                for r in (earlier, reading)
                            }
                        },
                    ),
                )
        else:
            kept.append(reading)
    return kept


def _main_first(one: TableReading, other: TableReading) -> tuple[TableReading, TableReading]:
    """The longer table says which arcs there are; but a pair that a matrix of costs leaves out stays forbidden."""
    if one.table.across is None or other.table.across is None or not ("cost" in one or "cost" in other):
        return (one, other) if len(one) >= len(other) else (other, one)
    main, extra = (one, other) if "cost" in one else (other, one)
    allowed, given = pair_codes(main, extra)
    return main, extra.keep(np.isin(given, allowed))


def point_out_copies(reading: TableReading, pairs: Indices) -> None:
    """Give a notice of rows that repeat an earlier one in every cell. ``pairs`` numbers each row's two ends."""
    if "capacity" not in reading:
        return
    ordered = np.sort(pairs)
    if not len(parallel := ordered[1:][ordered[1:] == ordered[:-1]]):
        return
    rows = np.flatnonzero(np.isin(pairs, parallel))
    codes, _ = grouped(*(cells.coded(cells.take(column, rows))[1] for column in reading.table.body.columns))
    copies = np.zeros(len(reading), dtype=bool)
    copies[rows] = repeats(codes)
    reading.mention(copies, "", "The row repeats an earlier one. Both count, so their capacities add up.")


def two_way(reading: TableReading, tails: Indices, heads: Indices) -> Mask:
    """The rows that are undirected arcs. ``tails`` and ``heads`` number each row's ends.

    OSMnx lists a two-way street once for each direction, with ``oneway`` false in both: those are two directed arcs.
    """
    marked = reading.flags("undirected")
    rows = np.flatnonzero(marked & (tails != heads))
    forward, backward = (tails[rows] << 32) + heads[rows], (heads[rows] << 32) + tails[rows]
    mirrored = np.zeros(len(reading), dtype=bool)
    mirrored[rows] = np.isin(backward, forward)
    if not mirrored.any():
        return marked
    throughout = np.array_equal(np.sort(forward), np.sort(backward))
    if "".join(words(reading.fields["undirected"])) in ONE_WAY:
        message = "Both directions are listed, so each row is read as one direction."
        reading.mention(mirrored, "undirected", message, harmless=throughout)
        return np.where(tails == heads, False, marked & ~mirrored)
    if throughout:
        message = "The arc is undirected and also listed the other way round. Both rows count, in both directions."
        reading.mention(mirrored, "undirected", message)
    return marked


def _values(reading: TableReading) -> set[str]:
    return {field for field in (*ARC_VALUES, "active") if field in reading}


def repeats(codes: Indices) -> Mask:
    """The rows whose code an earlier row has."""
    later = np.ones(len(codes), dtype=bool)
    later[np.unique(codes, return_index=True)[1]] = False
    return later


def _joined(main: TableReading, extra: TableReading) -> TableReading:
    mine, theirs = pair_codes(main, extra)
    extra.reject(
        repeats(theirs),
        "from",
        f'This arc is listed twice, so it can\'t be matched with "{main.table.name}". Keep one row, or use one table.',
    )
    extra.reject(
        ~np.isin(theirs, mine), "from", f'This arc is not in "{main.table.name}". Add it there, or delete the row.'
    )
    rows, found = first_rows(mine, theirs)
    main.mention(~found, "", f'This arc is not in "{extra.table.name}", so those columns are empty for it.')
    extra.report.inform(extra.fault(f'Its columns were added to the same arcs in "{main.table.name}".'))
    joined = replace(main, fields=dict(main.fields))
    for field in sorted(_values(extra) - _values(main)):
        good = found
        if field not in TEXT_FIELDS:
            # Bad cells are reported where they stand, and then left out.
            extra.numbers(field)
            good = found & ~extra.numerals(field).bad[rows]
        column = cells.where(good, cells.take(extra[field], rows), "")
        joined.add_column(field, extra.fields[field], column)
        if extra.fields[field] not in extra.made:
            joined.copied_from = joined.copied_from | {joined.fields[field]: extra.fields[field]}
    for header in (header for header in extra.labels if header not in main.table.headers):
        joined.add_column(None, header, cells.where(found, cells.take(extra.table[header], rows), ""))
        joined.labels += (header,)
    return joined


def amounts_on_arcs(reading: TableReading) -> list[TableReading]:
    """Node tables from an arc table that repeats each origin's supply, or each destination's demand."""
    made = []
    for field, end in (("supply", "from"), ("demand", "to")):
        if field in reading:
            given = reading.keep(reading.filled(field))
            nodes, amounts = cells.coded(given[end])[1], cells.coded(given[field])[1]
            fields = {"node": reading.fields[end], field: reading.fields[field]}
            once = given.keep(~repeats(nodes * len(given) + amounts))
            made.append(replace(once, kind="nodes", fields=fields, labels=()))
            reading.report.note(
                reading.fault(f'Read as the {field} of the node under "{fields["node"]}", counted once.', field=field)
            )
    return made
