"""Telling what each table is, and settling the columns that only other tables can explain."""

from collections import Counter
from dataclasses import replace

import numpy as np

from netflow.formats.report import Answer, Choices, Report
from netflow.formats.tables import cells, matrix
from netflow.formats.tables.cells import Cells, Table
from netflow.formats.tables.layout import distinct, is_unnamed
from netflow.formats.tables.matching import (
    candidates,
    choice,
    chosen,
    field_name,
    find_header,
    give,
    is_called,
    match_headers,
    quoted,
)
from netflow.formats.tables.reading import Reading
from netflow.formats.tables.vocabulary import AMOUNT, ARC_VALUES, FIELDS, KINDS, NODE_VALUES, Match, meaning, words
from netflow.model.errors import InputError
from netflow.model.wording import listed

_ALL_FIELDS = tuple(dict.fromkeys(field for fields in FIELDS.values() for field in fields))
_ABOUT_NODES = {*NODE_VALUES, AMOUNT}


def start(tables: list[Table], report: Report) -> list[Reading]:
    """A reading for each table, with a name of its own and nothing decided."""
    repeated = Counter(table.name for table in tables)
    in_folders = len({table.body.file for table in tables}) == len(tables)
    names = distinct([table.body.file if in_folders and repeated[table.name] > 1 else table.name for table in tables])
    shared = Counter(
        header
        for table in tables
        for header in table.headers
        if is_unnamed(header) or not meaning(header) or meaning(header).field == AMOUNT
    )  # type: ignore[union-attr]
    return [
        Reading(replace(table, name=name), report, scoped=any(shared[header] > 1 for header in table.headers))
        for table, name in zip(tables, names, strict=True)
    ]


def recognise(readings: list[Reading], report: Report) -> None:
    """Set each reading's kind, unless it is given, and its fields."""
    _check_choices(readings, report.choices)
    undecided = [reading for reading in readings if reading.kind == "ignore" and not _take_chosen_kind(reading)]
    for reading in undecided:
        reading.kind = _kind(reading)
    _find_commodity_tables(undecided, readings)
    for reading in readings:
        if reading.kind in FIELDS:
            match_headers(reading)
    for reading in of_kind(readings, "nodes"):
        _find_node_column(reading, readings)
    for reading in readings:
        if reading.kind == "arcs" or (reading.kind == "ignore" and reading in undecided):
            _find_ends(reading, readings)
    for reading in of_kind(undecided, "ignore"):
        _adopt_as_nodes(reading, readings)
    for reading in of_kind(readings, "nodes"):
        _settle_amounts(reading, readings)
    _set_reports_aside(of_kind(undecided, "arcs"), readings)
    for reading in readings:
        _account_for_the_rest(reading, readings, recognised=reading.kind != "ignore" or reading not in undecided)


def of_kind(readings: list[Reading], kind: str) -> list[Reading]:
    return [reading for reading in readings if reading.kind == kind]


def _check_choices(readings: list[Reading], choices: Choices) -> None:
    tables = [reading.table for reading in readings]
    for name in [*choices.tables, *(key.rpartition(":")[0] for key in choices.columns)]:
        if name and not any(is_called(table, name) for table in tables):
            raise InputError(f'There is no table "{name}". Use {quoted([table.name for table in tables], "or")}.')
    for kind in choices.tables.values():
        if kind not in KINDS:
            raise InputError(f'"{kind}" is not a kind of table. Use {listed(KINDS, 9, "or")}.')
    for key, header in choices.columns.items():
        if field_name(key) not in _ALL_FIELDS:
            raise InputError(f'There is no field "{key}". Use {listed(_ALL_FIELDS, 99, "or")}.')
        scope = key.rpartition(":")[0]
        meant = [table for table in tables if not scope or is_called(table, scope)]
        if header and not any(find_header(table, header) for table in meant):
            present = list(dict.fromkeys(name for table in meant for name in table.headers))
            raise InputError(f'There is no column "{header}" to read as {key}. Use {quoted(present, "or")}.')


def _take_chosen_kind(reading: Reading) -> bool:
    kinds = [kind for name, kind in reading.report.choices.tables.items() if is_called(reading.table, name)]
    if kinds:
        reading.kind = kinds[-1]
    return bool(kinds)


def _kind(reading: Reading) -> str:
    found = candidates(reading)
    if matrix.has_margins(reading.table):
        return "matrix"
    if "from" in found and "to" in found:
        return "arcs"
    if matrix.is_bare(reading.table):
        return "matrix"
    return (
        "nodes"
        if found.keys() & (_ABOUT_NODES - {AMOUNT})
        or ("node" in found and AMOUNT in found and not found.keys() & {"cost", "from", "to"})
        else "ignore"
    )


def _find_commodity_tables(undecided: list[Reading], readings: list[Reading]) -> None:
    """Pairs of ends with a commodity or a demand but nothing of an arc's, beside a table that has the arcs."""
    for reading in reversed(of_kind(undecided, "arcs")):
        found = {
            field
            for field, options in candidates(reading).items()
            if field in (AMOUNT, "commodity") or options[0][0] > Match.LAST_RESORT
        }
        alone = not any(other is not reading and other.kind in ("arcs", "matrix", "ignore") for other in readings)
        if (
            not found & {*ARC_VALUES}
            and found & {"commodity", "demand"}
            and ("commodity" in found or not alone)
            and "supply" not in found
        ):
            reading.kind = "commodities"


def _ends(readings: list[Reading], *fields: str) -> Cells:
    """The distinct names in those fields of the tables that have arcs."""
    parts = [cells.coded(r[field])[0] for r in of_kind(readings, "arcs") for field in fields if field in r]
    parts += [matrix.labels(reading.table) for reading in of_kind(readings, "matrix")]
    return cells.join([cells.of([]), *parts])


def _share_in(reading: Reading, header: str, names: Cells) -> float:
    sample = reading.sample(header)
    return float(cells.among(cells.of(sample), names).mean()) if sample else 0


def _find_node_column(reading: Reading, readings: list[Reading]) -> None:
    if "node" in reading or chosen(reading).get("node") == "":
        return
    found = candidates(reading)
    named = [header for field in ("node", "from", "to") for _, header in found.get(field, [])]
    if named and (len(reading.spare()) == 1 or found.get("node", [(0, "")])[0][0] == Match.NAME):
        give(reading, "node", named[0], "its header says so")
        return
    others = [header for header in reading.spare() if not meaning(header)]
    if not (options := sorted(named + others, key=lambda h: (h not in named, reading.holds_numbers(h), is_unnamed(h)))):
        return
    ends = _ends(readings, "from", "to")
    if not len(ends):
        ends = cells.join(
            [ends, *(column[:2000] for r in of_kind(readings, "ignore") for column in r.table.body.columns)]
        )
    header = max(options, key=lambda header: round(_share_in(reading, header, ends), 1))
    reason = "its values are names on the arcs" if _share_in(reading, header, ends) else "it is the first with names"
    give(reading, "node", header, "its header says so" if header in named else reason, guessed=header not in named)


def _find_ends(reading: Reading, readings: list[Reading]) -> None:
    """Ends without known headers: the columns that hold the node tables' names, or else the first two with names."""
    if reading.kind == "ignore":
        trial = replace(reading, kind="arcs", fields={}, reasons={}, report=Report(reading.report.choices))
        match_headers(trial)
        _find_ends(trial, readings)
        has_values = any(field in trial for field in ARC_VALUES)
        if "from" not in trial or "to" not in trial or (of_kind(readings, "arcs") and not has_values):
            return
        reading.kind = "arcs"
        match_headers(reading)
    if not (missing := [end for end in ("from", "to") if end not in reading and end not in chosen(reading)]):
        return
    listed_nodes = [other for other in of_kind(readings, "nodes") if "node" in other]
    names = cells.join([cells.of([]), *(other["node"] for other in listed_nodes)])
    spare = [header for header in reading.spare() if reading.sample(header) and not _is_index(reading, header)]
    texts = [header for header in spare if not reading.holds_numbers(header)]
    matching = [header for header in spare if _share_in(reading, header, names) > (0 if header in texts else 0.9)]
    headless = reading.table.header_row is None and all(map(is_unnamed, reading.table.headers))
    alike = [header for header in spare if (known := meaning(header)) and known.field == "node"]
    if len(texts) == len(missing) or len(matching) < len(missing):
        has_values = any(field in reading for field in ARC_VALUES)
        ends = (
            alike
            if len(alike) == len(missing)
            else spare
            if headless
            else texts
            if has_values or len(spare) <= len(missing) + 2
            else []
        )
    else:
        ends = (
            [header for header in matching if header in texts]
            if len({*matching} & {*texts}) >= len(missing)
            else matching
        )
    if len(ends := ends[: len(missing)]) < len(missing):
        return
    sending = suppliers(listed_nodes)
    if len(ends) == 2 and _share_in(reading, ends[1], sending) > 0 == _share_in(reading, ends[0], sending):
        ends.reverse()
    for end, header in zip(missing, ends, strict=True):
        reason = "its values are names in a node table" if header in matching else "of its place in the table"
        give(
            reading,
            end,
            header,
            reason if header in matching else "it stands where that end usually does",
            guessed=True,
        )


def _is_index(reading: Reading, header: str) -> bool:
    """Row numbers that pandas or R wrote under an empty header."""
    sample = reading.sample(header)
    counts_up = any(sample == [str(first + row) for row in range(len(sample))] for first in (0, 1))
    unnamed = is_unnamed(header) and not all(map(is_unnamed, reading.table.headers))
    return counts_up and (unnamed or words(header) in ([], ["index"], ["id"], ["no"], ["row"]))


def suppliers(node_tables: list[Reading]) -> Cells:
    """The names with a supply."""
    supplying = (r for r in node_tables if "supply" in r and "node" in r)
    return cells.join([cells.of([]), *(cells.take(r["node"], r.numerals("supply").vector(".") > 0) for r in supplying)])


def _adopt_as_nodes(reading: Reading, readings: list[Reading]) -> None:
    """A table with no known header for a node's value is still about nodes if it has a column of their names."""
    ends = _ends(readings, "from", "to")
    texts = [header for header in reading.table.headers if not reading.holds_numbers(header)]
    keys = [header for header in texts or reading.table.headers[:1] if _share_in(reading, header, ends) > 0.5]
    if keys and (len(keys) == 1 or "node" in candidates(reading)):
        reading.kind = "nodes"
        match_headers(reading)
        _find_node_column(reading, readings)


def _settle_amounts(reading: Reading, readings: list[Reading]) -> None:
    """A plant's capacity is its supply. Any other number may be a supply or a demand, and only the user knows."""
    found, choices = candidates(reading), chosen(reading)
    if "node" not in reading or "supply" in reading or choices.get("supply") == "":
        return
    if "capacity" in found:
        header = found["capacity"][0][1]
        limited = cells.take(
            reading["node"],
            cells.filled(reading.table[header]) & ~np.isin(cells.texts(reading.table[header]), ["0", "-"]),
        )
        if not cells.among(limited, _ends(of_kind(readings, "arcs"), "to")).any():
            give(
                reading,
                "supply",
                header,
                "no arc enters these nodes, so their capacity is what they can supply",
                guessed=True,
            )
        else:
            trouble = "A node can't have a capacity; to limit what passes through one, make it two with an arc between."
            _ask_about(reading, [header], trouble, ("supply",))
    elif "demand" not in reading and "demand" not in choices:
        amounts = [header for _, header in found.get(AMOUNT, [])]
        others_have_them = any("supply" in r for r in readings) and any("demand" in r for r in readings)
        if not others_have_them and not (amounts or any(field in reading for field in NODE_VALUES) or reading.declared):
            amounts = _unknown_numbers(reading)
        if amounts and not others_have_them:
            trouble = "The header doesn't say whether a positive amount is a supply or a demand."
            _ask_about(reading, amounts, trouble, ("supply", "demand"))


def _unknown_numbers(reading: Reading) -> list[str]:
    return [header for header in reading.spare() if reading.holds_numbers(header) and not _is_index(reading, header)]


def _ask_about(reading: Reading, headers: list[str], trouble: str, fields: tuple[str, ...]) -> None:
    answers = [
        Answer(f"it is the {field}", choice(reading, field, header)) for header in headers[:3] for field in fields
    ]
    about = reading.table.fault(trouble, header=headers[0])
    reading.report.ask(about, *answers, Answer("ignore it", choice(reading, fields[0], "")))
    reading.reasons.update(dict.fromkeys(headers, "its meaning is unclear"))


def _set_reports_aside(arc_tables: list[Reading], readings: list[Reading]) -> None:
    """A sheet of flows beside the table of the arcs is an earlier answer."""

    def is_report(reading: Reading) -> bool:
        flows = any(words(header)[-1:] in (["flow"], ["shipped"]) for header in reading.spare())
        return flows or not any(field in reading for field in (*ARC_VALUES, "commodity"))

    data = [
        reading
        for reading in of_kind(readings, "arcs") + of_kind(readings, "matrix")
        if reading.kind == "matrix" or not is_report(reading)
    ]
    for reading in filter(is_report, arc_tables):
        known = _ends(data, "from", "to")
        if (
            data
            and reading.table.body.sheet
            and all(end in reading and _share_in(reading, reading.fields[end], known) > 0.8 for end in ("from", "to"))
        ):
            reading.kind = "ignore"
            reading.fields.clear()
            reading.reasons.clear()


def _account_for_the_rest(reading: Reading, readings: list[Reading], *, recognised: bool) -> None:
    """Nothing is dropped in silence: what is left over is asked about or reported."""
    report, table = reading.report, reading.table
    if not recognised:
        if any(other.kind != "ignore" and other.table.body.file == table.body.file for other in readings):
            override = Choices(tables={table.name: "arcs"}).flags()
            report.note(
                reading.fault(
                    f"Ignored the table with {quoted(table.headers[:4])}. To read it, give {override} or another kind."
                )
            )
        else:
            needs = "An arc table needs from and to, and a node table needs node and supply or demand."
            remedy = "Rename the headers, or give --column from=HEADER --column to=HEADER."
            report.faults.append(reading.fault(f"The headers {quoted(table.headers)} are not known. {needs} {remedy}"))
    if reading.kind not in FIELDS:
        return
    if reading.kind == "commodities":
        _complete_commodities(reading)
    required = {"arcs": ("from", "to"), "nodes": ("node",), "commodities": ("source", "sink")}[reading.kind]
    if lacking := [field for field in required if field not in reading]:
        remedy = " ".join(f"--column {field}=HEADER" for field in lacking)
        message = f"No column is known as {listed(lacking)} among {quoted(table.headers)}."
        report.faults.append(reading.fault(f"{message} Rename the header, or give {remedy}."))
        return
    unknown = [header for header in _unknown_numbers(reading) if header not in reading.reasons]
    priced = any("cost" in other or other.kind == "matrix" for other in readings) or "cost" in chosen(reading)
    if reading.kind == "arcs" and unknown and not priced:
        if "capacity" in reading:
            remedy = choice(reading, "cost", unknown[0]).flags()
            report.note(
                reading.fault(f"No column is known as the cost, so every arc costs 0. To change that, give {remedy}.")
            )
        else:
            _ask_about(
                reading,
                unknown,
                "The table has numbers, but no known header for cost or capacity.",
                ("cost", "capacity"),
            )
    ignored = [header for header in reading.spare() if reading.reasons.get(header) != "its meaning is unclear"]
    for header in ignored:
        known = meaning(header)
        rival = reading.fields.get(known.field) if known else None
        reason = (
            f'"{rival}" is the {known.field}'
            if known and rival
            else f"no field of a table of {reading.kind} has this header"
        )
        reading.reasons.setdefault(header, "it only numbers the rows" if _is_index(reading, header) else reason)
    if ignored:
        report.note(reading.fault(f"Ignored the column{'s' * (len(ignored) > 1)} {quoted(ignored)}."))


def _complete_commodities(reading: Reading) -> None:
    found, choices = candidates(reading), chosen(reading)
    if "commodity" not in reading and "commodity" not in choices and "node" in found:
        give(reading, "commodity", found["node"][0][1], "it names the rows", guessed=True)
    if "demand" not in reading and "demand" not in choices:
        if amounts := found.get(AMOUNT) or found.get("supply"):
            give(reading, "demand", amounts[0][1], "it is the amount to send", guessed=True)
        elif unknown := _unknown_numbers(reading):
            _ask_about(reading, unknown, "The table has numbers, but no known header for the demand.", ("demand",))
