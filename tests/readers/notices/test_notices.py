"""Outage notices and satellite metadata: the real files, and made-up ones for each rule."""

import gzip
import json
import re
import shutil
from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from notice_files import general, nanu, outage_file, sinex

from gnss_dossier import load_study
from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.params.loading import load_set
from gnss_dossier.readers.notices import files
from gnss_dossier.readers.notices.outages import read_notices

DAY, HOUR = datetime(2012, 6, 17), timedelta(hours=1)
OPEN = "0000:000:00000"


@pytest.fixture
def write(tmp_path):
    def written(name, content):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return written


@pytest.fixture
def study(write):
    def loaded(log, **named):
        changes = [f"{key}={write(key, content)}" for key, content in named.items()]
        log = f"faults={write('log.csv', log)}"
        return load_set("gps", [log, "parts=araim_probabilities", *changes]).study

    return loaded


def test_the_real_outage_file_against_the_gps_log(field_data, capsys, write):
    sof, log = field_data / "notices/current-2020-300.sof", bundled.PARAMS / "gps-faults.csv"
    counted = re.findall(
        r'"(?:UNUSABLE|UNUNOREF)" REFERENCE="\d+" START_YEAR="(\d+)', sof.read_text()
    )
    lacking = nanu(2012039, "UNUNOREF", 19, 59, DAY + 0.15 * HOUR, DAY + 37 / 60 * HOUR)
    plain = [
        "rates",
        str(log),
        "--start=2008-01-01",
        "--end=2018-12-31",
        "--satellites=30",
        "--json",
    ]
    found = []
    for more in [], [f"--set=outages={sof}"], [f"--set=outages=[{sof}, {write('n.txt', lacking)}]"]:
        assert main([*plain, *more]) == 0
        found.append(json.loads(capsys.readouterr().out))
    assert sum(2008 <= int(year) <= 2018 for year in counted) == 116
    assert found[1].pop("outages") == {"unscheduled": 116, "faults_matched": 3}
    assert found[2].pop("outages") == {"unscheduled": 117, "faults_matched": 4}
    for name in "p_sat_reservations", "p_const_reservations":
        without, *others = (summary.pop(name) for summary in found)
        assert others == [[*without, "unreviewed"]] * 2
    assert found[0] == found[1] == found[2]  # An outage changes no value and no status.


def test_the_traps_of_the_real_files(field_data, study):
    notices = read_notices([field_data / "notices/nanu"])
    unscheduled = {own.notices: own for own in notices.outages if own.kind == "unscheduled"}
    assert list(unscheduled) == [("2022047", "2022055"), ("2022103",), ("2026104",)]
    assert unscheduled["2022047", "2022055"].end == datetime(2022, 9, 16, 15, 28)
    assert dict(notices.set_aside)["2022053"] == "withdrawn by 2022054"
    assert len(notices.set_aside) + sum(len(own.notices) for own in notices.outages) == 17
    sof = (field_data / "notices/current-2020-300.sof").read_bytes()
    # SVN 34 has an outage from 1993 to 2018 as PRN 18, which SVN 54 had for most of that time.
    check = study("onset,satellite\n2013-05-05,G18\n2010-01-01,G01", outages=sof).cross_check
    assert [[m.outage.notices for m in own] for _, own in check.faults] == [[("2010068",)], []]
    assert len(check.to_rule_out) == 116
    assert check.notices.covered == (
        (datetime(1998, 1, 9, 22, 56), datetime(2020, 10, 26, 8, 15, 1)),
    )


def test_the_real_metadata_agrees_with_the_outage_file_and_the_gps_log(field_data, study):
    metadata = field_data / "satellites/igs_satellite_metadata.snx.gz"
    outages = read_notices([field_data / "notices/current-2020-300.sof"]).outages
    rows = [own for own in outages if own.kind == "scheduled" and 2008 <= own.start.year <= 2018]
    log = "onset,satellite\n" + "".join(f"{own.start},{own.satellite}\n" for own in rows)
    faults = study(log, satellite_metadata=metadata.read_bytes()).history.faults
    assert len(rows) > 300
    assert [fault.records[0].spacecraft for fault in faults] == [own.svn for own in rows]
    bundled_log = load_study("gps").faults.dropna(subset="onset")
    bare = bundled_log[["onset", "satellite"]].to_csv(index=False)
    filled = study(bare, satellite_metadata=metadata.read_bytes()).history.faults
    assert [dict(f.records[0].remarks) for f in filled] == bundled_log[["svn", "block"]].to_dict(
        "records"
    )


@pytest.mark.parametrize(
    ("row", "matched", "explained"),
    [
        ("2012-06-17,G19,", True, True),
        ("2012-06-17 01:00,PRN 19,59", True, True),
        ("2012-06-17,SVN59,", True, True),
        ("2012-06-16 23:00,G19,", True, True),
        ("2012-06-16 21:00,G19,", False, False),
        ("2012-06-20,G19,", True, False),  # While it was under way.
        ("2012-06-28,G19,", False, False),
        ("2012-06-17,G19,58", False, False),
        ("2012-06-17,PRN 19 (SVN 58),", False, False),
        ("2012-06-17,G20,", False, False),
        ("2012-06-17,,", False, False),
        ("2012-07-17,G19,", False, False),  # Only forecast.
    ],
)
def test_what_matches(study, row, matched, explained):
    start, month = DAY + 10 * HOUR, 720 * HOUR
    sof = outage_file(
        DAY + month,
        ("HISTORICAL", 2012001, "UNUSABLE", 19, 59, start, start + 240 * HOUR),
        ("PREDICTED", 2012002, "FCSTDV", 19, 59, DAY + month, DAY + month + HOUR),
    )
    check = study(f"onset,satellite,svn\n{row}", outages=sof).cross_check
    assert (check.faults_matched, len(check.to_rule_out)) == (matched, not explained)
    assert check.history.counts.total == len(check.unscheduled) == 1


SERIES = [
    nanu(2012001, "UNUSUFN", 5, 50, DAY),
    nanu(2012002, "UNUSABLE", 5, 50, DAY - HOUR, DAY + HOUR, 2012001, issued=DAY - 99 * HOUR),
    general(2012003, "NANU 2012002 is to be disregarded."),
    nanu(2012004, "UNUSABLE", 5, 50, DAY - HOUR, DAY + 5 * HOUR, 2012001, DAY + 6 * HOUR),
    nanu(2012005, "FCSTUUFN", 7, 48, DAY, issued=DAY + 7 * HOUR),  # After the event.
    nanu(2012009, "FCSTUUFN", 8, 38, DAY + 90 * HOUR, issued=DAY + 30 * HOUR),
    nanu(2012010, "FCSTCANC", 8, 38, DAY + 90 * HOUR, "CANCELLED", 2012009, DAY + 40 * HOUR),
]


@given(st.permutations(SERIES), st.sampled_from(["utf-8", "utf-16", "utf-8-sig"]), st.booleans())
def test_notices_in_any_order_and_form_give_the_same_outages(
    tmp_path_factory, texts, encoding, twice
):
    path = tmp_path_factory.mktemp("nanus") / "all.txt"
    path.write_bytes("".join(texts * (1 + twice)).replace("\n", "\r\n").encode(encoding))
    found = read_notices([path])
    assert [(own.notices, own.start, own.end) for own in found.outages] == [
        (("2012001", "2012004"), DAY - HOUR, DAY + 5 * HOUR),
        (("2012005",), DAY, None),
    ]
    assert (found.read, len(found.set_aside)) == (7, 4)
    # The missing numbers could have been of anything.
    assert [span[1] for span in found.covered] == [DAY + 7 * HOUR, DAY + 40 * HOUR]


def test_a_folder_a_zip_and_the_dossiers_copy_read_alike(write, tmp_path):
    for number, text in enumerate(SERIES):
        write(f"in/{number}.nnu", gzip.compress(text.encode()) if number % 2 else text)
    sof = outage_file(DAY, ("HISTORICAL", 2012004, "UNUSABLE", 5, 50, DAY - HOUR, DAY + 5 * HOUR))
    for name, content in {"current.sof": sof, "README": "Notices", ".DS_Store": b"\0"}.items():
        write(f"in/{name}", content)
    found = read_notices([tmp_path / "in"])
    assert len(found.outages) == 2
    assert found.cautions == ("Files beside the notices that are none, and were not read: 1.",)
    zipped = shutil.make_archive(tmp_path / "all", "zip", tmp_path, "in")
    for path in tmp_path / zipped, write("copy.zip", files.packed(tmp_path / "in")):
        assert read_notices([path]) == found


def test_a_doubtful_notice_is_kept_and_named(write):
    texts = nanu(2012001, "UNUSABLE", 5, 50, DAY, DAY - HOUR), nanu(2012002, "NEWTYPE", 6, 36, DAY)
    wrong = nanu(2012003, "UNUSUFN", 7, 48, DAY).replace("17 JUN 2012", "18 JUN 2012")
    found = read_notices([write("a.txt", "".join([*texts, wrong, "\0"]))])
    assert [own.kind for own in found.outages] == ["unscheduled"] * 3
    assert [said[:14] for said in found.cautions] == [f"Notice 201200{n}" for n in (1, 2, 3)]


ROW = ("CURRENT", 2012001, "UNUSUFN", 5, 50, DAY, None)
ENTITY = '<!DOCTYPE GPSISFILE [<!ENTITY a "aaaa"><!ENTITY b SYSTEM "nowhere.txt">]>'
FLEET = sinex(
    (30, "GPS-IIA", 30, "1996:256:00000", "2011:217:43200"),
    (35, "GPS-IIR-B", 25, "2009:001:00000", "2011:217:00000"),
    (35, "GPS-IIR-B", 30, "2011:217:43200", OPEN),
)


def test_a_document_type_without_entities_is_read(write):
    sof = outage_file(DAY, ROW, doctype="<!DOCTYPE GPSISFILE [<!ELEMENT GPSISFILE ANY>]>")
    assert [own.end for own in read_notices([write("a.sof", sof)]).outages] == [None]


@pytest.mark.parametrize(
    ("key", "content", "cause"),
    [
        ("outages", outage_file(DAY, ROW, doctype=ENTITY), "declares an entity"),
        ("outages", outage_file(DAY, ROW)[:-30], "cut off"),
        (
            "outages",
            outage_file(DAY, ROW).replace('SVID="5"', ""),
            "line 4: this CURRENT has no SVID",
        ),
        ("outages", outage_file(DAY, ROW).replace('START_DOY="169"', 'START_DOY="400"'), "day 400"),
        ("outages", SERIES[0].partition("STOP")[0], "has no line STOP"),
        ("outages", "onset\n2012-01-01", "holds neither"),
        ("outages", "", "holds neither"),
        ("outages", gzip.compress(b"x" * 999)[:-9], "cannot be unpacked"),
        ("outages", FLEET, "under 'satellite_metadata'"),
        ("satellite_metadata", SERIES[0], "is a NANU"),
        ("satellite_metadata", "onset", "begins with %=SNX"),
        ("satellite_metadata", FLEET[:-40], "no whole block SATELLITE/PRN"),
        ("satellite_metadata", FLEET.replace("1996:256", "soon"), "is no row of"),
        ("faults", SERIES[0], "is a NANU, not a fault log"),
        ("faults", SERIES[2].encode("utf-16"), "is a NANU, not a fault log"),
        ("faults", outage_file(DAY, ROW), "Satellite Outage File, not a fault log"),
        ("faults", gzip.compress(FLEET.encode()), "SINEX, not a fault log"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_bad_files_are_refused_with_their_cause(write, key, content, cause):
    with pytest.raises(InputError, match=cause):
        load_set("gps", [f"{key}={write('given.txt', content)}"])


def test_the_limits_and_the_constellation(write, monkeypatch):
    path = write("a.gz", gzip.compress(SERIES[0].encode() * 100))
    with pytest.raises(InputError, match="only the notices of GPS"):
        load_set("glonass", [f"outages={path}"])
    monkeypatch.setattr(files, "MAX_BYTES", 10_000)
    with pytest.raises(InputError, match="over the limit"):
        read_notices([path])


def test_repeats_are_tested_on_the_spacecraft(study):
    days = [f"{year}-03-01,{prn}" for year, prn in [(2009, "G25"), (2010, "G25"), (2011, "G25")]]
    log = "\n".join(
        ["onset,satellite", *days, "2013-03-01,G30", "2016-03-01,G30", "2008-03-01,G30"]
    )
    by_prn, by_spacecraft = study(log), study(log, satellite_metadata=FLEET)
    assert by_prn.history.faults_by_satellite == {"G25": 3, "G30": 3}
    assert by_spacecraft.history.faults_by_satellite == {"SVN35": 5, "SVN30": 1}
    p_values = [own.recommendation.tests["repeats"].p_value for own in (by_spacecraft, by_prn)]
    assert p_values[0] < p_values[1]
    assert (by_prn.group_by, by_spacecraft.group_by) == (None, "block")
    assert [f.records[0].remarks["block"] for f in by_spacecraft.history.faults][:2] == [
        "IIA",
        "IIR",
    ]


@pytest.mark.parametrize(
    ("row", "svn", "caution"),
    [
        ("2011-08-05 11:00,G30,", 30, ""),
        ("2011-08-05 12:00,G30,", 35, ""),
        ("2011-08-05,G30,35", 35, ""),
        ("2011-08-05,G30,", 30, "passed to another spacecraft"),
        ("2012-01-01,G30,30", 35, "the log’s SVN is not that"),
        ("2012-01-01,G25,", None, "has no spacecraft for row 2"),
        ("2012-01-01,SVN35,", 35, ""),
        ("2012-01-01,SVN30,", None, "has no spacecraft for row 2"),
        ("2012-01-01,SVN 30 / PRN 30,", 35, "the log’s SVN is not that"),
    ],
)
def test_a_doubt_about_the_spacecraft_is_said(study, row, svn, caution):
    history = study(f"onset,satellite,svn\n{row}", satellite_metadata=FLEET).history
    assert history.faults[0].records[0].spacecraft == svn
    said = [text for text in history.cautions if "exposure" not in text]
    assert [caution in text for text in said] == [True] * bool(caution)


def test_an_outage_file_without_its_unscheduled_rows_does_not_pass_for_whole(field_data, study):
    whole = (field_data / "notices/current-2020-300.sof").read_text()
    cut = "".join(line for line in whole.splitlines(True) if 'TYPE="UNU' not in line)
    assert [study("onset", outages=text).cross_check.quiet_days for text in (whole, cut)] == [
        0,
        4018,
    ]
