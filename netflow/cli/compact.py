from pathlib import Path

import click

from netflow import compaction, formats
from netflow.cli.files import output_option, reads_network, takes_terminals, tell
from netflow.model.network import Network


@click.command()
@reads_network
@takes_terminals
@output_option("The file to write; its extension gives the format.", required=True)
def compact(network: Network, sources: tuple[str, ...], sinks: tuple[str, ...], output: Path) -> None:
    """Write a smaller network that has the same answers."""
    compacted = compaction.compact(network, sources=sources, sinks=sinks)
    tell([*compacted.notices, *formats.write(compacted.network, output)])
    click.echo(compacted.summary)
