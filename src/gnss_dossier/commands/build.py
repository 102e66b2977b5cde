import os
import sys
from argparse import Namespace
from datetime import datetime
from functools import cache
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.display import words
from gnss_dossier.params.sweep import Combination, combine
from gnss_dossier.report.execution import forking
from gnss_dossier.report.execution.cache import NotebookCache
from gnss_dossier.report.pipeline import folder, inputs, manifest
from gnss_dossier.report.pipeline.changes import snapshot
from gnss_dossier.report.pipeline.edited_notebooks import edited_copies
from gnss_dossier.report.pipeline.outcome import Options, Outcome
from gnss_dossier.report.pipeline.unchanged import Receipt

_FOR_READERS = ("index.html", "assessment.pdf", "dossier.pdf")


def run(arguments: Namespace) -> int:
    out: Path = arguments.out
    combinations = combine(arguments.sets, arguments.changes, arguments.sweeps)
    several = len(combinations) > 1
    built = manifest.build_time()
    options = Options(arguments.format == "all", _last_issue(arguments.since))
    store = Path(os.environ.get("GNSS_DOSSIER_CACHE") or out / ".cache")
    stored = None if arguments.no_cache else NotebookCache(store)
    # Every combination is checked before the first is built.
    receipts = None if arguments.scheduler else stored  # A wrong address must still be noticed.
    outcomes = {c.name: _without_building(c, out, options, built, receipts) for c in combinations}
    refused = {name: done.error for name, done in outcomes.items() if done and done.error}
    if len(refused) == len(combinations):
        raise InputError("\n".join(dict.fromkeys(map(str, refused.values()))))
    stale = [c for c in combinations if outcomes[c.name] is None]
    if stale and not arguments.scheduler:
        forking.start_server()
    if several:
        from gnss_dossier.report.comparison import page

        page.check_replaceable(out)
    folder.clear_abandoned(out)
    for outcome in filter(None, outcomes.values()):
        if outcome.error is None:
            print(
                f"Ran 0 of the notebooks of {outcome.combination.name}; it is up to date.",
                file=sys.stderr,
            )
        _report(outcome, out)
    if stale:
        # Imported only now, so that the fork server does its own imports meanwhile.
        from gnss_dossier.report.pipeline.build import build_all

        where = arguments.jobs, arguments.scheduler
        for outcome in build_all(stale, out, built, stored, *where, options):
            if outcome.error and not several:
                raise outcome.error
            outcomes[outcome.combination.name] = outcome
            _report(outcome, out)
    ended = list(filter(None, outcomes.values()))
    if several:
        print("Compared them in {} and {}".format(*page.write(ended, out, built)))
    if failed := sum(outcome.error is not None for outcome in ended):
        print(f"gnss-dossier: {failed} of {len(ended)} dossiers failed.", file=sys.stderr)
    return 1 if failed else 0


def _last_issue(path: Path | None) -> bytes | None:
    """Read before the build, which may replace it."""
    return snapshot.of_dossier(path).model_dump_json().encode() if path else None


def _without_building(
    combination: Combination,
    out: Path,
    options: Options,
    built: datetime,
    stored: NotebookCache | None,
) -> Outcome | None:
    """Its outcome, if it is refused or is up to date."""
    target = out / combination.name
    try:
        loaded = combination.load()
        if options.since and not loaded.history_study:
            raise InputError(
                f"{combination.source} has no fault history, and so no assessment for --since. Use"
                " `gnss-dossier diff` after the build."
            )
        for path in edited_copies(combination.source, loaded):
            _warn_of_copy(path)
        folder.check_replaceable(target)
    except InputError as error:
        return Outcome(combination, error)
    if stored is None or not target.exists():
        return None
    files, _ = inputs.collect(loaded, options.since)
    return Receipt(stored, loaded, files, options.pdfs, built).outcome(target, combination)


@cache
def _warn_of_copy(path: Path) -> None:
    print(
        f"{path} differs from the installed notebooks, and is not run. To add it to the dossier,"
        " list it under 'sections'.",
        file=sys.stderr,
    )


def _report(outcome: Outcome, out: Path) -> None:
    name = outcome.combination.name
    if outcome.error:
        print(f"gnss-dossier: {name} was not built. {outcome.error}", file=sys.stderr)
    else:
        made = (str(path) for file in _FOR_READERS if (path := out / name / file).exists())
        print(f"Built {words.listing(made)}", flush=True)
