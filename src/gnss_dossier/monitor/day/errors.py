"""The errors of one constellation's messages against one precise product.

Definition 1 of Walter et al. (2019): a fault is an error beyond k URAs at the worst user location.
"""

from dataclasses import dataclass, field

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.products import Product
from gnss_dossier.monitor.day.samples import LEAST_SATELLITES
from gnss_dossier.monitor.day.timeline import Indices, Mask
from gnss_dossier.orbits.broadcast import Messages, states
from gnss_dossier.orbits.frames import EARTH_RADIUS_M, EARTH_RATE_RAD_S
from gnss_dossier.orbits.precise import MANOEUVRE, antenna_point_m, unit

LARGEST_OFFSET_M = 8.0  # Between the broadcast and the precise antenna point. BeiDou's reach 6 m.
_SAME_POINT_M, _NO_ORBIT_M = 0.5, 1e9


def range_errors_m(
    radial: FloatArray, level: FloatArray, radius_m: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The least and the greatest that an orbit error gives where the satellite is in view."""
    cone = np.arcsin(np.minimum(EARTH_RADIUS_M / radius_m, 1))
    size, angle = np.hypot(radial, level), np.arctan2(level, radial)
    return size * np.cos(np.minimum(angle + cone, np.pi)), size * np.cos(
        np.maximum(angle - cone, 0)
    )


def worst_user_error_m(
    radial: FloatArray, level: FloatArray, clock: FloatArray, radius_m: FloatArray
) -> FloatArray:
    """The signed range error that is largest. For a NaN clock, the least that any clock leaves."""
    least, most = range_errors_m(radial, level, radius_m)
    clock = np.where(np.isnan(clock), (least + most) / 2, clock)
    return np.where(np.abs(most - clock) >= np.abs(least - clock), most - clock, least - clock)


def _by_name(values: np.ndarray, names: list[str], wanted: list[str], absent: float) -> np.ndarray:
    padded = np.concatenate([values, np.full_like(values[:, :1], absent)], axis=1)
    places = {name: place for place, name in enumerate(names)}
    return padded[:, [places.get(name, -1) for name in wanted]]


@dataclass
class Truth:
    """A product's orbits and clocks for the satellites of one constellation."""

    product: Product
    system: str
    satellites: list[str]
    of_antenna: bool = False  # Whether its orbits are of the antenna already.
    lacking: list[str] = field(default_factory=list)  # Satellites without an offset in ANTEX.

    def __post_init__(self) -> None:
        orbits, clocks, antennas = self.product.orbits, self.product.clocks, self.product.antennas
        self.time_s, self.step_s = clocks.time_s, clocks.step_s
        self.clock_m = _by_name(clocks.clock_m, clocks.satellites, self.satellites, np.nan)
        self.flags = _by_name(orbits.flags, orbits.satellites, self.satellites, 0)
        self.body_m = np.zeros((len(self.satellites), 3))
        for column, name in enumerate(self.satellites if antennas and not self.of_antenna else ()):
            if offset := antennas and antennas.body_m(name, float(orbits.time_s.mean())):
                self.body_m[column] = offset
            elif name in orbits.satellites:
                self.lacking.append(name)
        centre_m = _by_name(orbits.position_m, orbits.satellites, self.satellites, np.nan)
        self.position_m = centre_m
        if self.body_m.any():
            self.position_m = antenna_point_m(centre_m, self.body_m, orbits.time_s[:, None])
        self.offset_m, self.common_m = np.zeros(len(self.satellites)), np.zeros(self.time_s.size)
        self.unknown_offset_m = np.zeros(len(self.satellites))  # In place of one from ANTEX.
        self.copied = np.zeros(self.clock_m.shape, bool)  # Where the clock is the broadcast one.
        self.columns = np.zeros(100, int)  # By PRN.
        self.columns[[int(name[1:]) for name in self.satellites]] = range(len(self.satellites))

    def nodes(self, epoch: Indices) -> tuple[Indices, FloatArray]:
        """The epoch of the orbits at or before each of the clocks', and how far on that one is."""
        orbits = self.product.orbits
        place = (self.time_s[epoch] - orbits.time_s[0]) / orbits.step_s
        node = np.floor(place + 1e-9).astype(int)
        return node, np.maximum(place - node, 0)

    def raw_errors_m(self, messages: Messages, index: Indices, epoch: Indices) -> FloatArray:
        """Radial, along-track, cross-track and clock errors (broadcast less precise), and radius.

        Between the epochs of the orbits the error is interpolated, and not the orbit: a polynomial
        through a manoeuvre would ring, and make faults of its own.
        """
        node, share = self.nodes(epoch)
        column, between, size = self.columns[messages.prn[index]], share > 0, len(self.position_m)
        if not between.any():
            errors = self._at_nodes(messages[index], node)
        else:
            key = index * (size + 2) + node.clip(-1, size - 1) + 1
            needed, places = np.unique(np.append(key, key[between] + 1), return_inverse=True)
            known = self._at_nodes(messages[needed // (size + 2)], needed % (size + 2) - 1)
            errors, later = known[places[: key.size]], known[places[key.size :]]
            # After the last orbit, its error is held for one interval.
            last = node[between] == size - 1
            later[last, :3] = errors[between][last, :3]
            later[last, 4] = errors[between][last, 4]
            moved = self.flags[(node + 1).clip(0, size - 1), column][between] & MANOEUVRE > 0
            later[moved, :3] = np.nan
            errors[between] += share[between, None] * (later - errors[between])
        errors[(node < 0) | (node >= size)] = np.nan
        errors[:, 3] -= self.clock_m[epoch, column]
        return errors

    def _at_nodes(self, messages: Messages, node: Indices) -> FloatArray:
        orbits = self.product.orbits
        truth_m = self.position_m[
            node.clip(0, len(self.position_m) - 1), self.columns[messages.prn]
        ]
        with np.errstate(all="ignore"):
            position, velocity, clock = states(
                self.system, messages, orbits.time_s[0] + node * orbits.step_s
            )
            radius = np.linalg.norm(truth_m, axis=1)
            radial = truth_m / radius[:, None]
            across = unit(np.cross(radial, velocity + np.cross([0, 0, EARTH_RATE_RAD_S], position)))
            axes = np.stack([radial, np.cross(across, radial), across], axis=1)
            errors = np.column_stack([np.einsum("ijk,ik->ij", axes, position - truth_m), clock])
        # A message that gives no orbit at all must count as an error, not as a missing value.
        errors[~np.isfinite(errors[:, :3]).all(axis=1) & np.isfinite(radius), :3] = _NO_ORBIT_M
        return np.column_stack([errors.clip(-_NO_ORBIT_M, _NO_ORBIT_M), radius])

    def net_errors_m(self, raw_m: FloatArray, epoch: Indices, column: Indices) -> FloatArray:
        """The four errors less the offsets and the common clock, and the worst user's."""
        radial, along, across, clock, radius = raw_m.T
        radial = radial - self.offset_m[column]
        clock = clock - (self.offset_m + self.unknown_offset_m)[column] - self.common_m[epoch]
        assumed = np.where(self.copied[epoch, column], 0, clock)
        worst = worst_user_error_m(radial, np.hypot(along, across), assumed, radius)
        return np.column_stack([radial, along, across, clock, worst])

    def errors_m(self, messages: Messages, index: Indices, epoch: Indices) -> FloatArray:
        """As `net_errors_m`, for the messages at `index`, each at its epoch."""
        raw_m = self.raw_errors_m(messages, index, epoch)
        return self.net_errors_m(raw_m, epoch, self.columns[messages.prn[index]])


def same_point(radial_m: FloatArray) -> bool | None:
    """From each satellite's steady radial error. None if there are too few to tell."""
    known = np.abs(radial_m[~np.isnan(radial_m)])
    return bool(np.mean(known < _SAME_POINT_M) >= 0.8) if known.size >= LEAST_SATELLITES else None


def steady_offsets_m(radial_m: FloatArray) -> FloatArray:
    """How far each satellite's broadcast antenna point lies above the precise one.

    A precise clock absorbs its own choice of point, so the offset is in the radial and the clock
    error alike. Taken out of both, it leaves their difference, which is what one satellite's fault
    is made of. Only the part that all satellites share goes, with the common clock.
    """
    bounded: Mask = np.abs(radial_m) <= LARGEST_OFFSET_M
    return np.where(bounded & (not same_point(radial_m)), radial_m, 0.0)
