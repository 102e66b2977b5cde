"""The settings of the part `laas_priors`. The defaults are those of Pullen et al. (2006)."""

import re
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from gnss_dossier._support.errors import InputError
from gnss_dossier.laas.priors import RareFault
from gnss_dossier.laas.storms import KpRecord
from gnss_dossier.params.fields import (
    Block,
    Count,
    Line,
    NamedFile,
    Number,
    PartBlock,
    PeriodBlock,
    Rate,
    Satellites,
    Tail,
    Whole,
)
from gnss_dossier.readers.space_weather import read_kp, shipped_file

Years = Annotated[Number, Field(ge=0.01, le=1000)]


def _fraction(value: Any) -> Any:
    match = re.fullmatch(r"\s*(\d+\.?\d*)\s*/\s*([1-9]\d*\.?\d*)\s*", str(value))
    return float(match[1]) / float(match[2]) if match else value


class Credit(Block):
    name: Line
    factor: Annotated[Number, BeforeValidator(_fraction), Field(ge=1e-12, le=1)]
    averaged: bool = False  # Over places or flights, which specific risk forbids.


class ServiceFailures(Block):
    per_year: Annotated[Number, Field(ge=1e-6, le=1000)] = 3.0
    satellites: Satellites = 24.0


class Watch(Block):
    years: Years = 10.0
    satellites: Satellites = 24.0
    in_view: Satellites = 18.0
    tail: Tail = 0.05


class Typical(Watch):
    """The less cautious values that the paper names."""

    years: Years = 13.0
    satellites: Satellites = 27.0
    in_view: Satellites = 10.0
    tail: Tail = 0.25


class SignalDeformation(Watch):
    faults: Annotated[Whole, Field(ge=0, le=10_000)] = 1
    typical: Typical = Field(default_factory=Typical)


class Ionosphere(Block):
    threatening_days: Count = 4
    days: Annotated[Whole, Field(ge=1, le=1_000_000)] = 2038
    tail: Tail = 0.4
    credits: Annotated[list[Credit], Field(max_length=12)] = Field(
        default_factory=lambda: [
            Credit(name="This airport, at this time", factor=4 * 150 / 86400, averaged=True),
            Credit(name="Worst approach direction", factor=1),
            Credit(name="Worst 30 s of the approach", factor=0.2),
            Credit(name="No early warning", factor=0.2),
        ]
    )
    kp_period: PeriodBlock = PeriodBlock(start=date(1999, 10, 1), end=date(2005, 4, 29))
    kp_record: NamedFile | None = None

    @model_validator(mode="after")
    def _some_quiet_days(self) -> Self:
        if self.threatening_days >= self.days:
            raise ValueError("'threatening_days' must be fewer than 'days'.")
        return self

    def read_kp(self) -> KpRecord:
        return read_kp(Path(self.kp_record.file) if self.kp_record else shipped_file())


class LaasBlock(PartBlock):
    approach_s: Annotated[Number, Field(ge=1, le=3600)] = 150.0
    integrity_risk: Rate = 2e-7
    nominal_share: Annotated[Number, Field(ge=0, le=0.99)] = 0.25
    fault_modes: Annotated[Whole, Field(ge=1, le=1000)] = 6  # Assumed: five, and the ionosphere.
    standard_rate_per_hour: Rate = 1e-4
    service_failures: ServiceFailures = Field(default_factory=ServiceFailures)
    signal_deformation: SignalDeformation = Field(default_factory=SignalDeformation)
    ionosphere: Ionosphere = Field(default_factory=Ionosphere)

    @property
    def allocation(self) -> float:
        """Per approach and fault mode, in equal shares."""
        return self.integrity_risk * (1 - self.nominal_share) / self.fault_modes

    def deformation(self, **changes: Any) -> RareFault:
        values = self.signal_deformation.model_dump(exclude={"typical"}) | changes
        return RareFault(**values, approach_s=self.approach_s)

    def check(self, source: str) -> None:
        watch, typical = self.signal_deformation, self.signal_deformation.typical
        least = self.deformation(
            years=min(watch.years, typical.years),
            satellites=min(watch.satellites, typical.satellites),
        )
        if least.intervals <= least.faults:
            raise InputError(
                f"{source}: laas_priors.signal_deformation: more faults than approaches. Check the"
                " years."
            )
        record = self.ionosphere.read_kp()
        try:
            record.storm_days(self.ionosphere.kp_period.resolved(), True)
        except ValueError as error:
            raise InputError(
                f"{source}: laas_priors.ionosphere.kp_period: {error}. Shorten it, or give a later"
                " 'kp_record'."
            ) from None


Settings = LaasBlock
