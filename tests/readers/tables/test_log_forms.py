"""What this field writes in a fault log, read without a setting. The logs are made up."""

from datetime import datetime, timedelta

import pytest

from gnss_dossier._support.errors import InputError

# In GPS time this is 09:05:18, at second 378,318 of week 2147. Its MJD is 59277, its day 063.
ONSET = datetime(2021, 3, 4, 9, 5)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date,Start,End", "2021-03-04,09:05,11:35"),
        ("Date,From,To", "4 March 2021,9:05 AM,11:35 AM"),
        ("Date,Start (UTC),Stop (UTC)", "2021-03-04,0905,1135"),
        ("Day,Start time,End time", "2021-03-04,905,1135"),
        ("Date,Time", "2021-03-04,09:05-11:35"),
        ("Date,Time", "2021-03-04,0905Z–1135Z"),
        ("Date,Time", "2021-03-04,09:05 to 11:35 UTC"),
        ("Date,Time", "2021-03-04,09:05:18 - 11:35:18 GPST"),
        ("Onset", "2021-03-04 09:05 - 2021-03-04 11:35"),
        ("Onset", "2021-03-04T09:05Z/2021-03-04T11:35Z"),
        ("Onset,End", "4 Mar 2021 10:05+01:00,12:35"),
        ("Onset,End", "2021-03-04 04:05:00-05:00,2021-03-04 06:35:00-05:00"),
        ("Onset,End", "040905Z MAR 21,041135Z MAR 21"),
        ("Onset (UTC+2),End (UTC+2)", "2021-03-04 11:05,2021-03-04 13:35"),
        ("Start (GPST),End", "2021-03-04 09:05:18,2021-03-04 11:35:18"),
        ("GPS time,Duration", "2021-03-04 09:05:18,2h 30m"),
        ("Date (dd/mm/yyyy),Time (hhmm),Duration (hh:mm)", "04/03/2021,905,2:30"),
        ("Date [MM-DD-YY],Time,Duration (mm:ss)", "03-04-21,09h05,150:00"),
        ("Year,Month,Day,Time,Duration in hours", "2021,March,4,0905Z,2.5"),
        ("Year,Month,Day,Hour,Minute,Duration", "2021,3,4,9,5,2 h 30 min"),
        ("Year,JDAY,Time,Duration", "2021,063,0.378472222,2h30"),
        ("Year,Start DOY,Start time,End DOY,End time", "2021,63,09:05,63,11:35"),
        ("GPS week,TOW (s),End TOW (s)", "2147,378318,387318"),
        ("Week,Seconds,Duration", "2147,378318.0,PT2H30M"),
        ("Epoch,Duration", "2147:378318,0 days 02:30:00"),
        ("MJD,End (MJD)", "59277.3784722,59277.4826389"),
        ("Date (yymmdd),Time,Duration (d:h:m)", "210304,09:05,0:02:30"),
        ("Epoch,Duration (min)", "MJD 59277.3784722,~150"),
        ("Date of fault¹,Duration (min)*", "2021-03-04 09:05²,150³"),
        ("Date,Duration (min)", "2021-03-04 0905Z [1],<150"),
        ("Date,Duration (min)", "2021-03-04 09:05,120-150"),
        ("Date,Duration", "2021-03-04 09:05,2 ± 0.5 h"),
        ("Start calendar date,Start time zulu,Stop calendar date,Stop time zulu",
         "04 MAR 2021,0905,04 MAR 2021,1135"),
    ],
)  # fmt: skip
def test_ways_to_write_an_onset_and_its_end(read, header, row):
    (record,) = read(f"{header}\n{row}\n")
    assert (record.onset, record.timed) == (ONSET, True)
    assert record.duration_hours == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("times", "onsets", "hours"),
    [
        (["09:05-11:00", "12:10-12:40"], [(9, 5), (12, 10)], [115 / 60, 0.5]),
        (["09:05-05:00"], [(14, 5)], [None]),
        (["03:05-05:00", "04:00-05:00"], [(8, 5), (9, 0)], [None, None]),
        (["23:30-00:15"], [(23, 30)], [0.75]),
    ],
)
def test_the_column_tells_a_range_from_an_offset(read, times, onsets, hours):
    records = read("date,time\n" + "".join(f"2021-03-04,{time}\n" for time in times))
    assert [(r.onset.hour, r.onset.minute) for r in records] == onsets
    assert [r.duration_hours for r in records] == pytest.approx(hours)


def test_a_range_of_days_lasts_to_the_close_of_the_last(read):
    assert read("date\n10-11 July 2021")[0].duration_hours == 48


@pytest.mark.parametrize(("year", "behind_s"), [(1998, 12), (2008, 14), (2016, 17), (2024, 18)])
def test_gps_time_has_the_leap_seconds_of_its_day(read, year, behind_s):
    (record,) = read(f"onset\n{year}-06-01 00:00 GPST")
    assert record.onset == datetime(year, 6, 1) - timedelta(seconds=behind_s)


@pytest.mark.parametrize(
    ("heading", "cell", "satellite", "constellation"),
    [
        ("Satellite", "SVN 63 / PRN 1", "G01", ""),
        ("Satellite", "G01 (SVN63)", "G01", "gps"),
        ("Satellite", "G063/G01", "G01", "gps"),
        ("Satellite", "GPS IIF-2 (PRN 01)", "G01", "gps"),
        ("Satellite", "1 (SVN 63)", "G01", ""),
        ("Satellite", "svn-63", "SVN63", ""),
        ("Satellite", "GSAT0203 (E26)", "E26", "galileo"),
        ("Satellite", "GSAT-203", "GSAT0203", "galileo"),
        ("Satellite", "G05 (E3)", "G05", "gps"),
        ("Satellite", "PRN 5 (L1 and L2)", "G05", ""),
        ("Satellite", "L101", "L101", ""),
        ("SVN/PRN", "63/01", "G01", ""),
        ("SVN", "63", "SVN63", ""),
        ("PRN", "1²", "G01", ""),
    ],
)
def test_ways_to_name_one_satellite(read_log, heading, cell, satellite, constellation):
    (record,), (reading,) = read_log(f"date,{heading}\n2021-03-04,{cell}")
    assert (record.satellite, record.constellation) == (satellite, constellation)
    assert reading.cautions == ()


@pytest.mark.parametrize(
    "cell",
    [
        "PRN 3 & 17", "SVNs 50 to 52", "E11—E14", "3/17", "720 + 745", "12 SVs", "G03 and others",
        "whole constellation", "GPS", "L101; L102", "GSAT0101/0102", "Three satellites", "alle",
    ],
)  # fmt: skip
def test_several_satellites_need_a_scope(read, cell):
    with pytest.raises(InputError, match="more than one satellite"):
        read(f"date,satellite\n2021-03-04,{cell}")
    assert read(f"date,satellite,scope\n2021-03-04,{cell},wide")[0].wide


@pytest.mark.parametrize("cell", ["see report", "0", "47", "1.5", "IIR"])
def test_a_cell_that_is_no_satellite_is_named(read_log, cell):
    _, (reading,) = read_log(f"date,prn\n2021-03-04,{cell}")
    assert repr(cell) in reading.cautions[0]


@pytest.mark.parametrize(
    ("heading", "cell", "kind", "wide"),
    [
        ("Type", "Clock run-off", "continuous", None),
        ("Type", "bad ephemeris upload", "discrete", None),
        ("Type", "clock parameters in the message", None, None),
        ("Type", "EOP error on all satellites", "discrete", True),
        ("Type", "wide-lane bias", None, None),
        ("Type", "not clock", None, None),
        ("Scope", "System-wide", None, True),
        ("Scope", "single SV", None, False),
        ("Wide?", "Y", None, True),
        ("Wide", "1", None, True),
        ("Wide", "0", None, False),
        ("Satellite count", "12", None, True),
        ("Satellite count", "1", None, None),
    ],
)
def test_kinds_and_scopes_in_free_words(read, heading, cell, kind, wide):
    (record,) = read(f"date,{heading}\n2021-03-04,{cell}")
    assert (record.kind, record.wide) == (kind, wide)
    assert (cell in record.remarks.values()) == (heading == "Type")


def test_a_markdown_table_with_prose_around_it(read_log):
    (first, second), (reading,) = read_log(
        "# Made-up faults\n\nChecked, as far as we can.\n\n"
        "| **Date** | PRN | Remark |\n|:--|--:|---|\n"
        '| 2021-03-04 | `G01` | a \\| b, "c |\n| ~~2021-03-05~~ | 2 | |\n\nNo others are known.\n'
    )
    assert (first.satellite, first.remarks, second.row) == ("G01", {"Remark": 'a | b, "c'}, 8)
    assert [row for row, _ in reading.passed_over] == [1, 3, 10]
    assert "struck through: row 8." in " ".join(reading.cautions)


def test_a_year_of_two_digits_is_last_unless_the_period_speaks_against_it(read_log):
    (record,), (reading,) = read_log("date\n23-Jul-17")
    assert record.onset == datetime(2017, 7, 23)
    assert "day first" in reading.cautions[0]
    with pytest.raises(InputError, match=r"2005-07-23 \(dmy\) or 2023-07-05 \(ymd\)"):
        read_log("date\n23-Jul-05")
    assert read_log("date\n23-Jul-05", date_order="ymd")[0][0].onset == datetime(2023, 7, 5)
