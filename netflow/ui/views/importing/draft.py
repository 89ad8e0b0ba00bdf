"""Files on their way in, and what the visitor has chosen for them."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from netflow import formats
from netflow.formats import Choices, Preview, Upload, reading_file
from netflow.formats.tables import expressions
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.ui.canvas import Scene
from netflow.ui.shell import app_wording, opening, state
from netflow.ui.shell.opening import Files


@dataclass
class Draft:
    files: Files = ()
    choices: Choices = field(default_factory=Choices)
    preview: Preview | None = None
    replacing: Network | None = None
    """The open network, if the files are to replace its data."""
    reading_name: str = ""
    """Of the file that ``choices.reading`` came from."""
    refusals: dict[str, str] = field(default_factory=dict)
    """Why the last change was not taken, under the name of the control that asked for it."""
    handed: Files = ()
    """What the quick uploader last passed on."""
    turn: int = 0
    """In the widgets' keys, so that each shows the latest reading."""
    picture: Scene | None = None

    def read(self, files: Files, choices: Choices) -> None:
        self._show(files, choices, self._tried(files, choices))

    def _tried(self, files: Files, choices: Choices) -> Preview | None:
        return formats.preview(*files, choices=choices, replacing=self.replacing) if files else None

    def _show(self, files: Files, choices: Choices, preview: Preview | None) -> None:
        self.files, self.choices, self.preview = files, choices, preview
        self.turn, self.refusals, self.picture = self.turn + 1, {}, None

    def start_again(self, files: Files) -> None:
        """Forgets the choices, but not a reading that was uploaded."""
        self.read(files, Choices(reading=self.choices.reading))

    def add(self, files: Files) -> None:
        """Files that are already open give way to a network of its own. A reading among the files is applied."""
        readings = [file for file in files if reading_file.is_reading(file)]
        tables = tuple(file for file in files if file not in readings)
        if tables and self.is_open and formats.preview(*tables).network is not None:
            self.read(tables, Choices())
        elif tables:
            self.read(opening.joined(self.files, tables), self.choices)
        for file in readings:
            self.use_reading(file)

    @property
    def is_open(self) -> bool:
        return bool(self.files) and self.files == opening.uploads().opened

    def choose(self, choices: Choices) -> None:
        self.read(self.files, self.choices | choices)

    def set_options(self, **options: Any) -> None:
        """Options for the files as a whole. None takes one back, also from a reading."""
        self.read(self.files, self._with(**options))

    def _with(self, **options: Any) -> Choices:
        reading = self.choices.reading or (self.replacing and self.replacing.reading)
        cleared: dict[str, Any] = {name: value for name, value in options.items() if value is None or value is False}
        if reading and cleared:
            reading = replace(reading, **cleared)
            return replace(self.choices, **options, reading=reading)
        return replace(self.choices, **options)

    def connect(self, pairs: list[tuple[str, str]], gone: str = "") -> None:
        """``gone`` names a table of made lanes to remove, with all that was chosen for it."""
        choices = replace(self.choices, connect=pairs) if pairs else self._with(within=None, nearest=None)
        columns = {key: header for key, header in choices.columns.items() if not key.startswith(f"{gone}:")}
        if (reading := choices.reading or (self.replacing and self.replacing.reading)) and gone:
            reading = replace(reading, tables=tuple(table for table in reading.tables if table.name != gone))
            choices = replace(choices, reading=reading)
        self.read(self.files, replace(choices, connect=pairs, columns=columns if gone else choices.columns))

    def try_formula(self, choice: Choices, formula: str, control: str) -> None:
        """A formula that can't be used is refused beside its box, where it stays to be corrected."""
        preview = self._tried(self.files, choices := self.choices | choice)
        shown = [column.header for table in preview.tables for column in table.columns] if preview else []
        earlier = self.preview.faults if self.preview else ()
        faults = [fault for fault in preview.faults if fault not in earlier] if preview else []
        if faults and (formula not in shown or any(formula[:80] in fault for fault in faults)):
            mistake = expressions.parsed(formula)
            self.refusals = {control: mistake if isinstance(mistake, str) else app_wording.plain(InputError(*faults))}
        else:
            self._show(self.files, choices, preview)

    def use_reading(self, file: Upload) -> None:
        try:
            reading = reading_file.read(file)
        except InputError as error:
            self.refusals = {"reading": app_wording.plain(error)}
        else:
            self.reading_name = file.name
            self.read(self.files, Choices(reading=reading))

    def remove(self, file: Upload) -> None:
        self.start_again(tuple(other for other in self.files if other is not file))

    def replace_data_of(self, network: Network | None) -> None:
        """The files that the open network came from are no new data, so they go."""
        self.replacing = network
        self.start_again(() if network is not None and self.is_open else self.files)


def current() -> Draft:
    draft: Draft = st.session_state.setdefault("import_draft", Draft())
    if draft.replacing is not None and draft.replacing is not state.current().network:
        # It was edited, or another network was opened, on another page.
        is_edit = draft.replacing.reading is not None and draft.replacing.reading == state.current().network.reading
        draft.replace_data_of(state.current().network if is_edit else None)
    if (latest := opening.uploads().latest) and latest is not draft.handed:
        draft.handed = latest
        if latest is not draft.files:
            draft.files, draft.choices, draft.preview, draft.replacing = (), Choices(), None, None
            draft.add(latest)
    return draft


def finish() -> None:
    """After the data was replaced, the page starts empty."""
    st.session_state["import_draft"] = Draft(handed=opening.uploads().latest)
