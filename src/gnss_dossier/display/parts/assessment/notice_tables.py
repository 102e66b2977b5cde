"""The rows and layouts of the cross-check with outage notices."""

from collections.abc import Sequence

import pandas as pd

from gnss_dossier.display import words
from gnss_dossier.display.columns import Column, Layout
from gnss_dossier.orbits.timescales import utc
from gnss_dossier.params import Study
from gnss_dossier.rates.history import HOUR
from gnss_dossier.rates.outages import CrossCheck, Outage, Sighting

LAYOUT: Layout = {
    "onset": "Onset (UTC)",
    "start": "Start (UTC)",
    "satellite": "Satellite",
    "svn": "SVN",
    "counted": "Counted",
    "hours": Column("Hours", words.short, "hours"),
    "notice": "Notice",
    "reason": "Reason",
    "remark": "Remark",
}
Gaps = Sequence[tuple[Sighting, str]]


def gaps_of(study: Study) -> list[tuple[Sighting, str]]:
    """Those that the monitor's results list for GPS, each with its reason."""
    settings = study.parameters.monitoring
    summary = settings.run.constellations.get("gps") if settings.results else None
    return [
        (Sighting(int(gap.satellite[1:]), None, utc(gap.from_s), utc(gap.until_s)), gap.reason)
        for gap in (summary.gaps if summary else ())
        if gap.satellite[1:].isdecimal()
    ]


def to_rule_out(check: CrossCheck, gaps: Gaps) -> pd.DataFrame:
    """Those that could most easily hide a fault first."""
    in_gaps = {m.outage for seen, _ in gaps for m in check.matches(seen) if m.begins}

    def remark(outage: Outage) -> tuple[int, str | None]:
        if outage in check.beside_dismissed:
            return 0, "beside a dismissed candidate"
        if outage in in_gaps:
            return 1, "beside a gap in the monitoring"
        return (2, None) if check.was_watched(outage) else (3, "no exposure is claimed then")

    return pd.DataFrame(
        {
            "start": f"{outage.start:%Y-%m-%d %H:%M}",
            "satellite": outage.satellite,
            "svn": outage.svn,
            "hours": max((outage.end - outage.start) / HOUR, 0) if outage.end else None,
            "notice": ", ".join(outage.notices),
            "remark": remark(outage)[1],
        }
        for outage in sorted(check.to_rule_out, key=lambda outage: remark(outage)[0])
    )
