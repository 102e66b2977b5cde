"""One day: screen the messages, measure them against every product, and judge each sample."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from gnss_dossier.monitor.day import verdicts
from gnss_dossier.monitor.day.contradictions import contradicted
from gnss_dossier.monitor.day.doubts import doubts
from gnss_dossier.monitor.day.evidence import stretches
from gnss_dossier.monitor.day.measure import Broadcast, Measured, measure
from gnss_dossier.monitor.day.products import Product
from gnss_dossier.monitor.day.samples import (
    CONSTELLATIONS,
    GLONASS_THRESHOLD_M,
    THRESHOLD_SIGMAS,
    Level,
    Samples,
    median,
)
from gnss_dossier.monitor.day.screen import least_uras_m, screen
from gnss_dossier.orbits.broadcast import Messages

# A neighbouring day's file adds the messages around midnight, and shows that the log goes on.
_MARGIN_S = 14 * 3600
_DISPUTED = (
    "A product puts a satellite beyond the threshold, and another contradicts it. Those samples"
    " are leads."
)
_PARTS = ("radial", "along", "cross", "clock", "worst_user", "orbit_3d")


def compare(
    messages: Mapping[str, Messages],
    products: Sequence[Product],
    files: Sequence[str],
    glonass_threshold_m: float = GLONASS_THRESHOLD_M,
    carried: Sequence[Level] = (),
) -> dict[str, Samples]:
    """By the letter of each constellation that has both. `files` names the messages' files."""
    broadcasts = {
        system: found
        for system in CONSTELLATIONS
        if system in messages
        and (found := _broadcast(system, messages[system], products, files, glonass_threshold_m))
    }
    measured = measure(broadcasts, products, carried)
    reasons = {s: contradicted(broadcasts[s], by_product) for s, by_product in measured.items()}
    if any((revised != broadcasts[system].reasons).any() for system, revised in reasons.items()):
        broadcasts |= {s: replace(broadcasts[s], reasons=revised) for s, revised in reasons.items()}
        measured = measure(broadcasts, products, carried)
    return {s: _samples(broadcasts[s], by_product) for s, by_product in measured.items()}


def _broadcast(
    system: str,
    messages: Messages,
    products: Sequence[Product],
    files: Sequence[str],
    glonass_threshold_m: float,
) -> Broadcast | None:
    first_s = min(product.clocks.time_s[0] for product in products)
    last_s = max(product.clocks.time_s[-1] for product in products)
    reasons = screen(system, messages)
    early_s, late_s = first_s - messages.orbit_s, messages.orbit_s - last_s
    if not ((early_s <= 4 * 3600) & (late_s <= 2 * 3600)).any():
        return None
    near = np.flatnonzero(np.maximum(early_s, late_s) <= np.maximum(_MARGIN_S, messages.fit_s))
    messages = messages[near]
    if system == "R":
        ura_m = np.full(near.size, glonass_threshold_m / THRESHOLD_SIGMAS["R"])
    else:
        ura_m = least_uras_m(messages)
    names = {f"{system}{prn:02}" for prn in set(messages.prn.tolist())}
    names |= {name for p in products for name in p.clocks.satellites if name[0] == system}
    return Broadcast(system, sorted(names), replace(messages, ura_m=ura_m), reasons[near], files)


def _samples(broadcast: Broadcast, measured: Sequence[Measured]) -> Samples:
    time_s, step_s = verdicts.common_epochs(measured)
    views = [verdicts.view(broadcast, of_product, time_s, step_s) for of_product in measured]
    status, worst, disputes = verdicts.combined(verdicts.message_status(broadcast, time_s), views)
    error_m, ura_m = np.full((2, *status.shape), np.nan)
    parts_m = []
    notes = [
        (n, of_product.truth.product.name) for of_product in measured for n in of_product.notes
    ]
    for place, (view, dispute) in enumerate(zip(views, disputes, strict=True)):
        element = view.element[worst == place]
        error_m[worst == place] = view.measured.errors_m[element, 4]
        ura_m[worst == place] = broadcast.messages.ura_m[view.measured.index[element]]
        parts_m.append(view.measured.errors_m[element])
        if dispute.any():
            which = ", ".join(np.array(broadcast.satellites)[dispute.any(axis=0)])
            notes.append((_DISPUTED, f"{which} in {view.measured.truth.product.name}"))
    errors = np.concatenate(parts_m)
    sizes_m = median(np.column_stack([np.abs(errors), np.linalg.norm(errors[:, :3], axis=1)]))
    day = Samples(
        broadcast.system, broadcast.satellites, time_s, step_s, status, error_m, ura_m,
        {} if np.isnan(sizes_m).any() else dict(zip(_PARTS, sizes_m.tolist(), strict=True)),
        notes=list(dict.fromkeys(notes)),
    )  # fmt: skip
    commons = [of_product.common for of_product in measured if of_product.common]
    day.levels = [ends for common in commons for ends in common.ends(day.system)]
    offsets_m = [common.own_offset_m for common in commons if not np.isnan(common.own_offset_m)]
    day.offset_m = min(offsets_m, key=abs, default=None)
    day.doubts = doubts(day, broadcast, views)
    day.stretches = stretches(day, broadcast, views, worst)
    day.suspects = [
        (
            broadcast.satellites[broadcast.column[row]],
            float(broadcast.messages.orbit_s[row]),
            broadcast.reasons[row],
            broadcast.where(row),
        )
        for row in np.flatnonzero(~broadcast.kept).tolist()
    ]
    return day
