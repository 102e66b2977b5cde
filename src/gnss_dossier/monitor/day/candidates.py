"""A candidate's name, which no spreadsheet takes for a date or a number."""

import re
from datetime import datetime

_FORM = "%Y%m%d-%H%M%S"


def candidate_name(satellite: str, onset: datetime) -> str:
    """As G29-20070301-144446, in UTC."""
    return f"{satellite}-{onset:{_FORM}}"


def parsed_name(name: str) -> tuple[str, datetime] | None:
    """The satellite and the onset; None if it is no candidate's name."""
    found = re.fullmatch(r"([GREC]\d\d)-(\d{8}-\d{6})", name)
    try:
        return (found[1], datetime.strptime(found[2], _FORM)) if found else None
    except ValueError:
        return None
