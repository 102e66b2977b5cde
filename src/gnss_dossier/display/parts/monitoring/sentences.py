"""How each section says that a run is generated, and writes a time."""

from gnss_dossier.display import show
from gnss_dossier.monitor.day.summary import Run
from gnss_dossier.orbits.timescales import utc


def labelled(run: Run, caption: str) -> str:
    """The caption, with a warning if the data are generated."""
    return f"{caption} Generated data, not real." if run.generated else caption


def caution(run: Run) -> None:
    """Show a caution if the data are generated."""
    if run.generated:
        show.text(
            "**This is a generated day with planted faults.** It shows how the monitor works, and"
            " nothing about any real constellation.",
            "caution",
        )


def when(gps_s: float) -> str:
    """A GPS time in UTC, to the second."""
    return f"{utc(gps_s):%Y-%m-%d %H:%M:%S}"
