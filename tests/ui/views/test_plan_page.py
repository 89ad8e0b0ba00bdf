import re

import pytest
from streamlit.testing.v1 import AppTest

from netflow import Arc, Network
from netflow.samples import APP_FOLDER
from netflow.solving.plain_words import everyday

JARGON = re.compile(r"\b(arcs?|nodes?|objective|dual|optimal|highs|(in)?feasible|potentials?|unbounded)\b", re.I)


def opened(sample):
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.query_params["sample"] = sample
    return app.switch_page("pages/plan.py").run()


def words(app):
    """The page's text, its buttons and the headings of its tables."""
    assert not app.exception
    texts = [html.proto.body for html in app.main.get("html") if html.proto.body.startswith("<div")]
    assert "nf-error" not in "".join(texts)
    texts += [button.label for button in app.main.button]
    texts += [heading for table in app.main.dataframe for heading in table.value.columns]
    return " ".join(re.sub(r"<[^>]*>", " ", " ".join(texts)).split())


@pytest.mark.parametrize("sample", ["which_warehouses", "building_ahead", "three_products", "five_stages"])
def test_every_view_can_be_read_without_the_solvers_words(sample):
    app = opened(sample)
    views = app.main.get("button_group")[0].options
    assert {"Overview", "Customers", "Lanes", "Checks"} <= set(views)
    for view in views:
        app.session_state["workspace"].settings["plan_view"] = view
        assert JARGON.findall(words(app.run())) == [], view


def test_a_second_criterion_is_a_figure_beside_the_cheapest_plan():
    assert re.search(r"Total cost \D?3,680 .* Total CO2 5,870 .* The cheapest plan", words(opened("road_rail_sea")))


def test_without_a_plan_the_page_says_why_and_leads_on():
    app = opened("no_way_to_deliver")
    assert "Lyon and Turin need 140, but the lanes into them carry at most 110" in words(app)
    assert JARGON.findall(words(app)) == []
    assert "150 83.3% of 180" in words(app.main.button[1].click().run())
    app = opened("no_way_to_deliver").main.button[0].click().run()
    assert (app.title[0].value, "The least added capacity that mends it is 30" in words(app)) == ("Scenarios", True)


def test_everyday_words_leave_the_users_own_alone():
    word = everyday(Network.build([Arc("node 12", "Joan of arc")]), str)
    told = word('arcs.csv, column "node": No arc enters node 12 or Joan of arc, or these nodes.')
    assert told == 'arcs.csv, column "node": No lane enters node 12 or Joan of arc, or these places.'
