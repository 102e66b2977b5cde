"""The explorer that goes from a count of faults to a protection level."""

import numpy as np

from gnss_dossier._support.domain import HOURS_PER_YEAR
from gnss_dossier.araim import levels
from gnss_dossier.araim.operations import OPERATIONS
from gnss_dossier.araim.scenario import Case, Support
from gnss_dossier.araim.subsets import Sky
from gnss_dossier.course.explorer_views import View
from gnss_dossier.display import figures, words
from gnss_dossier.display.parts.araim_availability import drawings, sentences
from gnss_dossier.params.service import Service
from gnss_dossier.rates import mean_rate

_OPERATION = OPERATIONS["lpv-200"]
_SATELLITES, _B_NOM_M, _URE_OVER_URA = 24, 0.75, 2 / 3


def told_sky(narrow: int, wide: int, years: float, ura_m: float) -> Sky:
    """One sky of GPS and Galileo, if both had that history. One wide fault is added as padding."""
    service, hours = Service.of(None), years * HOURS_PER_YEAR
    p_sat, p_const = mean_rate([narrow, wide + 1], [_SATELLITES * hours, hours]).tolist()
    support = Support(p_sat, 1, p_const, 1, ura_m, _URE_OVER_URA * ura_m, _B_NOM_M)
    case, place = Case((support, support), _OPERATION, False), service.place
    return service.scenario.sky(case, place.lat_deg, place.lon_deg, 0)[0]


def _receiver(sky: Sky) -> levels.Receiver:
    found = levels.receiver(sky, _OPERATION)
    assert found, "that sky always gives a position"
    return found


def level_view(narrow: int, wide: int, years: float, ura_m: float) -> View:
    """The risk against the level, and the level against the monitored time."""
    sky = told_sky(narrow, wide, years, ura_m)
    receiver, (p_sat, p_const) = _receiver(sky), sky.events.probability[[0, -1]]
    level_m, modes = receiver.levels.vpl_m, receiver.modes
    text = (
        f"The probability of a narrow fault is {words.bound(p_sat)}, and of a wide one"
        f" {words.bound(p_const)}. The receiver monitors {words.counted(modes.prior.size, 'mode')},"
        f" and leaves {words.bound(modes.unmonitored)} unmonitored."
    )
    if np.isinf(level_m):
        return View(
            f"{text} That is over the whole risk of {words.tail(_OPERATION.risk)}, so there is no"
            " level: both constellations are too likely to fail at once."
        )
    verdict = sentences.within_limits(receiver.levels, _OPERATION)
    text += f" The VPL is {words.up(level_m, 3)} m. {verdict}"

    drawing, (risk, waiting) = figures.new(2, 2.7)
    drawings.risk_curves(risk, receiver.monitors[0])
    watched = np.geomspace(min(1, years), max(30, years), 20)
    others = [_receiver(told_sky(narrow, wide, span, ura_m)).levels.vpl_m for span in watched]
    waiting.plot(watched, others, ":", color=figures.INK, label="Same counts, other times")
    figures.mark(waiting, years, level_m, "VPL")
    waiting.set(xlabel="Monitored time (years)", ylabel="VPL (m)")
    figures.log_scale(waiting, "x")
    figures.legend(drawing, 3)
    return View(text, drawing, "The risk against the level, and the level against monitored time.")
