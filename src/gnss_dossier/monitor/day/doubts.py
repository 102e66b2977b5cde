"""Where a satellite may have been faulted, though the day's files cannot settle it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day import evidence, verdicts
from gnss_dossier.monitor.day.errors import worst_user_error_m
from gnss_dossier.monitor.day.measure import Broadcast, Measured
from gnss_dossier.monitor.day.samples import Event, Samples, Status, runs
from gnss_dossier.monitor.day.screen import MISTIMED, OUTVOTED, SOUND_TWIN
from gnss_dossier.monitor.day.timeline import Indices, Mask, cells, schedule, streams
from gnss_dossier.monitor.day.verdicts import View
from gnss_dossier.orbits.broadcast import states
from gnss_dossier.orbits.precise import unit

DISPUTED = "the products disagree"
JUMP = "the messages jump where no product can judge them"
NO_SUCCESSOR = "a valid message with no successor goes beyond the threshold"
EARLY = "a message beyond the threshold may have been sent before it was logged"
SET_ASIDE = "a record that was set aside is beyond the threshold"
_UNJUDGED = [Status.NO_ORBIT, Status.NO_CLOCK, Status.COPIED_CLOCK]
# Galileo's messages drift past the threshold by age alone in their last hours: to twice it on the
# real days of the tests.
_AGED_S, _AGED_THRESHOLDS = 2.5 * 3600, 10
# Files that show this share of the satellites at once are merged. One station hears about half.
_WORLDWIDE, _LEAST = 0.8, 10


class _Possible(NamedTuple):
    """Messages that may have been in use."""

    why: str
    chosen: Mask
    begins_s: FloatArray
    ends_s: FloatArray
    where: Mask  # By epoch and satellite.


def doubts(day: Samples, broadcast: Broadcast, views: Sequence[View]) -> list[Event]:
    """The day's doubts. Their samples cease to count as monitored."""
    found = [*_stretches(day, broadcast, views, day.status == Status.DISPUTED, DISPUTED)]
    found += _jumps(day, broadcast, views)
    for possible in _possible(day, broadcast, views):
        if not possible.chosen.any():
            continue
        others = [_view(day, broadcast, view, possible) for view in views]
        faulted = [view.held(view.faulted & ~verdicts.disputed(view, others)) for view in others]
        beyond = np.any(faulted, axis=0) & possible.where & (day.status != Status.FAULT)
        if possible.why == NO_SUCCESSOR and beyond.any():
            beyond &= ~_aged_out_of_view(day, broadcast, others)
        found += _stretches(day, broadcast, others, beyond, possible.why)
        day.status[beyond & (day.watched | (day.status == Status.UNHEALTHY))] = Status.DOUBTED
    return found


def _possible(day: Samples, broadcast: Broadcast, views: Sequence[View]) -> list[_Possible]:
    messages, spans = broadcast.messages, broadcast.timeline
    healthy, unflagged = broadcast.kept & messages.healthy, day.status != Status.UNHEALTHY
    sampled, faulted = np.zeros((2, healthy.size), bool)
    for view in views:
        index = view.measured.index
        sampled[index[~np.isnan(view.measured.errors_m[:, 4])]] = True
        faulted[index[view.element[view.faulted & (day.status == Status.FAULT)]]] = True
    # A message that fell between two samples is measured at the one before it.
    before_s = spans.begins_s - day.step_s * max(view.reach for view in views)
    brief = healthy & ~sampled & np.isfinite(spans.earliest_s)
    brief_from_s = np.minimum(spans.earliest_s, before_s)
    unfollowed = healthy & (spans.judged_s < spans.valid_s)
    unshown = np.isin(day.status, [Status.STALE, Status.SUSPECT])
    aside = np.isin(broadcast.reasons, [MISTIMED, OUTVOTED, SOUND_TWIN]) & messages.healthy
    until_s = np.maximum(
        messages.orbit_s + schedule(day.system, messages).replaced_s, spans.shown_s
    )
    from_s = np.minimum(spans.begins_s, before_s + (until_s - spans.begins_s))
    return [
        _Possible(EARLY, faulted, spans.earliest_s, spans.early_until_s, np.ones_like(unflagged)),
        _Possible(EARLY, brief, brief_from_s, spans.early_until_s, unflagged),
        _Possible(NO_SUCCESSOR, unfollowed, spans.judged_s, spans.valid_s, unshown),
        _Possible(SET_ASIDE, aside, from_s, until_s, unflagged),
    ]


def _aged_out_of_view(day: Samples, broadcast: Broadcast, views: Sequence[View]) -> Mask:
    """Where age explains the error, and the files would not have shown a successor anyway."""
    time_s = np.arange(day.time_s[0] - 6 * 3600, day.time_s[-1], 1800)
    heard = broadcast.covered(broadcast.kept, broadcast.timeline.shown_s, time_s)
    worldwide_s = time_s[heard.sum(axis=1) >= _WORLDWIDE * max(heard.any(axis=0).sum(), _LEAST)]
    since_s = day.time_s[:, None] - worldwide_s
    patchy = ~((since_s > 0) & (since_s < 6 * 3600)).any(axis=1)
    unexplained = np.zeros(day.status.shape, bool)
    for view in views:
        reference_s = np.append(broadcast.messages.orbit_s[view.measured.index], np.nan)
        young = day.time_s[:, None] - reference_s[view.element] < _AGED_S
        unexplained |= view.held(view.faulted & (young | (view.ratio > _AGED_THRESHOLDS)))
    return patchy[:, None] & ~unexplained


def _view(day: Samples, broadcast: Broadcast, view: View, possible: _Possible) -> View:
    """What the same product says of other messages."""
    truth = view.measured.truth
    index, epoch = cells(possible.chosen, possible.begins_s, possible.ends_s, truth.time_s)
    index, epoch = broadcast.usable(index, epoch, truth.time_s)
    raw_m = truth.raw_errors_m(broadcast.messages, index, epoch)
    measured = Measured(truth, index, epoch, broadcast.column[index], raw_m)
    return verdicts.view(broadcast, measured, day.time_s, day.step_s)


def _stretches(
    day: Samples, broadcast: Broadcast, views: Sequence[View], where: Mask, why: str
) -> Iterator[Event]:
    """A doubt for each stretch of those samples, whose errors are kept for the review's drawing."""
    for view in views if where.any() else ():
        day.error_m[where & view.faulted] = view.error_m[where & view.faulted]
    for column in np.flatnonzero(where.any(axis=0)).tolist():
        for inside, first, last in runs(where[:, column]):
            rows = slice(first, last + 1)
            if inside and (held := evidence.beyond(views, rows, column)).size:
                parts = dict.fromkeys(held[: evidence.MOST_MESSAGES], "Beyond the threshold")
                found = evidence.gathered(broadcast, views, rows, column, parts)
                yield day.event(
                    column,
                    first,
                    last,
                    doubt=why,
                    peak_m=max(abs(largest_m) for *_, largest_m in found.products.values()),
                    threshold_m=float(broadcast.threshold_m[held].min()),
                    evidence=found,
                )


def _jumps(day: Samples, broadcast: Broadcast, views: Sequence[View]) -> Iterator[Event]:
    """Where a message and its successor are too far apart for both to be sound."""
    messages, spans, stream = broadcast.messages, broadcast.timeline, streams(broadcast.messages)
    unjudged = np.isin(day.status, _UNJUDGED)
    live = broadcast.kept & (spans.begins_s < spans.valid_s)
    index, epoch = cells(live & messages.healthy, spans.begins_s, spans.shown_s, day.time_s)
    blind = np.zeros(live.size, bool)
    blind[index[unjudged[epoch, broadcast.column[index]]]] = True
    order = np.flatnonzero(live)[np.lexsort((spans.begins_s[live], stream[live]))]
    pairs = np.column_stack([order[:-1], order[1:]])
    pairs = pairs[
        (stream[pairs[:, 0]] == stream[pairs[:, 1]])
        & (spans.shown_s[pairs[:, 0]] >= spans.begins_s[pairs[:, 1]])
        & messages.healthy[pairs].all(axis=1)
        & blind[pairs].any(axis=1)
    ]
    if not pairs.size:
        return
    apart_m = _apart_m(broadcast, *pairs.T)
    jumped = apart_m > broadcast.threshold_m[pairs].max(axis=1)
    pairs, apart_m = pairs[jumped], apart_m[jumped]
    # One that is far from both its neighbours accounts for both jumps. A lone jump must be so
    # large that one of the two messages is beyond its threshold.
    odd = np.isin(pairs, pairs[:, 0]) & np.isin(pairs, pairs[:, 1])
    lone = ~odd.any(axis=1) & (apart_m > broadcast.threshold_m[pairs].sum(axis=1))
    for row in sorted(set(pairs[odd | lone[:, None]].tolist())):
        column, own = int(broadcast.column[row]), (pairs == row).any(axis=1)
        epochs = epoch[(index == row) & unjudged[epoch, column]]
        if epochs.size:
            parts = dict.fromkeys(pairs[own].ravel(), "Its neighbour") | {row: "In doubt"}
            rows = slice(epochs[0], epochs[-1] + 1)
            yield day.event(
                column,
                epochs[0],
                epochs[-1],
                doubt=JUMP,
                peak_m=float(apart_m[own].min()),
                threshold_m=float(broadcast.threshold_m[row]),
                evidence=evidence.gathered(broadcast, views, rows, column, parts),
            )


def _apart_m(broadcast: Broadcast, earlier: Indices, later: Indices) -> FloatArray:
    """The most by which a user's range changes as one message takes over from the other."""
    time_s = broadcast.timeline.begins_s[later]
    with np.errstate(all="ignore"):
        before_m, _, clock_before_m = states(broadcast.system, broadcast.messages[earlier], time_s)
        after_m, _, clock_after_m = states(broadcast.system, broadcast.messages[later], time_s)
    step_m, up = after_m - before_m, unit(before_m)
    radial, level = np.sum(step_m * up, axis=1), np.linalg.norm(np.cross(step_m, up), axis=1)
    radius_m = np.linalg.norm(before_m, axis=1)
    apart_m = worst_user_error_m(radial, level, clock_after_m - clock_before_m, radius_m)
    return np.nan_to_num(np.abs(apart_m), nan=1e9).clip(max=1e9)
