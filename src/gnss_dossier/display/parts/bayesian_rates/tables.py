"""The layouts of the tables, in the order of the sections."""

from collections.abc import Iterable
from functools import partial

from gnss_dossier.display import words
from gnss_dossier.display.columns import (
    CONFIDENCE,
    PER_CONSTELLATION_HOUR,
    PER_SATELLITE_HOUR,
    Column,
    Layout,
    bound,
    count,
)
from gnss_dossier.display.study import prior_label
from gnss_dossier.rates.history import Counts

_FACTOR = Column("Factor", words.up, "ratio")
_RATIO = Column("Ratio", words.number, "ratio")
_PRIOR = Column("Prior", prior_label)
_SHAPE = Column(r"$\nu$", words.exact, "faults")
_YEARS = Column("Years in service", words.exact, "years")
_YEARLY = "faults per constellation-year"


def _miss(probability: float) -> str:
    return words.up(float(f"{probability:.6g}"))  # Or numerical noise would be rounded up.


MISSED_DETECTION: Layout = {
    "multiple": count("Times the commitment", "ratio"),
    "rate_per_hour": Column(
        "Assumed rate per satellite-hour", words.scientific, PER_SATELLITE_HOUR
    ),
    "missed_detection": Column(r"Largest $P_\text{md}$", words.limit, "probability"),
}
FEARED_EVENTS: Layout = {
    "source": "Source",
    "extent": "Extent",
    "kind": "Kind",
    "counted": "In scope",
    "what_happens": "What happens, or why it is left out",
}
SIMULATED_COUNTS: Layout = {
    "made_up_rate": "Rate",
    "mean": Column("Mean", words.number, "faults"),
    "variance": Column("Variance", words.number, "faults squared"),
}
EXPERT_PRIORS: Layout = {
    "prior": Column("Expert", prior_label),
    "shape": _SHAPE,
    "alpha": Column("Exposure, as printed", "{:g}".format, "20 constellation-years"),
    "percentile_5": Column("5th percentile", words.number, _YEARLY),
    "mean": Column("Mean", words.number, _YEARLY),
    "percentile_95": Column("95th percentile", words.number, _YEARLY),
}


def posteriors(tail: float) -> Layout:
    return {
        "prior": _PRIOR,
        "prior_shape": _SHAPE,
        "prior_hours": count("$T_0$", "satellite-hours"),
        "mean": Column("Mean", words.scientific, PER_SATELLITE_HOUR),
        "bound": bound(f"Bound at {words.confidence(tail)}"),
    }


CLASSICAL_BOUNDS: Layout = {
    "tail": CONFIDENCE,
    "bayesian": bound("Bayesian", digits=3),
    "classical": bound("Classical", digits=3),
    "bayesian_worst_miss": Column("Worst miss, Bayesian", _miss, "probability"),
    "classical_worst_miss": Column("Worst miss, classical", _miss, "probability"),
    "ratio": _RATIO,
}


def history_bounds(counts: Counts) -> Layout:
    return {
        "tail": CONFIDENCE,
        "all": bound(f"All faults ({counts.total:,})"),
        "all_factor": _FACTOR,
        "continuous": bound(f"Continuous ({counts.possibly_continuous:,})"),
        "continuous_factor": _FACTOR,
    }


PAPER_HISTORIES: Layout = {"tail": CONFIDENCE, "gps": bound("GPS"), "glonass": bound("GLONASS")}
NEW_CONSTELLATION: Layout = {
    "years": _YEARS,
    "per_satellite": bound("Per satellite"),
    "per_constellation": bound("Per constellation", PER_CONSTELLATION_HOUR),
    "uniform_prior": bound("Per constellation, uniform prior", PER_CONSTELLATION_HOUR),
}
YEARS_TO_TARGET: Layout = {
    "tail": CONFIDENCE,
    "new_constellation": Column("New constellation", words.up, "years"),
    "no_more_faults": Column("This history, no more faults", words.up, "years"),
    "one_more_fault": Column("This history, one more fault", words.up, "years"),
}


def by_sample_length(lengths: Iterable[float], unit: str) -> Layout:
    return {"tail": CONFIDENCE} | {f"{h:g}_h": bound(f"{h:g} h", unit) for h in lengths}


NEW_CONSTELLATION_DISCRETE: Layout = {
    "years": _YEARS,
    "samples": count("Samples", "samples"),
    "per_constellation": bound("Per constellation-hour", PER_CONSTELLATION_HOUR),
}
TOTAL_BOUNDS: Layout = {
    "tail": CONFIDENCE,
    "continuous": bound("Continuous"),
    "discrete": bound("Discrete"),
    "sum": bound("Sum"),
    "factor": _FACTOR,
    "true_quantile": bound("True quantile"),
}
NEW_CONSTELLATION_TOTAL: Layout = {
    "years": _YEARS,
    "continuous": bound("Continuous", PER_CONSTELLATION_HOUR),
    "discrete": bound("Discrete", PER_CONSTELLATION_HOUR),
    "total": bound("Total", PER_CONSTELLATION_HOUR),
    "per_satellite": bound("Total per satellite"),
}


def prior_cases(faults: Iterable[int]) -> Layout:
    form = partial(words.up, digits=4)
    cases = {f"faults_{k}": Column(words.counted(k, "fault"), form, "faults") for k in faults}
    return {"prior": _PRIOR} | cases


def prior_sensitivity(tails: Iterable[float]) -> Layout:
    layout = {"prior": _PRIOR}
    for tail in tails:
        layout[f"bound_at_{tail:g}"] = bound(f"Bound at {words.confidence(tail)}", digits=3)
        layout[f"ratio_at_{tail:g}"] = _RATIO
    return layout


RATE_BOUNDS: Layout = {
    "tail": CONFIDENCE,
    "pooled": bound("All faults pooled"),
    "by_kind": bound("Continuous + discrete"),
    "factor": _FACTOR,
}
