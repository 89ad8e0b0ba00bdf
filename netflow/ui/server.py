"""Starts the app from the command line."""

import socket

from streamlit.web import cli

from netflow.model.errors import InputError
from netflow.samples import APP_FOLDER


def serve(host: str, port: int | None, open_browser: bool) -> None:
    """Runs until interrupted. Streamlit reads the other settings from the .streamlit folder beside app.py."""
    try:
        socket.create_server((host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        place = host if port is None else f"{host}, port {port}"
        raise InputError(f"The app can't listen on {place}: {error.strerror}. Try another --host or --port.") from None
    arguments = ["run", str(APP_FOLDER / "app.py"), "--server.address", host, "--browser.gatherUsageStats", "false"]
    if port is not None:
        arguments += ["--server.port", str(port)]
    if not open_browser:
        arguments += ["--server.headless", "true"]
    cli.main(arguments, prog_name="streamlit", standalone_mode=False)
