import pytest

from netflow.ui.views.importing import totals
from tests.formats.helpers import parse


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("node,supply\na,0", "No supply or demand is given."),
        ("node,supply,demand\na,1200,\nb,,900.5", "Supply 1,200, demand 900.5."),
        ("node,supply,demand\na,inf,\nb,,9", "Supply without limit, demand 9."),
        ("node,demand\nb,9", "No supply is given, demand 9."),
        ("commodity,source,sink,demand\ntea,a,b,3\nrice,a,b,4", "Supply 7, demand 7."),
        (
            "node,month,supply,demand\na,,7,\na,Feb,2,\nb,Jan,,3\nb,Feb,,4",
            "Supply 7 in each period and 2 more, demand 7.",
        ),
    ],
)
def test_the_totals_count_every_kind_of_amount(table, words):
    assert totals.in_words(parse("from,to,cost\na,b,1", table)) == words
