"""The computed sentences and captions of the sections on ARAIM availability."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.levels import Levels, Receiver, Sample
from gnss_dossier.araim.operations import LIMITS, Operation
from gnss_dossier.araim.scenario import Case
from gnss_dossier.araim.survey import Availability
from gnss_dossier.display import show, words
from gnss_dossier.display.parts.araim_availability import support_words
from gnss_dossier.display.parts.araim_availability.support_words import amount
from gnss_dossier.display.prose import typeset
from gnss_dossier.params.service import Service
from gnss_dossier.params.support import OVERBOUND, System

_LIMITS = ("VPL", "HPL", "EMT", "accuracy")


def support_caption(system: System) -> str:
    return typeset(f"The support data of {system.name}, for {support_words.orbits(system)}.")


def support_cautions(service: Service) -> None:
    said = [*support_words.cautions(service, vertical=True)]
    if any(value.source == OVERBOUND for value in service.systems[0].values.values()):
        said.append(
            "The monitor’s overbound is of the signals and the days that it saw, and cannot vouch"
            " for the far tail. It may raise the default URA, but never lowers it."
        )
    if said:
        show.text(typeset(" ".join(said)), "caution")


def refusals(found: Iterable[Availability]) -> None:
    if skies := max(own.too_many_modes for own in found):
        show.text(support_words.too_many_modes(skies), "caution")


def sampling(service: Service) -> str:
    return (
        f"on a grid of {service.grid_deg:g} degrees, every {service.step_s:g} s for a day, with a"
        f" mask of {service.settings.mask_deg:g} degrees"
    )


def target(service: Service) -> str:
    return f"{100 * service.settings.coverage_target:g}%"


def users(service: Service) -> str:
    return typeset(f"{support_words.constellations(service)} on {support_words.signals(service)}")


def place_and_sky(service: Service, sample: Sample | None) -> str:
    name = words.literal(service.place.name)
    if sample is None:
        return f"No sky that was tried at {name} can be protected, so this is the ADD's example."
    count = len(sample.names)
    return (
        f"The sky is at {name}, with {count} satellites of {users(service)}, and the recommended"
        " values. The risks are those of LPV-200."
    )


def modes(receiver: Receiver, operation: Operation) -> str:
    deleted, unmonitored = receiver.modes.deleted.sum(axis=1), receiver.modes.unmonitored
    return (
        f"Here {words.counted(deleted.size, 'mode')} must be monitored, of which"
        f" {(deleted == 1).sum():,} leave out one satellite. All the others together have a"
        f" probability of {words.bound(unmonitored)}, which takes"
        f" {words.share(unmonitored / operation.risk)} of the integrity risk."
    )


def deleted_names(deleted: FloatArray, names: Sequence[tuple[str, int]]) -> list[str]:
    """For each mode, as 'GPS 4, all of Galileo'."""
    found = []
    for row in deleted:
        pieces = []
        for system in dict.fromkeys(own for own, _ in names):
            own = {n: gone for (of, n), gone in zip(names, row, strict=True) if of == system}
            gone = [f"{system} {number}" for number in own if own[number]]
            pieces += [f"all of {system}"] if len(gone) == len(own) > 1 else gone
        found.append(", ".join(pieces) or "none")
    return found


def deciding_mode(table: pd.DataFrame, level_m: float) -> str:
    top = table.loc[table.risk.idxmax()]
    which = "the fault-free mode"
    if top.prior < 1:
        which = f"the mode that leaves out {words.literal(top.deleted)}"
    return (
        f"The VPL is {words.up(level_m, 3)} m. At that level, {which} carries"
        f" {words.share(top.risk / table.risk.sum())} of the risk."
    )


def within_limits(levels: Levels, operation: Operation) -> str:
    over = [
        n for n, *pair in zip(_LIMITS, levels, operation.limits_m, strict=True) if pair[0] > pair[1]
    ]
    if not over:
        return f"With detection only, this sky is within every limit of {operation.name}."
    return (
        f"With detection only, this sky is not available for {operation.name}: it is over the limit"
        f" on {words.listing(over)}."
    )


def stanford_caption(service: Service, operation: Operation, fixes: pd.DataFrame) -> str:
    misled = int((fixes.served & (fixes.error_m > fixes.level_m)).sum())
    caught = int((~fixes.served & (fixes.error_m > fixes.level_m)).sum())
    return (
        f"A Stanford diagram of {len(fixes):,} simulated fixes through a day at"
        f" {words.literal(service.place.name)}, for {operation.name} without exclusion. The errors"
        f" are made up. Of those beyond their level, {caught:,} raise an alarm and {misled:,} do"
        " not. A point past an edge is drawn on it."
    )


def simulated(table: pd.DataFrame) -> str:
    alone, excluding = table.groupby("receiver").used.max()
    verdict = "The levels keep their claim" if table.used.max() <= 1 else "**The claim fails**"
    return (
        f"{verdict}. The worst biases use at most {words.share(alone)} of the risk allowed with"
        f" detection only, and {words.share(excluding)} with exclusion."
    )


def choice(service: Service, case: Case) -> str:
    why = "" if service.settings.operation else (
        " It is the hardest operation that the committed values serve at least half the time, or"
        " else the easiest."
    )  # fmt: skip
    receiver = support_words.receiver(service, case)
    return f"This is for {typeset(f'{support_words.constellations(service)}: {receiver}')}.{why}"


def map_caption(service: Service, found: Sequence[Availability]) -> str:
    coverage = words.listing(words.availability(own.coverage) for own in found)
    return f"Availability {sampling(service)}. The coverage at {target(service)} is {coverage}."


def binding_limits(alone: Mapping[str, Availability]) -> str:
    """`alone` is the availability under each limit by itself."""
    names = dict(zip(LIMITS, _LIMITS, strict=True))
    each = (f"{words.availability(own.mean)} for {names[key]}" for key, own in alone.items())
    return f"On the recommended values, each limit alone would allow {words.listing(each)}."


def steepest(trade: pd.DataFrame) -> str:
    """Where availability falls most between two neighbouring values."""
    curves = trade.sort_values("value").groupby(["varied", "others"]).availability
    falls = -curves.diff()
    if not falls.max() >= 0.001:
        return "Over these ranges, no step of a value costs a tenth of a point of availability."
    after = trade.loc[falls.idxmax()]
    before = trade.loc[(trade.varied == after.varied) & (trade.others == after.others)]
    before = before[before.value < after.value].nlargest(1, "value").iloc[0]
    name, unit = support_words.QUANTITIES[after.varied]
    return typeset(
        f"The steepest step is in {name}, from {amount(before.value)} to"
        f" {f'{amount(after.value)} {unit}'.strip()}, with the rest as {after.others}. Availability"
        f" falls there from {words.availability(before.availability)} to"
        f" {words.availability(after.availability)}."
    )


def dips(levels_m: pd.Series) -> str:
    falls = levels_m[levels_m.diff() < -1e-6]
    if falls.empty:
        return "For this sky the level happens to rise at every step that was tried."
    where = words.listing(words.scientific(p) for p in falls.index[:3])
    return rf"The level mostly rises, but dips at a $P_\text{{sat}}$ of {where}."
