from collections.abc import Sequence
from pathlib import Path

import click

from netflow.cli.files import tell
from netflow.cli.flags import with_flags
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.wording import counted

_CONVERT = "Options for reading go to netflow convert. Save the network as .json with them, and give site that file."


@click.command()
@click.argument("files", nargs=-1, type=click.Path(path_type=Path), metavar="[FILE]...")
@click.option("--output", "-o", type=click.Path(path_type=Path, file_okay=False), required=True, help="The folder.")
def site(files: tuple[Path, ...], output: Path) -> None:
    """Write a course of lessons as a static site, which needs no server.

    With no FILE the lessons are the samples. Otherwise each network gets a lesson for each method that fits it.
    Files named alike, such as week1_arcs.csv and week1_nodes.csv, are one network.
    """
    from netflow.ui.site import folder

    output = output.expanduser()
    folder.written_before(output)
    own = _read(files)

    from netflow.ui.site import lessons, pages

    made = lessons.of_networks(own, lambda notice: tell([notice])) if files else lessons.of_samples()
    contents = pages.files(made)
    tell(folder.write(output, contents))
    size = sum(map(len, contents.values())) / 1e6
    click.echo(f"Wrote {counted(len(made), 'lesson')} ({size:.1f} MB). Open {output / pages.INDEX}")


def _read(files: Sequence[Path]) -> list[Network]:
    from netflow.ui.site import networks

    try:
        groups = networks.read(files)
    except InputError as error:
        raise InputError(*error.faults, *[_CONVERT] * any(fault.remedies for fault in error.faults)) from None
    for group in groups:
        click.echo(f"{group.network.title}: {', '.join(map(str, group.paths))}")
        tell(map(with_flags, group.network.notices))
    return [group.network for group in groups]
