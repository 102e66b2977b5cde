"""Every healthy message against every product, at each epoch at which it may have been sent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day import copied_clocks, time_scales
from gnss_dossier.monitor.day.errors import Truth, same_point, steady_offsets_m
from gnss_dossier.monitor.day.products import Product
from gnss_dossier.monitor.day.samples import LEAST_SATELLITES, THRESHOLD_SIGMAS, Level, median
from gnss_dossier.monitor.day.screen import Reasons
from gnss_dossier.monitor.day.timeline import Indices, Mask, Timeline, cells, timeline
from gnss_dossier.orbits.broadcast import Messages

UNKNOWN_OFFSET_M = 3.0
_FAR_M, _STEADY_S = 1000.0, 4 * 3600
_WITHOUT_ANTEX = (
    "Errors then hold the differences between the satellites' antenna offsets, of 2 to 3 m,"
    " which can make or mask a fault near the threshold."
)


@dataclass(frozen=True)
class Broadcast:
    """The messages of one constellation, screened."""

    system: str
    satellites: list[str]
    messages: Messages  # Of those satellites only, and with a URA for GLONASS too.
    reasons: Reasons
    files: Sequence[str]  # The names of the messages' files.

    @cached_property
    def kept(self) -> Mask:
        """Which records have no reason to be set aside."""
        return self.reasons == ""

    @cached_property
    def timeline(self) -> Timeline:
        return timeline(self.system, self.messages, self.kept)

    @cached_property
    def column(self) -> Indices:
        """For each record, the index of its satellite."""
        return np.searchsorted([int(name[1:]) for name in self.satellites], self.messages.prn)

    @cached_property
    def threshold_m(self) -> FloatArray:
        return THRESHOLD_SIGMAS[self.system] * self.messages.ura_m

    def where(self, row: int) -> str:
        """The file and line of a record."""
        return f"{self.files[self.messages.file[row]]}, line {self.messages.line[row]}"

    def covered(
        self, chosen: Mask, ends_s: FloatArray, time_s: FloatArray, early: bool = False
    ) -> Mask:
        """By epoch and satellite, whether any of those messages has begun and not ended."""
        spans = self.timeline
        begins_s = np.minimum(spans.earliest_s, spans.begins_s) if early else spans.begins_s
        index, epoch = cells(chosen, begins_s, ends_s, time_s)
        table = np.zeros((time_s.size, len(self.satellites)), bool)
        table[epoch, self.column[index]] = True
        return table

    def judged(self, time_s: FloatArray) -> tuple[Indices, Indices]:
        """Each healthy message with each epoch at which a user may have relied on it."""
        spans, healthy = self.timeline, self.kept & self.messages.healthy
        index, epoch = cells(healthy, spans.begins_s, spans.judged_s, time_s)
        # A routine message goes out on schedule, whenever it is logged.
        early, then = cells(healthy & spans.routine, spans.earliest_s, spans.early_until_s, time_s)
        in_service = self.covered(healthy, spans.valid_s, time_s)[then, self.column[early]]
        return self.usable(
            np.append(early[in_service], index), np.append(then[in_service], epoch), time_s
        )

    def usable(self, index: Indices, epoch: Indices, time_s: FloatArray) -> tuple[Indices, Indices]:
        """Of those messages, each at its epoch, the ones that no other signal overrules."""
        messages, spans = self.messages, self.timeline
        if messages.preferred.all():
            return index, epoch
        # Galileo: a warning on either signal counts, and I/NAV only stands in for F/NAV.
        certain = self.kept & ~np.isnan(messages.sent_s)
        warned = self.covered(certain & ~messages.healthy, spans.shown_s, time_s)
        better = self.covered(
            self.kept & messages.preferred & messages.healthy, spans.shown_s, time_s
        )
        at = epoch, self.column[index]
        used = ~warned[at] & (messages.preferred[index] | ~better[at])
        return index[used], epoch[used]


@dataclass
class Measured:
    """One constellation against one product. An element for each message at each epoch."""

    truth: Truth
    index: Indices
    epoch: Indices
    column: Indices
    raw_m: FloatArray
    notes: list[str] = field(default_factory=list)
    common: time_scales.Common | None = None

    @cached_property
    def errors_m(self) -> FloatArray:
        """Only once the offsets and the common clock are set."""
        return self.truth.net_errors_m(self.raw_m, self.epoch, self.column)

    def grid(self, values: FloatArray) -> FloatArray:
        """By epoch and satellite. Of several values for one cell, the last."""
        table = np.full(self.truth.clock_m.shape, np.nan)
        table[self.epoch, self.column] = values
        return table

    @property
    def steady_radial_m(self) -> FloatArray:
        """Each satellite's median radial error."""
        return median(self.grid(self.raw_m[:, 0]))


def _measured(broadcast: Broadcast, product: Product, of_antenna: bool) -> Measured:
    truth = Truth(product, broadcast.system, broadcast.satellites, of_antenna)
    index, epoch = broadcast.judged(truth.time_s)
    column, raw_m = broadcast.column[index], truth.raw_errors_m(broadcast.messages, index, epoch)
    says = product.orbits.says_broadcast and product.clocks.clock_m is product.orbits.clock_m
    found = Measured(truth, index, epoch, column, raw_m)
    truth.copied = copied = copied_clocks.copied(
        truth.clock_m, truth.step_s, found.grid(raw_m[:, 3]), says
    )
    if copied.any():
        truth.clock_m[copied], raw_m[copied[epoch, column], 3] = np.nan, np.nan
        found.notes.append(
            "A product's clocks are copies of the broadcast ones. They can show no fault, so they"
            " give no exposure."
        )
    elif copied_clocks.noiseless(truth.clock_m, truth.step_s).mean() > 0.5:
        found.notes.append(
            "A product's clocks have no noise. If they are a model and not a measurement, they can"
            " show no fault: leave that file out."
        )
    truth.offset_m = steady_offsets_m(found.steady_radial_m)
    return found


def _against(broadcasts: Mapping[str, Broadcast], product: Product) -> dict[str, Measured]:
    systems = [s for s in broadcasts if any(name[0] == s for name in product.clocks.satellites)]
    found = {s: _measured(broadcasts[s], product, False) for s in systems}
    # BeiDou cannot tell, since its broadcast orbits have been of the centre of mass.
    verdicts = (
        same_point(measured.steady_radial_m - measured.truth.body_m[:, 2])
        for system, measured in found.items()
        if system != "C" and measured.truth.body_m.any()
    )
    of_antenna = next((verdict for verdict in verdicts if verdict is not None), False)
    if of_antenna:
        found = {s: _measured(broadcasts[s], product, True) for s in systems}
    for measured in found.values():
        measured.notes += _antenna_notes(product, measured.truth)
    _void_shared_orbit_errors(found)
    return found


def _antenna_notes(product: Product, truth: Truth) -> list[str]:
    if truth.of_antenna:
        return ["A product's orbits are of the antenna already, so no offset was added."]
    if product.antennas is None:
        return [f"No ANTEX file was given. {_WITHOUT_ANTEX}"]
    notes = []
    if truth.lacking:
        notes.append(f"The ANTEX file has no offset for some satellites. {_WITHOUT_ANTEX}")
    if product.orbits.antenna_model not in ("", product.antennas.model):
        notes.append("A product uses an antenna model that was not given, so another stood in.")
    return notes


def _void_shared_orbit_errors(found: Mapping[str, Measured]) -> None:
    """Where most orbits of two constellations are far off at once, the product is wrong."""
    sizes_m = np.array(
        [
            median(
                measured.grid(np.linalg.norm(measured.raw_m[:, :3], axis=1)), 1, LEAST_SATELLITES
            )
            for measured in found.values()
        ]
    )
    far, seen = (sizes_m > _FAR_M).sum(axis=0), np.isfinite(sizes_m).sum(axis=0)
    void = far > 1
    if 2 * void.sum() > (seen > 1).sum():  # Wrong for most of the day, so not believed alone.
        void |= (far > 0) & (seen == 1)
    for measured in found.values() if void.any() else ():
        measured.raw_m[void[measured.epoch]] = np.nan
        measured.notes.append(
            "A product's orbits are far off in several constellations at once. Those epochs were"
            " not used. Check the file and its time system."
        )


def _estimate_unknown_offsets(measured: Measured) -> None:
    """BeiDou's antenna offsets differ by so much that, without ANTEX, they make faults."""
    truth = measured.truth
    unknown = ~truth.body_m.any(axis=1) & (not truth.of_antenna)
    if unknown.any():
        radial, _, _, clock, _ = truth.net_errors_m(
            measured.raw_m, measured.epoch, measured.column
        ).T
        steady_m = median(measured.grid(clock - radial), least=int(_STEADY_S // truth.step_s) + 1)
        bounded_m = np.nan_to_num(steady_m).clip(-UNKNOWN_OFFSET_M, UNKNOWN_OFFSET_M)
        truth.unknown_offset_m = bounded_m * unknown


def measure(
    broadcasts: Mapping[str, Broadcast], products: Sequence[Product], carried: Sequence[Level]
) -> dict[str, list[Measured]]:
    """For each constellation, its errors against each product that has it."""
    by_file: dict[str, dict[str, Measured]] = {}
    for product in products:
        by_file.setdefault(product.name, {}).update(_against(broadcasts, product))
    found: dict[str, list[tuple[Measured, time_scales.Common]]] = {s: [] for s in broadcasts}
    for by_system in by_file.values():
        clocks_m = {
            s: measured.grid(measured.raw_m[:, 3] - measured.truth.offset_m[measured.column])
            for s, measured in by_system.items()
        }
        for system, common in time_scales.within_product(clocks_m, carried).items():
            found[system].append((by_system[system], common))
    for pairs in found.values():
        time_scales.between_products([(measured.truth, common) for measured, common in pairs])
        for measured, common in pairs:
            measured.truth.common_m = common.removed_m
            measured.notes += common.notes
            measured.common = common
            if measured.truth.system == "C":
                _estimate_unknown_offsets(measured)
    return {system: [measured for measured, _ in pairs] for system, pairs in found.items() if pairs}
