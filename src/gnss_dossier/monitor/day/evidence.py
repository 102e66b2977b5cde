"""For each stretch of faulted samples: how it began, and what the messages and products say."""

from collections.abc import Sequence

import numpy as np

from gnss_dossier.monitor.day.measure import Broadcast
from gnss_dossier.monitor.day.samples import Event, Evidence, Samples, Status
from gnss_dossier.monitor.day.timeline import Indices
from gnss_dossier.monitor.day.verdicts import View
from gnss_dossier.orbits.precise import CLOCK_EVENT, MANOEUVRE
from gnss_dossier.orbits.timescales import calendar, utc

MOST_MESSAGES = 8
_FLAGS = {MANOEUVRE: "a manoeuvre", CLOCK_EVENT: "a clock event"}
_CROWD = 3


def stretches(
    day: Samples, broadcast: Broadcast, views: Sequence[View], worst: Indices
) -> dict[str, Event]:
    """`worst` gives the view behind each sample. The step is that of the product at the first."""
    found, messages, faulted = {}, broadcast.messages, day.status == Status.FAULT
    crowded = faulted.sum(axis=1) >= np.maximum(_CROWD, (worst >= 0).sum(axis=1) / 2)
    for column in np.flatnonzero(faulted.any(axis=0)).tolist():
        records = np.flatnonzero(broadcast.column == column)
        for status, first, last in day.runs(column):
            if status != Status.FAULT:
                continue
            rows, view = slice(first, last + 1), views[worst[first, column]]
            warnings = records[
                ~messages.healthy[records] & (messages.sent_s[records] > day.time_s[last])
            ]
            warnings = warnings[broadcast.kept[warnings]]
            warning = warnings[np.argsort(messages.sent_s[warnings])[:1]]
            held = beyond(views, rows, column)
            kind, before = _kind(broadcast, view, view.element[first, column], records)
            parts = {
                **dict.fromkeys(warning, "The next warning"),
                **dict.fromkeys(before, "Held before"),
                **dict.fromkeys(held[:MOST_MESSAGES], "Held during the fault"),
            }
            evidence = gathered(broadcast, views, rows, column, parts)
            if np.isnan(messages.sent_s[held]).any():
                evidence.remarks.insert(0, "a message's time of sending is unknown")
            elif day.time_s[first] < broadcast.timeline.begins_s[held].min():
                evidence.remarks.insert(0, "a message is judged from before it was logged")
            found[f"{first},{column}"] = day.event(
                column,
                first,
                last,
                step_s=view.measured.truth.step_s,
                kind=kind,
                warned_s=float(messages.sent_s[warning[0]]) if warning.size else None,
                crowded=bool(crowded[first]),
                evidence=evidence,
            )
    return found


def beyond(views: Sequence[View], rows: slice, column: int) -> Indices:
    """The messages that any product puts beyond the threshold there."""
    found = [v.measured.index[v.element[rows, column][v.faulted[rows, column]]] for v in views]
    return np.flatnonzero(np.bincount(np.concatenate(found)))


def gathered(
    broadcast: Broadcast, views: Sequence[View], rows: slice, column: int, parts: dict[int, str]
) -> Evidence:
    """`parts` gives the messages that matter, each with its part. Any set aside near them join."""
    reference_s = broadcast.messages.orbit_s
    aside = np.flatnonzero((broadcast.column == column) & ~broadcast.kept)
    near = (np.abs(reference_s[aside, None] - reference_s[list(parts)]) <= 900).any(axis=1)
    parts |= {row: f"Set aside. {broadcast.reasons[row]}" for row in aside[near][:MOST_MESSAGES]}
    return Evidence(
        [
            [*_described(broadcast, row), parts[row]]
            for row in sorted(parts, key=broadcast.timeline.begins_s.__getitem__)
        ],
        {v.measured.truth.product.name: _says(v, rows, column) for v in views},
        _remarks(views, rows, column),
    )


def _kind(broadcast: Broadcast, view: View, element: int, records: Indices) -> tuple[str, Indices]:
    """Whether the satellite changed or its message, and the message of the sample before."""
    measured, spans = view.measured, broadcast.timeline
    epoch, held = measured.epoch[[element]], measured.index[element]
    then_s = measured.truth.time_s[epoch] - measured.truth.step_s
    earlier = records[
        broadcast.kept[records]
        & (spans.begins_s[records] <= then_s)
        & (then_s < spans.valid_s[records])
    ]
    if held in earlier or (spans.routine[held] and spans.earliest_s[held] <= then_s):
        return "continuous", earlier[:0]
    if not earlier.size:
        return "", earlier
    earlier = earlier[
        np.lexsort((spans.begins_s[earlier], broadcast.messages.preferred[earlier]))[-1:]
    ]
    # If the message before would have been as wrong, it is the satellite that changed.
    before_m = measured.truth.errors_m(broadcast.messages, earlier, epoch)[0, 4]
    as_wrong = abs(before_m) > abs(measured.errors_m[element, 4]) / 2
    return "continuous" if as_wrong else "discrete", earlier


def _described(broadcast: Broadcast, row: int) -> list[str]:
    messages = broadcast.messages
    sent_s, ura_m = messages.sent_s[row], messages.ura_m[row]
    accuracy = f", {ura_m:g} m" if broadcast.system != "R" and np.isfinite(ura_m) else ""
    return [
        f"{calendar(messages.orbit_s[row]):%Y-%m-%d %H:%M:%S}",
        "unknown" if np.isnan(sent_s) else f"{utc(sent_s):%Y-%m-%d %H:%M:%S}",
        f"healthy{accuracy}" if messages.healthy[row] else "not healthy",
        broadcast.where(row),
    ]


def _says(view: View, rows: slice, column: int) -> tuple[int, int, float]:
    errors_m = np.nan_to_num(view.error_m[rows, column])
    largest_m = errors_m[np.abs(errors_m).argmax()]
    return (
        int(view.faulted[rows, column].sum()),
        int(view.sound[rows, column].sum()),
        float(largest_m),
    )


def _remarks(views: Sequence[View], rows: slice, column: int) -> list[str]:
    remarks, showing = [], [view for view in views if view.faulted[rows, column].any()]
    for view in showing:
        faulted, truth = view.faulted[rows, column], view.measured.truth
        nodes = truth.nodes(view.measured.epoch[view.element[rows, column][faulted]])[0]
        flags = truth.flags[max(nodes.min() - 1, 0) : nodes.max() + 2, column]
        remarks += [
            f"the SP3 file flags {what}" for bit, what in _FLAGS.items() if (flags & bit).any()
        ]
    if showing and not any(view.has_clock[rows, column].any() for view in views):
        remarks.append("judged by the orbit alone")
    return list(dict.fromkeys(remarks))
