"""The frame around every page: navigation, the sidebar, and the last line of defence against a traceback."""

import logging
import threading
from pathlib import Path

import streamlit as st

from netflow.model.errors import NetflowError
from netflow.samples import APP_FOLDER
from netflow.ui import messages, sidebar
from netflow.ui.routes import HOME, ROUTES

_run = threading.local()


def run() -> None:
    st.set_page_config(page_icon=":material/hub:", layout="wide")
    st.html(Path(__file__).with_name("page.css"))
    groups: dict[str, list[st.Page]] = {}
    for route in ROUTES.values():
        if not (APP_FOLDER / route.file).exists():  # TEMPORARY
            continue
        page = st.Page(
            APP_FOLDER / route.file, title=route.title, icon=route.icon, url_path=route.name, default=route is HOME
        )
        groups.setdefault(route.group, []).append(page)
    chosen = st.navigation(groups, expanded=True)
    st.set_page_config(page_title=f"{chosen.title} · netflow")
    _run.inside = True
    try:
        sidebar.show(ROUTES[chosen.url_path or HOME.name])
        chosen.run()
    except NetflowError as error:
        messages.error(str(error))
    except Exception:
        logging.getLogger("netflow").exception("The page %s failed", chosen.title)
        messages.error("Something went wrong in netflow. Your network is unchanged; the server's log has the details.")
    finally:
        _run.inside = False


def enter() -> None:
    """Each page calls this first. A deep link into a fresh server runs the page alone, without app.py."""
    if not getattr(_run, "inside", False):
        run()
        st.stop()
