"""Opening files in the app. A file that can't be read leaves the current network as it was."""

from dataclasses import dataclass, replace

import streamlit as st

from netflow import formats
from netflow.formats import Upload
from netflow.model.errors import InputError
from netflow.model.wording import listed
from netflow.ui import messages, state


@dataclass(frozen=True)
class _Attempt:
    files: tuple[Upload, ...] = ()
    error: str = ""
    number: int = 0


def _last() -> _Attempt:
    attempt: _Attempt = st.session_state.get("upload_attempt", _Attempt())
    return attempt


def uploader(label: str) -> None:
    # A new key empties the box, so that the next upload is not mixed up with this one.
    key = f"upload_{_last().number}"
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=_open, args=(key,))


def show_error() -> None:
    """Says, once, why the last upload failed."""
    if (attempt := _last()).error:
        messages.error(f"{attempt.error}\nYour network is unchanged.")
        st.session_state["upload_attempt"] = replace(attempt, error="")


def _open(key: str) -> None:
    """Files that make no network alone, such as a node table, are tried together with those that came before."""
    last = _last()
    new = tuple(Upload(file.name, file.getvalue()) for file in st.session_state[key])
    if not new:
        return
    earlier = tuple(file for file in last.files if file.name not in {upload.name for upload in new})
    errors = []
    for files in (new, earlier + new) if earlier else (new,):
        try:
            network = formats.read(*files)
        except InputError as error:
            errors.append(str(error))
            continue
        state.open_network(replace(network, title=network.title or listed([file.name for file in files])))
        st.session_state["upload_attempt"] = _Attempt(files, "", last.number + 1)
        return
    st.session_state["upload_attempt"] = _Attempt(last.files or new, errors[0], last.number + 1)
