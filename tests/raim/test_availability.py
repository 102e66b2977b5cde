"""The compiled kernel against NumPy and reference values; almanacs; the command."""

import json
from datetime import date

import numpy as np
import pytest
from helpers import reference

from gnss_dossier._support.errors import InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.orbits.almanac import do229_constellation
from gnss_dossier.params.parts.fmea_raim import AvailabilityBlock
from gnss_dossier.raim import vertical_protection_level
from gnss_dossier.readers.orbits.almanacs import read_almanac
from gnss_dossier.readers.orbits.archives import Source, unpacked
from gnss_dossier.readers.orbits.rinex import read_navigation

# Made up.
YUMA = """\
******** Week 38 almanac for PRN-01 ********
ID:                         01
Health:                     000
Eccentricity:               0.1E-001
Time of Applicability(s):  503808.0000
Orbital Inclination(rad):   0.96
Rate of Right Ascen(r/s):  -0.8E-008
SQRT(A)  (m 1/2):           5153.6
Right Ascen at Week(rad):  -0.5E+000
Argument of Perigee(rad):   0.75
Mean Anom(rad):             2.5
Af0(s):                     0.0
Af1(s/s):                   0.0
week:                        38
"""


@pytest.mark.parametrize("mask_deg", [0, 5, 25])
def test_the_kernel_against_one_sky_at_a_time(mask_deg):
    scenario = AvailabilityBlock(mask_deg=mask_deg, step_s=14400, ura_m=0.5).scenario()
    rng = np.random.default_rng(mask_deg)
    lat, lon = np.append(rng.uniform(30, 60, 30), [90, -90]), rng.uniform(-20, 20, 32)
    for places in slice(30), slice(None):  # Close together, and far apart.
        levels = scenario.levels_m(lat[places], lon[places])
        for (epoch, place), _ in np.ndenumerate(levels[0]):
            sky = scenario.sky(lat[place], lon[place], epoch)
            conventional, exact = (
                vertical_protection_level(*sky, p_fa=8e-6, p_md=1e-3, method=m)
                for m in ("conventional", "exact")
            )
            assert levels[0, epoch, place] == pytest.approx(conventional, rel=1e-4)
            assert exact * (1 - 1e-5) <= levels[1, epoch, place] <= exact * 1.001


def test_availability_against_the_reference():
    table = reference("raim-availability")
    for ura in np.unique(table["ura_m"]):
        rows = table[table["ura_m"] == ura]
        scenario = AvailabilityBlock(ura_m=ura).scenario()
        (shares,) = scenario.availability(rows["lat_deg"], 0, [50])
        np.testing.assert_allclose(
            288 * shares, [rows["available_conventional"], rows["available_exact"]], atol=2
        )
        medians = np.median(scenario.levels_m(rows["lat_deg"], 0), axis=1)
        np.testing.assert_allclose(
            medians, [rows["median_vpl_conventional_m"], rows["median_vpl_exact_m"]], rtol=1e-3
        )


def test_the_command_on_a_grid_and_at_a_place(capsys, tmp_path):
    assert (
        main(
            [
                "availability",
                "--grid-deg",
                "30",
                "--step-s",
                "200",
                "--json",
                "--out",
                str(tmp_path),
            ]
        )
        == 0
    )
    world = json.loads(capsys.readouterr().out)
    assert world["geometries"] == 7 * 12 * 432
    assert main(["availability", "--at", "-30,150", "--step-s", "200", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["points"][0] in world["points"]
    assert len((tmp_path / "availability.csv").read_text().splitlines()) == 85
    assert "<svg" in (tmp_path / "availability.svg").read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--at 91,0", "lat_deg"),
        ("--at 5", "LAT,LON"),
        ("--grid-deg 0", "grid_deg"),
        ("--ura-m nan", "finite"),
        ("--date 2020-01-01", "needs --almanac"),
    ],
)
def test_bad_options(capsys, options, message):
    assert main(["availability", *options.split()]) == 2
    assert message in capsys.readouterr().err


def test_real_almanacs(field_data, capsys):
    def read(name, day=None):
        return read_almanac(field_data / "almanacs" / name, day)

    standard = read("almmops.txt").almanac.positions_m([0, 604799])
    np.testing.assert_allclose(
        standard, do229_constellation().positions_m([0, 604799]), rtol=0, atol=1e-3
    )
    sem, yuma = (
        read(name, date(2016, 3, 2)) for name in ("sem_orekit_current.al3", "yuma_week862.txt")
    )
    assert (sem.week, sem.start_s, sem.unhealthy) == (yuma.week, yuma.start_s, yuma.unhealthy)
    assert (sem.week, sem.start_s, len(sem.unhealthy)) == (1886, 3 * 86400, 2)
    np.testing.assert_allclose(sem.almanac.positions_m(0), yuma.almanac.positions_m(0), atol=500)
    assert read("almyuma_01jan2020.txt", date(2020, 1, 1)).week == 2086
    sizes = [read(f"alm{name}.txt").almanac.prn.size for name in ("galileo", "glonass", "beidou")]
    assert sizes == [30, 23, 27]
    assert (
        main(
            [
                "availability",
                "--almanac",
                str(field_data / "almanacs/yuma_week862.txt"),
                "--at",
                "0,0",
            ]
        )
        == 0
    )
    assert "Left out as unhealthy" in capsys.readouterr().err


@pytest.fixture
def read(tmp_path):
    def almanac(text, day=None):
        (tmp_path / "almanac").write_text(text)
        return read_almanac(tmp_path / "almanac", day)

    return almanac


def test_spellings_and_rollover(read):
    respelt = (
        YUMA.replace("at Week", "at TOA").replace("SQRT(A)  (m 1/2)", "SQRT(A) (m^1/2)").upper()
    )
    assert read(respelt.replace("E-001", "D-001")).almanac.positions_m(0) == pytest.approx(
        read(YUMA).almanac.positions_m(0)
    )
    assert [read(YUMA, date(year, month, 20)).week for year, month in [(2000, 5), (2019, 12)]] == [
        1062,
        2086,
    ]
    with pytest.raises(InputError, match="weeks from 2010-01-01"):
        read(YUMA, date(2010, 1, 1))


def test_angles_with_whole_turns(read):
    def turned(line):
        label, value = line.split(":")
        return f"{label}: {float(value) + 4 * np.pi!r}"

    angles = ("Right Ascen", "Argument", "Mean")
    text = "\n".join(turned(line) if line.startswith(angles) else line for line in YUMA.split("\n"))
    assert text != YUMA
    np.testing.assert_allclose(*(read(t).almanac.positions_m(0) for t in (text, YUMA)), atol=1e-3)


def test_galileos_almanac_against_its_broadcast_orbits(field_data):
    """Those are 20 weeks older, so only the planes and the sizes can agree."""
    own = read_almanac(field_data / "almanacs/gal_almanac.xml", date(2019, 8, 6))
    source = Source(field_data / "archive/2019-03-20/brdc0790.19l.gz")
    messages = read_navigation(unpacked(source), source).messages["E"]
    assert (own.week, own.almanac.prn.size) == (2065, 22)
    for place, prn in enumerate(own.almanac.prn):
        if (rows := np.flatnonzero(messages.prn == prn)).size:
            orbit, weeks = messages.orbit[rows[0]], own.week - messages.orbit_s[rows[0]] // 604800
            node = orbit[9] + (orbit[14] - 7.2921151467e-5) * weeks * 604800
            assert abs(np.angle(np.exp(1j * (own.almanac.node_at_week[place] - node)))) < 0.02
            assert own.almanac.inclination[place] == pytest.approx(orbit[11], abs=0.005)
            assert own.almanac.root_axis[place] == pytest.approx(orbit[6], abs=0.1)


def test_a_record_of_the_next_week_keeps_its_own_time(read):
    both = read(YUMA + YUMA.replace(" 01", " 02").replace(" 38", " 39")).almanac
    np.testing.assert_allclose(
        both.positions_m(604800 + 500)[1], both.positions_m(500)[0], atol=1e-3
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        (YUMA + YUMA[:200], "line 20"),
        (YUMA[:-2], "line 14: the week is not the 38"),
        (YUMA + YUMA.splitlines()[0], "ends without its prn"),
        (YUMA + YUMA, "second record"),
        (YUMA.replace("5153.6", "51.5"), "root_axis"),
        (YUMA.replace("000\nEcc", "063\nEcc"), "0 healthy"),
        ("2 MADE.UP\n862 319488\n\n1\n63\n0\n", "line 6: the file ends here"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "declares a document type"),
        (
            "<a><issueDate>2019-08-06</issueDate>\n<svAlmanac/></a>",
            "line 2: this record has no SVID",
        ),
        ("<a><issueDate>2019-08-06", "no XML"),
        ("hello\nworld\n", "line 1: expected 1 number"),
    ],
    ids=lambda value: value[-15:],
)
def test_bad_almanacs(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
