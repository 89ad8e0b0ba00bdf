"""Drives the editor with the mouse and the keyboard."""

from playwright.sync_api import expect

import netflow
from netflow.formats import Upload
from tests.browser import steps


class Editor:
    def __init__(self, page):
        self.page = page
        self.root = page.locator(".netflow.editor")
        expect(self.root).to_be_visible()

    @classmethod
    def blank(cls, page, app):
        steps.visit(page, app, "draw")
        page.get_by_role("button", name="New").click()
        editor = cls(page)
        editor.says("No arcs yet.")
        return editor

    def says(self, words):
        """Waits for the server's answer to the latest edit."""
        expect(self.root.locator(".verdict")).to_contain_text(words)
        expect(self.root).not_to_have_attribute("data-waiting", "")

    def spot(self, x, y):
        """A point of the page, from shares of the canvas."""
        box = self.root.locator(".pane").bounding_box()
        return box["x"] + x * box["width"], box["y"] + y * box["height"]

    @property
    def places(self):
        return steps.node_places(self.root)

    def add_node(self, x, y):
        self.page.mouse.dblclick(*self.spot(x, y))

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()

    def connect(self, tail, head):
        places = self.places
        self.drag(places[tail], places[head])

    def click_node(self, node):
        self.page.mouse.click(*self.places[node])

    def click_arc(self, arc):
        self.page.mouse.click(*steps.middle_of(self.root, "arc", arc))

    def field(self, label):
        """Of the form on the drawing."""
        return self.root.locator(".form").get_by_label(label, exact=True)

    def cell(self, label):
        """Such as "Capacity of arc 2"."""
        return self.root.locator(".sheet").get_by_label(label, exact=True)

    def type(self, control, text):
        control.fill(text)
        control.press("Enter")

    def paste(self, label, text):
        """Into a cell, or with no label onto the drawing."""
        target = self.cell(label) if label else self.root
        target.focus()
        target.evaluate(
            """(input, text) => {
              const clipboardData = new DataTransfer();
              clipboardData.setData("text/plain", text);
              const options = { clipboardData, bubbles: true, cancelable: true, composed: true };
              input.dispatchEvent(new ClipboardEvent("paste", options));
            }""",
            text,
        )

    def press(self, name):
        self.root.get_by_role("button", name=name, exact=True).first.click()

    def saved(self, kind="JSON"):
        """The network that the downloaded file holds."""
        steps.settle(self.page)
        self.page.get_by_role("button", name="Save").click()
        self.page.get_by_role("radiogroup", name="Format").get_by_text(kind, exact=True).click()
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=f"Download {kind}").click()
        self.page.keyboard.press("Escape")
        return netflow.read(Upload(started.value.suggested_filename, started.value.path().read_bytes()))
