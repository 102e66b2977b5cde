"""A known history in random layouts is read as that history, or refused. It is made up."""

import csv
import io
import random
from datetime import date, datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st
from workbooks import FORMATS

from gnss_dossier._support.errors import InputError
from gnss_dossier.rates.history import Period
from gnss_dossier.readers.tables.fault_log import Context, read_fault_log
from gnss_dossier.readers.tables.layout import ReadOptions

CONTEXT = Context("gps", Period(date(2017, 1, 1), date(2024, 12, 31)), datetime(2026, 1, 1))
GPST = timedelta(seconds=18)


def gps_seconds(fault):
    return int((fault["onset"] + GPST - datetime(1980, 1, 6)).total_seconds())


def form(text, key="onset"):
    return lambda fault: fault[key].strftime(text)


# Each is one way to lay out a part of the log: for each column, its headings and its cell.
ONSETS = [
    [(["Onset", "Start (UTC)", "Date of fault", "Zeitpunkt"], lambda f: f["onset"])],
    [(["Date", "Datum"], form("%d %b %Y")), (["Time", "Start", "From"], form("%H:%M"))],
    [(["Date (dd.mm.yyyy)", "Date"], form("%d.%m.%Y")), (["Time (Z)"], form("%H%MZ"))],
    [(["Year"], form("%Y")), (["DOY", "JDAY"], form("%j")), (["Time"], form("%H:%M"))],
    [(["Start (GPST)"], lambda f: f["onset"] + GPST)],
    [
        (["GPS week"], lambda f: gps_seconds(f) // 604800),
        (["SOW"], lambda f: gps_seconds(f) % 604800),
    ],
    [(["MJD", "Epoch"], lambda f: round((f["onset"] - datetime(1858, 11, 17)) / timedelta(1), 7))],
]
LENGTHS = [
    (["Duration (min)", "Time to alert (min)", "Durée", "Zq [min]"], lambda f: f["minutes"]),
    (["Duration", "Zq"], lambda f: f"{f['minutes'] // 60}h {f['minutes'] % 60}m"),
    (["Duration (hh:mm)", "Zq"], lambda f: f"{f['minutes'] // 60}:{f['minutes'] % 60:02}"),
    (["End (UTC)", "Set unhealthy", "Zq"], lambda f: f["end"]),
    (["End time (UTC)", "Until (UTC)", "Zq"], form("%H:%M", "end")),
]
SCOPES = [
    (["Scope", "Class", "Type", "Qx"], lambda f: "wide" if f["wide"] else "narrow"),
    (["Wide", "Constellation", "Multi-SV"], lambda f: "yes" if f["wide"] else "no"),
    (["Satellite count", "No. of satellites"], lambda f: 12 if f["wide"] else 1),
    (["Satellites affected", "Qx"], lambda f: "G01, G09" if f["wide"] else f"G{f['prn']:02}"),
]
SATELLITES = [
    lambda f: f["prn"],
    lambda f: f"G{f['prn']:02}¹",
    lambda f: f"SVN 63 / PRN {f['prn']}",
]
REMARKS = [
    (["Remark", "Bemerkung", "备注"], lambda f: ['seen, "twice"', "", "two\nlines"][f["prn"] % 3]),
    (["Peak (m)"], lambda f: 37.5 * f["prn"]),
    (["No."], lambda f: f["minutes"]),
    (["Launch"], lambda f: date(2005, 1, f["prn"])),
]
STRAYS = [
    [["Revision history"], ["Date", "Author"], [date(2024, 2, 1), "AB"]],
    [["Open items"], ["Date", "PRN", "Type", "Scope", "Duration (min)", "Event"]],
    [["Made-up faults"], ["Issued", date(2024, 2, 1)]],
    [["¹ As in the notice."]],
]


def random_history(rng):
    faults = []
    for year in sorted(rng.sample(range(2017, 2025), rng.randint(2, 5))):
        onset = datetime(year, 1, 1) + timedelta(minutes=rng.randrange(364 * 1440))
        minutes = rng.randint(65, 900)
        end = onset + timedelta(minutes=minutes)
        faults.append(
            {
                "onset": onset,
                "end": end,
                "minutes": minutes,
                "prn": rng.randint(1, 31),
                "wide": rng.random() < 0.3,
            }
        )
    return faults


def random_table(rng, plain):
    """A function from faults to rows. With `plain`, its headings are the usual ones."""
    columns = [
        *rng.choice(ONSETS),
        rng.choice(LENGTHS),
        rng.choice(SCOPES[: 3 if plain else None]),
        (["PRN", "Satellite"], rng.choice(SATELLITES)),
        *rng.sample(REMARKS, rng.randint(0, 3)),
    ]
    rng.shuffle(columns)
    header = [names[0] if plain else rng.choice(names) for names, _ in columns]
    return lambda faults: [header, *([cell(f) for _, cell in columns] for f in faults)]


def random_file(rng, faults, plain):
    table, other = random_table(rng, plain), random_table(rng, plain)
    sheets = {"Log": table(faults)}
    first, rest = faults[:1], faults[1:]
    mess = None if plain else rng.choice(["none", "stray", "stray", "below", "beside", "sheets"])
    if mess == "stray":
        stray = rng.choice(STRAYS)
        sheets = rng.choice(
            [
                {"Log": [*stray, [], *table(faults)]},
                {"Log": [*table(faults), [], *stray]},
                sheets | {"More": stray},
            ]
        )
    elif mess == "below":
        sheets = {"Log": [*table(first), [], *other(rest)]}
    elif mess == "beside":
        right = other(first) + [[]] * len(rest)
        sheets = {"Log": [[*a, "", *b] for a, b in zip(table(rest), right, strict=False)]}
    elif mess == "sheets":
        sheets = {"2017": rng.choice([table, other])(first), "Log": table(rest)}
    if len(sheets) > 1 or rng.random() < 0.3:
        return rng.choice(FORMATS)(**sheets)
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(sheets["Log"])
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


@settings(max_examples=400)
@given(st.integers(0, 10**6), st.sampled_from([True, False, False, False]))
def test_the_history_or_a_refusal(tmp_path_factory, seed, plain):
    rng, path = random.Random(seed), tmp_path_factory.getbasetemp() / "layout"
    faults = random_history(rng)
    path.write_bytes(random_file(rng, faults, plain))
    try:
        records, _ = read_fault_log(path, ReadOptions(), CONTEXT)
    except InputError:
        assert not plain
        return
    found = sorted(
        (r.onset, r.satellite, round(60 * (r.duration_hours or 0)), bool(r.wide)) for r in records
    )
    assert found == [(f["onset"], f"G{f['prn']:02}", f["minutes"], f["wide"]) for f in faults]
