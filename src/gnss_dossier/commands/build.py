from argparse import Namespace

from gnss_dossier.params.loading import load_set
from gnss_dossier.pipeline.build import build_sets


def run(arguments: Namespace) -> int:
    # Every set is checked before the first is built.
    sets = [load_set(name, arguments.changes) for name in arguments.sets]
    for folder in build_sets(sets, arguments.out, arguments.jobs):
        print(f"Built {folder / 'index.html'} and {folder / 'dossier.pdf'}", flush=True)
    return 0
