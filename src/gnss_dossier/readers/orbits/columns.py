"""Text in fixed columns as a matrix of bytes, so that a whole file is parsed at once."""

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.errors import InputError
from gnss_dossier.orbits import timescales

Text = NDArray[np.uint8]  # Characters are on the last axis.

MAX_LINES = 3_000_000
BLANK = ord(" ")
_PIECE = 2**17
_LAYOUT = re.compile(rb"( *-?\d*)(\.\d+)((?:[EeDd][-+]\d\d)?) *")
_POWERS = np.array([float(10**power) for power in range(200)])


def matrix(data: bytes | memoryview, name: object, width: int = 80) -> Text:
    """A row for each line, cut or filled with blanks to that width."""
    text, ends, count = np.frombuffer(data, np.uint8), [], 0
    # In pieces, since memory that is used for the first time costs more than the work on it.
    for first in range(0, text.size, _PIECE):
        ends.append(first + np.flatnonzero(text[first : first + _PIECE] == ord("\n")))
        if (count := count + ends[-1].size) >= MAX_LINES:
            raise InputError(f"{name} has more than the limit of {MAX_LINES:,} lines.")
    edges = np.concatenate([[-1], *ends, [text.size]])
    starts, lengths = edges[:-1] + 1, np.minimum(np.diff(edges) - 1, width)
    lines, within = np.empty((starts.size, width), np.uint8), np.tri(width + 1, width, -1, np.uint8)
    blanks = np.full((_PIECE // width, width), BLANK, np.uint8)  # Far quicker than a scalar.
    for first in range(0, starts.size, _PIECE // width):
        rows = slice(first, first + _PIECE // width)
        offsets = starts[rows]
        piece = np.append(text[offsets[0] : offsets[-1] + width], within[0])
        windows = np.ndarray(piece.size - width + 1, f"V{width}", piece, strides=(1,))
        filled = windows[offsets - offsets[0]].view(np.uint8).reshape(-1, width)
        filled *= within.take(lengths[rows], axis=0)
        np.maximum(filled, blanks[: offsets.size], out=lines[rows])
    return lines


def words(text: Text) -> NDArray[np.bytes_]:
    """Each row of bytes as one string."""
    return np.ascontiguousarray(text).view(f"S{text.shape[-1]}")[..., 0]


def is_blank(text: Text) -> NDArray[np.bool_]:
    return words(text) == b" " * text.shape[-1]


def numbers(text: Text) -> FloatArray:
    """NaN where a field is blank or no finite number. Fortran's D marks an exponent too."""
    cells = text.reshape(-1, text.shape[-1])
    values = _regular_numbers(cells)
    others = np.flatnonzero(np.isnan(values))
    others = others[~is_blank(cells[others])]
    values[others] = list(map(_number_or_nan, words(cells[others]).tolist()))
    return np.where(np.isfinite(values), values, np.nan).reshape(text.shape[:-1])


def _regular_numbers(cells: Text) -> FloatArray:
    """Those with the usual layout of the column, ten times faster than `float`. Others are NaN."""
    samples = map(_LAYOUT.fullmatch, words(cells[:: len(cells) // 9 + 1]).tolist())
    layouts = Counter((s.end(1), s.end(2), s.end(3)) for s in samples if s)
    if not layouts:
        return np.full(len(cells), np.nan)
    point, exponent, end = max(layouts, key=layouts.__getitem__)
    text = np.ascontiguousarray(cells.T)
    digits = text - np.uint8(ord("0"))
    digits *= (is_digit := digits <= 9)
    regular = (text[point] == ord(".")) & is_digit[point + 1 : exponent].all(axis=0)
    regular &= (text[end:] == BLANK).all(axis=0)
    # Before the point: blanks, then perhaps a minus, then digits.
    minus, leading = text[:point] == ord("-"), text[:point] == BLANK
    regular &= (is_digit[:point] | minus | leading).all(axis=0)
    regular &= (is_digit[1:point] | leading[:-1]).all(axis=0)
    mantissa, power = np.zeros(len(cells)), np.full(len(cells), point + 1 - exponent)
    for place in [*range(point), *range(point + 1, exponent)]:
        mantissa *= 10
        mantissa += digits[place]
    if end > exponent:
        sign = ord(",") - text[exponent + 1].astype(int)  # The comma lies between + and -.
        regular &= (text[exponent] | 0x21 == ord("e")) & (np.abs(sign) == 1)
        regular &= is_digit[end - 2 : end].all(axis=0)
        power += regular * sign * (10 * digits[end - 2] + digits[end - 1])
    values = mantissa * _POWERS.take(power, mode="clip") / _POWERS.take(-power, mode="clip")
    return np.where(regular, np.where(minus.any(axis=0), -values, values), np.nan)


def _number_or_nan(cell: bytes) -> float:
    try:
        return float(cell.upper().replace(b"D", b"E"))
    except ValueError:
        return np.nan


def epoch_s(text: bytes) -> float:
    """From a year, month, day, hour, minute and second, in its own scale. NaN if it is none."""
    try:
        year, month, day, hour, minute, second = text.split()
        full_year = int(year) + (0 if len(year) > 2 else 1900 if int(year) >= 80 else 2000)
        time_s = timescales.seconds(
            full_year, int(month), int(day), int(hour), int(minute), float(second)
        )
    except (ValueError, OverflowError):
        return np.nan
    return time_s if 1980 <= full_year < 2200 else np.nan


def epochs_s(text: Text) -> FloatArray:
    """That of each row. Rows repeat, so each is parsed once."""
    cells = words(text)
    changes = np.append(True, cells[1:] != cells[:-1])[: cells.size]
    distinct, places = np.unique(cells[changes], return_inverse=True)
    return np.array(list(map(epoch_s, distinct.tolist())))[places][np.cumsum(changes) - 1]


def shortest_step_s(time_s: FloatArray, otherwise_s: float) -> float:
    """The shortest interval that recurs, since one garbled epoch makes two odd ones."""
    apart_s = np.diff(np.sort(time_s[np.isfinite(time_s)], kind="stable"))  # Quick if in order.
    steps = Counter(apart_s[apart_s > 0].round(3).tolist())
    usual = (step for step, times in steps.items() if times >= min(3, max(steps.values())))
    return min((step for step in usual if step >= 1), default=otherwise_s)


def two_digits(text: Text) -> NDArray[np.int64]:
    """As in a satellite's name, where a blank may stand for the first zero. 0 if it is none."""
    tens, ones = text.T.astype(np.int64, order="C") - ord("0")
    tens = np.where(text[:, 0] == BLANK, 0, tens)
    return np.where((tens >= 0) & (tens <= 9) & (ones >= 0) & (ones <= 9), 10 * tens + ones, 0)


def satellites(text: Text) -> tuple[list[str], NDArray[np.int64]]:
    """The names, as G08, and each row's place among them; -1 for a row without a name."""
    letters = np.where(text[:, 0] == BLANK, ord("G"), text[:, 0]).astype(np.int64)
    number = two_digits(text[:, 1:3])
    named = (number > 0) & (letters >= ord("A")) & (letters <= ord("Z"))
    codes = (100 * letters + number) * named
    present = np.flatnonzero(np.bincount(codes[named]))
    names = [f"{chr(code // 100)}{code % 100:02}" for code in present.tolist()]
    return names, np.where(named, np.searchsorted(present, codes), -1)


def lost_lines(name: object, rows: NDArray[np.int64]) -> list[str]:
    """A remark on the lines of a file that could not be read, if there are any."""
    if not rows.size:
        return []
    first = ", ".join(str(row + 1) for row in np.sort(rows)[:5].tolist())
    more = f" and {rows.size - 5:,} more" if rows.size > 5 else ""
    return [f"{name}: line{'s' if rows.size > 1 else ''} {first}{more} could not be read."]
