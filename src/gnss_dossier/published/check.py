"""Every printed value of every paper beside its recomputation."""

from gnss_dossier.published import (
    milner2008,
    milner2016,
    pullen2006,
    walter2019_araim,
    walter2019_geo,
)
from gnss_dossier.published.printed import paper
from gnss_dossier.published.verdicts import Comparison, compare

_PAPERS = (milner2016, walter2019_araim, pullen2006, walter2019_geo, milner2008)
_RECOMPUTE = {module.KEY: module.recompute for module in _PAPERS}
PAPER_OF_PART = {module.PART: module.KEY for module in _PAPERS}


def check_paper(key: str) -> dict[str, list[Comparison]]:
    """The comparisons by table or section, in the paper's order."""
    computed = _RECOMPUTE[key]()
    places = dict.fromkeys(value.where for value in paper(key).values)
    return {where: compare(key, where, computed.get(where, {})) for where in places}


def check_all() -> list[Comparison]:
    return [item for key in _RECOMPUTE for items in check_paper(key).values() for item in items]
