from xml.etree import ElementTree

import pytest

from netflow import Arc, Network
from netflow.samples import samples
from netflow.ui.views import thumbnail


def dots(network):
    picture = ElementTree.fromstring(thumbnail.svg(network))
    return [(float(dot.get("cx")), float(dot.get("cy"))) for dot in picture.findall("{*}circle")]


@pytest.mark.parametrize("sample", samples().values(), ids=lambda sample: sample.name)
def test_a_samples_thumbnail_is_small_and_holds_every_node(sample):
    found = dots(sample.network)
    assert len(found) == len(sample.network.nodes)
    assert all(0 < x < thumbnail.WIDTH and 0 < y < thumbnail.HEIGHT for x, y in found)
    assert len(thumbnail.svg(sample.network)) < 8_000


def test_flow_runs_left_to_right_though_there_is_a_cycle():
    network = Network.build([Arc(*ends) for ends in ("bt", "ba", "ab", "sa", "tt")])
    left_to_right = sorted(zip(dots(network), network.nodes.names, strict=True))
    assert [name for _, name in left_to_right] == list("sabt")
