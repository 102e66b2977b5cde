"""What the monitor finds: faults and leads with their evidence, gaps, and warnings."""

from dataclasses import dataclass, field

# A fault may fill the unmonitored time on either side of it. Beyond this, its end is "not seen".
BRACKET_S = 24 * 3600
_MOST_MESSAGES, _MOST_PRODUCTS = 12, 8


@dataclass
class Evidence:
    """What the files say of a fault."""

    messages: list[list[str]] = field(default_factory=list)  # Each under MESSAGE_HEADINGS.
    # By product: its samples beyond the threshold and within it, and its largest error.
    products: dict[str, tuple[int, int, float]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def product_rows(self) -> list[list[str]]:
        """Under PRODUCT_HEADINGS."""
        return [
            [
                name,
                f"{faulted:,}",
                f"{sound:,}",
                f"{largest_m:,.1f}" if faulted + sound else "no value",
            ]
            for name, (faulted, sound, largest_m) in self.products.items()
        ]


MESSAGE_HEADINGS = ("Message for (GPS time)", "First logged (UTC)", "Health", "File", "Its part")
PRODUCT_HEADINGS = ("Product", "Samples beyond the threshold", "Within it", "Largest error (m)")


@dataclass
class Event:
    """A candidate for a fault, or a lead. Times are GPS seconds."""

    satellite: str  # For a lead on many satellites at once, the constellation's letter.
    sound_before_s: float | None  # The last time at which it is known not to have misled.
    first_s: float
    last_s: float
    step_s: float
    peak_m: float
    threshold_m: float
    kind: str
    warned_s: float | None  # When the first unhealthy message after it was sent.
    sound_after_s: float | None = None
    wide: int = 0  # The number of the wide fault that it is part of.
    either: bool = False  # Whether it may be narrow instead, because it merely overlaps the others.
    onset_seen: bool = False  # Whether the sample just before it was compared, and sound.
    crowded: bool = False  # Whether most satellites were faulted when it was first seen.
    evidence: Evidence = field(default_factory=Evidence)
    doubt: str = ""  # Why it is a lead. Empty for a candidate.
    blind_before_s: float = 0  # The length of the gaps that lead up to it,
    blind_after_s: float = 0  # and of those that follow.
    shown: str = ""  # The satellite that stands for a lead on many.

    @property
    def ended_by_s(self) -> float | None:
        """The first sound sample or warning after it, if one came soon enough."""
        ends = [
            t
            for t in (self.sound_after_s, self.warned_s)
            if t and 0 <= t - self.last_s <= BRACKET_S
        ]
        return min(ends, default=None)

    @property
    def bracketed(self) -> bool:
        """Whether both its start and its end were seen."""
        return self.sound_before_s is not None and self.ended_by_s is not None

    @property
    def duration_range_s(self) -> tuple[float, float]:
        """The least and the most. An end that was not seen is put as far out as the files go."""
        before_s, after_s = (
            min(blind_s + self.step_s, BRACKET_S)
            for blind_s in (self.blind_before_s, self.blind_after_s)
        )
        begins = self.sound_before_s or self.first_s - before_s
        return self.last_s - self.first_s, (self.ended_by_s or self.last_s + after_s) - begins

    @property
    def scope(self) -> str:
        return "either" if self.either else "wide" if self.wide else "narrow"

    @property
    def shared_name(self) -> str:
        """That of its wide fault, as the log gives it."""
        return f"{self.satellite[0]}-wide-{self.wide}" if self.wide else ""

    def extend(self, later: "Event") -> None:
        """Take in a later stretch of the same fault, with its evidence."""
        self.last_s = max(self.last_s, later.last_s)
        self.warned_s, self.sound_after_s = later.warned_s, None
        self.peak_m, self.blind_after_s = max(self.peak_m, later.peak_m), 0
        evidence, more = self.evidence, later.evidence
        evidence.remarks += [remark for remark in more.remarks if remark not in evidence.remarks]
        fresh = [
            row for row in more.messages if all(row[:4] != old[:4] for old in evidence.messages)
        ]
        evidence.messages = [*evidence.messages, *fresh][:_MOST_MESSAGES]
        for name, (faulted, sound, largest_m) in more.products.items():
            if name in evidence.products or len(evidence.products) < _MOST_PRODUCTS:
                was = evidence.products.get(name, (0, 0, 0.0))
                evidence.products[name] = (
                    was[0] + faulted,
                    was[1] + sound,
                    max(was[2], largest_m, key=abs),
                )


@dataclass(slots=True)
class Gap:
    satellite: str
    reason: str
    from_s: float
    until_s: float


@dataclass(slots=True)
class Flagging:
    """A satellite that was seen to be sound until it was flagged unhealthy."""

    satellite: str
    sound_from_s: float  # 0 if it was sound or flagged ever since the files began.
    flagged_s: float
    until_s: float
