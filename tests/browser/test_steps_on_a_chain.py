import pytest
from playwright.sync_api import expect

from tests.browser import steps

pytestmark = pytest.mark.browser

ARCS = "from,to,cost\nPlant,North,1\nPlant,South,1\nNorth,Ash,2\nNorth,Elm,3\nSouth,Ash,1\nSouth,Elm,1\n"
NODES = (
    "node,supply,demand,capacity,cost,fixed_cost,penalty\n"
    "Plant,50,,,,,\nNorth,,,35,3,10,\nSouth,,,60,1,900,\nAsh,,25,,,,20\nElm,,15,,,,12\n"
)


def test_a_visitor_fixes_the_openings_and_steps_through_the_rest_on_their_own_nodes(page, app):
    steps.visit(page, app, "network_simplex")
    steps.upload(page, ("arcs.csv", ARCS), ("nodes.csv", NODES))
    page.get_by_text("Fix the openings and step through the rest").click()
    expect(page.get_by_text("opens North, and closes South. The fixed costs, 10, are left out")).to_be_visible()
    expect(steps.answer(page)).to_contain_text("flow 35 at cost 280")
    expect(page.get_by_role("cell", name="“through North”")).to_be_visible()
    steps.press(page, "Last step")
    expect(steps.sentence(page)).to_contain_text("flow 35 at cost 280")
    expect(page.locator(".extras .gauge[data-full]")).to_have_count(1)
    for badge in ("short", "closed"):
        expect(page.locator(f'.extras [data-badge="{badge}"]')).to_have_count(1)
