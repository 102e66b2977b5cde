"""The failures that are reported to the user as one message, without a traceback."""

import difflib
from collections.abc import Iterable, Sequence


class InputError(ValueError):
    """Bad input. The message names the file, the row or key, and the cure."""


class TableError(InputError):
    """A table is refused. Where a setting can settle the doubt, that is given as for --set."""

    def __init__(self, message: str, ignoring: str = "", cautious: str = "") -> None:
        super().__init__(message)
        self.ignoring, self.cautious = ignoring, cautious


class BuildError(RuntimeError):
    """A notebook or a renderer failed on valid input."""


def quoted(value: object) -> str:
    """A user's value for a message: on one line, and short."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:56]}…{text[-1]}"


def named_rows(places: Sequence[object]) -> str:
    """As 'row 7' or 'rows 3, 4'. A long list is cut short, and counted."""
    rest = f" and {len(places) - 8:,} more" if len(places) > 8 else ""
    return f"{'rows' if len(places) > 1 else 'row'} {', '.join(map(str, places[:8]))}{rest}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown word: the nearest known one, or else all of them."""
    choices = list(known)
    nearest = difflib.get_close_matches(word.lower(), choices, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(choices)}."
