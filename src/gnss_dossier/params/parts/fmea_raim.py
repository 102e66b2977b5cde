"""The settings of the part `fmea_raim`, and of the command `availability`."""

from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from gnss_dossier._support import bundled
from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.errors import InputError
from gnss_dossier.orbits.almanac import do229_constellation
from gnss_dossier.params.fields import Block, Day, FileBlock, Number, PartBlock, Rate
from gnss_dossier.raim import bias_model
from gnss_dossier.raim.availability import Scenario
from gnss_dossier.raim.bias_model import BiasRisk, FailureMode
from gnss_dossier.raim.model import solve_sky
from gnss_dossier.rates.history import Reading
from gnss_dossier.readers.orbits.almanacs import AlmanacFile, read_almanac
from gnss_dossier.readers.tables.failure_modes import read_failure_modes, read_orbit_errors

Tiny = Annotated[Number, Field(ge=1e-12, le=0.1)]


class AlmanacBlock(Block):
    file: str
    date: Day | None = None


class Place(Block):
    name: Annotated[str, Field(min_length=1, max_length=30)]
    lat_deg: Annotated[Number, Field(ge=-90, le=90)]
    lon_deg: Annotated[Number, Field(ge=-180, le=360)]


_PAPER_AIRPORTS = [
    Place(name="Chennai", lat_deg=12.99, lon_deg=80.17),
    Place(name="Sydney", lat_deg=-33.95, lon_deg=151.18),
    Place(name="JFK", lat_deg=40.64, lon_deg=-73.78),
    Place(name="Gatwick", lat_deg=51.15, lon_deg=-0.19),
]


class AvailabilityBlock(Block):
    """The paper prints only `p_md` and the alert limit. The other defaults are assumed."""

    almanac: AlmanacBlock | None = None
    ura_m: Annotated[Number, Field(ge=0, le=1000)] = 2.4
    mask_deg: Annotated[Number, Field(ge=0, le=60)] = 5.0
    p_fa: Tiny = 8e-6
    p_md: Tiny = 1e-3
    alert_limit_m: Annotated[Number, Field(ge=0.1, le=10_000)] = 50.0
    step_s: Annotated[Number, Field(ge=1, le=86_400)] = 300.0
    grid_deg: Annotated[Number, Field(ge=0.25, le=90)] = 5.0

    @cached_property
    def almanac_file(self) -> AlmanacFile | None:
        return read_almanac(Path(self.almanac.file), self.almanac.date) if self.almanac else None

    def scenario(self, **changes: Any) -> Scenario:
        file = self.almanac_file
        values = self.model_dump(include={"step_s", "ura_m", "mask_deg", "p_fa", "p_md"}) | changes
        return Scenario(
            file.almanac if file else do229_constellation(), file.start_s if file else 0.0, **values
        )


class RaimBlock(AvailabilityBlock, PartBlock):
    step_s: Annotated[Number, Field(ge=60, le=3600)] = 300.0
    grid_deg: Annotated[Number, Field(ge=1, le=30)] = 5.0
    places: Annotated[list[Place], Field(min_length=1, max_length=6)] = _PAPER_AIRPORTS
    failure_modes: FileBlock | None = None
    orbit_errors: FileBlock | None = None
    uploads_per_day: Annotated[Number, Field(ge=0.001, le=1000)] = 1.0
    integrity_risk: Rate = 1e-7

    @cached_property
    def _modes_file(self) -> tuple[list[FailureMode], Reading]:
        block = self.failure_modes or FileBlock()
        path = Path(block.file) if block.file else bundled.PARAMS / "failure-modes.csv"
        return read_failure_modes(
            path, block.read_options("fmea_raim.failure_modes"), self.uploads_per_day
        )

    @cached_property
    def _orbit_file(self) -> tuple[FloatArray, FloatArray, Reading] | None:
        if not (self.orbit_errors and self.orbit_errors.file):
            return None
        options = self.orbit_errors.read_options("fmea_raim.orbit_errors")
        return read_orbit_errors(Path(self.orbit_errors.file), options)

    @property
    def readings(self) -> list[Reading]:
        """Of the user's own tables."""
        of_modes = [self._modes_file[1]] if self.failure_modes else []
        return [*of_modes, self._orbit_file[2]] if self._orbit_file else of_modes

    def modes(self) -> list[FailureMode]:
        return self._modes_file[0]

    def orbit_probabilities(self) -> FloatArray:
        """In the paper's bins; all zero without a table."""
        if self._orbit_file is None:
            return np.zeros(bias_model.EDGES_M.size - 1)
        return bias_model.rebinned(*self._orbit_file[:2])

    def bias_probabilities(self) -> FloatArray:
        """Those of the failure modes and of the orbit errors, added."""
        return bias_model.total_probabilities(self.modes()) + self.orbit_probabilities()

    def sampled_epochs(self) -> NDArray[np.int64]:
        """Those at which the slow bias model is evaluated."""
        return np.linspace(0, self.scenario().epochs, 24, endpoint=False).astype(int)

    def bias_risks(self, place: Place) -> list[BiasRisk | None]:
        """At each sampled epoch; None where a fault could not be detected."""
        scenario, probabilities = self.scenario(), self.bias_probabilities()
        geometries = (scenario.sky(place.lat_deg, place.lon_deg, e) for e in self.sampled_epochs())
        return [
            BiasRisk.of(sky, geometry[2], probabilities, self.p_fa)
            if (sky := solve_sky(*geometry))
            else None
            for geometry in geometries
        ]

    def risks_at_levels(self) -> FloatArray:
        """The bias model's risk at the conventional and the exact level, a row for each."""
        found = []
        for place in self.places:
            levels = self.scenario().levels_m(place.lat_deg, place.lon_deg)
            pairs = zip(self.bias_risks(place), levels[:, self.sampled_epochs(), 0].T, strict=True)
            found += [[risk.at(level) for level in both] for risk, both in pairs if risk]
        return np.reshape(found, (-1, 2)).T

    def example_sky(self) -> tuple[FloatArray, FloatArray, FloatArray] | None:
        """The first sky of the day at the first place in which every fault can be detected."""
        scenario, place = self.scenario(), self.places[0]
        skies = (
            scenario.sky(place.lat_deg, place.lon_deg, epoch) for epoch in range(scenario.epochs)
        )
        return next((sky for sky in skies if solve_sky(*sky)), None)

    def check(self, source: str) -> None:
        self.bias_probabilities()
        if self.example_sky() is None:
            raise InputError(
                f"{source}: fmea_raim: at the first place, no epoch has a geometry that RAIM can"
                " check. Lower 'mask_deg', or check the almanac."
            )


Settings = RaimBlock
