"""How a user's table was read, as lines for the command line and the dossier."""

from collections import defaultdict

from gnss_dossier._support.errors import named_rows
from gnss_dossier.display import words
from gnss_dossier.rates.history import History, Reading


def title(reading: Reading) -> str:
    """By its setting, since no name of the user's files reaches a dossier."""
    name = {"faults": "Fault log"}.get(reading.key) or reading.key.rpartition(".")[2]
    sheet = f", sheet {words.one_line(reading.sheet)}" if reading.sheet else ""
    return f"{name.replace('_', ' ').capitalize()}{sheet}"


def lines(reading: Reading, history: History | None = None) -> list[tuple[str, str]]:
    """Each column with its meaning, then the rows by what became of them."""
    others: dict[str, list[int]] = defaultdict(list)
    for record, why in history.set_aside if history and reading.key == "faults" else ():
        if record.sheet in ("", reading.sheet):
            others[why].append(record.row)
    read = reading.rows_read - sum(map(len, others.values()))
    for row, why in reading.passed_over:
        others[why].append(row)
    return [
        *((f"Column {heading}", meaning) for heading, meaning in reading.columns),
        (words.counted(read, "row"), "counted" if reading.key == "faults" else "read"),
        *((named_rows(rows).capitalize(), f"not counted: {why}") for why, rows in others.items()),
    ]
