"""The wording that several sections on ARAIM availability, or the course, share."""

from collections.abc import Iterable

from gnss_dossier.araim.levels import Levels
from gnss_dossier.araim.operations import LIMITS, Operation
from gnss_dossier.araim.survey import Availability
from gnss_dossier.display import show, words
from gnss_dossier.display.parts.araim_availability import support_words
from gnss_dossier.params.service import Service

LIMIT_NAMES = dict(zip(LIMITS, ("VPL", "HPL", "EMT", "accuracy"), strict=True))


def refusals(found: Iterable[Availability]) -> None:
    """Show a caution if any sky had too many fault modes to be worked."""
    if skies := max(result.too_many_modes for result in found):
        show.text(support_words.too_many_modes(skies), "caution")


def sampling(service: Service) -> str:
    """The grid, the step and the mask of a survey."""
    return (
        f"on a grid of {service.grid_deg:g} degrees, every {service.step_s:g} s for a day, with a"
        f" mask of {service.settings.mask_deg:g} degrees"
    )


def users(service: Service) -> str:
    """As 'GPS and Galileo on two frequencies'."""
    names = words.listing(system.name for system in service.systems)
    return f"{names} on {support_words.SIGNALS[service.settings.signals]}"


def within_limits(levels: Levels, operation: Operation) -> str:
    """Whether one sky is available, and if not, which limits it is over."""
    each = zip(LIMIT_NAMES.values(), levels, operation.limits_m, strict=True)
    over = [name for name, level_m, limit_m in each if level_m > limit_m]
    if not over:
        return f"With detection only, this sky is within every limit of {operation.name}."
    return (
        f"With detection only, this sky is not available for {operation.name}: it is over the limit"
        f" on {words.listing(over)}."
    )
