import os
import sys
from argparse import Namespace
from functools import cache
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.display import words
from gnss_dossier.params.sweep import Combination, combine
from gnss_dossier.report.execution import forking
from gnss_dossier.report.pipeline import folder, manifest
from gnss_dossier.report.pipeline.changes import snapshot
from gnss_dossier.report.pipeline.edited_notebooks import edited_copies

_FOR_READERS = ("index.html", "assessment.pdf", "dossier.pdf")


def run(arguments: Namespace) -> int:
    out: Path = arguments.out
    combinations = combine(arguments.sets, arguments.changes, arguments.sweeps)
    several = len(combinations) > 1
    built = manifest.build_time()
    since, pdfs = _last_issue(arguments.since), arguments.format == "all"
    # Every combination is checked before the first is built.
    refused = {c.name: error for c in combinations if (error := _refusal(c, out, bool(since)))}
    if len(refused) == len(combinations):
        raise InputError("\n".join(dict.fromkeys(map(str, refused.values()))))
    for name, error in refused.items():
        _report(name, error)
    if not arguments.scheduler:
        forking.start_server()
    # Imported only now, so that the fork server does its own imports meanwhile.
    from gnss_dossier.report.pipeline.build import build_all
    from gnss_dossier.report.pipeline.dossier import Options
    from gnss_dossier.report.pipeline.outcome import Outcome

    if several:
        from gnss_dossier.report.comparison import page

        page.check_replaceable(out)
    store = (
        None if arguments.no_cache else Path(os.environ.get("GNSS_DOSSIER_CACHE") or out / ".cache")
    )
    outcomes = {c.name: Outcome(c, refused.get(c.name)) for c in combinations}
    good = [c for c in combinations if c.name not in refused]
    where = arguments.jobs, arguments.scheduler
    for outcome in build_all(good, out, built, store, *where, Options(pdfs, since)):
        name = outcome.combination.name
        outcomes[name] = outcome
        if outcome.error is None:
            made = (str(path) for own in _FOR_READERS if (path := out / name / own).exists())
            print(f"Built {words.listing(made)}", flush=True)
        elif several:
            _report(name, outcome.error)
        else:
            raise outcome.error
    if several:
        print("Compared them in {} and {}".format(*page.write(list(outcomes.values()), out, built)))
    if failed := sum(outcome.error is not None for outcome in outcomes.values()):
        print(f"gnss-dossier: {failed} of {len(outcomes)} dossiers failed.", file=sys.stderr)
    return 1 if failed else 0


def _last_issue(path: Path | None) -> bytes | None:
    """Read before the build, which may replace it."""
    return snapshot.of_dossier(path).model_dump_json().encode() if path else None


def _refusal(combination: Combination, out: Path, since: bool) -> InputError | None:
    try:
        loaded = combination.load()
        if since and not loaded.history_study:
            raise InputError(
                f"{combination.source} has no fault history, and so no assessment for --since. Use"
                " `gnss-dossier diff` after the build."
            )
        for path in edited_copies(combination.source, loaded):
            _warn_of_copy(path)
        folder.check_replaceable(out / combination.name)
    except InputError as error:
        return error
    return None


@cache
def _warn_of_copy(path: Path) -> None:
    print(
        f"{path} differs from the installed notebooks, and is not run. To add it to the dossier,"
        " list it under 'sections'.",
        file=sys.stderr,
    )


def _report(name: str, error: Exception) -> None:
    print(f"gnss-dossier: {name} was not built. {error}", file=sys.stderr)
