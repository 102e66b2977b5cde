"""What a column holds, by its cells. The words of its heading only break ties."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from gnss_dossier.readers.tables import dates, durations, headings, ranges, satellites
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.table import Table, filled, has_word

DATE, CLOCK, LENGTH, NUMBER, WORDS = "date", "clock", "length", "number", "words"
SECOND_TABLE = "If it is of a second table, join the two instead."

# The beginnings of words in a heading.
START = (
    r"start|\w*beg[iau]n|onset|from\b|first|occur|von\b|anfang|d[ée]but|in[ií][cz]i|desde|alk[ua]"
    r"|począt|rozpocz|začát|başlan|начал|开始|開始|发生|発生|시작|발생"
)
END = (
    r"end|\w*ende\b|stop|until|till|to$|finish|clear|restor|recover|return|unhealthy|unusable"
    r"|last\b|notif|alert|alarm|t[ée]rmin|zakończ|päätty|復旧|恢复|복구"
    r"|bis\b|fine?\b|fim\b|hasta|eind|slut|lopp|koniec|konec|bitiş|конец|окончан|结束|終了|종료"
)
WHEN = r"dat[aeu]|time|day|epoch|when|mjd|\w*zeit|heure|h?ora|fecha|дата|врем|日|时间|時刻|시각"
DURATION = (
    r"dur\b|durat|duraci|duraç|dur[ée]e|\w*dauer|\w*duur|varighe|varaktig|kesto|trwani|trvání"
    r"|süre|длительн|продолжит|时长|持续|持続|継続|지속|elapsed|lasted|how long|outage|down ?time"
    r"|time to (al|not)|m?tt[an]\b"
)
# The dates of a record's paperwork, or of the satellite.
PAPERWORK = (
    r"launch|logg|creat|updat|modif|review|enter|export|edit|check|publish|process|analy|added"
    r"|issued|report|revis|approv|verif|commission|upload|local"
    r"|generat|timestamp|submit|due\b|opened|erfasst"
)
REMARK = r"remark|note|comment|descri|source|detail|bemerk|komment|remarque|observ|примеч|备注|備考"
MEASURED = (
    r"err|offset|bias|drift|jump|step|age\b|interval|sampl|since|rate|resolution|uncertain|accura"
    r"|precision|to[wec]\b|sow\b|latency|between|mtbf|peak|max|ur[ae]\b|sis|iod|sigma|thresh"
    r"|magnitude|size|elev|sever|priority|([kcм]?m|м|[nuµm]s|deg|db|hz|m/s)$"
)
IDENTIFIER = r"id\b|n[or°º]\b|num|index|row|item|ref|key|notice|nanu|nagu|ticket|unnamed"
SATELLITE = (
    r"sat(?!ur)|\w*satelli|satél|svn?s?\b|prn|gsat|slot|spacecraft|vehicle|uydu|družic|спутник"
    r"|н?ка\b|卫星|衛星|위성"
)
KNOWN_WORDS = START, END, WHEN, DURATION, SATELLITE, REMARK
# What a table counts besides the satellites that had the fault.
BYSTANDER = (
    r"view|visib|healthy|track|used|total|active|operat|station|receiver|sample|epoch|user|ref"
    r"|signal|freq|band|service|cumul|running|so far|to date|plane"
)


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+~<>]?\d[\d.,'’\s]*(e[-+]?\d+)?%?", cell, re.IGNORECASE))


def _is_length(cell: str) -> bool:
    # '30 m' is more often metres, and 1D or 5s a label.
    label = re.fullmatch(r"[~<>]?[\d.,]+ ?m|\d[ds]", cell.lower())
    return bool(not label and (parsed := durations.parse(cell.lstrip(">≥ "))) and parsed.unit_hours)


@dataclass
class Column:
    table: Table
    index: int

    @property
    def heading(self) -> str:
        return self.table.header[self.index]

    @property
    def said(self) -> headings.Heading:
        """What its heading says."""
        return headings.parse(self.heading)

    @cached_property
    def cells(self) -> list[str]:
        """One for each row, with 'n/a' and its like as blanks."""
        return [cells[self.index] and filled(cells[self.index]) for _, cells in self.table.rows]

    @cached_property
    def values(self) -> list[str]:
        """Its distinct cells, in order."""
        return list(filter(None, dict.fromkeys(self.cells)))

    def names(self, *stems: str) -> bool:
        """Whether a word of its heading begins with one of the stems, each a regular expression."""
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", self.heading).replace("#", " num ")
        return has_word("|".join(stems), re.sub(r"[^\w/°]+", " ", spaced).strip())

    def mostly(self, test: str | Callable[[str], object]) -> bool:
        """Of a sample of its distinct cells. The test may be a pattern for the whole cell."""
        passes = re.compile(test).fullmatch if isinstance(test, str) else test
        sample = self.values[:: 1 + len(self.values) // 200]
        return 2 * sum(bool(passes(value)) for value in sample) >= len(sample) > 0

    @cached_property
    def type(self) -> str:
        """Bare numbers are dates or times of day only under a heading that speaks of time."""
        timely = self.names(START, END, WHEN) or self.said.zone is not None
        timely = timely and not (self.said.unit_hours or self.names(IDENTIFIER, DURATION))
        if self.mostly(is_number) and not timely and not self.mostly(lambda c: c.count(".") > 1):
            return NUMBER
        for found, test in (DATE, dates.is_date), (CLOCK, dates.time_of_day):
            if self.mostly(lambda cell: test(ranges.split_range(cell)[0])):  # noqa: B023
                return found
        return LENGTH if self.mostly(_is_length) else NUMBER if self.mostly(is_number) else WORDS

    def repeats(self) -> bool:
        """Whether it may be of a second table: by its heading, or an empty column between."""
        table = self.table
        between = range(*sorted([anchor(table).index, self.index]))
        gap = any(table.header[i] == f"({i + 1})" and not table.holds(i) for i in between)
        again = table.layout.field_again(self.heading) in table.layout.anchors
        return gap or (again and bool(re.search(r"\d\)?$", self.heading)))

    def take(self, meaning: str, doubt: str = "") -> None:
        """Read it so. With a doubt, that is only proposed."""
        table = self.table
        for name in [name for name, index in table.fields.items() if index == self.index]:
            del table.fields[name]
        table.meant[self.index] = meaning
        if meaning != TEXT and (match := table.layout.stated(meaning)):
            table.fields.setdefault(match.field, self.index)
        if doubt:
            table.doubts[self.index] = [meaning], doubt, True

    def ask(self, choices: list[str], why: str) -> None:
        """Leave it to the user. Meanwhile it has the first of the choices."""
        self.take(choices[0])
        self.table.doubts[self.index] = choices, why, False

    def caution(self, looks_like: str, cells: list[str]) -> None:
        """If there are such cells: that the column is not read, though it may matter."""
        self.table.caution_values(
            f"The column {self.heading!r} is kept as text, though it looks like {looks_like}",
            cells,
            f"If it matters, say what the column is in {self.table.options.key}.columns.",
        )


def unnamed(table: Table) -> list[Column]:
    """The columns that hold something, and have no meaning yet."""
    found = (Column(table, index) for index in table.unread() if index not in table.meant)
    return [column for column in found if column.values]


def anchor(table: Table) -> Column:
    """The column that places a row in time."""
    return next(Column(table, table.fields[n]) for n in table.layout.anchors if n in table.fields)


def find_constellation(table: Table) -> None:
    for column in unnamed(table):
        named = all(cell.upper() in satellites.NAMES for cell in column.values)
        if named and "constellation" not in table.fields:
            column.take("constellation")
