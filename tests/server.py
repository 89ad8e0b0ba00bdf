"""Runs the app on this machine for a test or a benchmark."""

import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parent.parent
NETFLOW = (sys.executable, "-m", "netflow", "--no-browser", "--port")
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running_app(command=NETFLOW, cwd=ROOT):
    """Yields the app's address. The command ends with the option that takes the port. A logged traceback fails."""
    with running_server(command, cwd) as (address, _):
        yield address


@contextmanager
def running_server(command=NETFLOW, cwd=ROOT):
    """Like `running_app`, but yields the process's id too."""
    port = free_port()
    address = f"http://127.0.0.1:{port}"
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen([*map(str, command), str(port)], cwd=cwd, stdout=log, stderr=subprocess.STDOUT)
        try:
            started = _answers(address, process)
            if started:
                yield address, process.pid
            log.seek(0)
            output = log.read()
            assert started and "failed\nTraceback" not in output and "Uncaught app" not in output, output
        finally:
            process.kill()
            process.wait()


def _answers(address, process):
    for _ in range(600):
        if process.poll() is not None:
            break
        try:
            _DIRECT.open(f"{address}/_stcore/health", timeout=5).close()
            return True
        except OSError:
            time.sleep(0.2)
    return False
