"""The keys of a parameter set that say what was observed, promised and believed."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    model_validator,
)

from gnss_dossier._support.errors import quoted, suggestion
from gnss_dossier.params.fields import (
    Block,
    Count,
    Duration,
    FileBlock,
    Hours,
    Line,
    NamedFile,
    Number,
    Paragraph,
    PeriodBlock,
    Rate,
    Satellites,
    word_or,
)
from gnss_dossier.rates.history import Counts
from gnss_dossier.rates.priors import PRIORS

# All that a history is read from. A notebook that is given only these cannot depend on others.
HISTORY_KEYS = (
    "constellation", "commitment", "hypothetical", "period", "satellites", "exposure", "faults",
    "outages", "satellite_metadata", "monitoring",
)  # fmt: skip
_FILE_KEYS = (
    "missed_detection",
    "kp_record",
    "almanac",
    "failure_modes",
    "orbit_errors",
    "results",
    "review",
    "satellite_metadata",
    "logo",
)


def long_form(key: str, value: Any) -> Any:
    """The mapping that a lone value stands for: `faults: log.csv`, `faults: 3`, `exposure: 1e6`."""
    if key in _FILE_KEYS and isinstance(value, str):
        return {"file": value}
    if key not in ("faults", "exposure") or not isinstance(value, str | int | float):
        return value
    if isinstance(value, str) and not re.fullmatch(r"[-+\d.,eE_ ]+", value):
        return {"file": value}
    return {"total" if key == "faults" else "hours": value}


def long_outages(value: Any) -> Any:
    """A list of mappings, from one path or several."""
    if not isinstance(value, str | dict | list):
        return value
    each = value if isinstance(value, list) else [value]
    return [{"file": entry} if isinstance(entry, str) else entry for entry in each]


class CountsBlock(Block):
    total: Count | None = None
    continuous: Count | None = None
    discrete: Count | None = None
    wide: Count | None = None

    def resolved(self) -> Counts:
        known = (self.continuous or 0) + (self.discrete or 0)
        if self.total is None and None in (self.continuous, self.discrete):
            raise ValueError("give 'total', or both 'continuous' and 'discrete'.")
        total = known if self.total is None else self.total
        if known > total or (self.wide or 0) > total:
            raise ValueError(f"the counts by kind or scope exceed the total, {total}. Correct one.")
        return Counts(self.continuous or 0, self.discrete or 0, total - known, self.wide or 0)


def _year_counts(value: Any) -> Any:
    return value if isinstance(value, dict | CountsBlock) else {"total": value}


def _consistent(counts: CountsBlock) -> CountsBlock:
    counts.resolved()
    return counts


YearCounts = Annotated[CountsBlock, BeforeValidator(_year_counts), AfterValidator(_consistent)]


class FaultsBlock(CountsBlock, FileBlock):
    by_year: dict[int, YearCounts] | None = None
    covers: PeriodBlock | None = None
    undated: Count | None = None  # Further narrow faults, known only to lie in the period.
    signals: Line | None = None
    note: Paragraph | None = None
    review: NamedFile | None = None

    @model_validator(mode="before")
    @classmethod
    def _years_have_their_key(cls, values: Any) -> Any:
        if isinstance(values, dict) and any(str(key).isdigit() for key in values):
            raise ValueError("put yearly counts under 'by_year', as in by_year: {2015: 2}.")
        return values

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        totals = any(getattr(self, key) is not None for key in CountsBlock.model_fields)
        if totals + (self.file is not None) + (self.by_year is not None) != 1:
            raise ValueError("give just one of: 'file', 'by_year', or counts such as 'total'.")
        if self.review and self.file is None:
            raise ValueError("'review' applies to a log, and none is named. Remove it.")
        if totals and self.undated:
            raise ValueError("a total has no dates already. Add 'undated' to 'total'.")
        if totals:
            self.resolved()
        return self


class ExposureBlock(FileBlock):
    hours: Hours | None = None
    discrete_hours: Hours | None = None
    prorate: bool | None = None  # Whether a row may be cut at an end of the period.
    note: Paragraph | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.file is None) == (self.hours is None) or (self.file and self.discrete_hours):
            raise ValueError("give either 'file' or 'hours'.")
        return self


class PriorBlock(Block):
    """A prior by name, or a Gamma prior worth `shape` faults in a stated exposure."""

    name: str | None = None
    shape: Annotated[Number, Field(ge=0, le=1e6)] | None = None
    satellite_hours: Annotated[Number, Field(ge=0, le=1e12)] | None = None
    constellation_years: Annotated[Number, Field(ge=0, le=1e4)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _by_name(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return {"name": re.sub(r"[\s_]+", "-", value.strip().lower()).replace("'", "")}

    @model_validator(mode="after")
    def _complete(self) -> Self:
        exposures = (self.satellite_hours is not None) + (self.constellation_years is not None)
        if self.name is not None and self.shape is None and not exposures:
            if self.name not in PRIORS:
                raise ValueError(f"{quoted(self.name)} is unknown. {suggestion(self.name, PRIORS)}")
        elif self.name is not None or self.shape is None or exposures != 1:
            raise ValueError(
                "give a name alone, or 'shape' with 'satellite_hours' or 'constellation_years'."
            )
        elif 0 < self.shape < 0.01:
            raise ValueError("the shape must be 0 or at least 0.01.")
        return self


class CommitmentBlock(Block):
    rate_per_hour: Rate | None = None
    p_sat: Rate | None = None
    mttn_hours: Duration | None = None
    wide_rate_per_hour: Rate | None = None
    p_const: Annotated[Rate | Literal["none"] | None, word_or("none")] = None
    wide_mttn_hours: Duration | None = None
    threshold_sigmas: Annotated[Number, Field(ge=1, le=20)] | None = None
    source: Paragraph | None = None

    @model_validator(mode="after")
    def _said_once(self) -> Self:
        for rate, probability in ("rate_per_hour", "p_sat"), ("wide_rate_per_hour", "p_const"):
            if getattr(self, rate) and getattr(self, probability):
                raise ValueError(f"give '{rate}' or '{probability}', not both.")
        return self


class HistoryBlock(Block):
    """The keys that together say what was observed."""

    period: PeriodBlock
    satellites: Satellites | None = None
    exposure: ExposureBlock | None = None
    faults: FaultsBlock
    outages: (
        Annotated[
            list[NamedFile], BeforeValidator(long_outages), Field(min_length=1, max_length=50)
        ]
        | None
    ) = None
    satellite_metadata: NamedFile | None = None

    @model_validator(mode="before")
    @classmethod
    def _long_forms(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        return {key: long_form(key, value) for key, value in values.items()}

    @model_validator(mode="after")
    def _one_exposure(self) -> Self:
        if (self.satellites is None) == (self.exposure is None):
            raise ValueError("give just one of 'satellites' and 'exposure'.")
        return self
