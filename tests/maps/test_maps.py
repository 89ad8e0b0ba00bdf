import math
from xml.etree import ElementTree

import numpy as np
import pytest

from netflow import Arc, Commodity, Network, Node, solve
from netflow.maps import colour_choices, difference_map, has_positions, network_map, plan_map, svg
from netflow.maps.outlines import outlines
from netflow.samples import samples
from netflow.ui.charts.map import chart

HOSTILE = "<b>$x$ %{y}</b> & \x07"


def chain(rail_cost=1, north_rent=10):
    nodes = [
        Node("Plant", 100, x=4.5, y=51.9),
        Node("North", fixed_cost=north_rent, x=10, y=53.5),
        Node("South", fixed_cost=50, x=11.6, y=48.1),
        Node("Berlin", -30, x=13.4, y=52.5, labels={"Region": "East"}),
        Node(HOSTILE, -10, x=16.4, y=48.2, labels={"Region": HOSTILE}),
    ]
    arcs = [
        Arc("Plant", "North", cost=2, labels={"Mode": "Truck", "Miles": "300"}),
        Arc("Plant", "North", 25, cost=rail_cost, labels={"Mode": "Rail", "Miles": "320"}),
        Arc("Plant", "South", cost=2, labels={"Mode": "Truck"}),
        *(Arc(a, b, cost=1, labels={"Mode": "Van"}) for a in ("North", "South") for b in ("Berlin", HOSTILE)),
    ]
    return Network.build(arcs, nodes, geographic=True)


def globe(places, lanes=()):
    nodes = [Node(name, x=x, y=y) for name, (x, y) in places.items()]
    return network_map(Network.build([Arc(*ends) for ends in lanes], nodes, geographic=True))


def kinds(picture):
    return {place.name: place.kind.name for place in picture.places}


def is_land(picture, x, y):
    crossings = 0
    for ring in outlines(picture.view, 20, 1):
        start, end = (side[(ring[:-1, 1] > y) != (ring[1:, 1] > y)] for side in (ring[:-1], ring[1:]))
        crossings += np.sum(start[:, 0] + (y - start[:, 1]) * (end - start)[:, 0] / (end - start)[:, 1] > x)
    return crossings % 2 == 1


def test_a_plan_shows_its_used_lanes_by_label_and_its_open_sites():
    picture = plan_map(solve(chain()), "Mode")
    assert [lane.details for lane in picture.lanes] == ["Van: 30", "Rail: 25", "Truck: 15", "Van: 10"]
    assert picture.lanes[0].width > picture.lanes[1].width > picture.lanes[2].width > picture.lanes[3].width
    assert len({kind.dashes for kind in picture.lane_kinds}) == len({kind.colour for kind in picture.lane_kinds}) == 3
    assert math.dist(picture.lanes[1].middle, picture.lanes[2].middle) > 10
    assert kinds(picture).items() >= {"North": "Open site", "South": "Closed site", "Plant": "Supply"}.items()


def test_lanes_can_be_coloured_by_words_on_lanes_or_places_and_by_product():
    assert colour_choices(chain()) == ["Mode", "Region"]
    assert {kind.name for kind in plan_map(solve(chain()), "Region").lane_kinds} == {"East", HOSTILE, "No Region"}
    goods = [Commodity("tea", {"a": 2}, {"b": 2}), Commodity("rice", {"b": 5}, {"a": 5})]
    picture = plan_map(solve(Network.build([Arc("a", "b", cost=1, undirected=True)], commodities=goods)), "Product")
    assert [(lane.name, lane.details) for lane in picture.lanes] == [("b → a", "rice: 5"), ("a → b", "tea: 2")]


def test_values_beyond_the_colours_share_one():
    arcs = [Arc("plant", f"shop {n}", labels={"Carrier": f"c{n}"}) for n in range(1, 13)]
    network = Network.build(arcs, [Node("plant", 100), *(Node(f"shop {n}", -n) for n in range(1, 13))])
    names = [kind.name for kind in plan_map(solve(network), "Carrier").lane_kinds]
    assert names == [*(f"c{n}" for n in range(12, 4, -1)), "All others"]


def test_a_chosen_site_keeps_only_its_own_lanes_in_colour():
    picture = plan_map(solve(chain()), site="Berlin")
    assert [lane.name for lane in picture.lanes if not lane.kind.faint] == ["North → Berlin"]


def test_differences_show_a_change_of_mode_and_of_site():
    base = solve(chain())
    changed = {(lane.kind.name, lane.details) for lane in difference_map(base, solve(chain(rail_cost=3))).lanes}
    assert changed >= {("Carries less", "25 before, 0 now"), ("Carries more", "15 before, 40 now")}
    moved = kinds(difference_map(base, solve(chain(north_rent=500))))
    assert (moved["North"], moved["South"]) == ("Closes", "Opens")


def test_a_chain_across_180_degrees_stays_in_one_piece_on_its_own_land():
    picture = globe({"Taupo": (176.1, -38.7), "Fiji": (178, -17.8), "Sea": (-175, -30)}, [("Fiji", "Sea")])
    taupo, fiji, sea = sorted(picture.places, key=lambda place: place.node)
    assert 0 < taupo.x < fiji.x < sea.x < picture.view.width
    assert [is_land(picture, place.x, place.y) for place in (taupo, fiji, sea)] == [True, True, False]


def test_a_ring_round_the_world_leaves_one_edge_and_comes_back_at_the_other():
    picture = globe({"a": (0, 10), "b": (110, 20), "c": (-110, 30)}, ["ab", "bc", "ca"])
    (leaving, returning), *others = sorted((lane.pieces for lane in picture.lanes), key=len, reverse=True)
    assert [len(pieces) for pieces in others] == [1, 1]
    assert leaving[-1] - returning[0] == pytest.approx([360 * picture.view.scale, 0])


def test_one_city_has_a_true_scale_bar_and_no_outlines():
    picture = globe({"west": (10, 60), "east": (10.1, 60)})
    west, east = sorted(place.x for place in picture.places)
    assert picture.scale_bar[1] == "500 m"
    assert (east - west) / picture.scale_bar[0] * 0.5 == pytest.approx(6371 * math.radians(0.1) / 2, rel=1e-3)
    assert "Natural Earth" not in svg(picture, "")


def test_a_single_place_is_shown_in_its_country():
    picture = globe({"Madrid": (-3.7, 40.4)})
    assert is_land(picture, picture.places[0].x, picture.places[0].y)
    assert "Natural Earth" in svg(picture, "")


def test_plain_positions_get_no_outlines_and_places_without_one_are_named():
    network = Network.build([Arc("a", "b"), Arc("b", "c")], [Node("a", x=0, y=0), Node("b", x=10, y=50)])
    picture = network_map(network)
    a, b = sorted(picture.places, key=lambda place: place.node)
    assert (a.y - b.y) / (b.x - a.x) == pytest.approx(5)
    assert outlines(picture.view, 20, 1) == []
    assert picture.notes == ("Left out with their lanes: 1 place with no position (c).",)


def test_a_network_without_positions_runs_from_left_to_right():
    network = Network.build([Arc("b", "c"), Arc("c", "b"), Arc("a", "b"), Arc("c", "d"), Arc("a", "d"), Arc("d", "d")])
    assert not has_positions(network)
    assert [place.name for place in sorted(network_map(network).places, key=lambda place: place.x)] == list("abcd")


def test_only_the_largest_lanes_are_drawn_with_a_note():
    picture = plan_map(solve(chain()), most=2)
    assert [lane.details for lane in picture.lanes] == ["30", "25"]
    assert "Only 2 of the 4 lanes are drawn: the largest." in picture.notes


def test_names_stay_text_in_both_drawings():
    picture = plan_map(solve(chain()), "Region")
    drawing = ElementTree.fromstring(svg(picture, HOSTILE))
    assert drawing.find(".//b") is None
    assert [text.text for text in drawing.iter("text")].count(HOSTILE.replace("\x07", "\ufffd")) == 2
    figure = chart(picture)
    assert {trace.type for trace in figure.data} == {"scatter"}
    words = [
        word for trace in figure.data for word in (trace.name or "", *(trace.text or ()), *(trace.hovertext or ()))
    ]
    assert sum("&lt;b&gt;&#36;x" in word for word in words) >= 3
    assert not any("$" in word or "%{" in word for word in words)


@pytest.mark.parametrize("name", ["no_way_to_deliver", "endless_rebate", "refinery_recycle", "building_ahead"])
def test_every_kind_of_answer_shows_all_its_places_inside_the_picture(name):
    network = samples()[name].network
    picture = plan_map(solve(network))
    assert kinds(picture).keys() == set(network.nodes.names)
    assert all(0 < place.x < picture.view.width and 0 < place.y < picture.view.height for place in picture.places)
