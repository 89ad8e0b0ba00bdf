"""A report as one HTML file that needs no server and no network."""

from html import escape
from typing import Any

from netflow.model.numbers import Number, show
from netflow.model.tables import Table
from netflow.reports.report_data import ReportData
from netflow.ui.canvas import bundle, guess_list
from netflow.ui.scenes import answer

MOST_ROWS = 1_000

_STYLE = """
:root { color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif; }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem; }
iframe { width: 100%; height: 34rem; border: 0; }
.rows { max-height: 30rem; overflow: auto; }
.few { overflow: auto; }
table { border-collapse: collapse; }
th, td { padding: 0.2rem 0.75rem; border-bottom: 1px solid #8884; text-align: left; vertical-align: top; }
th { position: sticky; top: 0; background: Canvas; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
@media print { .rows { max-height: none; } }
"""


def html(data: ReportData) -> str:
    result = data.result
    title = result.network.title or "Network flow report"
    picture = escape(bundle.page(answer.scene(result).to_json()))
    sections = "\n".join(f"<h2>{escape(name)}</h2>{_table(table)}" for name, table in data.sections.items())
    body = f"""<h1>{escape(title)}</h1><p><strong>{escape(result.summary)}</strong></p>
{guess_list.standalone(data.guesses)}
<iframe title="Drawing of the answer" srcdoc="{picture}"></iframe>
{sections}"""
    return bundle.html_document(title, _STYLE, body)


def _table(table: Table) -> str:
    count = len(next(iter(table.values()), ()))
    if not count:
        return "<p>None.</p>"
    columns = [list(column[:MOST_ROWS]) for column in table.values()]
    sides = [' class="number"' * all(isinstance(cell, Number | None) for cell in column) for column in columns]

    def row(tag: str, cells: Any) -> str:
        parts = (f"<{tag}{side}>{_text(cell)}</{tag}>" for side, cell in zip(sides, cells, strict=True))
        return f"<tr>{''.join(parts)}</tr>"

    head = row("th", [header.replace("_", " ") for header in table])
    body = "\n".join(row("td", cells) for cells in zip(*columns, strict=True))
    more = f"<p>The first {MOST_ROWS:,} of {count:,} rows. The workbook has them all.</p>" * (count > MOST_ROWS)
    return f'<div class="{"rows" if count > 20 else "few"}" tabindex="0"><table>{head}\n{body}</table></div>{more}'


def _text(cell: object) -> str:
    return "" if cell is None else escape(show(cell) if isinstance(cell, Number) else str(cell))
