"""What a run of the monitor found, and could not see, in words."""

from gnss_dossier.display import show, words
from gnss_dossier.monitor.day.events import Event
from gnss_dossier.monitor.day.summary import Run, Summary
from gnss_dossier.orbits.broadcast import SYSTEM_NAMES
from gnss_dossier.orbits.timescales import utc


def labelled(run: Run, caption: str) -> str:
    return f"{caption} Generated data, not real." if run.generated else caption


def caution(run: Run) -> None:
    if run.generated:
        show.text(
            "**This is a generated day with planted faults.** It shows how the monitor works, and"
            " nothing about any real constellation.",
            "caution",
        )


def when(gps_s: float) -> str:
    return f"{utc(gps_s):%Y-%m-%d %H:%M:%S}"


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


def status_caption(run: Run, summary: Summary) -> str:
    return labelled(
        run,
        f"Each satellite's status, sampled every {summary.step_s:g} s or less. Where a column holds"
        " several samples, it shows the one that is last in the legend. A blank is time that the"
        " files do not cover.",
    )


def candidates_caption(run: Run, summary: Summary) -> str:
    shown = len(summary.close_ups)
    rest = f" These are {shown} of {summary.events:,}." if summary.events > shown else ""
    return labelled(run, f"The candidates.{rest}")


def minutes(event: Event) -> str:
    least, most = event.duration_range_s
    span = f"{words.whole(least // 60)} to {words.whole(-(-most // 60))}"
    return span if event.bracketed else f"{span} or more"


def evidence(event: Event) -> str:
    """What each product says of a candidate. An older run has nothing."""
    products = (
        f"{name}: {faulted:,} of {faulted + sound:,} samples beyond the threshold"
        if faulted + sound
        else f"{name}: no value"
        for name, (faulted, sound, _) in event.evidence.products.items()
    )
    return "; ".join([*products, *event.evidence.remarks])


def tails_caption(run: Run, summary: Summary, sigmas: float) -> str:
    said = (
        "Both tails of all satellites' fault-free errors. Where a tail lies above the Gaussian, the"
        " URA alone does not bound it."
    )
    if summary.system == "R":
        said += f" GLONASS has no URA here; the threshold over {sigmas} stands in."
    return labelled(run, said)


def overbounds_caption(run: Run, b_nom_m: float) -> str:
    return labelled(
        run,
        rf"The least $\alpha_\text{{URA}}$ for an assumed bias of {b_nom_m:g} m, and the least bias"
        r" for $\alpha_\text{URA} = 1$, worst first. ∞ means that half the errors lie beyond that"
        " bias.",
    )


def independence(bias_m: float, correlation_hours: float, independent: float) -> str:
    return (
        rf"On these samples, $\alpha_\text{{URA}} = 1$ with $b_\text{{nom}}$ = {bias_m:.2f} m"
        r" covers"
        f" every satellite. But an error persists. If one lasts an assumed {correlation_hours:g} h,"
        f" a typical satellite has {words.counted(round(independent), 'independent sample')}."
    )


def reach(own: float, pooled: float, sigmas: float, needed_years: float) -> str:
    said = (
        f"At 95% confidence that vouches for its tails out to {own:.1f} sigmas, or {pooled:.1f}"
        f" with all satellites pooled, and the assertion needs {sigmas}."
    )
    if own < sigmas:
        said += (
            " **The sample cannot support the overbound that far**; that takes about"
            f" {words.up(needed_years)} satellite-years."
        )
    return (
        f"{said} Nor can the monitor see biases that depend on the receiver, or errors that are"
        " alike across satellites."
    )
