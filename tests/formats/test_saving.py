import errno
import os
import sys

import pytest

import netflow
from netflow import Arc, Network, Node
from tests.command import run

NETWORK = Network.build([Arc("a", "b", 4, cost=1)], [Node("a", 3), Node("b", -3)])
posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX permissions and links")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    netflow.write(NETWORK, "in.json")
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    "command",
    [
        "convert in.json -o out.csv",
        "compact in.json -o out.json",
        "solve in.json -o out.csv",
        "scenarios in.json --scale-demand 2 -o out.json",
        "report in.json -o out.xlsx",
        "exercise network-simplex",
    ],
)
def test_a_disk_that_fills_at_the_last_file_leaves_all_the_old_ones(command, folder, monkeypatch):
    assert run(*command.split()).status == 0
    written = [path for path in folder.iterdir() if path.name != "in.json"]
    for path in written:
        path.write_text("old")
    before = contents(folder)

    def filling(descriptor):
        written.pop()
        if not written:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", filling)
    outcome = run(*command.split())
    assert (outcome.status, contents(folder)) == (2, before)
    assert "No space left" in outcome.err


@pytest.mark.parametrize("command", ["convert", "compact", "scenarios --scale-demand 2"])
@pytest.mark.parametrize("output", ["net.csv", "net_arcs.csv", "lanes.csv"])
def test_no_command_replaces_one_of_its_inputs(command, output, folder):
    netflow.write(NETWORK, "net.csv")
    (folder / "lanes.csv").write_bytes((folder / "net.csv").read_bytes())
    before = contents(folder)
    outcome = run(*command.split(), "lanes.csv", "net_nodes.csv", "-o", output)
    assert (outcome.status, contents(folder)) == (2, before)
    assert "one of the input files" in outcome.err
    netflow.write(NETWORK, "net.csv")


@posix
def test_a_link_and_the_permissions_behind_it_are_kept(folder):
    (real := folder / "real.json").write_text("old")
    real.chmod(0o640)
    (link := folder / "link.json").symlink_to("real.json")
    netflow.write(NETWORK, link)
    assert (link.is_symlink(), real.stat().st_mode & 0o777, netflow.read(real)) == (True, 0o640, NETWORK)


@posix
def test_a_new_file_has_the_usual_permissions(folder):
    (usual := folder / "usual").touch()
    assert (folder / "in.json").stat().st_mode == usual.stat().st_mode


def test_a_name_that_looks_like_a_workbooks_escape_comes_back(tmp_path):
    netflow.write(netflow.Network.build([netflow.Arc("a_x0041_", "b", 1)]), tmp_path / "net.xlsx")
    assert netflow.read(tmp_path / "net.xlsx").nodes.names == ("a_x0041_", "b")
