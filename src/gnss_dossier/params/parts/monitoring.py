"""The settings of the part `monitoring`."""

from functools import cached_property
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.monitor.day.summary import Run, Summary
from gnss_dossier.params.fields import Line, NamedFile, Number, PartBlock, lowered
from gnss_dossier.readers.text import read_bytes

MAX_BYTES = 50_000_000


class MonitoringBlock(PartBlock):
    results: NamedFile | None = None  # Without one, the part runs on a generated day.
    constellation: Annotated[Line, BeforeValidator(lowered)] = "gps"
    b_nom_m: Annotated[Number, Field(ge=0, le=100)] = 0.75  # Assumed.
    correlation_hours: Annotated[Number, Field(ge=0.001, le=1000)] = 2.0  # Assumed.

    @cached_property
    def run(self) -> Run:
        """The run that `results` names, or else the generated day."""
        if self.results is None:
            # Imported here, so that `rates` does not pay for the whole monitor.
            from gnss_dossier.monitor.day.generated import generated_run

            return generated_run()
        path = Path(self.results.file)
        try:
            run = TypeAdapter(Run).validate_json(read_bytes(path, MAX_BYTES))
        except ValidationError:
            raise InputError(
                f"{path} is not a monitoring.json. Run `gnss-dossier monitor` again."
            ) from None
        if run.format != 1:
            raise InputError(f"{path} has format {run.format}. Upgrade gnss-dossier.")
        return run

    @property
    def summary(self) -> Summary:
        return self.run.constellations[self.constellation]

    def check(self, source: str) -> None:
        if self.constellation not in (known := self.run.constellations):
            cure = suggestion(self.constellation, known)
            raise InputError(
                f"{source}: monitoring.constellation: {quoted(self.constellation)} was not"
                f" monitored. {cure}"
            )


Settings = MonitoringBlock
