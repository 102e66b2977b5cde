"""A progress bar on standard error."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


def progress(items: Iterable[T], label: str, total: int, unit: str) -> Iterator[T]:
    from tqdm import tqdm  # Slow to import, and a short run shows no bar.

    # A log file keeps every redrawing, so it gets few.
    pause_s = 0.1 if sys.stderr.isatty() else 10
    with tqdm(items, label, total, unit=unit, mininterval=pause_s) as bar:
        yield from bar
