"""Whether a history is of the constellation that it is judged as."""

from typing import Any

from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError
from gnss_dossier.params.commitments import known_constellations
from gnss_dossier.params.study import Study
from gnss_dossier.rates.events import FOREIGN
from gnss_dossier.rates.history import Record


def check_attribution(study: Study, stated: Any = None) -> None:
    """`stated` is the constellation of the set, where a change kept its faults."""
    history, key = study.history, study.parameters.constellation.lower()
    if key not in known_constellations():
        return
    counted = [record for fault in history.faults or () for record in fault.records]
    rows = counted + [record for record, why in history.set_aside if why != FOREIGN]
    # As the monitor's, which shows that this constellation was searched too.
    searched = any(
        meaning in ("constellation", "satellite")
        for reading in history.readings
        if reading.key == "exposure"
        for _, meaning in reading.columns
    )
    name, former = study.constellation, str(stated or key).lower()
    if history.set_aside and not rows and not searched:
        problem = f"every row of the log is of another constellation, so it is no history of {name}"
        none = " If it was searched and had no fault, set 'faults: 0'."
    elif former != key and (history.undated or not (searched or _all_name(rows, key))):
        problem = f"these faults were given for {stated}, and cannot be judged as those of {name}"
        none = ""
    else:
        return
    cure = f"Give the faults of {name}"
    if key in bundled.set_names():
        cure += f", or use the bundled set: `build {key}`, or `-p parameter_set {key}`"
    raise InputError(f"{study.source}: constellation: {problem}. {cure}.{none}")


def _all_name(rows: list[Record], key: str) -> bool:
    return bool(rows) and all(record.constellation == key for record in rows)
