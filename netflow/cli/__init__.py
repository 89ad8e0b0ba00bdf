"""The command line. Exit status: 0 solved, 1 infeasible or unbounded, 2 bad input, 3 no answer was reached."""

import os
import sys
import warnings

import click

from netflow.cli.compact import compact
from netflow.cli.console import spell_out_missing_symbols
from netflow.cli.convert import convert
from netflow.cli.exercise import exercise
from netflow.cli.flags import with_flags
from netflow.cli.site import site
from netflow.cli.solve import solve
from netflow.cli.whatif import report, scenarios
from netflow.model.errors import InputError, NetflowError, NetflowWarning

BAD_INPUT, NO_ANSWER, INTERRUPTED = 2, 3, 130


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--port", type=click.IntRange(1, 65535), help="Port for the app. [default: 8501, or the next free one]")
@click.option("--host", default="127.0.0.1", show_default=True, help="Address on which the app listens.")
@click.option("--no-browser", is_flag=True, help="Don't open a browser window.")
@click.version_option(package_name="netflow-studio", prog_name="netflow")
@click.pass_context
def netflow(context: click.Context, port: int | None, host: str, no_browser: bool) -> None:
    """See network flow algorithms work, and get checked answers. With no command, starts the app."""
    if context.invoked_subcommand is None:
        from netflow.ui.shell.server import serve

        serve(host, port, open_browser=not no_browser)


for command in (solve, compact, convert, scenarios, report, exercise, site):
    netflow.add_command(command)


def main(arguments: list[str] | None = None) -> None:
    spell_out_missing_symbols()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", NetflowWarning)  # The commands print each guess as a notice.
        sys.exit(_status(arguments))


def _status(arguments: list[str] | None) -> int:
    try:
        return int(netflow.main(arguments, prog_name="netflow", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except click.Abort:
        return INTERRUPTED
    except NetflowError as error:
        click.echo(f"Error: {with_flags(error)}", err=True)
        return BAD_INPUT if isinstance(error, InputError) else NO_ANSWER
    except MemoryError:
        click.echo("Error: this machine ran out of memory. Try a smaller network.", err=True)
        return NO_ANSWER
    except Exception as error:
        if os.environ.get("NETFLOW_DEBUG"):
            raise
        click.echo(f"Error: a fault in netflow ({error!r}). Set NETFLOW_DEBUG=1 for the details to report.", err=True)
        return NO_ANSWER
