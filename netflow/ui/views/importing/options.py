"""The choices for the files as a whole: lanes from positions, numbers and dates, and the reading's own file."""

import streamlit as st

from netflow.formats import Choices, Preview, reading_file
from netflow.model.reading import Reading
from netflow.ui.shell import messages, opening, state, tables
from netflow.ui.views.importing import tables as table_views
from netflow.ui.views.importing import widgets
from netflow.ui.views.importing.draft import Draft

_DECIMALS = {None: "Detect", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
_DATES = {None: "Detect", "day-first": "Day first: 31/03", "month-first": "Month first: 03/31"}
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "mac-roman", "shift-jis", "gb18030")


def _in_force(draft: Draft, preview: Preview) -> Choices:
    return Choices(reading=preview.reading).over_reading() | draft.choices.over_reading()


def lanes_from_positions(draft: Draft, preview: Preview) -> None:
    """Open at first if the files have no lanes, or lanes were made here."""
    names = [table.name for table in preview.tables if table.is_placed]
    made = {table.name: table.connects for table in (preview.reading or Reading(())).tables if table.connects}
    pairs = list(made.values()) or list(draft.choices.connect)
    if not names and not pairs:
        return
    has_lanes = any(table.kind in ("arcs", "matrix") for table in preview.tables)
    with st.expander("Make lanes from positions", bool(pairs) or not has_lanes):
        for number, pair in enumerate(pairs):
            name = next((name for name, ends in made.items() if ends == pair), " to ".join(pair))
            with st.container(horizontal=True, vertical_alignment="center"):
                messages.text(f"A lane from each row of {pair[0]} to each row of {pair[1]}")
                others = [other for other in pairs if other != pair]
                st.button("Disconnect", key=f"disconnect_{number}", on_click=draft.connect, args=(others, name))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if names:
                _connect(draft, names, pairs)
            if pairs:
                _thin(draft, _in_force(draft, preview))


def _connect(draft: Draft, names: list[str], pairs: list[tuple[str, str]]) -> None:
    start = widgets.select("From each row of", names, 0, f"connect_from_{draft.turn}", width=200)
    end = widgets.select("To each row of", names, len(names) - 1, f"connect_to_{draft.turn}", width=200)
    pair = names[start or 0], names[end or 0]
    st.button("Connect", on_click=draft.connect, args=([*pairs, pair],), disabled=pair in pairs)


def _thin(draft: Draft, choices: Choices) -> None:
    within, nearest = f"within_{draft.turn}", f"nearest_{draft.turn}"
    st.number_input(
        "Longest lane",
        0.0,
        value=None if choices.within is None else float(choices.within),
        step=10.0,
        format="%g",
        placeholder="any",
        help="In km for latitudes and longitudes, and otherwise in the unit of x and y.",
        key=within,
        on_change=lambda: draft.set_options(within=st.session_state[within]),
        width=150,
    )
    st.number_input(
        "Nearest origins only",
        1,
        value=choices.nearest,
        placeholder="all",
        help="Each destination keeps the lanes from this many of its nearest origins.",
        key=nearest,
        on_change=lambda: draft.set_options(nearest=st.session_state[nearest]),
        width=180,
    )


def notation(draft: Draft, preview: Preview) -> None:
    choices = _in_force(draft, preview)
    mark = {".": "point", ",": "comma"}.get(choices.decimal or "", choices.decimal)
    encodings = {name: name or "Detect" for name in (None, *_ENCODINGS, choices.encoding)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _option(draft, "Decimal mark", "decimal", _DECIMALS, mark)
        _option(draft, "Dates", "dates", _DATES, choices.dates)
        _option(draft, "Encoding", "encoding", encodings, choices.encoding)
        st.checkbox(
            "Shares are parts, such as 2, 1, 1",
            choices.shares_as_parts,
            key=f"parts_{draft.turn}",
            on_change=lambda: draft.set_options(shares_as_parts=not choices.shares_as_parts),
        )
        if draft.choices != Choices(reading=draft.choices.reading):
            st.button("Forget my choices", on_click=draft.start_again, args=(draft.files,))


def _option(draft: Draft, label: str, option: str, names: dict[str | None, str], value: str | None) -> None:
    values, key = list(names), f"{option}_{draft.turn}"
    widgets.select(
        label, list(names.values()), values.index(value), key, lambda n: draft.set_options(**{option: values[n]})
    )


def reading(draft: Draft) -> None:
    """The reading of the files or, while there are none, that of the open network."""
    st.header("The reading", anchor=False)
    if (preview := draft.preview) is None:
        shown = state.current().network.reading
    else:
        shown = preview.reading if preview.network is None else preview.network.reading
    messages.note(
        "A reading says how each table and column is read. Saved as a small file, it reads next month's alike."
    )
    if shown is not None and preview is None:
        with st.expander("How the open network was read"):
            table_views.saved(shown)
    with st.container(horizontal=True, vertical_alignment="center"):
        if shown is not None:
            tables.download("Download the reading", "reading.json", lambda: reading_file.dumps(shown))
        key = f"reading_{st.session_state.get('upload_count', 0)}"
        st.file_uploader(
            "Upload a reading, or a saved network that has one",
            accept_multiple_files=True,
            key=key,
            on_change=lambda: _use_last(draft, key),
            width=480,
        )


def _use_last(draft: Draft, key: str) -> None:
    if files := opening.taken_from(key):
        draft.use_reading(files[-1])
