"""Each finished day on disk, so that a run can resume and memory holds a few days at a time."""

import json
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from gnss_dossier._support.fingerprint import digest, library_digest
from gnss_dossier.monitor.day.samples import Event, Evidence, Level, Samples
from gnss_dossier.monitor.run.days import DayJob, DayResult
from gnss_dossier.monitor.run.problems import Problem, day_name

_ARRAYS = {"time_s": np.float64, "status": np.int8, "error_m": np.float32, "ura_m": np.float32}


class DayStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._code = library_digest()
        self._stored: dict[str, list[Path]] = defaultdict(list)
        for path in folder.glob("*.npz"):
            self._stored[path.name[:10]].append(path)

    def _path(self, job: DayJob) -> Path:
        """Named for all that the result depends on, so that a stale one is never found."""
        key = [self._code, job.glonass_threshold_m, [(str(f.source), f.sha256) for f in job.files]]
        name = digest(repr([key, job.carried]).encode())[:16]
        return self.folder / f"{day_name(job.day)}-{name}.npz"

    def has(self, job: DayJob) -> bool:
        return self._path(job).exists()

    def save(self, job: DayJob, result: DayResult) -> None:
        """Write the day whole, and remove what was stored of it before."""
        arrays = {"outline": _packed([list(result.samples), result.skipped, result.problems])}
        arrays["levels"] = _packed([ends for day in result.samples.values() for ends in day.levels])
        for name, day in result.samples.items():
            arrays |= {f"{name}.{k}": getattr(day, k).astype(kind) for k, kind in _ARRAYS.items()}
            arrays[name] = _packed({k: v for k, v in vars(day).items() if k not in _ARRAYS})
        path = self._path(job)
        partial = path.with_suffix(".partial")
        with partial.open("wb") as file:
            np.savez(file, allow_pickle=False, **arrays)
        # A day that was worked again at a neighbour's level is kept beside its own result.
        for stale in [] if job.carried else self._stored.pop(day_name(job.day), []):
            stale.unlink(missing_ok=True)
        partial.replace(path)

    def outline(self, job: DayJob) -> tuple[list[str], dict[str, Counter[str]], list[Problem]]:
        """The day's constellations, skipped records and problems."""
        with np.load(self._path(job)) as stored:
            names, skipped, problems = json.loads(stored["outline"].tobytes())
        return names, {k: Counter(v) for k, v in skipped.items()}, [Problem(*p) for p in problems]

    def levels(self, job: DayJob) -> list[tuple[Level, Level]]:
        """As `Samples.levels`, for all of the day's constellations."""
        with np.load(self._path(job)) as stored:
            return [(Level(*a), Level(*b)) for a, b in json.loads(stored["levels"].tobytes())]

    def samples(self, job: DayJob, constellation: str) -> Samples:
        with np.load(self._path(job)) as stored:
            rest = json.loads(stored[constellation].tobytes())
            arrays = {key: stored[f"{constellation}.{key}"] for key in _ARRAYS}
        arrays |= {key: arrays[key].astype(float) for key in ("error_m", "ura_m")}
        rest["stretches"] = {key: _event(fields) for key, fields in rest["stretches"].items()}
        rest["doubts"] = list(map(_event, rest["doubts"]))
        del rest["levels"]
        return Samples(**rest, **arrays)


def _event(fields: dict[str, Any]) -> Event:
    return Event(evidence=Evidence(**fields.pop("evidence")), **fields)


def _packed(value: object) -> np.ndarray:
    return np.frombuffer(json.dumps(value, default=vars).encode(), np.uint8)
