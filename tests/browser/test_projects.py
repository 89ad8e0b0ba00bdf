import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from netflow import Arc, Change, Network, Scenario
from netflow.formats import document
from netflow.ui.shell import browser_store
from tests.browser import steps
from tests.browser.editing import Editor
from tests.ui.shell import test_version1 as released

pytestmark = pytest.mark.browser

PIPES = Network.build(
    [Arc("s", "a", capacity=4, labels={"title": "first"}), Arc("a", "t", capacity=12345678901234567891)],
    title="Pipes",
    scenarios=(Scenario("Shut", (Change.close_node("a"),)),),
)
PIPES_FILE = ("pipes.json", document.dumps(PIPES).decode())
ROADS_FILE = ("roads.csv", "from,to,capacity\ns,t,7\n")


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def expect_listed(dialog, *names):
    expect(dialog.locator(".name")).to_have_text(list(names))


def downloaded(page, scope, name):
    with page.expect_download() as started:
        press(scope, name)
    return started.value.path()


def network_in(path):
    return document.loads("download", path.read_bytes())


def notice(page):
    return page.locator(".notice")


def test_projects_are_made_renamed_duplicated_deleted_downloaded_and_opened(page, app):
    steps.visit(page, app, "draw")
    editor = Editor(page)
    for file in (PIPES_FILE, ROADS_FILE, PIPES_FILE):
        steps.upload(page, file)
    steps.open_sample(page, "First pivots")
    dialog = steps.projects(page)
    expect_listed(dialog, "roads.csv", "Pipes")
    press(dialog, "Duplicate Pipes")
    press(dialog, "Open Pipes (copy)")
    editor.says("Maximum flow: 4")
    editor.type(editor.cell("Capacity of arc 1"), "5")
    editor.says("Maximum flow: 5")

    steps.projects(page)
    name = steps.HOSTILE_NAMES[0] + ' "$&" \\'
    press(dialog, "Rename Pipes (copy)")
    editor.type(dialog.get_by_label("Project name"), name)
    expect(page.locator(".st-key-current_network")).to_contain_text(name)
    saved = downloaded(page, dialog, f"Download {name}")
    wider = Network.build([replace(PIPES.arcs[0], capacity=5), PIPES.arcs[1]], title=name, scenarios=PIPES.scenarios)
    assert network_in(saved) == wider
    press(dialog, "Delete Pipes")
    press(dialog, f"Delete {name}")
    editor.says("Maximum flow: 7")
    press(dialog, "Undo deleting Pipes")
    expect_listed(dialog, "Pipes", "roads.csv")
    assert network_in(downloaded(page, dialog, "Download Pipes")) == PIPES
    press(dialog, "New project")
    editor.says("No arcs yet.")

    steps.projects(page)
    with page.expect_file_chooser() as chooser:
        press(dialog, "Open a project file")
    chooser.value.set_files(saved)
    editor.says("Maximum flow: 5")
    page.reload()
    editor.says("Maximum flow: 5")
    expect_listed(steps.projects(page), name, "Pipes", "roads.csv")
    expect(notice(page)).to_be_hidden()


def test_two_tabs_follow_each_other_and_keep_both_of_two_edits_that_cross(page, second_tab, app):
    steps.visit(page, app, "draw")
    steps.upload(page, ROADS_FILE)
    steps.upload(page, PIPES_FILE)
    steps.until_kept(page, "Pipes")
    steps.visit(second_tab, app, "draw")
    first, second = Editor(page), Editor(second_tab)
    second.says("Maximum flow: 4")
    first.type(first.cell("Capacity of arc 1"), "5")
    second.says("Maximum flow: 5")
    expect(notice(second_tab)).to_contain_text("changed in another tab")

    # A hidden tab doesn't follow, so its next edit crosses with the first tab's.
    second_tab.evaluate("Object.defineProperty(document, 'hidden', { value: true, configurable: true })")
    first.type(first.cell("Capacity of arc 1"), "6")
    first.says("Maximum flow: 6")
    second.type(second.cell("Capacity of arc 2"), "2")
    expect(notice(second_tab)).to_contain_text("Both versions are kept")
    expect(second_tab.locator(".st-key-current_network")).to_contain_text("Pipes (second version)")
    second_tab.evaluate("delete document.hidden")

    steps.open_project(page, "roads.csv")
    first.type(first.cell("Capacity of arc 1"), "8")
    second.type(second.cell("Capacity of arc 2"), "3")
    second_tab.reload()
    second.says("Maximum flow: 3")
    dialog = steps.projects(page)
    kept = {"roads.csv": [8], "Pipes": [6, PIPES.arcs[1].capacity], "Pipes (second version)": [5, 3]}
    for name, capacities in kept.items():
        assert list(network_in(downloaded(page, dialog, f"Download {name}")).arcs.capacity) == capacities
    press(dialog, "Delete Pipes (second version)")
    expect(notice(second_tab)).to_contain_text("deleted in another tab")


REFUSALS = {
    "storage is full": """const put = IDBObjectStore.prototype.put;
      IDBObjectStore.prototype.put = function (...given) {
        if (!window.hasRoom) throw new DOMException("", "QuotaExceededError");
        return put.apply(this, given);
      };""",
    "does not let netflow store": """for (const name of ["indexedDB", "sessionStorage"])
      Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });""",
}


@pytest.mark.parametrize("words", REFUSALS)
def test_full_or_blocked_storage_is_said_with_a_download(new_visitor, app, words):
    page = new_visitor()
    page.add_init_script(REFUSALS[words])
    steps.visit(page, app, "draw")
    steps.upload(page, PIPES_FILE)
    expect(notice(page)).to_contain_text(words)
    expect(page.get_by_text("Not saved in this browser")).to_be_visible()
    assert network_in(downloaded(page, notice(page), "Download the unsaved project")) == PIPES
    steps.upload(page, ROADS_FILE)
    steps.open_project(page, "Pipes")
    if words == "storage is full":
        page.evaluate("window.hasRoom = true")
        press(steps.projects(page), "Delete roads.csv")
        steps.until_kept(page, "Pipes")
        expect(page.get_by_text("Not saved in this browser")).to_be_hidden()
        expect(notice(page)).to_be_hidden()


def test_the_copy_that_the_release_stored_opens_as_a_project(page, app):
    page.goto(f"{app}/_stcore/health")
    stored = json.dumps(released.KEPT["stored"])
    page.evaluate("text => [localStorage, sessionStorage].forEach((x) => x.setItem('netflow.network', text))", stored)
    steps.visit(page, app, "draw")
    title = released.NETWORK.title
    expect(page.locator(".st-key-current_network")).to_contain_text(title)
    expect(page.get_by_role("spinbutton", name="Horizon")).to_have_value("3")
    assert Editor(page).saved() == released.NETWORK
    dialog = steps.projects(page)
    expect_listed(dialog, title, title)  # The open network, and the one that "Undo open" led to.
    assert network_in(downloaded(page, dialog.get_by_role("listitem").last, f"Download {title}")) == released.NETWORK
    assert page.evaluate("localStorage.getItem('netflow.network')") is None


def test_a_network_too_large_to_store_says_so_and_outlasts_opening_another(page, app):
    steps.visit(page, app, "exercises")
    rows = "".join(f"s,n{number},1\n" for number in range(browser_store.MOST_KEPT + 1))
    steps.upload(page, ("large.csv", f"from,to,capacity\n{rows}"))
    steps.upload(page, ROADS_FILE)
    steps.open_project(page, "large.csv")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("too large for the browser")
    assert len(network_in(steps.download(page, "Download the project")).arcs) == browser_store.MOST_KEPT + 1


def test_edits_of_a_matrix_stay_in_one_project_and_the_last_can_be_undone(page, app):
    steps.visit(page, app, "transportation?sample=mills_to_markets")
    for name in ("Aarau", "Basel"):
        steps.press(page, "Rows and columns")
        rows = page.get_by_role("textbox", name="Rows")
        rows.fill("\n".join([name, *rows.input_value().splitlines()[1:]]))
        steps.press(page, "Apply")
        steps.until_kept(page, name)
        page.keyboard.press("Escape")
    steps.press(page, "Undo the last change")
    steps.until_kept(page, "Aarau")
    expect_listed(steps.projects(page), "Mills to markets (edited)")
