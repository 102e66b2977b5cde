"""RINEX, SP3 and ANTEX: the forms that occur in the field, and real files against RTKLIB."""

import gzip
import io
import re
import zipfile
from dataclasses import replace

import ncompress
import numpy as np
import pytest
from orbit_files import rinex, sp3

from gnss_dossier.errors import InputError
from gnss_dossier.monitor.generated import START_S, quiet_day
from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.broadcast import LIGHT_M_S, states
from gnss_dossier.orbits.precise import SIGNAL_PAIRS, first_share, sun_direction
from gnss_dossier.readers import archives
from gnss_dossier.readers.antex import read_antex
from gnss_dossier.readers.archives import Source
from gnss_dossier.readers.rinex import read_navigation
from gnss_dossier.readers.sp3 import read_sp3

MESSAGES, PRECISE = quiet_day(step_s=21600)
NAV, SP3 = rinex(MESSAGES), sp3(PRECISE)
GPS_EPOCH_UNIX_S = 315964800


def navigation(text):
    return read_navigation(text.encode(), "nav")


NAV_FORMS = {
    "version 2": rinex(MESSAGES, 2),
    "version 4": rinex(MESSAGES, 4) + "> STO G01 LNAV\n    2000 01 02 00 00 00 GPUT\n     1.0\n",
    "D exponents": re.sub(r"(?<=\d)E(?=[-+])", "D", NAV),
    "no leading zero": NAV.replace(" 2.000000000000E+00", "  .200000000000D+01"),
    "blank in the number": NAV.replace("\nG0", "\nG "),
    "spare fields": NAV.replace(
        " 4.000000000000E+00\n", f" 4.000000000000E+00{'':19}{'junk':>19}\n"
    ),
    "no fit interval": NAV.replace(" 4.000000000000E+00\n", "\n"),
    "unknown sending time": re.sub(
        r"(?m)^ {4}.{19}(?= 4.000000000000E\+00$)", "     9.999000000000E+08", NAV
    ),
    "blank lines at the end": NAV + "\n  \n",
}


@pytest.mark.parametrize("form", NAV_FORMS)
def test_forms_of_rinex(form):
    read = navigation(NAV_FORMS[form]).messages["G"]
    for name, written in vars(MESSAGES).items():
        np.testing.assert_allclose(getattr(read, name), written, rtol=1e-12, err_msg=name)


@pytest.mark.parametrize("stated", [-3600, 604800 - 3600])
def test_a_message_sent_in_the_week_before(stated):
    text = rinex(MESSAGES[np.array([0])]).splitlines()
    text[-1] = f"    {stated:19.12E}"
    assert navigation("\n".join(text)).messages["G"].sent_s == START_S - 3600


def test_other_systems_are_counted_and_clocks_put_on_the_signal_pair():
    one = MESSAGES[np.array([0])]
    assert navigation(rinex(one, system="J")).skipped == {"QZSS": 1}
    assert navigation(rinex(one, 4).replace("LNAV", "CNAV")).skipped == {"GPS CNAV": 1}
    for system, source, shift_s, preferred in (
        ("E", 258, 0, True),
        ("E", 517, -1e-9, False),
        ("C", 0, -2.9437e-9, True),
    ):
        read = navigation(rinex(one, system=system, source=source, delays=(1e-9, 2e-9))).messages[
            system
        ]
        assert read.clock[0, 0] - one.clock[0, 0] == pytest.approx(shift_s, abs=1e-13)
        assert (read.preferred[0], read.clock_s[0] - one.clock_s[0]) == (
            preferred,
            14 * (system == "C"),
        )


SP3_FORMS = {
    "version a": sp3(PRECISE, "a", "ccc"),
    "version d": sp3(PRECISE, "d").replace("PG08", "PG 8"),
    "velocities": re.sub(r"(?m)^P(.*)$", r"P\1\nV\1\nEP  1  2", SP3),
    "TAI": sp3(PRECISE, scale="TAI", ahead_s=19),
    "UTC": sp3(PRECISE, scale="UTC", ahead_s=-13),
    "BDT": sp3(PRECISE, scale="BDT", ahead_s=-14),
}


@pytest.mark.parametrize("form", SP3_FORMS)
def test_forms_of_sp3(form):
    read = read_sp3(SP3_FORMS[form].encode(), "sp3")
    assert (read.satellites, read.time_s.tolist()) == (PRECISE.satellites, PRECISE.time_s.tolist())
    np.testing.assert_allclose(read.position_m, PRECISE.position_m, rtol=0, atol=1e-3)
    np.testing.assert_allclose(read.clock_m, PRECISE.clock_m, rtol=0, atol=1e-3)


def test_omitted_absent_and_predicted_values():
    position, clock = PRECISE.position_m.copy(), PRECISE.clock_m.copy()
    position[1, 0], clock[2, 1] = np.nan, np.nan
    lines = sp3(replace(PRECISE, position_m=position, clock_m=clock)).splitlines()
    lines[-2] = lines[-2].ljust(75) + "P   P"
    del lines[-4]
    read = read_sp3("\n".join(lines).encode(), "sp3")
    assert np.argwhere(np.isnan(read.position_m[..., 0])).tolist() == [[1, 0], [3, 21], [3, 23]]
    assert np.argwhere(np.isnan(read.clock_m)).tolist() == [[2, 1], [3, 21], [3, 23]]


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (
            read_navigation,
            "\n".join(NAV.splitlines()[:15]),
            "line 15: the record from line 11 has 5 lines",
        ),
        (read_navigation, NAV[:-25], "line 2306"),
        (read_navigation, NAV.replace("5.153620087000E+03", "5.1536200x7000E+03", 1), "line 5: "),
        (read_navigation, NAV.replace("2000 01 02 02", "2000 13 02 02", 1), "line 3: "),
        (read_navigation, NAV[:100], "header does not end"),
        (read_sp3, SP3[:-4], "line 103: it ends without EOF"),
        (read_sp3, SP3[:-12], "line 103: .* cannot be read"),
        (read_sp3, SP3.replace("  2 12  0", "  2  6  0"), "line 54: this epoch is out of order"),
        (read_sp3, SP3.replace("cc GPS", "cc XYZ"), "line 3: the time system"),
        (read_antex, f"     1.4\n{'':60}START OF ANTENNA\n", "line 2: this antenna does not end"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "",
)
def test_a_corrupt_file_is_named_with_its_line(read, text, message):
    with pytest.raises(InputError, match=f"name, .*{message}"):
        read(text.encode(), "name")


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("day/file", data)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "pack",
    [gzip.compress, lambda d: ncompress.compress(d), zipped, lambda d: d.replace(b"\n", b"\r\n")],
)
def test_packed_files_and_their_limit(pack, tmp_path, monkeypatch):
    (path := tmp_path / "any.name").write_bytes(pack(NAV.encode()))
    (source,) = archives.sources(path)
    assert archives.unpacked(source) == NAV.encode()
    monkeypatch.setattr(archives, "MAX_BYTES", 100_000)
    with pytest.raises(InputError, match="limit"):
        archives.unpacked(source)


def test_leap_seconds_and_the_sun():
    new_year_s = timescales.seconds(2017, 1, 1)
    assert (timescales.to_gps([new_year_s - 1, new_year_s], "UTC") - new_year_s).tolist() == [
        16,
        18,
    ]
    assert str(timescales.utc(new_year_s + 18)) == "2017-01-01 00:00:00"
    solstice_noon = sun_direction(np.array(timescales.seconds(2020, 6, 21, 12)))
    np.testing.assert_allclose(solstice_noon, [0.917, 0, 0.398], atol=0.01)


# The real files, against RTKLIB.


@pytest.fixture
def rtklib():
    return pytest.importorskip("pyrtklib")


def real_files(folder, kind, tmp_path):
    for path in sorted(folder.rglob("*.*")):
        data = archives.unpacked(Source(path))
        if archives.kind_of(data) == kind:
            (plain := tmp_path / ("file.sp3" if kind == "precise" else "file.atx")).write_bytes(
                data
            )
            yield data, str(plain)


def seconds(time):
    return time.time + time.sec - GPS_EPOCH_UNIX_S


def name_of(rtklib, number):
    prn = rtklib.Arr1Dint(1)
    system = rtklib.satsys(number, prn)
    return {1: "G", 4: "R", 8: "E", 32: "C"}.get(system, "?"), prn[0]


def as_version_3(data):
    """RTKLIB does not read version 4, whose ephemerides are those of version 3 under a title."""
    header, body = data.split(b"END OF HEADER", 1)
    records = re.findall(rb"> EPH [GREC]\d\d (?:LNAV|INAV|FNAV|D1|D2|FDMA) *\n([^>]*)", body)
    return b"     3.05" + header[9:] + b"END OF HEADER\n" + b"".join(records)


def test_navigation_against_rtklib(field_data, rtklib, tmp_path):
    files = 0
    for data, path in real_files(field_data / "orbits", "navigation", tmp_path):
        files += 1
        ours = read_navigation(data, path).messages
        if data[:6].strip() == b"4":
            (tmp_path / "file.atx").write_bytes(as_version_3(data))
        nav = rtklib.nav_t()
        rtklib.readrnx(path, 1, "", rtklib.obs_t(), nav, rtklib.sta_t())
        theirs = [nav.eph[i] for i in range(nav.n)] + [nav.geph[i] for i in range(nav.ng)]
        theirs = [(record, *name_of(rtklib, record.sat)) for record in theirs]
        for system, messages in ours.items():
            own = [(record, prn) for record, letter, prn in theirs if letter == system]
            assert (
                len(own)
                == (messages.prn <= max(prn for _, prn in own)).sum()
                >= 0.9 * messages.prn.size
            )
            for record, prn in own[:: len(own) // 40 + 1]:
                position, clock, later = (
                    rtklib.Arr1Ddouble(3),
                    rtklib.Arr1Ddouble(1),
                    rtklib.timeadd(record.toe, 600),
                )
                (rtklib.geph2pos if system == "R" else rtklib.eph2pos)(
                    later, record, position, clock, rtklib.Arr1Ddouble(1)
                )
                same = messages[
                    np.flatnonzero(
                        (messages.prn == prn) & (messages.orbit_s == seconds(record.toe))
                    )
                ]
                place, _, clock_m = states(system, same, same.orbit_s + 600)
                velocity = states(system, same, same.orbit_s + (600 if system == "R" else 599.5))[1]
                assert np.linalg.norm(place - list(position), axis=1).min() < 0.01, (
                    path,
                    system,
                    prn,
                )
                # RTKLIB's clock has the effect of relativity, and is not put on the signal pair.
                expected_m = clock[0] * LIGHT_M_S + 2 * (place[0] @ velocity[0]) / LIGHT_M_S
                if system == "C":
                    expected_m -= first_share("C") * record.tgd[0] * LIGHT_M_S
                if system == "E" and not record.code & 0x100:
                    expected_m += (record.tgd[0] - record.tgd[1]) * LIGHT_M_S
                assert np.abs(clock_m - expected_m).min() < 0.05, (path, system, prn)
    assert files == 8


def one_system(data, letter):
    """RTKLIB reads at most 99 satellites, so it is given one constellation at a time."""
    data = re.sub(rb"(?m)^P[^%s].*\n" % letter.encode(), b"", data)
    count = len(set(re.findall(rb"(?m)^P...", data)))
    return re.sub(rb"(?m)^\+ .{4}", b"+ %4d" % count, data, count=1)


def test_sp3_against_rtklib(field_data, rtklib, tmp_path):
    files = 0
    for data, path in real_files(field_data / "orbits", "precise", tmp_path):
        files += 1
        ours = read_sp3(data, path)
        for letter in {name[0] for name in ours.satellites} & SIGNAL_PAIRS.keys():
            (tmp_path / "file.sp3").write_bytes(one_system(data, letter))
            rtklib.readsp3(path, nav := rtklib.nav_t(), 0)
            assert nav.ne
            for epoch in (nav.peph[index] for index in range(0, nav.ne, 17)):
                (row,) = np.flatnonzero(ours.time_s == seconds(epoch.time))
                for column, name in enumerate(ours.satellites):
                    if name[0] == letter and (number := rtklib.satid2no(name)):
                        read = [
                            *ours.position_m[row, column],
                            ours.clock_m[row, column] / LIGHT_M_S,
                        ]
                        theirs = [epoch.pos[number - 1, axis] for axis in range(4)]
                        np.testing.assert_allclose(np.nan_to_num(read), theirs, rtol=1e-12)
    assert files == 7


def test_antex_against_rtklib(field_data, rtklib, tmp_path):
    models = []
    for data, path in real_files(field_data / "antennas", "antennas", tmp_path):
        ours, nav, day_s = read_antex(data, path), rtklib.nav_t(), timescales.seconds(2010, 7, 1)
        models.append(ours.model)
        rtklib.readsap(path, rtklib.gpst2time(int(day_s // 604800), day_s % 604800), nav)
        for name in [f"G{prn:02}" for prn in range(1, 33)] + ["R02", "R20"]:
            offsets, share = nav.pcvs[rtklib.satid2no(name) - 1].off, first_share(name[0])
            expected = [
                share * offsets[0, axis] + (1 - share) * offsets[1, axis] for axis in range(3)
            ]
            assert ours.body_m(name, day_s) == pytest.approx(expected)
    assert models == ["IGS05", "IGS14"]
    assert {offset.satellite[0] for offset in ours.offsets} == SIGNAL_PAIRS.keys()
