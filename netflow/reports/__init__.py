"""Writes a report to hand on."""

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
    """Solves the network and its scenarios, and writes a workbook (.xlsx) or one offline page (.html)."""
    path = Path(path)
    if path.suffix.lower() not in (".xlsx", ".html"):
        raise InputError(f"{path}: a report is written as .xlsx or .html. Use one of these endings.")
    data = gather(base_case_from(network, problem, settings))
    if path.suffix.lower() == ".xlsx":
        save([(path, formats.workbook(data.sections))])
    else:
        from netflow.reports import html_page

        save([(path, html_page.html(data).encode())])
    warn_of_guesses(data.result.notices)
    return data.result
