"""RINEX, SP3 and ANTEX: the forms that occur in the field, and real files against RTKLIB."""

import gzip
import io
import re
import zipfile
from dataclasses import replace

import ncompress
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from orbit_files import clock_file, rinex, sp3

from gnss_dossier._support.errors import InputError
from gnss_dossier.monitor.day.generated import START_S, quiet_day
from gnss_dossier.orbits import accuracy, timescales
from gnss_dossier.orbits.broadcast import LIGHT_M_S, states
from gnss_dossier.orbits.precise import (
    CLOCK_EVENT,
    MANOEUVRE,
    SIGNAL_PAIRS,
    first_share,
    sun_direction,
)
from gnss_dossier.readers.orbits import archives, clocks, columns
from gnss_dossier.readers.orbits.antex import read_antex
from gnss_dossier.readers.orbits.archives import Source
from gnss_dossier.readers.orbits.rinex import read_navigation
from gnss_dossier.readers.orbits.sp3 import read_sp3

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
    "twenty columns": re.sub(r"([ -]\d\.\d{12}E...)", r" \1", rinex(MESSAGES, 2)),
    "twenty columns, less indented": re.sub(
        r"(?m)^ (?=  )(?!.*[A-DF-Z])",
        "",
        re.sub(r"([ -]\d\.\d{12}E...)", r" \1", rinex(MESSAGES, 2)),
    ),
    "two files joined": rinex(MESSAGES[np.arange(99)]) + rinex(MESSAGES[np.arange(99, 288)]),
    "the fit as a flag": NAV.replace(" 4.000000000000E+00\n", " 0.000000000000E+00\n"),
    "the URA as an index": NAV.replace("\n     2.000000000000E+00", "\n     0.000000000000E+00"),
    "the URA as its top": NAV.replace("\n     2.000000000000E+00", "\n     2.400000000000E+00"),
    "blank lines at the end": NAV + "\n  \n",
}


@pytest.mark.parametrize("form", NAV_FORMS)
def test_forms_of_rinex(form):
    read = navigation(NAV_FORMS[form]).messages["G"]
    for name, written in vars(MESSAGES).items():
        if name != "line":
            np.testing.assert_allclose(getattr(read, name), written, rtol=1e-12, err_msg=name)


@pytest.mark.parametrize("stated", [" 9.999000000000E+08", " 0.000000000000E+00", " " * 19])
def test_a_time_of_sending_that_is_not_known(stated):
    text = rinex(MESSAGES[np.array([100])]).splitlines()
    text[-1] = f"    {stated} 4.000000000000E+00"
    assert np.isnan(navigation("\n".join(text)).messages["G"].sent_s).all()


@pytest.mark.parametrize(
    ("frame_s", "sent_s"),
    [(7920, 7920), (7920 + 3 * 86400, 7920), (7920 + 10800, 7920), (0, np.nan)],
)
def test_the_frame_time_of_glonass(frame_s, sent_s):
    rows = [[1e-5, 0, frame_s], *[[15000, 1, 0, 0]] * 3]
    record = "\n    ".join("".join(f"{value:19.12E}" for value in row) for row in rows)
    text = "\n".join([*NAV.splitlines()[:2], f"R01 2000 01 05 02 15 00{record}"])
    midnight_s = timescales.seconds(2000, 1, 5) + 13
    np.testing.assert_equal(navigation(text).messages["R"].sent_s - midnight_s, [sent_s])


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ([2, 2.4, 2.83, 3.4, 4.85, 48], [2, 2, 2.8, 2.8, 4, 32]),
        ([2.8, 0, 1, 2, 3], [2.8, 2, 2.8, 2, 2.8]),  # Mixed, so the lower reading.
        ([0, 0, 0, 1, 2, 3], [2, 2, 2, 2.8, 4, 5.7]),
        ([7, 7, 15], [32, 32, np.inf]),
        ([2, 64, 2048, -1], [2, np.inf, np.inf, np.nan]),
    ],
)
def test_the_ura_in_each_form(stated, expected):
    np.testing.assert_equal(accuracy.ura_m(np.array(stated, float)), expected)


def test_the_sisa_in_each_form():
    stated = np.array([3.12, 107, 125, 50, -1, 255, 200, 7.5])
    expected = [3.12, 3.12, 6, 0.5, np.inf, np.inf, np.nan, np.nan]
    np.testing.assert_allclose(accuracy.sisa_m(stated), expected)


@given(
    st.lists(st.floats(-1e7, 1e7), min_size=1, max_size=30),
    st.sampled_from(["{:19.12E}", "{:19.11e}", "{:19.6f}"]),
    st.lists(st.tuples(st.integers(0, 600), st.sampled_from(" -+.0eEDx")), max_size=4),
)
def test_numbers_are_parsed_as_python_parses_them(values, form, damage):
    text = [c for value in values for c in form.format(value)[-19:]]
    for place, character in damage:
        text[place % len(text)] = character
    cells = np.frombuffer("".join(text).encode(), np.uint8).reshape(-1, 19)

    def parsed(cell):
        try:
            return value if np.isfinite(value := float(cell.replace(b"D", b"E"))) else np.nan
        except ValueError:
            return np.nan

    expected = [parsed(cell.tobytes()) for cell in cells]
    np.testing.assert_allclose(columns.numbers(cells), expected, rtol=5e-16)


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
    "no EOF": SP3.removesuffix("EOF\n"),
    "text after EOF": SP3 + "\n=====\nProduct of a campaign\n",
}


@pytest.mark.parametrize("form", SP3_FORMS)
def test_forms_of_sp3(form):
    read, remarks = read_sp3(SP3_FORMS[form].encode(), "sp3")
    assert not remarks
    assert (read.satellites, read.time_s.tolist()) == (PRECISE.satellites, PRECISE.time_s.tolist())
    np.testing.assert_allclose(read.position_m, PRECISE.position_m, rtol=0, atol=1e-3)
    np.testing.assert_allclose(read.clock_m, PRECISE.clock_m, rtol=0, atol=1e-3)


def test_omitted_absent_and_predicted_values():
    position, clock = PRECISE.position_m.copy(), PRECISE.clock_m.copy()
    position[1, 0], clock[2, 1] = np.nan, np.nan
    lines = sp3(replace(PRECISE, position_m=position, clock_m=clock)).splitlines()
    lines[-2] = lines[-2].ljust(75) + "P   P"
    del lines[-4]
    read, _ = read_sp3("\n".join(lines).encode(), "sp3")
    assert np.argwhere(np.isnan(read.position_m[..., 0])).tolist() == [[1, 0], [3, 21], [3, 23]]
    assert np.argwhere(np.isnan(read.clock_m)).tolist() == [[2, 1], [3, 21], [3, 23]]


def test_an_interval_that_the_header_misstates_and_a_clock_of_zero():
    _, precise = quiet_day(step_s=3600)
    precise.clock_m[:] += 3000
    precise.clock_m[5, 2] = 0
    read, remarks = read_sp3(sp3(precise).replace(" 3600.0", " 7200.0").encode(), "sp3")
    assert (read.time_s.tolist(), remarks) == (precise.time_s.tolist(), [])
    assert np.argwhere(np.isnan(read.clock_m)).tolist() == [[5, 2]]


def test_a_clock_file_with_a_shifted_line_two_intervals_and_a_contradiction():
    _, fine = quiet_day(step_s=900)
    fine.clock_m[8:][np.arange(88) % 4 > 0] = np.nan
    text = clock_file(fine)
    again = text.splitlines()[4][:40] + " 1.000000000000E-06"
    read, remarks = clocks.read_clocks(
        f"{text.replace('AS G01', 'AS G01 ', 1)}{again}\n".encode(), "clk"
    )
    fine.clock_m[0, :2] = np.nan
    np.testing.assert_allclose(read.clock_m, fine.clock_m[:93], rtol=1e-11)
    assert ("line 4 could not" in remarks[0], "twice with different" in remarks[1]) == (True, True)


def test_the_flags_of_events():
    lines = SP3.splitlines()
    lines[4], lines[5] = lines[4].ljust(74) + "E", lines[5].ljust(78) + "M"
    flags = read_sp3("\n".join(lines).encode(), "sp3")[0].flags
    assert (flags[0, :2].tolist(), flags.sum()) == ([CLOCK_EVENT, MANOEUVRE], 3)


@pytest.mark.parametrize(
    ("text", "damaged", "lost"),
    [
        (NAV[:-25], [287], 0),
        (NAV.replace("5.153620087000E+03", "5.1536200x7000E+03", 1), [0], 0),
        (NAV.replace("5.153620087000E+03", "5.153620087000", 1), [0], 0),
        ("\n".join(line for n, line in enumerate(NAV.splitlines()) if n != 13), [1], 0),
        (NAV.replace("2000 01 02 02", "2000 13 02 02", 1), [], 1),
        (NAV.replace("\nG02", "\n#02", 1), [], 1),
    ],
    ids=["cut off", "garbled", "no exponent", "a line is missing", "no date", "no satellite"],
)
def test_a_bad_record_costs_that_record(text, damaged, lost):
    read = navigation(text)
    orbit = read.messages["G"].orbit
    assert np.flatnonzero(np.isnan(orbit).any(axis=1)).tolist() == damaged
    assert (len(orbit), len(read.remarks)) == (288 - lost, lost)


@pytest.mark.parametrize(
    ("text", "lost", "remark"),
    [
        (SP3[:-12], 1, "line 103 could not be read"),
        ("\n".join(SP3.splitlines()[:-4]), 3, "is cut off at line 100"),
        (SP3.replace("\nPG03 ", "\nPG03x", 1), 1, "line 7 could not"),
        (SP3.replace("  2 12  0", "  2  6  0"), 48, "lines 30, 31, 32, 33, 34 and 43 more"),
        (SP3.replace("*  2000  1  2 12", "?  2000  1  2 12"), 48, "lines 30, 31"),
    ],
    ids=["within a line", "between lines", "garbled", "an epoch twice", "an epoch's line is lost"],
)
def test_a_bad_line_of_an_sp3_file_costs_what_hangs_on_it(text, lost, remark):
    read, remarks = read_sp3(text.encode(), "sp3")
    known = ~np.isnan(read.clock_m)
    assert (known.size - known.sum(), remark in " ".join(remarks)) == (lost, True)
    np.testing.assert_allclose(read.position_m[known], PRECISE.position_m[known], atol=1e-3)


@pytest.mark.parametrize("version", [2.0, 3.0, 3.04])
def test_forms_of_clock_files(version):
    data = clock_file(PRECISE, version).encode()
    read, remarks = clocks.read_clocks(data, "clk")
    assert (archives.kind_of(data), clocks.covered_days(data, "clk")) == (
        "clocks",
        [START_S // 86400],
    )
    assert (read.satellites, read.time_s.tolist(), remarks) == (
        PRECISE.satellites,
        PRECISE.time_s.tolist(),
        [],
    )
    np.testing.assert_allclose(read.clock_m, PRECISE.clock_m, rtol=1e-11)
    read, remarks = clocks.read_clocks(data[:-22], "clk")
    assert (np.isnan(read.clock_m).sum(), remarks) == (1, ["clk: line 102 could not be read."])


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_navigation, NAV[:100], "header does not end"),
        (clocks.read_clocks, clock_file(PRECISE).replace("AS G", "AR G"), "no satellite's clock"),
        (read_sp3, SP3[:200], "it must hold 1 to"),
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
                if system == "E" and not record.code & 0x100 and record.tgd[0] * record.tgd[1]:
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
        ours, _ = read_sp3(data, path)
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


@pytest.mark.parametrize("day", ["2009-09-23", "2020-06-25", "2021-07-29"])
def test_clock_files_against_rtklib(field_data, rtklib, tmp_path, day):
    ((data, path),) = real_files(field_data / "archive" / day, "clocks", tmp_path)
    ours, remarks = clocks.read_clocks(data, path)
    rtklib.readrnxc(path, nav := rtklib.nav_t())
    assert (nav.nc, remarks) == (ours.time_s.size, [])
    numbers = [rtklib.satid2no(name) for name in ours.satellites]
    assert np.count_nonzero(numbers) >= 0.9 * len(numbers)
    for row in [*range(0, nav.nc, 97), nav.nc - 1]:
        epoch = nav.pclk[row]
        assert seconds(epoch.time) == ours.time_s[row]
        theirs = [epoch.clk[number - 1, 0] for number in numbers if number]
        read = np.nan_to_num(ours.clock_m[row, np.nonzero(numbers)[0]]) / LIGHT_M_S
        np.testing.assert_allclose(read, theirs, rtol=1e-12)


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
