"""One dossier: the jobs that it needs, and the files that their results become."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from nbformat import NotebookNode

from gnss_dossier import fingerprint
from gnss_dossier.execution.execute import Job
from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.pipeline import contents, inputs, manifest, results
from gnss_dossier.pipeline.jobs import job_for, job_for_section
from gnss_dossier.typesetting import numbering, pdf, site
from gnss_dossier.typesetting.document import Chapter, Document
from gnss_dossier.typesetting.pages import gather


@dataclass(frozen=True)
class Plan:
    title: str
    hypothetical: bool
    chapters: list[Chapter]
    files: dict[str, bytes]  # Those of inputs/.
    versions: dict[str, str]
    jobs: list[Job]


def plan(loaded: LoadedSet) -> Plan:
    files, values = inputs.collect(loaded)
    versions = fingerprint.versions()
    hashes = {name: fingerprint.digest(files[name]) for name in sorted(files)}
    own = [job_for_section(section, values, files) for section in values.get("sections", ())]
    values |= {"input_hashes": hashes, "versions": versions}
    chapters = contents.chapters(loaded.parameters, [job.notebook for job in own])
    names = (name for chapter in chapters if not chapter.own for name in chapter.notebooks)
    # The user's come first, so that a mistake in one shows at once.
    jobs = [*own, *(job_for(name, values, files) for name in names)]
    return Plan(loaded.title, loaded.parameters.hypothetical, chapters, files, versions, jobs)


def write_dossier(
    planned: Plan, executed: Mapping[str, NotebookNode], into: Path, built: datetime
) -> Document:
    """Fill the empty folder `into`."""
    inputs.write(planned.files, into)
    dossier = Document(planned.title, planned.hypothetical, gather(planned.chapters, executed))
    numbering.typeset(dossier)
    source = pdf.typst_source(dossier, built)
    # Typst works outside the interpreter's lock, so the rest is written while it does.
    with ThreadPoolExecutor(1) as background:
        setting = background.submit(pdf.write_pdf, source, dossier, into, built)
        site.write_site(dossier, into)
        results.write_results(dossier, into)
        results.write_notebooks(executed, dossier, into)
        setting.result()
    results.write_json(into / manifest.NAME, manifest.describe(into, built, planned.versions))
    return dossier
