"""The verdict on a printed value, at the precision at which it is printed."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from gnss_dossier.published.printed import Printed, paper

VERDICTS = ("rounds", "last-digit", "differs", "not-reproducible")
_CONFIRMED_WITHIN = 1e-7


class DisagreementError(AssertionError):
    """A result is not the printed one, and the difference is not a listed and confirmed one."""


def verdict(printed: str, computed: float) -> str:
    """'rounds' within half a unit of the last digit, 'last-digit' within one, or 'differs'."""
    if not math.isfinite(computed):
        return "differs"
    value = Decimal(printed)
    # Twelve digits, so that binary noise cannot tip a value that lies on a boundary.
    units = abs(Decimal(f"{computed:.12e}") - value).scaleb(-int(value.as_tuple().exponent))
    return "rounds" if units <= Decimal("0.5") else "last-digit" if units < 1 else "differs"


@dataclass(frozen=True)
class Comparison:
    value: Printed
    computed: float

    @property
    def verdict(self) -> str:
        if not self.value.reproducible:
            return "not-reproducible"
        return verdict(self.value.printed, self.computed)

    @property
    def accepted(self) -> bool:
        """It agrees, or differs just as listed. A listed cell that agrees is a stale listing."""
        confirmed = self.value.confirmed
        if confirmed is None:
            return self.verdict != "differs" and math.isfinite(self.computed)
        as_listed = math.isclose(self.computed, confirmed, rel_tol=_CONFIRMED_WITHIN)
        return as_listed and self.verdict == "differs" and bool(self.value.reason)

    @property
    def side(self) -> str:
        """Every listed difference is a fault rate or probability, so too low is unsafe."""
        return "unsafe" if float(self.value.printed) < self.computed else "safe"

    @property
    def record(self) -> dict[str, object]:
        """At full precision, as `check --json` prints it and a dossier stores it."""
        printed = {key: getattr(self.value, key) for key in ("paper", "where", "cell", "printed")}
        return printed | {"computed": self.computed, "verdict": self.verdict}

    def __str__(self) -> str:
        value = self.value
        return (
            f"{value.paper}, {value.where}, {value.cell}: printed {value.printed}, "
            f"computed {self.computed:.7g}"
        )


def compare(key: str, where: str, computed: Mapping[str, float]) -> list[Comparison]:
    """Every printed value of one table or section beside ours. None may be missing."""
    values = [value for value in paper(key).values if value.where == where]
    missing = [value.cell for value in values if value.cell not in computed]
    if missing or not values:
        raise DisagreementError(f"{key}, {where}: nothing to compare for {missing or 'any cell'}")
    return [Comparison(value, float(computed[value.cell])) for value in values]


def require_agreement(comparisons: Iterable[Comparison]) -> None:
    if failed := [str(item) for item in comparisons if not item.accepted]:
        raise DisagreementError("; ".join(failed))
