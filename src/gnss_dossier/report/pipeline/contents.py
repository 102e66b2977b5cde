"""Which notebooks make a dossier, and in what order."""

from collections.abc import Sequence
from datetime import date

from gnss_dossier._support import bundled
from gnss_dossier.params.catalogue import catalogue
from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.params.parts import SETTINGS
from gnss_dossier.params.schema import ASSESSED_PART, HistorySet, ParameterSet
from gnss_dossier.report.typesetting.document import Chapter

FINDINGS = "findings.ipynb"
ASSESSMENT = "assessment"  # The folder of its own notebooks.
CLAIMS = f"{ASSESSMENT}/claims.ipynb"
OWN_TITLE = "Further sections"


def _assessed(parameters: HistorySet) -> HistorySet:
    """A block that no part reads is not in the dossier's inputs."""
    read = ASSESSED_PART in parameters.plain()
    return (parameters.own_history(ASSESSED_PART) if read else None) or parameters


def assessment(loaded: LoadedSet) -> Chapter | None:
    """It shares its verdicts and their cost with the findings, so the two cannot disagree."""
    if not (study := loaded.history_study):
        return None
    parameters = study.parameters
    verdicts = ASSESSED_PART if study.commitment.mttn_hours else "bayesian_rates"
    notebooks = [f"{ASSESSMENT}/scope.ipynb", f"{verdicts}/{FINDINGS}"]
    notebooks += [f"{ASSESSMENT}/open_items.ipynb", CLAIMS, f"{ASSESSMENT}/evidence.ipynb"]
    if study.commitment.mttn_hours:
        notebooks.append(f"{ASSESSED_PART}/09b_error_rates.ipynb")
    if "araim_availability" in parameters.parts:
        notebooks.append(f"araim_availability/{FINDINGS}")
    notebooks.append(f"{ASSESSMENT}/outlook.ipynb")
    if _assessed(parameters) is parameters:  # So that the site does not show that history twice.
        notebooks.append(f"summary/{FINDINGS}")
    return Chapter(tuple(notebooks), "assessment")


def is_overdue(parameters: HistorySet, built: date) -> bool:
    """Whether its day of issue, or else of the build, is over a year after the history ends."""
    issued = (parameters.document and parameters.document.date) or built
    return issued > _assessed(parameters).period.resolved().review_due


def chapters(parameters: ParameterSet, sections: Sequence[str]) -> list[Chapter]:
    """A part has the notebooks of its folder, sorted by name. `sections` are the user's."""
    chosen = {name: part for name, part in catalogue().items() if name in parameters.parts}
    # A part does not lead if it is of another history than the one that opens the page.
    apart = {name: parameters.own_history(SETTINGS[name].history_of or name) for name in chosen}
    ranked = sorted(chosen, key=lambda name: not chosen[name].leads or bool(apart[name]))
    history = isinstance(parameters, HistorySet)
    findings = [f"{name}/{FINDINGS}" for name in (["summary", *ranked] if history else ranked)]
    found = [Chapter(tuple(findings), "findings")]
    if isinstance(parameters, HistorySet):
        found.append(Chapter(("summary/history.ipynb",)))
        if _assessed(parameters).outages:
            found.append(Chapter((f"{ASSESSMENT}/completeness.ipynb",)))
    found += [
        Chapter((f"{name}/{path.name}",), part_title=part.title)
        for name, part in chosen.items()
        for path in sorted((bundled.NOTEBOOKS / name).glob("*.ipynb"))
        if path.name != FINDINGS
    ]
    found += [Chapter((name,), part_title=OWN_TITLE, own=True) for name in sections]
    appendices = ["glossary", "provenance"]
    if any(part.paper for part in chosen.values()):
        appendices.insert(0, "agreement")
    return found + [Chapter((f"summary/{name}.ipynb",), "appendix") for name in appendices]
