"""Tables of a monitor's missed detection, by UDREI and bias."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.rates.history import Reading
from gnss_dossier.readers.tables.layout import ReadOptions, undated_layout
from gnss_dossier.readers.tables.numbers import required_numbers
from gnss_dossier.readers.tables.undated import read_undated
from gnss_dossier.sbas.monitors import MissTable

MAX_BIASES = 2000
LAYOUT = undated_layout(
    "udrei", "monitor", "satellite, source", "bias_m, bias", "p_md, missed detection"
)


def read_missed_detection(
    path: Path, options: ReadOptions, udreis: Mapping[str, Collection[int]]
) -> tuple[dict[str, MissTable], Reading]:
    """A table for each case in the file. `udreis` are those that each case must cover."""
    table = read_undated(path, LAYOUT, options, {})
    table.require(*LAYOUT.headings)
    numbers = [required_numbers(table, name) for name in ("udrei", "bias_m", "p_md")]
    columns = table.numbers, table.column("monitor"), table.column("satellite"), *numbers
    curves: dict[tuple[str, int], list[tuple[float, float, int]]] = defaultdict(list)
    for row, monitor, satellite, udrei, bias, miss in zip(*columns, strict=True):
        case = f"{monitor}_{satellite}".lower()
        if case not in udreis:
            problem = f"{quoted(monitor)} on {quoted(satellite)} is not a case."
            cure = "The monitor is ccc, sqm or udre, and the satellite gps or geo."
            raise table.error(row, f"{problem} {cure}")
        if udrei not in udreis[case]:
            problem = f"UDREI {udrei:g} has no overbound for {satellite}."
            raise table.error(row, f"{problem} Give one, or remove the row.")
        if miss > 1 or bias > 1e6:
            raise table.error(row, "p_md must be from 0 to 1, and the bias at most 1e6 m.")
        curves[case, int(udrei)].append((bias, miss, row))
    if not curves:
        raise InputError(f"{path} has no rows. Fill it in, or remove the setting.")
    tables: dict[str, dict[int, tuple[np.ndarray, np.ndarray]]] = {case: {} for case, _ in curves}
    for case in tables:
        for udrei in udreis[case]:
            rows = sorted(curves[case, udrei])
            if not 2 <= len(rows) <= MAX_BIASES:
                cure = f"Give 2 to {MAX_BIASES} for each of {', '.join(map(str, udreis[case]))}."
                raise InputError(f"{path}: {case} has {len(rows)} rows for UDREI {udrei}. {cure}")
            for before, after in pairwise(rows):
                if after[0] == before[0] or after[1] > before[1]:
                    problem = f"after row {before[2]}, the bias must rise and p_md must not."
                    raise table.error(after[2], f"{problem} Correct one.")
            biases, misses, _ = np.transpose(rows)
            tables[case][udrei] = biases, misses
    return dict(tables), table.reading()
