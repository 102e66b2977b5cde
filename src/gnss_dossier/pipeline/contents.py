"""Which notebooks make a dossier, and in what order."""

from gnss_dossier import bundled
from gnss_dossier.params.schema import HistorySet, ParameterSet
from gnss_dossier.typesetting.document import Chapter

# In the order of the dossier. A part's notebooks are those of its folder, sorted by name.
PART_TITLES = {
    "bayesian_rates": "Bayesian bounds on the fault rate",
    "araim_probabilities": "Fault probabilities for ARAIM",
    "laas_priors": "Prior probabilities for LAAS",
    "geo_biases": "Ranging biases on geostationary satellites",
    "fmea_raim": "Failure modes and RAIM",
    "monitoring": "Offline monitoring",
}


def part_of(notebook: str) -> str | None:
    """The part whose parameters a notebook takes; None for those on the whole dossier."""
    part = notebook.partition("/")[0]
    return part if part in PART_TITLES else None


def chapters(parameters: ParameterSet) -> list[Chapter]:
    chosen = [part for part in PART_TITLES if part in parameters.parts]
    # P_sat and P_const lead, unless they are of another history than the one that opens the page.
    leading = None if parameters.own_history("araim_probabilities") else "araim_probabilities"
    ranked = sorted(chosen, key=lambda part: part != leading)
    history = isinstance(parameters, HistorySet)
    findings = ["summary/findings.ipynb"] * history + [
        f"{p}/findings.ipynb" for p in ranked
    ]
    sections = [
        Chapter((f"{part}/{path.name}",), part_title=PART_TITLES[part])
        for part in chosen
        for path in sorted((bundled.NOTEBOOKS / part).glob("*.ipynb"))
        if path.stem != "findings"
    ]
    return [
        Chapter(tuple(findings), "findings"),
        *[Chapter(("summary/history.ipynb",))] * history,
        *sections,
        *[Chapter(("summary/agreement.ipynb",), "appendix")] * (chosen != ["monitoring"]),
        Chapter(("summary/glossary.ipynb",), "appendix"),
        Chapter(("summary/provenance.ipynb",), "appendix"),
    ]
