from pathlib import Path

import click

from netflow import formats
from netflow.cli.files import output_option, reads_network, tell
from netflow.model.network import Network


@click.command()
@reads_network
@output_option("The file to write; its extension gives the format.", required=True)
def convert(network: Network, output: Path) -> None:
    """Write a network in another format."""
    tell(formats.write(network, output))
