"""An on-off choice that is kept in the workspace's settings."""

import streamlit as st

from netflow.ui.state import Workspace


def switch(workspace: Workspace, setting: str, label: str) -> bool:
    key = workspace.key(setting)
    st.session_state[key] = bool(workspace.settings.get(setting))
    return st.toggle(label, key=key, on_change=lambda: workspace.settings.update({setting: st.session_state[key]}))
