"""A table whose columns have been given their fields, and the reading of its values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from netflow.formats.report import DECIMAL_MARKS, ImportReport
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells, Table
from netflow.formats.tables.layout import counts_up, distinct, is_unnamed
from netflow.formats.tables.margins import MatrixView
from netflow.formats.tables.numerals import DASHES, MISSING, UNLIMITED_WORDS, Numerals, written
from netflow.formats.tables.places import echelon
from netflow.formats.tables.vocabulary import (
    FLAGS,
    NAME_FIELDS,
    ONE_WAY,
    POSITIONS,
    field_of,
    is_numeric,
    suggests_scale,
    words,
)
from netflow.model.messages import Message, Remedy
from netflow.model.numbers import UNLIMITED
from netflow.model.reading import TableUse
from netflow.model.validation import MOST_OF_A_KIND
from netflow.model.vector import Indices, Mask, Vector
from netflow.model.wording import counted

TEXT_FIELDS = (*NAME_FIELDS, "commodity", "role", "period", "year", "active", *FLAGS)
MOST_EXAMINED = 200
_EMPTY = {"capacity": "no limit", "yield": "a yield of 1", "penalty": "a demand that must be met"}
_NEVER_THOUSANDS = ("ratio", "mix", "yield", "loss", "lon", "lat")
YES = frozenset(
    ["yes", "y", "true", "t", "1", "1.0", "x", "✓", "both", "undirected", "ja", "oui", "si", "wahr", "vrai"]
)
NO = frozenset(["no", "n", "false", "f", "0", "0.0", "", "directed", "nein", "non", "falsch", "faux"]) | DASHES


@dataclass(eq=False)
class TableReading:
    table: Table
    report: ImportReport
    kind: str = "ignore"
    fields: dict[str, str] = field(default_factory=dict)
    """Field to header."""
    reasons: dict[str, str] = field(default_factory=dict)
    """Header to why it is read as it is."""
    declared: bool = False
    """Whether its nodes are known to exist, even if they are on no arc."""
    shared: set[str] = field(default_factory=set)
    """The headers that another table has too, so that a choice must name the table."""
    arc_headers: frozenset[str] = frozenset()
    """The headers of the tables of arcs. A choice of one of them as the cost, say, is not meant for nodes."""
    guessed: dict[str, bool] = field(default_factory=dict)
    """By header, whether its field is a guess. Guesses are reported once every field is decided."""
    copied_from: dict[str, str] = field(default_factory=dict)
    """For the header of a column that ``moved`` made, the header in the file."""
    reason: str = ""
    """Why the table is of its kind."""
    saved: TableUse | None = None
    """What a saved reading says about it."""
    has_peers: bool = False
    """Whether another table is of its kind, so that a choice must name the table."""
    keeps_own_costs: bool = False
    """Whether it lists lanes with costs beside connected ones, for which a formula of the distance is then meant."""
    labels: tuple[str, ...] = ()
    """The headers that are kept as labels."""
    made: frozenset[str] = frozenset()
    """The headers of the columns that were added to those of the file."""
    formulas: dict[str, str] = field(default_factory=dict)
    """For the header of a computed column, its formula."""
    parts: tuple[str, ...] = ()
    """The headers of the two ends, if they were split from one column."""
    connects: tuple[TableReading, TableReading] | None = None
    rows_are: str = "supply"
    """In a matrix without margins: "supply" if the rows send to the columns, and "demand" if they receive."""
    written: Table | None = None
    """The table before its periods or products were unfolded. ``spread_by`` says which."""
    spread_by: str = ""
    across: dict[str, str] = field(default_factory=dict)
    """For each header that was unfolded, its field."""
    _numerals: dict[str, Numerals] = field(default_factory=dict, init=False)
    _matrix: MatrixView | None = field(default=None, init=False)

    def __len__(self) -> int:
        return len(self.table)

    def __contains__(self, field: str) -> bool:
        return field in self.fields

    def __getitem__(self, field: str) -> Cells:
        return self.table[self.fields[field]]

    @property
    def file(self) -> str:
        return self.table.body.file

    @property
    def lists_lanes(self) -> bool:
        """Whether it is a table of arcs in which both ends were found."""
        return self.kind == "arcs" and "from" in self and "to" in self

    @property
    def matrix(self) -> MatrixView:
        """The table seen as a matrix. The view keeps what it has worked out, until the table is replaced."""
        if self._matrix is None or self._matrix.table is not self.table:
            self._matrix = MatrixView(self.table)
        return self._matrix

    def keep(self, chosen: Mask | Indices) -> TableReading:
        return self if chosen.dtype == bool and chosen.all() else replace(self, table=self.table.keep(chosen))

    def restart(self, kind: str) -> None:
        self.kind, self.fields, self.reasons, self.guessed, self._numerals = kind, {}, {}, {}, {}

    def add_column(self, field: str | None, header: str, column: Cells) -> None:
        """Append a computed column, and give it the field."""
        headers = distinct([*self.table.headers, header])
        body = replace(self.table.body, columns=(*self.table.body.columns, column))
        self.table, self.made = replace(self.table, headers=headers, body=body), self.made | {headers[-1]}
        if field is not None:
            self.fields[field] = headers[-1]
            self._numerals.pop(field, None)

    def rewritten(self, field: str, column: Cells) -> TableReading:
        """A copy in which the field has these cells."""
        columns = tuple(column if header == self.fields[field] else self.table[header] for header in self.table.headers)
        return replace(self, table=replace(self.table, body=replace(self.table.body, columns=columns)))

    def with_numbers(self, field: str, values: Vector) -> TableReading:
        """A copy in which the field's good cells have these values."""
        good = self.filled(field) & ~self.numerals(field).bad
        copy = self.rewritten(field, cells.where(good, written(values), ""))
        copy.made |= {self.fields[field]}
        return copy

    def moved(self, field: str, to: str, rows: Mask) -> TableReading:
        """A copy in which these rows' cells belong to another field."""
        if not rows.any():
            return self
        copy = replace(self, fields=dict(self.fields))
        if to not in copy:
            copy.add_column(to, self.fields[field], cells.full(len(self), ""))
            copy.copied_from = self.copied_from | {copy.fields[to]: self.fields[field]}
        copy = copy.rewritten(to, cells.where(rows, self[field], copy[to]))
        return copy.rewritten(field, cells.where(rows, "", self[field]))

    def without(self, *fields: str) -> TableReading:
        return replace(self, fields={field: header for field, header in self.fields.items() if field not in fields})

    def unused(self) -> list[str]:
        """The headers that have no field."""
        taken = set(self.fields.values())
        return [header for header in self.table.headers if header not in taken]

    def examined(self) -> list[str]:
        """The unused headers whose cells are searched for a use: the first MOST_EXAMINED, and as many known ones."""
        unused = self.unused()
        known = [header for header in unused[MOST_EXAMINED:] if field_of(header) or echelon(header) is not None]
        return unused[:MOST_EXAMINED] + known[:MOST_EXAMINED]

    def sample(self, header: str) -> list[str]:
        column = self.table[header][:2000]
        return cells.texts(cells.take(column, cells.filled(column))[:200])

    def holds_numbers(self, header: str) -> bool:
        """Whether most of the first cells are numbers. A column of nothing but spreadsheet errors counts too."""
        sample = self.sample(header)
        values = [text for text in sample if not cells.is_error(text)]
        values = [text for text in values if text.lower() not in UNLIMITED_WORDS] or values
        return sum(map(is_numeric, values)) * 2 > len(values) if values else bool(sample)

    def numbers_the_rows(self, header: str) -> bool:
        """Whether the column only counts the rows, like the index that pandas or R writes."""
        unnamed = is_unnamed(header) and not all(map(is_unnamed, self.table.headers))
        return (unnamed or words(header) in ([], ["index"], ["id"], ["no"], ["row"])) and counts_up(self.sample(header))

    def fault(self, message: str, row: int | None = None, field: str | None = None) -> Message:
        header = self.fields.get(field or "")
        return self.table.fault(message, row, self.copied_from.get(header or "", header))

    def reject(self, rows: Mask, field: str, message: str | Callable[[int], str]) -> None:
        for row in np.flatnonzero(rows)[:MOST_OF_A_KIND].tolist():
            self.report.faults.append(self.fault(message if isinstance(message, str) else message(row), row, field))

    def mention(self, rows: Mask, field: str, message: str, *, harmless: bool = False) -> None:
        """One notice for all the rows, placed at the first."""
        if count := int(rows.sum()):
            more = f" The same goes for {counted(count - 1, 'more row')}." if count > 1 else ""
            self.report.note(self.fault(message + more, int(rows.argmax()), field), harmless=harmless)

    def filled(self, field: str) -> Mask:
        if field not in self:
            return np.zeros(len(self), dtype=bool)
        if field in ("open", "period"):
            return ~self.lookup(field, DASHES | {""})[0]
        return cells.filled(self[field]) if field in TEXT_FIELDS else self.numerals(field).filled

    def numerals(self, field: str) -> Numerals:
        if field not in self._numerals:
            # A cost that is not known is not a cost of nothing.
            placeholders = DASHES if field in ("cost", "cost2") and self.kind != "nodes" else DASHES | MISSING
            self._numerals[field] = Numerals(self[field], placeholders)
        return self._numerals[field]

    def numbers(self, field: str) -> Vector:
        """The field's values, with its default for empty cells. Bad cells are reported and count as empty."""
        default = UNLIMITED if field == "capacity" else 0
        if field not in self:
            return Vector.full(len(self), default)
        numerals = self.numerals(field)
        empty = _EMPTY.get(field, "none")
        remedy = f"Give a number such as 12, 0.5 or 1/3, or leave it empty for {empty}."
        if field == "cost" and self.kind != "nodes" and self.table.across is None:
            empty = "a cost of 0. If the arc can't be used, delete its row"
            remedy = "Give a number such as 12, 0.5 or 1/3, or delete the row if the arc can't be used."

        def complaint(row: int) -> str:
            text = cells.text(self[field], row)
            return cells.error_complaint(text) if cells.is_error(text) else f"{numerals.complaint(row)}. {remedy}"

        self.reject(numerals.bad, field, complaint)
        if numerals.placeholders.any():
            cell = cells.text(self[field], int(numerals.placeholders.argmax()))
            message = f'"{cell}" was read as an empty cell: {empty}.'
            # A dash is the usual way to write "none". In a cost or a capacity it may also mean "no such arc".
            dashes = field not in ("cost", "cost2", "capacity", "transit_time") and self.lookup(field, DASHES)[0]
            harmless = field in POSITIONS or not (numerals.placeholders & np.logical_not(dashes)).any()
            self.mention(numerals.placeholders, field, message, harmless=harmless)
        if len(units := list(numerals.units().items())) > 1:
            mixed = f"The column mixes {units[0][0]} and {units[1][0]}. Convert the values to one unit."
            self.report.faults.append(self.fault(mixed, units[1][1], field))
        if suggests_scale(self.fields[field]):
            self.report.note(
                self.fault("The values were read as written, not scaled as the header suggests.", field=field)
            )
        values, given = numerals.vector(self.decimal_mark(field)), numerals.filled & ~numerals.bad
        if field in ("capacity", "lower", "storage") and (unbounded := ~((values < -1) | (values > -1))).any():
            self.mention(unbounded, field, "-1 was read as no bound.")
            values = values.where(~unbounded, 0 if field == "lower" else UNLIMITED)
        return values if given.all() else values.where(given, default)

    def whole_numbers(self, field: str) -> Indices:
        values = self.numbers(field)
        if field not in self:
            return values.values
        bad = (values < 0) | (values >= 2**31) | values.fractional()
        remedy = "is not a whole number, 0 or more. Round it, or use a smaller unit."
        self.reject(bad, field, lambda row: f'"{cells.text(self[field], row)}" {remedy}')
        return (np.where(bad, 0, values.values) // values.scale).astype(np.int64)

    def lookup(self, field: str, *vocabularies: frozenset[str]) -> list[Mask]:
        """For each set of words, the rows that hold one of them in any letter case."""
        found = cells.lowered(self[field])
        return [cells.among(found, cells.of(known)) for known in vocabularies]

    def flags(self, field: str) -> Mask:
        if field not in self:
            return np.zeros(len(self), dtype=bool)
        yes, no = self.lookup(field, *((YES | {"open"}, NO | {"closed"}) if field == "open" else (YES, NO)))
        self.reject(~(yes | no), field, lambda row: f'"{cells.text(self[field], row)}" is unclear. Write yes or no.')
        opposite = "".join(words(self.fields[field])) in ("directed", *ONE_WAY)
        return no & self.filled(field) if opposite else yes

    def decimal_marks(self, *fields: str) -> set[str]:
        """The decimal marks that these fields, or all, are proved to use. A workbook's stored numbers prove none."""
        own = (name for name in fields or self.fields if name not in TEXT_FIELDS and not self._is_computed(name))
        marks = set().union(*(self.numerals(name).marks for name in own))
        return marks - {"."} if self.table.body.typed else marks

    def _is_computed(self, field: str) -> bool:
        header = self.fields[field]
        return header in self.made and header not in self.copied_from and not self.across

    def decimal_mark(self, field: str) -> str:
        """The mark for cells such as 1,200: the user's choice, else one that other cells prove, else a guess."""
        numerals = self.numerals(field)
        if not numerals.doubtful.any():
            return "."
        row = int(numerals.doubtful.argmax())
        cell = cells.text(self[field], row)
        used, other = ",." if "," in cell else ".,"
        suggested = self.table.body.decimal
        if self.table.body.typed and used == "." and not numerals.looks_grouped() and "," not in numerals.marks:
            return "."
        if self.report.choices.decimal:
            return DECIMAL_MARKS[self.report.choices.decimal]
        if field in _NEVER_THOUSANDS:
            return used
        proved = self.decimal_marks(field) if numerals.marks else self.decimal_marks()
        if len(proved) == 1 and not (proved == {","} and used == suggested == "."):
            return next(iter(proved))
        grouped = numerals.looks_grouped()
        if used == suggested == "." and proved != {","} and not grouped:
            return "."
        answers = {
            used: Remedy("it has decimals", {"decimal": "point" if used == "." else "comma"}),
            other: Remedy("it is in thousands", {"decimal": "comma" if used == "." else "point"}),
        }
        if grouped:
            likely = other if suggested == other or (suggested, used) == (None, ",") else None
        else:
            likely = "." if suggested == "." or (suggested, used) == (None, ".") else "," if suggested == used else None
        # The other tables count for less than the kind of this file, unless they are in the same file.
        peers = [peer for peer in self.report.readings if likely is None or peer.file == self.file]
        if len(elsewhere := set().union(*(peer.decimal_marks() for peer in peers))) == 1:
            likely = elsewhere.pop()
        if likely is None or proved:
            self.report.ask(
                self.fault(f'"{cell}" may have decimals or be in thousands.', row, field), *answers.values()
            )
            return used
        taken, left = answers.pop(likely), answers.popitem()[1]
        message = f'"{cell}" was read as if {taken.label}.'
        self.report.guess(self.fault(message, row, field), taken, left)
        return likely


def of_kind(readings: list[TableReading], kind: str) -> list[TableReading]:
    return [reading for reading in readings if reading.kind == kind]


def node_tables(readings: list[TableReading]) -> list[TableReading]:
    """The tables of nodes in which the column of names was found."""
    return [reading for reading in of_kind(readings, "nodes") if "node" in reading]
