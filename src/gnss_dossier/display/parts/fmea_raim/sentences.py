"""The computed sentences and captions of the sections on RAIM."""

from collections.abc import Iterable, Sequence

import pandas as pd

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.display import words
from gnss_dossier.display.words import availability
from gnss_dossier.params.parts.fmea_raim import Place, RaimBlock
from gnss_dossier.raim.bias_model import FailureMode

PANELS = "abcdef"


def metres(level: float) -> str:
    return words.up(level, 3)


def inputs(settings: RaimBlock) -> str:
    constellation = "the standard 24 satellites of DO-229"
    if own := settings.almanac_file:
        day = f" on {settings.almanac.date}" if settings.almanac and settings.almanac.date else ""
        constellation = (
            f"the {own.almanac.prn.size} healthy satellites of an almanac of week {own.week}{day}"
        )
        if own.unhealthy:
            constellation += (
                f" (left out as unhealthy: PRN {words.listing(map(str, own.unhealthy))})"
            )
    return (
        f"This is for {constellation}, an assumed error model with a URA of {settings.ura_m:g} m, a"
        f" mask of {settings.mask_deg:g} degrees, and probabilities of {words.exact(settings.p_fa)}"
        f" for a false alarm and {words.exact(settings.p_md)} for a missed detection."
    )


def modes_caption(settings: RaimBlock) -> str:
    source = "" if settings.failure_modes else "They are the paper's, with assumed exposure times. "
    uploads = words.counted(settings.uploads_per_day, "upload")
    return f"The failure modes. {source}We assume {uploads} a day."


def _left_out(mode: FailureMode, would_add: float) -> str:
    name = f"*{words.literal(mode.name)}*"
    if mode.rate_per_hour is None:
        return f"{name} has no known probability."
    reason = f" {words.literal(mode.note.rstrip('.'))}." if mode.note else ""
    return f"{name} would add {words.bound(would_add)} between 30 and 2000 m.{reason}"


def not_counted(modes: Iterable[FailureMode], would_add: Iterable[float], has_orbits: bool) -> str:
    found = list(map(_left_out, modes, would_add))
    if not has_orbits:
        found.append("No table of orbit errors adds to the list.")
    return f"**Not counted, so the total is too low by these.** {' '.join(found)}"


def sky_caption(place: Place) -> str:
    return f"The first geometry of the day at {words.literal(place.name)} that can be checked."


def error_against_test_caption(level_m: float) -> str:
    return (
        "Error against test statistic under a fault, after the paper's Figures 6 and 7. When a"
        " weight does not match its error, the cloud tilts (left). The conventional VPL,"
        f" {metres(level_m)} m, is the foot of the shaded region (right)."
    )


def methods_caption(draws: int, simulated: bool) -> str:
    ideal = (
        f"The ideal VPL is from {draws:,} draws, so it scatters by a per cent or more."
        if simulated
        else "The missed detection is too small to simulate."
    )
    return (
        "The VPL for the geometry of [the example](#example_sky), with matched weights and with the"
        f" steepest satellite's errors half as large again as its weight assumes. {ideal} A dash"
        " marks a method that is not valid."
    )


def day_caption(places: Sequence[Place]) -> str:
    panels = words.listing(f"({PANELS[i]}) {words.literal(p.name)}" for i, p in enumerate(places))
    return (
        f"A day of protection levels at {panels}, after the paper's Figure 10. The slower methods"
        " are shown at a few epochs."
    )


def gain_by_latitude(strip: pd.DataFrame, gain: pd.Series) -> str:
    """Both are indexed by latitude; `gain` is in percentage points."""
    said = (
        "Averaged over these latitudes, availability goes from"
        f" {availability(strip.conventional.mean())} to {availability(strip.exact.mean())}."
    )
    if gain.max() >= 1:
        latitude = abs(gain.idxmax())
        said += (
            f" The gain is largest, {gain.max():.0f} points, at a latitude of {latitude:g} degrees."
        )
        if latitude > 30:
            said += (
                " So the paper's pattern, with the most gain near the equator, is not found here."
            )
    return said


def world_caption(settings: RaimBlock, geometries: int, conventional: float, exact: float) -> str:
    return (
        f"Availability at {settings.alert_limit_m:g} m, from {geometries:,} geometries on a grid"
        f" of {settings.grid_deg:g} degrees. By area, it is {availability(conventional)} and"
        f" {availability(exact)}. Coastlines from [Natural Earth](#ref-natural-earth)."
    )


def bias_model_caption(epochs: int, target: float) -> str:
    return (
        f"At {epochs} epochs of the day: the largest risk that the bias model gives at the exact"
        " VPL, and the median VPL and availability with the single prior and with the model at a"
        f" risk of {words.tail(target)}."
    )


def bias_model_effect(lowered: pd.Series, from_10_to_30_m: float) -> str:
    """`lowered` is true for each place where the model gives the lower median."""
    return (
        f"The bias model lowers the median VPL at {lowered.sum()} of"
        f" {words.counted(len(lowered), 'place')}. Two things pull against each other. Few"
        " failures have the worst size, which lowers the risk. But the model also counts biases"
        " below 30 m, which the single prior leaves out; from 10 to 30 m they have a probability"
        f" of {words.bound(from_10_to_30_m)} on each satellite."
        ' The result is no better than [the list of modes](01_failure_modes.ipynb "as").'
    )


def levels_too_low(risks: FloatArray, target: float) -> str:
    """`risks` has a row for the conventional level and one for the exact."""
    sampled = words.counted(risks.shape[1], "sampled geometry", "sampled geometries")
    found = [
        f"The {method} protection level exceeds it in {(own > target).sum()} of {sampled}."
        if (own > target).any()
        else f"The {method} protection level keeps it under {words.bound(own.max())} in all."
        for method, own in zip(["exact", "conventional"], risks[::-1], strict=True)
    ]
    return (
        "Both protection levels assume one prior for a failure. With the listed failure modes in"
        f" its place, the risk should still be at most {words.tail(target)}. {' '.join(found)}"
    )


def finding(
    settings: RaimBlock, conventional: float, exact: float, major: float, beyond: float
) -> str:
    return (
        f"**At a vertical alert limit of {settings.alert_limit_m:g} m, RAIM is available"
        f" {availability(conventional)} of the time over"
        ' [the world](../fmea_raim/06_future_work.ipynb "as") with the conventional protection'
        f" level.** The tighter, exact protection level gives {availability(exact)}."
        f" {inputs(settings)}"
        ' [The failure modes](../fmea_raim/02_bias_model.ipynb "as")'
        " put a satellite's bias between 30 and 2000 m with a probability of"
        f" {words.bound(major)}, and anywhere above 30 m with {words.bound(beyond)}."
    )
