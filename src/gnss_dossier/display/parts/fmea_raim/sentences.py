"""The wording that several sections on RAIM, or the course, share."""

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.display import words
from gnss_dossier.params.parts.fmea_raim import RaimBlock


def inputs(settings: RaimBlock) -> str:
    """The constellation, the error model and the two probabilities behind a result."""
    constellation = "the standard 24 satellites of DO-229"
    if file := settings.almanac_file:
        day = f" on {settings.almanac.date}" if settings.almanac and settings.almanac.date else ""
        constellation = (
            f"the {file.almanac.prn.size} healthy satellites of an almanac of week {file.week}{day}"
        )
        if file.unhealthy:
            constellation += (
                f" (left out as unhealthy: PRN {words.listing(map(str, file.unhealthy))})"
            )
    return (
        f"This is for {constellation}, an assumed error model with a URA of {settings.ura_m:g} m, a"
        f" mask of {settings.mask_deg:g} degrees, and probabilities of {words.exact(settings.p_fa)}"
        f" for a false alarm and {words.exact(settings.p_md)} for a missed detection."
    )


def levels_too_low(risks: FloatArray, target: float) -> str:
    """`risks` has a row for the conventional level and one for the exact."""
    sampled = words.counted(risks.shape[1], "sampled geometry", "sampled geometries")
    found = [
        f"The {method} protection level exceeds it in {(row > target).sum()} of {sampled}."
        if (row > target).any()
        else f"The {method} protection level keeps it under {words.bound(row.max())} in all."
        for method, row in zip(["exact", "conventional"], risks[::-1], strict=True)
    ]
    return (
        "Both protection levels assume one prior for a failure. With the listed failure modes in"
        f" its place, the risk should still be at most {words.tail(target)}. {' '.join(found)}"
    )
