"""Build dossiers."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

from gnss_dossier.errors import InputError
from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.pipeline import contents, folder, forking, inputs, manifest

# Past this the notebooks are too few to share out, and each kernel only costs memory.
_MOST_DEFAULT_JOBS = 8


def local_pool(jobs: int | None) -> Executor:
    """Threads suffice, since each only talks to a kernel in a process of its own."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Two to a core, because a kernel spends much of its short life waiting for messages.
    return ThreadPoolExecutor(jobs or min(2 * (cores or 1), _MOST_DEFAULT_JOBS))


def build_sets(sets: Sequence[LoadedSet], out: Path, jobs: int | None = None) -> Iterator[Path]:
    """Build a dossier for each set below `out`, and yield its folder when it is whole."""
    names = [loaded.name for loaded in sets]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"Two sets are named '{name}' and would share a folder. Rename one.")
        folder.check_replaceable(out / name)
    built = manifest.build_time()
    with local_pool(jobs) as executor:
        for loaded in sets:
            with folder.replacing(out / loaded.name) as staging:
                write_dossier(loaded, staging, executor, built)
            yield out / loaded.name


def write_dossier(loaded: LoadedSet, into: Path, executor: Executor, built: datetime) -> None:
    """Fill the empty folder `into`."""
    forking.start_server()
    # Imported only now, so that the fork server does its own imports meanwhile.
    from gnss_dossier.pipeline import document, execute, numbering, pdf, results, site

    values = inputs.copy_inputs(loaded, into)
    versions = manifest.versions()
    values |= {"input_hashes": manifest.hashes(into / inputs.FOLDER), "versions": versions}
    chapters = contents.chapters(loaded.parameters)
    jobs = [
        execute.Job(
            name,
            inputs.for_part(values, contents.part_of(name)),
            (into / "notebooks" / name).parent,
        )
        for chapter in chapters
        for name in chapter.notebooks
    ]
    for job in jobs:
        job.folder.mkdir(parents=True, exist_ok=True)
    executed = execute.run_all(jobs, executor, loaded.name)
    hypothetical = loaded.parameters.hypothetical
    dossier = document.Document(loaded.title, hypothetical, document.gather(chapters, executed))
    numbering.typeset(dossier)
    # Typst works outside the interpreter's lock, so the rest is written while it does.
    with ThreadPoolExecutor(1) as background:
        setting = background.submit(pdf.write_pdf, dossier, into, built)
        site.write_site(dossier, into)
        results.write_results(dossier, into)
        results.write_notebooks(executed, into, hypothetical)
        setting.result()
    results.write_json(into / manifest.NAME, manifest.describe(into, built, versions))
