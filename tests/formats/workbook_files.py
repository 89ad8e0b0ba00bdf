"""Small ODS and XLSB workbooks, made in memory."""

import struct

from netflow.formats import Upload, archives

_ODF = "urn:oasis:names:tc:opendocument:xmlns"
_OOXML = "http://schemas.openxmlformats.org"


def _packed(name, parts):
    return archives.packed(name, tuple(Upload(path, data) for path, data in parts.items()))


def ods_cell(value, repeats=1):
    start = f'<table:table-cell table:number-columns-repeated="{repeats}"'
    if value is None:
        return f"{start}/>"
    if isinstance(value, str):
        return f'{start} office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
    return f'{start} office:value-type="float" office:value="{value}"/>'


def ods(rows, repeats=1):
    """One sheet, whose last row is repeated. A cell that starts with < is taken as XML."""
    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeats if row is rows[-1] else 1}">'
        + "".join(cell if str(cell).startswith("<") else ods_cell(cell) for cell in row)
        + "</table:table-row>"
        for row in rows
    )
    spaces = " ".join(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "table", "text"))
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Lanes">{body}'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    parts = {
        "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{_ODF}:manifest:1.0"/>'.encode(),
        "content.xml": content.encode(),
    }
    return _packed("book.ods", parts)


def _number(value):
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + _number(value >> 7)


def _record(kind, body=b""):
    return _number(kind) + _number(len(body)) + body


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _links(*links):
    listed = "".join(
        f'<Relationship Id="{kind}" Type="{_OOXML}/officeDocument/2006/relationships/{kind}" Target="{target}"/>'
        for kind, target in links
    )
    return f'<Relationships xmlns="{_OOXML}/package/2006/relationships">{listed}</Relationships>'.encode()


def xlsb(rows, hidden=(), merged=()):
    """One sheet, from rows by their numbers. A cell is text, a number, None, or the bytes of an error's code."""
    shared, records = {}, []
    for number, row in rows.items():
        records.append(_record(0, struct.pack("<IIHBBBI", number - 1, 0, 300, 0, 0x10 * (number in hidden), 0, 0)))
        for column, value in enumerate(row):
            place = struct.pack("<II", column, 0)
            if isinstance(value, str):
                records.append(_record(7, place + struct.pack("<I", shared.setdefault(value, len(shared)))))
            elif isinstance(value, bytes):
                records.append(_record(3, place + value))
            elif value is not None:
                records.append(_record(5, place + struct.pack("<d", value)))
    areas = b"".join(_record(176, struct.pack("<4I", *area)) for area in merged)
    sheet = [_record(129), _record(148, bytes(16)), _record(145), *records, _record(146)]
    sheet += [_record(177, struct.pack("<I", len(merged))), areas, _record(178), _record(130)]
    listed = _record(156, struct.pack("<II", 0, 1) + _text("worksheet") + _text("Lanes"))
    texts = b"".join(_record(19, b"\0" + _text(text)) for text in shared)
    types = '<Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/>'
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_OOXML}/package/2006/content-types">{types}</Types>'.encode(),
        "_rels/.rels": _links(("officeDocument", "xl/workbook.bin")),
        "xl/_rels/workbook.bin.rels": _links(
            ("worksheet", "worksheets/sheet1.bin"), ("sharedStrings", "sharedStrings.bin")
        ),
        "xl/workbook.bin": _record(131) + _record(143) + listed + _record(144) + _record(157, bytes(26)) + _record(132),
        "xl/sharedStrings.bin": _record(159, struct.pack("<II", len(shared), len(shared))) + texts + _record(160),
        "xl/worksheets/sheet1.bin": b"".join(sheet),
    }
    return _packed("book.xlsb", parts)
