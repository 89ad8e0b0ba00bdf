from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from netflow.samples import samples
from netflow.ui.canvas import NO_GAUGE, Badge, Mark, Scene
from netflow.ui.site import lessons
from tests.ui.canvas import scenes
from tests.ui.canvas.driver import Player

pytestmark = pytest.mark.browser


def centres(player):
    """Found and measured in one go, since a redrawing may replace the nodes in between."""
    return player.root.evaluate(
        'root => [...root.querySelectorAll("[data-node]")].map(node => node.getScreenCTM()).map(({e, f}) => [e, f])'
    )


@pytest.mark.parametrize(
    ("build", "labels"), [(scenes.pivots, 22), (scenes.transport, 20), (scenes.refinery, 10), (scenes.periods, 23)]
)
def test_every_label_shows_and_none_collides(page, build, labels):
    player = Player.mount(page, build())
    assert player.overlaps() == []
    assert len(player.labels) == labels


@pytest.mark.parametrize(("nodes", "arcs"), [(1, 5), (2, 12), (8, 20), (30, 15), (25, 45), (60, 200), (300, 1000)])
def test_nothing_collides_in_a_random_network(page, nodes, arcs):
    player = Player.mount(page, scenes.tangle(nodes, arcs, seed=nodes))
    assert player.overlaps() == []


def test_a_collision_would_be_noticed(page):
    player = Player.mount(page, scenes.transport())
    player.root.locator(".label").evaluate_all("([a, b]) => b.setAttribute('transform', a.getAttribute('transform'))")
    assert player.overlaps() == ["20 | 20", "cost 2 | cost 2"]


def test_a_misleading_label_would_be_noticed(page):
    player = Player.mount(page, scenes.transport())
    assert player.misleading_labels() == []
    move = "all => all.at(-1).setAttribute('transform', all[0].getAttribute('transform'))"
    player.root.locator(".label").evaluate_all(move)
    assert player.misleading_labels() == ["19 | arc 0"]


@pytest.mark.parametrize("name", ["plants_to_shops", "dairy_all_four_rules", "downhill", "one_bridge"])
def test_on_a_phone_each_arc_of_a_lesson_has_a_legible_label_on_no_other_arc(page, name):
    (lesson,) = lessons.of_sample(samples()[name])
    player = Player.mount(page, lesson.scene, size=(372, 616))
    player.press("Next step")
    shown = player.root.locator(".pane").first.locator("[data-arc]:not([display])")
    assert set(player.labels) >= set(shown.evaluate_all("all => all.map(arc => Number(arc.dataset.arc))"))
    assert player.root.locator(".label:not([display]) text").first.evaluate("text => text.getScreenCTM().a") >= 0.7
    assert player.misleading_labels() == []


def test_arcs_run_left_to_right_despite_a_return_arc_and_a_root(page):
    player = Player.mount(page, scenes.pivots())
    places = centres(player)
    assert all(places[tail - 1][0] < places[head - 1][0] for tail, head, *_ in scenes.TLAS)
    assert places[11][1] > max(y for _, y in places[:11])
    player.to_end()
    assert centres(player) == places


def test_no_arc_runs_through_a_node_or_along_another(page):
    for scene in (scenes.pivots(), scenes.periods(), scenes.refinery()):
        assert Player.mount(page, scene).overlapping_arcs() == []


def test_overlapping_arcs_would_be_noticed(page):
    player = Player.mount(page, scenes.transport())
    player.root.locator(".pane .line").evaluate_all("([a, b]) => b.setAttribute('d', a.getAttribute('d'))")
    assert player.overlapping_arcs() == ["arc 0 | arc 1"]
    player.root.locator(".pane [data-node]").last.evaluate(
        """node => {
          const {x, y} = node.ownerSVGElement.querySelector(".line").getPointAtLength(150);
          node.setAttribute("transform", `translate(${x} ${y})`);
        }"""
    )
    assert f"arc 0 | node {len(centres(player)) - 1}" in player.overlapping_arcs()


@pytest.mark.parametrize(
    ("places", "lines"),
    [
        (
            ["30 111", "246 230", "318 140"],
            [
                "M45.8 119.7L221.4 216.8",
                "M45 121.1L60 130.7L78 141.5L96 151.1L114 159.3L132 165.7L150 170.2L174 172.4L226.4 167L291.5 148.9",
            ],
        ),
        (
            ["30 192", "150 313", "190 221"],
            [
                "M42.9 204.8L130.2 292.8",
                "M41.9 206.4L50 215.8L60 226.5L70 235.9L80 243.7L90 249.6L100 253.4L110 254.8L134.6 250.7L166.2 236.1",
            ],
        ),
    ],
    ids=["projector", "phone"],
)
def test_a_bowed_arc_that_leaves_its_node_along_a_straight_one_would_be_noticed(page, places, lines):
    """A → root and A → C of "First pivots", as a router that ignores other arcs draws them."""
    scene = Scene()
    a, root, c = map(scene.add_node, ("A", "root", "C"))
    scene.add_arc(a, root)
    scene.add_arc(a, c)
    scene.end_frame()
    player = Player.mount(page, scene)
    assert player.overlapping_arcs() == []
    player.root.evaluate(
        """(root, [places, lines]) => {
          const set = (parts, name, values) =>
            root.querySelectorAll(parts).forEach((part, at) => part.setAttribute(name, values[at]));
          set(".pane [data-node]", "transform", places.map((place) => `translate(${place})`));
          set(".pane [data-arc] .line", "d", lines);
        }""",
        [places, lines],
    )
    assert player.overlapping_arcs() == ["arc 0 | arc 1"]


def test_fixed_nodes_keep_their_grid(page):
    places = centres(Player.mount(page, scenes.periods()))[:24]
    assert (len({x for x, _ in places}), len({y for _, y in places})) == (6, 4)


def test_parallel_and_opposite_arcs_can_be_told_apart_by_pointing(page):
    player = Player.mount(page, scenes.refinery())
    for arc in (0, 1, 3, 4, 9):
        player.click("arc", arc)
        assert player.root.locator(".tooltip div").nth(1).text_content() == f"{10 * arc}/120"


def test_chevrons_point_the_way_of_travel(page):
    scene = Scene()
    arc = scene.add_arc(scene.add_node("a"), scene.add_node("b"))
    for way in ("arcs", "against"):
        scene.mark(Mark.PATH, **{way: [arc]})
        scene.end_frame()
    player = Player.mount(page, scene)
    rightwards = "path => path.getPointAtLength(5).x > path.getPointAtLength(0).x"
    assert player.root.locator(".chevrons path").first.evaluate(rightwards)
    player.to_end()
    assert not player.root.locator(".chevrons path").first.evaluate(rightwards)


def test_panes_share_their_node_positions_and_curves(page):
    player = Player.mount(page, scenes.refinery(side_by_side=True))
    places = player.root.locator("[data-node]").evaluate_all("all => all.map(node => node.getAttribute('transform'))")
    assert places[:7] == places[7:]
    ends = "all => all.map(arc => [arc.dataset.arc, arc.querySelector('.head').getAttribute('d').split('L')[0]])"
    before, after = (dict(pane.locator("[data-arc]").evaluate_all(ends)) for pane in player.root.locator(".pane").all())
    assert before == after != {}
    assert player.overlaps() == []


def test_labels_of_a_dense_network_come_back_on_zoom(page):
    player = Player.mount(page, scenes.tangle(300, 1000))
    assert player.labels == {}
    for _ in range(4):
        player.press("Zoom in")
    expect(player.root.locator(".label").nth(900)).to_be_attached()
    player.press("Fit to view")
    expect(player.root.locator(".label")).to_have_count(0)


def test_only_ctrl_and_wheel_zooms_and_then_a_drag_pans(page):
    player = Player.mount(page, scenes.pivots())
    prevented = (
        "(pane, ctrlKey) => !pane.dispatchEvent(new WheelEvent('wheel', {deltaY: -99, ctrlKey, cancelable: true}))"
    )
    assert not player.root.locator(".pane").evaluate(prevented, False) and player.zoom == 1
    assert player.root.locator(".pane").evaluate(prevented, True) and player.zoom > 1
    before = centres(player)[0]
    page.mouse.move(300, 200)
    page.mouse.down()
    page.mouse.move(260, 200)
    page.mouse.up()
    assert centres(player)[0][0] == pytest.approx(before[0] - 40, abs=0.5)


@pytest.mark.parametrize(("motion", "moves"), [("no-preference", True), ("reduce", False)])
def test_flow_moves_unless_motion_is_reduced(page, motion, moves):
    page.emulate_media(reduced_motion=motion)
    player = Player.mount(page, scenes.transport())
    assert bool(player.root.evaluate("root => root.getAnimations({subtree: true}).length")) == moves


def test_the_picture_downloads_with_its_names_and_legend(page):
    player = Player.mount(page, scenes.transport())
    player.press("Download picture")
    picture = ElementTree.fromstring(player.download("Download as SVG"))
    assert {"Gdańsk", "Width shows flow"} <= set(picture.itertext())
    assert "var(" not in ElementTree.tostring(picture, encoding="unicode")
    player.press("Download picture")
    png = player.download("Download as PNG")
    assert png.startswith(b"\x89PNG") and len(png) > 100_000


def test_gauges_and_badges_follow_the_frames_and_only_those_used_are_in_the_legend(page):
    scene = Scene()
    depot = scene.add_node("Depot", fullness=0.25, badges=(Badge.STOCK,))
    scene.add_arc(depot, scene.add_node("Shop"))
    for look in (*Badge, "fullness"):
        scene.add_legend(look, look)
    scene.end_frame()
    scene.set_node(depot, fullness=NO_GAUGE, badges=(Badge.SHORT,))
    scene.end_frame()
    player = Player.mount(page, scene)
    track, level = (float(bar.get_attribute("width")) for bar in player.root.locator(".pane .gauge rect").all())
    assert level / track == 0.25
    expect(player.root.locator(".pane .badge")).to_have_attribute("data-badge", "stock")
    expect(player.root.locator("li:has(.sample)")).to_have_text(["short", "stock", "fullness"])
    player.to_end()
    expect(player.root.locator(".pane .badge")).to_have_attribute("data-badge", "short")
    expect(player.root.locator(".pane .gauge")).to_have_count(0)
