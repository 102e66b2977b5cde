"""`fetch`: the files that the monitor needs for a period."""

import shlex
import shutil
import sys
from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from multiprocessing.pool import ThreadPool  # Its threads do not hold up Ctrl-C.
from pathlib import Path
from urllib.parse import unquote

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier._support.files import locked
from gnss_dossier._support.progress import progress
from gnss_dossier.display import words
from gnss_dossier.monitor.day.samples import CONSTELLATIONS
from gnss_dossier.monitor.fetch import record, sources
from gnss_dossier.monitor.fetch.folder import Failure, Folder
from gnss_dossier.monitor.fetch.sources import Want
from gnss_dossier.monitor.fetch.transfer import Client, read_logins
from gnss_dossier.params.fields import PeriodBlock, validated

WHOLE, PARTIAL, UNPUBLISHED, FAILED = STATES = "whole", "partial", "not yet published", "failed"
_FIRST_DAY = date(2000, 1, 1)
# A day's messages are still being merged for the first, and its final orbits are due by the second.
_GROWING, _DUE = timedelta(days=3), timedelta(days=22)
_WAIT = "Final orbits come up to three weeks after their day", "Run it again then."

Job = tuple[date | None, list[Want]]  # Without a day, a file that is updated in place.


def _mirror(text: str | None) -> str:
    if text is None or sources.ADDRESS.fullmatch(text):
        return (text or "").rstrip("/")
    folder = Path(unquote(text[7:]) if text.startswith("file://") else text)
    if not (text and folder.is_dir()):
        raise InputError("--mirror must be a folder, or an address that holds no login.")
    return str(folder.resolve())


def _announce(jobs: Sequence[Job], folder: Folder) -> None:
    """Say how much it will be, and stop if the disk cannot hold that."""
    sizes: dict[str, float] = {}
    for day, want in ((day, want) for day, wants in jobs for want in wants):
        lacking = folder.lacking(want, day)
        needed = max(want.number - len(want.products) + len(lacking), 0)
        sizes |= {urls[0]: want.megabytes for urls in lacking[:needed]}
    megabytes, free = sum(sizes.values()), shutil.disk_usage(folder.path).free / 1e6
    print(f"To fetch: about {words.counted(len(sizes), 'file')}, {megabytes:,.0f} MB.", flush=True)
    if megabytes > free:
        raise InputError(
            f"The disk of {folder.path} has only {free:,.0f} MB free. Make room, or choose another"
            " --out or a shorter period."
        )


def _reasons(job: Job, folder: Folder, today: date) -> Iterator[tuple[str, Failure]]:
    """Fetch its files. For each that it still lacks: the state, the cause and the cure."""
    day, wants = job
    for want, number, failures in folder.fill(wants, day):
        yield from ((FAILED, failure) for failure in failures)
        label = want.label if day else "it"  # The report's heading names a file without a day.
        what = f"a second centre's {label}" if number else label
        if not failures and day and day > today - _DUE:
            yield UNPUBLISHED, _WAIT
        elif not failures:
            useless = want.kind in ("messages", "orbits") and not number
            cure = "The monitor leaves such a day out." if useless else "The monitor does without."
            cause = f"No archive has {what}" if want.products else f"No address is known for {what}"
            yield PARTIAL, (cause, f"{cure} If an address has moved, mend it with --sources.")


def _report(results: Sequence[tuple[Job, list[tuple[str, Failure]]]]) -> Iterator[str]:
    counts = dict.fromkeys(STATES, 0)
    affected: dict[tuple[str, Failure], list[str]] = defaultdict(list)
    for (day, wants), reasons in results:
        if day:
            counts[max((state for state, _ in reasons), key=STATES.index, default=WHOLE)] += 1
        for reason in dict.fromkeys(reasons):
            affected[reason].append(str(day or wants[0].label))
    yield f"\n{'':17}  {'Days':>6}"
    yield from (f"{state.capitalize():17}  {count:6,}" for state, count in counts.items())
    for (state, (cause, cure)), names in sorted(affected.items()):
        yield f"\n{state.capitalize()}: {words.first_few(sorted(names))}\n  {cause}.\n  {cure}"


def run(arguments: Namespace) -> int:
    period = validated(PeriodBlock, {"start": arguments.start, "end": arguments.end}, "fetch")
    first, last, today = period.start, period.end, datetime.now(UTC).date()
    if not _FIRST_DAY <= first <= last <= today + timedelta(days=366):
        raise InputError("The days must be in order, from 2000-01-01 to at most a year from now.")
    names = list(dict.fromkeys(name.lower() for name in arguments.constellations or ["gps"]))
    for name in set(names) - set(CONSTELLATIONS.values()):
        raise InputError(
            f"--constellation {quoted(name)}: {suggestion(name, CONSTELLATIONS.values())}"
        )
    logins = read_logins()
    products = sources.read_sources(arguments.sources, logins)
    client = Client(_mirror(arguments.mirror), logins)
    days = [first + timedelta(days=n) for n in range((last - first).days + 1)]
    early = [day for day in days if day > today - _GROWING]
    jobs: list[Job] = [(None, [want]) for want in sources.standing(products, first, last, names)]
    jobs += [
        (d, sources.daily(products, d, names, arguments.clocks)) for d in days if d not in early
    ]
    if arguments.list:
        urls = (url for _, wants in jobs for w in wants for urls in w.products for url in urls)
        print("\n".join(map(client.located, dict.fromkeys(urls))))
        return 0
    if not (out := arguments.out):
        raise InputError("Give --out, the folder for the files; or --list, for their addresses.")
    with locked(out / record.WORK, "fetch"):
        folder = Folder(out, client)
        _announce(jobs, folder)
        record.begin(out, names)
        with ThreadPool(arguments.jobs) as pool:
            done = pool.imap_unordered(lambda job: (job, list(_reasons(job, folder, today))), jobs)
            results = list(progress(done, "Fetching", len(jobs), "day"))
    size = f"{words.counted(len(folder.fetched), 'file')}, {sum(folder.fetched) / 1e6:,.0f} MB"
    print(f"Fetched {size}. {out / record.NAME} has each one's address, time and hash.")
    print(*_report([*results, *(((day, []), [(UNPUBLISHED, _WAIT)]) for day in early)]), sep="\n")
    if any(state == FAILED for _, reasons in results for state, _ in reasons):
        print("gnss-dossier: some files failed. A rerun asks only for those.", file=sys.stderr)
        return 1
    if any("/" in name for name in folder.entries):  # Only a day's files lie in folders.
        print(f"\nNext: gnss-dossier monitor {shlex.quote(str(out))} --out study")
    else:
        print("\nNo day has a file, so there is nothing to monitor. --list shows the addresses.")
    return 0
