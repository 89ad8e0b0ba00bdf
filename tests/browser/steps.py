"""What a visitor does on any page."""

from playwright.sync_api import expect

HOSTILE_NAMES = ["<img src=x onerror=alert(1)>", "**a** $x$", "=1+1"]


def settle(page):
    """Waits until the script has run to its end."""
    page.wait_for_timeout(300)
    expect(page.locator("h1")).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def visit(page, app, route=""):
    page.goto(f"{app}/{route}")
    settle(page)


def until_kept(page, words):
    """Waits until the network that the browser stores holds these words."""
    page.wait_for_function("words => sessionStorage.getItem('netflow.network')?.includes(words)", arg=words)


def go_to(page, title):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    expect(page.locator("h1")).to_have_text("netflow" if title == "Home" else title)
    settle(page)


def upload(page, *files):
    """Each file is a path, or a name and its text."""
    named = [file if isinstance(file, tuple) else (file.name, file.read_text(encoding="utf-8")) for file in files]
    payloads = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in named]
    page.locator("input[type=file]").first.set_input_files(payloads)


def choose(page, label, option):
    settle(page)
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def open_sample(page, title):
    choose(page, "Open a sample", title)
    expect(page.locator(".st-key-current_network")).to_contain_text(title)
    settle(page)


def view(page, name):
    settle(page)
    page.get_by_role("radio", name=name, exact=True).click()
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def download(page, button):
    """The saved file's path."""
    with page.expect_download() as started:
        page.get_by_role("button", name=button).first.click()
    return started.value.path()


def answer(page):
    return page.locator(".nf-answer").first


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
