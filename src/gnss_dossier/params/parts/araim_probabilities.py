"""The settings of the part `araim_probabilities`."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.params.fields import Line, Number, PartBlock, Satellites, Whole, lowered
from gnss_dossier.params.history_keys import HISTORY_KEYS, HistoryBlock
from gnss_dossier.rates.groups import has_column
from gnss_dossier.rates.rule import MINIMUM_YEARS, SIGNIFICANCE
from gnss_dossier.rates.windows import advised_months

if TYPE_CHECKING:
    from gnss_dossier.params.study import Study


class Settings(PartBlock):
    reads = HISTORY_KEYS  # The method fixes its own prior.

    service: Annotated[Literal["vertical", "horizontal"], BeforeValidator(lowered)] = "vertical"
    window_months: Annotated[Number, Field(ge=0.01)] | None = None
    wide_padding: Annotated[Whole, Field(ge=1, le=20)] = 1
    satellites_in_view: Satellites | None = None
    significance: Annotated[Number, Field(ge=0.001, le=0.5)] = SIGNIFICANCE
    minimum_years: Annotated[Number, Field(ge=0, le=100)] = MINIMUM_YEARS
    group_by: Line | None = None
    group_satellites: dict[Line, Annotated[Number, Field(gt=0)]] = Field(default_factory=dict)
    history: HistoryBlock | None = None

    @model_validator(mode="after")
    def _groups_have_a_column(self) -> Self:
        if self.group_satellites and not self.group_by:
            raise ValueError("'group_satellites' needs 'group_by'. Add it.")
        return self

    def check_study(self, study: "Study") -> None:
        history = study.history
        where = f"{study.source}: araim_probabilities"
        if study.commitment.mttn_hours is None:
            raise InputError(
                f"{where} needs 'commitment.mttn_hours', the mean time to notify. Add it."
            )
        if (self.window_months or 0) > (longest := advised_months(history)):
            raise InputError(
                f"{where}.window_months: the one-third rule allows this history a window of "
                f"{longest:.3g} months. Shorten it, or leave it out."
            )
        if self.group_by and history.faults is None:
            raise InputError(f"{where}.group_by needs a fault log, not counts. Remove it.")
        if self.group_by and not has_column(history, self.group_by):
            columns = ["satellite", "kind", *(history.faults or ())[0].records[0].remarks]
            raise InputError(
                f"{where}.group_by: the log has no filled column {quoted(self.group_by)}. "
                f"{suggestion(self.group_by, columns)}"
            )
        if (grouped := sum(self.group_satellites.values())) > history.satellites * 1.001:
            raise InputError(
                f"{where}.group_satellites: they add up to {grouped:g}, but the history has a mean"
                f" of {history.satellites:.4g} satellites. Give each group's mean over the period."
            )
