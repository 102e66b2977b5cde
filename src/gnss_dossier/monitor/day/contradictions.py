"""Records that the precise products show to be copies of others, or to have a sound twin."""

from collections.abc import Sequence

import numpy as np

from gnss_dossier.monitor.day.measure import Broadcast, Measured
from gnss_dossier.monitor.day.screen import SOUND_TWIN, Reasons, twins
from gnss_dossier.monitor.day.timeline import Mask, orbit_prints, schedule
from gnss_dossier.orbits.broadcast import states

_FAR_M, _SAME_PLACE_M = 1e5, 2e3


def contradicted(broadcast: Broadcast, measured: Sequence[Measured]) -> Reasons:
    """The broadcast's reasons, with these added."""
    reasons = broadcast.reasons.copy()
    for version, other in twins(broadcast.system, broadcast.messages, broadcast.kept):
        # Where more files give the wrong one, it is the sound one that is in doubt.
        outvoted = len(version.files) > len(other.files) and not version.files & other.files
        if (
            version.healthy
            and other.healthy
            and not outvoted
            and _only_first_is_faulted(broadcast, measured, version.index[0], other.index[0])
        ):
            reasons[version.index] = SOUND_TWIN
    for row, owner in _owners(broadcast, measured).items():
        reasons[row] = f"It gives the orbit of {owner}."
    return reasons


def _only_first_is_faulted(
    broadcast: Broadcast, measured: Sequence[Measured], first: int, second: int
) -> bool:
    """At the epochs of the first one's turn, as the products that see a clock have it."""
    messages, rows = broadcast.messages, np.array([first, second])
    usual, reference_s = schedule(broadcast.system, messages[rows[:1]]), messages.orbit_s[first]
    begins_s = broadcast.timeline.begins_s[first]
    ends_s = np.maximum(reference_s + usual.replaced_s, broadcast.timeline.judged_s[first])
    ratios = []
    for truth in (of_product.truth for of_product in measured):
        epoch = np.flatnonzero((truth.time_s >= begins_s) & (truth.time_s < ends_s))
        epoch = epoch[:: epoch.size // 24 + 1]
        errors = truth.errors_m(messages, np.tile(rows, epoch.size), np.repeat(epoch, 2))
        ratios.append(np.abs(errors[:, 4]).reshape(-1, 2) / broadcast.threshold_m[rows])
    first_ratio, other = np.concatenate(ratios).T
    # A fault that both show is the satellite's, and a near miss is no contradiction.
    return bool(((first_ratio > 1) & (other < first_ratio - 0.5) & (other <= 1)).any())


def _owners(broadcast: Broadcast, measured: Sequence[Measured]) -> dict[int, str]:
    """Of the messages that are not seen to be in place: whose orbit each gives, if another's."""
    messages, found = broadcast.messages, {}
    placed, astray = np.zeros((2, messages.prn.size), bool)
    for errors in measured:
        off_m = np.linalg.norm(errors.raw_m[:, :3], axis=1)
        near = off_m <= _FAR_M
        placed[errors.index[near]], astray[errors.index[off_m > _FAR_M]] = True, True
        index, first = np.unique(errors.index[~near], return_index=True)
        if not index.size:
            continue
        orbits = errors.truth.product.orbits
        node = errors.truth.nodes(errors.epoch[~near][first])[0].clip(0, orbits.time_s.size - 1)
        with np.errstate(all="ignore"):
            place_m = states(broadcast.system, messages[index], orbits.time_s[node])[0]
        apart_m = np.linalg.norm(orbits.position_m[node] - place_m[:, None], axis=-1)
        for row, column in np.argwhere(apart_m < _SAME_PLACE_M):
            if orbits.satellites[column] != broadcast.satellites[broadcast.column[index[row]]]:
                found[int(index[row])] = orbits.satellites[column]
    return found | _copies(broadcast, placed & ~astray, astray)


def _copies(broadcast: Broadcast, placed: Mask, astray: Mask) -> dict[int, str]:
    """Of two messages with one orbit, the copy is the one that the products bear out less."""
    messages, found = broadcast.messages, {}
    orbit, slot = orbit_prints(messages), broadcast.column * 1e10 + messages.orbit_s
    order = np.flatnonzero(broadcast.kept)[
        np.lexsort((slot[broadcast.kept], orbit[broadcast.kept]))
    ]
    shared = (np.diff(orbit[order]) == 0) & (np.diff(slot[order]) != 0)
    for value in set(orbit[order[1:][shared]]):
        rows = order[orbit[order] == value]
        same = slot[rows, None] == slot[rows]
        standing = np.select(
            [(same & astray[rows]).any(1), (same & placed[rows]).any(1)], [0, 2], 1
        )
        owner = broadcast.column[rows[standing.argmax()]]
        for row in rows[(standing < standing.max()) & messages.healthy[rows]].tolist():
            when = " at another time" if owner == broadcast.column[row] else ""
            found[row] = broadcast.satellites[owner] + when
    return found
