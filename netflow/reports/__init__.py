"""Reports: ``report_data`` gathers what one holds, and ``html_page`` or ``excel_book`` presents it."""

from os import PathLike
from pathlib import Path
from typing import Unpack

from netflow.formats.saving import save
from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.notices import warn_of_guesses
from netflow.reports import html_page
from netflow.reports import notebook as notebook  # Importing it registers the displays.
from netflow.reports.report_data import ReportData, gather
from netflow.solving.result import Result
from netflow.whatif import Settings, base_case_from


def report(
    network: Network, path: str | PathLike[str], problem: str | None = None, **settings: Unpack[Settings]
) -> Result:
    """Solve a network and its scenarios, and write the findings as a workbook or as one offline web page.

    The first page has the answer, the guesses and the assumptions. Charts and tables follow: the costs, the scenarios,
    the sites and lanes, the customers and the bottlenecks. For an infeasible network it has the least added capacity
    that would mend it.

    Parameters
    ----------
    network : Network
        The scenarios that are saved with it are compared in the report.
    path : str or path
        The file to write. Its ending, ``.xlsx`` or ``.html``, chooses the format.
    problem : str, optional
        As for ``solve``. A network with two criteria gets its cheapest plan, and with "frontier" its trade-off too.
    **settings
        ``sources``, ``sinks``, ``horizon``, ``max_open``, ``time_limit`` and ``progress``, as for ``solve``.

    Returns
    -------
    Result
        The answer for the network itself, without any scenario.

    Raises
    ------
    InputError
        If the path has another ending or can't be written, or the network or an argument is invalid.
    SolverError
        If no solution passes the check, or as ``TimeLimitError`` if time runs out before the first answer.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from netflow import Arc
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "plan.html")
    ...     result = report(Network.build([Arc("s", "a", 4), Arc("a", "t", 3)]), path)
    ...     result.flow_value, "Bottlenecks" in path.read_text(encoding="utf-8")
    (3, True)
    """
    result = write_report(network, Path(path), problem, settings)
    warn_of_guesses(result.notices)
    return result


def write_report(network: Network, path: Path, problem: str | None, settings: Settings) -> Result:
    """As ``report``, but the guesses are left to the caller."""
    if (writer := {".xlsx": as_workbook, ".html": as_page}.get(path.suffix.lower())) is None:
        raise InputError(f"{path}: a report is written as .xlsx or .html. Use one of these endings.")
    data = gather(base_case_from(network, problem, settings, one_criterion=problem != Problem.FRONTIER))
    save([(path, writer(data))])
    return data.result


def as_workbook(data: ReportData) -> bytes:
    from netflow.reports import excel_book  # openpyxl is slow to import.

    return excel_book.workbook(data)


def as_page(data: ReportData) -> bytes:
    return html_page.html(data).encode()
