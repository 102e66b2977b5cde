"""The settings of the part `bayesian_rates`."""

from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from gnss_dossier._support.errors import InputError
from gnss_dossier.params.fields import Number, PartBlock, Rate, Satellites, Whole
from gnss_dossier.params.history_keys import HISTORY_KEYS

if TYPE_CHECKING:
    from gnss_dossier.params.study import Study


def no_posterior(source: str, lacking: str) -> InputError:
    """The error for a prior of shape 0 without a fault; `lacking` says where."""
    return InputError(
        f"{source}: prior: a prior of shape 0, such as Albert's, has no posterior when "
        f"{lacking}: its density cannot be normalised near a rate of zero. Use 'jeffreys'."
    )


class Settings(PartBlock):
    reads = (*HISTORY_KEYS, "prior", "tails")

    sample_hours: Annotated[Number, Field(ge=0.01, le=168)] = 48.0
    target_rate_per_hour: Rate | None = None
    planning_satellites: Satellites | None = None
    planning_faults: Annotated[Whole, Field(ge=0, le=20)] = 1

    def check_study(self, study: "Study") -> None:
        counts = study.history.counts
        if study.prior.shape == 0 and not counts.possibly_continuous:
            raise no_posterior(study.source, "the history has no continuous fault")
        if study.prior.shape == 0 and not self.planning_faults:
            raise no_posterior(study.source, "bayesian_rates.planning_faults is 0")
        samples = study.history.discrete_exposure_hours / self.sample_hours
        if counts.discrete > samples:
            raise InputError(
                f"{study.source}: bayesian_rates.sample_hours: the exposure holds {samples:.6g}"
                f" samples of {self.sample_hours:g} h, fewer than the {counts.discrete:,} discrete"
                " faults. Check the exposure, or shorten the sample."
            )
