"""The downloads of the whole plan, as a workbook and as a page to print."""

from dataclasses import replace

import streamlit as st

from netflow.model.options import Watch
from netflow.reports import as_page, as_workbook
from netflow.reports.report_data import ReportData, gather
from netflow.solve import options_from
from netflow.solving.result import Result
from netflow.ui.shell import messages, solving, tables
from netflow.ui.shell.state import Workspace
from netflow.whatif.base_case import BaseCase


def downloads(workspace: Workspace, result: Result) -> None:
    # The files are made outside the script's own run, where the session's state can't be read.
    network, limit, ends = workspace.network, solving.time_limit(), solving.terminals(workspace, result.problem)
    sources, sinks = ends.get("sources", ()), ends.get("sinks", ())

    def fresh() -> ReportData:
        options = options_from(sources, sinks, result.horizon, max_open=result.instance.max_open)
        case = BaseCase.of(network, result.problem, replace(options, watch=Watch(limit))).knowing(result)
        return gather(case)

    with st.popover("Download", icon=":material/download:"):
        messages.note("The plan, its assumptions and your scenarios, in one file to hand on.")
        tables.download("Workbook (XLSX)", "plan.xlsx", lambda: as_workbook(fresh()))
        tables.download("Report to print (HTML)", "plan.html", lambda: as_page(fresh()))
