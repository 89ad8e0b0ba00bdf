"""Commodities: from a table of their own, from node rows, and with their own costs on arcs."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from netflow.formats.tables import cells, columns
from netflow.formats.tables.choosing import choice
from netflow.formats.tables.names import NameSuggester
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.rows import first_rows, pair_codes, repeats
from netflow.formats.tables.vocabulary import ARC_VALUES
from netflow.model.fields import ARC_FIELDS
from netflow.model.messages import Remedy
from netflow.model.network import ArcTable, Commodity
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.vector import Vector
from netflow.model.wording import counted


@dataclass
class Draft:
    """A commodity being gathered, and the row that first names it."""

    name: str
    written: str
    """Its name in the tables, which several drafts may share."""
    origin: tuple[TableReading, int]
    sources: dict[str, Number] = field(default_factory=dict)
    sinks: dict[str, Number] = field(default_factory=dict)
    costs: dict[int, Number] = field(default_factory=dict)

    def finished(self) -> Commodity:
        return Commodity(self.name, self.sources, self.sinks, self.costs)


def from_pairs(reading: TableReading, known: cells.Cells) -> list[Draft]:
    """One commodity for each row of source and sink, even where rows share a name, since each fixes its pair."""
    suggester = NameSuggester(known)
    for end in ("source", "sink"):
        unknown = ~cells.among(reading[end], known)
        reading.reject(unknown, end, partial(suggester.complaint, reading[end], ""))
    reading = reading.keep(cells.among(reading["source"], known) & cells.among(reading["sink"], known))
    demands = reading.numbers("demand").where(reading.filled("demand"), UNLIMITED)
    names = cells.texts(reading["commodity"]) if "commodity" in reading else [""] * len(reading)
    uses, drafts = Counter(names), []
    rows = zip(names, cells.texts(reading["source"]), cells.texts(reading["sink"]), demands, strict=True)
    for row, (written, source, sink, demand) in enumerate(rows):
        name = written if written and uses[written] == 1 else f"{written} {source} → {sink}".lstrip()
        drafts.append(Draft(name, written or name, (reading, row), {source: demand}, {sink: demand}))
    if any(draft.name != written for draft, written in zip(drafts, names, strict=True)):
        about = reading.fault("Each row is a commodity of its own, named after its source and sink.")
        reading.report.note(about, harmless=not any(name and count > 1 for name, count in uses.items()))
    return drafts


def add_terminals(drafts: dict[str, Draft], reading: TableReading, supplies: list[Number], sides: list[int]) -> None:
    """From node rows that name a commodity. ``sides`` is 1 for the role source and -1 for the role sink."""
    given = reading.filled("supply") | reading.filled("demand") | reading.filled("amount")
    names, nodes = cells.texts(reading["commodity"]), cells.texts(reading["node"])
    added = np.zeros(len(reading), dtype=bool)
    for row, (name, node, supply, side) in enumerate(zip(names, nodes, supplies, sides, strict=True)):
        if not supply and not side:
            continue
        draft = drafts.setdefault(name, Draft(name, name, (reading, row)))
        amounts = draft.sources if (supply or side) > 0 else draft.sinks
        if node in amounts and supply < 0 and side <= 0 and "demand" in reading:
            amounts[node] -= supply
            added[row] = True
            continue
        if node in amounts or supply * side < 0:
            twice = f"Node {node} is listed twice for {name}. Keep one row."
            trouble = twice if node in amounts else "The role and the amount disagree. Change one."
            reading.report.refuse(reading.fault(trouble, row, "node"))
        amounts[node] = supply * (1 if supply > 0 else -1) if given[row] else UNLIMITED
    reading.mention(added, "demand", "An earlier row has a demand of the same node and commodity. They were added up.")


def without_doubles(drafts: list[Draft]) -> list[Draft]:
    """Without the commodities that only amounts name, where a row of source and sink has their name too."""
    whole = {draft.name for draft in drafts if draft.sources or draft.sinks}
    return [draft for draft in drafts if draft.sources or draft.sinks or draft.name not in whole]


def shared_arcs(priced: TableReading) -> TableReading:
    """The arcs of a table that has a row for each arc and commodity, and no other table of arcs beside it."""
    pairs = pair_codes(priced)[0]
    first = ~repeats(pairs)
    leading, _ = first_rows(pairs, pairs)
    for name in (name for name in ARC_VALUES if name in priced and name != "cost"):
        written = cells.coded(priced[name])[1]
        differs = priced.filled(name) & (written != written[leading])
        priced.reject(
            differs,
            name,
            f"All commodities share an arc's {name}. Give it in the arc's first row, or the same in each.",
        )
    if "capacity" in priced and not first.all():
        priced.report.note(priced.fault("The rows of one arc share its capacity.", field="capacity"))
    fields = {name: header for name, header in priced.fields.items() if name not in ("cost", "commodity")}
    return replace(priced.keep(first), fields=fields)


def check_only_costs_differ(priced: TableReading, arc_tables: list[TableReading]) -> None:
    """A commodity's row may repeat its arc's other values, or give a capacity that limits nothing."""
    mine, *theirs = pair_codes(priced, *arc_tables)
    for own in (own for own in ARC_FIELDS if own.name != "cost" and own.name in priced):
        values = columns.read(priced, own)
        differs = own.given(values)
        for table, pairs in zip(arc_tables, theirs, strict=True):
            if own.name in table and len(table) and isinstance(values, Vector):
                rows, found = first_rows(mine, pairs)
                usual = table.numbers(own.name).take(rows)
                differs &= ~(found & (values >= usual) & ((values <= usual) | own.is_limit))
        trouble = f"Only the cost can differ by commodity. Give the {own.name} in the arc's own row."
        priced.reject(differs, own.name, trouble)


def add_costs(drafts: list[Draft], tables: list[TableReading], arcs: ArcTable, *, fall_back: bool) -> None:
    """Set each commodity's own costs. An arc with no row has its usual cost if ``fall_back``, or else is closed."""
    if not drafts:
        trouble = "Rows are given by commodity, but no table says what each commodity must send. Add one."
        ignore = Remedy("ignore the column", choice(tables[0], "commodity", ""))
        tables[0].report.ask(tables[0].fault(trouble, field="commodity"), ignore)
        return
    by_name: dict[str, list[Draft]] = defaultdict(list)
    for draft in drafts:
        by_name[draft.written].append(draft)
    between: dict[tuple[str, str], list[int]] = defaultdict(list)
    for arc, (tail, head) in enumerate(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True)):
        between[arcs.names[tail], arcs.names[head]].append(arc)
    for arc in np.flatnonzero(arcs.undirected).tolist():
        between.setdefault((arcs.names[arcs.head[arc]], arcs.names[arcs.tail[arc]]), [arc])
    for reading in tables:
        _add_table(by_name, reading, between)
    missing = [
        (draft, arc)
        for draft in drafts
        if len(draft.costs) < len(arcs) and not fall_back
        for arc in range(len(arcs))
        if arc not in draft.costs
    ]
    for draft, arc in missing:
        draft.costs[arc] = UNLIMITED
    if missing:
        example = f"{missing[0][0].name} on {arcs.label(missing[0][1])}"
        closed = f"{counted(len(missing), 'pair')} of a commodity and an arc, such as {example}"
        tables[0].report.note(tables[0].fault(f"There is no row for {closed}. The commodity can't use that arc."))


def _add_table(
    by_name: dict[str, list[Draft]], reading: TableReading, between: dict[tuple[str, str], list[int]]
) -> None:
    names, tails, heads = (cells.texts(reading[name]) for name in ("commodity", "from", "to"))
    numbers = (
        reading.whole_numbers("arc").tolist() if any(len(arcs) > 1 for arcs in between.values()) else [0] * len(names)
    )
    unknown, stray, twice = np.zeros((3, len(reading)), dtype=bool)
    for row, (name, tail, head, number, cost) in enumerate(
        zip(names, tails, heads, numbers, reading.numbers("cost"), strict=True)
    ):
        meant = [arc for arc in between.get((tail, head), []) if number in (0, arc + 1)]
        unknown[row], stray[row] = name not in by_name, not meant
        for draft in by_name.get(name, []):
            twice[row] = any(draft.costs.get(arc, cost) != cost for arc in meant)
            draft.costs.update(dict.fromkeys(meant, cost))
    reading.mention(
        unknown, "commodity", "This commodity has no supply or demand, so its cost is not used. Check the name."
    )
    reading.mention(~reading.filled("cost"), "cost", "No cost is given, so the commodity pays 0 on this arc.")
    reading.reject(stray, "from", "This arc is not in the arc table. Add it there, or delete the row.")
    reading.reject(twice, "cost", "The commodity has another cost on this arc in an earlier row. Keep one.")
