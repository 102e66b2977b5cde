"""Array types, and the checks with which the mathematics refuses values outside its domain."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]

HOURS_PER_YEAR = 8766.0  # A Julian year of 365.25 days.


def checked(
    name: str, value: ArrayLike, holds: Callable[[FloatArray], Any], wanted: str
) -> FloatArray:
    """`value` as floats, or a ValueError unless every element is finite and `holds`."""
    try:
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be {wanted}, not {value!r}") from None
    good = np.isfinite(array) & holds(array)
    if not np.all(good):
        raise ValueError(f"{name} must be {wanted}, not {array[~good].flat[0]:g}")
    return array


def count(name: str, value: ArrayLike) -> FloatArray:
    """The value as an array of floats; refused unless each is a whole number from 0."""
    return checked(name, value, lambda x: (x >= 0) & (x == np.floor(x)), "a whole number from 0")


def positive(name: str, value: ArrayLike) -> FloatArray:
    return checked(name, value, lambda x: x > 0, "finite and above 0")


def non_negative(name: str, value: ArrayLike) -> FloatArray:
    return checked(name, value, lambda x: x >= 0, "finite and at least 0")


def probability(name: str, value: ArrayLike) -> FloatArray:
    """The value as an array of floats; refused unless each is strictly between 0 and 1."""
    return checked(name, value, lambda x: (x > 0) & (x < 1), "above 0 and below 1")
