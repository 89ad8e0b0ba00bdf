"""A report as one HTML file, with no script and no outside request. It prints on A4."""

from dataclasses import replace
from itertools import groupby
from pathlib import Path

from netflow import maps
from netflow.maps.as_svg import escaped
from netflow.reports import html_parts
from netflow.reports.html_parts import note
from netflow.reports.report_data import ReportData
from netflow.reports.section import Part, Section
from netflow.ui.canvas import bundle, guess_list

MOST_ROWS = 1_000
_PRINTED_ROWS = 20
"""Of a table that has more than half as many again."""
_KEPT_TOGETHER = 12
"""A table of no more rows is printed on one page."""
_MOST_LABELS = 3
_MOST_MAPS = 4
"""Of scenarios."""
_LANES_ON_A_MAP = 1_000


def html(data: ReportData) -> str:
    parts = [_first_page(data)]
    for part, sections in groupby(data.sections, lambda section: section.part):
        body = "".join(map(_folded if part is Part.DETAIL else _section, sections))
        body += _differences(data) if part is Part.SCENARIOS else ""
        parts.append(f'<section class="{part.name.lower()}"><h2>{part}</h2>{body}</section>')
    checks = _facts([*data.checks, *(("Note", notice) for notice in data.notes)])
    parts.append(f'<section class="checks"><h2>How the answer was checked</h2>{checks}</section>')
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    return bundle.html_document(data.title, style, "\n".join(parts))


def _first_page(data: ReportData) -> str:
    result = data.result
    drawing = maps.plan_map(result, maps.best_colouring(result), most=_LANES_ON_A_MAP)
    guesses = guess_list.html(data.guesses)
    return f"""<section class="first"><h1>{escaped(data.title)}</h1>{note(result.network.description)}
<p class="answer">{escaped(data.answer)}</p>{html_parts.tiles(data.figures)}
{_facts(data.findings)}{f'<aside role="note">{guesses}</aside>' * bool(guesses)}
<h2>Assumptions</h2>{_facts(data.assumptions)}
{html_parts.picture(drawing, "The plan" if result.status.has_plan else "The network")}</section>"""


def _facts(facts: list[tuple[str, str]]) -> str:
    items = "".join(
        f"<dt>{escaped(subject)}</dt>{''.join(f'<dd>{escaped(words)}</dd>' for _, words in group)}"
        for subject, group in groupby(facts, lambda fact: fact[0])
    )
    return f"<dl>{items}</dl>" if items else ""


def _section(section: Section) -> str:
    table, count = section.table, len(section.table)
    first, *others = [html_parts.chart(chart, table.title) for chart in section.charts] or [""]
    heading = f"<h3>{escaped(table.title)}</h3>" * (table.title != section.part)
    if not count:
        rows = ""
    elif count <= 1.5 * _PRINTED_ROWS:
        rows = _table(section, count)
    else:
        rows = _table(section, _PRINTED_ROWS) + note(f"The first {_PRINTED_ROWS} of {count:,} rows.")
        rows += f"<details><summary>More rows</summary>{_whole_table(section)}</details>"
    return f'<div class="opening">{heading}{note(table.note)}{first}</div>{"".join(others)}{rows}'


def _folded(section: Section) -> str:
    table = section.table
    return f"<details><summary>{escaped(table.title)}</summary>{note(table.note)}{_whole_table(section)}</details>"


def _whole_table(section: Section) -> str:
    count = len(section.table)
    more = f"The first {MOST_ROWS:,} of {count:,} rows. The workbook has them all." * (count > MOST_ROWS)
    return _table(section, MOST_ROWS) + note(more)


def _table(section: Section, most: int) -> str:
    """Only the first few labels fit on a page."""
    extra = [column.header for column in section.table.columns if column.is_label][_MOST_LABELS:]
    columns = tuple(column for column in section.table.columns if column.header not in extra)
    section = replace(section, table=replace(section.table, columns=columns))
    rows = html_parts.table(section.table, most, section.total, ('class="t"', 'class="t name"'))
    is_short = min(most, len(section.table)) <= _KEPT_TOGETHER
    more = note("The workbook has more labels." * bool(extra))
    return f'<div class="rows{" few" * is_short}" tabindex="0">{rows}</div>{more}'


def _differences(data: ReportData) -> str:
    parts = []
    for name, result in list(data.alternatives.items())[:_MOST_MAPS]:
        drawing = maps.difference_map(data.result, result, most=_LANES_ON_A_MAP)
        if any(not kind.faint for kind in drawing.lane_kinds):
            title = f"What changes with “{name}”"
            parts.append(f"<h3>{escaped(title)}</h3>{html_parts.picture(drawing, title)}")
    return "".join(parts) + note(
        f"Only the first {_MOST_MAPS} scenarios are drawn." * (len(data.alternatives) > _MOST_MAPS)
    )
