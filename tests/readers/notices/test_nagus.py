"""Galileo's notices. All but those of the first test are made up."""

import json
import random
from datetime import datetime, timedelta

import pytest
from helpers import rows
from notice_files import nagu, nanu

from gnss_dossier._support.errors import InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.readers.notices.outages import read_notices


def day(number):
    return datetime(2021, 3, 1, 6) + timedelta(days=number)


SERIES = [
    nagu(2021001, "UNP_UNUFN", 1, day(0), "UNTIL FURTHER NOTICE", issued=day(0.5)),
    nagu(2021002, "EXTNS", 1, day(1), reference=2021001),
    nagu(2021003, "PLN_MANV", 2, day(3), day(5), issued=day(2)),
    nagu(2021004, "RESCH", 2, day(4), day(6), 2021003, issued=day(2)),
    nagu(2021005, "USABLE", 1, day(5), reference="2021001, 2021002"),
    nagu(2021006, "USABLE", 2, day(7), reference="2021003,2021004"),
    nagu(2021007, "UNP_SHTRCVR", 1, day(20), day(20.25), 2021005),
    nagu(2021008, "PLN_OUTAGE", 3, day(30), day(31), issued=day(21)),
    nagu(2021009, "CANCEL", 3, "N/A", reference=2021008, issued=day(22)),
    nagu(2021010, "PLN_OUTAGE", 4, day(23), issued=day(24)),
    nagu(2021011, "GENERAL (TIMING UNP_UNUFN)", 0, day(25)),
    nagu(2021012, "UNP_UNUFN", 0, day(26)),
    nagu(2021013, "USABLE", 0, day(27), reference=2021012),
    nagu(2021014, "DECOMMSNG", 5, day(28)),
    nagu(2021015, "UNP_NEW", 6, day(29)),
]
OUTAGES = [
    ("E01", 201, "unscheduled", day(0), day(5)),
    ("E02", 202, "scheduled", day(4), day(7)),
    ("E01", 201, "unscheduled", day(20), day(20.25)),
    ("E04", 204, "unscheduled", day(23), None),
    ("E", None, "unscheduled", day(26), day(27)),
    ("E05", 205, "retirement", day(28), None),
    ("E06", 206, "unscheduled", day(29), None),
]


def read(tmp_path, text):
    (tmp_path / "nagus.txt").write_bytes(text.encode() if isinstance(text, str) else text)
    return read_notices([tmp_path / "nagus.txt"], "galileo")


def facts(found):
    return [(o.satellite, o.svn, o.kind, o.start, o.end) for o in found.outages]


def test_three_real_ones(field_data):
    found = read_notices([field_data / "nagus"], "galileo")
    assert (found.read, found.outages, found.covered) == (3, (), ())
    reasons = [why.split()[1] for _, why in found.set_aside]
    assert reasons == ["general", "forecast", "sequel"]
    assert "2026031" in found.cautions[0]


@pytest.mark.parametrize("seed", range(4))
def test_a_series_gives_its_outages_in_any_order_and_however_it_was_saved(seed, tmp_path):
    text = "\n".join(random.Random(seed).sample([*SERIES, SERIES[4]], 16))
    saved = [text, text.lower(), text.replace("\n", "\r\n").encode("utf-16")]
    saved.append(text.replace("NOTICE ADVISORY TO GALILEO USERS", "").replace("\n", " \n> "))
    found = read(tmp_path, saved[seed])
    assert facts(found) == OUTAGES
    assert found.outages[0].notices == ("2021001", "2021002", "2021005")
    placed = {n for o in found.outages for n in o.notices} | dict(found.set_aside).keys()
    assert len(placed) == found.read == len(SERIES)
    assert found.covered == ((day(0.5), day(29)),)


def test_one_notice_of_two_satellites_is_two_outages(tmp_path):
    text = SERIES[0].replace("GSAT0201", "GSAT0201, GSAT0202").replace("ID: 01", "ID: 18, 14")
    assert [fact[:2] for fact in facts(read(tmp_path, text))] == [("E18", 201), ("E14", 202)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SERIES[0].partition("SATELLITE")[0], "line 2: this NAGU .* no line SATELLITE"),
        (SERIES[0].partition("SPACE")[0], "no space vehicle ID"),
        (SERIES[0].replace("2021-03-01 06", "01/03/2021 06"), "not written as"),
        (SERIES[0].replace("03-01 06", "02-30 06"), "day"),
        (nanu(2021001, "UNUSUFN", 1, 63, day(0)), "no text of a NAGU"),
    ],
)
def test_what_cannot_be_read_is_refused(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


def test_a_log_is_checked_against_them_and_never_against_those_of_gps(tmp_path, capsys):
    (folder := tmp_path / "notices").mkdir()
    (folder / "a.txt").write_text("".join(SERIES))
    (folder / "b.txt").write_text(nanu(2021001, "UNUSUFN", 9, 68, day(9)))
    (log := tmp_path / "log.csv").write_text("onset,satellite\n2021-03-01 05:00,GSAT0201\n")
    flags = [str(log), "--start=2021-01-01", "--end=2021-12-31", "--satellites=24"]
    flags = ["rates", *flags, f"--set=outages={folder}"]
    assert main([*flags, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["outages"] == {"unscheduled": 5, "faults_matched": 1}
    (review := tmp_path / "review.csv").write_text(
        "candidate,decision,reason\nE-20210327-060000,confirm,Made up\n"
    )
    assert main([*flags, f"--set=faults.review={review}", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["faults"] == {"total": 2, "narrow": 1, "wide": 1}


def test_the_monitor_gives_each_constellation_its_own_notices(field_data, tmp_path):
    (folder := tmp_path / "notices").mkdir()
    start = datetime(2023, 1, 1, 12)
    (folder / "a.txt").write_text(nagu(2023001, "UNP_UNUFN", 2, start))
    (folder / "b.txt").write_text(nanu(2023001, "UNUSUFN", 9, 68, start))
    out = tmp_path / "study"
    assert (
        main(["monitor", str(field_data / "orbits/2023-01-01"), str(folder), f"--out={out}"]) == 0
    )
    listed = {row["candidate"][:3]: row["notice"] for row in rows(out / "review.csv")}
    assert listed == {"E02": "NAGU 2023001", "G09": "NANU 2023001"}
    for name, own, other in (
        ("params.yml", "b.txt", "a.txt"),
        ("params-galileo.yml", "a.txt", "b.txt"),
    ):
        assert own in (out / name).read_text()
        assert other not in (out / name).read_text()
