"""Fault logs as people save them. The logs here are made up."""

import csv
from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from workbooks import xlsx as workbook

from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError
from gnss_dossier.rates.durations import observed_durations
from gnss_dossier.rates.events import FOREIGN, OUTSIDE, REPEATED, select_faults
from gnss_dossier.rates.history import Counts, Period
from gnss_dossier.readers.tables import sheet
from gnss_dossier.readers.tables.dates import readings
from gnss_dossier.readers.tables.fault_log import Context, read_fault_log
from gnss_dossier.readers.tables.layout import ReadOptions

CLEAN = """\
onset,satellite,kind,duration_min,remark
2011-06-26 09:30,G25,continuous,12.5,café
2011-11-05 00:00,G08,discrete,90,"a, b"
"""
PERIOD = Period(date(2011, 1, 1), date(2011, 12, 31))


def meaning(records):
    return [
        (r.onset, r.satellite, r.kind, r.duration_hours, [*r.remarks.values()]) for r in records
    ]


def separated(delimiter):
    return CLEAN.replace(",", delimiter).replace(f"a{delimiter} b", "a, b")


ROWS = [
    ["Onset", "PRN", "Kind", "Duration (min)", "Remark"],
    [datetime(2011, 6, 26, 9, 30), 25, "continuous", 12.5, "café"],
    [date(2011, 11, 5), 8.0, "discrete", 90, "a, b"],
]
SAVED = {
    **{
        name: CLEAN.encode(name)
        for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"]
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": separated("\t"),
    "decimal commas": separated(";").replace("12.5", "12,5"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "sep line": "sep=;\n" + separated(";"),
    "title": 'Faults, "checked\nDate: 2024-01-01\n# onset, satellite, kind, scope, event\n\n'
    + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,\n"),
    "padding": CLEAN.replace(",G", " , G").replace('b"', 'b" ').replace("\n", ",,\n"),
    "headings": CLEAN.replace(
        "onset,satellite,kind,duration_min", '"Start\n(UTC)",SV,Fault Type,Duration [min]'
    ),
    "joined files": CLEAN.replace("café\n", "café\n\ufeff" + CLEAN.splitlines(True)[0]),
    "satellite numbers": CLEAN.replace("G25", "PRN 25").replace("G08", "8"),
    "day first": CLEAN.replace("2011-06-26", "26.06.2011").replace("2011-11-05", "05.11.2011"),
    "month first": CLEAN.replace("2011-06-26", "6/26/2011").replace("2011-11-05", "11/5/2011"),
    "date and time apart": CLEAN.replace("onset", "date,time").replace(" 0", ",0"),
    "year and day": CLEAN.replace("onset", "year,doy,time")
    .replace("-06-26 ", ",177,")
    .replace("-11-05 ", ",309,"),
    "end": CLEAN.replace("duration_min", "end")
    .replace("12.5", "2011-06-26 09:42:30")
    .replace(",90", ",01:30"),
    "duration with units": CLEAN.replace("_min", "")
    .replace("12.5", "0:12:30")
    .replace("90", "1.5 h"),
    "time to notify": CLEAN.replace("duration_min", "Time to notify (min)"),
    "fault duration": CLEAN.replace("duration_min", "Fault duration (s)")
    .replace("12.5", "750")
    .replace(",90", ",5400"),
    "xlsx": workbook(faults=ROWS),
    "xlsx with a title": workbook(notes=[["About"]], faults=[["Faults"], [], *ROWS]),
}


@pytest.mark.parametrize("form", SAVED)
def test_each_form_gives_the_clean_result(read, form):
    assert meaning(read(SAVED[form])) == [
        (datetime(2011, 6, 26, 9, 30), "G25", "continuous", pytest.approx(12.5 / 60), ["café"]),
        (datetime(2011, 11, 5), "G08", "discrete", 1.5, ["a, b"]),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "2011-06-26T18:00:00Z", "2011-06-26 20:00+02:00", "2011-06-26T13:00-0500",
        "2011-06-27 03:00 UTC+9", "2011/6/26 6:00 PM", "26 June 2011 18:00", "26-Jun-11 18:00",
        "Sunday, June 26th, 2011 at 6:00 pm", "2011-177 18:00", "2011:177 18:00:00.000",
        "20110626T180000Z", "40720.75", "40720,75",
    ],
)  # fmt: skip
def test_ways_to_write_an_instant(text):
    assert readings(text)["dmy"].utc == readings(text)["mdy"].utc == datetime(2011, 6, 26, 18)


@given(
    st.datetimes(datetime(1980, 1, 1), datetime(2045, 1, 1)),
    st.sampled_from(["%Y-%m-%d", "%d %b %Y", "%B %d, %Y", "%Y-%j", "%d.%m.%Y", "%d/%m/%y"]),
)
def test_dates_against_strftime(instant, form):
    assert readings(instant.strftime(f"{form} %H:%M:%S.%f"))["dmy"].utc == instant


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("a,b\n1,2\n", "no column 'onset'"),
        ("onset\n2011-02-30\n", "row 2: the onset '2011-02-30' is not a date"),
        ("onset\n2011-06-26 10:00 CET\n", "not a date"),
        ("onset\n2011-366\n", "not a date"),
        ("onset\n2011\n", "not a date"),
        ("onset,satellite\n,G08\n", "row 2: the onset is missing"),
        ("onset\n05/11/2011\n", r"date_order: undecided.* 2011-11-05 \(dmy\) or 2011-05-11"),
        ("onset\n26/06/11\n", "ambiguous"),
        ("onset\n26/06/2011\n06/27/2011\n", "row 3: .* another order"),
        ('onset,remark\n2011-01-01,"open\n2011-02-02,x\n', "row 2: a quoted cell does not end"),
        ('onset,remark\n2011-01-01,"open\n2011-02-02,5"\n', "swallows the row"),
        ("onset,remark\n2011-01-01,a,b\n", "3 cells stand under 2 headings"),
        ("2011-01-01,G01\nonset,satellite\n", "above the header"),
        ("onset,onset\n", "no column holds a whole date"),
        ("onset,scope\n2011-01-01,wyde\n", "the scope 'wyde' is not known"),
        ("onset,satellite\n2011-01-01,G01 G02\n", "more than one satellite"),
        ("onset,satellite\n2011-01-01,G01-G12\n", "more than one satellite"),
        ("date,faults\n2011-01-01,12\n", "a row is one fault"),
        ("onset,duration_min\n2011-01-01,1:30\n", "90 min or 1:30:00"),
        ("onset,duration\n2011-01-01,5\n", "Nothing gives its unit"),
        ("onset,duration_min\n2011-01-01,-5\n", "not a number"),
        ("onset;duration_min\n2011-01-01;1,234\n", "faults.decimal"),
        ("onset,end\n2011-01-02,2011-01-01\n", "ends before its onset"),
        ("onset,end,duration_min\n2011-01-01 10:00,2011-01-01 11:00,5\n", "60 min after"),
        ("onset,remark\n2011-01-01," + "x" * 20_000, "over the limit"),
        (b"\xd0\xcf\x11\xe0", "cannot be read as a workbook"),
        (workbook(faults=ROWS)[:900], "cannot be read as a workbook"),
        (workbook(a=ROWS, b=ROWS), "faults.sheet"),
        (workbook(a=[["onset"], ["=B1"]]), "A2 has no saved value"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_no_row_is_lost_silently(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_settings_decide_what_the_file_cannot(read):
    assert read("onset\n05/11/2011\n", date_order="mdy")[0].onset == datetime(2011, 5, 11)
    assert read("onset;duration_h\n2011-01-01;1,234\n", decimal="comma")[0].duration_hours == 1.234
    assert read("onset,x\n2011-01-01,сбой".encode("cp1251"), encoding="cp1251")[0].remarks == {
        "x": "сбой"
    }
    assert len(read(workbook(a=ROWS, b=ROWS[:2]), sheet="b")) == 1


def test_a_header_alone_is_a_history_without_faults(read):
    assert read("onset,satellite\n") == []


def test_a_remark_may_span_lines(read):
    assert read('onset,x\n2011-01-01,"one,\ntwo"\n')[0].remarks == {"x": "one,\ntwo"}


def test_the_row_limit(read, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_ROWS", 2)
    assert len(read("onset\n" + "2011-01-01\n" * 2)) == 2
    with pytest.raises(InputError, match="limit of 2 rows"):
        read("onset\n" + "2011-01-01\n" * 3)


def test_rows_become_faults(read):
    log = """\
onset,satellite,event
2011-12-31 23:59,G01,
2012-01-01 00:00,G01,
2011-03-01 10:00,R05,
2011-04-01 10:00,G02,upload
2011-04-01 10:05,G03,upload
2011-12-31 23:59,G01,
2011-05-01,G04,
2011-05-01,G04,
2011-06-01,G05,alone
"""
    chosen = select_faults(read(log), "gps", PERIOD)
    assert Counts.of(chosen.faults) == Counts(unclassified=5, wide=1)
    assert [(r.row, why) for r, why in chosen.set_aside] == [
        (3, OUTSIDE),
        (4, FOREIGN),
        (7, REPEATED),
    ]
    assert "earlier row: row 9." in chosen.cautions[0]
    assert "joined to another by their event alone: row 6." in chosen.cautions[1]


def test_faults_that_may_share_a_cause_are_pointed_out(read):
    chosen = select_faults(read("onset,prn\n2011-03-01 10:00,1\n2011-03-01 10:20,2"), "gps", PERIOD)
    assert "within an hour of a fault on another satellite: row 3." in chosen.cautions[0]


@pytest.mark.parametrize(("end", "minutes"), [("11:00", 61), ("11:01", 60)])
def test_of_an_end_and_a_duration_that_nearly_agree_the_longer_counts(read, end, minutes):
    (record,) = read(f"onset,end,duration_min\n2011-03-01 10:00,2011-03-01 {end},{minutes}")
    assert record.duration_hours == pytest.approx(61 / 60)


def test_a_wide_fault_lasts_at_least_from_its_first_onset_to_its_last(read):
    for first in "12", "":
        log = f"onset,prn,event,duration_min\n2011-03-01 00:00,1,a,{first}\n2011-03-01 10:00,2,a,"
        assert (
            observed_durations(select_faults(read(log), "gps", PERIOD).faults, True).mean_hours
            == 10
        )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2011-01-01,G01,clock jump,\n2011-09-01,G02,clock jump,", "descriptions"),
        ("2011-01-01,G01,a,narrow\n2011-01-01,G02,a,", "it is narrow"),
    ],
)
def test_an_event_column_cannot_merge_independent_faults(read, rows, message):
    with pytest.raises(ValueError, match=message):
        select_faults(read(f"onset,satellite,event,scope\n{rows}"), "gps", PERIOD)


@given(
    st.lists(
        st.tuples(
            st.integers(-3, 3),
            st.sampled_from(["G01", "G02", "E01", ""]),
            st.sampled_from(["", "a"]),
        )
    )
)
def test_every_row_is_accounted_for(tmp_path_factory, rows):
    path = tmp_path_factory.mktemp("log") / "log.csv"
    lines = [f"{datetime(2011, 1, 1) + timedelta(days)},{sat},{event}" for days, sat, event in rows]
    path.write_text("\n".join(["onset,satellite,event", *lines]))
    chosen = select_faults(read_fault_log(path, ReadOptions(), Context("gps"))[0], "gps", PERIOD)
    seen = [r.row for fault in chosen.faults for r in fault.records] + [
        r.row for r, _ in chosen.set_aside
    ]
    assert sorted(seen) == list(range(2, len(rows) + 2))


def test_the_bundled_gps_log_has_the_papers_five_faults(field_data):
    def facts(path):
        with path.open(encoding="utf-8") as file:
            return [(row["onset"], row["satellite"]) for row in csv.DictReader(file)]

    assert facts(bundled.PARAMS / "gps-faults.csv") == facts(
        field_data / "gps-faults-2008-2018.csv"
    )
