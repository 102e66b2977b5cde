import sys
from argparse import Namespace

from gnss_dossier.display import words
from gnss_dossier.report.pipeline.verification.verify import verify

_MOST_PROBLEMS_SHOWN = 20


def _shown(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else "none" if value is None else repr(value)


def run(arguments: Namespace) -> int:
    folder = arguments.folder
    report = verify(folder, arguments.run_untrusted_code)
    if report.problems:
        for problem in report.problems[:_MOST_PROBLEMS_SHOWN]:
            print(words.one_line(problem), file=sys.stderr)
        found = words.counted(len(report.problems), "problem")
        print(f"FAILED: {found} in {folder}.", file=sys.stderr)
        return 1
    for reason, changes in report.corrected.items():
        print(words.one_line(reason))
        for _, place, old, new in changes:
            print(words.one_line(f"- {place}: {_shown(old)}, corrected to {_shown(new)}"))
        print()
    if report.reservations:
        print("Today's verdicts carry reservations, which this dossier is too old to state.")
        print("".join(f"- {line}\n" for line in report.reservations))
    if report.superseded:
        said = f"{folder} is superseded. {report.superseded} Build it again, and rely on that."
        print(words.one_line(said))
        return 1
    print(f"Verified {folder}. All hashes match. {words.one_line(report.scope)}")
    if report.not_run:
        print(
            f"Not run: {words.one_line(', '.join(report.not_run))}. What those sections show and"
            " record was taken from their stored output. Read their code; if you trust it,"
            " --run-untrusted-code runs it with your rights."
        )
    if report.corrected or report.reservations:
        print("It predates a correction. Build it again before you rely on it.")
    return 0
