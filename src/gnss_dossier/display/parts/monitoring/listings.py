"""What a run of the monitor read, missed and set aside. Each is shown only if it has rows."""

import pandas as pd

from gnss_dossier.display import show
from gnss_dossier.display.columns import Layout
from gnss_dossier.display.parts.monitoring import tables
from gnss_dossier.display.parts.monitoring.sentences import labelled, when
from gnss_dossier.monitor.day.summary import Run, Summary

_MOST_ROWS = 12


def _list(
    name: str, caption: str, rows: pd.DataFrame, layout: Layout, most: int = _MOST_ROWS
) -> None:
    if not rows.empty:
        show.table(name, caption, rows, layout, most_rows=most, result=False)


def problems(run: Run) -> None:
    caption = "The days and files that could not be used whole, of all constellations."
    rows = pd.DataFrame({"problem": run.problems})
    _list("monitor_problems", caption, rows, {"problem": "Problem"})


def gaps(run: Run, summary: Summary) -> None:
    caption = "The gaps that matter most, in UTC. The monitor's `gaps.csv` has them all."
    rows = pd.DataFrame(
        [
            (g.satellite, when(g.from_s), (g.until_s - g.from_s) / 3600, g.reason)
            for g in summary.gaps
        ],
        columns=["satellite", "from", "hours", "reason"],
    )
    _list("gaps", labelled(run, caption), rows, tables.GAPS)


def suspects(run: Run, summary: Summary) -> None:
    """By reason; or one by one, where they are few or the run is too old to have counted them."""
    counts = summary.suspects_by_reason
    caption = "The records that were set aside. They count neither as faults nor as exposure."
    if sum(counts.values()) > _MOST_ROWS:
        caption += " The monitor's `suspects.csv` has each, with its file and line."
        rows = pd.DataFrame(counts.items(), columns=["reason", "records"])
    else:
        rows = pd.DataFrame(summary.suspects, columns=["satellite", "reference_time", "reason"])
        rows["reference_time"] = rows["reference_time"].map(when)
    _list("suspects", labelled(run, caption), rows, tables.SUSPECTS)


def remarks(run: Run, summary: Summary) -> None:
    said = list(summary.notes)
    if skipped := ", ".join(f"{name} ({number:,})" for name, number in run.skipped.items()):
        said.append(f"Records that are not monitored: {skipped}.")
    caption = labelled(run, "What the monitor remarked.")
    _list("monitor_remarks", caption, pd.DataFrame({"remark": said}), {"remark": "Remark"}, most=20)


def files(run: Run) -> None:
    caption = (
        "The files that were read, and the start of the SHA-256 hash of each once unpacked. They"
        " are too large to be copied into the dossier."
    )
    _list("orbit_files", caption, pd.DataFrame(run.files, columns=["file", "sha256"]), tables.FILES)
