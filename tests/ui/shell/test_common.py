"""Visitors who come by the same link share its work, and nothing else."""

import gc
import gzip
from unittest import mock
from urllib.parse import parse_qsl

import pytest
from streamlit.testing.v1 import AppTest

import netflow
from netflow import Arc, Network, Node
from netflow.samples import APP_FOLDER
from netflow.ui.shell import common, links
from netflow.ui.shell.routes import ROUTES


def arrive(page, **parameters):
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.query_params.update(parameters)
    return app.switch_page(ROUTES[page].file).run()


@pytest.mark.parametrize(
    ("page", "sample"),
    [
        ("maximum_flow", "first_paths"),
        ("compaction", "rule_c1_group"),
        ("network_simplex", "first_pivots"),
        ("transportation", "first_tableau"),
        ("bit_scaling", "first_digits"),
        ("flow_over_time", "slow_or_express"),
        ("efficient_boundary", "three_routes"),
        ("multicommodity", "one_bridge"),
    ],
)
def test_a_second_visitor_gets_the_same_scene_and_no_table_or_chart(page, sample):
    first, second = (arrive(page, sample=sample, step="2") for _ in range(2))
    assert first.session_state["arrival"].scene is second.session_state["arrival"].scene is not None
    assert not second.dataframe and not second.get("plotly_chart")
    assert "How it works" in [header.value for header in second.button("unfold").click().run().header]


def test_what_a_visitor_does_after_arriving_is_not_shared():
    link = {"sample": "first_paths", "step": "3"}
    first, route = arrive("maximum_flow", **link), ROUTES["maximum_flow"]
    before = common.player(route, link)
    next(box for box in first.selectbox if box.label == "Method").select("Dinic").run()
    with mock.patch.object(netflow, "solve", wraps=netflow.solve) as solve:
        second = arrive("maximum_flow", **link)
        assert (solve.call_count, common.player(route, link)) == (0, before)
        next(box for box in second.selectbox if box.label == "Method").select("Dinic").run()
        assert solve.call_count == 1


def test_a_network_in_a_link_is_served_only_by_that_link_and_goes_with_its_visitor():
    network = Network.build([Arc("Mill", "Quay", cost=1)], [Node("Mill", 1), Node("Quay", -1)])
    link, route = dict(parse_qsl(links.query(network, None, {}))), ROUTES["bit_scaling"]
    visitor = arrive("bit_scaling", **link)
    arrive("bit_scaling")
    assert b"Quay" in gzip.decompress(common.player(route, link))
    assert b"Quay" not in gzip.decompress(common.player(route, {}))
    del visitor
    gc.collect()
    assert common.player(route, link) is None


def test_the_sidebar_names_a_sample_that_stands_in():
    def sidebar(app):
        return " ".join(element.proto.body for element in app.sidebar.get("html"))

    assert "A copy for each day" in sidebar(arrive("flow_over_time", sample="first_pivots"))
    assert "instead" not in sidebar(arrive("network_simplex", sample="first_pivots"))
