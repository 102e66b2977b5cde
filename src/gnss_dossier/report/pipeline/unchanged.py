"""Tell that a dossier is already what a build would write. It imports no typesetter."""

import json
import os
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from gnss_dossier._support import fingerprint
from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.params.sweep import Combination
from gnss_dossier.report.execution.cache import NotebookCache
from gnss_dossier.report.pipeline import contents, manifest
from gnss_dossier.report.pipeline.outcome import Outcome


class Receipt:
    """An entry of the cache: that these inputs and this software gave the folder as it is."""

    def __init__(
        self,
        cache: NotebookCache,
        loaded: LoadedSet,
        files: Mapping[str, bytes],
        pdfs: bool,
        built: datetime,
    ) -> None:
        study = loaded.history_study
        key = [
            {name: fingerprint.digest(content) for name, content in files.items()},
            pdfs,
            study and contents.is_overdue(study.parameters, built.date()),
            os.environ.get("SOURCE_DATE_EPOCH"),
            fingerprint.code_digest(),
        ]
        self._cache, self._path = cache, cache.entry(key)

    def keep(self, folder: Path, outcome: Outcome) -> None:
        stated = fingerprint.sha256(folder / manifest.NAME)
        record = [stated, outcome.hypothetical, outcome.values, outcome.cautions]
        self._cache.write({self._path: json.dumps(record)})

    def outcome(self, folder: Path, combination: Combination) -> Outcome | None:
        """None unless every file is still as it was written."""
        text, stated = self._cache.read(self._path), manifest.read(folder)
        if text is None or stated is None:
            return None
        digest, hypothetical, values, cautions = json.loads(text)
        files = fingerprint.files_in(folder)
        if any(path.is_symlink() for path in files.values()):
            return None
        if fingerprint.hashes(folder) != stated["sha256"] | {manifest.NAME: digest}:
            return None
        return Outcome(combination, None, hypothetical, values, tuple(cautions))
