"""The caution that goes with an ionosphere prior from calm years."""

from gnss_dossier.display import show, words
from gnss_dossier.laas.storms import LEVELS
from gnss_dossier.params.laas import Ionosphere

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
