"""Write a file whole or not at all, and let one run at a time write to a folder."""

import os
from contextlib import AbstractContextManager
from pathlib import Path

from filelock import FileLock, Timeout

from gnss_dossier._support.errors import InputError


def write_whole(path: Path, content: bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    partial.write_bytes(content)
    partial.replace(path)


def locked(work: Path, command: str) -> AbstractContextManager[object]:
    """`work` is the command's own folder within its --out."""
    try:
        work.mkdir(parents=True, exist_ok=True)
        return FileLock(work / "lock").acquire(timeout=0)
    except Timeout:
        raise InputError(f"Another {command} is writing to {work.parent}. Wait for it.") from None
    except OSError as error:
        raise InputError(
            f"{work.parent} cannot be written to: {error.strerror}. Choose another --out."
        ) from None
