"""Days are worked apart, so a wide fault of the clocks has to be carried across midnight."""

from collections.abc import Sequence
from dataclasses import replace

from gnss_dossier.monitor.day.time_scales import to_carry
from gnss_dossier.monitor.run import days
from gnss_dossier.monitor.run.days import DayJob
from gnss_dossier.monitor.run.store import DayStore

_MOST_DAYS_APART = 3


def with_levels(planned: Sequence[DayJob], store: DayStore) -> list[DayJob]:
    """The jobs, with each day that a neighbour overrules worked again at that one's level."""
    jobs, ends = list(planned), [store.levels(job) for job in planned]
    forward = [(place - 1, place) for place in range(1, len(jobs))]
    for source, place in [*forward, *((later, earlier) for earlier, later in reversed(forward))]:
        job, backward = jobs[place], source > place
        known = [first if backward else last for first, last in ends[source]]
        found = [last if backward else first for first, last in ends[place]]
        carried = to_carry(known, found, backward)
        if carried and abs(jobs[source].day - job.day) <= _MOST_DAYS_APART:
            jobs[place] = job = replace(job, carried=(*carried, *job.carried))
            if not store.has(job):
                store.save(job, days.run_day(job))
            ends[place] = store.levels(job)
    return jobs
