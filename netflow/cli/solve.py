import json
from pathlib import Path
from typing import Any

import click

import netflow
from netflow import formats
from netflow.cli.files import output_option, reads_network, takes_terminals, tell
from netflow.cli.report import report
from netflow.model.answer import Status
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.result import Result
from netflow.model.task import EnteringRule, Method, Problem

_WRITERS = {
    ".csv": lambda result: formats.table_csv(next(iter(result.tables().values()))),
    ".xlsx": lambda result: formats.workbook(result.tables()),
    ".json": lambda result: f"{_as_json(result)}\n".encode(),
}


@click.command()
@reads_network
@click.option("--problem", type=click.Choice(list(map(str, Problem))), help="[default: decided by the data]")
@click.option("--method", type=click.Choice(list(map(str, Method))), default="auto", show_default=True)
@takes_terminals
@click.option("--horizon", type=click.IntRange(0), metavar="T", help="Solve a flow over time, on periods 0 to T.")
@click.option("--entering-rule", type=click.Choice(list(map(str, EnteringRule))), help="For network-simplex.")
@click.option("--time-limit", type=click.FloatRange(0, min_open=True), metavar="SECONDS")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of the report.")
@output_option("Also write the answer, as .csv, .xlsx or .json.")
def solve(network: Network, as_json: bool, output: Path | None, **options: Any) -> int:
    """Solve a network and check the answer. The files may come in any order."""
    if output and output.suffix.lower() not in _WRITERS:
        raise InputError(f"{output}: an answer is written as {', '.join(_WRITERS)}. Use one of these endings.")
    result = netflow.solve(network, **options)
    tell(result.notices)
    if output:
        try:
            output.write_bytes(_WRITERS[output.suffix.lower()](result))
        except OSError as error:
            raise InputError(f"{output} can't be written: {error.strerror}. Choose another place.") from None
    click.echo(_as_json(result) if as_json else report(result, chosen_by_data=options["problem"] is None))
    return 0 if result.status is Status.OPTIMAL else 1


def _as_json(result: Result) -> str:
    answer = result.to_dict()
    answer["notices"] = [*result.network.notices, *result.notices]
    return json.dumps(answer, allow_nan=False)
