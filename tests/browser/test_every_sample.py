import re

import pytest
from playwright.sync_api import expect

from netflow.samples import samples
from netflow.ui.shell.routes import ROUTES
from tests.browser.steps import HOSTILE_NAMES, answer, go_to, upload, visit
from tests.server import ROOT
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"


@pytest.mark.parametrize("sample", samples().values(), ids=lambda sample: sample.name)
def test_no_labels_overlap_in_any_step_and_the_controls_are_above_the_fold(page, app, sample):
    shown = '&with={"matrix_view":"network-simplex"}' * (sample.page == "transportation")
    shown = '&with={"boundary_view":"Pivots (BiNS)"}' if sample.page == "efficient_boundary" else shown
    visit(page, app, f"{sample.page}?sample={sample.name}{shown}")
    expect(page.locator(".st-key-current_network")).to_contain_text(sample.title)
    player = Player(page)
    expect(player.root).to_be_in_viewport(ratio=0.99)
    assert player.overlaps() == []


@pytest.mark.skipif(not AXE.exists(), reason="axe-core comes with `npm ci`, which scripts/lint runs")
@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("route", ["", "draw", "network_simplex", "maximum_flow", "compaction", "multicommodity"])
def test_axe_finds_nothing_serious_in_our_component(page, app, route, theme):
    page.emulate_media(color_scheme=theme)
    visit(page, app, route)
    root = page.locator(".netflow").first
    expect(root).to_have_attribute("data-theme", theme)
    page.add_script_tag(path=AXE)
    violations = root.evaluate("root => axe.run(root).then(({violations}) => violations)")
    assert [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")] == []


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
    expect(answer(page)).to_contain_text("flow 4")
    for route in ROUTES.values():
        go_to(page, route.title)
        expect(page.locator(".nf-error")).to_have_count(0)
        expect(page.locator('img[src="x"], .katex')).to_have_count(0)
        expect(page.locator("strong", has_text=re.compile("^a$"))).to_have_count(0)
    go_to(page, "Network simplex")
    for name in HOSTILE_NAMES:
        expect(page.locator(".netflow table").first).to_contain_text(name)
    assert not dialogs
