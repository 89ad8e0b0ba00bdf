import pytest
from playwright.sync_api import expect

import netflow
from tests.browser import steps

pytestmark = pytest.mark.browser


def test_playing_to_the_end_shows_the_arithmetic_and_one_maximum(page, app):
    steps.visit(page, app, "compaction")
    expect(steps.answer(page)).to_contain_text("Maximum flow: 70 before, 70 after.")
    for _ in range(5):
        steps.press(page, "Next step")
    expect(steps.sentence(page)).to_contain_text("0.8 (Separator → Skim tank) × 0.5 (Skim tank → Shops) = 0.4")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_in_viewport()
    steps.press(page, "Play")
    expect(steps.sentence(page)).to_contain_text("From 8 nodes and 9 arcs to 4 nodes and 3 arcs")
    expect(page.get_by_role("table", name="What is left").get_by_role("cell", name="70")).to_have_count(8)
    for pane, labels in (("Before", 9), ("After", 3)):
        expect(page.get_by_role("img", name=pane).locator(".label:visible")).to_have_count(labels)


def test_a_visitor_downloads_and_carries_the_result(page, app):
    steps.visit(page, app, "compaction")
    page.get_by_role("button", name="Use the result").click()
    saved = netflow.read(steps.download(page, "Download the network (JSON)"))
    assert list(saved.arcs.capacity) == [70, 42, 28]
    steps.settle(page)
    page.get_by_role("button", name="Carry it to the other pages").click()
    expect(page.locator("h1")).to_have_text("Maximum flow")
    expect(page.locator(".st-key-current_network")).to_contain_text("4 nodes, 3 arcs")
    expect(steps.answer(page)).to_contain_text("70")


def test_names_stay_text_and_a_rule_held_back_is_explained(page, app):
    source, middle, sink = steps.HOSTILE_NAMES
    rows = f"from,to,capacity,cost\n{source},{middle},5,1\n{middle},{sink},4,1\n{source},{sink},3,9\n"
    steps.visit(page, app, "compaction")
    steps.upload(page, ("lanes.csv", rows))
    expect(page.get_by_text(f"Costs held a rule back at {source} → {sink}.")).to_be_visible()
    steps.press(page, "Next step")
    expect(steps.sentence(page)).to_contain_text(f"{middle} only passes flow on")
