import csv
import re

import pytest
from playwright.sync_api import expect

from netflow.model import limits
from tests.browser import steps

pytestmark = pytest.mark.browser

SMALL = "from,to,cost\n=1+1,t,4\n"
TOO_LARGE_TO_DRAW = SMALL + "".join(f"t,n{number},1\n" for number in range(limits.DRAWING_ARCS))


@pytest.mark.parametrize(
    ("route", "arcs", "button"),
    [
        ("", SMALL, "Download lanes"),
        ("transportation", SMALL, "Download matrix"),
        ("draw", TOO_LARGE_TO_DRAW, "Download arcs at the node"),
    ],
    ids=["answer", "matrix editor", "arc editor"],
)
def test_a_tables_only_download_keeps_a_formula_as_text(page, app, route, arcs, button):
    steps.visit(page, app, route)
    steps.upload(page, ("arcs.csv", arcs), ("nodes.csv", "node,supply\n=1+1,1\nt,-1\n"))
    expect(steps.answer(page)).to_contain_text(re.compile("cost ?4"))
    table = page.get_by_test_id("stDataFrame").first
    table.hover()
    expect(table.get_by_role("button", name="Search")).to_be_visible()
    expect(page.get_by_test_id("stDataFrame").get_by_label("Download")).to_have_count(0)
    rows = list(csv.reader(steps.download(page, button).read_text(encoding="utf-8-sig").splitlines()))
    assert rows[1][0] == "'=1+1"
