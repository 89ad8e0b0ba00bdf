"""Labels stay with their rows."""

import numpy as np
import pytest

import netflow
from netflow import Arc, LimitError, Network, Node
from netflow.formats import document

NETWORK = Network.build(
    [
        Arc("a", "b", cost=2, labels={"Mode": "Rail", "Miles": 120}),
        Arc("a", "b", cost=1),
        Arc("b", "c", labels={"Mode": "Van"}),
    ],
    [Node("a", 3), Node("c", -3, labels={"Region": "West"})],
    currency="$",
)


def test_a_row_has_only_the_labels_that_it_was_given_as_text():
    assert [arc.labels for arc in NETWORK.arcs] == [{"Mode": "Rail", "Miles": "120"}, {}, {"Mode": "Van"}]
    assert [node.labels for node in NETWORK.nodes] == [{}, {"Region": "West"}, {}]
    assert len({*NETWORK.arcs}) == 3


def test_labels_follow_their_rows_through_sorting_and_adding():
    assert NETWORK.arcs.take(np.array([2, 0])).labels["Mode"].tolist() == ["Van", "Rail"]
    longer = NETWORK.with_arcs([Arc("a", "c", labels={"Carrier": "X"})])
    assert longer.arcs.labels["Mode"].tolist() == ["Rail", "", "Van", ""]
    assert longer.arcs.labels["Carrier"].tolist() == ["", "", "", "X"]


def test_labels_are_saved_and_tell_networks_apart():
    assert document.loads("saved", document.dumps(NETWORK)) == NETWORK
    assert Network.build([Arc("a", "b", labels={"Mode": "Rail"})]) != Network.build([Arc("a", "b")])


def test_labels_change_no_answer():
    assert netflow.solve(NETWORK).objective == 3


def test_a_different_label_on_every_row_is_refused():
    with pytest.raises(LimitError, match="201 different labels"):
        Network.build([Arc("a", "b", labels={f"note {n}": "x"}) for n in range(201)])
