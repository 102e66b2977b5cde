"""Every printed value of every paper beside its recomputation."""

from importlib import import_module

from gnss_dossier.params.catalogue import catalogue
from gnss_dossier.published.printed import paper
from gnss_dossier.published.verdicts import Comparison, compare

_PAPERS = {
    name: import_module(f"gnss_dossier.published.{part.paper}")
    for name, part in catalogue().items()
    if part.paper
}
_RECOMPUTE = {module.KEY: module.recompute for module in _PAPERS.values()}
PAPER_OF_PART = {name: module.KEY for name, module in _PAPERS.items()}


def check_paper(key: str) -> dict[str, list[Comparison]]:
    """The comparisons by table or section, in the paper's order."""
    computed = _RECOMPUTE[key]()
    places = dict.fromkeys(value.where for value in paper(key).values)
    return {where: compare(key, where, computed.get(where, {})) for where in places}


def check_all() -> list[Comparison]:
    return [item for key in _RECOMPUTE for items in check_paper(key).values() for item in items]
