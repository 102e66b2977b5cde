"""What is compared of one dossier. A build with --since keeps that of the earlier one."""

import copy
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel, ValidationError

from gnss_dossier._support import fingerprint
from gnss_dossier._support.errors import InputError
from gnss_dossier.params.loading import file_blocks, load_set
from gnss_dossier.params.schema import ASSESSED_PART, validated_set
from gnss_dossier.readers.yaml_file import read_yaml
from gnss_dossier.report.pipeline import inputs, manifest, stored_tables

Scalar = bool | int | float | str | None


class Reread(BaseModel):
    """What the installed library makes of a dossier's inputs."""

    values: dict[str, Scalar | list[str]]
    exposure_by_year: dict[str, float]


class Snapshot(BaseModel):
    format: int = 1
    title: str
    built: str
    versions: dict[str, str]
    settings: dict[str, Scalar]  # By dotted key. A file is given by its hash.
    values: dict[str, Scalar | list[str]]
    tables: dict[str, Any]
    faults: list[dict[str, str]]  # Rows of a log, or of yearly counts.
    claims: dict[str, str] = {}  # The status of each. Earlier releases kept none here.
    reread: Reread | None
    altered: list[str]  # Those of the files read that do not have the manifest's hash.


def _flat(value: Any, key: str = "") -> Iterator[tuple[str, Scalar]]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _flat(item, f"{key}.{name}" if key else str(name))
    elif isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        yield from _flat(dict(enumerate(value, 1)), key)
    else:
        yield key, ", ".join(map(str, value)) if isinstance(value, list) else value


def _digest(path: Path) -> str:
    return fingerprint.digest(stored_tables.read_file(path))


def _settings(path: Path) -> dict[str, Scalar]:
    """With today's defaults, so that a key that is newer than the dossier is no change."""
    values = read_yaml(path)
    if not isinstance(values, dict):
        raise InputError(f"{path} is no parameter set.")
    with suppress(InputError):
        values = validated_set(copy.deepcopy(values), str(path)).plain()
    for key, block in file_blocks(values):
        if re.search(r"[/\\:]", block["file"]):
            raise InputError(f"{path}: {key} names a file outside its folder.")
        block["file"] = _digest(path.with_name(block["file"]))
    return dict(_flat(values))


def _reread(path: Path) -> Reread | None:
    try:
        study = load_set(str(path)).history_study
        assessed = study and study.for_part(ASSESSED_PART)
    except InputError:
        return None
    if not (study and assessed):
        return None
    history, advised = study.history, assessed.recommendation
    values = {
        "faults": history.counts.total,
        "exposure_hours": history.exposure_hours,
        **advised.results,
        "window_months": advised.windows.months,
        "worst_window_rate_per_hour": advised.narrow.estimated_rate_per_hour,
    }
    hours = np.diff(history.exposure.until(history.period.year_edges_hours)).tolist()
    by_year = {str(year): total for year, total in enumerate(hours, history.period.start.year)}
    return Reread(values=values, exposure_by_year=by_year)


def take(folder: Path, stated: Mapping[str, Any]) -> Snapshot:
    """`stated` is its manifest, which a dossier that is being built does not yet have on disk."""
    parameters, listed = folder / inputs.FOLDER / inputs.PARAMETERS, stated.get("sha256", {})
    tables = (f"tables/{name}.csv" for name in (*stored_tables.OF_FAULTS, stored_tables.CLAIMS))
    used = ("results.json", f"{inputs.FOLDER}/", *tables)
    found = fingerprint.files_in(folder) if listed else {}
    try:
        results = json.loads(stored_tables.read_file(folder / "results.json"))
        return Snapshot(
            title=results["title"],
            built=str(stated["built"])[:10],
            versions=stated["versions"],
            settings=_settings(parameters),  # First, since it confines the files that are read.
            values={name: entry["value"] for name, entry in results["values"].items()},
            tables={name: table["rows"] for name, table in results["tables"].items()},
            faults=stored_tables.faults(folder),
            claims=stored_tables.claims(folder),
            reread=_reread(parameters),
            altered=[
                name
                for name, digest in listed.items()
                if name.startswith(used) and (name not in found or _digest(found[name]) != digest)
            ],
        )
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        cause = "a value of the wrong type" if isinstance(error, ValidationError) else repr(error)
        raise InputError(
            f"{folder} is damaged ({cause[:80]}). Run gnss-dossier verify on it."
        ) from None


def of_dossier(folder: Path) -> Snapshot:
    return take(folder, manifest.required(folder))


def stored(data: bytes) -> Snapshot:
    """The snapshot that a build with --since kept."""
    try:
        return Snapshot.model_validate_json(data)
    except ValidationError:
        raise InputError(f"{inputs.FOLDER}/{inputs.SINCE} is damaged.") from None
