import pytest

from netflow.formats import Choices, Upload, read, reading_file
from netflow.ui.views.importing.draft import Draft
from tests.formats.helpers import lanes, uploads

PLACES = tuple(uploads("node,x,y,supply\nP,0,0,9\nQ,30,0,9\n", "node,x,y,demand\nA,3,4,2\nB,30,10,3\n"))
MADE = "a.csv to b.csv"


def started(*files):
    draft = Draft()
    draft.read(tuple(uploads(*files)), Choices())
    return draft


def with_reading():
    reading = read(*PLACES, connect=[("a.csv", "b.csv")], nearest=1, columns={"cost": "distance * 2"}).reading
    draft = started(*PLACES)
    draft.add((Upload("reading.json", reading_file.dumps(reading)),))
    return draft


def test_an_option_of_an_uploaded_reading_can_be_taken_back():
    draft = with_reading()
    assert lanes(draft.preview.network, "cost") == [("P", "A", 10), ("Q", "B", 20)]
    draft.set_options(nearest=None)
    assert len(draft.preview.network.arcs) == 4
    draft.set_options(within=0.0)
    assert draft.preview.reading.within == 0


@pytest.mark.parametrize("is_saved", [True, False])
def test_disconnecting_forgets_what_was_chosen_for_the_lanes(is_saved):
    draft = with_reading() if is_saved else started(*PLACES)
    draft.connect([("a.csv", "b.csv")])
    draft.set_options(within=11.0)
    draft.try_formula(draft.preview.tables[2].assign("distance + 1", "cost"), "distance + 1", "box")
    assert lanes(draft.preview.network, "cost") == [("P", "A", 6), ("Q", "B", 11)]
    draft.connect([], MADE)
    assert ["no arcs" in fault for fault in draft.preview.faults] == [True]


@pytest.mark.parametrize(("formula", "said"), [("miles * 2", "no such column"), ("km * (2", 'The formula lacks a ")"')])
def test_a_formula_that_fits_no_column_leaves_the_reading_as_it_was(formula, said):
    draft = started("from,to,cost,km\na,b,1,7\n")
    before = draft.preview
    draft.try_formula(before.tables[0].assign(formula, "cost"), formula, "box")
    assert draft.preview is before
    assert said in draft.refusals["box"]


def test_a_wrong_formula_on_made_lanes_is_told_of_their_distance():
    draft = with_reading()
    draft.try_formula(draft.preview.tables[2].assign("miles * 2", "cost"), "miles * 2", "box")
    assert 'Use "distance".' in draft.refusals["box"]


def test_a_formula_is_added_and_removed():
    draft = started("from,to,cost,km\na,b,1,7\n")
    draft.try_formula(draft.preview.tables[0].assign("km * 2", "capacity"), "km * 2", "box")
    assert lanes(draft.preview.network) == [("a", "b", 14, 1)]
    draft.choose(draft.preview.tables[0].assign("km * 2", None))
    assert lanes(draft.preview.network) == [("a", "b", float("inf"), 1)]


def test_a_file_that_is_no_reading_is_refused_and_changes_nothing():
    draft = started("from,to,cost\na,b,1\n")
    draft.use_reading(draft.files[0])
    assert "holds no reading" in draft.refusals["reading"]
    assert draft.choices == Choices()
