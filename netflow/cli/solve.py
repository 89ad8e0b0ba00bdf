import json
from pathlib import Path
from typing import Any

import click

import netflow
from netflow import formats
from netflow.cli.files import output_option, poses_problem, reads_network, tell
from netflow.cli.text import chosen_tables, report
from netflow.formats.saving import save
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED
from netflow.model.options import EnteringRule
from netflow.model.tables import Table, plain_cells, records
from netflow.solving.methods import Method
from netflow.solving.result import Result

_ENDINGS = (".csv", ".xlsx", ".json")


@click.command()
@reads_network
@poses_problem
@click.option("--method", type=click.Choice(list(map(str, Method))), default="auto", show_default=True)
@click.option("--entering-rule", type=click.Choice(list(map(str, EnteringRule))), help="For network-simplex.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of the report.")
@click.option(
    "--show",
    multiple=True,
    metavar="NAME",
    help="Print or save this table of the plan, such as customers or cost_by_Mode; repeatable.",
)
@output_option("Also write the answer, or the tables of --show, as .csv, .xlsx or .json.")
def solve(network: Network, as_json: bool, show: tuple[str, ...], output: Path | None, **options: Any) -> int:
    """Solve a network and check the answer. The files may come in any order."""
    ending = output and output.suffix.lower()
    if output and ending not in _ENDINGS:
        raise InputError(f"{output}: an answer is written as {', '.join(_ENDINGS)}. Use one of these endings.")
    if ending == ".csv" and len(show) > 1:
        raise InputError(f"{output}: a CSV file holds one table. Give --show once, or write an .xlsx file.")
    result = netflow.solve(network, **options)
    tell(notice for notice in result.notices if notice not in network.notices)
    shown = {name: _plain(result.table(name)) for name in show} if result.status.has_plan else {}
    if show and output and not shown:
        tell([f"There is no plan, so {output} was not written."])
    elif output:
        save([(output, _contents(result, shown, output.suffix.lower()))])
    if as_json:
        click.echo(_as_json(result, shown))
    else:
        click.echo(chosen_tables(result, show) if shown else report(result, chosen_by_data=options["problem"] is None))
    return 0 if result.status.has_plan else 1


def _plain(table: Table) -> Table:
    return {header: plain_cells(column) for header, column in table.items()}


def _contents(result: Result, shown: dict[str, Table], ending: str) -> bytes:
    if ending == ".json":
        return f"{_as_json(result, shown)}\n".encode()
    tables = shown or result.tables()
    return formats.workbook(tables) if ending == ".xlsx" else formats.table_csv(next(iter(tables.values())))


def _as_json(result: Result, shown: dict[str, Table]) -> str:
    answer = result.to_dict()
    answer["notices"] = list(dict.fromkeys([*result.network.notices, *result.notices]))
    if shown:
        answer["tables"] = {
            name: [
                {header: None if cell == UNLIMITED else cell for header, cell in row.items()} for row in records(table)
            ]
            for name, table in shown.items()
        }
    return json.dumps(answer, allow_nan=False)
