"""The web server: starting it from the command line, and what app.py adds to Streamlit's."""

import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import click
import streamlit as st
from starlette.middleware import Middleware
from streamlit import cli_util
from streamlit.web import cli
from streamlit.web.server import server_util

from netflow.model.errors import InputError
from netflow.samples import APP_FOLDER
from netflow.ui.shell.front_end import FrontEnd

MIDDLEWARE = [Middleware(FrontEnd)]
_EVERY_INTERFACE = ("0.0.0.0", "::")


def serve(host: str, port: int | None, open_browser: bool) -> None:
    """Runs until interrupted. Streamlit reads the other settings from the .streamlit folder beside app.py."""
    try:
        socket.create_server((host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        place = host if port is None else f"{host}, port {port}"
        raise InputError(f"The app can't listen on {place}: {error.strerror}. Try another --host or --port.") from None
    arguments = ["run", str(APP_FOLDER / "app.py"), "--server.address", host, "--browser.gatherUsageStats", "false"]
    arguments += ["--browser.serverAddress", "localhost" if host in _EVERY_INTERFACE else host]
    if port is not None:
        arguments += ["--server.port", str(port)]
    if not open_browser:
        arguments += ["--server.headless", "true"]
    if host in _EVERY_INTERFACE:
        click.echo(f"On other machines, replace localhost with this one's address or name ({socket.gethostname()}).")
    cli.main(arguments, prog_name="streamlit", standalone_mode=False)


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    """Opens the browser, which Streamlit does not do for an ``st.App``."""
    if not st.get_option("server.headless"):
        cli_util.open_browser(server_util.get_url(st.get_option("browser.serverAddress")))
    yield
