"""Nothing in a log that could worsen the verdict is passed over. The logs are made up."""

import json
from datetime import date

import pytest
from helpers import page_text

from gnss_dossier._support.errors import InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.params.loading import load_set
from gnss_dossier.rates.events import select_faults
from gnss_dossier.rates.history import Period

PERIOD = ["--start", "2016-01-01", "--end", "2024-12-31", "--satellites", "30"]


def with_column(heading, *cells, satellite="G07"):
    rows = (f'202{n}-03-04 09:05,{satellite},"{cell}"' for n, cell in enumerate(cells, 1))
    return "\n".join([f'onset,satellite,"{heading}"', *rows])


@pytest.mark.parametrize(
    ("heading", "cell", "hours", "wide"),
    [
        ("Time to alarm [s]", "9000", 2.5, None),
        ("Dauer (Std)", "2.5", 2.5, None),
        ("Длительность, мин", "150", 2.5, None),
        ("持续时间(分钟)", "150", 2.5, None),
        ("Mins", "45", 0.75, None),
        ("Loppu", "11:35", 2.5, None),
        ("Bis", "11:35 Uhr", 2.5, None),
        ("Päättyi", "2021-03-04 11:35", 2.5, None),
        ("last_epoch", "2021-03-04 11:35", 2.5, None),
        ("Restored", "2021-03-04", 14 + 55 / 60, None),
        ("Cleared", "1135", 2.5, None),
        ("Category", "Wide fault", None, True),
        ("Umfang", "alle", None, True),
        ("Common cause?", "x", None, True),
        ("Const. fault", "TRUE", None, True),
        ("Anzahl Satelliten", "12", None, True),
        ("# SVs", "3", None, True),
    ],
)
def test_a_column_that_has_one_reading_is_read_unless_it_is_named_text(
    read, heading, cell, hours, wide
):
    log = with_column(heading, cell)
    (found,), (as_text,) = read(log), read(log, columns={heading: "text"})
    assert (found.duration_hours, found.wide) == (pytest.approx(hours), wide)
    assert (as_text.duration_hours, as_text.wide, as_text.remarks) == (None, None, {heading: cell})


@pytest.mark.parametrize(
    ("log", "message"),
    [
        (with_column("Pituus", "2h 30min"), "how long .* duration, text"),
        (with_column("xyz (min)", "45"), "how long .* duration_min, text"),
        (with_column("xyz", "2021-03-04 11:35"), "how long .* end, text"),
        (with_column("xyz", "2:30"), r"end_time, duration \(hh:mm\), text"),
        (with_column("xyz", "2021-02-09"), "earlier than 'onset'"),
        (with_column("Myös", "G01, G08"), "makes a fault wide"),
        (with_column("Also affected PRNs", "1 8 21"), "makes a fault wide"),
        (with_column("Occurrences", "3"), "counts faults"),
        (with_column("Narrow", "no"), "gives the scope"),
        (with_column("Kesto", "150"), "Nothing gives its unit"),
        (with_column("onset", "2012-01-01").replace('"onset"', "onset (2)"), "second table"),
        ("date,prn,,Wann,Wer\n2021-03-04,1,,2012-01-01,2", "second table"),
        ("year,doy,year.1,doy.1\n2021,63,2012,45", "second table"),
        ("date,start,end,Ende Tag\n2021-03-04,09:05,09:35,65", "part of a duration or an end"),
        ("date,duration_min,Unit\n2021-03-04,5,h", "part of a duration"),
        ("date,prn,event\n2021-03-04,1,A\n2021-03-04,2,〃", "row 3: .* name in full"),
        (with_column("Betroffen", "alle"), "makes a fault wide"),
        ("date,hours,minutes\n2021-03-04,2,30", "part of a duration"),
        ("Nr;Wann\n1;04.03.2012\n\ndate,prn\n2021-03-04,1", "row 2: .* above the header in row 4"),
        ("Jahr,Tag\n2012,45\ndate,prn\n2021-03-04,1", "above the header"),
        ("clock,2012-01-01\ndate,prn\n2021-03-04,1", "above the header"),
        ("date,prn\n2021-03-04,1\nprn,date\n2,2012-01-01", "row 3: a second table"),
        ("date,prn\n2021-03-04,1\n* also on 2012-01-01", "not a date"),
        ("date,prn\n2021-03-04,1\n# 2012-01-01,2", "not a date"),
        ('remark,week,tow\n",2147,378318\n",2100,300\n', "swallows the row"),
        ('date,"prn\n2021-03-04,1"\n2021-03-05,2', "swallows the row"),
        (with_column("Satellites affected", "12 of 31"), "count a fault's satellites"),
        (with_column("Other satellites", "G06"), "makes a fault wide"),
        (with_column("Outage", "5 h (approx.)"), "part of a duration"),
        (with_column("Repeats", "x3"), "counts faults"),
        ("date,Duration (h),Duration (min)\n2021-03-04,5,10", "second duration, and longer"),
        ("date,start,end\n2021-03-04,09:30,11:00 (+1)", "marks a later day"),
        ("date,Duration (h.mm)\n2021-03-04,1.30", "no unit. Write it as"),
        ("2012-05-14 G09 clock fault\ndate,prn\n2021-03-04,1", "above the header"),
        ("22. Okt. 2012,17\nprn,date\n1,2021-03-04", "above the header"),
        ("date\n2031-03-04", "in the future"),
        ("date\n26063", "before any navigation satellite"),
        ("week,tow\n99,378318", "rolled over"),
        ("date,time\n2021-03-04,09:05-11:00", "Write 'to' before an end"),
        ("date,time\n2021-03-04 09:05,10:00", "different times"),
        ("date\nJuly 10-11", "'July 10-11' is not a date"),
        ("year,month,day\n2021,2,30", "year '2021', month '2', day '30' give no date"),
        ("date,duration_min\n2021-03-04,>60", "only a lower limit"),
        ("date,duration (hh:mm)\n2021-03-04,0.25", "has no unit"),
        ("date,type,scope\n2021-03-04,constellation-wide,narrow", "it is narrow"),
        ("<html><table><tr><td>Date</td></tr>", "holds HTML"),
    ],
    ids=lambda value: value[-30:],
)
def test_refusals_name_the_cause(read, log, message):
    with pytest.raises(InputError, match=message):
        read(log)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Remark", ["lasted a while", "seen by 3 stations, 2 of them late"]),
        ("Bemerkung", ["alle Stationen", "Uhr"]),
        ("Peak error (m)", ["325", "4000"]),
        ("Clock offset (s)", ["7200", "9000"]),
        ("Drift (m/s)", ["9000", "12"]),
        ("Min elevation", ["75", "80"]),
        ("Error", ["30 m", "200 m"]),
        ("Block", ["IIR-M", "2F"]),
        ("Plane/slot", ["D2", "5D"]),
        ("SVN", ["63", "50"]),
        ("SVN/PRN", ["63/7", "48/7"]),
        ("NANU", ["2021014", "2022033"]),
        ("No.", ["17", "18"]),
        ("Fault #", ["17", "18"]),
        ("Event number", ["17", "18"]),
        ("Satellites in view", ["9", "11"]),
        ("No. of stations", ["12", "3"]),
        ("Signals", ["all", "E1, E5"]),
        ("Receivers affected", ["all", "some"]),
        ("Frequencies affected", ["all", "L1"]),
        ("Confirmed", ["yes", "no"]),
        ("Launch date", ["2008-03-15", "2008-03-15"]),
        ("Reported", ["2021-03-09 10:00", "2022-03-20 10:30"]),
        ("Last sound", ["2021-03-04 09:00", "2022-03-04 08:50"]),
        ("Reviewed", ["2024-01-05 10:00", "2024-01-05 10:30"]),
        ("Faults to date", ["2", "3"]),
        ("Weekday", ["Thursday", "Friday"]),
        ("DOY", ["63", "63"]),
        ("MJD", ["59277.378", "59642.378"]),
        ("System", ["payload", "ground"]),
        ("Status", ["closed", "open"]),
        ("Link", ["report-2021-03-04.pdf", "a/b"]),
    ],
)
def test_ordinary_remarks_neither_stop_nor_warn(read_log, heading, cells):
    records, (reading,) = read_log(with_column(heading, *cells))
    assert [record.remarks[heading] for record in records] == cells
    assert reading.cautions == ()


@pytest.mark.parametrize(
    ("log", "caution"),
    [
        ("date,duration_min,Outage (h)\n2021-03-04,20,48", "looks like a duration"),
        (with_column("Remark", "bad upload to all satellites"), "wide fault"),
        (with_column("Remark", "3 h"), "looks like a duration"),
        (with_column("Arvo", "325"), "looks like a duration"),
        (with_column("Status", "False alarm"), "may mark as no fault: row 2."),
        (with_column("TZ", "+09:00"), "part of the time"),
        ("All times are UTC+9\ndate\n2021-03-04 09:05", "speak of a time zone"),
        ("Constellation-wide faults\ndate\n2021-03-04", "each counts as narrow"),
        ("date,prn\n2021-03-04,1\n\nEnd of log", "Row 4 was taken as a note"),
        ("date,type\n2021-03-04,contnuous", "'contnuous'"),
        ("date,gnss\n2021-03-04,GPS\n2021-03-05,Gallileo", "'Gallileo'"),
        ("date,prn\n2021-03-04,1\n¹ From the notice.", "Row 3 was taken as a note"),
    ],
)
def test_what_cannot_be_settled_and_need_not_stop_gets_a_caution(read_log, log, caution):
    assert caution in " ".join(read_log(log)[1][0].cautions)


@pytest.mark.parametrize(
    "title",
    [
        "Period,2016-01-01,2024-12-31",
        "Prepared by,AB,Date,2024-02-01",
        "Issued,2024-02-01,Version,3",
        "Date,2024-02-01\nStand:,01.02.2024",
        "Faults from 2016-01-01 to 2024-12-31",
        "2024-02-01",
        "# 1,2012-01-01,withdrawn",
    ],
)
def test_the_dates_of_a_title_are_no_records(read_log, title):
    records, (reading,) = read_log(f"{title}\nprn,onset,remark\n1,2021-03-04,\n")
    assert (len(records), reading.passed_over[0]) == (1, (1, "above the header"))
    assert ("above the header hold a date" in " ".join(reading.cautions)) == (" to " not in title)


@pytest.mark.parametrize("row", ["Start of clock ramp,2019-05-06,8", "Update,2019-05-06,,12.5"])
def test_a_fault_above_the_header_does_not_pass_for_a_title(read_log, row):
    with pytest.raises(InputError, match="row 1: this looks like a record"):
        read_log(f"{row}\nremark,onset,prn\n,2021-03-04,1\n")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Dauer (h)": "duraton"}, "Did you mean 'duration'"),
        ({"Daur": "text"}, "no column 'Daur'"),
        ({"Dauer (h)": "duration_min"}, "is in h, but"),
        ({"Dauer (h)": "onset", "onset": "onset"}, "could each be 'onset'"),
    ],
)
def test_bad_settings_of_columns(read, columns, message):
    with pytest.raises(InputError, match=message):
        read(with_column("Dauer (h)", "3"), columns=columns)


def test_a_word_for_all_is_a_scope_where_no_satellite_is_named(read):
    assert read(with_column("Laajuus", "all", satellite=""))[0].wide


def test_a_heading_that_is_there_twice_can_be_settled(read):
    log = "Date,Time,Date,Time\n2021-03-04,09:05,2021-03-05,09:05"
    columns = {"Date": "onset", "Time": "time", "Date (3)": "end", "Time (4)": "end_time"}
    assert read(log, columns=columns)[0].duration_hours == 24


def test_an_event_is_one_however_it_is_spelled(read):
    records = read("date,prn,event\n2021-03-04,1,Upload 1\n2021-03-04,2,upload-1")
    (fault,) = select_faults(records, "gps", Period(date(2021, 1, 1), date(2021, 12, 31))).faults
    assert fault.wide


@pytest.mark.slow
def test_a_log_in_another_language_from_the_command_line_to_the_dossier(tmp_path, capsys, command):
    log = tmp_path / "log.csv"
    log.write_text(
        "Störungen\nDatum;Uhrzeit;Dauer;file;faults\n14.03.2021;09:05;153;a.pdf;2 Uhren\n"
        "14.03.2012;09:05;5;b.pdf;\n",
        encoding="utf-8",
    )
    columns = "Datum: onset, Uhrzeit: time, Dauer: duration_min, file: text, faults: text"
    setting = f"faults.columns={{{columns}}}"
    assert main(["rates", str(log), *PERIOD, "--set", setting, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["p_sat"] == pytest.approx(2.55e-5)
    assert main(["rates", str(log), *PERIOD, "--set", setting]) == 0
    changes = [f"faults={log}", setting, "period={start: 2016-01-01, end: 2024-12-31}"]
    options = [f"--set={change}" for change in [*changes, "parts=araim_probabilities"]]
    done = command("build", "gps", *options, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    for shown in (
        " ".join(capsys.readouterr().out.split()),
        page_text(tmp_path / "gps/history.html"),
    ):
        for line in [
            "Column Dauer duration (min)",
            "Column file text, as set",
            "1 row counted",
            "Row 4 not counted: outside the period",
            "Row 1 not counted: above the header",
        ]:
            assert line in shown
    assert "narrow 153 " in shown  # The evidence is not rounded.


MODES = "mode,probability,per,type,growth,exposure\nDrift,0.1,satellite-year,ramp,1 m/s,2 h\n"


@pytest.mark.parametrize(
    ("key", "table", "message"),
    [
        ("failure_modes", f"Jump,0.5,satellite-year,ramp,1 m/s,2 h\n{MODES}", "above the header"),
        ("failure_modes", MODES.replace("probability", "probability (%)"), "per cent"),
        (
            "failure_modes",
            MODES.replace("sure\n", "sure,Sprung\n").replace(" h\n", " h,30 m\n"),
            "'size'",
        ),
        ("failure_modes", 'mode,probability,per\n",0.1,upload\n",0.2,upload\n', "swallows"),
        ("orbit_errors", "bias,probability,bias.1,probability.1\n1,0.1,5,0.2\n", "second table"),
        ("orbit_errors", "0,0.5\nbias,probability\n1,0.1\n", "above the header"),
    ],
)
def test_the_other_tables_get_the_same_care(tmp_path, key, table, message):
    (tmp_path / "table.csv").write_text(table)
    with pytest.raises(InputError, match=message):
        load_set("published", ["parts=fmea_raim", f"fmea_raim.{key}={tmp_path / 'table.csv'}"])


def test_a_raised_digit_is_a_power_of_ten_or_a_footnote(tmp_path):
    (path := tmp_path / "table.csv").write_text("Fehler,p\n10¹,2×10⁻⁵\n30,10⁻⁶*\n", "utf-8")
    block = f"{{file: '{path}', columns: {{Fehler: bias_m, p: probability}}}}"
    settings = load_set("published", [f"fmea_raim.orbit_errors={block}"]).parameters.fmea_raim
    assert settings.orbit_probabilities().sum() == pytest.approx(2.1e-5)
    assert settings.readings[0].columns == (("Fehler", "bias_m"), ("p", "probability"))


@pytest.mark.parametrize("scope", ["", "narrow"])
@pytest.mark.parametrize(("heading", "cell"), [("Class", "wide"), ("Wide fault?", "yes")])
def test_a_second_column_may_not_call_a_narrow_row_wide(read, scope, heading, cell):
    log = f"onset,scope,{heading}\n2021-03-04,wide,{cell}\n2022-03-04,{scope},"
    assert [record.wide for record in read(log)] == [True, False if scope else None]
    with pytest.raises(InputError, match="calls a row wide that the scope does not"):
        read(log + cell)


def test_word_of_a_wide_fault_is_a_caution_unless_its_event_is_shared(tmp_path, capsys):
    head = "onset,satellite,event,remark\n2021-03-04,G01,a,hit all satellites\n"
    for event, cautioned in ("a", False), ("b", True):
        (tmp_path / "log.csv").write_text(f"{head}2021-03-04,G02,{event},")
        assert main(["rates", str(tmp_path / "log.csv"), *PERIOD, "--json"]) == 0
        cautions = json.loads(capsys.readouterr().out)["cautions"]
        assert any("word of a wide fault" in caution for caution in cautions) == cautioned
