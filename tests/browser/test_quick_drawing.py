"""Drawing in few actions, and what the editor must carry along unharmed."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from netflow import Arc, Change, Network, Node, Scenario
from netflow.formats import document
from netflow.whatif.changes import changed
from tests.browser import steps
from tests.browser.editing import Editor

pytestmark = pytest.mark.browser

# The flow network of Cormen, Leiserson, Rivest and Stein, whose maximum flow is 23.
PLACES = {"s": (0.1, 0.5), "v1": (0.35, 0.2), "v2": (0.35, 0.8), "v3": (0.65, 0.2), "v4": (0.65, 0.8), "t": (0.9, 0.5)}
LINES = ["s v1 16", "s v2 13", "v1 v3 12", "v2 v1 4", "v2 v4 14", "v3 v2 9", "v3 t 20", "v4 v3 7", "v4 t 4"]
TEXTBOOK = [(tail, head, int(capacity)) for tail, head, capacity in map(str.split, LINES)]

# The page counts: a click, a double click or a drag is one action, and so is a run of characters or any other key.
COUNT_ACTIONS = """() => {
  let isTyping = false;
  window.actions = 0;
  addEventListener("mousedown", () => (isTyping = false), true);
  addEventListener("mousedown", ({ detail }) => (window.actions += detail < 2), true);
  addEventListener("keydown", ({ key }) => {
    window.actions += !(isTyping && key.length === 1);
    isTyping = key.length === 1;
  }, true);
}"""


def capacities(network):
    return [(arc.tail, arc.head, arc.capacity) for arc in network.arcs]


def test_the_textbook_network_is_drawn_in_thirty_actions_and_then_watched(page, app):
    steps.visit(page, app, "draw")
    page.evaluate(COUNT_ACTIONS)
    steps.press(page, "New")
    editor = Editor(page)
    editor.says("No arcs yet.")
    for name, place in PLACES.items():
        editor.add_node(*place)
        if name in ("s", "v1", "t"):  # After v1, the editor goes on with v2.
            page.keyboard.type(name)
    for tail, head, capacity in TEXTBOOK:
        editor.drag(editor.spot(*PLACES[tail]), editor.spot(*PLACES[head]))
        page.keyboard.type(str(capacity))
    page.keyboard.press("Enter")
    editor.says("Maximum flow: 23")
    assert page.evaluate("window.actions") == 29
    assert capacities(editor.saved()) == TEXTBOOK

    steps.press(page, "Watch it solved")
    offered = page.get_by_test_id("stPopoverBody").get_by_role("button", name=":")
    expect(offered).to_contain_text(["Ford-Fulkerson", "Augmenting", "Network simplex", "Bit scaling"])
    offered.first.click()
    expect(page.locator("h1")).to_have_text("Maximum flow")
    expect(page.locator(".netflow:not(.editor) .pane").first).to_contain_text("v4")


def test_lines_are_pasted_and_a_bad_one_is_named_and_put_right(page, app):
    editor = Editor.blank(page, app)
    editor.paste(None, "\n".join(LINES))
    editor.says("Maximum flow: 23")
    editor.press("Undo")

    editor.paste("From of arc 1", "# roads\nNew York Boston 16\n\nBoston\ns a 1 2 3")
    box = editor.root.get_by_role("group", name="Paste arcs")
    for words in ('Line 2, Capacity: "Boston" is not a', "Line 4: Give its from and to", "Line 5: There is no column"):
        expect(box).to_contain_text(words)
    lines = ['"New York" Boston 1,200', "Boston -> Salem 7 2", "New York, Salem, 1/2", "1,2,3", "Salem;1;2.5"]
    box.get_by_role("textbox").fill("\n".join(lines))
    editor.press("Add the arcs")
    editor.click_arc(1)
    page.keyboard.type("8\n")
    saved = editor.saved()
    ends = [("New York", "Boston"), ("Boston", "Salem"), ("New York", "Salem"), ("1", "2"), ("Salem", "1")]
    assert capacities(saved) == [(*pair, most) for pair, most in zip(ends, (1200, 8, 0.5, 3, 2.5), strict=True)]
    assert list(saved.arcs.cost) == [0, 2, 0, 0, 0]

    editor.paste(None, '2 "New York" 1')  # Now no node is a source or a sink.
    editor.says("Sources and sinks")
    expect(editor.root).not_to_contain_text("--")


def test_labels_and_scenarios_follow_their_rows_through_sorting_renaming_and_undo(page, app):
    lanes = [Arc("mill", "shop", 6, cost=cost, labels={"Mode": "Truck"}) for cost in (5, 2)]
    rail = Arc("mill", "shop", cost=9, labels={"Mode": "Rail", "Miles": "007"})
    huge = Change.set_capacity("mill", "shop", 12345678901234567891, nth=3)
    scenarios = (Scenario("Shut", (Change.close_lane("mill", "shop", nth=2), huge)),)
    nodes = [Node("mill", 10, labels={"Region": "West"}), Node("shop", -10)]
    network = replace(Network.build([*lanes, rail], nodes), title="Lanes", currency="€", scenarios=scenarios)
    steps.visit(page, app, "draw")
    steps.upload(page, ("lanes.json", document.dumps(network).decode()))
    editor = Editor(page)
    editor.says("flow 10 at cost")

    editor.press("Cost")
    expect(editor.cell("Cost of arc 1")).to_have_value("2")
    editor.type(editor.cell("Cost of arc 1"), "1")
    editor.press("Mode")
    editor.type(editor.root.get_by_label("New label column"), "Carrier")
    page.keyboard.type("Acme\n")
    editor.press("Delete arc 2")
    editor.press("Undo")
    editor.press("Nodes")
    editor.type(editor.cell("Region of node 2"), "East")
    editor.type(editor.cell("Name of node 1"), "works")
    page.reload()
    expect(editor.cell("From of arc 1")).to_have_value("works")

    saved = editor.saved()
    rows = [replace(rail, labels={**rail.labels, "Carrier": "Acme"}), replace(lanes[1], cost=1), lanes[0]]
    assert list(saved.arcs) == [replace(row, tail="works") for row in rows]
    assert [node.labels for node in saved.nodes] == [{"Region": "West"}, {"Region": "East"}]
    assert saved.currency == "€"
    [scenario] = saved.scenarios
    assert list(changed(saved, scenario.changes).arcs.capacity) == [huge.value, 0, 6]
