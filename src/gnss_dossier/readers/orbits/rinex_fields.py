"""What the fields of a RINEX navigation record mean, for each system."""

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits import accuracy, timescales
from gnss_dossier.orbits.broadcast import Messages
from gnss_dossier.orbits.precise import first_share
from gnss_dossier.orbits.timescales import DAY_S
from gnss_dossier.readers.orbits import columns

FIELD = 19
# Fields by their place in a record, four to a line. Place 0 is the epoch.
_CLOCK, _ISSUE, _ORBIT, _SOURCE = [1, 2, 3], 4, list(range(5, 21)), 21
_URA, _HEALTH, _DELAYS, _SENT, _FIT = 24, 25, [26, 27], 28, 29
_FRAME, _STATE, _GLONASS_HEALTH = 3, [4, 8, 12, 5, 9, 13, 6, 10, 14], 7
_LARGEST_DELAY_S = 1e-5  # Eighty times what a message can hold.
_E1B_AND_E5A = 0x3F  # Their bits in Galileo's health.


class Records:
    """The records of one system, as a table of fields. Spare ones may hold anything."""

    def __init__(
        self, system: str, text: columns.Text, whole: NDArray[np.bool_], line: NDArray[np.int64]
    ) -> None:
        prn, epoch_s = columns.two_digits(text[:, 0, 1:3]), columns.epochs_s(text[:, 0, 4:23])
        self.named = named = (prn > 0) & np.isfinite(epoch_s)
        self._system, self._prn, self._epoch_s = system, prn[named], epoch_s[named]
        self._fields = text[named, :, 4:].reshape(-1, 4 * text.shape[1], FIELD)
        self._whole, self._line = whole[named], line[named]

    def _numbers(self, places: list[int], blank: float = np.nan) -> FloatArray:
        """Those fields. A record that lacks one is no longer whole."""
        chosen = self._fields.take(places, axis=1)
        # A field that stops short has lost its exponent.
        values = np.where(chosen[..., -1] == columns.BLANK, np.nan, columns.numbers(chosen))
        values[columns.is_blank(chosen)] = blank
        self._whole &= ~np.isnan(values).any(axis=1)
        return np.nan_to_num(values, posinf=np.inf)

    def _number(self, place: int, blank: float = np.nan) -> FloatArray:
        return self._numbers([place], blank)[:, 0]

    def _delay_s(self, place: int) -> FloatArray:
        """It goes into the clock, where an absurd one could no longer be told."""
        delay_s = self._number(place, 0)
        self._whole &= np.abs(delay_s) < _LARGEST_DELAY_S
        return delay_s

    def _bits(self, place: int, blank: float = np.nan) -> NDArray[np.int64]:
        return self._number(place, blank).clip(-1, 2**20).astype(np.int64)

    def messages(self) -> Messages:
        messages = self._glonass() if self._system == "R" else self._keplerian()
        damaged = ~self._whole
        messages.orbit[damaged], messages.sent_s[damaged] = np.nan, np.nan
        messages.orbit_s[damaged] = messages.clock_s[damaged]
        return messages

    def _glonass(self) -> Messages:
        time_s, zeros = timescales.to_gps(self._epoch_s, "UTC"), np.zeros(self._prn.size)
        # Writers give the frame's time of the day or of the week, in UTC or in Moscow's time.
        lead_s = (self._epoch_s - self._number(_FRAME, 1e9) + DAY_S / 2) % DAY_S - DAY_S / 2
        lead_s += 3 * 3600 * (np.abs(lead_s + 3 * 3600) <= 900)
        return Messages(
            prn=self._prn,
            sent_s=np.where(np.abs(lead_s) <= 1800, time_s - lead_s, np.nan),
            orbit_s=time_s,
            clock_s=time_s,
            clock=np.column_stack([self._numbers(_CLOCK[:2]), zeros]),
            orbit=1e3 * self._numbers(_STATE),
            ura_m=zeros + np.nan,
            healthy=self._number(_GLONASS_HEALTH) == 0,
            preferred=zeros == 0,
            fit_s=zeros,
            issue=zeros,
            file=zeros.astype(np.int64),
            line=self._line,
        )

    def _keplerian(self) -> Messages:
        system, zeros = self._system, np.zeros(self._prn.size)
        clock, orbit, health = self._numbers(_CLOCK), self._numbers(_ORBIT), self._bits(_HEALTH)
        orbit_s = timescales.nearest_in_week(orbit[:, 7], self._epoch_s)
        stated_s = self._number(_SENT, 1e9)
        sent_s = timescales.nearest_in_week(stated_s, orbit_s)
        # Writers that do not know the time put 0.9999e9, or zero.
        sent_s[(np.abs(stated_s) > 2e6) | ((stated_s == 0) & (np.abs(sent_s - orbit_s) > 7200))] = (
            np.nan
        )
        stated_m = np.where(self._whole, self._number(_URA), np.nan)
        ura_m = (accuracy.sisa_m if system == "E" else accuracy.ura_m)(stated_m)
        preferred, fit_h = zeros == 0, zeros
        if system == "G":
            # Some files give the flag in place of hours: 0 for four, and 1 for six or more.
            fit_h = columns.numbers(self._fields[:, _FIT])
            fit_h = np.select([fit_h == 1, (fit_h > 4) & (fit_h <= 146)], [6, fit_h], 4.0)
        if system == "E":
            # Bit 8 marks a clock for E1 and E5a; in files without it, bit 1 marks F/NAV.
            source = self._bits(_SOURCE, 0)
            preferred = np.where(source & 0x300, source & 0x100, source & 0x2) > 0
            e5a, e5b = map(self._delay_s, _DELAYS)
            # Some writers put zero for a delay, and the other alone can be 13 m.
            clock[:, 0] += np.where(preferred | (e5a * e5b == 0), 0, e5a - e5b)
            health &= _E1B_AND_E5A
        if system == "C":  # From B3I to the pair.
            clock[:, 0] -= first_share("C") * self._delay_s(_DELAYS[0])
        ahead_s = timescales.to_gps(0, "BDT" if system == "C" else "GPS")
        return Messages(
            prn=self._prn,
            sent_s=sent_s + ahead_s,
            orbit_s=orbit_s + ahead_s,
            clock_s=self._epoch_s + ahead_s,
            clock=clock,
            orbit=orbit,
            ura_m=ura_m,
            healthy=(health == 0) & (ura_m != np.inf),
            preferred=preferred,
            fit_s=3600 * fit_h,
            issue=np.nan_to_num(columns.numbers(self._fields[:, _ISSUE])),
            file=zeros.astype(np.int64),
            line=self._line,
        )
