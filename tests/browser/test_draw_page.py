from fractions import Fraction
from functools import partial

import pytest
from playwright.sync_api import expect

import netflow
from benchmarks.netgen import generate
from netflow import Amount
from tests.browser import steps
from tests.browser.editing import Editor

pytestmark = pytest.mark.browser
FIRST_ANSWER = "flow 80 at cost 475"


def arcs_of(network, *columns):
    return [(arc.tail, arc.head, *(getattr(arc, column) for column in columns)) for arc in network.arcs]


def counts(page):
    return page.locator(".st-key-current_network")


def test_a_split_node_is_drawn_solved_refreshed_and_downloaded(page, app):
    editor = Editor.blank(page, app)
    for x, y in ((0.1, 0.5), (0.4, 0.5), (0.8, 0.2), (0.8, 0.8)):
        editor.add_node(x, y)
    places = editor.places
    for tail, head in ((0, 1), (1, 2), (1, 3)):
        editor.connect(tail, head)
    for arc, capacity in enumerate(("100", "14", "9")):
        editor.click_arc(arc)
        editor.type(editor.field("Capacity"), capacity)
    editor.says("Maximum flow: 23")

    editor.click_node(1)
    editor.field("Shares").select_option("split")
    editor.says("Maximum flow: 18")
    editor.type(editor.field("Share to C"), "70%")
    editor.says("Not finished yet.")
    expect(editor.root.locator('.node[data-mark="failed"]')).to_have_attribute("data-node", "1")
    editor.click_node(1)
    editor.type(editor.field("Share to D"), "0.3")
    editor.says("Maximum flow: 20")
    assert editor.places == places

    page.reload()
    editor.says("Maximum flow: 20")
    assert editor.places == places
    drawn = [("A", "B", 100, 0), ("B", "C", 14, Fraction(7, 10)), ("B", "D", 9, Fraction(3, 10))]
    for kind in ("JSON", "CSV", "XLSX", "GraphML"):
        assert arcs_of(editor.saved(kind), "capacity", "ratio") == drawn
    page.get_by_role("button", name="Save").click()
    page.get_by_text("DIMACS", exact=True).click()
    expect(page.get_by_test_id("stPopoverBody")).to_contain_text("DIMACS can't hold")
    page.keyboard.press("Escape")
    steps.go_to(page, "Maximum flow")
    expect(steps.answer(page)).to_contain_text("Maximum flow: 20")


@pytest.mark.parametrize("then", ["stay", "switch page", "refresh"])
def test_twenty_quick_edits_are_all_kept(page, app, then):
    editor = Editor.blank(page, app)
    spots = [editor.spot(0.1 + 0.16 * (n // 2), 0.25 + 0.5 * (n % 2)) for n in range(11)]
    for spot in spots:
        page.mouse.dblclick(*spot)
    for tail in range(9):
        editor.drag(spots[tail], spots[tail + 2])
    if then == "switch page":
        steps.go_to(page, "Home")
        expect(counts(page)).to_contain_text("11 nodes, 9 arcs")
        steps.go_to(page, "Draw and edit")
    elif then == "refresh":
        page.reload()
    expect(counts(page)).to_contain_text("11 nodes, 9 arcs")
    assert arcs_of(editor.saved()) == list(zip("ABCDEFGHI", "CDEFGHIJK", strict=True))


@pytest.mark.parametrize("is_held", [True, False])
def test_a_drag_outlasts_a_rebuilt_editor_only_while_the_button_is_down(page, app, is_held):
    editor = Editor.blank(page, app)
    editor.add_node(0.2, 0.5)
    editor.add_node(0.8, 0.5)
    expect(counts(page)).to_contain_text("2 nodes, 0 arcs")
    steps.go_to(page, "Home")
    steps.go_to(page, "Draw and edit")
    editor.says("No arcs yet.")
    places = editor.places
    page.mouse.move(*places[0])
    page.mouse.down()
    page.go_back()
    expect(editor.root).to_have_count(0)
    if not is_held:
        page.mouse.up()
    page.go_forward()
    editor.says("No arcs yet.")
    page.mouse.move(*places[1], steps=3)
    expect(editor.root.locator(".ghost circle")).to_have_count(int(is_held))
    if is_held:
        page.mouse.up()
        expect(counts(page)).to_contain_text("2 nodes, 1 arc")


def test_an_edit_that_a_slow_server_has_not_answered_does_not_cancel_a_page_switch(new_visitor, app):
    page, held, is_slow = new_visitor(), [], False

    def relay(socket):
        def answer(message):
            held.append(partial(socket.send, message))
            while held and not is_slow:
                held.pop(0)()

        socket.connect_to_server().on_message(answer)

    page.route_web_socket("**/stream", relay)
    page.clock.install()
    page.goto(f"{app}/draw")
    editor = Editor(page)
    editor.says(FIRST_ANSWER)
    is_slow = True
    editor.type(editor.cell("Cost of arc 1"), "1")
    page.get_by_test_id("stSidebarNav").get_by_role("link", name="Bit scaling").click()
    page.clock.fast_forward(60_000)  # Past the time at which the edit would be sent again.
    page.clock.run_for(100)
    is_slow = False
    while held:
        held.pop(0)()
    expect(steps.answer(page)).to_contain_text("flow 80 at cost 435")
    steps.settle(page)
    expect(page.locator("h1")).to_have_text("Bit scaling")


def test_moving_deleting_and_tidying_can_be_undone_and_redone(page, app):
    steps.visit(page, app, "draw")
    editor = Editor(page)
    editor.says(FIRST_ANSWER)
    before, target = editor.places, editor.spot(0.5, 0.06)
    editor.drag(before[0], target)
    moved = editor.places
    assert moved[0] == pytest.approx(target, abs=2)
    assert all(now == pytest.approx(was, abs=1) for now, was in zip(moved[1:], before[1:], strict=True))
    editor.click_arc(5)
    page.keyboard.press("Delete")
    editor.says("Norwich")
    expect(editor.root.locator('.node[data-mark="proof"]').first).to_be_attached()
    page.keyboard.press("Control+z")
    editor.says(FIRST_ANSWER)
    page.keyboard.press("Control+y")
    expect(counts(page)).to_contain_text("8 arcs")
    editor.press("Undo")
    editor.press("Tidy layout")
    assert editor.places[0] == pytest.approx(before[0], abs=20)
    editor.press("Undo")
    assert editor.places == moved


def test_the_keyboard_alone_builds_a_network_in_the_tables(page, app):
    editor = Editor.blank(page, app)
    editor.cell("From of arc 1").focus()
    page.keyboard.type("Mill", delay=5)
    for text in ("Shop", "7", "1/3"):
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    page.keyboard.press("Enter")
    editor.says("flow 7")
    expect(editor.root.locator(".pane")).to_contain_text("Mill")
    editor.type(editor.cell("Capacity of arc 1"), "lots")
    expect(editor.root.locator(".help")).to_contain_text('"lots" is not a number')
    editor.type(editor.cell("Capacity of arc 1"), "+15%")
    editor.says("flow 8.05")
    assert arcs_of(editor.saved(), "capacity", "cost") == [("Mill", "Shop", Fraction("8.05"), Fraction(1, 3))]


def test_cells_are_pasted_whole_or_not_at_all(page, app):
    editor = Editor.blank(page, app)
    editor.paste("From of arc 1", "s\tt\t5\t2\ns\tu\tmany\t1\n")
    expect(editor.root.locator(".help")).to_contain_text("Nothing was pasted. Row 2, Capacity")
    editor.paste("From of arc 1", "To\tFrom\tCost\tCapacity\r\nt\ts\t€2.50\t1,200\r\nu\ts\t1\t\r\nt\tu\t3\t-1\r\n")
    editor.press("Nodes")
    editor.paste("Name of node 1", "node\tsupply\tdemand\ns\t1300\t\nt\t\t1300\n")
    editor.says("flow 1,300 at cost 3,400")
    editor.press("Commodities")
    editor.paste("Commodity of commodity 1", "Pens\ts\tt\t10\nInk\tu\tt\t4\n")
    editor.says("flow 14 at cost 37")


def test_a_finger_adds_joins_and_edits(new_visitor, app):
    page = new_visitor(viewport={"width": 1024, "height": 768}, has_touch=True)
    editor = Editor.blank(page, app)
    touch = page.context.new_cdp_session(page)

    def stroke(*points):
        for number, (x, y) in enumerate(points):
            kind = "touchMove" if number else "touchStart"
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}], "timestamp": 1e9})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": [], "timestamp": 1e9})

    left, middle, right = (editor.spot(x, 0.5) for x in (0.2, 0.5, 0.8))
    for spot in (left, left, right, right):
        stroke(spot)
    stroke(left, middle, right)
    stroke(middle)
    editor.type(editor.field("Capacity"), "6")
    editor.says("Maximum flow: 6")


def test_opening_a_file_or_a_link_keeps_the_drawing_and_visitors_stay_apart(page, new_visitor, app):
    steps.visit(page, app, "draw")
    editor = Editor(page)
    editor.type(editor.cell("Cost of arc 1"), "1")
    editor.says("flow 80 at cost 435")
    steps.upload(page, ("other.csv", "from,to,capacity\ns,t,4\n"))
    editor.says("Maximum flow: 4")
    other = new_visitor()
    steps.visit(other, app, "draw")
    Editor(other).says(FIRST_ANSWER)
    steps.open_project(page, "Plants to shops")
    editor.says("flow 80 at cost 435")

    steps.visit(page, app, "bit_scaling?sample=tlas_example")
    steps.until_kept(page, "tlas_example")
    steps.visit(page, app, "draw")
    editor.says("1,475")
    steps.open_project(page, "Plants to shops")
    editor.says("flow 80 at cost 435")


def test_hostile_names_typed_in_the_editor_come_back_unchanged(page, app):
    editor = Editor.blank(page, app)
    image, markdown, formula = steps.HOSTILE_NAMES
    editor.paste("From of arc 1", f"{image}\t{markdown}\t3\n{markdown}\t{formula}\t2\n")
    editor.says("Maximum flow: 2")
    expect(page.locator('img[src="x"]')).to_have_count(0)
    for kind in ("JSON", "CSV", "XLSX", "GraphML"):
        assert arcs_of(editor.saved(kind)) == [(image, markdown), (markdown, formula)]
    editor.press("Download picture")
    picture = steps.download(page, "Download as SVG").read_text(encoding="utf-8")
    assert "&lt;img" in picture and "<img" not in picture


def test_a_network_too_large_for_the_canvas_shows_its_answer_and_survives_a_refresh(page, app, tmp_path):
    paths = generate(4_000).write_csv(tmp_path)
    summary = netflow.solve(netflow.read(*paths)).summary
    steps.visit(page, app, "draw")
    steps.upload(page, *paths)
    expect(page.get_by_role("button", name="Apply the changes")).to_be_visible()
    steps.until_kept(page, "arcs.csv")
    page.reload()
    expect(steps.answer(page)).to_contain_text(summary)


def test_a_paste_settles_its_thousands_by_its_decimal_commas_and_may_have_everyday_headers(page, app):
    editor = Editor.blank(page, app)
    editor.paste("From of arc 1", "Origin\tDestination\tRate\tMax flow\nMill\tShop\t2,50\t1.500\n")
    editor.says("flow 1,500 at cost 3,750")
    editor.type(editor.cell("Capacity of arc 1"), "1.500")
    expect(editor.cell("Capacity of arc 1")).to_have_value("1.5")


def test_a_sites_capacity_and_dated_amounts_outlast_renaming_and_a_refresh(page, app):
    editor = Editor.blank(page, app)
    editor.paste("From of arc 1", "Mill\tDepot\t\t1\nDepot\tShop\t\t2\n")
    expect(editor.cell("Yield of arc 1")).to_have_count(0)
    editor.press("More columns")
    expect(editor.cell("Yield of arc 1")).to_be_in_viewport()
    editor.press("Fewer columns")
    editor.press("Amounts")
    editor.type(editor.root.get_by_label("Period names"), "March, April")
    editor.paste("Node of amount 1", "Mill\t\t50\nShop\tMarch\t\t10\n")
    editor.type(editor.cell("Node of amount 3"), "Shop")
    for column, text in (("Period", "april"), ("Demand", "40"), ("Penalty", "9")):
        editor.type(editor.cell(f"{column} of amount 3"), text)
    editor.says("flow 50 at cost 150")
    editor.type(editor.cell("Period of amount 3"), "Mai")
    expect(editor.root.locator(".help")).to_contain_text('There is no period "Mai"')

    editor.click_node(1)
    expect(editor.field("Capacity")).to_have_count(0)
    editor.press("More")
    editor.type(editor.field("Capacity"), "35")
    editor.says("flow 45 at cost 180")  # 45 sent at 3 each, and 5 short at 9 each.
    editor.type(editor.cell("Name of node 3"), "Store")
    page.reload()
    editor.says("flow 45 at cost 180")
    editor.press("Amounts")
    expect(editor.cell("Period of amount 3")).to_have_value("April")
    saved = editor.saved()
    assert saved.amounts == (Amount("Mill", 50), Amount("Store", -10, None, 0), Amount("Store", -40, None, 1, 9))
    assert (saved.nodes[1].capacity, saved.period_names) == (35, ("March", "April"))

    editor.press("More columns")
    editor.type(editor.cell("Commodity of amount 2"), "Tea")
    editor.says("is a demand with no commodity")
    expect(editor.cell("Commodity of amount 3")).to_have_attribute("aria-invalid", "true")
    editor.type(editor.cell("Commodity of amount 3"), "Rice")
    editor.press("Commodities")
    editor.type(editor.cell("Commodity of commodity 1"), "Coffee")
    editor.press("Delete commodity 2")
    editor.says("flow 10 at cost 30")
    editor.press("Nodes")
    editor.press("Delete node 1")
    expect(counts(page)).to_contain_text("2 nodes")
    assert editor.saved().amounts == (Amount("Store", -10, "Coffee", 0),)
