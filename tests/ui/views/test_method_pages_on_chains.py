"""The pages of the named methods on supply chains: they play, offer to fix the openings, or say why they can't."""

import logging
import re
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import netflow
from netflow import Amount, Arc, Network, Node
from netflow.samples import APP_FOLDER
from netflow.ui.shell.fixed_openings import LABEL
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace
from tests.chains import EVERY, LINEAR, random_chain

PAGES = ("network_simplex", "bit_scaling", "maximum_flow", "compaction", "transportation", "multicommodity")
DEPOTS = Network.build(
    [Arc("North", "Ash", cost=2), Arc("South", "Ash", cost=1)],
    [Node("North", fixed_cost=10), Node("South", fixed_cost=90), Node("Ash", -20)],
)


def opened(network, **settings):
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.session_state["folded_page"] = None  # The whole page, as after a scroll.
    app.session_state["workspace"] = Workspace(network, settings, serial=-1)
    return app


def text_of(app, page):
    app.switch_page(ROUTES[page].file).run()
    return "".join(element.proto.body for element in app.main.get("html"))


@pytest.mark.parametrize("seed", range(8))
def test_no_page_fails_or_shows_a_name_of_ours(seed, caplog):
    network, _ = random_chain(seed, [EVERY, LINEAR, (*LINEAR, "fixed", "single")][seed % 3])
    app = opened(network, fix_openings=True, fix_openings_for_gub=True, compact_first=seed % 2, your_turn=seed % 4 == 3)
    with caplog.at_level(logging.ERROR, "netflow"):
        for page in PAGES:
            text = text_of(app, page)
            assert not app.exception
            assert [record.exc_text for record in caplog.records if record.name == "netflow"] == []
            assert not re.search(r"\((in|unmet|amount|recipe)\)", text)


def test_choices_get_an_offer_that_names_the_openings_and_leaves_the_fixed_costs_out():
    app = opened(DEPOTS)
    assert "Showing the sample" in text_of(app, "network_simplex")
    next(toggle for toggle in app.toggle if toggle.label == LABEL).set_value(True).run()
    text = text_of(app, "network_simplex")
    assert "opens North, and closes South. The fixed costs, 10, are left out" in text
    assert "flow 20 at cost 40" in text
    assert "flow 20 at cost 40" in text_of(app, "bit_scaling")
    assert app.session_state["workspace"].network is DEPOTS


def test_the_steps_of_gub_and_bins_are_offered_too():
    tea = Network.build(DEPOTS.arcs, list(DEPOTS.nodes)[:2], amounts=[Amount("Ash", -20, "tea")])
    app = opened(tea, fix_openings_for_gub=True)
    assert "flow 20 at cost 40" in text_of(app, "multicommodity")
    assert "Size of the matrix" in [header.value for header in app.header]
    app = opened(replace(DEPOTS, cost2_name="risk"), fix_openings=True, boundary_view="Pivots (BiNS)")
    text = text_of(app, "efficient_boundary")
    assert "opens North" in text
    assert "There are no pivots to show" not in text


def test_directions_that_share_a_capacity_give_the_maximum_flow_without_steps():
    arcs = [Arc("Plant", "North", 4, undirected=True), Arc("North", "Shop")]
    network = Network.build(arcs, [Node("Plant", 9), Node("North", capacity=7, cost=-1), Node("Shop", -9)])
    text = text_of(opened(network), "maximum_flow")
    assert "The two directions of Plant – North share a capacity" in text
    assert "nf-error" not in text


def test_the_fixed_network_keeps_the_sites_that_were_sources_by_their_fixed_cost():
    assert netflow.solve(netflow.solve(DEPOTS).fixed_network).cost == 40


def test_a_yield_is_refused_with_no_offer():
    app = opened(DEPOTS.with_arcs([Arc("North", "Ash", yield_="0.9")]))
    assert "North → Ash has a yield" in text_of(app, "network_simplex")
    assert LABEL not in [toggle.label for toggle in app.toggle]
