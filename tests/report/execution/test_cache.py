"""What is run again, and what is not. The history is made up."""

import os
import re
from dataclasses import replace

import pytest
from helpers import edited_checkout, page_text, results

from gnss_dossier._support import fingerprint
from gnss_dossier.commands.cli import main
from gnss_dossier.params.loading import load_set
from gnss_dossier.report.execution import cache
from gnss_dossier.report.pipeline.dossier import plan
from gnss_dossier.report.pipeline.manifest import build_time
from gnss_dossier.report.pipeline.outcome import Options


@pytest.mark.slow
def test_a_change_reruns_what_depends_on_it(command, tmp_path):
    edited = "notebooks/summary/history.ipynb"
    environment = edited_checkout(tmp_path, edited, "# ", "# ")
    environment |= {"GNSS_DOSSIER_CACHE": "", "SOURCE_DATE_EPOCH": "1700000000"}
    assert main(["init", str(tmp_path / "study")]) == 0
    built = tmp_path / "reports/params"

    def build():
        """How many notebooks were run, or None for all."""
        arguments = "build", "study/params.yml", "--set=parts=araim_probabilities"
        done = command(*arguments, cwd=tmp_path, **environment)
        assert done.returncode == 0, done.stderr
        count = re.search(r"Ran (\d+) of", done.stderr)
        return count and int(count[1])

    def edit(name, old, new):
        text = (tmp_path / name).read_text(encoding="utf-8")
        assert old in text
        (tmp_path / name).write_text(text.replace(old, new, 1), encoding="utf-8")

    assert build() is None
    first, faults = fingerprint.hashes(built), results(built)["values"]["faults"]["value"]
    written = (built / "index.html").stat().st_mtime_ns
    assert build() == 0
    assert (built / "index.html").stat().st_mtime_ns == written
    (built / "index.html").write_text("Altered, so the folder is written again.")
    entries = (tmp_path / "reports/.cache").iterdir()
    damaged = next(path for path in entries if b"cell-1" in path.read_bytes())
    damaged.write_bytes(damaged.read_bytes().replace(b"cell-1", b"cell-X"))
    assert build() == 1
    assert fingerprint.hashes(built) == first

    edit(edited, '"# ', '"# Edited ')
    assert build() == 2  # It, and the provenance, which holds the hash of the code.
    assert "Edited" in page_text(built / "history.html")

    last = (tmp_path / "study/faults.csv").read_text(encoding="utf-8").splitlines()[-1]
    edit("study/faults.csv", last, "")
    assert build() is not None
    assert results(built)["values"]["faults"]["value"] == faults - 1

    edit("src/gnss_dossier/display/words.py", "×{_SPACE}{power", "·{_SPACE}{power")
    assert build() is None
    assert "· 10⁻" in page_text(built / "index.html")


def test_each_part_of_a_job_is_in_its_key(tmp_path):
    store, job = (
        cache.NotebookCache(tmp_path),
        plan(load_set("gps"), Options(), build_time()).jobs[0],
    )
    name, *_ = job.files
    others = [
        replace(job, source=job.source + " "),
        replace(job, values=job.values | {"satellites": 31}),
        replace(job, files=job.files | {name: job.files[name] + b"\n"}),
    ]
    assert len({store.path(each) for each in [job, replace(job), *others]}) == 4


def test_nothing_is_stored_once_the_library_has_changed(tmp_path, monkeypatch):
    store, path = cache.NotebookCache(tmp_path), tmp_path / "a.executed"
    monkeypatch.setattr(fingerprint, "library_digest", lambda: "other")
    store.write({path: "text"})
    assert store.read(path) is None


def test_the_entries_used_longest_ago_go_first(tmp_path, monkeypatch):
    store, paths = cache.NotebookCache(tmp_path), [tmp_path / f"{n}.executed" for n in "abc"]
    store.write(dict.fromkeys(paths, "x" * 1000))
    (tmp_path / "mine.txt").write_text("x" * 5000)
    for age, path in enumerate(paths):
        os.utime(path, (age, age))
    store.read(paths[0])
    monkeypatch.setattr(cache, "MOST_BYTES", 2500)
    store.prune()
    assert sorted(path.stem for path in tmp_path.iterdir()) == ["a", "c", "mine"]
