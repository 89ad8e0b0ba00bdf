"""Opening files in one step. A file that can't be read leaves the current network as it was."""

from dataclasses import dataclass, replace

import streamlit as st

from netflow import formats
from netflow.formats import Preview, Upload, reading_file
from netflow.formats.templates import SUPPLY_CHAIN
from netflow.model.errors import first_lines
from netflow.model.network import Network
from netflow.model.wording import counted, listed
from netflow.ui.shell import app_wording, messages, state
from netflow.ui.shell.routes import ROUTES

Files = tuple[Upload, ...]

_MOST_FAULTS = 5


@dataclass
class Uploads:
    """The files given while one network is open."""

    origin: str
    opened: Files = ()
    """Those that the network was read from."""
    waiting: Files = ()
    """Tables of nodes or commodities, which have no arcs yet."""
    failed: Files = ()
    latest: Files = ()
    """Those of the last attempt, for the preview."""
    error: str = ""
    news: str = ""
    left_behind: Network | None = None
    """The network that was open before, if it has scenarios."""


def uploads() -> Uploads:
    """Opening another network starts afresh, so that no table joins the files of an earlier one."""
    origin = state.current().origin
    if "uploads" not in st.session_state or st.session_state["uploads"].origin != origin:
        st.session_state["uploads"] = Uploads(origin)
    held: Uploads = st.session_state["uploads"]
    return held


def uploader(label: str) -> bool:
    """Whether an upload has just opened a network."""
    # A new key empties the box, so that the next upload is not mixed up with this one.
    key = f"upload_{st.session_state.get('upload_count', 0)}"

    def uploaded() -> None:
        before = state.current()
        take(taken_from(key))
        st.session_state["upload_opened"] = state.current() is not before

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=uploaded)
    return bool(st.session_state.pop("upload_opened", False))


def offer_template() -> None:
    st.download_button(
        "Template workbook",
        lambda: SUPPLY_CHAIN.xlsx().data,
        f"{SUPPLY_CHAIN.name}.xlsx",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def taken_from(key: str) -> Files:
    """Nothing if the box is gone: a rerun that was asked for just before that repeats its files."""
    if key not in st.session_state:
        return ()
    st.session_state["upload_count"] = st.session_state.get("upload_count", 0) + 1
    return tuple(Upload(file.name, file.getvalue()) for file in st.session_state[key])


def show_error() -> None:
    """Says, once, why the last upload opened nothing."""
    held = uploads()
    with st.container(key="upload_outcome"):
        if held.error:
            messages.error(f"{held.error}\nYour network is unchanged.")
            link_to_preview("Put it right in the import preview")
        elif held.news:
            messages.info(held.news)
    held.error = held.news = ""


def link_to_preview(label: str) -> None:
    st.page_link(ROUTES["import_files"].file, label=label, icon=":material/table_view:")


def joined(earlier: Files, new: Files) -> Files:
    """A file takes the place of an earlier one of its name."""
    return (*(file for file in earlier if file.name not in {upload.name for upload in new}), *new)


def open_previewed(files: Files, preview: Preview) -> None:
    if (network := preview.network) is not None:
        title = network.title or listed([file.name for file in files])
        before = state.current().network
        state.open_network(replace(_worded(network), title=title))
        uploads().opened = uploads().latest = files
        if before.scenarios and not network.scenarios:
            uploads().left_behind = before
            uploads().news = (
                f"This is a new project. The one before keeps its {counted(len(before.scenarios), 'scenario')}, "
                "which the Scenarios page offers to use here too."
            )


def replace_with_previewed(preview: Preview) -> None:
    """New data for the open project, which keeps its name and its choices. Undo brings back the old."""
    if preview.network is not None:
        state.update_network(_worded(preview.network))


def _worded(network: Network) -> Network:
    return replace(network, notices=tuple(map(app_wording.plain, network.notices)))


def _first_faults(preview: Preview, most: int) -> str:
    return first_lines([app_wording.plain(fault) for fault in preview.faults], most)


def take(new: Files) -> None:
    """Opens the files, together with those that came before if they belong together."""
    if not new:
        return
    if any(map(reading_file.is_reading, new)):
        uploads().latest, uploads().error = new, "A saved reading is applied on the Import page."
        return
    held, alone = uploads(), formats.preview(*new)
    kinds = {table.kind for table in alone.tables} - {"ignore"}
    lacks_arcs = alone.network is None and bool(kinds) and not kinds & {"arcs", "matrix"}
    if lacks_arcs:
        opened = () if state.current().revision else held.opened
        partners = [held.failed, joined(opened, held.waiting), opened]
    else:
        partners = [held.waiting, ()]
    attempts: list[tuple[Files, Preview]] = []
    for files in dict.fromkeys(joined(earlier, new) for earlier in partners if earlier or not lacks_arcs):
        preview = alone if files == new else formats.preview(*files)
        if preview.network is not None:
            open_previewed(files, preview)
            if held.waiting and files == new and attempts:
                left = listed([file.name for file in held.waiting])
                uploads().news = (
                    f"Opened without {left}, which can't be read with it. {_first_faults(attempts[0][1], 1)}"
                )
                uploads().latest = attempts[0][0]
            return
        attempts.append((files, preview))
    if lacks_arcs:
        held.waiting = joined(held.waiting, new)
    else:
        held.failed = new
    if attempts:
        held.latest, held.error = attempts[0][0], _first_faults(attempts[0][1], _MOST_FAULTS)
    else:
        held.latest = held.waiting
        names = listed([file.name for file in held.waiting])
        held.news = f"There are no arcs in {names}. Now upload the arc table, and they will be read together."
