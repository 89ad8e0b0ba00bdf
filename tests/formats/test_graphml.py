from netflow.model.notices import guesses
from tests.formats.helpers import lanes, parse, refusal, supplies


def node(key, label):
    return (
        f'<node id="{key}"><data key="g"><y:Shape><y:NodeLabel>{label}<y:Model/></y:NodeLabel></y:Shape></data></node>'
    )


def group(key, label, inside, values=""):
    drawings = "".join(f"<y:GroupNode><y:NodeLabel>{text}</y:NodeLabel></y:GroupNode>" for text in (label, "Folder 1"))
    return (
        f'<node id="{key}" yfiles.foldertype="group">{values}<data key="g"><y:Realizers active="0">{drawings}'
        f'</y:Realizers></data><graph edgedefault="directed" id="{key}:">{inside}</graph></node>'
    )


def edge(tail, head, cost):
    return f'<edge source="{tail}" target="{head}"><data key="cost">{cost}</data></edge>'


def drawing(*parts):
    keys = '<key id="g" for="node" yfiles.type="nodegraphics"/><key id="cost" for="edge" attr.name="cost"/>'
    return f'<graphml xmlns:y="y">{keys}<graph edgedefault="directed">{"".join(parts)}</graph></graphml>'


INSIDE = node("n0::n0", "Mill") + group("n0::n1", "Yard", node("n0::n1::n0", "Depot")) + edge("n0::n0", "n0::n1::n0", 1)
SHOP = node("n1", "Shop")


def test_the_nodes_in_groups_form_one_network():
    network = parse(drawing(group("n0", "North", INSIDE), SHOP, edge("n0::n1::n0", "n1", 2)))
    assert lanes(network, "cost") == [("Mill", "Depot", 1), ("Depot", "Shop", 2)]
    assert network.nodes.names == ("Mill", "Depot", "Shop")


def test_an_edge_at_a_group_makes_it_a_node_and_is_a_guess():
    network = parse(drawing(group("n0", "North", INSIDE), SHOP, edge("n0", "n1", 2)))
    assert lanes(network, "cost")[1] == ("North", "Shop", 2)
    assert any('a group ("North")' in guess for guess in guesses(network.notices))


def test_the_supply_of_a_group_is_not_dropped():
    assert supplies(parse(drawing(group("n0", "North", INSIDE, '<data key="supply">5</data>')))) == {"North": 5}


def test_a_nested_graph_has_its_own_direction():
    inner = group("n0", "North", INSIDE).replace('"directed"', '"undirected"')
    assert [arc.undirected for arc in parse(drawing(inner, SHOP, edge("n0::n0", "n1", 2))).arcs] == [True, False]


def test_two_graphs_side_by_side_are_refused():
    assert "more than one graph" in str(refusal("<graphml><graph/><graph/></graphml>"))


def test_a_doctype_that_names_a_file_is_ignored():
    text = '<!DOCTYPE graphml SYSTEM "graphml.dtd">' + drawing(node("n0", "Mill"), SHOP, edge("n0", "n1", 2))
    assert lanes(parse(text), "cost") == [("Mill", "Shop", 2)]
