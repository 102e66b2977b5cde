"""Executed notebooks on disk, each named for all that its outputs depend on."""

import json
import os
import platform
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from gnss_dossier._support import fingerprint
from gnss_dossier._support.files import write_whole
from gnss_dossier.readers import iers, space_weather

if TYPE_CHECKING:  # It imports papermill.
    from gnss_dossier.report.execution.execute import Job

MOST_BYTES = 500_000_000
_SUFFIX = ".executed"


class NotebookCache:
    """A damaged entry, or a folder that cannot be written to, only costs time."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._library = fingerprint.library_digest()
        self._software = [
            self._library,
            platform.python_version(),
            platform.platform(),
            # Each installed package has such a folder, named for it and its version.
            sorted({found.name for entry in sys.path for found in Path(entry).glob("*.*-info")}),
            # These can be updated in place, under one version of their package.
            [fingerprint.sha256(source.shipped_file()) for source in (iers, space_weather)],
        ]

    def path(self, job: "Job") -> Path:
        files = {name: fingerprint.digest(content) for name, content in job.files.items()}
        return self.entry([job.notebook, job.source, job.values, files, job.own])

    def entry(self, key: object) -> Path:
        """Where to keep what depends on `key` and on the installed software."""
        named = json.dumps([self._software, key])
        return self._folder / f"{fingerprint.digest(named.encode())}{_SUFFIX}"

    def read(self, path: Path) -> str | None:
        with suppress(OSError):
            check, _, content = path.read_bytes().partition(b"\n")
            if check == _check(path, content):
                with suppress(OSError):
                    os.utime(path)
                return content.decode()
        return None

    def write(self, executed: dict[Path, str]) -> None:
        # After an edit during the build, nobody can say which library a kernel saw.
        if not executed or fingerprint.library_digest() != self._library:
            return
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            for path, text in executed.items():
                write_whole(path, _check(path, text.encode()) + b"\n" + text.encode())

    def prune(self) -> None:
        """Remove the entries that were used longest ago, past the limit of size."""
        with suppress(OSError):
            entries = [(path.stat(), path) for path in self._folder.glob(f"*{_SUFFIX}")]
            total = 0
            for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
                total += status.st_size
                if total > MOST_BYTES:
                    path.unlink()


def _check(path: Path, content: bytes) -> bytes:
    return fingerprint.digest(path.name.encode() + content).encode()
