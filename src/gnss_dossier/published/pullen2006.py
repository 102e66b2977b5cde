"""Every value that Pullen et al. (2006) print, from settings whose defaults are their inputs."""

from gnss_dossier.laas import priors
from gnss_dossier.laas.storms import LEVELS
from gnss_dossier.params.parts.laas_priors import LaasBlock
from gnss_dossier.published.cells import by_row

KEY = "pullen2006"

# Table 1, for each level of Kp: days in the paper's database, and in a cycle on NOAA's scale.
DATABASE_DAYS, DATABASE_STORMS = 2038, (96, 81, 65, 23, 9)
NOAA_DAYS, NOAA_STORMS = 4017, (900, 360, 130, 60, 4)
# Table 2 quotes these from the safety case of WAAS.
WAAS_MODEL = {8: 0.0026, 9: 0.0004}


def cells(settings: LaasBlock) -> dict[str, dict[str, float]]:
    """Our value for each cell, by table or section."""
    service, ionosphere = settings.service_failures, settings.ionosphere
    rate = priors.service_failure_rate(service.per_year, service.satellites)
    fault = settings.deformation()
    seen = ionosphere.threatening_days / ionosphere.days
    storm = priors.f_distribution_bound(
        ionosphere.threatening_days, ionosphere.days, ionosphere.tail
    )
    factors = [credit.factor for credit in ionosphere.credits]
    chain = priors.credit_chain(priors.round_up(storm, 3), factors)
    rows = [f"Kp {level}" for level in LEVELS]
    database = [days / DATABASE_DAYS for days in DATABASE_STORMS]
    noaa = [days / NOAA_DAYS for days in NOAA_STORMS]
    return {
        "Section II": {"nominal allocation": settings.integrity_risk * settings.nominal_share},
        "Eq. 2": {"per hour": rate, "per approach": rate * settings.approach_s / 3600},
        "Section III": {"margin of 1e-4": settings.standard_rate_per_hour / rate},
        "Eq. 3": {"intervals": fault.intervals},
        "Eq. 4": {"18 satellites": fault.prior},
        "Section IV": {
            "point estimate": fault.estimate,
            "95% bound": fault.bound,
            "75% bound": settings.deformation(tail=0.25).bound,
            "inflation": fault.bound / fault.estimate,
            "per hour, from 1e-7": fault.rounded_rate_per_hour,
            "factor below 1e-4": settings.standard_rate_per_hour / fault.rounded_rate_per_hour,
        },
        "Table 1": by_row(rows, {"fraction of 2038 days": database, "NOAA days of 4017": noaa})
        | {"threatening / fraction of 2038 days": seen},
        "Table 2": by_row(rows, {"NOAA": noaa, "observed": database}),
        "Eq. 5": {"60% bound": storm},
        "Table 3": {
            "fraction of the day": factors[0],
            "airport affected, from 0.00257": chain[1],
            "worst direction": chain[2],
            "worst timing": chain[3],
            "no precursor": chain[4],
        },
        "Section V": {
            "percent above the mean": 100 * (storm / seen - 1),
            "percent added by rounding to 1e-6": 100 * (1e-6 / chain[-1] - 1),
            "without the airport credit": chain[-1] / factors[0],
        },
    }


def recompute() -> dict[str, dict[str, float]]:
    return cells(LaasBlock())
