"""When each message was being sent, as far as the files show."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.samples import median
from gnss_dossier.orbits.broadcast import Messages
from gnss_dossier.orbits.timescales import DAY_S

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

_HOUR_S, _SLACK_S = 3600, 120
_APART_S = 1e10  # Longer than any time, to sort satellites and times by one number.


@dataclass(frozen=True)
class Schedule:
    """How a constellation sends its messages. The first five count from the reference time."""

    valid_before_s: FloatArray | float
    valid_after_s: FloatArray | float
    lead_s: FloatArray | float  # It is usually first sent so long before,
    usable_s: FloatArray | float  # is in no receiver until so long after,
    replaced_s: FloatArray | float  # and replaced so long after.
    least_s: float  # Once it is logged, it is taken to be sent for so long.
    successor_s: FloatArray | float  # The next reference time is at most so much later.


_SCHEDULES = {
    # Galileo repeats a message until its next uplink, which today comes within 100 minutes.
    "E": Schedule(3600, 14400, 0, 630, 1260, 600, 6000),
    "C": Schedule(3600, 3900, 0, 1, 3600, 30, 3600),
    "R": Schedule(900, 930, 900, -892, 900, 30, 1800),
}


def schedule(system: str, messages: Messages) -> Schedule:
    if system in _SCHEDULES:
        return _SCHEDULES[system]
    # IS-GPS-200: a message is sent for all but the last two hours of its fit interval.
    half_s = messages.fit_s / 2
    turn_ends_s = half_s - 2 * _HOUR_S
    return Schedule(
        half_s, half_s, half_s, 18 - half_s, turn_ends_s, 30, half_s + turn_ends_s + 600
    )


def streams(messages: Messages) -> Indices:
    """A number for each satellite and type of message."""
    return 2 * messages.prn + messages.preferred


def fingerprints(values: FloatArray) -> NDArray[np.integer]:
    """A number that two rows share if they are equal, apart from a file's rounding."""
    with np.errstate(over="ignore"):
        bits = (values.astype(np.float32) + np.float32(0)).view(np.uint32).astype(np.uint64)
    return bits @ np.cumprod(np.full(bits.shape[1], 0x9E3779B97F4A7C15, np.uint64))


def orbit_prints(messages: Messages) -> NDArray[np.integer]:
    """A number that two records share if they give one orbit; for GLONASS, one position."""
    return fingerprints(messages.orbit[:, :3] if messages.orbit.shape[1] == 9 else messages.orbit)


def contents(messages: Messages) -> NDArray[np.integer]:
    """A number that two records share if they give one orbit, clock and health."""
    identity = streams(messages), messages.healthy, messages.orbit_s % 2**20
    return fingerprints(np.column_stack([*identity, messages.orbit, messages.clock]))


@dataclass(frozen=True)
class Timeline:
    """An element for each message. Each span includes its beginning, and not its end."""

    earliest_s: FloatArray  # A logger's time can be late, so it may have been in use from then,
    early_until_s: FloatArray  # until it was logged or its turn was over.
    routine: Mask  # Whether it is the first of its turn, and so no upload that replaced another.
    begins_s: FloatArray  # When it was logged.
    turn_s: FloatArray  # Its own turn lasts until then.
    shown_s: FloatArray  # The files show that it was being sent until then.
    judged_s: FloatArray  # It may have been until then: an error counts, but not the hours.
    valid_s: FloatArray  # Until it expires or the next is logged.


def cells(
    chosen: Mask, begins_s: FloatArray, ends_s: FloatArray, time_s: FloatArray
) -> tuple[Indices, Indices]:
    """Each chosen message with each epoch from that beginning to that end."""
    index = np.flatnonzero(chosen)
    first = np.searchsorted(time_s, begins_s[index])
    counts = np.maximum(np.searchsorted(time_s, ends_s[index]) - first, 0)
    epoch = np.arange(counts.sum()) + np.repeat(first - (counts.cumsum() - counts), counts)
    return np.repeat(index, counts), epoch


def timeline(system: str, messages: Messages, kept: Mask) -> Timeline:
    """A record that is not kept ends no other, and lasts until the next that is."""
    usual, reference_s = schedule(system, messages), messages.orbit_s
    stream, lead_s = streams(messages) * _APART_S, reference_s - messages.sent_s
    plausible = (lead_s <= usual.valid_before_s) & (-lead_s <= usual.valid_after_s)
    known = np.where(kept, ~np.isnan(lead_s), plausible)
    begins = np.maximum(
        np.where(known, messages.sent_s, reference_s - usual.lead_s),
        reference_s - usual.valid_before_s,
    )
    replaced = np.maximum(reference_s + usual.replaced_s, begins + usual.least_s)
    expires = reference_s + usual.valid_after_s + 1
    content, turn_ends = np.where(kept, contents(messages), 0), reference_s + usual.replaced_s
    repeats = kept & _repeats(messages, kept, content, begins, turn_ends)
    live = kept & ~repeats

    def following(among: Mask, side: str = "right") -> tuple[Indices, FloatArray]:
        """The next of those in each message's stream, and its beginning: infinite if none."""
        index = np.flatnonzero(among)
        index = index[np.argsort((stream + begins)[index])]
        keys = np.append((stream + begins)[index], np.inf)
        place = np.searchsorted(keys, stream + begins, side)  # type: ignore[call-overload]
        found = np.append(index, 0)[place]
        return found, np.where(keys[place] - stream < _APART_S / 2, begins[found], np.inf)

    # A guessed time ends no other message, and no other ends a message whose time is a guess.
    # Of two that are logged at one instant, a warning holds.
    warned_s = np.where(
        messages.healthy, following(live & known & ~messages.healthy, "left")[1], np.inf
    )
    cut = np.where(known | ~kept, np.minimum(following(live & known)[1], warned_s), np.inf)
    successor, next_s = following(live)
    unbroken = np.isfinite(next_s) & (
        (reference_s[successor] - reference_s <= usual.successor_s)
        | (next_s <= replaced + _SLACK_S)
    )
    shown = np.where(unbroken, np.maximum(replaced, next_s), replaced)
    # A warning without a time may have come as late as the end of its own turn.
    warning, guessed_s = following(live & ~known & ~messages.healthy, "left")
    judged = np.where(guessed_s <= shown, np.maximum(shown, replaced[warning]), shown)
    # Where the files end, nothing shows a newer message either.
    last = replaced > begins[live].max(initial=-np.inf)
    shown = np.where(last, replaced + _HOUR_S + 1, shown)
    # A daily file leaves the message for midnight, which is sent before it, to the next.
    latest_s = np.full(messages.prn.max() + 1, np.nan)
    np.fmax.at(latest_s, messages.prn[live], reference_s[live])
    last |= reference_s + usual.lead_s >= (median(latest_s) // DAY_S + 1) * DAY_S
    judged = np.where(last, replaced + 2 * _HOUR_S + 1, judged)
    valid = np.where(repeats, begins, np.minimum(cut, expires))
    # An upload's reference time is a few seconds from that of the message that it replaces.
    turn = np.where(kept, stream + (reference_s / 300).round(), -1)
    return Timeline(
        np.where(_first_logged(content, begins), reference_s + usual.usable_s, np.inf),
        np.where(repeats, np.minimum(begins, turn_ends), begins),
        _first_logged(turn, begins),
        begins,
        np.minimum(replaced, valid),
        np.minimum(shown, valid),
        np.minimum(judged, valid),
        valid,
    )


def _first_logged(key: np.ndarray, begins_s: FloatArray) -> Mask:
    """Of the records that share a key."""
    order, first = np.argsort(begins_s, kind="stable"), np.zeros(key.size, bool)
    first[order[np.unique(key[order], return_index=True)[1]]] = True
    return first


def _repeats(
    messages: Messages,
    kept: Mask,
    content: np.ndarray,
    begins_s: FloatArray,
    replaced_s: FloatArray,
) -> Mask:
    """Records that add nothing: a copy, or an old message that was logged after a newer one."""
    unknown = np.isnan(messages.sent_s)
    order = np.lexsort((messages.ura_m, begins_s, unknown, content))
    same = (content[order][1:] == content[order][:-1]) & (
        unknown[order][1:] | (np.diff(begins_s[order]) == 0)
    )
    repeats = np.zeros(kept.size, bool)
    repeats[order[1:]] = same

    stream = streams(messages) * _APART_S
    order = np.lexsort((-messages.orbit_s, stream + begins_s))
    order = order[(kept & ~unknown)[order]]
    reference = (stream + messages.orbit_s)[order]
    overtaken = np.maximum.accumulate(reference) > reference + 600
    repeats[order] |= overtaken & ((begins_s >= replaced_s) & messages.healthy)[order]
    return repeats
