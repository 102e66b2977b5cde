"""The providers' commitments, and a parameter set's changes to them."""

from functools import cache
from pathlib import Path
from typing import Any

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.params.history_keys import CommitmentBlock
from gnss_dossier.rates.commitment import Commitment
from gnss_dossier.readers.yaml_file import read_yaml


@cache
def known_constellations() -> dict[str, dict[str, Any]]:
    return read_yaml(Path(__file__).with_name("commitments.yml"))


def resolve_commitment(name: str, block: CommitmentBlock | None, source: str) -> Commitment:
    """The provider's commitment, with what the parameter set states in its place."""
    known = dict(known_constellations().get(name.lower(), {}))
    known.pop("name", None)
    stated = block.model_dump(exclude_none=True) if block else {}
    if stated.keys() & {"p_const", "wide_rate_per_hour"}:
        known |= {"p_const": None, "wide_rate_per_hour": None}
    values = {key: value for key, value in (known | stated).items() if value is not None}
    if stated and "source" not in stated:
        changed = f"{', '.join(stated)} from the parameter set"
        values["source"] = (
            f"{changed}; the rest: {known['source']}" if "source" in known else changed
        )
    # A probability and a rate are two ways to say the same, given the time to notify.
    mttn_hours = values.get("mttn_hours")
    if values.keys() & {"p_sat", "wide_rate_per_hour"} and mttn_hours is None:
        raise InputError(f"{source}: the key 'commitment.mttn_hours' is missing. Add it.")
    values.setdefault("wide_mttn_hours", mttn_hours)
    if "p_sat" in values:
        values["rate_per_hour"] = values.pop("p_sat") / mttn_hours
    if "wide_rate_per_hour" in values:
        values["p_const"] = values.pop("wide_rate_per_hour") * values["wide_mttn_hours"]
    if "rate_per_hour" not in values:
        raise InputError(
            f"{source}: constellation: {quoted(name)} is unknown. "
            f"{suggestion(name, known_constellations())} A constellation of your own needs "
            "'commitment.rate_per_hour'."
        )
    if values.get("p_const") == "none":
        del values["p_const"]
    return Commitment(**{"source": "the parameter set", **values})
