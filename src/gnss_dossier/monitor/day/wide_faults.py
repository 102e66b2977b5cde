"""Which faults of different satellites have, or may have, a common cause."""

from collections.abc import Iterable

from gnss_dossier.monitor.day.samples import Event

TOGETHER_S = 30 * 60  # Between one onset and the next.
_LONGEST_SPREAD_S, _LONGEST_OVERLAP_S = 86400, 6 * 86400  # From the first onset to the last.

Group = list[Event]  # In order of onset.


def with_causes(found: Iterable[Event]) -> list[Event]:
    """The events in order, with their wide faults numbered.

    Those that begin together are wide. One that merely overlaps another may be either.
    """
    events = sorted(found, key=lambda event: (event.first_s, event.satellite))
    joined = _overlapping(_beginning_together(events))
    for number, parts in enumerate((parts for parts in joined if _several(*parts)), 1):
        # Onsets that spread until most satellites are faulted are no chance.
        spreading = any(event.crowded for part in parts[2:] for event in part)
        for part in parts:
            either = not (spreading or _several(part))
            for event in part:
                event.wide, event.either = number, either
    return events


def _several(*groups: Group) -> bool:
    return any(event.satellite != groups[0][0].satellite for group in groups for event in group)


def _running(time_s: float, *groups: Group) -> bool:
    return any(time_s <= event.last_s for group in reversed(groups) for event in reversed(group))


def _beginning_together(events: list[Event]) -> list[Group]:
    groups: list[Group] = []
    running: list[Group] = []
    for event in events:
        running = [group for group in running if _running(event.first_s, group)]
        if group := next((g for g in reversed(running) if _begins_with(event, g)), None):
            group.append(event)
        else:
            groups.append([event])
            running.append(groups[-1])
    return groups


def _begins_with(event: Event, group: Group) -> bool:
    soon = event.first_s - group[-1].first_s <= max(TOGETHER_S, event.step_s)
    if event.crowded:
        together = soon or any(other.crowded for other in group)
    else:
        together = soon and event.onset_seen and group[-1].onset_seen
    return together and event.first_s - group[0].first_s <= _LONGEST_SPREAD_S


def _overlapping(groups: list[Group]) -> list[list[Group]]:
    """Each group joined to one that it overlaps. Two wide faults are one only while both run."""
    joined: list[list[Group]] = []
    running: list[list[Group]] = []
    for group in groups:
        first_s = group[0].first_s
        since_s = first_s - _LONGEST_OVERLAP_S + _LONGEST_SPREAD_S
        running = [p for p in running if p[0][0].first_s >= since_s and _running(first_s, *p)]
        if parts := next((p for p in running if _joins(group, p)), None):
            parts.append(group)
        else:
            joined.append([group])
            running.append(joined[-1])
    return joined


def _joins(group: Group, parts: list[Group]) -> bool:
    wide = [part for part in parts if _several(part)]
    return not (_several(group) and wide) or _running(group[0].first_s, *wide)
