"""The import preview: how each table and column was read, and the controls that change it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from html import escape

import streamlit as st

from netflow import formats
from netflow.formats import Choices, Preview, Upload
from netflow.formats.previewing import TablePreview
from netflow.model.messages import Message, Severity
from netflow.model.wording import counted
from netflow.ui.shell import app_wording, messages, opening, tables
from netflow.ui.shell.opening import Files

_PASTED = "Pasted table"
_IGNORED = "(ignored)"
_KINDS = {"matrix": "cost matrix", "ignore": _IGNORED}
_DECIMALS = {None: "Detect", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
_DATES = {None: "Detect", "day-first": "Day first: 31/03", "month-first": "Month first: 03/31"}
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "mac-roman", "shift-jis", "gb18030")
_CELLS_SHOWN = 4


@dataclass
class Draft:
    """Files on their way in, and what the visitor has chosen for them."""

    files: Files = ()
    choices: Choices = field(default_factory=Choices)
    preview: Preview | None = None
    handed: Files = ()
    """What the quick uploader last passed on."""
    turn: int = 0
    """In the widgets' keys, so that each shows the latest reading."""

    def read(self, files: Files, choices: Choices) -> None:
        self.files, self.choices, self.turn = files, choices, self.turn + 1
        self.preview = formats.preview(*files, choices=choices) if files else None

    def add(self, files: Files) -> None:
        """Files that are already open give way to a network of its own."""
        if self.files == opening.uploads().opened and formats.preview(*files).network is not None:
            self.read(files, Choices())
        else:
            self.read(opening.joined(self.files, files), self.choices)

    def choose(self, choices: Choices) -> None:
        self.read(self.files, self.choices | choices)

    def remove(self, file: Upload) -> None:
        self.read(tuple(other for other in self.files if other is not file), Choices())


def draft() -> Draft:
    held: Draft = st.session_state.setdefault("import_draft", Draft())
    if (latest := opening.uploads().latest) and latest is not held.handed:
        held.handed = latest
        if latest is not held.files:
            held.read(latest, Choices())
    return held


def inputs(held: Draft) -> None:
    left, right = st.columns(2)
    key = f"import_{st.session_state.get('upload_count', 0)}"
    left.file_uploader(
        "Files: Excel, ODS, CSV, text, Parquet, GraphML, GML, DIMACS or JSON",
        accept_multiple_files=True,
        key=key,
        on_change=lambda: held.add(opening.taken_from(key)),
    )

    def paste() -> None:
        if (text := st.session_state["pasted"]).strip():
            names = {file.name for file in held.files}
            name = next(name for n in range(1, len(names) + 2) if (name := f"{_PASTED} {n}") not in names)
            held.add((Upload(name, text.encode(errors="replace")),))

    with (
        right.form("paste", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_area("Or paste cells from a spreadsheet", key="pasted", height=68)
        st.form_submit_button("Add table", on_click=paste)
    with st.container(horizontal=True, vertical_alignment="center"):
        for number, file in enumerate(held.files):
            with st.container(horizontal=True, vertical_alignment="center", width="content"):
                st.html(f'<strong class="nf-text">{escape(file.name)}</strong>', width="content")
                st.button("Remove", key=f"remove_{number}", on_click=held.remove, args=(file,), type="tertiary")


def verdict(held: Draft, preview: Preview) -> bool:
    """The outcome, the questions and every fault. Returns whether the visitor asks to open the network."""
    wanted = False
    if (network := preview.network) is not None:
        counts = f"{counted(len(network.nodes), 'node')} and {counted(len(network.arcs), 'arc')}"
        if (last := network.last_dated_period) is not None:
            counts += f", from {network.period_name(0)} to {network.period_name(last)}"
        with st.container(horizontal=True, vertical_alignment="center"):
            messages.headline(f"Ready: {counts}.", "Check below how the columns were read.")
            wanted = st.button("Open this network", type="primary")
    for number, question in enumerate(preview.questions):
        _ask(held, question, f"{held.turn}_{number}")
    if faults := [app_wording.plain(fault) for fault in preview.faults if fault not in preview.questions]:
        with st.container(height=220 if len(faults) > 8 else "content", border=False):
            messages.error("\n".join(faults))
    for notice in preview.notices:
        if notice not in preview.questions:
            messages.note(app_wording.plain(notice))
    return wanted


def _ask(held: Draft, question: Message, key: str) -> None:
    heading = "A guess:" if question.severity is Severity.GUESS else ""
    messages.headline(heading, question.replace_parts(remedies=()), "infeasible")
    answers = [remedy for remedy in question.remedies if remedy.is_complete]
    labels = [answer.label for answer in answers]
    _select("Your answer", labels, None, f"answer_{key}", lambda n: held.choose(Choices(**answers[n].options)), 420)


def _select(
    label: str, names: list[str], index: int | None, key: str, chosen: Callable[[int], None], width: int = 170
) -> None:
    """A select box, since its options are never read as Markdown."""
    st.selectbox(
        label,
        range(len(names)),
        index,
        names.__getitem__,
        key=key,
        on_change=lambda: None if st.session_state[key] is None else chosen(st.session_state[key]),
        width=width,
    )


def table(held: Draft, shown: TablePreview, number: int) -> None:
    key = f"{held.turn}_{number}"
    with st.container(border=True, key=f"table_{number}"):
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                messages.text(shown.name, bold=True)
                header = "no header" if shown.header_row is None else f"header in row {shown.header_row}"
                messages.note(f"{counted(shown.row_count, 'row')}, {header}")
            kinds = [_KINDS.get(kind, kind) for kind in shown.kinds]
            at = shown.kinds.index(shown.kind) if shown.kind in shown.kinds else None
            _select("Read as", kinds, at, f"kind_{key}", lambda n: held.choose(shown.read_as(shown.kinds[n])))
        with st.container(horizontal=True):
            for place in range(len(shown.columns)):
                with st.container(width=150, gap="xxsmall"):
                    _column(held, shown, place, f"field_{key}_{place}")


def _column(held: Draft, shown: TablePreview, place: int, key: str) -> None:
    column = shown.columns[place]
    messages.text(column.header or "(no header)", bold=True)
    if shown.fields:
        fields = list(dict.fromkeys([None, *shown.fields, column.field]))
        _select(
            f"Column {place + 1} is",
            [name or _IGNORED for name in fields],
            fields.index(column.field),
            key,
            lambda n: held.choose(shown.assign(column.header, fields[n])),
            150,
        )
    cells = "".join(f"<div>{escape(''.join(row[place : place + 1])[:80])}</div>" for row in shown.sample[:_CELLS_SHOWN])
    st.html(f'<div class="nf-cells{"" if column.field else " nf-ignored"}">{cells}</div>')
    messages.note(f"{'Read' if column.field else 'Ignored'} because {column.reason}.")


def options(held: Draft) -> None:
    choices, marks, encodings = held.choices, list(_DECIMALS), [None, *_ENCODINGS]
    mark = {".": "point", ",": "comma"}.get(choices.decimal or "", choices.decimal)
    encodings += [] if choices.encoding in encodings else [choices.encoding]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _select(
            "Decimal mark",
            list(_DECIMALS.values()),
            marks.index(mark),
            f"decimal_{held.turn}",
            lambda n: held.read(held.files, replace(choices, decimal=marks[n])),
        )
        _select(
            "Dates",
            list(_DATES.values()),
            list(_DATES).index(choices.dates),
            f"dates_{held.turn}",
            lambda n: held.read(held.files, replace(choices, dates=list(_DATES)[n])),
        )
        _select(
            "Encoding",
            [name or "Detect" for name in encodings],
            encodings.index(choices.encoding),
            f"encoding_{held.turn}",
            lambda n: held.read(held.files, replace(choices, encoding=encodings[n])),
        )
        st.checkbox(
            "Shares are parts, such as 2, 1, 1",
            choices.shares_as_parts,
            key=f"parts_{held.turn}",
            on_change=held.read,
            args=(held.files, replace(choices, shares_as_parts=not choices.shares_as_parts)),
        )
        if choices != Choices():
            st.button("Forget my choices", on_click=held.read, args=(held.files, Choices()))


def templates() -> None:
    st.header("Templates", anchor=False)
    for template in formats.TEMPLATES:
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                messages.text(template.title, bold=True)
                messages.note(template.description)
            _offer("CSV", template.csv().name, template.csv)
            _offer("XLSX", f"{template.name}.xlsx", template.xlsx)


def _offer(label: str, name: str, make: Callable[[], Upload]) -> None:
    tables.download(label, name, lambda: make().data)
