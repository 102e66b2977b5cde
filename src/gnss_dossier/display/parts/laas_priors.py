"""The cautions that both a section on the LAAS priors and their findings give."""

from gnss_dossier.display import show, words
from gnss_dossier.laas.priors import RareFault
from gnss_dossier.laas.storms import LEVELS, KpRecord
from gnss_dossier.rates.history import Period

_SEVERE = LEVELS.index(8)


def calm_period_caution(record: KpRecord, period: Period) -> None:
    """Show a caution if severe storms were rarer in the period than in the whole record."""
    cycles = record.cycles().values()
    usual = sum(record.storm_days(c, True)[_SEVERE] for c in cycles) / sum(c.hours for c in cycles)
    in_period = record.storm_days(period, True)[_SEVERE] / period.hours
    if in_period < usual:
        show.text(
            f"From {period}, days with Kp of 8 or more were {words.limit(in_period / usual)} times"
            " as common as in the whole record. If the threatening days were counted in such calm"
            " years, the ionosphere prior may be too low.",
            "caution",
        )


def standard_rate_caution(standard: float, promised: float, deformation: RareFault) -> None:
    """Show a caution if the standard rate is below a computed one. Rates are per satellite-hour."""
    rates = {
        "the service failures": promised,
        "signal deformation": deformation.bound * 3600 / deformation.approach_s,
    }
    if higher := [f"{words.bound(r, 3)} from {name}" for name, r in rates.items() if r > standard]:
        show.text(
            f"The standard rate of {words.exact(standard)} per satellite-hour is not conservative"
            f" here. It is below {words.listing(higher)}.",
            "caution",
        )
