import pytest

from netflow.formats import Choices, preview, read
from tests.formats.helpers import book, lanes, supplies, uploads

FILES = uploads("Origin,Destination,Cost,Carrier\na,b,1,Acme\n", "Node,Imbalance\na,-1\nb,1\n")


def test_a_preview_explains_each_column_even_when_reading_fails():
    shown = preview(*FILES)
    arcs, nodes = shown.tables
    assert (shown.network, len(shown.faults)) == (None, 1)
    assert (arcs.kind, arcs.sample, nodes.kind) == ("arcs", (("a", "b", "1", "Acme"),), "nodes")
    assert [column.field for column in arcs.columns] == ["from", "to", "cost", None]
    assert nodes.columns[1].reason == "its meaning is unclear"


def test_an_answer_settles_its_question_in_the_preview_and_in_read():
    (question,) = preview(*FILES).questions
    assert question.severity == "error"
    choices = Choices() | Choices(**question.remedies[0].options)
    assert supplies(preview(*FILES, choices=choices).network) == {"a": 1, "b": -1}
    assert supplies(read(*FILES, **choices.keywords())) == {"a": 1, "b": -1}


@pytest.mark.parametrize(
    "texts",
    [
        ["from,to,foo\na,b,1\n"],
        ["from,to,Freight cost,Handling cost\na,b,1,2\n"],
        ["from,to,cost,cost\na,b,1,2\n"],
        ["from\tto\tcost\na\tb\t1,234\n"],
        ["from,to,ratio\na,b,2\na,c,1\n"],
        ["from,to,cost\na,b,1\n", "from,to,cost\na,b,2\n"],
        ["from,to,cost\na,b,1\n", "node,date,demand\nb,01/02/2026,2\n"],
        ["from,to,cost\na,b,1\n", "node,demand,price,penalty\nb,1,2,3\n"],
        ["from,to,cost\na,b,1\n", "node,month,date,demand\nb,Jan,2026-01-05,2\n"],
        ["from,to,cost,Transit days\na,b,1,3\n", "node,month,demand\nb,Jan,2\n"],
        ["from,to,recipe\na,c,4\nb,c,1\n"],
        ["from,to,cost\na,b,1\n", "node,zork\nb,2\n"],
        ["from,to,cost,product\na,b,1,x\n"],
    ],
)
def test_every_offered_answer_leads_to_a_network(texts):
    (question,) = preview(*uploads(*texts)).questions
    for answer in question.remedies:
        assert preview(*uploads(*texts), choices=Choices(**answer.options)).faults == ()


def test_a_column_can_be_given_another_field_and_then_be_ignored():
    file = book(Lanes=[["from", "to", "cost", "capacity"], ["a", "b", 1, 2]])
    choices = Choices()
    for header, field, expected in (
        ("capacity", "cost", (float("inf"), 2)),
        ("cost", "capacity", (1, 2)),
        ("capacity", None, (1, 0)),
    ):
        choices |= preview(file, choices=choices).tables[0].assign(header, field)
        assert lanes(preview(file, choices=choices).network) == [("a", "b", *expected)]


def test_an_ignored_column_does_not_fall_back_to_the_field_of_its_header():
    (file,) = uploads("from,to,cost\na,b,1\n")
    choices = preview(file).tables[0].assign("cost", "capacity")
    choices |= preview(file, choices=choices).tables[0].assign("cost", None)
    assert lanes(preview(file, choices=choices).network) == [("a", "b", float("inf"), 0)]


def test_a_table_can_be_left_out():
    choices = preview(*FILES).tables[1].read_as("ignore")
    assert supplies(preview(*FILES, choices=choices).network) == {}


def test_a_file_that_cannot_be_opened_gives_only_faults(tmp_path):
    shown = preview(tmp_path / "nothing.csv", tmp_path)
    assert (shown.tables, len(shown.faults)) == ((), 2)
