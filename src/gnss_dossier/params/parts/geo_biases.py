"""The settings of the part `geo_biases`. The defaults are in geo_defaults.yml."""

from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.params.fields import (
    Block,
    FileBlock,
    Number,
    PartBlock,
    Rate,
    Whole,
    among,
    dotted,
    word_or,
)
from gnss_dossier.rates.history import Reading
from gnss_dossier.readers.tables.missed_detection import read_missed_detection
from gnss_dossier.readers.yaml_file import read_yaml
from gnss_dossier.sbas import ranging
from gnss_dossier.sbas.analysis import CASES, FAULT_CASES, Analysis, Ranging
from gnss_dossier.sbas.monitors import MissTable, Monitor
from gnss_dossier.sbas.ranging import Overbound, Overbounds, Source

Metres = Annotated[Number, Field(ge=0, le=100)]
_REPLACED_WHOLE = ("gps_udre",)


@cache
def _defaults() -> dict[str, Any]:
    return read_yaml(Path(__file__).with_name("geo_defaults.yml"))


def _merged(base: Any, override: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(override, dict)):
        return base if override is None else override
    whole = {k: override[k] for k in _REPLACED_WHOLE if override.get(k)}
    return {k: _merged(base.get(k), override.get(k)) for k in base | override} | whole


class OverboundBlock(Block):
    mean: Annotated[Number, Field(ge=-10, le=10)]
    sigma: Annotated[Number, Field(ge=0.001, le=10)]

    def resolved(self) -> Overbound:
        return Overbound(self.mean, self.sigma)


UdreTable = Annotated[dict[Annotated[int, Field(ge=0, le=13)], OverboundBlock], Field(min_length=1)]


class Mt28(Block):
    e: list[list[Annotated[Number, Field(ge=-1e6, le=1e6)]]]
    scale_exponent: Annotated[Whole, Field(ge=0, le=7)]
    c_covariance: Annotated[Number, Field(ge=0, le=12.7)] = 0.0

    @model_validator(mode="after")
    def _triangular(self) -> Self:
        if [len(row) for row in self.e] != [4] * 4 or np.tril(self.e, -1).any():
            raise ValueError(
                "'e' must be four rows of four numbers, with zeros below the diagonal."
            )
        return self


class Gps(Block):
    udre: UdreTable

    def source(self) -> Source:
        return ranging.gps_source({udrei: bound.resolved() for udrei, bound in self.udre.items()})


class Geo(Block):
    name: Annotated[str, Field(min_length=1, max_length=20)]
    longitude_deg: Annotated[Number, Field(ge=-180, le=180)]
    udre: UdreTable
    retiring: bool = False
    mt28: Mt28 | None = None

    def source(self) -> Source:
        root, rounding = ranging.assumed_mt28(self.longitude_deg), 0.0
        if self.mt28:
            scale = 2.0 ** (self.mt28.scale_exponent - 5)
            root, rounding = scale * np.array(self.mt28.e), scale * self.mt28.c_covariance
        udre = {udrei: bound.resolved() for udrei, bound in self.udre.items()}
        return ranging.geo_source(self.name, udre, self.longitude_deg, root, rounding)


@lru_cache(256)
def _envelope(
    kind: type[Gps | Geo], source_json: str, least_givei: int, shared: Overbounds
) -> ranging.Envelope:
    """Kept, because a study of the inputs changes few of them at a time."""
    giveis = range(least_givei, len(ranging.GIVE_VARIANCE))
    return ranging.envelope(kind.model_validate_json(source_json).source(), giveis, shared)


class MonitorBlock(Block):
    prior_per_hour: Annotated[Rate | Literal["always"], word_or("always")]
    threshold: Metres
    noise: Annotated[Number, Field(ge=0.001, le=100)]
    unit: Literal["m", "udre_sigmas"]


class Allocation(Block):
    vertical: Rate
    horizontal: Rate | None = None
    npa: Rate | None = None


class GeoBlock(PartBlock):
    gps_satellites: Annotated[Whole, Field(ge=1, le=100)]
    least_givei: Annotated[Whole, Field(ge=0, le=14)]
    nominal_bias_m: Metres
    geo_bias_m: Metres
    ionosphere: OverboundBlock
    storm: OverboundBlock
    troposphere: OverboundBlock
    receiver: OverboundBlock
    gps_udre: UdreTable
    geos: Annotated[list[Geo], Field(min_length=1, max_length=8)]
    monitors: dict[Annotated[str, among(FAULT_CASES, "a case")], MonitorBlock]
    missed_detection: FileBlock | None = None
    allocations: dict[Annotated[str, among(CASES, "a case")], Allocation]

    @model_validator(mode="before")
    @classmethod
    def _with_defaults(cls, values: Any) -> Any:
        return _merged(_merged(_defaults()["printed"], _defaults()["assumed"]), values)

    @cached_property
    def _miss_file(self) -> tuple[dict[str, MissTable], Reading | None]:
        if not (self.missed_detection and self.missed_detection.file):
            return {}, None
        geo = sorted({udrei for geo in self.geos for udrei in geo.udre})
        udreis = {
            case: sorted(self.gps_udre) if case.endswith("gps") else geo for case in FAULT_CASES
        }
        options = self.missed_detection.read_options("geo_biases.missed_detection")
        return read_missed_detection(Path(self.missed_detection.file), options, udreis)

    @property
    def miss_tables(self) -> dict[str, MissTable]:
        return self._miss_file[0]

    @property
    def readings(self) -> list[Reading]:
        return list(filter(None, [self._miss_file[1]]))

    def still_assumed(self) -> dict[str, Any]:
        """The inputs that the paper does not print and that still have our value."""
        current = dict(dotted(self.model_dump()))
        tabled = {
            f"monitors.{case}.{key}"
            for case in self.miss_tables
            for key in ("threshold", "noise", "unit")
        }
        assumed = {
            k: v for k, v in dotted(_defaults()["assumed"]) if current[k] == v and k not in tabled
        }
        for geo in self.geos:
            if geo.mt28 is None:
                assumed[f"geos.{geo.name}.mt28"] = "made up"
        return {key: value for key, value in assumed.items() if not key.endswith(".unit")}

    def overbounds(self, storm: bool = False) -> Overbounds:
        ionosphere = self.storm if storm else self.ionosphere
        troposphere, receiver = self.troposphere.resolved(), self.receiver.resolved()
        return Overbounds(ionosphere.resolved(), troposphere, receiver, self.nominal_bias_m)

    def gps_source(self) -> Source:
        return Gps(udre=self.gps_udre).source()

    def analysis(self) -> Analysis:
        def searched(name: str, source: Gps | Geo, bias_m: float) -> Ranging:
            nominal, storm = (
                _envelope(type(source), source.model_dump_json(), self.least_givei, shared)
                for shared in map(self.overbounds, (False, True))
            )
            return Ranging(name, nominal, storm, bias_m)

        monitors = {
            case: Monitor(
                None if isinstance(block.prior_per_hour, str) else block.prior_per_hour,
                block.threshold,
                block.noise,
                block.unit == "m",
                self.miss_tables.get(case),
            )
            for case, block in self.monitors.items()
        }
        geos = [searched(geo.name, geo, self.geo_bias_m) for geo in self.geos]
        gps = searched("GPS", Gps(udre=self.gps_udre), 0.0)
        return Analysis(gps, self.gps_satellites, geos, monitors)

    def check(self, source: str) -> None:
        where = f"{source}: geo_biases.geos"
        if len({geo.name for geo in self.geos}) < len(self.geos):
            raise InputError(f"{where}: two have the same name. Rename one.")
        if all(geo.retiring for geo in self.geos):
            raise InputError(f"{where}: at least one must not be retiring.")
        for geo in self.geos:
            seen = geo.source()
            if np.isnan(seen.elevation_deg).all() or seen.delta_udre.min() <= 0:
                raise InputError(
                    f"{where}: {quoted(geo.name)} must be visible from North America, with an MT28"
                    " factor above 0. Longitudes west are negative."
                )
        self.analysis()


Settings = GeoBlock
