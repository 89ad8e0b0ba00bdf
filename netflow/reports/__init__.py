"""Reports: ``report_data`` gathers what one holds, and ``html_page`` or a workbook presents it."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Unpack

from netflow import formats
from netflow.formats.saving import save
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.notices import warn_of_guesses
from netflow.reports.report_data import gather
from netflow.solving.result import Result
from netflow.whatif import Settings, base_case_from


def report(
    network: Network, path: str | PathLike[str], problem: str | None = None, **settings: Unpack[Settings]
) -> Result:
    """Solve a network and its scenarios, and write the findings as a workbook or as one offline web page.

    The report has a summary, the flows, the use of capacity, the prices, the bottlenecks and the scenarios. For a
    supply chain it adds the cost by kind, the sites, the unmet demand and the totals by period. For an infeasible
    network it has the least added capacity that would mend it.

    Parameters
    ----------
    network : Network
        The scenarios that are saved with it are compared in the report.
    path : str or path
        The file to write. Its ending, ``.xlsx`` or ``.html``, chooses the format.
    problem : str, optional
        As for ``solve``, but not "frontier".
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
    ...     result.flow_value, "<h2>Bottlenecks</h2>" in path.read_text(encoding="utf-8")
    (3, True)
    """
    result = write_report(network, Path(path), problem, settings, str)
    warn_of_guesses(result.notices)
    return result


def write_report(
    network: Network, path: Path, problem: str | None, settings: Settings, word: Callable[[str], str]
) -> Result:
    """``word`` puts the remedies of a message in the front end's words."""
    if path.suffix.lower() not in (".xlsx", ".html"):
        raise InputError(f"{path}: a report is written as .xlsx or .html. Use one of these endings.")
    data = gather(base_case_from(network, problem, settings)).worded(word)
    if path.suffix.lower() == ".xlsx":
        save([(path, formats.workbook(data.sections))])
    else:
        from netflow.reports import html_page

        save([(path, html_page.html(data).encode())])
    return data.result
