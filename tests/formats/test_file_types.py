import textwrap

import pytest

from netflow.formats import Upload, archives
from tests.formats.helpers import lanes, parse, refusal

PROSE = (
    "Dear Ann, the cost of moving goods from the plant to the shops rose by 12% in 2026, and the capacity of the depot "
    "is now a limit. Supply is short, demand is high, and we have 1,200 pallets waiting. Could you look at the lanes "
    "from Derby to Leeds, and tell me which source to use? I need the answer by Friday."
)


def packed(*names):
    return archives.packed(
        "file", tuple(Upload(name, b"application/vnd.oasis.opendocument.text") for name in names)
    ).data


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"%PDF-1.7\n1 0 obj", "a PDF document"),
        (b"\x89PNG\r\n\x1a\n", "a picture"),
        (b"GIF89a\1\0", "a picture"),
        (b"{\\rtf1\\ansi from,to}", "a document"),
        (packed("[Content_Types].xml", "word/document.xml"), "a document"),
        (packed("[Content_Types].xml", "ppt/presentation.xml"), "a document"),
        (packed("mimetype", "content.xml", "META-INF/manifest.xml"), "a document"),
        (b"<html><body>Hello</body></html>", "XML or HTML"),
        (bytes(range(256)), "binary data"),
        (b" 3 2\n 30 100.\n 30 140.\n 30 90.\n 20\n 60.0 100.0 80.0\n 25\n 150.0 50.0 125.0\n", "a list of numbers"),
        (b"2 2\ncapacity 75\n9 75\n14\n6.5 3.5\n87\n3.25 5.0\n", "a list of numbers"),
        (PROSE.encode(), "running text"),
        (PROSE.replace(". ", ".\n\n").encode("utf-16"), "running text"),
        (f"Memo\n\n{textwrap.fill(PROSE, 60)}\n\nRegards,\nBob".encode(), "running text"),
    ],
)
def test_a_file_that_is_no_table_is_told_so_with_the_known_formats(data, kind):
    (fault,) = refusal(Upload("data.csv", data)).faults
    assert f"This is {kind}" in fault
    assert all(name in fault for name in ("CSV", "XLSB", "Parquet", "GML", "DIMACS"))
    assert not fault.remedies


@pytest.mark.parametrize(
    "text",
    [
        "from to capacity cost\n1 2\n2 3 4 5\n3 4 6",
        "1 2\n2 3\n3 4\n",
        f"{PROSE}\n\nfrom,to,cost\n1,2,5\n2,3,5\n3,4,5",
        f"{PROSE}\n\nfrom to cost\n1 2 5\n2 3 5\n3 4 5",
        "from, to, what the driver has to know\n"
        + "".join(f"{n}, {n + 1}, ring the bell at the back door and then wait\n" for n in (1, 2, 3)),
        "PAR1,from,to\nx,1,2\ny,2,3\nz,3,4",
    ],
)
def test_a_ragged_or_wordy_table_is_still_read(text):
    assert [lane[:2] for lane in lanes(parse(text))] == [("1", "2"), ("2", "3"), ("3", "4")]
