"""What a heading says: its name, and any unit, format or time scale beside that."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache

from gnss_dossier.readers.tables.dates import GPS_TIME, Zone
from gnss_dossier.readers.tables.footnotes import unmarked

_UNITS = {
    "s sec secs second seconds sek sekunden secondes segundos secondi с сек секунд 秒 초": 1 / 3600,
    "m min mins mn minute minutes minuten minutos minuti minuter minut dk": 1 / 60,
    "мин минут 分 分钟 분": 1 / 60,
    "h hr hrs hour hours std stunden heure heures horas ore uur tim timmar godz hod": 1.0,
    "ч час часов 小时 時間 시간": 1.0,
    "d day days tage jours días dias giorni сут дней 天": 24.0,
}
HOURS_PER_UNIT = {name: hours for names, hours in _UNITS.items() for name in names.split()}
_PART = r"(dd?|mmm?|mon|m|yy(?:yy)?)"
_DATE_FORM = re.compile(rf"(?<![a-z]){_PART}([-/. ]?){_PART}\2{_PART}(?![a-gi-su-z])")
_CLOCK_FORM = re.compile(
    r"(?:(?<![a-z])t?)(dd?:hh?:mm?|hh?[:.]mm?(?::ss?)?|hhmm(?:ss)?|mm?:ss)(?![a-y])"
)
_ZONE = re.compile(
    r"(?<![a-z])(?:(gpst|gst|gps(?= time\b)|(?<=\()gps(?=\)))|(?:utc?|gmt|zulu|z)"
    r"(?: ?([-+])(\d\d?)(?::?([0-5]\d))?)?)(?![a-z])"
)
# Words that do not change what a column holds.
_NOISE = {"of", "the", "in", "fault", "anomaly", "failure", "calendar", "approx", "iso", "8601"}


def key(heading: str) -> str:
    """A heading without its case, spacing and punctuation, or a note of UTC or the date form."""
    text = unicodedata.normalize("NFKC", unmarked(heading[:200])).casefold()
    return re.sub(r"yyyymmdd(hhmm(ss)?)?|(utc|gmt)$", "", re.sub(r"[\W_]", "", text))


@dataclass(frozen=True)
class Heading:
    words: tuple[str, ...]  # Without a format or a time scale.
    unit_hours: float | None
    clock: str  # 'dhm', 'hm' or 'ms', where it says how to read 5:25.
    date_order: str | None
    zone: Zone
    mjd: bool

    @property
    def text(self) -> str:
        return " ".join(self.words)

    def core(self, *, with_unit: bool) -> str:
        """Its name as a key, for a match that ignores the rest."""
        words = [word for word in self.words if word not in _NOISE]
        if not with_unit and self.unit_hours:
            words = [word for word in words if word not in HOURS_PER_UNIT]
        return "".join(words)


@lru_cache(4096)
def parse(heading: str) -> Heading:
    text = unicodedata.normalize("NFKC", unmarked(heading[:200])).casefold().replace("_", " ")
    order, clock, zone = None, "", None
    if (form := _DATE_FORM.search(text)) and (
        letters := "".join(form[i][0] for i in (1, 3, 4))
    ) in ("dmy", "mdy", "ymd"):
        order, text = letters, text.replace(form[0], " ")
    if form := _CLOCK_FORM.search(text):
        clock, text = {"d": "dhm", "h": "hm", "m": "ms"}[form[1][0]], text.replace(form[0], " ")
    if scale := _ZONE.search(text):
        offset = timedelta(hours=int(scale[3] or 0), minutes=int(scale[4] or 0))
        zone = GPS_TIME if scale[1] else -offset if scale[2] == "-" else offset
        text = text[: scale.start()] + " " + text[scale.end() :]
    words = re.findall(r"[^\W\d]+|\d+", text)
    # A unit ends the heading or stands in brackets. After a slash it belongs to a rate.
    last = re.search(r"(?<![^\W\d])(?<![^\s(\[]/)([^\W\d]+)[\W\d]*$", text)
    named = [
        *re.findall(r"[(\[](?:in )?([^\W\d]+)\.?[)\]]", text),
        *(last.groups() if last else ()),
    ]
    unit = next((HOURS_PER_UNIT[word] for word in named if word in HOURS_PER_UNIT), None)
    mjd = "mjd" in words or "modified julian" in text
    words = [word for word in words if not (mjd and word in ("mjd", "modified", "julian"))]
    return Heading(tuple(words), unit, clock, order, zone, mjd)
