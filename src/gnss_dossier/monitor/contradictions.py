"""Records that the precise products show to be another satellite's, or to have a sound twin."""

from collections.abc import Mapping, Sequence

import numpy as np

from gnss_dossier.monitor.measure import Broadcast, Measured
from gnss_dossier.monitor.screen import Reasons, twins
from gnss_dossier.monitor.timeline import Indices, schedule
from gnss_dossier.orbits.broadcast import states

_FAR_M, _SAME_PLACE_M = 1e5, 2e3


def contradicted(
    broadcast: Broadcast, measured: Sequence[Measured], everyone: Mapping[str, Broadcast]
) -> Reasons:
    """The broadcast's reasons, with these added."""
    reasons = broadcast.reasons.copy()
    for own, other in twins(broadcast.messages, broadcast.kept):
        # Where more files give the wrong one, it is the sound one that is in doubt.
        outvoted = len(own.files) > len(other.files) and not own.files & other.files
        if (
            own.healthy
            and other.healthy
            and not outvoted
            and _only_first_is_faulted(broadcast, measured, own.index[0], other.index[0])
        ):
            reasons[own.index] = "Another record of this message is sound, and this one is not."
    for product in measured:
        far = ~(np.linalg.norm(product.raw_m[:, :3], axis=1) < _FAR_M)
        far &= np.isfinite(product.raw_m[:, 4]) & (product.truth.nodes(product.epoch)[1] == 0)
        index, first = np.unique(product.index[far], return_index=True)
        for row, owner in _owners(broadcast, product, index, product.epoch[far][first], everyone):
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
    for truth in (own.truth for own in measured):
        epoch = np.flatnonzero((truth.time_s >= begins_s) & (truth.time_s < ends_s))
        epoch = epoch[:: epoch.size // 24 + 1]
        errors = truth.errors_m(messages, np.tile(rows, epoch.size), np.repeat(epoch, 2))
        ratios.append(np.abs(errors[:, 4]).reshape(-1, 2) / broadcast.threshold_m[rows])
    own, other = np.concatenate(ratios).T
    # A fault that both show is the satellite's, and a near miss is no contradiction.
    return bool(((own > 1) & (other < own - 0.5) & (other <= 1)).any())


def _owners(
    broadcast: Broadcast,
    product: Measured,
    index: Indices,
    epoch: Indices,
    everyone: Mapping[str, Broadcast],
) -> list[tuple[int, str]]:
    """Those messages that put their satellite where another is, by a product or its own message."""
    if not index.size:
        return []
    orbits, time_s = product.truth.product.orbits, product.truth.time_s[epoch]
    with np.errstate(all="ignore"):
        place_m = states(broadcast.system, broadcast.messages[index], time_s)[0]
    apart_m = np.linalg.norm(
        orbits.position_m[product.truth.nodes(epoch)[0]] - place_m[:, None], axis=-1
    )
    found = {row: orbits.satellites[column] for row, column in np.argwhere(apart_m < _SAME_PLACE_M)}
    # A satellite that the product lacks is where its own messages say.
    for other in everyone.values():
        messages, spans = other.messages, other.timeline
        lacking = np.array([name not in orbits.satellites for name in other.satellites], bool)
        rows = np.flatnonzero(other.kept & lacking[other.column])
        own, near = np.nonzero(
            (spans.begins_s[rows] - 900 <= time_s[:, None])
            & (time_s[:, None] < spans.valid_s[rows] + 900)
        )
        if own.size:
            with np.errstate(all="ignore"):
                theirs_m = states(other.system, messages[rows[near]], time_s[own])[0]
            same = np.linalg.norm(theirs_m - place_m[own], axis=1) < _SAME_PLACE_M
            names = (other.satellites[column] for column in other.column[rows[near[same]]])
            found = dict(zip(own[same], names, strict=True)) | found
    return [(int(index[row]), name) for row, name in found.items()]
