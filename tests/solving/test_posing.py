import pytest

import netflow
from netflow import Arc, Network, Node

CHAIN = [Arc("a", "b", 2), Arc("b", "c", 7), Arc("c", "d", 5), Arc("a", "a", 1)]


@pytest.mark.parametrize(
    ("nodes", "options", "value"),
    [
        ([], {}, 2),
        ([Node("b", 4), Node("c", -6)], {}, 4),
        ([Node("b", role="source"), Node("c", role="sink"), Node("a", 1)], {}, 7),
        ([Node("b", 3, role="source")], {}, 3),
        ([Node("a", role="source")], {"sources": "b"}, 5),
        ([], {"sources": ["b"], "sinks": ["c", "d"]}, 7),
    ],
)
def test_options_come_before_roles_then_supplies_then_open_ends(nodes, options, value):
    assert netflow.solve(Network.build(CHAIN, nodes), "max-flow", **options).objective == value


def test_a_supply_that_is_set_aside_gets_a_notice():
    result = netflow.solve(Network.build(CHAIN, [Node("a", 1)]), "max-flow", sources="b")
    assert result.notices == ("With these sources and sinks, the supply or demand at a is not used.",)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ("max-flow", {"sources": "aa"}, 'Did you mean "a"'),
        ("max-flow", {"sources": "b", "sinks": "b"}, "both source and sink"),
        ("max-flow", {"sources": "d"}, "No sink could be found"),
        ("min-cost", {"sources": "a"}, "takes no chosen source"),
    ],
)
def test_impossible_terminals_are_refused(problem, options, message):
    with pytest.raises(netflow.InputError, match=message):
        netflow.solve(Network.build(CHAIN), problem, **options)


def test_a_source_with_no_supply_may_send_any_amount():
    result = netflow.solve(Network.build(CHAIN, [Node("b", role="source"), Node("d", -5)]))
    assert (result.problem, result.flow_value) == ("min-cost", 5)
    assert "any amount: b" in result.notices[-1]
