"""What a workbook holds beyond its values, in xlsx, xls and ods. The logs are made up."""

import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from workbooks import ABOVE, FORMATS, Footnoted, Struck, xlsx

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables import workbook
from gnss_dossier.readers.tables import xlsx as xlsx_reader

ONSET = datetime(2021, 3, 4, 23, 30)
each_format = pytest.mark.parametrize("saved", FORMATS)


@each_format
@pytest.mark.parametrize(
    ("rows", "hours"),
    [
        ([["Start", "End"], [ONSET, datetime(2021, 3, 5)]], 0.5),
        ([["Start", "End"], [ONSET, date(2021, 3, 5)]], 24.5),
        ([["Start", "End"], [ONSET, time(0, 0)]], 0.5),
        ([["Start", "Duration"], [ONSET, timedelta(hours=27, minutes=15)]], 27.25),
        ([["Start", "Duration (min)"], [ONSET, Footnoted("30", "2")]], 0.5),
        ([["Date", "Time", "Duration"], [date(2021, 3, 4), time(23, 30), time(2, 15)]], 2.25),
        ([["Start", "Duration (h)"], [ONSET, 2, None, "to be checked"]], 2),
        ([["Start", "Duration"], ["(UTC)", "[h]"], [ONSET, 2]], 2),
        (
            [
                ["Start", None, "Stop"],
                ["Date", "Time", "Date", "Time"],
                [date(2021, 3, 4), time(23, 30), date(2021, 3, 6), time(0, 0)],
            ],
            24.5,
        ),
    ],
)
def test_typed_cells_and_headings_in_two_rows(read, saved, rows, hours):
    (record,) = read(saved(log=rows))
    assert (record.onset, record.duration_hours) == (ONSET, pytest.approx(hours))


@each_format
@pytest.mark.parametrize("from_1904", [False, True])
def test_both_date_systems(read, saved, from_1904):
    number = (date(2021, 3, 4) - (date(1904, 1, 1) if from_1904 else date(1899, 12, 30))).days
    records = read(saved(from_1904, log=[["Date"], [number + 0.5], [ONSET]]))
    assert [record.onset for record in records] == [datetime(2021, 3, 4, 12), ONSET]


@each_format
def test_a_merged_cell_holds_for_each_of_its_rows(read, saved):
    rows = [
        ["GNSS", "Date", "PRN", "Event", "Minutes"],
        ["Galileo", ONSET, 3, "upload", 90],
        [ABOVE, ABOVE, 5, ABOVE, ABOVE],
        [ABOVE, ABOVE, ABOVE, ABOVE, ABOVE],
        ["GPS", date(2022, 1, 1), 7],
    ]
    assert [(r.onset, r.satellite, r.event, r.duration_hours) for r in read(saved(log=rows))] == [
        (ONSET, "E03", "upload", 1.5),
        (ONSET, "E05", "upload", 1.5),
        (datetime(2022, 1, 1), "G07", "", None),
    ]


@each_format
def test_a_struck_row_counts_with_a_caution(read_log, saved):
    records, (reading,) = read_log(saved(log=[["Date", "PRN"], [ONSET, 1], [ONSET, Struck(2)]]))
    assert len(records) == 2
    assert "struck through: row 3." in reading.cautions[0]


@each_format
def test_a_sheet_for_each_year(read_log, saved):
    sheets = {
        "About": [["Made-up faults"], ["Date", date(2024, 2, 1)], ["Revision", 3]],
        "Faults 2021": [["Date", "PRN"], [ONSET, 1]],
        "Faults 2022": [["PRN", "Date", "Remark"], [2, date(2022, 5, 6), "new column"]],
        "Summary": [["Year", "Faults"], [2021, 1], [2022, 1]],
        "Fleet": [["SVN", "NORAD"], [74, 43873]],
        "Faults 2023": [["Date", "PRN"]],
    }
    records, readings = read_log(saved(**sheets))
    assert [(r.place, r.satellite, r.remarks) for r in records] == [
        ("2 of sheet 'Faults 2021'", "G01", {"Remark": ""}),
        ("2 of sheet 'Faults 2022'", "G02", {"Remark": "new column"}),
    ]
    assert "not 'About'" in readings[0].cautions[0]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Log": [["Date"], [ONSET]], "Copy": [["Date"], [ONSET]]},
        {"Narrow": [["Date"], [ONSET]], "Wide": [["Date"], [date(2022, 1, 1)]]},
        {"2021": [["Date"], [ONSET]], "Wide": [["Date"], [date(2022, 1, 1)]]},
        {"GPS": [["Date"], [ONSET]], "Galileo": [["Date"], [date(2022, 1, 1)]]},
        {"Log": [["Date"], [ONSET]], "Revisions": [["Date", "By"], [date(2024, 1, 1), "AB"]]},
        {"Log": [["Date"], [ONSET]], "Ältere": [["Wann", "Satellit"], [date(2012, 1, 1), 4]]},
        {"Log": [["Date"], [ONSET]], "Rest": [[2012, 45, 4]]},
    ],
)
def test_dated_rows_on_another_sheet_stop_the_run_until_one_is_named(read, sheets):
    with pytest.raises(InputError, match=r"faults\.sheet"):
        read(xlsx(**sheets))
    assert len(read(xlsx(**sheets), sheet=next(iter(sheets)))) == 1


def test_a_unit_in_a_numbers_format_is_that_of_its_cell(read):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(log=[["Date", "Duration (min)"], [ONSET, 5]])))
    book["log"]["B2"].number_format = '0.0 "h"'
    book.save(buffer := io.BytesIO())
    assert read(buffer.getvalue())[0].duration_hours == 5


def with_formatted_rows(rows):
    source, buffer = zipfile.ZipFile(io.BytesIO(xlsx(log=[["Date"], [ONSET]]))), io.BytesIO()
    empty = b"".join(b'<row r="%d"><c r="A%d" s="1"/></row>' % (n, n) for n in range(3, rows))
    last = b'<row r="%d"><c r="A%d"><v>44000</v></c></row></sheetData>' % (rows, rows)
    with zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            added = empty + last if name.endswith("sheet2.xml") else b"</sheetData>"
            target.writestr(name, source.read(name).replace(b"</sheetData>", added))
    return buffer.getvalue()


def test_formatted_empty_rows_are_not_parsed_and_hide_no_row(read, monkeypatch):
    monkeypatch.setattr(xlsx_reader, "_CHUNK_BYTES", 10_000)
    monkeypatch.setattr(workbook, "MAX_PARSED_BYTES", 100_000)
    assert [record.row for record in read(with_formatted_rows(30_000))] == [2, 30_000]
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(InputError, match="limit of 1 MB"):
        read(with_formatted_rows(30_000))
