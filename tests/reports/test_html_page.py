import re
from html import escape

import pytest

import netflow
from netflow import Arc, Network, Node
from netflow.analysis import Measure, Units
from netflow.reports import svg_charts
from netflow.reports.chart import Bars, Form
from tests.reports.examples import HOSTILE, PRICED, with_hostile_text


def page(network, folder):
    netflow.report(network, folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def rows_under(title, html):
    table = html.partition(f">{title}</h")[2].partition("</table>")[0]
    return [re.findall("<t[hd][^>]*>([^<]*)", row) for row in table.split("<tr>")[1:]]


def test_the_page_has_the_answer_first_and_then_the_costs_and_scenarios(tmp_path):
    first, rest = page(PRICED, tmp_path).split("</section>", 1)
    for words in ("total cost of €105. It opens North.", "Meet every demand in full", "Outlines: Natural Earth"):
        assert words in first
    assert rows_under("Cost by kind", rest) == [
        ["Kind", "Total cost (€)", "Share", "Per unit delivered (€)"],
        ["Transport", "95", "90.5%", "2.38"],
        ["Fixed costs", "10", "9.5%", "0.25"],
        ["Total", "105", "100.0%", ""],
    ]
    assert rows_under("Scenarios", rest)[2][:4] == ["No North", "135", "30", "28.6%"]
    assert "Plant → South: 0 before, 40 pallets now" in rest


def test_the_page_fetches_and_runs_nothing_whatever_the_names(tmp_path):
    html = page(with_hostile_text(), tmp_path)
    assert f"<h1>{escape(HOSTILE)}</h1>" in html
    assert not re.search(r'<(script|link|iframe|img)| (href|src)="|url\(|@import', html)


def test_a_long_table_shows_its_largest_rows_and_the_total_of_all(tmp_path):
    shops = [Node(f"shop {n}", -n) for n in range(1, 41)]
    network = Network.build([Arc("plant", shop.name, cost=1) for shop in shops], [Node("plant", 999), *shops])
    _, *rows, total = rows_under("Customers", page(network, tmp_path))
    assert [row[0] for row in rows] == [f"shop {n}" for n in range(40, 20, -1)]
    assert total[:3] == ["Total of all 40", "", "820"]


@pytest.mark.parametrize("values", [[1000, 30, -10, 1020], [-5, 20, -10, 5]])
def test_each_step_of_a_waterfall_starts_where_the_last_ended(values):
    drawing = svg_charts.svg(Bars("", list("abcd"), values, Measure.MONEY, Units(), Form.WATERFALL))
    bars = [(float(x), float(x) + float(w)) for x, w in re.findall(r'<rect x="(\S+)" y="\S+" width="(\S+)"', drawing)]
    base, rise, fall, end = bars
    assert (base[values[0] > 0], rise[1], fall[0]) == pytest.approx((rise[0], fall[1], end[1]), abs=0.2)
    assert (rise[1] - rise[0]) / (fall[1] - fall[0]) == pytest.approx(values[1] / 10, rel=0.01)


@pytest.mark.browser
def test_the_widest_tables_fit_the_printed_page(browser, tmp_path):
    labels = {f"Label number {n}": "Quite a long value" for n in range(5)}
    nodes = [Node("plant", 10**9, cost=7, fixed_cost=10**6), Node("shop", -(10**8), penalty=99, labels=labels)]
    page(Network.build([Arc("plant", "shop", 10**7, cost="1.37", cost2=5, labels=labels)], nodes), tmp_path)
    a4_between_margins = round((210 - 28) / 25.4 * 96)
    with browser.new_page(viewport={"width": a4_between_margins, "height": 900}) as tab:
        tab.emulate_media(media="print")
        tab.goto((tmp_path / "report.html").as_uri())
        assert tab.get_by_role("columnheader", name="Total cost to serve").is_visible()
        assert tab.evaluate("document.documentElement.scrollWidth") <= a4_between_margins
