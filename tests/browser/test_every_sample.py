import re

import pytest
from playwright.sync_api import expect

from netflow.samples import samples, samples_for
from netflow.ui.shell.routes import ROUTES
from tests.browser.steps import HOSTILE_NAMES, answer, choose, go_to, open_sample, upload, visit
from tests.server import ROOT
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
PLAYER_VIEWS = {"transportation": "Steps: network simplex", "efficient_boundary": "Pivots (BiNS)"}


@pytest.mark.parametrize("route", sorted({sample.page for sample in samples().values()} - {"scenarios"}))
def test_no_labels_or_arcs_overlap_in_any_step_and_the_controls_are_above_the_fold(page, app, route, subtests):
    visit(page, app, route)
    for sample in samples_for(route):
        with subtests.test(sample.name):
            open_sample(page, sample.title)
            if route in PLAYER_VIEWS:
                choose(page, "View", PLAYER_VIEWS[route])
            player = Player(page)
            expect(player.root).to_be_in_viewport(ratio=0.99)
            assert player.overlaps() == []
            assert player.overlapping_arcs() == []


@pytest.mark.skipif(not AXE.exists(), reason="axe-core comes with `npm ci`, which scripts/lint runs")
@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious_in_our_component(page, app, theme):
    page.emulate_media(color_scheme=theme)
    visit(page, app)
    page.add_script_tag(path=AXE)
    serious = []
    for route in ("draw", "network_simplex", "maximum_flow", "compaction", "multicommodity", "plan"):
        go_to(page, ROUTES[route].title)
        root = page.locator(".netflow").first
        expect(root).to_have_attribute("data-theme", theme)
        found = root.evaluate("root => axe.run(root).then(({violations}) => violations)")
        serious += [(route, v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
    assert serious == []


def test_hostile_names_stay_text_on_every_page(page, app):
    image, markdown, formula = HOSTILE_NAMES
    dialogs = []
    page.on("dialog", dialogs.append)
    visit(page, app)
    arcs = f"from,to,capacity,cost,cost2: {markdown},transit_time\n"
    arcs += f"{image},{markdown},5,1,3,1\n{image},{markdown},5,2,1,1\n"
    commodities = f"commodity,source,sink,demand\n{image},{image},{formula},4\n"
    nodes = f"node,supply\n{image},6\n{formula},-6\n"
    upload(page, ("a.csv", f"{arcs}{markdown},{formula},9,1,1,1\n"), ("n.csv", nodes), ("c.csv", commodities))
    expect(answer(page)).to_contain_text("Demand served4")
    for route in ROUTES.values():
        go_to(page, route.title)
        expect(page.locator(".nf-error")).to_have_count(0)
        expect(page.locator('img[src="x"], .katex')).to_have_count(0)
        expect(page.locator("strong", has_text=re.compile("^a$"))).to_have_count(0)
    go_to(page, "Minimum cost")
    for name in HOSTILE_NAMES:
        expect(page.locator(".netflow table").first).to_contain_text(name)
    assert not dialogs
