"""The layouts of the monitor's tables."""

from functools import partial

from gnss_dossier.display import words
from gnss_dossier.display.columns import Column, Layout, count

_HOURS = "{:,.2f}".format
_SATELLITE_HOURS = Column("Hours", _HOURS, "satellite-hours")
_metres = partial(Column, form="{:.2f}".format, unit="m")
_up = partial(words.up, digits=3)

HOURS: Layout = {"status": "Status", "hours": _SATELLITE_HOURS, "generated_hours": _SATELLITE_HOURS}
MEDIANS: Layout = {
    "radial": _metres("Radial"),
    "along": _metres("Along-track"),
    "cross": _metres("Cross-track"),
    "orbit_3d": _metres("Orbit, 3D"),
    "clock": _metres("Clock"),
    "worst_user": _metres("Worst user"),
}
GAP_HOURS: Layout = {
    "reason": Column("Cause", lambda text: text[0].upper() + text[1:]),
    "hours": _SATELLITE_HOURS,
}
GAPS: Layout = {
    "satellite": "Satellite",
    "from": "From",
    "hours": Column("Hours", _HOURS, "hours"),
    "reason": "Reason",
}
SUSPECTS: Layout = {
    "satellite": "Satellite",
    "reference_time": "Message for (UTC)",
    "reason": "Reason",
    "records": count("Records", "records"),
}
FILES: Layout = {"file": "File", "sha256": Column("SHA-256", lambda digest: digest[:16] + "…")}
CANDIDATES: Layout = {
    "number": "No.",
    "satellite": "Satellite",
    "onset": "First seen (UTC)",
    "minutes": "Minutes",
    "peak_m": Column("Peak (m)", _up, "m"),
    "kind": "Kind",
    "scope": "Scope",
    "evidence": "Evidence",
}
OVERBOUNDS: Layout = {
    "satellite": "Satellite",
    "samples": count("Samples", "samples"),
    "alpha_ura": Column(r"$\alpha_\text{URA}$", _up, "ratio"),
    "b_nom_m": _metres(r"$b_\text{nom}$ (m)"),
}
