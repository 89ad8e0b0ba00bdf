import json

import netflow
from netflow import Amount, Arc, Commodity, Network, Node
from netflow.samples import samples
from netflow.ui.charts import sankey
from netflow.ui.scenes import answer, multicommodity
from netflow.ui.scenes.network import CROWDED_NODES, amount_captions


def looks(scene, channel):
    """The values that differ from the default in a still picture, by index."""
    data = json.loads(scene.to_json())
    changes = next((row[1:] for row in data["frames"][0]["set"] if data["channels"][row[0]] == channel), [])
    return dict(zip(changes[::2], changes[1::2], strict=True))


def by_name(scene, look):
    names = looks(scene, "node.0.name")
    return {names[node]: value for node, value in looks(scene, f"node.0.{look}").items()}


def picture(name, **options):
    return answer.scene(netflow.solve(samples()[name].network, **options))


def test_open_sites_have_a_gauge_and_closed_ones_a_cross():
    scene = picture("which_warehouses", max_open=2)
    assert by_name(scene, "fullness") == {"Central": 1, "South": round(40 / 60, 6)}
    assert by_name(scene, "badges") == {"North": ["closed"], "Coast": ["closed"]}
    assert by_name(scene, "note")["South"] == "40/60, fixed 130"


def test_without_a_plan_no_site_is_called_closed():
    scene = picture("which_warehouses", max_open=1)
    assert by_name(scene, "badges") == {}
    assert by_name(scene, "note")["South"] == "capacity 60, fixed 130"


def test_over_time_a_gauge_shows_the_busiest_period():
    amounts = [Amount("a", 9, period=0), Amount("a", 9, period=1), Amount("b", -2, period=0), Amount("b", -6, period=1)]
    network = Network.build([Arc("a", "b")], [Node("a", capacity=8)], amounts=amounts, period_names=("May", "June"))
    scene = answer.scene(netflow.solve(network))
    assert by_name(scene, "fullness") == {"a": 0.75}
    assert by_name(scene, "note") == {"a": "supply 18 in all, peak 6/8", "b": "demand 8 in all"}
    assert by_name(scene, "tooltip")["b"] == "demand 2 in May and demand 6 in June"


def test_an_undated_supply_beside_dated_demand_is_shown_as_a_rate():
    network = Network.build([Arc("a", "b")], [Node("a", 5)], amounts=[Amount("b", -2, period=1)])
    assert amount_captions(network)[network.nodes.index["a"]].note == "supply 5 per period"


def test_in_a_crowded_network_the_words_move_to_the_tooltip():
    shops = [Node(f"s{i}", -2, penalty=5) for i in range(CROWDED_NODES)]
    scene = answer.scene(netflow.solve(Network.build([Arc("p", s.name, 1) for s in shops], [Node("p", 99), *shops])))
    assert by_name(scene, "note") == {}
    assert by_name(scene, "tooltip")["s0"] == "demand 2, 1 short; penalty 5"


def test_one_commodity_shows_only_its_own_shortage_and_the_shared_supply():
    amounts = [Amount("p", 5), Amount("s", -4, "Tea", penalty=9), Amount("s", -4, "Rye", penalty=2)]
    network = Network.build(
        [Arc("p", "s", cost=1)], [], [Commodity(k, {}, {}) for k in ("Tea", "Rye")], amounts=amounts
    )
    tea, rye = (by_name(multicommodity.scene(netflow.solve(network), only), "note") for only in (0, 1))
    assert (tea, rye["s"]) == ({"p": "any +5", "s": "Tea −4"}, "Rye −4, 3 short")


def test_lanes_tell_their_yield_and_recipe():
    assert "flow 50\ncost 3\nyield 0.9" in looks(picture("spoilage"), "arc.0.label").values()
    assert "flow 120\ncost 0.5\n4 each" in looks(picture("bill_of_materials"), "arc.0.label").values()


def test_a_sankey_diagram_gives_a_node_no_amount_where_flow_is_lost():
    result = netflow.solve(samples()["spoilage"].network)
    assert "Open yard" in sankey.chart(result).data[0].node.label
    assert "A band is what is sent" in sankey.caption(result)
