"""Each finished day on disk, so that a run can resume and memory holds one day at a time."""

import json
from collections import Counter
from pathlib import Path

import numpy as np

from gnss_dossier.fingerprint import digest, library_digest
from gnss_dossier.mining.days import DayJob, DayResult, day_name
from gnss_dossier.monitor.compare import Samples

_ARRAYS = ("time_s", "status", "errors_m", "ura_m")


class DayStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._code = library_digest()

    def _path(self, job: DayJob) -> Path:
        """Named for all that the result depends on, so that a stale one is never found."""
        key = [self._code, job.glonass_threshold_m, [(str(f.source), f.sha256) for f in job.files]]
        return self.folder / f"{day_name(job.day)}-{digest(repr(key).encode())[:16]}.npz"

    def has(self, job: DayJob) -> bool:
        return self._path(job).exists()

    def save(self, job: DayJob, result: DayResult) -> None:
        arrays = {
            f"{name}.{key}": getattr(s, key)
            for name, s in result.samples.items()
            for key in _ARRAYS
        }
        rest = {
            name: {k: v for k, v in vars(s).items() if k not in _ARRAYS}
            for name, s in result.samples.items()
        }
        path = self._path(job)
        partial = path.with_suffix(".partial")
        with partial.open("wb") as file:
            np.savez(file, rest=json.dumps([rest, result.skipped, result.problems]), **arrays)
        for stale in self.folder.glob(f"{day_name(job.day)}-*.npz"):
            stale.unlink()
        partial.replace(path)

    def outline(self, job: DayJob) -> tuple[list[str], dict[str, Counter[str]], list[str]]:
        """The day's constellations, skipped records and problems."""
        with np.load(self._path(job)) as stored:
            rest, skipped, problems = json.loads(str(stored["rest"]))
        return list(rest), {key: Counter(found) for key, found in skipped.items()}, problems

    def samples(self, job: DayJob, constellation: str) -> Samples:
        with np.load(self._path(job)) as stored:
            rest = json.loads(str(stored["rest"]))[0][constellation]
            return Samples(**rest, **{key: stored[f"{constellation}.{key}"] for key in _ARRAYS})
