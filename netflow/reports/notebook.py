"""How networks and answers show in a notebook. Importing this module registers them with ``model.display``.

An output has no style sheet, script or id, so it can't disturb another. Its size is bounded, whatever the network's.
"""

from netflow import maps
from netflow.analysis import PlanTable, Units
from netflow.compaction.result import Compaction
from netflow.maps.as_svg import escaped
from netflow.maps.captions import clipped
from netflow.model.display import as_html
from netflow.model.network import Network
from netflow.model.notices import guesses
from netflow.model.wording import counted, listed
from netflow.reports import first_page, html_parts, plan_sections
from netflow.reports.html_parts import note
from netflow.reports.section import titled
from netflow.solving.result import Result
from netflow.transportation.plan import TransportationPlan
from netflow.ui.canvas import guess_list
from netflow.whatif.comparing import Comparison
from netflow.whatif.findings import Findings

_MOST_LANES = 250
_MOST_ROWS = 12
_MOST_GUESSES = 10
_LONGEST = 600
"""Characters of a sentence."""
_GRAIN = 3


def _output(headline: str, *parts: str) -> str:
    """The classes keep MathJax from taking the text between two dollar signs for a formula."""
    top = f'<p style="margin:.3em 0"><strong>{escaped(clipped(headline, _LONGEST))}</strong></p>'
    return f'<div class="tex2jax_ignore mathjax_ignore" style="max-width:900px">{top}{"".join(parts)}</div>'


def _guesses(notices: tuple[str, ...]) -> str:
    found = list(dict.fromkeys(guesses(notices)))
    more = f"And {len(found) - _MOST_GUESSES:,} more, in .notices." * (len(found) > _MOST_GUESSES)
    return guess_list.standalone(clipped(guess, _LONGEST) for guess in found[:_MOST_GUESSES]) + note(more)


def _table(table: PlanTable) -> str:
    if not table.columns or not len(table):
        return ""
    more = f"The first {_MOST_ROWS} of {len(table):,} rows." * (len(table) > _MOST_ROWS)
    return html_parts.table(table, _MOST_ROWS) + note(more)


def _tables_on_offer(names: list[str]) -> str:
    return note(f"Tables for .to_pandas(name): {listed(names, 30)}.")


def _drawing(network: Network) -> str:
    return html_parts.picture(maps.network_map(network, most=_MOST_LANES), "The network", _GRAIN)


@as_html.register
def _network(network: Network) -> str:
    sizes = [counted(len(network.nodes), "node"), counted(len(network.arcs), "arc")]
    sizes += [counted(len(network.commodities), "commodity", "commodities")] * bool(network.commodities)
    sizes += [counted(len(network.scenarios), "scenario")] * bool(network.scenarios)
    labels = [clipped(header) for header in {**network.nodes.labels, **network.arcs.labels}]
    return _output(
        f"{network.title or 'Network'}: {listed(sizes)}",
        note(clipped(network.description, _LONGEST)),
        note(f"Labels: {listed(labels, 12)}." * bool(labels)),
        _guesses(network.notices),
        _drawing(network),
    )


@as_html.register
def _result(result: Result) -> str:
    analysis, curves = result.analysis, [section.charts[0] for section in plan_sections.trade_off(result)]
    if curves:
        shown = html_parts.chart(curves[0])
    else:
        drawing = maps.plan_map(result, maps.best_colouring(result), most=_MOST_LANES)
        shown = html_parts.picture(drawing, "The plan", _GRAIN)
    return _output(
        result.summary if analysis is None else first_page.answer(result),
        "" if analysis is None or curves else html_parts.tiles(analysis.figures),
        _guesses((*result.network.notices, *result.notices)),
        shown,
        note(clipped(f"{result.reason} Check: {result.check}.", _LONGEST)),
        _tables_on_offer(result.table_names()),
    )


@as_html.register
def _findings(found: Findings) -> str:
    table = found.overview() if isinstance(found, Comparison) else titled("", "", found.table, Units(), {})
    unfinished = note("The time limit ended this work early." * (not found.complete))
    return _output(
        found.summary, unfinished, _guesses(found.notices), _table(table), _tables_on_offer(found.table_names())
    )


@as_html.register
def _compaction(compaction: Compaction) -> str:
    return _output(compaction.summary, _guesses(compaction.notices), _drawing(compaction.network))


@as_html.register
def _transportation(plan: TransportationPlan) -> str:
    pairs = {str(header): plan.pairs[header].tolist() for header in plan.pairs}
    headings = {"from": ("From", None), "to": ("To", None)}
    return _output(plan.summary, note(clipped(plan.reason, _LONGEST)), _table(titled("", "", pairs, Units(), headings)))
