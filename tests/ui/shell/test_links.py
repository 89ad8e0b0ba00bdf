import base64
import gzip
import json
from urllib.parse import parse_qsl

import pytest

import netflow
from netflow import Arc, Network
from netflow.model import limits
from netflow.model.notices import guess, guesses
from netflow.samples import samples
from netflow.ui.scenes.runs import scene_of_run
from netflow.ui.shell import links
from tests.browser.steps import HOSTILE_NAMES


def followed(query, **more):
    return links.parse(dict(parse_qsl(query)) | more)


def packed(data):
    return base64.urlsafe_b64encode(gzip.compress(data)).decode()


def with_arcs(text):
    return b'{"format": "netflow", "version": 1, "arcs": [' + text + b"]}"


def test_the_link_that_unpacks_to_most_still_opens():
    network = Network.build([Arc("a", "b")], description="x" * 3_990_000)
    assert followed(links.query(network, None, {})).source == network
    assert links.LONGEST * 3 / 4 * 1_032 < limits.LINK_BYTES


def test_a_link_carries_the_guesses():
    network = Network.build([Arc("a", "b")], notices=(guess("A column was ignored."),))
    assert guesses(followed(links.query(network, None, {})).source.notices) == network.notices


def test_a_sample_is_named_with_only_the_choices_that_differ_from_its_own():
    sample = samples()["harvest_week"]
    assert links.query(sample.network, sample.name, {"horizon": 5}) == "sample=harvest_week"
    link = followed(links.query(sample.network, sample.name, {"horizon": 7, "sources": ("Farm",)}), frame="3")
    assert link == links.Link(sample, {"horizon": 7, "sources": ("Farm",)}, 2)


def test_a_small_network_travels_whole():
    network = Network.build([Arc(*HOSTILE_NAMES[:2], "1/3", cost="0.1")], title="Ünïcode & more")
    assert followed(links.query(network, None, {})).source == network


def test_a_large_network_has_no_link():
    assert links.query(Network.build([Arc(str(i), str(i + 1)) for i in range(600)]), None, {}) is None


def test_an_address_without_a_network_is_no_link():
    assert links.parse({"embed": "true"}) is None


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"sample": "../../etc"}, "does not exist"),
        ({"network": "é"}, "damaged"),
        ({"network": packed(b'{"format": "netflow", "version": 1, "arcs": []}')[:-9]}, "The link"),
        ({"network": packed(with_arcs(b'{"from": "a", "to": "b", "cost": 1e999999999}'))}, "exponent"),
        ({"network": packed(with_arcs(b"{}," * 1_000 + b"{}"))}, "more than a link may"),
        ({"network": packed(with_arcs(b" " * limits.LINK_BYTES))}, "more than a link may"),
        ({"network": packed(gzip.compress(with_arcs(b"")))}, "not hold a netflow JSON"),
        ({"network": packed(b"p min 4000000 1\na 1 2 0 1 1\n")}, "not hold a netflow JSON"),
        ({"network": "A" * 20_000}, "too long"),
        ({"sample": "first_pivots", "step": "-1"}, "whole number"),
        *(
            ({"sample": "first_pivots", "with": text}, "can't be read")
            for text in (
                "[",
                "[]",
                '{"horizon":"x"}',
                '{"sources":"A"}',
                '{"budget":NaN}',
                '{"problem":[1]}',
                "[" * 5_000,
            )
        ),
    ],
)
def test_what_a_link_carries_is_checked(parameters, words):
    with pytest.raises(netflow.InputError, match=words):
        links.parse(parameters)


@pytest.mark.parametrize(
    ("page", "parameters", "added"),
    [
        ("maximum_flow", {"sample": "taking_flow_back"}, {"flow_method": "augmenting"}),
        ("maximum_flow", {"sample": "downhill"}, {}),
        ("network_simplex", {"sample": "cheapest_first"}, {}),
        ("network_simplex", {"sample": "first_pivots"}, {"first_tree": "big-m"}),
    ],
)
def test_a_link_from_before_a_page_had_its_choices_opens_what_it_did(page, parameters, added):
    link = links.on_page(links.parse(parameters | {"step": "5"}), page)
    assert (link.settings, link.step) == (added, 4)


@pytest.mark.parametrize(
    ("sample", "method"), [("first_digits", "bit-scaling"), ("six_cases", "gub"), ("tied_routes", "bins")]
)
def test_a_released_link_counts_the_steps_of_the_method_and_not_the_frames(sample, method):
    result = netflow.solve(samples()[sample].network, method=method, record=True)
    scene = scene_of_run(result)
    frames = json.loads(scene.to_json())["frames"]
    assert len(frames) > len(result.trace)
    for number, step in list(enumerate(result.trace, 1))[1:]:
        assert step.line in frames[links.parse({"step": str(number)}).first_frame(scene)]["lines"]
    assert [links.parse({name: "9999"}).first_frame(scene) for name in ("step", "frame")] == [len(frames) - 1] * 2
    assert [links.parse({"frame": "3"}).first_frame(scene), links.parse({"step": "1"}).first_frame(scene)] == [2, 0]
