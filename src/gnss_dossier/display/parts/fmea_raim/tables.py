"""The layouts of the tables on RAIM."""

from gnss_dossier.display import columns, words
from gnss_dossier.display.columns import Column, Layout
from gnss_dossier.display.parts.fmea_raim.sentences import metres
from gnss_dossier.raim.availability import ALERT_LIMITS_M


def _level(heading: str) -> Column:
    return Column(f"{heading} (m)", metres, "m")


def _available(heading: str) -> Column:
    return Column(heading, words.availability, "share of the day")


MODES: Layout = {
    "mode": "Mode",
    "probability": "As listed",
    "rate_per_hour": columns.bound("Per hour"),
    "type": "Type",
    "magnitude": "Magnitude",
    "exposure": "Exposure (h)",
}
BIAS_RANGES: Layout = {
    "range": "Bias (m)",
    **{
        kind: Column(
            kind.capitalize(), lambda p: words.bound(p) if p > 1e-30 else "–", "probability"
        )
        for kind in ("ramp", "step", "noise", "wander", "orbit", "total")
    },
}
BIAS_BINS: Layout = {
    "bias_m": Column("Bias from (m)", words.whole, "m"),
    "probability": columns.bound("Probability", "probability"),
}
SKY: Layout = {
    "azimuth_deg": Column("Azimuth (°)", words.whole, "degrees"),
    "elevation_deg": Column("Elevation (°)", words.whole, "degrees"),
    "sigma_m": Column("Sigma (m)", words.number, "m"),
    "slope_m": Column("Slope (m)", "{:.2f}".format, "m"),
}
METHODS: Layout = {
    "method": Column("Method", str.capitalize),
    "matched_m": _level("Matched"),
    "mismatched_m": _level("Mismatched"),
}
PLACES: Layout = {
    "place": "Place",
    "median_conventional_m": _level("Conventional"),
    "median_exact_m": _level("Exact"),
    "conventional": _available("Available, conventional"),
    "exact": _available("Available, exact"),
}
SENSITIVITY: Layout = {
    "ura_m": Column("URA (m)", words.exact, "m"),
    **{
        f"conventional_{limit:g}_m": _available(f"{name} ({limit:g} m), conventional")
        for name, limit in ALERT_LIMITS_M.items()
    },
    **{f"exact_{limit:g}_m": _available("Exact") for limit in ALERT_LIMITS_M.values()},
}
BIAS_MODEL_LEVELS: Layout = {
    "place": "Place",
    "risk_at_exact": columns.bound("Risk at the exact VPL", "probability"),
    "exact_m": _level("Exact"),
    "model_m": _level("Model"),
    "exact": _available("Available, exact"),
    "model": _available("Available, model"),
}
