"""The commands for questions after the first answer."""

import json
from pathlib import Path
from typing import Any, cast

import click

import netflow
from netflow import formats
from netflow.cli.files import output_option, poses_problem, reads_network, tell
from netflow.cli.flags import with_flags
from netflow.cli.text import table_lines
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import Number
from netflow.model.scenario import Change, Scenario
from netflow.model.tables import records
from netflow.reports import write_report
from netflow.whatif import Settings
from netflow.whatif.changes import changed, with_scenario
from netflow.whatif.findings import worded_table


def _number(text: str) -> Number:
    from netflow.formats.tables import numerals

    return numerals.typed(text)


@click.command()
@reads_network
@poses_problem
@click.option("--close-node", multiple=True, metavar="NODE")
@click.option("--close-lane", multiple=True, nargs=2, metavar="FROM TO")
@click.option("--scale-demand", multiple=True, type=_number, metavar="FACTOR")
@click.option("--set-supply", multiple=True, type=(str, _number), metavar="NODE SUPPLY")
@click.option("--set-cost", multiple=True, type=(str, str, _number), metavar="FROM TO COST")
@click.option("--set-capacity", multiple=True, type=(str, str, _number), metavar="FROM TO CAPACITY")
@click.option("--add-lane", multiple=True, type=(str, str, _number, _number), metavar="FROM TO CAPACITY COST")
@click.option("--set-site-capacity", multiple=True, type=(str, _number), metavar="NODE CAPACITY")
@click.option("--set-site-cost", multiple=True, type=(str, _number), metavar="NODE COST")
@click.option("--open-site", multiple=True, metavar="NODE", help="Force it open, and pay its fixed cost.")
@click.option("--close-site", multiple=True, metavar="NODE", help="Force it closed.")
@click.option("--name", default="Scenario", show_default=True, help="For the scenario that these changes make.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of the table.")
@output_option("Also save the network with its scenarios, as .json.")
def scenarios(network: Network, name: str, as_json: bool, output: Path | None, **options: Any) -> None:
    """Compare the base with each saved scenario, and with one more made of the changes given here."""
    lanes = options.pop("add_lane")
    changes = [Change.add_lane(tail, head, capacity=capacity, cost=cost) for tail, head, capacity, cost in lanes]
    values = ("set_capacity", "set_cost", "set_site_capacity", "set_site_cost", "set_supply", "scale_demand")
    for action in (*values, "open_site", "close_site", "close_lane", "close_node"):
        make = getattr(Change, action)
        changes += [make(*words) if isinstance(words, tuple) else make(words) for words in options.pop(action)]
    if changes:
        changed(network, changes)  # A slip here is bad input. A saved scenario that no longer fits is only a row.
        network = with_scenario(network, Scenario(name, tuple(changes)))
    if not network.scenarios:
        raise InputError("This network has no scenarios. Give a change, such as --close-node NODE.")
    comparison = netflow.compare(network, **options)
    tell(notice for notice in comparison.notices if notice not in network.notices)
    if not comparison.complete:
        tell(["The time limit ran out before every scenario was solved."])
    if output:
        tell(formats.write(network, output))
    table = worded_table(comparison.table, with_flags)
    if as_json:
        click.echo(json.dumps({"complete": comparison.complete, "scenarios": records(table)}))
    else:
        click.echo("\n".join([comparison.summary, "", *table_lines(table, most=None)]))


@click.command()
@reads_network
@poses_problem
@output_option("The report to write, as .xlsx or .html.", required=True)
def report(network: Network, output: Path, problem: str | None, **options: Any) -> int:
    """Write a report: the plan, its use of capacity, prices, bottlenecks and scenarios, or how to mend it."""
    result = write_report(network, output, problem, cast(Settings, options), with_flags)
    tell(notice for notice in result.notices if notice not in network.notices)
    click.echo(result.summary)
    return 0 if result.status.has_plan else 1
