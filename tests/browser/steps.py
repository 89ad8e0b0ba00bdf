"""What a visitor does on any page."""

from playwright.sync_api import expect

from tests.browser.reruns import rerun, settle, until

HOSTILE_NAMES = ["<img src=x onerror=alert(1)>", "**a** $x$", "=1+1"]


def visit(page, app, route=""):
    with rerun(page):
        page.goto(f"{app}/{route}")


_KEPT = """async () => {
  const place = JSON.parse(sessionStorage.getItem("netflow.open")) ?? {};
  if (!place.id) return place.text ?? place.sample;
  const answer = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await answer(indexedDB.open("netflow"));
  const text = await answer(database.transaction("texts").objectStore("texts").get(place.id));
  database.close();
  return text;
}"""


def until_kept(page, words, *, present=True):
    """Waits until the network that a refresh would return to holds these words, or no longer does."""
    until(page, lambda: (words in (page.evaluate(_KEPT) or "")) == present, f"The browser's copy is wrong on {words}.")


def projects(page):
    """Opens the list of projects."""
    settle(page)
    page.get_by_role("button", name="Projects", exact=True).click()
    expect(dialog := page.get_by_role("dialog", name="Projects")).to_be_visible()
    return dialog


def open_project(page, name):
    dialog = projects(page)
    with rerun(page):
        dialog.get_by_role("button", name=f"Open {name}", exact=True).click()
    expect(page.locator(".st-key-current_network")).to_contain_text(name)


def go_to(page, title):
    with rerun(page):
        page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    expect(page.locator("h1")).to_have_text("netflow" if title == "Home" else title)


def upload(page, *files, finish=True):
    """Each file is a path, or a name and its text. Waits for the rerun to finish, or only to start."""
    named = [file if isinstance(file, tuple) else (file.name, file.read_bytes()) for file in files]
    named = [(name, data.encode() if isinstance(data, str) else data) for name, data in named]
    payloads = [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in named]
    settle(page)
    with rerun(page, finish=finish):
        page.locator("input[type=file]").first.set_input_files(payloads)


def choose(page, label, option):
    settle(page)
    box = page.get_by_role("combobox", name=label).first
    if box.input_value() != option:
        box.click()
        box.fill(option)
        with rerun(page):
            page.get_by_role("option", name=option, exact=True).click()


def enter(page, label, number):
    settle(page)
    with rerun(page):
        page.get_by_role("spinbutton", name=label).fill(str(number))
        page.keyboard.press("Enter")


def open_sample(page, title):
    choose(page, "Open a sample", title)
    expect(page.locator(".st-key-current_network")).to_contain_text(title)


def view(page, name):
    settle(page)
    with rerun(page):
        page.get_by_role("radio", name=name, exact=True).click()


def press(page, name):
    settle(page)
    page.get_by_role("button", name=name, exact=True).first.click()


def download(page, button):
    """The saved file's path."""
    settle(page)
    with page.expect_download() as started:
        page.get_by_role("button", name=button).first.click()
    return started.value.path()


def answer(page):
    """The answer's banner or, in a game, the feedback."""
    return page.locator(".nf-answer, .netflow .feedback").first


def sentence(page):
    return page.locator(".netflow .sentence").first


def middle_of(root, kind, index):
    """The point of the page at a node, or halfway along an arc."""
    return root.evaluate(
        """(root, [kind, index]) => {
          const path = root.querySelector(`.pane [data-${kind}="${index}"] path`);
          const point = kind === "arc" ? path.getPointAtLength(path.getTotalLength() / 2) : new DOMPoint();
          const { x, y } = point.matrixTransform(path.getScreenCTM());
          return [x, y];
        }""",
        [kind, index],
    )


def node_places(root):
    return root.evaluate(
        """root => [...root.querySelectorAll(".pane [data-node]")]
          .map((node) => node.getScreenCTM())
          .map(({ e, f }) => [Math.round(e), Math.round(f)])"""
    )
