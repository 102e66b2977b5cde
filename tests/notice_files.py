"""Made-up notices and metadata, in the forms of the real ones."""

from datetime import datetime


def _time(label, when):
    if not isinstance(when, datetime):
        return [f"{label} JDAY: {when}", f"{label} TIME ZULU: N/A", f"{label} CALENDAR DATE: N/A"]
    date = f"{when:%d %b %Y}".upper()
    return [
        f"{label} JDAY: {when:%j}",
        f"{label} TIME ZULU: {when:%H%M}",
        f"{label} CALENDAR DATE: {date}",
    ]


def nanu(number, kind, prn, svn, start, stop="UFN", reference="N/A", issued=None):
    fields = [
        f"NANU TYPE: {kind}",
        f"NANU NUMBER: {number}",
        f"NANU DTG: {issued or start:%d%H%MZ %b %Y}".upper(),
        f"REFERENCE NANU: {reference}",
        f"SVN: {svn}",
        f"PRN: {prn:02}",
        *_time("START", start),
        *_time("STOP", stop),
    ]
    body = "\n       ".join(fields)
    return f"NOTICE ADVISORY TO NAVSTAR USERS (NANU) {number}\nSUBJ: MADE UP\n1.     {body}\n\n"


def general(number, text):
    return f"NOTICE ADVISORY TO NAVSTAR USERS (NANU) {number} NANU TYPE: GENERAL\n{text}\n"


def _attributes(prefix, when):
    parts = {"YEAR": "%Y", "DOY": "%j", "HR": "%H", "MIN": "%M", "SEC": "%S"}
    return (
        " ".join(f'{prefix}{name}="{when:{form}}"' for name, form in parts.items()) if when else ""
    )


def outage_file(until, *rows, doctype=""):
    """Each row is a tag, a number, a type, a PRN, an SVN, a start and an end."""
    lines = [
        f'<{tag} SVID="{prn}" SVN="{svn}" NAME="NANU" TYPE="{kind}" REFERENCE="{number}"'
        f" {_attributes('START_', start)} {_attributes('END_', end)} />"
        for tag, number, kind, prn, svn, start, end in rows
    ]
    head = f'<?xml version="1.0"?>{doctype}\n<GPSISFILE FILEID="SOF" SYSID="GPS" VERSION="2">'
    return "\n".join([head, f"<REFERENCE {_attributes('', until)} />", *lines, "</GPSISFILE>\n"])


def sinex(*rows):
    """Each row is an SVN, a block, a PRN, and the first and the last epoch."""
    blocks = {svn: f" G{svn:03} 1999-001A  10000 {block:15} Made up" for svn, block, *_ in rows}
    spans = [f" G{svn:03} {first} {last} G{prn:02}" for svn, _, prn, first, last in rows]
    sections = {"IDENTIFIER": blocks.values(), "PRN": spans}
    body = [
        line
        for name, own in sections.items()
        for line in (f"+SATELLITE/{name}", "*", *own, f"-SATELLITE/{name}")
    ]
    return "\n".join(
        ["%=SNX 2.02 XXX 25:001:00000 XXX 78:053:00000 00:000:00000 P", *body, "%ENDSNX\n"]
    )


def nagu(number, kind, prn, start, end="N/A", reference="N/A", issued=None):
    """The spacecraft with a PRN is GSAT0200 plus that. Without a PRN it is of all."""
    start_text, end_text = (
        f"{when:%Y-%m-%d %H:%M}" if isinstance(when, datetime) else when for when in (start, end)
    )
    lines = [
        f"NOTICE ADVISORY TO GALILEO USERS (NAGU) {number}",
        f"DATE GENERATED (UTC): {issued or start:%Y-%m-%d %H:%M}\n",
        f"NAGU TYPE: {kind}",
        f"NAGU NUMBER: {number}",
        f"NAGU REFERENCED TO: {reference}",
        f"START DATE EVENT (UTC): {start_text}",
        f"END DATE EVENT (UTC): {end_text}",
        f"SATELLITE AFFECTED: {f'GSAT02{prn:02}' if prn else 'ALL'}",
        f"SPACE VEHICLE ID: {prn:02}" if prn else "",
    ]
    return "\n".join([*lines, "\nEVENT DESCRIPTION: MADE UP\n"])
