"""The GPS Satellite Outage File (SOF), an XML list of notices."""

from datetime import datetime
from xml.parsers import expat

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.readers.notices.notice import Notice, from_day_of_year

PREDICTED = "PREDICTED"
_ROWS = ("HISTORICAL", "CURRENT", PREDICTED)
_TIME = ("YEAR", "DOY", "HR", "MIN", "SEC")


def _time(row: dict[str, str], prefix: str) -> datetime:
    year, day, hour, minute, second = (int(row[prefix + name]) for name in _TIME)
    return from_day_of_year(year, day, hour, minute, second)


def _notice(tag: str, row: dict[str, str]) -> Notice:
    return Notice(
        row["REFERENCE"].strip()[:20],
        PREDICTED if tag == PREDICTED else row["TYPE"].strip().upper()[:20],
        int(row["SVID"]),  # That is the PRN.
        int(row.get("SVN") or 0) or None,
        _time(row, "START_"),
        _time(row, "END_") if row.get("END_YEAR") else None,
    )


def read_outage_file(text: str, name: str) -> tuple[list[Notice], datetime | None]:
    """Its rows, and the time up to which it was kept."""
    parser, notices, times = expat.ParserCreate("utf-8"), [], {}
    above = text[: len(text) - len(text.lstrip())].count("\n")

    def refuse(problem: str) -> InputError:
        return InputError(f"{name}, line {above + parser.CurrentLineNumber}: {problem}.")

    def entity(*_: object) -> None:
        raise refuse("it declares an entity, and those are not expanded. Use the file as published")

    def element(tag: str, row: dict[str, str]) -> None:
        try:
            if tag in _ROWS:
                notices.append(_notice(tag, row))
            elif tag in ("CREATION", "REFERENCE"):
                times[tag] = _time(row, "")
            elif tag != "GPSISFILE":
                raise refuse(f"{quoted(tag)} is no row of an outage file. Remove it")
        except KeyError as error:
            raise refuse(f"this {tag} has no {error.args[0]}. Correct it") from None
        except InputError:
            raise
        except ValueError as error:
            raise refuse(f"this {tag} cannot be read ({str(error)[:80]}). Correct it") from None

    parser.EntityDeclHandler, parser.StartElementHandler = entity, element
    try:
        parser.Parse(text.lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        problem = expat.ErrorString(error.code)
        raise refuse(
            f"the outage file is cut off or damaged ({problem}). Download it again"
        ) from None
    return notices, min(times.values(), default=None)
