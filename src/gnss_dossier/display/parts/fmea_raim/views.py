"""What the sections on RAIM share: their inputs in words, and the diagram of error against test."""

import numpy as np
from matplotlib.axes import Axes

from gnss_dossier.display import figures, show, words
from gnss_dossier.params.parts.fmea_raim import RaimBlock
from gnss_dossier.raim.model import Sky
from gnss_dossier.raim.simulation import simulate


def inputs_sentence(settings: RaimBlock) -> str:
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


def percent(share: float) -> str:
    """Availability, rounded down."""
    return f"{np.floor(1000 * share + 1e-9) / 10:.1f}%"


def metres(level: float) -> str:
    return words.up(level, 3)


def error_against_test(
    axes: Axes, sky: Sky, bias: float, threshold: float, true_ratio: float | np.ndarray = 1.0
) -> None:
    """Simulated epochs with that bias on the steepest satellite, the slope and the threshold."""
    errors = np.random.RandomState(0).standard_normal((250, sky.vertical_m.size)) * true_ratio
    error, test = simulate(sky, errors, int(sky.slopes_m.argmax()), bias)
    axes.plot(test, error, ".", color=figures.SKY, markersize=2.5, label="Simulated epochs")
    reach = np.array([0, max(1.15 * bias, threshold) + 2])
    axes.plot(
        reach,
        reach * sky.slopes_m.max(),
        "-",
        color=figures.INK,
        linewidth=0.8,
        label="Steepest slope",
    )
    figures.reference_line(axes, threshold, "Threshold", vertical=True)
    axes.set(xlabel="Test statistic", ylabel="Vertical error (m)", xlim=(0, None))


def hazard_region(axes: Axes, threshold: float, level_m: float) -> None:
    """Where the error is beyond the level and there is no alarm."""
    top = max(axes.get_ylim()[1], 1.25 * level_m)
    axes.fill_between(
        [0, threshold], level_m, top, color=figures.RED, alpha=0.2, linewidth=0, label="HMI"
    )
    axes.set_ylim(top=top)


def bias_model_caution(settings: RaimBlock) -> None:
    """Which protection level, if any, the list of failure modes shows to be too low."""
    risks, target = settings.risks_at_levels(), settings.integrity_risk
    if not (risks > target).any():
        return
    sampled = words.counted(risks.shape[1], "sampled geometry", "sampled geometries")
    found = [
        f"The {method} protection level exceeds it in {(own > target).sum()} of {sampled}."
        if (own > target).any()
        else f"The {method} protection level keeps it under {words.bound(own.max())} in all."
        for method, own in zip(["exact", "conventional"], risks[::-1], strict=True)
    ]
    show.text(
        "Both protection levels assume one prior for a failure. With the listed failure modes in"
        f" its place, the risk should still be at most {words.tail(target)}. {' '.join(found)}",
        "caution",
    )
