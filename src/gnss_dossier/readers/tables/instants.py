"""Columns of dates, read in one order of day and month for the whole table."""

import re
import unicodedata
from collections.abc import Sequence

from gnss_dossier._support.errors import quoted
from gnss_dossier.rates.history import Period
from gnss_dossier.readers.tables.dates import ORDERS, Instant, readings
from gnss_dossier.readers.tables.footnotes import RAISED_DIGITS
from gnss_dossier.readers.tables.table import Question, Table

_RAISED_AFTER_DIGIT = re.compile(f"[0-9][{RAISED_DIGITS}]")
Known = dict[tuple[str, bool], dict[str, Instant]]  # By a text, and whether it is under 'MJD'.


def read_instants(
    table: Table, columns: Sequence[tuple[str, Sequence[str]]], period: Period | None = None
) -> list[list[Instant | None]]:
    """Each column is a field, and texts taken from its cells. Blanks give None."""
    in_heading = next(filter(None, (table.said(name).date_order for name, _ in columns)), None)
    stated = table.options.date_order or in_heading
    rival = "the heading" if in_heading else "the dates before it"
    if table.options.date_order:
        rival = f"the setting {table.options.key}.date_order"
    orders: list[str] = [stated] if stated else list(ORDERS)
    known: Known = {}
    first_seen: dict[tuple[str, bool], tuple[int, str]] = {}
    for name, texts in columns:
        mjd, what = table.said(name).mjd, "end" if name.startswith("end") else name
        for row, cell, text in zip(table.numbers, table.written(name), texts, strict=True):
            if not text or (text, mjd) in known:
                continue
            known[text, mjd] = found = readings(text, table.sheet.epoch, mjd)
            first_seen[text, mjd] = row, cell
            if not found:
                raise table.error(row, not_a_date(what, quoted(cell)))
            if _RAISED_AFTER_DIGIT.search(cell) and readings(unicodedata.normalize("NFKC", cell)):
                problem = f"in the {what} {quoted(cell)}, the raised digit may be a footnote mark"
                cure = "Remove it, or write it level."
                raise table.error(row, f"{problem} or part of the date. {cure}")
            if not (orders := [order for order in orders if order in found]):
                problem = f"the {what} {quoted(cell)} has day and month in another order than"
                raise table.error(row, f"{problem} {rival}. Write all dates in one way.")
    orders = _day_first(table, known, orders, period)
    for key, meanings in known.items():
        if len({meanings[order] for order in orders}) > 1:
            days = {f"{meanings[order].utc:%Y-%m-%d}": order for order in reversed(orders)}
            said = " or ".join(f"{day} ({days[day]})" for day in sorted(days, key=days.__getitem__))
            row, cell = first_seen[key]
            why = f"The date {quoted(cell)} in row {row} is ambiguous: {said}."
            raise Question(why, "date_order", sorted(days.values()))
    table.date_order = "" if orders[1:] else orders[0]
    return [
        [known[text, mjd][orders[0]] if text else None for text in texts]
        for name, texts in columns
        for mjd in [table.said(name).mjd]
    ]


def not_a_date(what: str, shown: str) -> str:
    """The message for a cell that cannot be read as one."""
    cure = "Write it as 2012-06-17 09:30, in UTC or with an offset such as +02:00."
    return f"the {what} {shown} is not a date or a time. {cure}"


def _day_first(table: Table, known: Known, orders: list[str], period: Period | None) -> list[str]:
    """26-Jun-11 is how a spreadsheet writes 2011, unless the period speaks for 2026."""
    if "ymd" not in orders or len(orders) == 1:
        return orders
    doubtful = {
        text: found
        for (text, _), found in known.items()
        if re.search("[A-Za-z]{3}[-/. ]*[0-9]", text) and found["ymd"] != found[orders[0]]
    }
    usual, other = (
        sum(found[order].utc in period for found in doubtful.values()) if period else 0
        for order in (orders[0], "ymd")
    )
    if not doubtful or other > usual:
        return orders
    if other:
        table.caution(
            f"Dates such as {quoted(next(iter(doubtful)))} were read with the day first. If the"
            f" year comes first, set {table.options.key}.date_order to ymd."
        )
    return [order for order in orders if order != "ymd"]
