"""One constellation on one day: each satellite's error, and whether it is faulted.

Definition 1 of Walter et al. (2019): the error at the worst user location is beyond k URAs.
"""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from gnss_dossier.domain import FloatArray
from gnss_dossier.orbits.broadcast import Messages, states
from gnss_dossier.orbits.frames import EARTH_RADIUS_M, EARTH_RATE_RAD_S
from gnss_dossier.orbits.precise import Antennas, Precise, antenna_point_m, unit
from gnss_dossier.orbits.timescales import calendar

CONSTELLATIONS = {"G": "gps", "E": "galileo", "C": "beidou", "R": "glonass"}
# BeiDou's is assumed. GLONASS has no URA in most files, so its threshold is stated in metres.
THRESHOLD_SIGMAS = {"G": 4.42, "E": 4.17, "C": 4.42, "R": 4.42}
GLONASS_THRESHOLD_M = 50.0
# From how long before its reference time, to how long after, a message may be used.
_VALID_S = {"G": (7200, 7200), "E": (3600, 14400), "C": (3600, 3900), "R": (900, 930)}
LEAST_SATELLITES = 5  # For a common clock to be told from their own errors.
_COMMON_JUMP_M, _ALIGNED_M = 5.0, 10.0
_FAR_M, _SAME_PLACE_M, _NO_ORBIT_M = 1e5, 2e3, 1e9


class Status(IntEnum):
    """In the order in which one hides another on a chart."""

    NOMINAL = 0
    UNHEALTHY = 1
    NO_MESSAGE = 2
    NO_ORBIT = 3  # Healthy, but without a precise orbit.
    NO_CLOCK = 4  # Healthy, with a precise orbit but no precise clock.
    SUSPECT = 5
    FAULT = 6


@dataclass
class Samples:
    """By epoch and satellite. Errors are broadcast less precise, and NaN where not compared."""

    system: str
    satellites: list[str]
    time_s: FloatArray
    step_s: float
    status: NDArray[np.int8]
    errors_m: FloatArray  # Radial, along-track, cross-track, clock, and at the worst user location.
    ura_m: FloatArray
    # For a faulted sample: its kind if this were the onset, and when the user is next warned.
    onsets: dict[str, tuple[str, float | None]] = field(default_factory=dict)
    suspects: list[tuple[str, float, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def compared(self) -> NDArray[np.bool_]:
        return (self.status == Status.NOMINAL) | (self.status == Status.FAULT)


def held_messages(
    system: str, messages: Messages, prns: list[int], time_s: FloatArray
) -> NDArray[np.int64]:
    """For each epoch and satellite, the valid message that was sent last; -1 if there is none."""
    held = np.full((time_s.size, len(prns)), -1)
    before, after = _VALID_S[system]
    for column, prn in enumerate(prns):
        own = np.flatnonzero(
            (messages.prn == prn)
            & (messages.orbit_s + after >= time_s[0])
            & (messages.sent_s <= time_s[-1])
        )
        own = own[
            np.lexsort((messages.orbit_s[own], messages.sent_s[own], messages.preferred[own]))
        ]
        first = np.searchsorted(
            time_s, np.maximum(messages.sent_s[own], messages.orbit_s[own] - before)
        )
        last = np.searchsorted(time_s, messages.orbit_s[own] + after, "right")
        for index, begin, end in zip(own, first, last, strict=True):
            held[begin:end, column] = index
    return held


def worst_user_error_m(
    radial: FloatArray, level: FloatArray, clock: FloatArray, radius_m: FloatArray
) -> FloatArray:
    """The signed range error that is largest anywhere that the satellite is above the horizon."""
    cone = np.arcsin(np.minimum(EARTH_RADIUS_M / radius_m, 1))
    size, angle = np.hypot(radial, level), np.arctan2(level, radial)
    most = size * np.cos(np.maximum(angle - cone, 0)) - clock
    least = size * np.cos(np.minimum(angle + cone, np.pi)) - clock
    return np.where(np.abs(most) >= np.abs(least), most, least)


def common_clock_m(clock_m: FloatArray) -> tuple[FloatArray, list[str]]:
    """For each epoch, the offset between the two time scales, and notes on it.

    The median over the satellites would swallow a fault that most of them share. So it counts only
    while it stays near the day's usual offset; otherwise that offset is taken.
    """
    enough = np.isfinite(clock_m).sum(axis=1) >= LEAST_SATELLITES
    if not enough.any():
        return np.zeros(len(clock_m)), [
            f"Fewer than {LEAST_SATELLITES} satellites were compared, so no common clock was"
            " removed."
        ]
    medians = np.full(len(clock_m), np.inf)
    medians[enough] = np.nanmedian(clock_m[enough], axis=1)
    aligned = np.abs(medians) < _ALIGNED_M
    usual = float(np.quantile(medians[aligned if aligned.any() else enough], 0.5, method="lower"))
    steady = np.abs(medians - usual) <= _COMMON_JUMP_M
    notes = []
    if jumps := int((enough & ~steady).sum()):
        notes.append(
            f"The clocks moved together at {jumps} epochs. That was not removed: it is a wide"
            " fault, or a jump in the precise product's time scale."
        )
    if abs(usual) >= _ALIGNED_M:
        notes.append(
            f"An offset of {usual:.0f} m that all clocks share was taken as one of the time scales,"
            " and removed."
        )
    return np.where(steady, medians, usual), notes


def _errors_m(
    system: str, messages: Messages, time_s: FloatArray, truth_m: FloatArray, clock_m: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Radial, along-track, cross-track and clock errors; and the broadcast positions."""
    with np.errstate(all="ignore"):
        position, velocity, clock = states(system, messages, time_s)
        radial = unit(truth_m)
        across = unit(np.cross(radial, velocity + np.cross([0, 0, EARTH_RATE_RAD_S], position)))
        axes = np.stack([radial, np.cross(across, radial), across], axis=1)
        errors = np.column_stack(
            [np.einsum("ijk,ik->ij", axes, position - truth_m), clock - clock_m]
        )
    # A message that gives no orbit at all must count as an error, not as a missing value.
    errors[~np.isfinite(errors[:, :3]).all(axis=1) & np.isfinite(truth_m).all(axis=1), :3] = (
        _NO_ORBIT_M
    )
    return np.clip(errors, -_NO_ORBIT_M, _NO_ORBIT_M), position


def _worst(errors_m: FloatArray, truth_m: FloatArray) -> FloatArray:
    radial, along, across, clock = np.moveaxis(errors_m, -1, 0)
    return worst_user_error_m(
        radial, np.hypot(along, across), clock, np.linalg.norm(truth_m, axis=-1)
    )


def _truth(
    names: list[str], precise: Precise, antennas: Antennas | None
) -> tuple[FloatArray, FloatArray, list[str]]:
    """The precise antenna points and clocks of those satellites, and notes on the antennas."""
    shape = precise.time_s.size, len(names)
    position, clock, body = (
        np.full((*shape, 3), np.nan),
        np.full(shape, np.nan),
        np.zeros((len(names), 3)),
    )
    lacking = []
    for column, name in enumerate(names):
        if name in precise.satellites:
            own = precise.satellites.index(name)
            position[:, column], clock[:, column] = (
                precise.position_m[:, own],
                precise.clock_m[:, own],
            )
            if offset := antennas and antennas.body_m(name, float(precise.time_s.mean())):
                body[column] = offset
            else:
                lacking.append(name)
    cost = (
        "Radial errors then hold the antenna's offset, of up to about 3 m, which can make or mask a"
        " fault near the threshold."
    )
    notes = []
    if antennas is None:
        notes.append(f"No ANTEX file was given. {cost}")
    elif lacking:
        notes.append(f"The ANTEX file has no offset for {', '.join(lacking)}. {cost}")
    if antennas and precise.antenna_model not in ("", antennas.model):
        notes.append(
            f"The precise product uses the antenna model {precise.antenna_model}, which was not"
            " given."
        )
    return antenna_point_m(position, body, precise.time_s[:, None]), clock, notes


def compare(
    system: str,
    messages: Messages,
    precise: Precise,
    antennas: Antennas | None = None,
    glonass_threshold_m: float = GLONASS_THRESHOLD_M,
) -> Samples:
    time_s, sigmas = precise.time_s, THRESHOLD_SIGMAS[system]
    today = (messages.orbit_s >= time_s[0]) & (messages.orbit_s <= time_s[-1] + 7200)
    prns = sorted(
        {*messages.prn[today].tolist(), *(int(s[1:]) for s in precise.satellites if s[0] == system)}
    )
    names = [f"{system}{prn:02}" for prn in prns]
    truth, true_clock, notes = _truth(names, precise, antennas)
    held = held_messages(system, messages, prns, time_s)
    healthy = (held >= 0) & messages.healthy[held]
    at = np.nonzero(healthy)
    errors, broadcast = np.full((*held.shape, 4), np.nan), np.full(truth.shape, np.nan)
    errors[at], broadcast[at] = _errors_m(
        system, messages[held[at]], time_s[at[0]], truth[at], true_clock[at]
    )

    status = np.select(
        [held < 0, ~healthy, np.isnan(truth[..., 0]), np.isnan(true_clock)],
        [Status.NO_MESSAGE, Status.UNHEALTHY, Status.NO_ORBIT, Status.NO_CLOCK],
        Status.NOMINAL,
    ).astype(np.int8)
    suspects = {}
    for epoch, column in np.argwhere(
        healthy & ~(np.linalg.norm(errors[..., :3], axis=-1) < _FAR_M)
    ):
        near = np.flatnonzero(
            np.linalg.norm(truth[epoch] - broadcast[epoch, column], axis=-1) < _SAME_PLACE_M
        )
        if near.size:
            status[epoch, column], reference_s = (
                Status.SUSPECT,
                float(messages.orbit_s[held[epoch, column]]),
            )
            reason = (
                f"The message for {calendar(reference_s):%H:%M} GPS time gives the orbit of"
                f" {names[near[0]]}."
            )
            suspects[names[column], reference_s] = (names[column], reference_s, reason)

    errors[status != Status.NOMINAL] = np.nan
    common, clock_notes = common_clock_m(errors[..., 3])
    errors[..., 3] -= common[:, None]
    worst = _worst(errors, truth)
    ura = (
        np.full(held.shape, glonass_threshold_m / sigmas) if system == "R" else messages.ura_m[held]
    )
    status[np.abs(worst) > sigmas * ura] = Status.FAULT
    samples = Samples(
        system, names, time_s, precise.step_s, status, np.dstack([errors, worst]), ura,
        suspects=list(suspects.values()), notes=[*notes, *clock_notes],
    )  # fmt: skip

    faulted = status == Status.FAULT
    for epoch, column in np.argwhere(
        faulted & ~np.vstack([np.zeros(len(prns), bool), faulted[:-1]])
    ):
        now = time_s[epoch : epoch + 1]
        (earlier,) = held_messages(system, messages, [prns[column]], now - precise.step_s)
        kind = ""
        if earlier[0] == held[epoch, column]:
            kind = "continuous"
        elif earlier[0] >= 0:
            # If the message before would have been as wrong, it is the satellite that changed.
            true = truth[epoch, column][None], true_clock[epoch, column][None] + common[epoch]
            before = _worst(_errors_m(system, messages[earlier], now, *true)[0], true[0])
            kind = "continuous" if abs(before[0]) > abs(worst[epoch, column]) / 2 else "discrete"
        warnings = messages.sent_s[
            (messages.prn == prns[column]) & ~messages.healthy & (messages.sent_s > now[0])
        ]
        samples.onsets[f"{epoch},{column}"] = kind, float(warnings.min()) if warnings.size else None
    return samples
