"""The starter set, with the proposed reading of a user's own files in it."""

import json
import os
import re
from functools import partial
from pathlib import Path

from gnss_dossier.display.words import one_line
from gnss_dossier.readers.tables.exposure_table import read_spans
from gnss_dossier.readers.tables.fault_log import Context, read_log
from gnss_dossier.readers.tables.layout import UNDECIDED, ReadOptions
from gnss_dossier.readers.tables.proposal import Proposal, propose


def proposed_set(starter: Path, folder: Path, log: Path, exposure: Path | None) -> str:
    """A log cannot say what time was searched, or on how many satellites, so those stay open."""
    faults = propose(partial(read_log, log, Context()), ReadOptions("faults"))
    named = {record.constellation for record in faults.result or ()} - {""}
    first = min(named, default="gps")
    constellation = UNDECIDED if len(named) > 1 else first
    blocks = _block("faults", faults, log, folder)
    if exposure:
        hours = propose(partial(read_spans, exposure, first, False), ReadOptions("exposure"))
        blocks += "\n" + _block("exposure", hours, exposure, folder)
    changes = {
        r"^# Edit this file and faults.csv": "# Fill in what is undecided",
        r"^# The history here.*?\n\n": "",
        r"^constellation: gps": f"constellation: {constellation}",
        r"^  start: .*?\n\n": f"  start: {UNDECIDED}\n  end: {UNDECIDED}\n\n",
        r"^satellites: 30": f"satellites: {UNDECIDED}",
        **({r"^# The mean number of healthy.*?\n\n": ""} if exposure else {}),
        r"^# Notebooks of your own.*?\n\n": "",
        r"^faults:.*?\n\n": f"{blocks}\n",
    }
    text = starter.read_text("utf-8")
    for pattern, new in changes.items():
        before, after = re.split(pattern, text, maxsplit=1, flags=re.MULTILINE | re.DOTALL)
        text = before + new + after
    return text


def _block(key: str, found: Proposal, path: Path, folder: Path) -> str:
    """The user's words are in quotes or on one line of comment, so they cannot add a key."""
    quote = partial(json.dumps, ensure_ascii=False)
    relative = Path(os.path.relpath(path.resolve(), folder.resolve()))
    lines = [f"{key}:", f"  file: {quote(relative.as_posix())}"]
    if found.problem:
        lines.append(f"  # With the first of the choices, this remains: {one_line(found.problem)}")
    for name, entry in found.settings.items():
        lines += [f"  # {one_line(entry.note)}"] if entry.note else []
        lines.append(f"  {name}: {entry.value if entry.note else quote(entry.value)}")
    lines += ["  columns:"] if found.columns else []
    for heading, entry in found.columns.items():
        lines += [f"    # {one_line(entry.note)}"] if entry.note else []
        lines.append(f"    {quote(heading)}: {entry.value}  # {one_line(entry.shown)}".rstrip(" #"))
    return "\n".join(lines) + "\n"
