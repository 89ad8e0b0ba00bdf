import json
from pathlib import Path
from typing import Any

import click

import netflow
from netflow import formats
from netflow.cli.files import output_option, poses_problem, reads_network, tell
from netflow.cli.text import report
from netflow.formats.saving import save
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.options import EnteringRule
from netflow.solving.methods import Method
from netflow.solving.result import Result

_WRITERS = {
    ".csv": lambda result: formats.table_csv(next(iter(result.tables().values()))),
    ".xlsx": lambda result: formats.workbook(result.tables()),
    ".json": lambda result: f"{_as_json(result)}\n".encode(),
}


@click.command()
@reads_network
@poses_problem
@click.option("--method", type=click.Choice(list(map(str, Method))), default="auto", show_default=True)
@click.option("--entering-rule", type=click.Choice(list(map(str, EnteringRule))), help="For network-simplex.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of the report.")
@output_option("Also write the answer, as .csv, .xlsx or .json.")
def solve(network: Network, as_json: bool, output: Path | None, **options: Any) -> int:
    """Solve a network and check the answer. The files may come in any order."""
    if output and output.suffix.lower() not in _WRITERS:
        raise InputError(f"{output}: an answer is written as {', '.join(_WRITERS)}. Use one of these endings.")
    result = netflow.solve(network, **options)
    tell(notice for notice in result.notices if notice not in network.notices)
    if output:
        save([(output, _WRITERS[output.suffix.lower()](result))])
    click.echo(_as_json(result) if as_json else report(result, chosen_by_data=options["problem"] is None))
    return 0 if result.status.has_plan else 1


def _as_json(result: Result) -> str:
    answer = result.to_dict()
    answer["notices"] = list(dict.fromkeys([*result.network.notices, *result.notices]))
    return json.dumps(answer, allow_nan=False)
