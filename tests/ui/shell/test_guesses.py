"""A guess stands beside the answer on every page, and near the top of every report."""

from dataclasses import replace
from html import escape
from urllib.parse import parse_qsl

import openpyxl
import pytest
from streamlit.testing.v1 import AppTest

import netflow
from netflow.model.notices import guess, guesses
from netflow.samples import APP_FOLDER, samples, samples_for
from netflow.ui.shell import links
from netflow.ui.shell.routes import ROUTES

GUESS = guess('The column "<b>Toll</b>" is ignored.')
WITH_AN_ANSWER = [name for name in ROUTES if name not in ("home", "import_files", "exercises")]

pytestmark = pytest.mark.filterwarnings("ignore::netflow.NetflowWarning")


def guessed(sample):
    return replace(sample.network, notices=(GUESS, "A blank row was skipped."))


def opened(page, sample=None, **settings):
    """The page, reached by a link to a network with a guess."""
    sample = sample or next(iter(samples_for(page)), samples()["plants_to_shops"])
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.session_state["folded_page"] = None  # The whole page, as after a scroll.
    app.query_params.update(parse_qsl(links.query(guessed(sample), None, {**sample.settings, **settings})))
    return app.switch_page(ROUTES[page].file).run()


def mentions(app):
    """For each element that holds the guess, whether it is the box beside the answer."""
    return ["nf-guesses" in html.proto.body for html in app.get("html") if escape(GUESS) in html.proto.body]


@pytest.mark.parametrize(
    ("page", "settings"),
    [
        *((page, {}) for page in WITH_AN_ANSWER),
        *((page, {"your_turn": True}) for page in ("network_simplex", "maximum_flow", "compaction")),
        ("maximum_flow", {"compact_first": True}),
    ],
    ids=str,
)
def test_a_guess_is_shown_once_until_it_is_dismissed(page, settings):
    app = opened(page, **settings)
    assert mentions(app) == [True]
    app.button(key="dismiss_guesses").click().run()
    assert mentions(app) == []
    assert guesses(app.session_state["workspace"].network.notices) == ()


def test_a_guess_is_shown_beside_the_boundaries_of_several_horizons():
    timed = next(sample for sample in samples_for("efficient_boundary") if sample.network.arcs.transit_time.any())
    app = opened("efficient_boundary", timed, boundary_view="Compare horizons")
    assert app.multiselect[-1].label == "Horizons to compare"
    assert mentions(app) == [True]


def test_a_sample_that_stands_in_does_not_get_the_visitors_guess():
    assert mentions(opened("multicommodity", samples()["plants_to_shops"])) == []


def test_a_guess_goes_with_the_compact_network():
    app = opened("compaction")
    next(button for button in app.button if button.label.startswith("Carry it")).click().run()
    network = app.session_state["workspace"].network
    assert (network.title.endswith("(compact)"), guesses(network.notices)) == (True, (GUESS,))


def test_a_pasted_matrix_keeps_its_guess_through_an_edit():
    app = opened("transportation")

    def submit(label, text, button):
        next(area for area in app.text_area if area.label == label).set_value(text)
        next(each for each in app.button if each.label == button).click().run()
        return app.session_state["workspace"].network

    pasted = submit("Matrix", ",Bern,Graz,Supply\nLyon,4,5,30\nMetz,6,7,25", "Open as my network")
    renamed = submit("Rows", "Nice\nMetz", "Apply")
    assert "No demands were given, so each is 1." in guesses(pasted.notices)
    assert GUESS not in pasted.notices
    assert (renamed.nodes.names[0], guesses(renamed.notices)) == ("Nice", guesses(pasted.notices))


def test_the_workbook_has_the_guess_once_straight_after_the_answer(tmp_path):
    netflow.report(guessed(samples()["plants_to_shops"]), tmp_path / "report.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "report.xlsx").worksheets[0].values)
    answer = [item for item, _ in rows].index("Answer")
    assert [number for number, (_, value) in enumerate(rows) if value == GUESS] == [answer + 1]
    assert ("Notice", "A blank row was skipped.") in rows


def test_the_html_report_has_the_guess_as_text_above_the_drawing(tmp_path):
    netflow.report(guessed(samples()["plants_to_shops"]), tmp_path / "report.html")
    top = (tmp_path / "report.html").read_text(encoding="utf-8").split("<svg")[0]
    assert top.count(escape(GUESS)) == 1
