"""Ordinary tables are read at once, or after one proposal. All of them are made up."""

import pytest
from workbooks import xlsx

from gnss_dossier._support.errors import InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.params.loading import load_set
from gnss_dossier.readers.tables.exposure_table import read_exposure_table
from gnss_dossier.readers.tables.layout import ReadOptions

TRUTH = [("2019-03-14 09:30", "G08", 170), ("2021-07-22 23:05", "G21", 200)]
FORM = (
    "Timestamp,Fault began,Fault ended,PRN\n"
    "2019-03-15 05:30,2019-03-14 09:30,2019-03-14 12:20,8\n"
    "2021-07-23 22:05,2021-07-22 23:05,2021-07-23 02:25,21\n"
)
PERIOD = ["period={start: 2016-01-01, end: 2024-12-31}"]


def facts(records):
    return [(f"{r.onset:%F %H:%M}", r.satellite, round(60 * r.duration_hours)) for r in records]


@pytest.mark.parametrize(
    "log",
    [
        "Key,Created,Custom field (Fault start),Custom field (Fault end),Custom field (PRN)\n"
        "A-1,14/Mar/19 6:30 PM,14/Mar/19 9:30 AM,14/Mar/19 12:20 PM,8.0\n"
        "A-2,24/Jul/21 8:05 AM,22/Jul/21 11:05 PM,23/Jul/21 2:25 AM,21.0",
        "a,b,c,d,e\nG08,2019-04-02 10:00,2019-03-14 09:30,2019-03-14 12:20,170\n"
        "G21,2021-08-02 11:00,2021-07-22 23:05,2021-07-23 02:25,200",
        "Дата;Время;НКА;Длительность, мин\n14.03.2019;09:30;8;170\n22.07.2021;23:05;21;200".encode(
            "cp1251"
        ),
        "Jour;Heure;Satellite;Durée\n14 mars 2019;09h30;G08;2h50\n22 juillet 2021;23h05;G21;3h20",
        "Table 2\n\nDate        PRN  Start  Duration (min)\n2019-03-14  8    09:30  170\n"
        "2021-07-22  21   23:05  200\n\nPage 3 of 9",
        "# year doy sod prn duration_s\n2019 73 34200 8 1.020000000000000000e+04\n"
        "2021 203 83100 21 1.200000000000000000e+04",
        " prn | t_start | t_end\n-----+---------+------\n 8 | 2019-03-14 09:30 | 2019-03-14 12:20\n"
        " 21 | 2021-07-22 23:05 | 2021-07-23 02:25\n(2 rows)",
        "No,Start,End,Duration,PRN\n2019\n1,2019-03-14 09:30,2019-03-14 12:20,0.11806,8\n2021\n"
        "2,2021-07-22 23:05,2021-07-23 02:25,0.13889,21\n3,,,0,\nTotal,,,0.257,",
    ],
    ids=["tracker", "no words", "code page", "French", "aligned", "NumPy", "SQL", "bands, total"],
)
def test_one_reading_fits(read_log, log):
    records, (reading,) = read_log(log)
    assert facts(records) == TRUTH
    assert reading.rows_read == 2


def test_a_row_that_may_be_a_fault_is_not_set_aside_for_want_of_a_date(read):
    for row in ",G05,", "unknown,5,", ",,clock ramp":
        with pytest.raises(InputError, match="row 3: the onset is missing"):
            read(f"date,prn,cause\n2019-03-14,8,\n{row}\n2021-07-22,21,")


@pytest.fixture
def init(tmp_path):
    def written(log, exposure=None):
        (tmp_path / "my log").write_bytes(log if isinstance(log, bytes) else log.encode())
        flags = ["--from", str(tmp_path / "my log")]
        if exposure:
            (tmp_path / "hours.csv").write_text(exposure)
            flags += ["--exposure", str(tmp_path / "hours.csv")]
        assert main(["init", str(tmp_path / "study"), *flags]) == 0
        return tmp_path / "study/params.yml"

    return written


def history(path, *choices, fleet=("satellites=30",)):
    """With the reading's undecided values filled in, in order."""
    head, mark, rest = path.read_text("utf-8").partition("\nfaults:")
    for choice in choices:
        rest = rest.replace(": undecided", f": {choice}", 1)
    path.write_text(head + mark + rest, "utf-8")
    return load_set(str(path), [*PERIOD, *fleet]).study.history


def records(found):
    return [record for fault in found.faults for record in fault.records]


def test_a_known_heading_does_not_win_against_an_earlier_onset(read, init):
    with pytest.raises(InputError, match=r"(?s)Timestamp +text.*Fault began +onset.*--from"):
        read(FORM)
    path = init(FORM)
    with pytest.raises(InputError, match=r"still undecided: period.start, period.end, satellites"):
        load_set(str(path))
    assert facts(records(history(path))) == TRUTH


def test_all_that_the_contents_cannot_settle_is_asked_at_once(read, init):
    log = 'Wann,"Dauer: x",Welche\n04/03/2019 09:30,170,G08\n02/07/2021 23:05,200,"G21, G22"'
    with pytest.raises(InputError) as error:
        read(log)
    assert str(error.value).count("Choose from") == 3
    path = init(log)
    with pytest.raises(InputError, match=r"undecided: faults.date_order, faults.columns.Dauer"):
        history(path)
    found = history(path, "dmy", "duration_min", "satellite_list")
    assert [(f.onset.month, f.wide, f.duration_hours * 60) for f in found.faults] == [
        (3, False, pytest.approx(170)),
        (7, True, pytest.approx(200)),
    ]


@pytest.mark.parametrize(("heading", "choices"), [("Incident ID", ()), ("cluster", ["event"])])
def test_an_identifier_that_rows_at_one_time_share(init, heading, choices):
    rows = "281,2019-03-14 09:30,8\n282,2021-07-22 23:05,21\n282,2021-07-22 23:05,22"
    counts = history(init(f"{heading},Start,PRN\n{rows}"), *choices).counts
    assert (counts.narrow, counts.wide) == (1, 1)


def test_columns_without_headings_can_be_named(init):
    path = init("2019-03-14 09:30,G08,170\n2021-07-22 23:05,G21,200")
    assert '"(1)": onset' in path.read_text()
    assert facts(records(history(path, "duration_min"))) == TRUTH


def test_the_sheet_is_part_of_the_proposal(init):
    log = [["Start", "PRN", "Minutes"], *([onset, name, minutes] for onset, name, minutes in TRUTH)]
    path = init(xlsx(Revisions=[["Date", "Author"], ["2024-02-01", "AB"]], Log=log))
    assert "Choose from: Log, Revisions" in path.read_text()
    assert facts(records(history(path, "Log"))) == TRUTH


@pytest.mark.parametrize(
    ("table", "hours"),
    [
        ("Jahr;Satellitenstunden\n2021;260000\n2022;250000", 510_000),
        ("Quarter,Healthy satellites\nQ1 2021,30\nQ2 2021,20", 24 * (90 * 30 + 91 * 20)),
        ("month,n_healthy\n2021-01,31\n2021-02,30", 24 * (31 * 31 + 28 * 30)),
        ("年,月,衛星数\n" + "".join(f"2021,{m},30\n" for m in range(1, 13)), 30 * 8760),
        ("date,sat_hours\n2021-01-31,22000\n2021-02-28,20000\n2021-03-31,21000", 63_000),
        ("First day,Last day,SVs\n2021-01-01,2021-01-10,31\n2021-01-11,2021-01-15,30", 11_040),
        ("Year,Satellite-days\n2021,11000", 264_000),
    ],
)
def test_exposure_is_told_from_a_count_by_its_size(tmp_path, table, hours):
    (path := tmp_path / "hours.csv").write_text(table, "utf-8")
    spans, _ = read_exposure_table(path, "gps", ReadOptions("exposure"))
    assert sum(span.satellite_hours for span in spans) == pytest.approx(hours)


def test_an_exposure_is_proposed_with_the_log(init):
    path = init(FORM, "Year,Block,Satellites,Days monitored\n2019,A,20,300\n2019,B,10,365")
    hours = history(path, "days", fleet=()).exposure_hours
    assert hours == pytest.approx(24 * (20 * 300 + 10 * 365))


def test_a_set_with_a_stray_byte_is_refused(tmp_path):
    (path := tmp_path / "set.yml").write_bytes("title: Störung ".encode() + b"\xa0")
    with pytest.raises(InputError, match="stray byte"):
        load_set(str(path))


def test_a_cell_that_is_too_long_is_not_blamed_on_a_quote(read):
    with pytest.raises(InputError, match="row 2: a cell is over the limit"):
        read("date,remark\n2019-03-14," + "x" * 500_000)
