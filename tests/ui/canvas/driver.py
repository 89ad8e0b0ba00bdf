"""Drives a player in the browser, for the tests of the canvas and of the pages."""

from pathlib import Path

from playwright.sync_api import expect

from netflow.ui.canvas import bundle
from tests.browser import steps

# Steps through every frame of the view on show, and compares the boxes of all text and nodes in each pane.
_OVERLAPS = """root => {
  const found = new Set();
  const press = (name) => root.querySelector(`[aria-label="${name}"]`)?.click();
  root.querySelector(".controls [type=checkbox]:not(:checked)")?.click();
  press("First step");
  for (let step = 0; step < Number(root.dataset.frames); step++, press("Next step")) {
    for (const pane of root.querySelectorAll(".pane")) {
      const frame = pane.getBoundingClientRect();
      const boxes = [...pane.querySelectorAll(".label text, .caption text, .node path")]
        .map((part) => {
          const { left, right, top, bottom, height } = part.getBoundingClientRect();
          const leading = part.tagName === "text" ? height * 0.15 : 0;
          const name = part.textContent || `node ${part.parentNode.dataset.node}`;
          return { name, owner: part.parentNode, left, right, top: top + leading, bottom: bottom - leading };
        })
        .filter(({ left, right }) => right > left);
      const zoomed = root.querySelector("[data-zoomed]");
      boxes.forEach((a, at) => {
        const out = a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom;
        if (out && !zoomed) found.add(`${a.name} | the edge`);
        for (const b of boxes.slice(at + 1)) {
          const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
          const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
          if (a.owner !== b.owner && across > 0.5 && down > 0.5) found.add(`${a.name} | ${b.name}`);
        }
      });
    }
  }
  return [...found];
}"""

# Steps through every frame too. Two arcs overlap if they stay within a few units of each other for a long stretch,
# away from the nodes, where arcs must meet. Arcs that cross at more than about 6° don't count. Arcs that leave a node
# together count at any angle, until they first part.
_OVERLAPPING_ARCS = """root => {
  const [STEP, NEAR, LONGEST, AT_NODE, FLAT] = [3, 5, 45, 40, 0.1];
  const [found, traced] = [new Set(), new Map()];
  const press = (name) => root.querySelector(`[aria-label="${name}"]`)?.click();
  const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const trace = (line) => {
    const corners = line.getAttribute("d").slice(1).split("L").map((corner) => corner.split(" ").map(Number));
    let far = 0;
    return corners.slice(1).flatMap(([x, y], at) => {
      const [x0, y0] = corners[at];
      const [piece, points] = [Math.hypot(x - x0, y - y0), []];
      const [dx, dy] = [(x - x0) / piece, (y - y0) / piece];
      for (; far < piece; far += STEP) points.push({ x: x0 + dx * far, y: y0 + dy * far, dx, dy });
      far -= piece;
      return points;
    });
  };
  press("First step");
  for (let step = 0; step < Number(root.dataset.frames); step++, press("Next step")) {
    for (const pane of root.querySelectorAll(".pane")) {
      const nodes = [...pane.querySelectorAll("[data-node]:not([display])")].map((node) => {
        const { e: x, f: y } = node.transform.baseVal[0].matrix;
        return { x, y, name: `node ${node.dataset.node}`, body: node.firstChild };
      });
      const arcs = [...pane.querySelectorAll("[data-arc]:not([display]) .line")].map((line) => {
        if (!traced.has(line)) {
          const points = trace(line);
          const open = points.filter((point) => nodes.every((node) => apart(point, node) > AT_NODE));
          traced.set(line, { name: `arc ${line.parentNode.dataset.arc}`, points, open, compared: new Set() });
        }
        return traced.get(line);
      });
      arcs.forEach((arc, at) => {
        const isNew = (other) => !arc.compared.has(other.name) && arc.compared.add(other.name);
        for (const node of nodes.filter(isNew)) {
          const inside = (point) =>
            apart(point, node) < AT_NODE && node.body.isPointInFill(new DOMPoint(point.x - node.x, point.y - node.y));
          if (arc.points.some(inside)) found.add(`${arc.name} | ${node.name}`);
        }
        for (const other of arcs.slice(at + 1).filter(isNew)) {
          const near = (a) => other.open.some((b) => Math.abs(a.dx * b.dy - a.dy * b.dx) < FLAT && apart(a, b) < NEAR);
          const hasParted = (a) => other.open.every((b) => apart(a, b) >= NEAR);
          const together = [arc.open, arc.open.toReversed()].map((points) => points.findIndex(hasParted));
          const shared = Math.max(arc.open.filter(near).length, ...together) * STEP;
          if (shared > LONGEST) found.add(`${arc.name} | ${other.name}`);
        }
      });
    }
  }
  return [...found];
}"""

# A label misleads if its own arc does not run through it, and another arc that is not faded does.
_MISLEADING_LABELS = """root => {
  const found = new Set();
  const press = (name) => root.querySelector(`[aria-label="${name}"]`)?.click();
  const crosses = (line, plate) => {
    const { left, right, top, bottom } = plate.getBoundingClientRect();
    for (let far = 0; far < line.getTotalLength(); far += 3) {
      const { x, y } = line.getPointAtLength(far).matrixTransform(line.getScreenCTM());
      if (left + 3 < x && x < right - 3 && top + 3 < y && y < bottom - 3) return true;
    }
    return false;
  };
  const seen = new Set();
  press("First step");
  for (let step = 0; step < Number(root.dataset.frames); step++, press("Next step")) {
    for (const pane of root.querySelectorAll(".pane")) {
      const arcs = [...pane.querySelectorAll("[data-arc]:not([display], [data-style=faded])")];
      for (const label of pane.querySelectorAll(".label:not([display])")) {
        const key = [label.getAttribute("transform"), label.textContent, ...arcs.map((arc) => arc.dataset.arc)].join();
        if (seen.has(key) || !seen.add(key)) continue;
        const under = arcs.filter((arc) => crosses(arc.firstChild, label.firstChild)).map((arc) => arc.dataset.arc);
        if (under.length && !under.includes(label.dataset.label)) found.add(`${label.dataset.label} | arc ${under}`);
      }
    }
  }
  return [...found];
}"""


class Player:
    """The `nth` canvas of a page."""

    def __init__(self, page, nth=0):
        self.page = page
        self.root = page.locator(".netflow").nth(nth)
        expect(self.root.locator(".drawing > g > g").first).to_be_attached()

    @classmethod
    def mount(cls, page, scene, size=(1060, 540)):
        """Shows a scene without Streamlit."""
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto("about:blank")
        page.set_content(bundle.page(scene.to_json()))
        return cls(page)

    def press(self, name):
        """Clicks a button by its accessible name, such as "Next step", or a tab or a view by its title."""
        self.root.get_by_role("button", name=name, exact=True).click()

    def to_end(self):
        self.press("Last step")

    def play_to_end(self):
        self.root.get_by_label("Speed").select_option("50")
        self.press("Play")
        expect(self.root).to_have_attribute("data-step", str(self.frame_count - 1))

    @property
    def step(self):
        return int(self.root.get_attribute("data-step"))

    @property
    def frame_count(self):
        return int(self.root.get_attribute("data-frames"))

    @property
    def zoom(self):
        return float(self.root.locator(".stage").get_attribute("data-zoom"))

    @property
    def sentence(self):
        return self.root.locator(".sentence").text_content()

    @property
    def figures(self):
        names, values = (self.root.locator(f".figures {tag}").all_text_contents() for tag in ("dt", "dd"))
        return dict(zip(names, values, strict=True))

    @property
    def labels(self):
        """The text of each arc label on show, by arc index, with commas between its lines."""
        shown = self.root.locator(".label:not([display])")
        lines = "[...label.querySelectorAll('text')].map(line => line.textContent).join(', ')"
        return dict(shown.evaluate_all(f"all => all.map(label => [Number(label.dataset.label), {lines}])"))

    def marked(self, mark, kind="arc"):
        """The indices of the arcs, or nodes, that bear a mark."""
        found = self.root.locator(f'.{kind}[data-mark="{mark}"]')
        return sorted(found.evaluate_all("(all, kind) => all.map(item => Number(item.dataset[kind]))", kind))

    def click(self, kind, index):
        """Clicks a node, or the middle of an arc."""
        self.root.scroll_into_view_if_needed()
        self.page.mouse.click(*steps.middle_of(self.root, kind, index))

    def download(self, name):
        """The bytes that a download button gives."""
        with self.page.expect_download() as waiting:
            self.press(name)
        return Path(waiting.value.path()).read_bytes()

    def overlaps(self):
        """Each pair of labels, names or nodes that collide, or leave the pane, in any frame. Ends on the last frame."""
        self.page.evaluate("document.fonts.ready.then(() => new Promise(requestAnimationFrame))")
        return self.root.evaluate(_OVERLAPS)

    def misleading_labels(self):
        """Each label that lies on another arc instead of its own, in any frame. Ends on the last frame."""
        return self.root.evaluate(_MISLEADING_LABELS)

    def overlapping_arcs(self):
        """Each arc that runs along another, or through a node, in any frame. Ends on the last frame."""
        return self.root.evaluate(_OVERLAPPING_ARCS)
