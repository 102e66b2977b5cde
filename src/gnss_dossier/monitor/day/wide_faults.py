"""Which faults of different satellites have, or may have, a common cause."""

from collections.abc import Iterable
from dataclasses import dataclass

from gnss_dossier.monitor.day.events import Event

TOGETHER_S = 30 * 60  # Between one onset and the next.
_LONGEST_SPREAD_S, _LONGEST_OVERLAP_S = 86400, 6 * 86400  # From the first onset to the last.


@dataclass
class _Group:
    events: list[Event]
    first_s: float
    until_s: float

    @classmethod
    def of(cls, event: Event) -> "_Group":
        return cls([event], event.first_s, event.last_s)

    def add(self, event: Event) -> None:
        self.events.append(event)
        self.until_s = max(self.until_s, event.last_s)

    @property
    def several(self) -> bool:
        return any(event.satellite != self.events[0].satellite for event in self.events)


def with_causes(found: Iterable[Event]) -> list[Event]:
    """The events in order, with their wide faults numbered.

    Those that begin together are wide. One that merely overlaps another may be either.
    """
    events = sorted(found, key=lambda event: (event.first_s, event.satellite))
    groups: list[_Group] = []
    running: list[_Group] = []
    for event in events:
        running = [g for g in running if event.first_s <= g.until_s]
        if group := next((g for g in reversed(running) if _begins_with(event, g)), None):
            group.add(event)
        else:
            groups.append(_Group.of(event))
            running.append(groups[-1])
    for number, group in enumerate((g for g in _overlapping(groups) if g.several), 1):
        for event in group.events:
            event.wide = number
    return events


def _begins_with(event: Event, group: _Group) -> bool:
    latest = group.events[-1]
    soon = event.first_s - latest.first_s <= max(TOGETHER_S, event.step_s)
    if event.crowded:
        together = soon or any(other.crowded for other in group.events)
    else:
        together = soon and event.onset_seen and latest.onset_seen
    return together and event.first_s - group.first_s <= _LONGEST_SPREAD_S


def _overlapping(groups: list[_Group]) -> list[_Group]:
    """Each group joined to one that it overlaps. Two wide faults are one only while both run."""
    joined: list[tuple[_Group, list[_Group]]] = []  # With the groups that each is made of.
    running: list[tuple[_Group, list[_Group]]] = []
    for group in groups:
        running = [
            (whole, parts)
            for whole, parts in running
            if group.first_s
            <= min(whole.until_s, whole.first_s + _LONGEST_OVERLAP_S - _LONGEST_SPREAD_S)
        ]
        found = next((pair for pair in running if _joins(group, pair[1])), None)
        if found is None:
            found = _Group([], group.first_s, group.until_s), []
            joined.append(found)
            running.append(found)
        found[1].append(group)
        for event in group.events:
            found[0].add(event)
    for whole, parts in joined:
        # Onsets that spread until most satellites are faulted are no chance.
        spreading = len(parts) > 2 and any(
            event.crowded for part in parts[2:] for event in part.events
        )
        for part in parts if whole.several and not spreading else ():
            for event in part.events:
                event.either = not part.several
    return [whole for whole, _ in joined]


def _joins(group: _Group, parts: list[_Group]) -> bool:
    wide = [part for part in parts if part.several]
    return not (group.several and wide) or any(group.first_s <= part.until_s for part in wide)
