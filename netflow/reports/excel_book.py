"""A report as a workbook: the summary, the charts, a list of contents, and a sheet for each table."""

from openpyxl.styles import Alignment, PatternFill
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break

from netflow.analysis import Figure, Units
from netflow.formats.spreadsheets import Book, Sheet, check_rows
from netflow.reports.chart import Chart
from netflow.reports.excel_charts import add_chart, rows_for
from netflow.reports.excel_formats import BOLD, HEADING, LINK, QUIET, TITLE, number_format, stored
from netflow.reports.report_data import ReportData
from netflow.reports.section import Part, Section, decimals, decimals_by_column, headings

_TOP = Alignment("left", "top", wrap_text=True)
_GUESS = PatternFill("solid", "FFF2CC")
_ROWS_ON_A_PAGE = 50


def workbook(data: ReportData) -> bytes:
    for section in data.sections:
        check_rows(section.table.title, section.table.data)
    book, charts = Book(), [chart for section in data.sections for chart in section.charts]
    summary = book.add_sheet("Summary")
    gallery = book.add_sheet("Charts") if len(charts) > 1 else None
    contents = book.add_sheet("Contents") if data.sections else None
    sheets = [book.add_sheet(section.table.title) if len(section.table) else None for section in data.sections]
    numbers = book.add_sheet("Chart data") if charts else None
    if numbers:
        numbers.lay_out([50, 20, 20, 20, 20])
    _summary(summary, data, (numbers, charts[0]) if numbers else None)
    if gallery and numbers:
        _gallery(gallery, numbers, charts[1:])
    if contents:
        _contents(contents, data.sections, sheets)
    for sheet, section in zip(sheets, data.sections, strict=True):
        if sheet:
            _table(sheet, section)
    return book.to_bytes()


def _plain_page(sheet: Sheet, widths: list[float]) -> None:
    sheet.worksheet.sheet_view.showGridLines = False
    sheet.lay_out(widths)


def _summary(sheet: Sheet, data: ReportData, chart: tuple[Sheet, Chart] | None) -> None:
    """Two columns, an item and its value, so that a program can read it too."""
    network = data.result.network

    def facts(rows: list[tuple[str, str]], **look: object) -> None:
        for item, words in rows:
            sheet.append_wrapped(
                sheet.cell(item, **{"font": BOLD, "alignment": _TOP} | look), sheet.cell(words, alignment=_TOP, **look)
            )

    def heading(words: str) -> None:
        sheet.append()
        sheet.append(sheet.cell(words, font=HEADING))

    _plain_page(sheet, [28, 76])
    sheet.append(sheet.cell(data.title, font=TITLE))
    facts([("About", network.description)] * bool(network.description))
    sheet.append()
    facts([("Answer", data.answer)], font=BOLD)
    facts([("Guess to check", guess) for guess in data.guesses], fill=_GUESS)
    facts(data.findings)
    if data.figures:
        heading("Key figures")
    for figure in data.figures:
        _figure(sheet, figure, Units.of(network))
    heading("Assumptions")
    facts(data.assumptions)
    if chart:
        sheet.append()
        add_chart(sheet, *chart)
    heading("How the answer was checked")
    facts([*data.checks, *(("Notice", notice) for notice in data.notes)])


def _figure(sheet: Sheet, figure: Figure, units: Units) -> None:
    code = number_format(decimals([figure.value], figure.measure), figure.measure, units, with_unit=True)
    if figure.key == "sites_open":
        code += f'" {figure.text.partition(" ")[2]}"'
    value = sheet.cell(stored([figure.value], figure.measure)[0], number_format=code, alignment=_TOP)
    sheet.append_wrapped(sheet.cell(figure.name, font=BOLD, alignment=_TOP), value)
    if figure.detail:
        sheet.append(None, sheet.cell(figure.detail, font=QUIET, alignment=_TOP))


def _gallery(sheet: Sheet, numbers: Sheet, charts: list[Chart]) -> None:
    _plain_page(sheet, [101])
    page_start = 0
    for chart in charts:
        if sheet.rows + rows_for(chart) > page_start + _ROWS_ON_A_PAGE:
            sheet.worksheet.row_breaks.append(Break(page_start := sheet.rows))
        add_chart(sheet, numbers, chart)


def _contents(sheet: Sheet, sections: list[Section], sheets: list[Sheet | None]) -> None:
    _plain_page(sheet, [32, 69])
    sheet.append(sheet.cell("Contents, and how to read each sheet", font=TITLE))
    part = None
    for section, target in zip(sections, sheets, strict=True):
        if section.part is not part:
            sheet.append()
            sheet.append(sheet.cell(str(part := section.part), font=HEADING))
        name = sheet.cell(section.table.title, alignment=_TOP)
        if target:
            name.row, name.column, name.font = sheet.rows + 1, 1, LINK
            name.hyperlink = Hyperlink(name.coordinate, location=f"{quote_sheetname(target.worksheet.title)}!A1")
        sheet.append_wrapped(name, sheet.cell(section.table.note or None, alignment=_TOP))


def _table(sheet: Sheet, section: Section) -> None:
    table, columns = section.table, section.table.columns
    if section.part is Part.DETAIL:
        sheet.worksheet.sheet_properties.tabColor = "A6A6A6"
    cells = dict(zip(headings(table), (stored(column.for_people, column.measure) for column in columns), strict=True))
    formats = [
        column.measure and number_format(places, column.measure, table.units)
        for column, places in zip(columns, decimals_by_column(table), strict=True)
    ]
    total = [stored([value], column.measure)[0] for value, column in zip(section.total, columns, strict=False)]
    sheet.write_table(cells, formats, total)
