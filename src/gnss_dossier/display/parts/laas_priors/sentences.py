"""The cautions and computed sentences of the LAAS priors."""

from collections.abc import Mapping

from gnss_dossier.display import show, words
from gnss_dossier.laas.priors import service_failure_rate
from gnss_dossier.laas.storms import LEVELS
from gnss_dossier.params.parts.laas_priors import Ionosphere, LaasBlock

_SEVERE = LEVELS.index(8)


def calm_period_caution(ionosphere: Ionosphere) -> None:
    record, period = ionosphere.read_kp(), ionosphere.kp_period.resolved()
    cycles = record.cycles().values()
    usual = sum(record.storm_days(c, True)[_SEVERE] for c in cycles) / sum(c.hours for c in cycles)
    share = record.storm_days(period, True)[_SEVERE] / period.hours / usual
    if share < 1:
        show.text(
            f"From {period}, days with Kp of 8 or more were {words.limit(share)} times as common as"
            " in the whole record. If the threatening days were counted in such calm years, the"
            " ionosphere prior may be too low.",
            "caution",
        )


def standard_rate_caution(settings: LaasBlock) -> None:
    service, standard = settings.service_failures, settings.standard_rate_per_hour
    rates = {
        "the service failures": service_failure_rate(service.per_year, service.satellites),
        "signal deformation": settings.deformation().bound * 3600 / settings.approach_s,
    }
    if higher := [f"{words.bound(r, 3)} from {name}" for name, r in rates.items() if r > standard]:
        show.text(
            f"The standard rate of {words.exact(standard)} per satellite-hour is not conservative"
            f" here. It is below {words.listing(higher)}.",
            "caution",
        )


def alternatives_sentence(priors: Mapping[str, float], used: float) -> str:
    """`priors` has the prior under each input's alternative."""
    groups = {
        "less cautious than the value used": [name for name, p in priors.items() if p < used],
        "more cautious than the value used": [name for name, p in priors.items() if p > used],
        "no different": [name for name, p in priors.items() if p == used],
    }
    return " ".join(
        f"For {words.listing(name.lower() for name in names)}, the alternative is {how}."
        for how, names in groups.items()
        if names
    )
