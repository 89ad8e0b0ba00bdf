"""The arguments and options that the commands share for reading and writing files."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from netflow import formats
from netflow.cli.flags import with_flags
from netflow.formats import saving
from netflow.formats.report import DATE_ORDERS, by_key
from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network

Command = Callable[..., Any]

_PATH = click.Path(path_type=Path)
_AS_GIVEN = ("decimal", "encoding", "shares_as_parts", "dates", "connect", "within", "nearest", "reading")
_READING = (
    click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE..."),
    click.option(
        "--column", "columns", multiple=True, metavar="FIELD=HEADER", help="Read a header or a formula as a field."
    ),
    click.option("--table", "tables", multiple=True, metavar="NAME=KIND", help="Say what a file or sheet holds."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, where it is ambiguous."),
    click.option("--dates", type=click.Choice(DATE_ORDERS), help="How to read a date such as 03/04/2026."),
    click.option("--encoding", metavar="NAME", help="The text encoding, where it is ambiguous."),
    click.option("--shares-as-parts", is_flag=True, help="Read a node's shares as parts, such as 2:1:1."),
    click.option("--connect", nargs=2, multiple=True, metavar="A B", help="Make lanes from table A's nodes to B's."),
    click.option("--within", type=click.FloatRange(0), metavar="D", help="Connect only nodes at most this far apart."),
    click.option(
        "--nearest", type=click.IntRange(1), metavar="K", help="Connect each node of B to its K nearest of A."
    ),
    click.option("--reading", type=_PATH, metavar="FILE", help="Read the files as this saved reading says."),
    click.option("--save-reading", type=_PATH, metavar="FILE", help="Save how the tables and columns were read."),
    click.option("--replace", "newer", type=_PATH, multiple=True, metavar="FILE", help="Newer data for some tables."),
)


def decorated(command: Command, options: Sequence[Callable[[Command], Command]]) -> Command:
    """With these options, which the help lists in this order."""
    for decorate in reversed(options):
        command = decorate(command)
    return command


def reads_network(command: Command) -> Command:
    """Adds the files and the options for reading them, and calls the command with the network instead."""

    @functools.wraps(command)
    def with_network(files: tuple[Path, ...], columns: tuple[str, ...], tables: tuple[str, ...], **rest: Any) -> Any:
        newer, options = rest.pop("newer"), {name: rest.pop(name) for name in _AS_GIVEN}
        options["columns"] = by_key(_pairs(columns, str.partition, '--column capacity="Max flow"'))
        options["tables"] = dict(_pairs(tables, str.rpartition, "--table Lanes=arcs"))
        inputs = (*files, *newer, *filter(None, [options["reading"]]))
        click.get_current_context().with_resource(saving.protecting(inputs))
        if output := rest.get("output"):
            saving.check_not_an_input(output)
        network = _read(files, newer, options, rest.pop("save_reading"))
        if (notices := tuple(map(with_flags, network.notices))) != network.notices:
            network = replace(network, notices=notices)
        tell(network.notices)
        return command(network, **rest)

    return decorated(with_network, _READING)


def _read(files: tuple[Path, ...], newer: tuple[Path, ...], options: dict[str, Any], saved_to: Path | None) -> Network:
    if not newer:
        return formats.read(*files, **options, save_reading=saved_to)
    # A saved network has no tables, so the options can only be meant for the newer files.
    is_saved = files[0].suffix.lower() == ".json"
    network = formats.read(*files, **{} if is_saved else options)
    return formats.read(*newer, **options if is_saved else {}, replacing=network, save_reading=saved_to)


def takes_terminals(command: Command) -> Command:
    for kind in ("sink", "source"):
        option = click.option(f"--{kind}", f"{kind}s", multiple=True, metavar="NODE", help=f"A {kind}; repeatable.")
        command = option(command)
    return command


def poses_problem(command: Command) -> Command:
    """Adds the options that say which question is asked, named as the library's arguments are."""
    options: tuple[Callable[[Command], Command], ...] = (
        click.option("--problem", type=click.Choice(list(map(str, Problem))), help="[default: decided by the data]"),
        takes_terminals,
        click.option("--max-open", type=click.IntRange(0), metavar="N", help="Open at most N sites with a fixed cost."),
        click.option("--horizon", type=click.IntRange(0), metavar="T", help="A flow over time, on periods 0 to T."),
        click.option("--time-limit", type=click.FloatRange(0, min_open=True), metavar="SECONDS"),
    )
    return decorated(command, options)


def output_option(text: str, required: bool = False) -> Callable[[Command], Command]:
    return click.option("--output", "-o", type=click.Path(path_type=Path, dir_okay=False), required=required, help=text)


def tell(notices: Iterable[str]) -> None:
    for notice in notices:
        click.echo(f"Notice: {notice}", err=True)


def _pairs(
    texts: tuple[str, ...], split: Callable[[str, str], tuple[str, str, str]], example: str
) -> list[tuple[str, str]]:
    for text in texts:
        if "=" not in text:
            raise InputError(f'"{text}" should be two names joined by "=", as in {example}.')
    return [(name.strip(), value) for name, _, value in (split(text, "=") for text in texts)]
