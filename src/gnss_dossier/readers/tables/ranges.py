"""Cells that hold a start and an end, and how to tell 09:05-11:30 from a time with an offset."""

import re
from collections import Counter

from gnss_dossier.readers.tables.dates import readings, time_of_day
from gnss_dossier.readers.tables.table import Table

_TWO_CLOCKS = re.compile(
    r"(?P<first>.*?(?P<h>\d\d?):(?P<m>\d\d)(?P<s>:[\d.]+)?(?P<tail> ?(?:[ap]m|z))?)"
    r"(?P<dash> ?[-–—] ?)(?P<second>(?P<zh>\d\d?):(?P<zm>\d\d))",
    re.IGNORECASE,
)
_TWO_NUMBERS = re.compile(r"((?:.+ )?\d{4}z?) ?[-–—] ?(\d{4} ?(?:z|utc?|gpst)?)", re.IGNORECASE)
_TWO_DAYS = re.compile(r"(\d\d?) ?[-–—] ?(\d\d?) ([A-Za-z]{3,9}\.?,? \d{4})")
_APART = re.compile(r" (?:to|until|through) | ?(?:[–—→~/]|->|--?|\.\.) ?", re.IGNORECASE)
_MAY_BE_TWO = re.compile(
    r"[–—→~]|\.\.| (to|until|through|-+>?|/) |:.*[-/]|\dz? ?[-/] ?\d{4}|^\d\d?-\d\d? ", re.I
)
# The offsets west of Greenwich that are in use.
_ZONES = {(h, 0) for h in range(13)} | {(2, 30), (3, 30), (4, 30), (9, 30)}
_RANGE, _OFFSET, _EITHER = range(3)


def is_moment(text: str) -> bool:
    return bool(time_of_day(text) or readings(text))


def split_range(text: str) -> tuple[str, str]:
    """The start and the end; the end is blank if there is none. Two clocks are taken as a range."""
    if len(text) > 160 or not _MAY_BE_TWO.search(text):
        return text, ""
    if match := _TWO_CLOCKS.fullmatch(text):
        return match["first"], match["second"]
    if (match := _TWO_NUMBERS.fullmatch(text)) and is_moment(match[1]) and is_moment(match[2]):
        return match[1], match[2]
    if match := _TWO_DAYS.fullmatch(text):
        return f"{match[1]} {match[3]}", f"{match[2]} {match[3]}"
    if not is_moment(text):
        for gap in _APART.finditer(text):
            if is_moment(text[: gap.start()]) and is_moment(text[gap.end() :]):
                return text[: gap.start()], text[gap.end() :]
    return text, ""


def _meaning(match: re.Match[str], scale_stated: bool) -> int:
    if match["dash"] not in ("-", " -") or (int(match["zh"]), int(match["zm"])) not in _ZONES:
        return _RANGE
    if (match["tail"] or "").lower().endswith("z"):
        return _RANGE
    if match["s"] or match["dash"] == " -" or re.search(r"\dT\d", match["first"]):
        return _OFFSET
    return _RANGE if scale_stated else _EITHER


def _runs_half_a_day(match: re.Match[str]) -> bool:
    """Whether, as a range, it would end on the next day and over twelve hours later."""
    start, end = (60 * int(match[h]) + int(match[m]) for h, m in (("h", "m"), ("zh", "zm")))
    return 0 <= start - end < 720


def split_ranges(table: Table, name: str) -> tuple[list[str], list[str]]:
    """A column's starts and ends. Where a cell leaves a doubt, the rest of the column decides."""
    texts = table.filled(name)
    clocks = {t: m for t in set(texts) if len(t) <= 160 and (m := _TWO_CLOCKS.fullmatch(t))}
    meanings = {t: _meaning(m, table.said(name).zone is not None) for t, m in clocks.items()}
    if doubtful := [text for text in texts if meanings.get(text) == _EITHER]:
        ends = Counter(clocks[text]["second"] for text in doubtful)
        offsets = (
            _OFFSET in meanings.values()
            or any(re.search(r"\+\d\d:?\d\d$", text) for text in texts)
            or all(_runs_half_a_day(clocks[text]) for text in doubtful)
            or (len(ends) <= 2 and len(doubtful) > len(ends))
        )
        if _RANGE not in meanings.values() and not offsets:
            row = table.numbers[texts.index(doubtful[0])]
            problem = "may end with the fault's end, or with an offset from UTC."
            cure = "Write 'to' before an end, or 'UTC' before an offset."
            raise table.error(row, f"{table.quote(row, name)} {problem} {cure}")
        meanings |= dict.fromkeys(doubtful, _RANGE if _RANGE in meanings.values() else _OFFSET)
    pairs = [(text, "") if meanings.get(text) == _OFFSET else split_range(text) for text in texts]
    return [start for start, _ in pairs], [end for _, end in pairs]
