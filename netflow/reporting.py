"""Writes a report to hand on."""

from os import PathLike
from pathlib import Path
from typing import Unpack

from netflow import formats
from netflow.formats.saving import save
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.notices import warn_of_guesses
from netflow.solving.result import Result
from netflow.whatif import Settings, question_from
from netflow.whatif.dossier import compiled


def report(
    network: Network, path: str | PathLike[str], problem: str | None = None, **settings: Unpack[Settings]
) -> Result:
    """Solves the network and its scenarios, and writes a workbook (.xlsx) or one offline page (.html)."""
    path = Path(path)
    if path.suffix.lower() not in (".xlsx", ".html"):
        raise InputError(f"{path}: a report is written as .xlsx or .html. Use one of these endings.")
    dossier = compiled(question_from(network, problem, settings))
    if path.suffix.lower() == ".xlsx":
        save([(path, formats.workbook(dossier.sections))])
    else:
        from netflow.ui import report_page

        save([(path, report_page.html(dossier).encode())])
    warn_of_guesses(dossier.result.notices)
    return dossier.result
