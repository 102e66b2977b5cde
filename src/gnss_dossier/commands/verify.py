import sys
from argparse import Namespace

from gnss_dossier.display import words
from gnss_dossier.pipeline.verify import verify

_MOST_PROBLEMS_SHOWN = 20


def run(arguments: Namespace) -> int:
    report = verify(arguments.folder)
    if not report.problems:
        print(f"Verified {arguments.folder}. All hashes match. {words.one_line(report.scope)}")
        return 0
    for problem in report.problems[:_MOST_PROBLEMS_SHOWN]:
        print(words.one_line(problem), file=sys.stderr)
    print(
        f"FAILED: {words.counted(len(report.problems), 'problem')} in {arguments.folder}.",
        file=sys.stderr,
    )
    return 1
