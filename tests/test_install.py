"""The package, installed outside the checkout, serves the app and solves."""

import json
import shutil
import site
import subprocess
import sys
import venv
import zipfile

import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect

from tests.examples import files
from tests.server import ROOT, running_app

pytestmark = [pytest.mark.install, pytest.mark.browser, pytest.mark.skipif(sys.platform == "win32", reason="POSIX")]


def call(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the project's files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("netflow", "pages", "sample_networks", ".streamlit", "docs"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("app.py", "pyproject.toml", "requirements.txt", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    call("git", "init", "-q", cwd=folder)
    call("git", "add", ".", cwd=folder)
    call("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "All", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "build", "--outdir", folder, repository)
    return next(folder.glob("*.whl"))


def test_the_wheel_requires_what_requirements_txt_lists(wheel):
    with zipfile.ZipFile(wheel) as archive:
        metadata = archive.read(next(name for name in archive.namelist() if name.endswith("/METADATA"))).decode()
    required = [
        line.removeprefix("Requires-Dist: ") for line in metadata.splitlines() if line.startswith("Requires-Dist")
    ]
    listed = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]
    assert set(map(Requirement, required)) == set(map(Requirement, listed))


def test_the_wheel_has_the_outlines_of_the_map_and_the_style_of_the_report(wheel):
    with zipfile.ZipFile(wheel) as archive:
        assert {"netflow/maps/countries.npz", "netflow/reports/report.css"} <= set(archive.namelist())


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_solves_and_serves_its_samples(source, repository, wheel, tmp_path, page, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    venv.create(tmp_path / "env")
    python, command = tmp_path / "env/bin/python", tmp_path / "env/bin/netflow"
    target = wheel if source == "wheel" else f"git+{repository.as_uri()}"
    call(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-compile", target)
    # The dependencies are borrowed from this environment. Its link to the checkout is not followed from here.
    (next(tmp_path.glob("env/lib/*/site-packages")) / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    assert call(python, "-c", "import netflow; print(netflow.__file__)", cwd=tmp_path).startswith(str(tmp_path))

    assert json.loads(call(command, "solve", *files("tlas_table1"), "--json", cwd=tmp_path))["objective"] == 1475
    with running_app([command, "--no-browser", "--port"], cwd=tmp_path) as address:
        page.goto(address)
        page.get_by_role("button", name="First pivots").click()
        expect(page.locator(".nf-answer")).to_contain_text("flow 4 at cost 14")
        expect(page.locator(".netflow svg").first).to_be_visible()
        page.locator(".netflow dfn:visible").first.hover()
        expect(page.locator(".netflow .definition")).to_be_visible()
