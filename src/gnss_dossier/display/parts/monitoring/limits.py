"""What a run of the monitor did not see, and what it set aside."""

from gnss_dossier.display import show, words
from gnss_dossier.display.parts.monitoring.views import label, when
from gnss_dossier.display.show import Column
from gnss_dossier.monitor.summary import Run, Summary
from gnss_dossier.orbits.broadcast import SYSTEM_NAMES

_MOST_ROWS = 12
_HOURS = "{:,.2f}".format


def finding(run: Run, summary: Summary) -> str:
    days = words.counted(len(summary.days), "day")
    subject = f"On all or part of {days} of {SYSTEM_NAMES[summary.system]} orbits,"
    if run.generated:
        subject = "On a generated day, which is not real,"
    said = [
        f'**{subject} [the monitor](../monitoring/01_comparison.ipynb "as") finds'
        f" {words.counted(summary.events, 'candidate')} for a fault, counting each satellite apart,"
        f" in {summary.watched_hours:,.1f} satellite-hours.**",
        f"In the time that the files cover, {words.share(summary.unwatched_share)} of the healthy"
        " hours were not watched, and a fault could hide in them.",
    ]
    if hours := summary.hours["no_clock"]:
        said.append(f"Of those hours, {hours:,.1f} lack only a usable precise clock.")
    if suspects := sum(summary.suspects_by_reason.values()):
        said.append(f"It set aside {words.counted(suspects, 'record')}.")
    if run.lost_days:
        said.append(f"**It could not use the files of {words.counted(run.lost_days, 'day')}.**")
    if run.problems or (summary.notes and not run.generated):
        said.append(
            "Read what that section says of the files, since they can make or mask a fault."
        )
    if summary.covered_hours is None:
        said.append(
            "**This run is of an older monitor, which did not screen the messages and kept no"
            " review. Run it again.**"
        )
    return " ".join(said)


def problems(run: Run) -> None:
    if run.problems:
        show.table(
            "monitor_problems",
            "The days and files that could not be used whole, of all constellations.",
            [Column("problem", "Problem", run.problems)],
            most_rows=_MOST_ROWS,
            result=False,
        )


def gaps(run: Run, summary: Summary) -> None:
    if hours := summary.gap_hours:
        show.table(
            "gap_hours",
            "The satellite-hours that were not watched, by cause. One status may have"
            f" several.{label(run)}",
            [
                Column("reason", "Cause", hours, lambda text: text[0].upper() + text[1:]),
                Column("hours", "Hours", hours.values(), _HOURS, "satellite-hours"),
            ],
            result=False,
        )
    if listed := summary.gaps:
        lengths = ((gap.until_s - gap.from_s) / 3600 for gap in listed)
        show.table(
            "gaps",
            "The gaps that matter most, in UTC. The monitor's `gaps.csv` has them"
            f" all.{label(run)}",
            [
                Column("satellite", "Satellite", (gap.satellite for gap in listed)),
                Column("from", "From", (when(gap.from_s) for gap in listed)),
                Column("hours", "Hours", lengths, _HOURS, "hours"),
                Column("reason", "Reason", (gap.reason for gap in listed)),
            ],
            most_rows=_MOST_ROWS,
            result=False,
        )


def suspects(run: Run, summary: Summary) -> None:
    """By reason; or one by one, where they are few or the run is too old to have counted them."""
    counts = summary.suspects_by_reason
    caption = "The records that were set aside. They count neither as faults nor as exposure."
    if sum(counts.values()) > _MOST_ROWS:
        caption += " The monitor's `suspects.csv` has each, with its file and line."
        columns = [
            Column("reason", "Reason", counts),
            Column("records", "Records", counts.values(), words.whole, "records"),
        ]
    elif summary.suspects:
        names, times_s, reasons = zip(*summary.suspects, strict=True)
        columns = [
            Column("satellite", "Satellite", names),
            Column("reference_time", "Message for (UTC)", map(when, times_s)),
            Column("reason", "Reason", reasons),
        ]
    else:
        return
    show.table("suspects", caption + label(run), columns, most_rows=_MOST_ROWS, result=False)


def remarks(run: Run, summary: Summary) -> None:
    skipped = ", ".join(f"{name} ({number:,})" for name, number in run.skipped.items())
    if said := [*summary.notes, *[f"Records that are not monitored: {skipped}."] * bool(skipped)]:
        show.table(
            "monitor_remarks",
            f"What the monitor remarked.{label(run)}",
            [Column("remark", "Remark", said)],
            most_rows=20,
            result=False,
        )


def files(run: Run) -> None:
    if run.files:
        names, hashes = zip(*run.files, strict=True)
        show.table(
            "orbit_files",
            "The files that were read, and the start of the SHA-256 hash of each once unpacked."
            " They"
            " are too large to be copied into the dossier.",
            [
                Column("file", "File", names),
                Column("sha256", "SHA-256", hashes, lambda digest: digest[:16] + "…"),
            ],
            most_rows=_MOST_ROWS,
            result=False,
        )
