"""The keys of a parameter set, format 1. docs/parameters.md describes each."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BeforeValidator, Field, create_model, model_validator

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.params.accepted import Accepted
from gnss_dossier.params.document import DocumentBlock
from gnss_dossier.params.fields import (
    Block,
    Line,
    Tail,
    Whole,
    among,
    dotted,
    listed,
    lowered,
    validated,
)
from gnss_dossier.params.history_keys import CommitmentBlock, HistoryBlock, PriorBlock
from gnss_dossier.params.parts import SETTINGS
from gnss_dossier.params.sections import Sections
from gnss_dossier.readers.tables.layout import UNDECIDED

FORMAT = 1
DEFAULT_PARTS = ("bayesian_rates", "araim_probabilities")
ASSESSED_PART = "araim_probabilities"  # If it has a history of its own, the assessment is of that.
PARTS = tuple(SETTINGS)
HISTORY_PARTS = tuple(part for part in PARTS if SETTINGS[part].reads)
DEFAULT_TAILS = (0.05, 0.01, 1e-3, 1e-5, 1e-7, 1e-9)


def _with_blocks(history: bool) -> Any:
    """A base with a key for each part that does, or does not, need a fault history."""
    fields: dict[str, Any] = {
        part: (block, Field(default_factory=partial(block.model_validate, {})))
        for part, block in SETTINGS.items()
        if bool(block.reads) == history
    }
    return create_model("Parts", __base__=Block, **fields)


if TYPE_CHECKING:

    class _Parts(Block):
        def __getattr__(self, part: str) -> Any: ...

    class _HistoryParts(Block): ...

else:
    _Parts, _HistoryParts = _with_blocks(history=False), _with_blocks(history=True)


class ParameterSet(_Parts):
    """The keys of every set. A set with a part that needs a fault history is a `HistorySet`."""

    format: Whole = FORMAT
    title: Line | None = None
    document: DocumentBlock | None = None
    hypothetical: bool = False
    parts: Annotated[
        list[Annotated[str, among(PARTS, "a part")]], BeforeValidator(listed), Field(min_length=1)
    ] = Field(default_factory=lambda: list(DEFAULT_PARTS))
    sections: Sections | None = None

    @model_validator(mode="before")
    @classmethod
    def _readable_format(cls, values: Any) -> Any:
        # Before the keys are checked: a later format's keys would read as misspellings.
        found = values.get("format", FORMAT) if isinstance(values, dict) else FORMAT
        if str(found) not in (str(FORMAT), f"{FORMAT}.0"):
            raise ValueError(
                f"format: this version reads format {FORMAT}, not {quoted(found)}. Correct it, or "
                "upgrade gnss-dossier."
            )
        return values

    def own_history(self, part: str) -> "HistorySet | None":
        return None

    def plain(self) -> dict[str, Any]:
        """The set as JSON values, with its defaults filled in and no block that no part reads."""
        read = {key for part in self.parts for key in SETTINGS[part].reads} & self.model_fields_set
        absent = set(PARTS) - set(self.parts) - read
        values = self.model_dump(mode="json", exclude_none=True, exclude=absent)
        if "prior" in values:
            values["prior"] = values["prior"].get("name", values["prior"])
        first = [key for key in ("format", "title", "constellation") if key in values]
        last = [key for key in PARTS if key in values]
        return {key: values[key] for key in [*first, *(k for k in values if k not in last), *last]}


class HistorySet(ParameterSet, HistoryBlock, _HistoryParts):
    constellation: Annotated[str, Field(min_length=1, max_length=60)]
    commitment: CommitmentBlock | None = None
    accepted: Accepted | None = None
    prior: PriorBlock = Field(default="jeffreys", validate_default=True)
    tails: Annotated[list[Tail], BeforeValidator(listed), Field(min_length=1, max_length=12)] = (
        Field(default_factory=lambda: list(DEFAULT_TAILS))
    )

    def own_history(self, part: str) -> "HistorySet | None":
        """The set as a part sees it that has a history of its own; None for any other part."""
        block = getattr(self, part)
        if not getattr(block, "history", None):
            return None
        bare = block.model_copy(update={"history": None})
        return self.model_copy(update={**vars(block.history), part: bare, "parts": [part]})

    @property
    def totals(self) -> list[str]:
        """Those of `faults` and `exposure` that have no dates, and so cannot be cut to a period."""
        undated = {
            "faults": self.faults.file is None and self.faults.by_year is None,
            "exposure": self.exposure is not None and self.exposure.file is None,
        }
        return [key for key, is_total in undated.items() if is_total]


def validated_set(values: dict[str, Any], source: str) -> ParameterSet:
    """A `HistorySet` if a part needs a history. Otherwise the keys of one are left unread."""
    keys = "constellation", "period", "satellites", "faults", "exposure"
    given = dotted({key: values.get(key) for key in keys})
    if left := [key for key, value in given if lowered(value) == UNDECIDED]:
        raise InputError(f"{source}: still {UNDECIDED}: {', '.join(left)}. Fill in each.")
    parts = listed(values.get("parts"))
    if isinstance(parts, list) and parts and all(part not in HISTORY_PARTS for part in parts):
        unread = HistorySet.model_fields.keys() - ParameterSet.model_fields.keys()
        return validated(ParameterSet, {k: v for k, v in values.items() if k not in unread}, source)
    return validated(HistorySet, values, source)
