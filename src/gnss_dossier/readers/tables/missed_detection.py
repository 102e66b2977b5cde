"""Tables of a monitor's missed detection, by UDREI and bias."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.rates.history import Reading
from gnss_dossier.readers.tables.layout import Layout, ReadOptions
from gnss_dossier.readers.tables.numbers import read_numbers
from gnss_dossier.readers.tables.undated import read_undated
from gnss_dossier.sbas.monitors import MissTable

MAX_BIASES = 2000
LAYOUT = Layout(
    {
        "udrei": ["udrei"],
        "monitor": ["monitor"],
        "satellite": ["satellite", "source"],
        "bias_m": ["bias_m", "bias"],
        "p_md": ["p_md", "missed detection"],
    },
    ("udrei",),
)


def read_missed_detection(
    path: Path, options: ReadOptions, udreis: Mapping[str, Collection[int]]
) -> tuple[dict[str, MissTable], Reading]:
    """A table for each case in the file. `udreis` are those that each case must cover."""
    table = read_undated(path, LAYOUT, options, {})
    table.require(*LAYOUT.headings)
    numbers = [
        read_numbers(table, name, table.column(name)) for name in ("udrei", "bias_m", "p_md")
    ]
    found: dict[str, dict[int, list[tuple[float, float, int]]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for (row, _), monitor, satellite, udrei, bias, miss in zip(
        table.rows, table.column("monitor"), table.column("satellite"), *numbers, strict=True
    ):
        case = f"{monitor}_{satellite}".lower()
        if case not in udreis:
            raise table.error(
                row,
                f"{quoted(monitor)} on {quoted(satellite)} is not a case. The monitor is ccc, sqm"
                " or udre, and the satellite gps or geo.",
            )
        if udrei is None or bias is None or miss is None:
            raise table.error(row, "a cell is blank. Fill it in.")
        if udrei not in udreis[case]:
            raise table.error(
                row,
                f"UDREI {udrei:g} has no overbound for {satellite}. Give one, or remove the row.",
            )
        if miss > 1 or bias > 1e6:
            raise table.error(row, "p_md must be from 0 to 1, and the bias at most 1e6 m.")
        found[case][int(udrei)].append((bias, miss, row))
    if not found:
        raise InputError(f"{path} has no rows. Fill it in, or remove the setting.")
    tables: dict[str, dict[int, tuple[np.ndarray, np.ndarray]]] = {case: {} for case in found}
    for case, curves in found.items():
        for udrei in udreis[case]:
            rows = sorted(curves[udrei])
            if not 2 <= len(rows) <= MAX_BIASES:
                raise InputError(
                    f"{path}: {case} has {len(rows)} rows for UDREI {udrei}. Give 2 to {MAX_BIASES}"
                    f" for each of {', '.join(map(str, udreis[case]))}."
                )
            for before, after in pairwise(rows):
                if after[0] == before[0] or after[1] > before[1]:
                    raise table.error(
                        after[2],
                        f"after row {before[2]}, the bias must rise and p_md must not. Correct"
                        " one.",
                    )
            biases, misses, _ = np.transpose(rows)
            tables[case][udrei] = biases, misses
    return dict(tables), table.reading()
