"""The settings of the part `araim_availability`, and of the command `araim`."""

import re
import zlib
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from gnss_dossier._support.errors import quoted
from gnss_dossier.araim.broadcast import FAULTS
from gnss_dossier.araim.operations import operation_key
from gnss_dossier.params.fields import Block, Duration, Number, PartBlock, listed, lowered
from gnss_dossier.params.history_keys import HISTORY_KEYS
from gnss_dossier.params.parts.fmea_raim import AlmanacBlock, Place
from gnss_dossier.readers.orbits.almanacs import AlmanacFile, read_almanac

MOST_CONSTELLATIONS = 4

Probability = Annotated[Number, Field(ge=0, le=1)]
Metres = Annotated[Number, Field(ge=0, le=1000)]


def constellation_key(name: object) -> str:
    """In a form that can be part of a file's name. A checksum stands for letters that cannot."""
    folded = str(name).strip().casefold()
    key = re.sub(r"[^a-z0-9]+", "_", folded).strip("_")
    if key and folded.isascii() and len(key) <= 30:
        return key
    return f"{key[:20] or 'own'}_{zlib.crc32(folded.encode(errors='replace')):08x}"


class SupportBlock(Block):
    p_sat: Probability | None = None
    mfd_sat_hours: Duration | None = None
    p_const: Probability | None = None
    mfd_const_hours: Duration | None = None
    ura_m: Metres | None = None
    ure_m: Metres | None = None
    b_nom_m: Metres | None = None

    @model_validator(mode="after")
    def _durations_have_a_probability(self) -> Self:
        for p, (_, hours) in FAULTS.items():
            if getattr(self, hours) and getattr(self, p) is None:
                raise ValueError(f"'{hours}' needs '{p}', the rate times that duration. Add it.")
        return self

    @property
    def stated(self) -> dict[str, float]:
        return self.model_dump(include=set(SupportBlock.model_fields), exclude_none=True)


class ConstellationBlock(SupportBlock):
    almanac: AlmanacBlock | None = None

    @cached_property
    def almanac_file(self) -> AlmanacFile | None:
        return read_almanac(Path(self.almanac.file), self.almanac.date) if self.almanac else None


class SurveyBlock(Block):
    """What the command's flags can change, over their whole ranges."""

    operation: Annotated[str, BeforeValidator(operation_key)] | None = None
    exclusion: bool | None = None  # Unless stated, on for RNP and off for LPV.
    signals: Annotated[Literal["dual", "l1", "l5"], BeforeValidator(lowered)] = "dual"
    mask_deg: Annotated[Number, Field(ge=0, le=60)] = 5.0
    step_s: Annotated[Number, Field(ge=1, le=86_400)] | None = None
    grid_deg: Annotated[Number, Field(ge=0.25, le=90)] | None = None
    coverage_target: Annotated[Number, Field(gt=0, le=1)] = 0.995


class Settings(SurveyBlock, PartBlock):
    reads = (*HISTORY_KEYS, "araim_probabilities")
    history_of = "araim_probabilities"

    step_s: Annotated[Number, Field(ge=60, le=3600)] | None = None
    grid_deg: Annotated[Number, Field(ge=2, le=30)] | None = None
    constellations: (
        dict[Annotated[str, Field(min_length=1, max_length=60)], ConstellationBlock] | None
    ) = None
    place: Place = Place(name="Gatwick", lat_deg=51.15, lon_deg=-0.19)

    @field_validator("constellations", mode="before")
    @classmethod
    def _by_name(cls, given: Any) -> Any:
        """A list of names stands for those constellations on their defaults."""
        given = listed(given)
        if not isinstance(given, list | dict):
            return given
        found: dict[str, Any] = {}
        for name in given:
            if not isinstance(name, str | int):
                raise ValueError("give a list of names, or each name as a key with its settings.")
            if constellation_key(name) in map(constellation_key, found):
                raise ValueError(f"{quoted(name)} is there twice. Remove one.")
            block = given[name] if isinstance(given, dict) else None
            found[str(name)] = {} if block is None else block
        if not 1 <= len(found) <= MOST_CONSTELLATIONS:
            raise ValueError(f"name 1 to {MOST_CONSTELLATIONS} constellations, not {len(found)}.")
        return found
