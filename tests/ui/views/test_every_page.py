"""Every sample opens on every page, and either works there or the page says what it lacks."""

import logging

import pytest
from streamlit.testing.v1 import AppTest

from netflow.samples import APP_FOLDER, samples, samples_for
from netflow.ui.shell.routes import ROUTES


def quick_for_one_sample_of_each_page(sample):
    return pytest.param(
        sample, id=sample.name, marks=[pytest.mark.slow] * (sample.name != samples_for(sample.page)[0].name)
    )


@pytest.mark.parametrize("sample", [*map(quick_for_one_sample_of_each_page, samples().values())])
def test_the_sample_works_on_each_page_or_is_told_what_it_lacks(sample, caplog, subtests):
    """One visitor opens all the pages, since a new AppTest takes longer to start than a page does to run."""
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.query_params["sample"] = sample.name
    assert app.run().title[0].value == "Plan"  # A link to Home that names a network leads to its answer.
    for route in ROUTES.values():
        with subtests.test(route.name), caplog.at_level(logging.ERROR, "netflow"):
            caplog.clear()
            assert_works(app.switch_page(route.file).run(), sample, route, caplog)


def assert_works(app, sample, route, caplog):
    assert not app.exception
    assert [record.exc_text for record in caplog.records if record.name == "netflow"] == []
    assert app.title[0].value == ("netflow" if route.name == "home" else route.title)
    assert app.session_state["workspace"].sample == sample.name
    text = "".join(element.proto.body for element in app.main.get("html"))
    assert 'class="nf-box nf-error"' not in text
    if route.name not in ("home", "draw", "import_files", "exercises"):
        assert "nf-answer" in text
    if route.name == sample.page:
        assert "Showing the sample" not in text


@pytest.mark.parametrize("sample", samples().values(), ids=lambda sample: sample.name)
def test_a_sample_says_that_it_is_not_real(sample):
    assert any(words in sample.description.lower() for words in ("made up", "reconstructed"))
