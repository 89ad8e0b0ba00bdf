import re
import subprocess
import sys
from html import escape

import pandas as pd
import pytest

import netflow
from netflow import Arc, Network, Node
from netflow.samples import samples
from tests.reports.examples import HOSTILE, with_hostile_text
from tests.reports.test_chain_reports import CHAIN


def test_a_network_and_its_result_show_a_summary_and_a_drawing():
    network, result = CHAIN._repr_html_(), netflow.solve(CHAIN)._repr_html_()
    assert "Network: 4 nodes and 4 arcs" in network
    assert len(re.findall("<title>[^<]* → ", network)) == 4
    assert "delivers 55 at a total cost of 320" in result
    assert re.findall("<title>([^<]* → [^<]*)", result) == ["Plant → North: 55", "North → Shop: 55"]


@pytest.mark.parametrize(
    ("function", "sample", "shown"),
    [
        (netflow.solve, "no_way_to_deliver", "Named in the reason"),
        (netflow.mend, "no_way_to_deliver", "Basel → Turin</td><td>50</td><td>20</td>"),
        (netflow.compare, "plants_to_shops", ">Base</td>"),
        (netflow.compact, "refinery_recycle", "<svg"),
    ],
)
def test_other_answers_show_their_summary(function, sample, shown):
    answer = function(samples()[sample].network)
    assert escape(answer.summary) in answer._repr_html_()
    assert shown in answer._repr_html_()


def test_a_boundary_shows_a_point_for_each_corner():
    result = netflow.solve(samples()["tied_routes"].network, "frontier")
    assert result._repr_html_().count("<circle") == len(result.points) > 1


def test_an_assignment_shows_its_pairs():
    plan = netflow.assignment(pd.DataFrame([[7, 2], [3, 9]]))
    assert re.findall("<td>([^<]*)</td></tr>", plan._repr_html_()) == ["2", "3"]


def test_an_output_keeps_to_itself_and_names_stay_text():
    network = with_hostile_text()
    for value in (network, netflow.solve(network), netflow.compare(network)):
        output = value._repr_html_()
        assert escape(HOSTILE) in output
        assert not re.search(r'<(style|script|link|iframe|img)| (id|href|src)="|url\(', output)


def test_a_large_network_gives_a_small_output():
    shops = [Node(f"shop {n}", -1, x=n % 70 - 20, y=n % 53) for n in range(3_000)]
    network = Network.build(
        [Arc("plant", shop.name, cost=1) for shop in shops], [Node("plant", 5_000, x=5, y=5), *shops], geographic=True
    )
    for output in (network._repr_html_(), netflow.solve(network)._repr_html_()):
        assert "Only 250 of the 3,000 lanes" in output
        assert len(output) < 200_000


def test_showing_a_result_loads_neither_streamlit_nor_plotly():
    code = (
        "import sys, netflow; html = netflow.solve(netflow.Network.build([netflow.Arc('a', 'b', 1)]))._repr_html_();"
        "print('<svg' in html, *{'streamlit', 'plotly'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "True\n"
