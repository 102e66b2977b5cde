"""One dossier: the jobs that it needs, and the files that their results become."""

import sys
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from nbformat import NotebookNode

from gnss_dossier._support import fingerprint
from gnss_dossier.params.document import DocumentBlock
from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.report.execution.execute import Job
from gnss_dossier.report.pipeline import contents, inputs, manifest, results, stored_tables
from gnss_dossier.report.pipeline.changes import section, snapshot
from gnss_dossier.report.pipeline.jobs import job_for, job_for_section
from gnss_dossier.report.pipeline.outcome import Options
from gnss_dossier.report.typesetting import numbering, pdf, site
from gnss_dossier.report.typesetting.document import Chapter, Document, Table
from gnss_dossier.report.typesetting.pages import gather


@dataclass(frozen=True)
class Plan:
    cover: Document  # Without pages. The dossier and its assessment share it.
    chapters: list[Chapter]
    assessment: Chapter | None
    files: dict[str, bytes]  # Those of inputs/.
    versions: dict[str, str]
    jobs: list[Job]
    pdfs: bool


def plan(loaded: LoadedSet, options: Options, built: datetime) -> Plan:
    files, values = inputs.collect(loaded, options.since)
    versions = fingerprint.versions()
    hashes = {name: fingerprint.digest(files[name]) for name in sorted(files)}
    sections = [job_for_section(section, values, files) for section in values.get("sections", ())]
    values |= {"input_hashes": hashes, "versions": versions}
    if study := loaded.history_study:
        values["overdue"] = contents.is_overdue(study.parameters, built.date())
    chapters = contents.chapters(loaded.parameters, [job.notebook for job in sections])
    assessment = contents.assessment(loaded)
    ordered = filter(None, [chapters[0], assessment, *chapters[1:]])
    names = dict.fromkeys(n for chapter in ordered if not chapter.own for n in chapter.notebooks)
    # The user's come first, so that a mistake in one shows at once.
    jobs = [*sections, *(job_for(name, values, files) for name in names)]
    control = loaded.parameters.document or DocumentBlock()
    logo = files[Path(values["document"]["logo"]["file"]).name] if control.logo else b""
    cover = Document(loaded.title, loaded.parameters.hypothetical, [], control, logo)
    return Plan(cover, chapters, assessment, files, versions, jobs, options.pdfs)


def _assessment(
    planned: Plan, executed: Mapping[str, NotebookNode], into: Path, built: datetime
) -> Document | None:
    if not planned.assessment:
        return None
    (page,) = gather([planned.assessment], executed)
    if since := planned.files.get(inputs.SINCE):
        now = snapshot.take(into, {"built": built.isoformat(), "versions": planned.versions})
        # The assessment's own tables are not on disk yet.
        claims = next(
            b for b in page.blocks if isinstance(b, Table) and b.name == stored_tables.CLAIMS
        )
        texts, statuses = (claims.data[key]["values"] for key in ("claim", "status"))
        now.claims = dict(zip(texts, statuses, strict=True))
        place = [cell.notebook for cell in page.cells].index(contents.CLAIMS)
        page.cells.insert(place, section.cell(snapshot.stored(since), now))
    return replace(planned.cover, pages=[page])


def write_dossier(
    planned: Plan, executed: Mapping[str, NotebookNode], into: Path, built: datetime
) -> Document:
    """Fill the empty folder `into`."""
    (into / inputs.FOLDER).mkdir()
    for name, content in planned.files.items():
        (into / inputs.FOLDER / name).write_bytes(content)
    dossier = replace(planned.cover, pages=gather(planned.chapters, executed))
    targets = numbering.typeset(dossier)
    # Typst works outside the interpreter's lock, so the rest is written while it does.
    with ThreadPoolExecutor(2) as background:
        setting: list[Future[None]] = []
        sources: list[str] = []

        def start_pdf(document: Document) -> None:
            if planned.pdfs:
                sources.append(source := pdf.typst_source(document, built))
                setting.append(background.submit(pdf.write_pdf, source, document, into, built))

        start_pdf(dossier)
        results.write_results(dossier, into)
        if assessment := _assessment(planned, executed, into, built):
            numbering.typeset_assessment(assessment, targets)
            start_pdf(assessment)
            results.write_tables_and_figures(assessment, into)
        site.write_site(dossier, assessment, into, planned.pdfs)
        results.write_notebooks(executed, dossier, into)
        for future in setting:
            future.result()
    if warning := pdf.font_warning(sources):
        print(warning, file=sys.stderr)
    results.write_json(into / manifest.NAME, manifest.describe(into, built, planned.versions))
    return dossier
