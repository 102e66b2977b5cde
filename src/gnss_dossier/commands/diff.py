import json
import textwrap
from argparse import Namespace
from itertools import groupby

from gnss_dossier.display import words
from gnss_dossier.report.pipeline.changes import snapshot, wording
from gnss_dossier.report.pipeline.changes.compare import compare

_MOST_OF_A_TOPIC = 40


def run(arguments: Namespace) -> int:
    changes = compare(snapshot.of_dossier(arguments.old), snapshot.of_dossier(arguments.new))
    if arguments.json:
        print(json.dumps(changes, indent=1))
        return 0
    for side in "old", "new":
        title, built = changes[side]["title"], changes[side]["built"]
        print(words.one_line(f"{side.capitalize()}: {title}, built {built}"))
    said = " ".join([*wording.summary(changes), *changes["cautions"]])
    print(f"\n{textwrap.fill(words.one_line(said), 88)}")
    for topic, of_topic in groupby(wording.lines(changes), lambda line: line.topic):
        lines = list(of_topic)
        print(f"\n{topic}")
        for _, what, old, new, cause in lines[:_MOST_OF_A_TOPIC]:
            said = f"{what}: {old[:100]} -> {new[:100]}" + (f" ({cause})" if cause else "")
            print(f"  {words.one_line(said)}".replace("\u00a0", " "))
        if rest := lines[_MOST_OF_A_TOPIC:]:
            print(f"  and {len(rest):,} more, which --json lists")
    return 0
