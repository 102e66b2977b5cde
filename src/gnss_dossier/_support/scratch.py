"""Temporary folders. Those of a process that was killed are cleared by the next."""

import atexit
import secrets
import shutil
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from filelock import FileLock

LONGEST_SOCKET_FOLDER = 85  # The path of a socket may have about 104 bytes.
_PREFIX = "gnss-dossier-"
_FIRST = threading.Lock()


def remove_if_abandoned(folder: Path, lock_file: Path) -> bool:
    """Its owner holds the lock for as long as it lives."""
    with suppress(OSError), FileLock(lock_file, timeout=0):  # A time-out is an OSError.
        shutil.rmtree(folder, ignore_errors=True)
        return True
    return False


@cache
def _root() -> Path:
    top = Path(tempfile.gettempdir())
    for lock_file in top.glob(f"{_PREFIX}*.lock"):
        # A lock without a folder may be about to be taken.
        if (other := lock_file.with_suffix("")).is_dir() and remove_if_abandoned(other, lock_file):
            with suppress(OSError):
                lock_file.unlink()
    created = top / f"{_PREFIX}{secrets.token_hex(4)}"
    lock = FileLock(created.with_suffix(".lock"), thread_local=False)
    lock.acquire()
    created.mkdir(mode=0o700)

    @atexit.register
    def remove() -> None:
        shutil.rmtree(created, ignore_errors=True)
        lock.release()
        Path(lock.lock_file).unlink(missing_ok=True)

    return created


def root() -> Path:
    """This process's own folder."""
    with _FIRST:
        return _root()


@contextmanager
def folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="", dir=root(), ignore_cleanup_errors=True) as name:
        yield Path(name)
