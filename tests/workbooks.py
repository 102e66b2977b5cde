"""Made-up workbooks in three formats, from rows of plain values."""

import io
import zipfile
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

ABOVE = object()  # A cell that is merged with the one above it.


@dataclass
class Struck:
    value: object


@dataclass
class Footnoted:
    text: str
    mark: str


def _cells(rows):
    """Row, column, value and the number of rows that it spans; counted from zero."""
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            span = 1
            while r + span < len(rows) and rows[r + span][c : c + 1] == [ABOVE]:
                span += 1
            if value is not ABOVE and value not in (None, ""):
                yield r, c, value, span


def _saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def xlsx(from_1904=False, **sheets):
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, c, value, span in _cells(rows):
            cell = sheet.cell(r + 1, c + 1)
            if isinstance(value, Struck):
                cell.font, value = Font(strike=True), value.value
            if isinstance(value, Footnoted):
                mark = TextBlock(InlineFont(vertAlign="superscript"), value.mark)
                value = CellRichText([value.text, mark])
            cell.value = value
            if isinstance(value, timedelta):
                cell.number_format = "h:mm"
            if span > 1:
                sheet.merge_cells(None, r + 1, c + 1, r + span, c + 1)
    return _saved(book)


def xls(from_1904=False, **sheets):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    forms = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm", timedelta: "h:mm"}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, c, value, span in _cells(rows):
            style = xlwt.easyxf(num_format_str=forms.get(type(value), "General"))
            if isinstance(value, Struck):
                style, value = xlwt.easyxf("font: struck_out on"), value.value
            if isinstance(value, Footnoted):
                mark = value.mark, xlwt.easyfont("escapement superscript")
                sheet.write_rich_text(r, c, [value.text, mark])
                continue
            value = value / timedelta(days=1) if isinstance(value, timedelta) else value
            if span > 1:
                sheet.write_merge(r, r + span - 1, c, c, value, style)
            else:
                sheet.write(r, c, value, style)
    return _saved(book)


def _ods_cell(value, span):
    given = f' table:number-rows-spanned="{span}"' * (span > 1)
    if isinstance(value, Struck):
        given, value = f'{given} table:style-name="struck"', value.value
    shown = escape(str(value))
    if isinstance(value, Footnoted):
        shown = f'{value.text}<text:span text:style-name="raised">{value.mark}</text:span>'
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, date):
        given += f' office:value-type="date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, timedelta):
        given += f' office:value-type="time" office:time-value="PT{value.total_seconds()}S"'
    elif isinstance(value, int | float):
        given += f' office:value-type="float" office:value="{value}"'
    return f"<table:table-cell{given}><text:p>{shown}</text:p></table:table-cell>"


def ods(from_1904=False, **sheets):
    body = '<table:null-date table:date-value="1904-01-01"/>' * from_1904
    for name, rows in sheets.items():
        cells = {(r, c): _ods_cell(value, span) for r, c, value, span in _cells(rows)}
        body += f"<table:table table:name={quoteattr(name)}>"
        for r, row in enumerate(rows):
            own = "".join(cells.get((r, c), "<table:table-cell/>") for c in range(len(row)))
            body += f"<table:table-row>{own}</table:table-row>"
        # As a spreadsheet saves a sheet that is formatted to its end.
        body += (
            '<table:table-row table:number-rows-repeated="1048000">'
            '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
            "</table:table>"
        )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    styles = "".join(
        f'<style:style style:name="{name}"><style:text-properties style:{look}/></style:style>'
        for name, look in [
            ("struck", 'text-line-through-style="solid"'),
            ("raised", 'text-position="super 58%"'),
        ]
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}>{styles}{body}</office:document-content>",
        )
    return buffer.getvalue()


FORMATS = [xlsx, xls, ods]
