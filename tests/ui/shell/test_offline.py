"""The server looks up no address. Sockets and HTTP are mocks, so nothing listens and nothing is sent."""

import json
import subprocess
import sys

import pytest

from tests.server import ROOT

# Streamlit's settings are global, so each start has a process of its own.
START = """
import json, runpy, sys
from unittest import mock
from streamlit.web import bootstrap, cli
from streamlit.web.server.server_util import is_url_from_allowed_origins
from netflow.ui.shell.server import serve

command, target = sys.argv[1:]
contacts = {}

def in_place_of_the_server(script, *_):
    bootstrap._print_url(False)
    runpy.run_path(script)
    contacts["welcome"] = get.call_count + connect.call_count
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")
    contacts["origin check"] = get.call_count + connect.call_count - contacts["welcome"]

with (
    mock.patch("requests.get", side_effect=OSError) as get,
    mock.patch("socket.socket") as sockets,
    mock.patch("socket.create_server"),
    mock.patch.multiple(bootstrap, run=in_place_of_the_server, run_asgi_app=in_place_of_the_server),
):
    connect = sockets.return_value.__enter__.return_value.connect
    connect.side_effect = OSError
    if command == "netflow":
        serve(target, 8501, open_browser=False)
    else:
        cli.main(["run", target, "--server.address", "0.0.0.0", "--server.headless", "true"], standalone_mode=False)
print(json.dumps(contacts))
"""


def started(folder, command, target):
    """What was printed, and how often the internet would have been contacted."""
    arguments = [sys.executable, "-c", START, command, str(target)]
    done = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout, json.loads(done.stdout.splitlines()[-1])


def test_the_mocks_see_the_lookups_of_streamlit_left_to_itself(tmp_path):
    (script := tmp_path / "other.py").touch()
    assert started(tmp_path, "streamlit", script)[1]["welcome"] >= 2


@pytest.mark.parametrize(("host", "shown"), [("0.0.0.0", "localhost"), ("::", "localhost"), ("127.0.0.1", "127.0.0.1")])
def test_the_netflow_command_looks_up_no_address(tmp_path, host, shown):
    printed, contacts = started(tmp_path, "netflow", host)
    assert contacts == {"welcome": 0, "origin check": 0}
    assert f"http://{shown}:8501" in printed


def test_streamlit_run_looks_up_no_address(tmp_path):
    assert started(tmp_path, "streamlit", ROOT / "app.py")[1] == {"welcome": 0, "origin check": 0}
