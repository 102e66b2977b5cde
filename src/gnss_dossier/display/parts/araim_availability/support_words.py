"""The support data in plain text, for the command and the dossier alike."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING
from typing import NamedTuple

import numpy as np

from gnss_dossier.araim import broadcast
from gnss_dossier.araim.nominal import NOMINAL
from gnss_dossier.araim.plans import MOST_SETS
from gnss_dossier.araim.scenario import Case
from gnss_dossier.display import conditions, words
from gnss_dossier.display.parts.araim_probabilities.advice import PAPER_P_CONST
from gnss_dossier.params.service import Service
from gnss_dossier.params.support import DEFAULT, FLAG, System
from gnss_dossier.rates.verdict import SUPPORTED, WITHHELD

# Each quantity's name and unit, in the order of a table.
QUANTITIES = {
    "p_sat": ("P_sat", ""),
    "r_sat": ("R_sat", "per hour"),
    "mfd_sat_hours": ("MFD_sat", "h"),
    "p_const": ("P_const", ""),
    "r_const": ("R_const", "per hour"),
    "mfd_const_hours": ("MFD_const", "h"),
    "ura_m": ("URA", "m"),
    "ure_m": ("URE", "m"),
    "b_nom_m": ("b_nom", "m"),
}
BEYOND, NOT_TO_BE_SENT = "cannot be broadcast", "withheld: do not send"
SECOND_HAND = (
    "The algorithm, its constants, the default values and the broadcast steps come from open"
    " programs. They were not checked against the standards."
)
SIGNALS = {"dual": "two frequencies", "l1": "L1 or E1 alone", "l5": "L5 or E5a alone"}
_NO_URA = "has no URA, and that of the navigation message is usually"
_NO_EXCLUSION = "Exclusion was not asked for and is not predicted, so RNP is optimistic."
_EXCLUSION = (
    "Exclusion is predicted for single satellites only. A constellation whose fault is likelier"
    " than 9 × 10⁻⁷ may have to be excluded, so modes that it would then leave unmonitored count"
    " as risk."
)
_OTHER_ORBIT = 0.025  # The radii of the four differ by 4% or more.


class Row(NamedTuple):
    """One quantity: its value and source, the value used, and its fate in the message."""

    quantity: str
    needed: float
    source: str
    used: float
    broadcast: str

    @property
    def name(self) -> str:
        return QUANTITIES[self.quantity][0]


def shown(value: float) -> float:
    """Rounded up to three digits. A probability with more gets two, as on the first page."""
    three = float(words.rounded(value, 3, ROUND_CEILING))
    whole = value >= 0.01 or math.isclose(three, value)
    return three if whole else float(words.rounded(value, 2, ROUND_CEILING))


def amount(value: float) -> str:
    """As `shown`, in words."""
    return words.exact(shown(value))


def with_unit(name: str, value: float) -> str:
    """The amount of that quantity, and its unit if it has one."""
    return f"{amount(value)} {QUANTITIES[name][1]}".strip()


def rows(system: System) -> Iterator[Row]:
    """The support data of one constellation."""
    needed, used = broadcast.with_rates(system.needed), broadcast.with_rates(system.used)
    sent = broadcast.sent(system.key, system.needed)
    for p, (rate, hours) in broadcast.FAULTS.items():
        if rate in sent:
            sent[p] = sent[rate] * sent[hours]
    unsafe = [p for p in system.withheld if system.source(p) != FLAG]
    unsafe += [broadcast.FAULTS[p][0] for p in unsafe]
    for name in QUANTITIES:
        if name in unsafe and math.isfinite(sent.get(name, 0)):
            fate = NOT_TO_BE_SENT
        elif name not in sent:
            fate = "no steps known"
        elif math.isinf(sent[name]):
            fate = BEYOND
        elif math.isclose(sent[name], needed[name], rel_tol=1e-9):
            fate = "as it is"
        else:
            fate = "between steps" if system.source(name) == FLAG else "rounded up"
        yield Row(name, needed[name], system.source(name), used[name], fate)


def orbits(system: System) -> str:
    """How many satellites it has, and where their orbits come from."""
    count = system.constellation.almanac.prn.size
    if file := system.file:
        unhealthy = words.listing(map(str, file.unhealthy)) if file.unhealthy else ""
        left_out = f" (left out as unhealthy: PRN {unhealthy})" if unhealthy else ""
        healthy = words.counted(count, "healthy satellite")
        return f"{healthy} from an almanac of week {file.week}{left_out}"
    return f"{count} satellites in nominal orbits"


def receiver(service: Service, case: Case) -> str:
    """As 'LPV-250 on two frequencies, without exclusion'."""
    exclusion = "with" if case.exclusion else "without"
    return f"{case.operation.name} on {SIGNALS[service.settings.signals]}, {exclusion} exclusion"


def continuity(exclusion: bool) -> str:
    """What is and is not done for it, to stand beside a result for RNP."""
    return (
        f"False alerts are budgeted. {_EXCLUSION if exclusion else _NO_EXCLUSION} Continuity is not"
        " computed: no result is the probability of losing it, outages included."
    )


def _beyond_the_message(system: System) -> Iterator[str]:
    needed, steps = broadcast.with_rates(system.needed), broadcast.steps(system.key, system.needed)
    for name, value in broadcast.sent(system.key, system.needed).items():
        if math.isfinite(value):
            continue
        ends = _NO_URA if (system.key, name) == ("gps", "ura_m") else "ends at"
        said = (
            f"The {QUANTITIES[name][0]} of {system.name}, {with_unit(name, needed[name])}, cannot"
            f" be broadcast: {broadcast.MESSAGES[system.key]} {ends}"
            f" {with_unit(name, steps[name][-1])}."
        )
        for p, (rate, hours) in broadcast.FAULTS.items():
            if name == rate and needed[p] <= steps[rate][-1] * steps[hours][-1]:
                said += (
                    f" A longer duration could carry {QUANTITIES[p][0]}, but would understate how"
                    " often faults begin."
                )
        yield f"{said} The results here suppose that a receiver is told it by other means."


def _verdicts(service: Service) -> Iterator[str]:
    """Each that is not 'supported', unless a flag has replaced its value."""
    if not service.study:
        return
    system, advised = service.systems[0], service.study.recommendation
    for name, probability in ("p_sat", advised.narrow), ("p_const", advised.wide):
        if probability.status != SUPPORTED and system.values[name].source != FLAG:
            said = (
                f"The verdict on the committed {QUANTITIES[name][0]} of {system.name} is"
                f" “{probability.status}” ({probability.reason})."
            )
            if probability.status == WITHHELD:
                said += " The recommended value is then no bound either."
            yield said


def _defaults(system: System, vertical: bool) -> Iterator[str]:
    assumed = {name for name, value in system.values.items() if value.source == DEFAULT}
    if system.key not in NOMINAL:
        borrowed = [] if system.file else ["orbits"]
        borrowed += sorted(assumed & {"ura_m", "ure_m"})
        if borrowed:
            names = words.listing(QUANTITIES.get(name, (name,))[0] for name in borrowed)
            yield f"{system.name} is given the nominal {names} of GPS, for want of its own."
    elif system.file:
        radius_m = np.median(system.file.almanac.root_axis) ** 2
        usual_m = np.median(NOMINAL[system.key].almanac.root_axis) ** 2
        if abs(radius_m / usual_m - 1) > _OTHER_ORBIT:
            yield (
                f"The almanac of {system.name} has orbits of {radius_m / 1000:,.0f} km, where"
                f" {usual_m / 1000:,.0f} km is usual. It may be another constellation’s."
            )
    if system.key == "beidou" and assumed & {"ura_m", "ure_m"}:
        yield "BeiDou’s default URA and URE were recalled by a language model, and have no source."
    low = system.needed.p_const < PAPER_P_CONST
    if system.key == "gps" and vertical and low and "p_const" in assumed:
        yield (
            "The default P_const of GPS is its commitment. For vertical guidance, Walter et al."
            f" (2019) advise {words.exact(PAPER_P_CONST)}, which would give less"
            " service."
        )


def conditions_of(service: Service) -> list[str]:
    """On the signals that were monitored, and on BeiDou's commitment, even as a partner's."""
    alone = "" if service.settings.signals == "dual" else SIGNALS[service.settings.signals]
    said = [*conditions.of_study(service.study, alone)] if service.study else []
    sources = [s.source(p) for s in service.systems if s.key == "beidou" for p in broadcast.FAULTS]
    return [*said, conditions.PLACEHOLDER] if DEFAULT in sources else said


def cautions(service: Service, vertical: bool) -> Iterator[str]:
    """All that must be said beside a result."""
    if service.study and service.study.parameters.hypothetical:
        yield "The history is hypothetical."
    yield from _verdicts(service)
    yield from conditions_of(service)
    for system in service.systems:
        yield from _beyond_the_message(system)
        yield from _defaults(system, vertical)
        if system.file and system.file.unhealthy:
            yield f"{system.name} has {orbits(system)}."
    if service.settings.signals != "dual":
        yield (
            "On one frequency, the ionosphere’s error lacks DO-229’s term of a fifth of the delay."
            " The results are optimistic where the vertical delay on L1 is over about 22 m."
        )
    # A week may be counted modulo 1024.
    files = [system.file for system in service.systems if system.file]
    days = {round(7 * file.week + file.start_s / 86400) % (7 * 1024) for file in files}
    if len(days) > 1:
        yield (
            "The almanacs are run from different days, for want of a common date. So the"
            " constellations are not placed as they were on any one day."
        )


def too_many_modes(skies: int) -> str:
    """The caution for skies whose fault modes could not all be listed."""
    return (
        f"Faults are so likely that {words.counted(skies, 'sky', 'skies')} would have over"
        f" {MOST_SETS:,} combinations of them to consider. Each is counted as unavailable."
    )
