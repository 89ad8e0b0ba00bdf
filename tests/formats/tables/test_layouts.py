import math

import pytest

from netflow.cli.flags import with_flags
from netflow.formats import Upload
from tests.formats.helpers import lanes, noticed, parse, places, refusal, supplies

PLAIN = "from,to,capacity,cost\nNew York,b,10,2\nb,c,,3\nNew York,c,4,9\n"
LANES = [("New York", "b", 10, 2), ("b", "c", math.inf, 3), ("New York", "c", 4, 9)]

FORMS = {
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", "|"),
    "declared separator": "sep=:\n" + PLAIN.replace(",", ":"),
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.rstrip(),
    "upper-case header": PLAIN.replace("from,to,capacity,cost", "FROM,TO,CAPACITY,COST"),
    "padding": PLAIN.replace(",", " , "),
    "padded quotes": PLAIN.replace("b,", '"b", ').replace(',"b', ', "b'),
    "title": "Lanes from plants to shops, 2024\n\n" + PLAIN,
    "padded titles": "Lane costs,,,\nAuthor:,Ann,,\nSource:,ERP,Date:,today\n,,,\n" + PLAIN,
    "group headings": "Lane,,Limits,Money\n" + PLAIN,
    "comments": "# from, to and cost\n" + PLAIN.replace("b,c", "# the rest, later\nb,c"),
    "empty rows": PLAIN.replace("\n", "\n\n,,,\n"),
    "empty columns": "".join(f",,{line.replace(',', ',,', 2)},\n" for line in PLAIN.splitlines()),
    "index": "".join(f"{i - 1 if i else ''},{line}\n" for i, line in enumerate(PLAIN.splitlines())),
    "index without a header cell": "".join(f"{i}," * bool(i) + f"{x}\n" for i, x in enumerate(PLAIN.splitlines())),
    "total": PLAIN + "Total,,14,14\n",
    "total under to": PLAIN + ",Grand total:,14,14\n",
    "unlabelled total": PLAIN + ",,14,14\n",
    "footer": PLAIN + "\nExported 2024-01-05\n",
    "footer with a comma": PLAIN + "\nSource: ERP, January 2024\n",
    "row count": PLAIN + "(3 rows)\n",
    "units row": PLAIN.replace("cost\n", "cost\n,,(t),EUR/t\n"),
    "section heading": PLAIN.replace("b,c,", "\nSecond leg:\nb,c,"),
    "repeated header": PLAIN.replace("b,c,", "from,to,capacity,cost\nb,c,"),
    "markdown": "| from | to | capacity | cost |\n|---|:--|--:|---|\n"
    + "".join(f"| {line.replace(',', ' | ')} |\n" for line in PLAIN.splitlines()[1:]),
    "left-aligned": (
        "from      to  Max flow  Unit cost\n"
        "New York  b   10        2\n"
        "b         c             3\n"
        "New York  c   4         9\n"
    ),
    "right-aligned": (
        "       from to  capacity  cost\n"
        "0  New York  b      10.0     2\n"
        "1         b  c       NaN     3\n"
        "2  New York  c       4.0     9\n"
    ),
    "single spaces": 'from to cost capacity\n"New York" b 2 10\nb c 3\n"New York" c 9 4\n',
    "aligned under a title": (
        "My lanes, 2024\n"
        "\n"
        "from      to  capacity  cost\n"
        "--------  --  --------  ----\n"
        "New York  b   10        2\n"
        "b         c   inf       3\n"
        "New York  c   4         9\n"
    ),
    "code fence": f"```csv\n{PLAIN}```\n",
    "no-break space": PLAIN.replace(" ", "\xa0", 1),
    "commented header": "# from,to,capacity,cost\n" + PLAIN.partition("\n")[2],
    "whole lines quoted": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_layout_gives_the_same_arcs(form):
    network = parse(FORMS[form])
    assert lanes(network) == LANES
    assert len(network.nodes) == 3


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_accents_survive_each_encoding(encoding):
    text = "from;to;cost\nZürich;Besançon;5 €\n"
    assert lanes(parse(Upload("a", text.encode(encoding))), "cost") == [("Zürich", "Besançon", 5)]


@pytest.mark.parametrize(("name", "encoding"), [("Новосибирск", "cp1251"), ("東京の倉庫", "cp932"), ("Łódź", "cp1250")])
def test_a_guessed_code_page_is_reported_and_can_be_chosen(name, encoding):
    file = Upload("a", f"from,to\n{name},b\n".encode(encoding))
    assert noticed(parse(file), "--encoding")
    assert parse(file, encoding=encoding).arcs[0].tail == name


def test_a_stray_byte_does_not_garble_the_rest():
    network = parse(Upload("a", "from,to\nZürich,Besançon\n".encode() + b"Gen\xe8ve,b\n"))
    assert network.nodes.names[:3] == ("Zürich", "Besançon", "Genève")


def test_accents_stored_apart_make_no_second_node():
    assert len(parse("from,to\na,Orl\u00e9ans\nOrle\u0301ans,b\n").nodes) == 3


def test_numbered_nodes_keep_their_order_and_their_leading_zeros():
    assert parse("from,to\n3,0\n2,3\n0,1\n").nodes.names == ("3", "0", "2", "1")
    assert parse("from,to\n1,01\n0,00\n").nodes.names == ("1", "01", "0", "00")


def test_names_stay_text():
    assert parse("from,to\n007,NA\n1e3,true\nTotal,#1\n").nodes.names == ("007", "NA", "1e3", "true", "Total", "#1")


def test_nodes_called_source_and_sink_are_not_taken_for_a_header():
    network = parse("from,to,capacity\nsource,a,1\n\nsource,sink,\na,sink,2\n")
    assert [arc.tail for arc in network.arcs] == ["source", "source", "a"]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,cost\na,b,1\n\nnode,supply\na,5\nb,-5\n",
        "Nodes\nnode,supply\na,5\nb,-5\n\nArcs\nfrom,to,cost\na,b,1\n",
        "from,to,cost,,node,supply\na,b,1,,a,5\n,,,,b,-5\n",
        "from  to  cost\na     b   1\n\nnode  supply\na     5\nb     -5\n",
    ],
)
def test_tables_may_stand_below_or_beside_each_other(text):
    network = parse(text)
    assert (lanes(network, "cost"), supplies(network)) == ([("a", "b", 1)], {"a": 5, "b": -5})


def test_rows_are_counted_as_an_editor_counts_them():
    error = refusal('Title\n\nfrom,to,cost\n"two\nlines",b,1\n\nb,c,oops\n')
    assert places(error) == [("a.csv", 7, "cost")]


def test_a_row_that_lacks_an_end_is_an_error_even_at_the_foot():
    assert places(refusal("from,to,cost\na,b,1\nb,,2\nb,,\n")) == [("a.csv", 3, "to"), ("a.csv", 4, "to")]


def test_an_unclosed_quotation_mark_does_not_swallow_the_rest():
    assert places(refusal('from,to,cost\na,b,1\nb,"c,2\nc,d,3\n')) == [("a.csv", 3, None)]


def test_a_row_with_more_cells_than_headers_is_an_error():
    assert refusal("from,to,capacity,cost\na,b,5,2\nb,c,1,200,3\nc,d,7,1\n").faults[0].row == 3


def test_a_table_without_a_header_is_asked_about_and_can_be_answered():
    text = "1 2 10 3\n2 3 20 4\n"
    assert "cost=column 3" in with_flags(refusal(text))
    network = parse(text, columns={"capacity": "column 3", "cost": "column 4"})
    assert lanes(network) == [("1", "2", 10, 3), ("2", "3", 20, 4)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"from,to\n", "no arcs"),
        (b"\x00\x01\x02\xff" * 9, "text"),
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0", "damaged"),
        (b"\x1f\x8b\x08junk", "gzip"),
        (b"PK\x03\x04junk", "damaged"),
        (b"<html><body>", "HTML"),
        (b"Dear reader, this is a letter.\n", "not a table"),
        (b"node,supply\na,1\n", "from and to"),
    ],
)
def test_what_is_not_a_network_is_refused_with_its_cause(data, cause):
    error = refusal(Upload("thing", data))
    assert cause in str(error)
    assert error.faults[0].file == "thing"
