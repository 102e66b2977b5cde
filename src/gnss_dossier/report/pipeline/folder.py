"""Replace a dossier's folder whole or not at all."""

import ctypes
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from gnss_dossier._support import fingerprint, scratch
from gnss_dossier._support.errors import BuildError, InputError
from gnss_dossier.report.pipeline import manifest

_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


def check_replaceable(target: Path) -> None:
    """Refuse a target in which a build would destroy something that no build wrote."""
    if not target.exists() or (target.is_dir() and not fingerprint.files_in(target)):
        return
    found = manifest.read(target)
    if found is None:
        raise InputError(f"{target} exists and is not a dossier. Move it, or choose another --out.")
    added = sorted(set(fingerprint.files_in(target)) - {manifest.NAME, *found["sha256"]})
    if added:
        raise InputError(
            f"{target} holds {added[0]}, which is not part of the dossier and would be lost. "
            "Move it, or choose another --out."
        )


def clear_abandoned(out: Path) -> None:
    """The unfinished folders of builds that were killed, whichever dossiers they were of."""
    for staging in out.glob(".*.building"):
        scratch.remove_if_abandoned(staging, staging.with_suffix(".lock"))


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """An empty folder, which becomes `target` if the block ends well. One build at a time."""
    target = target.resolve()
    staging, previous, lock_file = (
        target.with_name(f".{target.name}.{suffix}") for suffix in ("building", "previous", "lock")
    )
    lock = FileLock(lock_file)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout:
        print(f"Waiting for another build of {target.name} to end.", file=sys.stderr)
        lock.acquire()
    except OSError as error:
        raise InputError(
            f"{target.parent} cannot be written to: {error.strerror}. Choose another --out."
        ) from None
    try:
        # A build that was killed may have left either of these.
        if previous.exists() and not target.exists():
            previous.rename(target)
        for leftover in staging, previous:
            shutil.rmtree(leftover, ignore_errors=True)
        staging.mkdir()
        yield staging
        check_replaceable(target)
        try:
            _swap(staging, target, previous)
        except OSError as error:
            raise BuildError(
                f"{target} could not be replaced, and is as it was: {error.strerror}. Close any of"
                " its files that are open, such as its PDF, and build again."
            ) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
        lock.release()


def _swap(staging: Path, target: Path, previous: Path) -> None:
    if not target.exists():
        staging.rename(target)
    elif not _exchange(staging, target):
        target.rename(previous)
        try:
            staging.rename(target)
        except BaseException:
            previous.rename(target)
            raise
        shutil.rmtree(previous, ignore_errors=True)


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    arguments = _AT_FDCWD, os.fsencode(first), _AT_FDCWD, os.fsencode(second), _RENAME_EXCHANGE
    return rename is not None and rename(*arguments) == 0
