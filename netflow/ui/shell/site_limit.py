"""The control for the most sites to open."""

import streamlit as st

from netflow.ui.shell import controls
from netflow.ui.shell.state import Workspace


def max_open(workspace: Workspace) -> int | None:
    """Asks for the limit, if any site has a fixed cost. None is no limit."""
    if not workspace.network.nodes.fixed_cost.any():
        return None
    binding = controls.bind(workspace, "max_open", workspace.settings.get("max_open"))
    chosen = st.number_input("Most sites to open", 0, value=None, step=1, placeholder="Any", width=150, **binding)
    return None if chosen is None else int(chosen)
