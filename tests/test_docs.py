"""The examples in the manual run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import netflow
from tests.command import run
from tests.server import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def commands(page):
    """The lines that call a subcommand of netflow."""
    lines = [line for block in blocks(page, "(?:sh|console|bash)") for line in block.replace("\\\n", "").splitlines()]
    return [line.removeprefix("$ ") for line in lines if re.match(r"(\$ )?netflow [a-z]", line)]


def pages_with(find):
    return pytest.mark.parametrize("page", list(filter(find, PAGES)), ids=lambda page: str(page.relative_to(ROOT)))


@pytest.fixture
def beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_networks", tmp_path / "sample_networks")
    shutil.copytree(ROOT / "tests/workbooks/analyst", tmp_path / "tests/workbooks/analyst")
    monkeypatch.chdir(tmp_path)


@pages_with(lambda page: ">>>" in "".join(blocks(page, "python")))
def test_the_python_examples_give_what_they_show(page, beside_the_samples):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "python")), {}, page.name, str(page), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(examples)
    assert outcome.attempted
    assert not outcome.failed


@pages_with(commands)
def test_the_commands_give_an_answer(page, beside_the_samples):
    for line in commands(page):
        words = [sorted(Path().glob(word)) if "*" in word else [word] for word in shlex.split(line, comments=True)[1:]]
        outcome = run(*(word for group in words for word in group))
        assert outcome.status == 0, f"{line}\n{outcome.out}{outcome.err}"


def chain_examples():
    """Each section of the page on supply chains that has tables: its title, its tables and its quoted answer."""
    for section in (ROOT / "docs" / "supply-chains.md").read_text(encoding="utf-8").split("\n## "):
        if tables := re.findall(r"^```csv\n(.*?)^```", section, re.DOTALL | re.MULTILINE):
            yield pytest.param(tables, re.search("^> (.*)", section, re.MULTILINE)[1], id=section.partition("\n")[0])


@pytest.mark.parametrize(("tables", "summary"), list(chain_examples()))
def test_the_supply_chains_have_the_answers_shown(tables, summary, tmp_path):
    files = [tmp_path / f"{number}.csv" for number in range(len(tables))]
    for file, table in zip(files, tables, strict=True):
        file.write_text(table, encoding="utf-8")
    assert netflow.solve(netflow.read(*files)).summary == summary


@pages_with(bool)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
