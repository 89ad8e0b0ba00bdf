from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest

import netflow
from netflow import Arc, Network, Node
from netflow.samples import APP_FOLDER, samples
from netflow.ui.charts.efficient_boundary import plans_chart
from netflow.ui.shell import links

TWO_PLANTS = Network.build(
    [Arc("coal", "town", cost=1, cost2=5), Arc("wind", "town", cost=2, cost2=1)],
    [Node("coal", 10, fixed_cost=10), Node("wind", 10, fixed_cost=30), Node("town", -10)],
    cost2_name="CO2",
)


def page_text(page, network, **settings):
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.query_params.update(parse_qsl(links.query(network, None, settings)))
    return "".join(html.proto.body for html in app.switch_page(f"pages/{page}.py").run().main.get("html"))


def test_a_link_carries_the_limit_on_open_sites():
    assert "<b>955</b>" in page_text("plan", samples()["which_warehouses"].network, max_open=2)


def test_a_boundary_with_choices_is_separate_plans():
    text = page_text("efficient_boundary", TWO_PLANTS, max_open=1)
    assert "not convex: each point is a separate plan" in text
    assert "Open: coal. Against plan 2: cost -30 and CO2 +40." in text
    dominated, plans = plans_chart(TWO_PLANTS, netflow.solve(TWO_PLANTS, "frontier", max_open=1).points).data
    assert (plans.mode, plans.x, plans.y) == ("markers", (20, 50), (50, 10))
    assert (50, 50) in zip(dominated.x, dominated.y, strict=True)


def test_a_link_to_home_shows_the_answer_to_its_problem():
    assert "<b>20</b>" in page_text("home", TWO_PLANTS)
    assert "each point is a separate plan" in page_text("home", TWO_PLANTS, problem="frontier")
