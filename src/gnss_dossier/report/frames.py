"""A parameter set's history and a dossier's tables, as DataFrames. See docs/library.md."""

import json
import os
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gnss_dossier._support.errors import InputError
from gnss_dossier.params.loading import as_changes, load_set
from gnss_dossier.rates.history import Counts, Fault, History, Record
from gnss_dossier.report.pipeline import manifest

_COLUMNS = ["onset", "year", "satellite", "kind", "scope", "duration_min", "event"]


@dataclass(frozen=True, eq=False)
class LoadedStudy:
    title: str
    constellation: str
    start: date
    end: date
    exposure_hours: float
    faults: pd.DataFrame
    set_aside: pd.DataFrame
    exposure: pd.DataFrame
    cautions: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Dossier:
    title: str
    hypothetical: bool
    values: dict[str, Any]
    tables: dict[str, pd.DataFrame]


def load_study(name: str | os.PathLike[str], /, **changes: Any) -> LoadedStudy:
    """A bundled set or a file, as `build` reads it. Each change that is not None sets a key."""
    given = {key: value for key, value in changes.items() if value is not None}
    loaded = load_set(os.fspath(name), as_changes(given))
    if loaded.history_study is None:
        raise InputError(f"{name} has no fault history, since none of its parts needs one.")
    history, note = loaded.study.history, loaded.study.parameters.faults.note
    aside = (_row(record, record.wide) | {"reason": why} for record, why in history.set_aside)
    return LoadedStudy(
        title=loaded.title,
        constellation=loaded.study.constellation,
        start=history.period.start,
        end=history.period.end,
        exposure_hours=history.exposure_hours,
        faults=_frame(_faults(history), _COLUMNS),
        set_aside=_frame(list(aside), [*_COLUMNS, "reason"]),
        exposure=_exposure(history),
        cautions=(*filter(None, [note]), *history.cautions),
    )


def _row(record: Record, wide: bool | None) -> dict[str, Any]:
    known = {
        "onset": record.onset,
        "year": record.onset.year,
        "satellite": record.satellite or None,
        "kind": record.kind,
        "scope": "wide" if wide else "narrow",
        "duration_min": record.duration_hours and 60 * record.duration_hours,
        "event": record.event or None,
    }
    return known | {f"{k} (log)" if k in known else k: v or None for k, v in record.remarks.items()}


def _logged(fault: Fault) -> dict[str, Any]:
    satellites = dict.fromkeys(record.satellite for record in fault.records if record.satellite)
    return _row(fault.records[0], fault.wide) | {
        "satellite": " ".join(satellites) or None,
        "kind": fault.kind,
        "duration_min": fault.duration_hours and 60 * fault.duration_hours,
    }


def _counted(counts: Counts, year: int | None) -> list[dict[str, Any]]:
    scopes = ["narrow"] * counts.narrow + ["wide"] * counts.wide
    kinds = ["continuous"] * counts.continuous + ["discrete"] * counts.discrete
    if counts.narrow and counts.wide:  # Counts do not say of which kind the wide ones were.
        kinds = []
    return [
        {"year": year, "kind": kinds[i] if i < len(kinds) else None, "scope": scope}
        for i, scope in enumerate(scopes)
    ]


def _faults(history: History) -> list[dict[str, Any]]:
    undated = _counted(Counts(unclassified=history.undated), None)
    if history.faults is not None:
        return [*map(_logged, history.faults), *undated]
    if history.by_year is None:
        return _counted(history.counts, None)
    by_year = history.by_year.items()
    return [row for year, counts in by_year for row in _counted(counts, year)] + undated


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> pd.DataFrame:
    frame = pd.DataFrame(rows)
    frame = frame.reindex(columns=[*columns, *frame.columns.difference(columns, sort=False)])
    texts = dict.fromkeys(["satellite", "kind", "scope", "event"], object)
    return frame.astype(
        {"onset": "datetime64[us]", "year": "Int64", "duration_min": float, **texts}
    )


def _exposure(history: History) -> pd.DataFrame:
    """By calendar year, with the hours of each span spread evenly over it."""
    period, edges = history.period, history.period.year_edges_hours
    times = [period.begins + timedelta(hours=hours) for hours in edges.tolist()]
    return pd.DataFrame(
        {
            "year": range(period.start.year, period.end.year + 1),
            "start": times[:-1],
            "end": times[1:],
            "satellite_hours": np.diff(history.exposure.until(edges)),
        }
    )


def open_dossier(folder: str | os.PathLike[str], /) -> Dossier:
    """The results of a built dossier. It checks nothing: `gnss-dossier verify` does."""
    path = Path(folder)
    manifest.required(path)
    try:
        results = json.loads((path / "results.json").read_bytes())
        hypothetical, exact = results["hypothetical"], results["tables"]
        tables = {
            file.stem: _listing(file, hypothetical)
            for file in sorted(path.glob("tables/*.csv"))
            if file.stem not in exact
        }
        for name, table in exact.items():
            tables[name] = pd.DataFrame(table["rows"], columns=list(table["units"]))
            tables[name].attrs["units"] = table["units"]
        values = {name: entry["value"] for name, entry in results["values"].items()}
        return Dossier(results["title"], hypothetical, values, tables)
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is damaged ({error}). Run gnss-dossier verify on it.") from None


def _listing(file: Path, hypothetical: bool) -> pd.DataFrame:
    """A table that only lists inputs is not in results.json."""
    frame = pd.read_csv(file, encoding="utf-8-sig", keep_default_na=False, na_values=[""])
    # Without the mark of a made-up dossier, and the apostrophe that keeps text from a spreadsheet.
    return frame.iloc[:, : -1 if hypothetical else None].replace(
        r"^'(?=\s*[=+@＝＋－＠-])", "", regex=True
    )
