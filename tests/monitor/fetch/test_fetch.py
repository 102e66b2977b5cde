"""`fetch`, against servers on the loopback address and folders. All files are made up."""

import base64
import csv
import gzip
import hashlib
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from datetime import UTC, date, datetime, timedelta
from functools import cache
from pathlib import Path

import ncompress
import pytest
import trustme
import yaml
from archives import LOGIN_PAGE, answer, ftps, stall, web
from helpers import DATA, rows
from notice_files import outage_file, sinex
from orbit_files import antex, clock_file, rinex, sp3

from gnss_dossier.commands.cli import main
from gnss_dossier.monitor.day.generated import START_S, quiet_day
from gnss_dossier.monitor.fetch import folder, transfer

MESSAGES, ORBITS, SECOND = "brdc0020.00n.Z", "igs10430.sp3.Z", "COD10430.EPH.Z"
CLOCKS, OUTAGES = "igs10430.clk_30s.Z", "current_sof.sof"


@cache
def made():
    files = {
        "igs05.atx": antex().encode(),
        "igs_satellite_metadata.snx": sinex(
            (45, "IIR", 5, "1999:001:00000", "0000:000:00000")
        ).encode(),
        OUTAGES: outage_file(datetime(2000, 2, 1)).encode(),
    }
    for day in range(2):
        messages, precise = quiet_day(START_S + day * 86400, 900)
        texts = {f"brdc00{day + 2}0.00n.Z": rinex(messages, 2), f"igs1043{day}.sp3.Z": sp3(precise)}
        texts[f"COD1043{day}.EPH.Z"] = sp3(precise, "d")
        texts[f"igs1043{day}.clk_30s.Z"] = clock_file(quiet_day(START_S + day * 86400, 300)[1])
        files |= {name: ncompress.compress(text.encode()) for name, text in texts.items()}
    return files


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch, tmp_path):
    look_up = socket.getaddrinfo

    def guarded(host, *rest, **named):
        assert host in ("127.0.0.1", "localhost"), host
        return look_up(host, *rest, **named)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    monkeypatch.setattr(folder, "BACKOFF_S", (0, 0, 0))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def server():
    with web(dict(made())) as found:
        yield found


@pytest.fixture
def fetch(capsys):
    def run(*flags, start="2000-01-02", end="2000-01-02"):
        status = main(["fetch", "--start", start, "--end", end, "--out", "files", *map(str, flags)])
        return status, "".join(capsys.readouterr())

    return run


def kept():
    paths = (p for p in Path("files").rglob("*") if p.is_file() and ".fetch" not in p.parts)
    return {path.name: path.read_bytes() for path in paths if path.name != "fetched.csv"}


def table(text):
    """The days that are whole, partial, not yet published and failed."""
    return [
        int(line.split()[-1].replace(",", "")) for line in text.split("Days\n")[1].split("\n")[:4]
    ]


def asked(server, name):
    return [request for request in server.seen if request[0].endswith(name)]


def sources(*roots):
    """A file of addresses with one product of each kind, and nothing of the bundled one."""
    products = [
        {"name": kind, "kind": kind, "addresses": [{"url": f"{{own}}/{name}"}]}
        for kind, name in [("messages", "brdc{D}0.{y}n.Z"), ("orbits", "igs{W}{d}.sp3.Z")]
    ]
    Path("own.yml").write_text(yaml.dump({"archives": {"own": list(roots)}, "products": products}))
    return "--sources=own.yml"


def test_it_fetches_what_the_monitor_recommends_and_records_each_file(server, fetch):
    status, said = fetch("--mirror", server.url, "--clocks", end="2000-01-03")
    assert (status, table(said), kept()) == (0, [2, 0, 0, 0], made())
    assert said.index("To fetch: about 11 files") < said.index("Fetched 11 files")
    for row in rows(Path("files/fetched.csv")):
        content = Path("files", row["file"]).read_bytes()
        assert (row["sha256"], row["mirror"]) == (hashlib.sha256(content).hexdigest(), server.url)
        assert asked(server, "/" + row["address"].partition("://")[2])
        assert abs(datetime.fromisoformat(row["time"]) - datetime.now(UTC)) < timedelta(hours=1)
    assert all(sent["User-Agent"].startswith("gnss-dossier/") for _, sent, _ in server.seen)


def test_a_rerun_asks_only_for_what_is_missing_damaged_or_updated_in_place(server, fetch):
    fetch("--mirror", server.url, end="2000-01-03")
    Path("files/2000/002", ORBITS).unlink()
    Path("files/2000/002", SECOND).write_bytes(bytes(len(made()[SECOND])))
    os.utime(Path("files/2000/002", MESSAGES))
    server.files[OUTAGES] = outage_file(datetime(2000, 3, 1)).encode()
    server.seen.clear()
    assert "Fetched 3 files" in fetch("--mirror", server.url, end="2000-01-03")[1]
    names = {path.rpartition("/")[2] for path, *_ in server.seen}
    assert names == {ORBITS, SECOND, OUTAGES, "igs05.atx", "igs_satellite_metadata.snx"}
    assert kept().items() <= server.files.items()


def unpacked(name):
    return ncompress.decompress(made()[name])


def first_lines(name, count):
    return b"".join(unpacked(name).splitlines(keepends=True)[:count])


BAD = {
    "a login page": (MESSAGES, lambda: answer(200, LOGIN_PAGE), "login page"),
    "401": (MESSAGES, lambda: answer(401, LOGIN_PAGE), ".netrc"),
    "403": (OUTAGES, lambda: answer(403), "browser"),
    "503": (MESSAGES, lambda: answer(503), "503"),
    "nothing": (MESSAGES, lambda: answer(200), "something else"),
    "a cut": (MESSAGES, lambda: answer(200, made()[MESSAGES], Content_Length=10**6), "was cut"),
    "a stall": (MESSAGES, lambda: stall(1), "timed out"),
    "half of a .Z": (MESSAGES, lambda: answer(200, made()[MESSAGES][:9000]), "cut off"),
    "half of a .gz": (
        MESSAGES,
        lambda: answer(200, gzip.compress(unpacked(MESSAGES))[:999]),
        "cut",
    ),
    "half a record": (MESSAGES, lambda: answer(200, first_lines(MESSAGES, 806)), "cut off"),
    "half of an SP3": (ORBITS, lambda: answer(200, first_lines(ORBITS, 999)), "cut off"),
    "half of the clocks": (CLOCKS, lambda: answer(200, first_lines(CLOCKS, 999)), "cut off"),
    "half of the outages": (OUTAGES, lambda: answer(200, made()[OUTAGES][:-9]), "cut off"),
    "another day": (ORBITS, lambda: answer(200, made()["igs10431.sp3.Z"]), "another day"),
    "another kind": (ORBITS, lambda: answer(200, made()[MESSAGES]), "something else"),
    "too large": (MESSAGES, lambda: answer(200, bytes(2_000_000)), "limit of 1 MB"),
    "a loop": (MESSAGES, lambda: answer(302, Location=MESSAGES), "without end"),
    "elsewhere": (MESSAGES, lambda: answer(302, Location="http://localhost:9/"), "from the mirror"),
}


@pytest.mark.parametrize("case", BAD)
def test_a_bad_download_is_a_failure_and_neither_a_file_nor_an_absence(
    case, server, fetch, monkeypatch
):
    name, bad, cause = BAD[case]
    monkeypatch.setattr(transfer, "MAX_BYTES", 1_000_000)
    monkeypatch.setattr(transfer, "SILENCE_S", 0.3 if case == "a stall" else 20)
    server.scripts[name] = [bad()] * 99
    status, said = fetch("--mirror", server.url, "--clocks")
    assert (status, table(said)) == (1, [1, 0, 0, 0] if name == OUTAGES else [0, 0, 0, 1])
    assert cause in said
    assert name not in kept()
    server.scripts.clear()
    monkeypatch.setattr(transfer, "SILENCE_S", 20)
    assert fetch("--mirror", server.url, "--clocks")[0] == 0
    assert kept()[name] == made()[name]


def test_a_failed_refresh_keeps_the_copy(server, fetch):
    fetch("--mirror", server.url)
    server.files[OUTAGES] = LOGIN_PAGE
    assert fetch("--mirror", server.url)[0] == 1
    assert kept()[OUTAGES] == made()[OUTAGES]


def test_it_tries_again_and_waits_as_long_as_it_is_told(server, fetch):
    server.scripts[MESSAGES] = [answer(503), answer(429, Retry_After=1)]
    assert table(fetch("--mirror", server.url)[1]) == [1, 0, 0, 0]
    *_, refused, served = (when for *_, when in asked(server, MESSAGES))
    assert served - refused >= 1


def test_a_host_that_is_down_or_wants_a_long_pause_is_left_alone(server, fetch):
    for day in range(2, 32):
        server.scripts[f"brdc0{day:02}0.00n.Z"] = [answer(503)] * 9
    status, said = fetch("--mirror", server.url, "--jobs=1", start="2000-01-02", end="2000-01-03")
    assert (status, table(said)[3]) == (1, 2)
    with web({}) as busy:
        busy.scripts[MESSAGES] = [answer(429, Retry_After=9999)]
        shutil.rmtree("files")
        status, said = fetch(sources(busy.url), "--jobs=1", end="2000-03-01")
        assert (status, table(said), len(busy.seen)) == (1, [0, 0, 0, 60], 1)
        assert "stay away" in said


def test_it_falls_back_in_order_and_says_what_no_archive_has(server, fetch):
    server.scripts[ORBITS] = [answer(404)]
    server.files["esa10430.sp3.Z"] = server.files.pop(SECOND)
    del server.files["COD10431.EPH.Z"]
    status, said = fetch("--mirror", server.url, end="2000-01-04")
    assert (status, table(said)) == (0, [1, 2, 0, 0])
    hosts = [path.split("/")[1] for path, *_ in asked(server, ORBITS)]
    assert hosts == ["igs.bkg.bund.de", "gdc.cddis.eosdis.nasa.gov"]
    assert "2000-01-03\n  No archive has a second centre's orbits for gps" in said
    assert "2000-01-04\n  No archive has messages for gps.\n  The monitor leaves such a day" in said


def test_an_empty_archive_does_not_lead_on_to_the_monitor(server, fetch):
    server.files.clear()
    status, said = fetch("--mirror", server.url)
    assert (status, table(said)) == (0, [0, 1, 0, 0])
    assert "GPS outage file" in said.partition("No archive has it.")[0]
    assert "nothing to monitor" in said
    assert "Next:" not in said


def test_recent_days_are_not_yet_published_and_a_growing_file_is_not_asked_for(server, fetch):
    today = datetime.now(UTC).date()
    start, end = (str(today + timedelta(days=n)) for n in (-5, 1))
    status, said = fetch("--mirror", server.url, start=start, end=end)
    assert (status, table(said)) == (0, [0, 0, 7, 0])
    assert not [path for path, *_ in server.seen if f"{today:%Y%j}0000" in path]


def test_no_host_gets_more_than_two_connections(server, fetch):
    now, most = [], []

    def slowly(handler):
        now.append(1)
        most.append(len(now))
        time.sleep(0.05)
        now.pop()
        answer(404)(handler)

    for day in range(2, 14):
        server.scripts[f"brdc0{day:02}0.00n.Z"] = [slowly]
    fetch(sources(server.url), "--jobs=12", end="2000-01-13")
    assert max(most) <= 2 < len(most)


def test_a_login_goes_to_its_host_alone_and_a_server_names_no_file(server, fetch):
    Path("netrc").write_text(
        "machine localhost login me password s3cret\ndefault login x password y"
    )
    with web({}) as login:
        there = login.url.replace("127.0.0.1", "localhost")
        server.scripts[MESSAGES] = [answer(302, Location=f"{there}/in")]
        login.scripts["in"] = [answer(302, Location=f"{server.url}/..%2Fback?token=s3cret")]
        named = {"Content_Disposition": 'attachment; filename="../../x"'}
        server.scripts["..%2Fback?token=s3cret"] = [answer(200, made()[MESSAGES], **named)]
        server.scripts[ORBITS] = [answer(302, Location=ORBITS, Set_Cookie="pass=1")]
        status, said = fetch(sources(server.url))
    assert (status, set(kept())) == (0, {MESSAGES, ORBITS})
    assert base64.b64decode(login.seen[0][1]["Authorization"].split()[1]) == b"me:s3cret"
    assert not any("Authorization" in sent for _, sent, _ in server.seen)
    assert asked(server, ORBITS)[1][1]["Cookie"] == "pass=1"
    assert "s3cret" not in said + Path("files/fetched.csv").read_text()


@pytest.fixture
def authority(monkeypatch, tmp_path):
    """A certificate for the loopback address, and a call that makes it trusted."""
    issuer = trustme.CA()
    issuer.cert_pem.write_to_path(tmp_path / "ca.pem")
    certificate = issuer.issue_cert("127.0.0.1")
    certificate.private_key_and_cert_chain_pem.write_to_path(tmp_path / "server.pem")
    return certificate, lambda: monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))


def test_https_needs_a_trusted_certificate_and_is_never_left_for_http(authority, server, fetch):
    certificate, trust = authority
    with web(made(), certificate) as secure:
        status, said = fetch(sources(secure.url))
        assert (status, kept()) == (1, {})
        assert "certificate cannot be trusted" in said
        trust()
        secure.scripts[ORBITS] = [answer(302, Location=f"{server.url}/{ORBITS}")]
        assert "not encrypted" in fetch(sources(secure.url))[1]
        assert (fetch(sources(secure.url))[0], server.seen) == (0, [])


def test_ftps_checks_the_certificate_and_logs_in_once(authority, fetch, tmp_path):
    (served := tmp_path / "served").mkdir()
    for name, content in made().items():
        (served / name).write_bytes(content)
    with ftps(served, tmp_path / "server.pem") as (url, logins):
        assert "certificate cannot be trusted" in fetch(sources(url))[1]
        authority[1]()
        status, said = fetch(sources(url), end="2000-01-04")
    assert (status, table(said), logins) == (0, [2, 1, 0, 0], ["anonymous"])
    assert len(kept().items() & made().items()) == 4


def test_a_folder_serves_as_a_mirror_and_files_already_there_are_judged(fetch, tmp_path):
    (tmp_path / "mirror").mkdir()
    for line in fetch("--list", "--mirror=mirror")[1].split():
        if (path := Path(line)).name in made():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(made()[path.name])
    Path("files/2000/002").mkdir(parents=True)
    Path("files/2000/002", ORBITS).write_bytes(made()[ORBITS])
    Path("files/2000/002", SECOND).write_bytes(LOGIN_PAGE)
    assert table(fetch("--mirror=mirror")[1]) == [1, 0, 0, 0]
    assert kept().items() <= made().items()
    assert [r["file"] for r in rows(Path("files/fetched.csv")) if not r["address"]] == [
        f"2000/002/{ORBITS}"
    ]


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_kill_loses_nothing(server, fetch, stop):
    server.scripts[SECOND] = [stall(15)]
    flags = "--start=2000-01-02", "--end=2000-01-02", "--out=files", f"--mirror={server.url}"
    with subprocess.Popen([sys.executable, "-m", "gnss_dossier", "fetch", *flags]) as process:
        while not asked(server, SECOND):
            assert process.poll() is None
            time.sleep(0.02)
        assert "Another fetch is writing" in fetch("--mirror", server.url)[1]
        process.send_signal(stop)
    with Path("files/fetched.csv").open("a") as record:
        record.write('2000/002/x,"https://cut')
    assert {MESSAGES, ORBITS} <= kept().keys() - {SECOND}
    assert table(fetch("--mirror", server.url)[1]) == [1, 0, 0, 0]
    assert "Fetched 0 files" in fetch("--mirror", server.url)[1]
    assert len(asked(server, MESSAGES)) == 1


def test_it_refuses_before_asking_if_the_disk_cannot_hold_the_files(server, fetch, monkeypatch):
    full = shutil.disk_usage(".")._replace(free=10**9)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: full)
    status, said = fetch("--mirror", server.url, start="2021-01-01", end="2022-12-31")
    assert (status, server.seen) == (2, [])
    assert "about 2,194 files" in said
    assert "only 1,000 MB free" in said


# Products and folders that are not used: other merges, rapid or 5 min clocks, and lists.
UNUSED = "BRD400DLR", "OPSRAP", "COD0OPSFIN", "COM17733.CLK", "full_listing", ".nnu"


def test_the_templates_give_the_addresses_that_other_programs_use(fetch):
    Path("netrc").write_text("machine urs.earthdata.nasa.gov login me password made-up")
    with (DATA / "archive-paths.csv").open() as file:
        known = [row for row in csv.DictReader(file) if not any(u in row["url"] for u in UNUSED)]
    assert len(known) == 32
    for row in known:
        start, end = (row["date"],) * 2 if row["date"] else ("2016-12-31", "2022-12-31")
        # CDDIS has its files under several roots, of which we use the one that it documents.
        url = row["url"].replace("ftp://", "ftps://").replace("/pub/gps/", "/gnss/")
        url = url.replace("gov/pub/gnss/", "gov/gnss/")
        assert url in fetch("--list", "--clocks", start=start, end=end)[1].split()
    assert not Path("files").exists()


@pytest.mark.parametrize(
    ("name", "since"), [("gps", 2000), ("glonass", 2000), ("galileo", 2014), ("beidou", 2014)]
)
def test_each_era_has_messages_orbits_and_antennas(name, since, fetch):
    for day in [date(2022, 11, 26), *(date(year, 11, 27) for year in range(since, 2026, 2))]:
        listed = fetch("--list", f"--constellation={name}", start=str(day), end=str(day))[1]
        assert all(word in listed.lower() for word in ("brd", ".sp3", ".atx", ".snx"))
        assert (".sof" in listed) == (name == "gps")
        assert "//cddis.nasa.gov" not in listed  # It needs a login.


def test_one_line_mends_a_host_or_leaves_it_out(fetch):
    Path("own.yml").write_text("archives: {BKG: 'https://new.example/igs/', CDDIS: null}")
    listed = fetch("--list", "--sources=own.yml")[1].split()
    assert f"https://new.example/igs/products/orbits/1043/{ORBITS}" in listed
    assert not [url for url in listed if "bkg" in url or "cddis" in url]


@pytest.mark.parametrize(
    ("flag", "text", "cause"),
    [
        ("--constellation=galilleo", "", "Did you mean 'galileo'"),
        ("--start=1999-12-31", "", "from 2000-01-01"),
        ("--end=2199-01-01", "", "a year from now"),
        ("--end=2000-01-01", "", "before it starts"),
        ("--end=2000-02-30", "", "not a day of the calendar"),
        ("--mirror=https://me:s3cret@127.0.0.1", "", "holds no login"),
        ("--mirror=", "", "must be a folder"),
        ("--mirror=nowhere", "", "must be a folder"),
        ("--sources=own.yml", "archives: {BKG: 'https://me:s3cret@a.example'}", ".netrc"),
        ("--sources=own.yml", "archives: {BKG: 'file:///data'}", "cannot be used"),
        ("--sources=own.yml", "archives: {BKG: 'https://a.example/{year}'}", "known fields"),
        ("--sources=own.yml", "archives: {BGK: 'https://a.example'}", "no address uses 'BGK'"),
        ("--sources=own.yml", "archive: {}", "Did you mean 'archives'"),
        ("--sources=own.yml", "- a", "expected 'archives'"),
        ("--sources=none.yml", "", "does not exist"),
    ],
)
def test_bad_input_is_named(flag, text, cause, fetch):
    Path("own.yml").write_text(text)
    status, said = fetch("--list", flag)
    assert status == 2
    assert cause in said
    assert "s3cret" not in said


def test_the_monitor_reports_what_was_fetched_for_and_where_it_came_from(field_data, fetch, capsys):
    files = {path.name: path.read_bytes() for path in (field_data / "archive/2024-01-01").iterdir()}
    files["igs20.atx"] = (field_data / "archive/igs20_2385_satellites.atx.gz").read_bytes()
    with web(files) as real:
        flags = "--mirror", real.url, "--constellation=galileo"
        assert table(fetch(*flags, start="2024-01-01", end="2024-01-01")[1]) == [0, 1, 0, 0]
    assert main(["monitor", "files", "--out", "study"]) == 0
    said = capsys.readouterr().err
    assert "Not reported, as fetch was not asked for them: gps, beidou, glonass" in said
    assert "Ignored" not in said
    assert yaml.safe_load(Path("study/params.yml").read_text())["constellation"] == "galileo"
    run = json.loads(Path("study/monitoring.json").read_text())
    assert {digest for _, digest in run["files"]} == {origin[0] for origin in run["origins"]}
