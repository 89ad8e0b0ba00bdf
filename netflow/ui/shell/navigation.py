"""The frame around every page: navigation, the sidebar, and the handler that turns any error into a message."""

import gc
import logging
import threading
import time
import warnings
from pathlib import Path

import streamlit as st

from netflow.model.errors import NetflowError, NetflowWarning
from netflow.samples import APP_FOLDER
from netflow.ui.shell import address, common, lesson, messages, sidebar
from netflow.ui.shell.routes import HOME, ROUTES

_run = threading.local()
_LONG_RUN_SECONDS = 0.5
"""After so much CPU time, a run may have left large arrays in reference cycles."""


def run() -> None:
    started = time.thread_time()
    # A guess is shown to its visitor. As a warning it would put their data in the server's log.
    warnings.simplefilter("ignore", NetflowWarning)
    # The browser would fetch a Material icon from a font host.
    st.set_page_config(page_icon=Path(__file__).with_name("icon.svg"), layout="wide")
    st.html(Path(__file__).with_name("page.css"))
    groups: dict[str, list[st.Page]] = {}
    for route in ROUTES.values():
        page = st.Page(
            APP_FOLDER / route.file, title=route.label, icon=route.icon, url_path=route.name, default=route is HOME
        )
        groups.setdefault(route.group, []).append(page)
    chosen = st.navigation(groups, expanded=True)
    st.set_page_config(page_title=f"{chosen.title} · netflow")
    _run.inside = True
    try:
        route = ROUTES[chosen.url_path or HOME.name]
        with common.sharing(address.follow(route)):
            place_for_stand_in = sidebar.show(route)
            with lesson.page(route) as shown:
                chosen.run()
                _explain(shown.primer)
        sidebar.name_stand_in(place_for_stand_in, shown.stand_in)
    except NetflowError as error:
        messages.error(error)
    except Exception:
        logging.getLogger("netflow").exception("The page %s failed", chosen.title)
        messages.error("Something went wrong in netflow. Your network is unchanged; the server's log has the details.")
    finally:
        _run.inside = False
        if time.thread_time() - started > _LONG_RUN_SECONDS:
            gc.collect()


def _explain(name: str) -> None:
    if (primer := Path(__file__).with_name("primers") / f"{name}.md").exists():
        lesson.fold()
        st.header("How it works", anchor="how-it-works")
        st.markdown(primer.read_text(encoding="utf-8"))


def enter() -> None:
    """Each page calls this first. A deep link into a fresh server runs the page alone, without app.py."""
    if not getattr(_run, "inside", False):
        run()
        st.stop()
