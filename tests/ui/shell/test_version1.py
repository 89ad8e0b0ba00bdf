"""What a browser may still hold from the release that wrote version 1 documents.

That release made version1_browser.json from tests/formats/version1.json, with a scenario added. The stored
copy's text is the editor's, in which numbers are strings, and its earlier network is the server's.
tests/browser/test_projects.py opens that copy.
"""

import json
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

import netflow
from netflow import Change
from netflow.model.scenario import Scenario
from netflow.ui.shell import links
from tests.formats.test_document import FROZEN

KEPT = json.loads(Path(__file__).with_name("version1_browser.json").read_text(encoding="utf-8"))
NETWORK = replace(netflow.read(FROZEN), scenarios=(Scenario("Shut", (Change.close_node("idle"),)),))


def test_a_version_1_link_opens_whole():
    link = links.parse(dict(parse_qsl(KEPT["link"])))
    assert (link.source, link.settings) == (NETWORK, {"horizon": 3})
