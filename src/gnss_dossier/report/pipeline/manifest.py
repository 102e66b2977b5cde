"""The record of what a dossier holds and what built it."""

import json
import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier._support.fingerprint import hashes, processor

FORMAT = 1
GENERATOR = "gnss-dossier"
NAME = "manifest.json"


def build_time() -> datetime:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.now(UTC).replace(microsecond=0)
    try:
        return datetime.fromtimestamp(int(epoch), UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(
            f"SOURCE_DATE_EPOCH must be seconds since 1970, not {quoted(epoch)}."
        ) from None


def describe(folder: Path, built: datetime, used: dict[str, str]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "generator": GENERATOR,
        "built": built.isoformat(),
        "versions": used,
        "processor": processor(),
        "sha256": hashes(folder),
    }


def read(folder: Path) -> dict[str, Any] | None:
    """The folder's manifest, or None if it is not a dossier."""
    try:
        manifest = json.loads((folder / NAME).read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    ours = isinstance(manifest, dict) and manifest.get("generator") == GENERATOR
    return manifest if ours and isinstance(manifest.get("sha256"), dict) else None


def required(folder: Path) -> dict[str, Any]:
    """The manifest of a dossier that this release can read."""
    stated = read(folder)
    if stated is None:
        raise InputError(f"{folder} is not a dossier: it has no readable {NAME}.")
    if (found := stated.get("format")) != FORMAT:
        raise InputError(f"{folder} has format {quoted(found)}. Upgrade gnss-dossier.")
    return stated
