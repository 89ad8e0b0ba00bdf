"""The commands for questions after the first answer."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import click

import netflow
from netflow import formats
from netflow.analysis.plan_table import PlanTable
from netflow.cli.changes import changes_from, takes_changes
from netflow.cli.files import output_option, poses_problem, reads_network, tell
from netflow.cli.flags import with_flags
from netflow.cli.text import table_lines
from netflow.model.errors import InputError
from netflow.model.following import followed
from netflow.model.network import Network
from netflow.model.scenario import Scenario
from netflow.model.tables import records
from netflow.reports import write_report
from netflow.whatif import Settings
from netflow.whatif.changes import applied, changed, with_scenario
from netflow.whatif.comparing import Comparison
from netflow.whatif.findings import Findings, worded_table

_DIFFERENCES = ("costs", "waterfall", "sites", "suppliers")


@click.command()
@reads_network
@poses_problem
@takes_changes
@click.option("--name", default="Scenario", show_default=True, help="For the scenario that these changes make.")
@click.option(
    "--scenarios-from",
    type=click.Path(path_type=Path),
    metavar="SAVED.json",
    help="Also apply the scenarios that were saved with other data.",
)
@click.option("--site-counts", is_flag=True, help="Also give the cost with each number of open sites.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of the tables.")
@output_option("Also save the network with its scenarios, as .json.")
def scenarios(
    network: Network,
    name: str,
    scenarios_from: Path | None,
    site_counts: bool,
    as_json: bool,
    output: Path | None,
    **options: Any,
) -> None:
    """Compare the base with each saved scenario, and with one more made of the changes given here."""
    if scenarios_from is not None:
        network = _with_scenarios_from(network, scenarios_from)
    if changes := changes_from(options):
        changed(network, changes)  # A slip here is bad input. A saved scenario that no longer fits is only a row.
        outcomes = applied(network, changes).outcomes
        tell(f"{change}: {reach}." for change, reach in outcomes if reach and change.action == "adjust")
        if name == "Scenario" and scenarios_from is not None:
            name = _unused_name(network, name)
        network = with_scenario(network, Scenario(name, tuple(changes)))
    if not network.scenarios and not site_counts:
        raise InputError("This network has no scenarios. Give a change, such as --adjust cost +15% lanes.")
    comparison = netflow.compare(network, **options)
    counts = netflow.site_counts(network, **options) if site_counts else None
    tell(notice for notice in comparison.notices if notice not in network.notices)
    tell(f'In "{scenario}", a change does not match. {change}: {why}' for scenario, change, why in comparison.unmatched)
    is_complete = comparison.complete and (counts is None or counts.complete)
    if not is_complete:
        tell(["The time limit ran out before every scenario was solved."])
    if output:
        tell(formats.write(network, output))
    if as_json:
        tables = {"scenarios": worded_table(comparison.table, with_flags)}
        tables |= {key: table for key, table in comparison.tables().items() if key != "findings"}
        tables |= {} if counts is None else {"site_counts": counts.table}
        click.echo(json.dumps({"complete": is_complete, **{key: records(table) for key, table in tables.items()}}))
    else:
        click.echo("\n".join(_lines(comparison if network.scenarios else None, counts)).strip("\n"))


def _with_scenarios_from(network: Network, path: Path) -> Network:
    """Those of the other file take the place of any with the same names."""
    if not (saved := formats.read(path)).scenarios:
        raise InputError(f"{path}: It holds no scenarios. Give a file that was saved by --output, as .json.")
    by_name = {scenario.name: scenario for scenario in (*network.scenarios, *followed(saved, network))}
    return replace(network, scenarios=tuple(by_name.values()))


def _unused_name(network: Network, name: str) -> str:
    taken = {scenario.name for scenario in network.scenarios}
    return next(free for free in (name, *(f"{name} {n + 2}" for n in range(len(taken)))) if free not in taken)


def _lines(comparison: Comparison | None, counts: Findings | None) -> list[str]:
    lines = []
    if comparison is not None:
        lines += [comparison.summary, "", *table_lines(worded_table(comparison.table, with_flags), most=None)]
        costs, waterfall, sites, suppliers = map(comparison.difference, _DIFFERENCES)
        has_kinds = len(costs.columns) > 3
        for table in [costs, waterfall] * has_kinds + [sites, suppliers]:
            lines += _titled(table, most=None if table is not suppliers else 25)
    if counts is not None:
        lines += ["", counts.summary, "", *table_lines(counts.table, most=None)]
    return lines


def _titled(table: PlanTable, most: int | None) -> list[str]:
    if not len(table):
        return []
    shown = {heading: cells[:most] for heading, cells in table.for_people.items()}
    rest = [f"... and {len(table) - most:,} more rows. --json gives them all."] if most and len(table) > most else []
    return ["", table.title, *table_lines(shown, most=None), *rest]


@click.command()
@reads_network
@poses_problem
@output_option("The report to write, as .xlsx or .html.", required=True)
def report(network: Network, output: Path, problem: str | None, **options: Any) -> int:
    """Write a report to hand on: the plan, its costs, assumptions, scenarios and bottlenecks, or how to mend it."""
    result = write_report(network, output, problem, cast(Settings, options))
    tell(notice for notice in result.notices if notice not in network.notices)
    click.echo(result.summary)
    return 0 if result.status.has_plan else 1
