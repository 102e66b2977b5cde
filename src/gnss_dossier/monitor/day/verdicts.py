"""What all products together say of each satellite at each epoch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.measure import Broadcast, Measured
from gnss_dossier.monitor.day.samples import Status
from gnss_dossier.monitor.day.screen import DAMAGED
from gnss_dossier.monitor.day.timeline import Indices, Mask

LONGEST_STEP_S = 900  # No sample stands for more.


@dataclass
class View:
    """One product on the common epochs, by epoch and satellite."""

    measured: Measured
    stride: int  # Common epochs to one of its own.
    element: Indices  # That of its worst message in `measured`; -1 where it has none.
    error_m: FloatArray
    ratio: FloatArray  # The size of the error over its threshold.
    has_clock: Mask
    copied: Mask
    reach: int  # Common epochs for which one of its samples stands.

    @property
    def solution(self) -> str:
        return self.measured.truth.product.solution

    @property
    def faulted(self) -> Mask:
        return self.ratio > 1

    @property
    def sound(self) -> Mask:
        """Where it has a clock, and the error is within the threshold."""
        return self.has_clock & (self.ratio <= 1)

    def held(self, cells: Mask) -> Mask:
        """The cells, each extended over the epochs for which its sample stands."""
        return _count(cells, self.reach - 1, 0) > 0 if self.reach > 1 else cells


def _count(cells: Mask, before: int, after: int) -> Indices:
    """How many are set, from so many epochs before each to so many after."""
    sums = np.pad(cells, ((before + 1, after), (0, 0))).cumsum(axis=0)
    return sums[before + after + 1 :] - sums[: len(cells)]


def common_epochs(measured: Sequence[Measured]) -> tuple[FloatArray, float]:
    """Those of the finest product, over the time of all; and their interval."""
    truths = [errors.truth for errors in measured]
    finest = min(truths, key=lambda truth: (truth.step_s, -truth.time_s.size))
    first_s = min(truth.time_s[0] for truth in truths)
    step_s = min(finest.step_s, LONGEST_STEP_S)
    last_s = max(truth.time_s[-1] + min(truth.step_s, LONGEST_STEP_S) - step_s for truth in truths)
    first, last = (round((t - finest.time_s[0]) / step_s) for t in (first_s, last_s))
    return finest.time_s[0] + step_s * np.arange(first, last + 1), step_s


def view(broadcast: Broadcast, measured: Measured, time_s: FloatArray, step_s: float) -> View:
    """One product's errors on the common epochs, with the worst message at each."""
    errors_m, truth = measured.errors_m, measured.truth
    ratio = np.abs(errors_m[:, 4]) / broadcast.threshold_m[measured.index]
    row = np.round((truth.time_s - time_s[0]) / step_s).astype(int).clip(0, time_s.size - 1)
    element = np.full((time_s.size, len(broadcast.satellites)), -1)
    # Of the messages that may have been held, the worst is written last.
    order = np.argsort(np.nan_to_num(ratio, nan=-1))
    element[row[measured.epoch[order]], measured.column[order]] = order
    error_m, ratio, clock_m = (
        np.append(v, np.nan)[element] for v in (errors_m[:, 4], ratio, errors_m[:, 3])
    )
    copied = np.append(truth.copied[measured.epoch, measured.column], False)[element]
    stride, reach = (
        max(int(s // step_s), 1) for s in (truth.step_s, min(truth.step_s, LONGEST_STEP_S))
    )
    return View(measured, stride, element, error_m, ratio, ~np.isnan(clock_m), copied, reach)


def disputed(judged: View, views: Sequence[View]) -> Mask:
    """Its faulted samples that at least as many other products contradict as bear out."""
    others = [other for other in views if other.solution != judged.solution]
    if not (others and judged.faulted.any()):
        return np.zeros(judged.ratio.shape, bool)
    against, behind = np.zeros((2, *judged.ratio.shape), int)
    for solution in {other.solution for other in others}:
        files = [other for other in others if other.solution == solution]
        faulted = np.any([other.faulted for other in files], axis=0)
        # Two products on either side of the threshold, and near it, do not disagree.
        differs = np.any(
            [other.sound & (judged.ratio - other.ratio > 0.5) for other in files], axis=0
        )
        behind += faulted
        against += differs & ~faulted
    contradicted = judged.faulted & (against > behind)
    # A coarser product says nothing between its samples, unless it contradicts two nearby.
    unseen = ~np.any([other.faulted | other.sound for other in others], axis=0)
    reach = 2 * min(math.lcm(judged.stride, other.stride) for other in others) - 1
    return contradicted | (judged.faulted & unseen & (_count(contradicted, reach, reach) > 1))


def message_status(broadcast: Broadcast, time_s: FloatArray) -> NDArray[np.int8]:
    """What the messages alone say. NOMINAL where the files show a healthy one being sent."""
    messages, spans, kept = broadcast.messages, broadcast.timeline, broadcast.kept
    healthy, known = kept & messages.healthy, ~np.isnan(messages.sent_s)
    flagged = kept & ~messages.healthy

    def covered(chosen: Mask, ends_s: FloatArray = spans.shown_s) -> Mask:
        return broadcast.covered(chosen, ends_s, time_s)

    sent, possible = covered(healthy), covered(healthy, spans.judged_s)
    in_turn = broadcast.covered(kept, spans.turn_s, time_s, early=True)
    conditions = {
        Status.UNHEALTHY: covered(flagged & known) & ~(covered(healthy & ~known)),
        Status.UNKNOWN_HEALTH: covered(flagged) & possible,
        Status.SUSPECT: covered(~kept) & ~in_turn | covered(_damaged_alone(broadcast)),
        Status.NOMINAL: sent,
    }
    status = np.select(
        [*conditions.values(), covered(flagged, spans.valid_s), covered(healthy, spans.valid_s)],
        [*conditions, Status.UNHEALTHY, Status.STALE],
        Status.NO_MESSAGE,
    )
    return status.astype(np.int8)


def _damaged_alone(broadcast: Broadcast) -> Mask:
    """Damaged records of which there is no whole copy. Each may have been an upload."""
    messages, damaged = broadcast.messages, broadcast.reasons == DAMAGED
    key = messages.prn * 1e10 + messages.orbit_s
    return damaged & ~np.isin(key, key[broadcast.kept]) if damaged.any() else damaged


def combined(
    status: NDArray[np.int8], views: Sequence[View]
) -> tuple[NDArray[np.int8], Indices, list[Mask]]:
    """From the status of the messages, that of each sample; the view that is worst for it, or -1;
    and each view's disputed samples.
    """
    disputes = [disputed(product, views) for product in views]
    ratios = np.array(
        [
            np.where((product.faulted | product.sound) & ~dispute, product.ratio, -1)
            for product, dispute in zip(views, disputes, strict=True)
        ]
    )
    worst, sent = ratios.max(axis=0), status == Status.NOMINAL

    def any_view(cells: Sequence[Mask]) -> Mask:
        return np.any([product.held(c) for product, c in zip(views, cells, strict=True)], axis=0)

    conditions = {
        Status.FAULT: worst > 1,
        Status.DISPUTED: np.any(disputes, axis=0) & (status != Status.UNHEALTHY),
        Status.NOMINAL: sent & (worst >= 0),
        Status.BETWEEN: sent & any_view(list(ratios >= 0)),
        Status.COPIED_CLOCK: sent & any_view([~np.isnan(v.ratio) & v.copied for v in views]),
        Status.NO_CLOCK: sent & any_view([~np.isnan(product.ratio) for product in views]),
        Status.NO_ORBIT: sent,
    }
    status = np.select(list(conditions.values()), list(conditions), status).astype(np.int8)
    judged = (status == Status.FAULT) | (status == Status.NOMINAL)
    return status, np.where(judged, ratios.argmax(axis=0), -1), disputes
