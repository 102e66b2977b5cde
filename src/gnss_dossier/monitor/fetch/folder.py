"""The folder being filled. A file is judged by its content, and kept whole or not at all."""

import re
import time
from collections import Counter
from datetime import UTC, date, datetime
from pathlib import Path
from threading import Lock, get_ident
from urllib.parse import urlsplit

from gnss_dossier._support.errors import InputError
from gnss_dossier._support.fingerprint import digest, sha256
from gnss_dossier.monitor.fetch import record
from gnss_dossier.monitor.fetch.sources import Want
from gnss_dossier.monitor.fetch.transfer import AbsentError, Client, TransferError
from gnss_dossier.monitor.run import days, problems
from gnss_dossier.readers.notices import kinds
from gnss_dossier.readers.orbits import archives, rinex

BACKOFF_S = (0, 1, 4)  # Before each try.
_GIVE_UP = 5  # A host that fails so many files in a row is not asked again in this run.
# What the monitor calls each kind, and what only a whole file of it has.
_KINDS = {
    "messages": ("navigation", rb"\n\Z"),
    "orbits": ("precise", rb"\nEOF"),
    "clocks": ("clocks", rb"(?s)\nAS [^\n]{9,30} 23 5\d .*\n\Z"),
    "antennas": ("antennas", rb"END OF ANTENNA\s*\Z"),
    "metadata": (kinds.SINEX, rb"\n%ENDSNX"),
    "outages": (kinds.OUTAGE_FILE, rb"</GPSISFILE>"),
}
_TIME = "%Y-%m-%dT%H:%M:%S.%fZ"
Failure = tuple[str, str]  # The cause and the cure.


def _judged(path: Path, kind: str, day: date | None) -> str:
    """The hash of the unpacked file, if it is what was asked for."""
    found, (expected, ending) = days.scan(archives.Source(path)), _KINDS[kind]
    if not found.problem and found.kind != expected:
        cure = "If it needs a login, put that in .netrc. Otherwise check its address."
        raise TransferError(f"it sent something else than {kind}, such as a login page", cure)
    whole = not found.problem and re.search(ending, data := archives.unpacked(found.source))
    if not whole or (kind == "messages" and _ends_within_a_record(data)):
        raise TransferError("it sent a file that is cut off or damaged")
    if day and str(day) not in map(problems.day_name, found.days):
        raise TransferError("it sent a file of another day", "Check its address.", passing=False)
    return found.sha256


def _ends_within_a_record(data: bytes) -> bool:
    try:
        messages = rinex.read_navigation(data, "").messages
    except InputError:
        return True
    ends = (found.line.max() + rinex.LINES[system] - 1 for system, found in messages.items())
    return max(ends, default=0) > data.count(b"\n")


class Folder:
    def __init__(self, path: Path, client: Client) -> None:
        self.path, self.client = path, client
        self.entries, self.fetched = record.read(path), list[int]()
        self._lock, self._in_a_row = Lock(), Counter[str]()
        self._last: dict[str, TransferError] = {}

    def name(self, url: str, day: date | None) -> str:
        """From our own address, and never from what a server says."""
        return (f"{day:%Y/%j}/" if day else "") + re.split(r"[/\\:]", url)[-1]

    def has(self, url: str, day: date | None) -> bool:
        """Whether it is as it was recorded. It is read only if it was touched since."""
        entry = self.entries.get(self.name(url, day))
        if not (entry and (path := self.path / entry.file).is_file()):
            return False
        written = datetime.fromtimestamp(path.stat().st_mtime, UTC).strftime(_TIME)
        untouched = written <= entry.time and str(path.stat().st_size) == entry.bytes
        return untouched or sha256(path) == entry.sha256

    def lacking(self, want: Want, day: date | None) -> list[list[str]]:
        """The products of which no file is there. One that is updated in place always lacks."""
        return [urls for urls in want.products if not (day and any(self.has(u, day) for u in urls))]

    def fill(self, wants: list[Want], day: date | None) -> list[tuple[Want, int, list[Failure]]]:
        """Each want that is not met, with how many files it has, and what went wrong."""
        unmet, tried = [], dict[str, Failure | None]()  # Constellations share files.
        for want in wants:
            self._adopt(want, day)
            lacking, failures = self.lacking(want, day), list[Failure]()
            number = len(want.products) - len(lacking)
            for urls in lacking:
                if number >= want.number:
                    break
                if any(self._try(url, want.kind, day, tried) for url in urls):
                    number += 1
                else:
                    failures += filter(None, map(tried.get, urls))
            if number < want.number:
                unmet.append((want, number, failures))
        return unmet

    def _adopt(self, want: Want, day: date | None) -> None:
        """A sound file that the user put there is recorded without an address."""
        for name in {self.name(url, day) for urls in want.products for url in urls}:
            if day and name not in self.entries and (path := self.path / name).is_file():
                try:
                    self._record(name, "", path.read_bytes(), _judged(path, want.kind, day))
                except TransferError:
                    continue

    def _try(self, url: str, kind: str, day: date | None, tried: dict[str, Failure | None]) -> bool:
        """Whether the file was fetched. If not, `tried` says why: None if it is absent."""
        host = urlsplit(url).netloc
        if url in tried:
            return False
        for pause_s in BACKOFF_S if self._in_a_row[host] < _GIVE_UP else ():
            time.sleep(pause_s)
            try:
                self._keep(url, self.client.get(url), kind, day)
            except AbsentError:
                tried[url] = None
            except TransferError as error:
                self._last[host] = error
                if error.passing:
                    continue
                break
            self._in_a_row[host] = 0
            return url not in tried
        self._in_a_row[host] += 1
        cause, cure = self._last[host].args
        tried[url] = f"{host}: {cause}", cure
        return False

    def _keep(self, url: str, content: bytes, kind: str, day: date | None) -> None:
        name, partial = self.name(url, day), self.path / record.WORK / f"{get_ident()}.partial"
        try:
            partial.write_bytes(content)
            unpacked = _judged(partial, kind, day)
            stored = sha256(self.path / name) if self.has(url, day) else ""
            if stored != digest(content):
                # Recorded first: after a kill between the two, the file is just fetched again.
                self._record(name, url, content, unpacked)
                (self.path / name).parent.mkdir(parents=True, exist_ok=True)
                partial.replace(self.path / name)
                self.fetched.append(len(content))
        finally:
            partial.unlink(missing_ok=True)

    def _record(self, name: str, url: str, content: bytes, unpacked: str) -> None:
        now, mirror = datetime.now(UTC).strftime(_TIME), url and self.client.mirror
        entry = record.Entry(name, url, mirror, now, str(len(content)), digest(content), unpacked)
        with self._lock:
            record.append(self.path, entry)
            self.entries[name] = entry
