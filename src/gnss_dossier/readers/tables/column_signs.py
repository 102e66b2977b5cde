"""A column that is not read, and the doubt that it may raise.

The words here are the beginnings of words in a heading. They only raise a doubt, which the user
settles: no value is ever read on their strength.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gnss_dossier.rates.history import Record
from gnss_dossier.readers.tables import classes, headings
from gnss_dossier.readers.tables.table import Table, has_word

REMARK = (
    "remark|note|comment|descri|source|detail|see also|bemerk|komment|remarque|observ|poznám|uwag"
    "|megjegy|примеч|备注|備考|비고"
)
DURATION = (
    r"dur\b|durat|duraci|duraç|durée|duree|\w*dauer|\w*duur|varighe|varaktig|kesto|trwani|trvání"
    r"|süre|длительн|продолжит|时长|持续|持続|継続|지속|elapsed|lasted|outage|downtime|time to"
    r"|tt[an]\b|mtt|delay"
)
END = (
    r"end|stop|until|till|to\b|finish|clear|restor|recover|resol|unhealthy|unusable|notif|alert"
    r"|alarm|flag|remov|bis\b|fin\b|fine\b|fim\b|hasta|slut|koniec|конец|окончан|结束|終了|종료"
)
# The dates of a record's paperwork, or of the satellite.
CLERICAL = (
    "launch|logg|creat|updat|modif|review|enter|export|edit|check|publish|process|analy|added"
    "|issued|report|revis|approv|verif|commission|previous|last\\b|upload|local|shift"
)
# What is measured in units of time, but is not how long a fault lasted.
MEASUREMENT = (
    r"err|offset|bias|drift|jump|step|age\b|interval|sampl|since|rate|resolution|uncertain|accura"
    r"|precision|to[wec]\b|sow\b|of (the )?(week|day|year)|latency|fehler\b|erreur|between|mtbf"
)
IDENTIFIER = r"id\b|n[or]\b|num|index|row|item|ref|notice|nanu|nagu|ticket"
SATELLITE = (
    r"sat(?!ur)|\w*satellit|satél|svn?s?\b|prn|gsat|spacecraft|vehicle|спутник|ка\b|卫星|衛星|위성"
)
SCOPE = (
    r"\w*wide|scope|extent|[ck]onstel|common|multi|const\b|охват"
    r"|umfang|portée|étendue|alcance|масштаб|范围|星座"
)
AFFECTED = "affect|betroffen"
FAULT = (
    r"fault|event|failure|anomal|occurren|incident|\w*fehler|störung|ereignis|panne|fall[ao]|отказ"
    r"|сбо|故障"
)
HOW_MANY = (
    r"count\b|(number|no|nr|num|nb) of|n\b|nb\b|num\b|qty|quantit|how many|\w*zahl\b|nombre"
    r"|número de|cantidad|aantal|antal|liczba|количеств|кол\b|число|次数|数量|件数|数"
)
# What a log counts besides the satellites that had the fault.
BYSTANDER = (
    r"view|visib|healthy|track|used|total|active|operat|station|receiver|sample|epoch|user|ref"
    r"|signal|freq|band|service|cumul|running|so far|to date"
)

Entry = tuple[Record, str]


class Doubt(NamedTuple):
    looks_like: str
    meaning: str  # The value of `columns` that would read it so, if any would.
    row: int
    cell: str
    stops: bool  # Otherwise it gets a caution.


def first_doubt(looks_like: str, meaning: str, found: Iterable[Entry], stops: bool) -> Doubt | None:
    """The doubt about the first of the entries; None if there is none."""
    return next((Doubt(looks_like, meaning, r.row, cell, stops) for r, cell in found), None)


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+~<>]?\d[\d.,]*(e[-+]?\d+)?", cell))


@dataclass
class Column:
    table: Table
    index: int
    entries: list[Entry]  # Its filled cells, each with its row's record.
    mttn_hours: float

    @property
    def heading(self) -> str:
        return self.table.header[self.index]

    @property
    def said(self) -> headings.Heading:
        """What its heading says."""
        return headings.parse(self.heading)

    @cached_property
    def values(self) -> list[str]:
        """Its distinct cells, in order."""
        return list(dict.fromkeys(cell for _, cell in self.entries))

    def names(self, stems: str) -> bool:
        """Whether a word of its heading begins with one of the stems, a regular expression."""
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", self.heading).replace("#", " num ")
        return has_word(stems, re.sub(r"[^\w/]+", " ", spaced))

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Of a sample of its distinct cells, which tells what a column is."""
        sample = self.values[:: 1 + len(self.values) // 200]
        return 2 * sum(bool(test(value)) for value in sample) >= len(sample)

    @cached_property
    def _folded(self) -> dict[str, str]:
        return {value: classes.folded(value) for value in self.values}

    def saying(self, find: Callable[[str], object]) -> list[Entry]:
        """The entries whose words, in lower case, pass the test."""
        return self.where(lambda cell: find(self._folded[cell]))

    def where(self, test: Callable[[str], object]) -> list[Entry]:
        """The entries whose cell passes the test."""
        passing = set(filter(test, self.values))
        return [entry for entry in self.entries if entry[1] in passing]
