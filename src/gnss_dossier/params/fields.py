"""The kinds of value that a parameter set holds, and the wording of their errors."""

import re
from collections.abc import Collection, Iterator
from datetime import date
from typing import Annotated, Any, ClassVar, Literal, Self, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    field_validator,
    model_validator,
)
from pydantic_core import ErrorDetails

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.rates.history import Period
from gnss_dossier.readers.tables.dates import FIRST_YEAR, LAST_YEAR
from gnss_dossier.readers.tables.layout import ReadOptions

MAX_FAULTS = 200_000
SMALLEST_TAIL = 1e-17


class Block(BaseModel):
    """A mapping in a parameter set. An unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        defer_build=True,
    )


class PartBlock(Block):
    """The settings of a part. Its module in `params.parts` names them `Settings`."""

    reads: ClassVar[tuple[str, ...]] = ()  # The other keys of a set, if it needs a fault history.
    history_of: ClassVar[str] = ""  # Another part whose own history, if it has one, is this one's.

    @property
    def is_default(self) -> bool:
        """The defaults are the inputs that its paper prints, with our assumptions for the rest."""
        return self.model_dump() == self.model_validate({}).model_dump()

    def check(self, source: str) -> None:
        """Raise an InputError for whatever would stop its notebooks later."""

    def check_study(self, study: Any) -> None:
        """The same, for a part that needs a fault history."""


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {str(value).lower()}.")
    return value


def _day(value: Any) -> date:
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", str(value).strip()):
        year, month, day = map(int, match.groups())
        if not FIRST_YEAR <= year <= LAST_YEAR:
            raise ValueError(f"the year must be from {FIRST_YEAR} to {LAST_YEAR}, not {year}.")
        try:
            return date(year, month, day)
        except ValueError:
            raise ValueError(f"{value} is not a day of the calendar.") from None
    raise ValueError(f"{quoted(value)} is not a day. Write it as 2018-12-31.")


def lowered(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def listed(value: Any) -> Any:
    """One value, or several with commas between them, where a list is expected."""
    if isinstance(value, str):
        return [item.strip() for item in value.split(",")]
    return [value] if isinstance(value, int | float) else value


Number = Annotated[float, BeforeValidator(_number)]
Whole = Annotated[int, BeforeValidator(_number)]
Count = Annotated[Whole, Field(ge=0, le=MAX_FAULTS)]
Hours = Annotated[Number, Field(ge=1, le=1e12)]
Rate = Annotated[Number, Field(ge=1e-15, lt=1)]
Duration = Annotated[Number, Field(ge=0.001, le=10_000)]
Satellites = Annotated[Number, Field(ge=1, le=100_000)]
Day = Annotated[date, BeforeValidator(_day)]
Line = Annotated[str, Field(min_length=1, max_length=200)]
Paragraph = Annotated[str, Field(min_length=1, max_length=2000)]


def _tail(value: float) -> float:
    if not SMALLEST_TAIL <= value <= 0.5:
        raise ValueError(
            f"{value:g} is not from {SMALLEST_TAIL:g} to 0.5. A tail is one minus the confidence: "
            "0.05 for 95%."
        )
    return value


Tail = Annotated[Number, AfterValidator(_tail)]


def word_or(word: str) -> WrapValidator:
    """For a probability that may be a word instead: one message in place of one for each form."""

    def validate(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
        try:
            return handler(lowered(value))
        except ValidationError:
            raise ValueError(
                f"must be a probability from 1e-15, or '{word}', not {quoted(value)}."
            ) from None

    return WrapValidator(validate)


def among(names: Collection[str], noun: str) -> AfterValidator:
    """For a word that must be one of those names."""

    def known(name: str) -> str:
        if name not in names:
            raise ValueError(f"{quoted(name)} is not {noun}. {suggestion(name, names)}")
        return name

    return AfterValidator(known)


def dotted(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of nested mappings, with its key as --set takes it."""
    for key, value in values.items():
        name = f"{prefix}{key}"
        yield from dotted(value, f"{name}.") if isinstance(value, dict) else [(name, value)]


class PeriodBlock(Block):
    start: Day
    end: Day

    @model_validator(mode="before")
    @classmethod
    def _on_one_line(cls, value: Any) -> Any:
        """As 2010-01-01/2015-12-31, which a command line can give."""
        days = re.fullmatch(r"\s*([\d-]+)\s*(?:/| to |\.\.)\s*([\d-]+)\s*", str(value))
        return {"start": days[1], "end": days[2]} if days else value

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end < self.start:
            raise ValueError(f"it ends ({self.end}) before it starts ({self.start}). Correct one.")
        return self

    def resolved(self) -> Period:
        return Period(self.start, self.end)


class NamedFile(Block):
    file: str


class FileBlock(Block):
    """A table in a file, and what the file cannot say about itself."""

    file: Annotated[str, Field(min_length=1, max_length=4096)] | None = None
    date_order: Annotated[Literal["dmy", "mdy", "ymd"] | None, BeforeValidator(lowered)] = None
    decimal: Annotated[Literal["point", "comma"] | None, BeforeValidator(lowered)] = None
    encoding: Line | None = None
    sheet: Line | None = None
    columns: (
        Annotated[dict[Line, Annotated[Line, AfterValidator(lowered)]], Field(max_length=100)]
        | None
    ) = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f"{quoted(name)} is not an encoding, such as cp1251 or gbk.") from None
        return name

    @model_validator(mode="after")
    def _options_need_a_file(self) -> Self:
        given = [key for key in FileBlock.model_fields if getattr(self, key) is not None]
        if given and self.file is None:
            raise ValueError(f"'{given[0]}' applies to a file, and none is named. Remove it.")
        return self

    def read_options(self, key: str) -> ReadOptions:
        columns = {
            " ".join(name.split()): meaning for name, meaning in (self.columns or {}).items()
        }
        return ReadOptions(key, self.date_order, self.decimal, self.encoding, self.sheet, columns)


B = TypeVar("B", bound=Block)


def validated(model: type[B], values: Any, source: str) -> B:
    """`values` as that block, or one InputError that names the key."""
    try:
        return model.model_validate(values)
    except ValidationError as failure:
        # A misspelt key also leaves the right one missing; the misspelling is the cause.
        error = min(
            failure.errors(),
            key=lambda e: e["type"] != "extra_forbidden" and "[key]" not in e["loc"],
        )
        raise InputError(f"{source}: {_explain(model, error)}") from None


def _blocks_in(annotation: Any) -> list[type[Block]]:
    if isinstance(annotation, type) and issubclass(annotation, Block):
        return [annotation]
    return [block for part in get_args(annotation) for block in _blocks_in(part)]


def _explain(model: type[Block], error: ErrorDetails) -> str:
    path = [str(step) for step in error["loc"] if step != "[key]"]
    key = ".".join(path)
    if error["type"] == "extra_forbidden":
        for step in path[:-1]:
            if step in model.model_fields:
                model = _blocks_in(model.model_fields[step].annotation)[0]
        return f"unknown key {quoted(key)}. {suggestion(path[-1], model.model_fields)}"
    if error["type"] == "missing":
        return f"the key '{key}' is missing. Add it."
    if error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    elif error["type"] in ("model_type", "dict_type"):
        problem = f"expected keys with their values, not {quoted(error['input'])}."
    else:
        wanted = error["msg"].split(", unable")[0].replace("Input should", "must")
        wanted = re.sub(r"0\.0{4,}\d+|\d{7,}", lambda m: f"{float(m[0]):g}", wanted)
        problem = f"{wanted[0].lower()}{wanted[1:]}, not {quoted(error['input'])}."
    return f"{key}: {problem}" if key else problem
