"""The rows and layouts of the cross-check with outage notices."""

from collections.abc import Sequence

import pandas as pd

from gnss_dossier.display import words
from gnss_dossier.display.columns import Column, Layout
from gnss_dossier.monitor.day.candidates import LEAD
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
    """Those that the monitor's results list, each with its reason."""
    summary = study.monitored
    return [
        (Sighting(int(gap.satellite[1:]), None, utc(gap.from_s), utc(gap.until_s)), gap.reason)
        for gap in (summary.gaps if summary else ())
        if gap.satellite[1:].isdecimal()
    ]


def described(outage: Outage, remark: str | None) -> dict[str, object]:
    return {
        "start": f"{outage.start:%Y-%m-%d %H:%M}",
        "satellite": outage.satellite,
        "svn": outage.svn,
        "hours": max((outage.end - outage.start) / HOUR, 0) if outage.end else None,
        "notice": ", ".join(outage.notices),
        "remark": remark,
    }


def to_rule_out(check: CrossCheck, gaps: Gaps) -> pd.DataFrame:
    """Those that could most easily hide a fault first."""
    in_gaps = {m.outage for seen, _ in gaps for m in check.matches(seen) if m.begins}

    def remark(outage: Outage) -> tuple[int, str | None]:
        if outage in check.beside_dismissed:
            return 0, "beside a dismissed candidate"
        if (row := check.rows.get(outage)) and row.listed_as == LEAD:
            return 0, f"beside the lead {row.candidate}"
        return (1, "beside a gap in the monitoring") if outage in in_gaps else (2, None)

    in_order = sorted(check.to_rule_out, key=lambda outage: remark(outage)[0])
    return pd.DataFrame(described(outage, remark(outage)[1]) for outage in in_order)
