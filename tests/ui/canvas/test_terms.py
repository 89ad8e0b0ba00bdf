from collections import Counter

import pytest
from playwright.sync_api import expect

from netflow.ui.canvas import Scene, glossary
from tests.ui.canvas.driver import Player

PAGE = """# Glossary
| Key | Paper |
|---|---|
| P | Parpalea |
## Terms
| Word | Meaning | In the papers |
|---|---|---|
| Split node (D-node), π | See [the rules](a.md): `\\|x\\|` at the *tail* | P: x |
## Other words
### Everyday
| Word | Meaning |
|---|---|
| Node | A place |
"""


def test_the_glossary_gives_each_rows_words_and_its_meaning_as_plain_text():
    assert glossary.parse(PAGE) == [(["Split node", "D-node", "π", "tail"], "See the rules: |x| at the tail")]


@pytest.mark.browser
def test_a_term_explains_itself_on_hover_focus_and_tap_and_a_nodes_name_is_no_term(new_visitor):
    scene = Scene()
    scene.add_arc(scene.add_node("Pivot"), scene.add_node("Source (lake)"))
    scene.add_legend(None, "π under each node")
    scene.add_table("Arcs", ["Arc", "Reduced cost"], [["a", 1]])
    scene.end_frame("Pivot → Source (lake) fills two capacities, so this pivot, like any pivot, is pivotal.")
    page = new_visitor(has_touch=True)
    root = Player.mount(page, scene).root
    meanings = {word: meaning for words, meaning in glossary.entries() for word in words}
    expect(root.locator(".sentence dfn")).to_have_text(["capacities", "pivot"])
    box = root.locator(".definition")
    for place, act, word in (("li", "tap", "π"), ("th", "focus", "Reduced cost"), (".sentence", "hover", "Capacity")):
        getattr(root.locator(f"{place} dfn").first, act)()
        expect(box).to_contain_text(meanings[word])
        expect(box).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(box).to_be_hidden()


def test_no_term_has_two_meanings():
    rows = Counter(word for words, _ in glossary.entries() for word in {word.lower() for word in words})
    assert [word for word, count in rows.items() if count > 1] == []
