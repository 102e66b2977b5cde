import sys
from argparse import Namespace

from gnss_dossier.display import words
from gnss_dossier.pipeline.verification.verify import verify

_MOST_PROBLEMS_SHOWN = 20


def _shown(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else "none" if value is None else repr(value)


def run(arguments: Namespace) -> int:
    report = verify(arguments.folder, arguments.run_untrusted_code)
    for reason, changes in report.corrected.items():
        print(words.one_line(reason))
        for place, old, new in changes:
            print(words.one_line(f"- {place}: {_shown(old)}, corrected to {_shown(new)}"))
        print()
    if not report.problems:
        done = "Verified" if report.rebuilt else "Checked the hashes of"
        print(f"{done} {arguments.folder}. All hashes match. {words.one_line(report.scope)}")
        if report.not_run:
            print(
                words.one_line(
                    f"Not run: {', '.join(report.not_run)}. What those sections show and record was"
                    " taken from their stored output. Read their code; if you trust it,"
                    " --run-untrusted-code runs it with your rights."
                )
            )
        if report.corrected:
            print("It is intact, but predates a correction. Build it again before you rely on it.")
        return 0
    for problem in report.problems[:_MOST_PROBLEMS_SHOWN]:
        print(words.one_line(problem), file=sys.stderr)
    print(
        f"FAILED: {words.counted(len(report.problems), 'problem')} in {arguments.folder}.",
        file=sys.stderr,
    )
    return 1
