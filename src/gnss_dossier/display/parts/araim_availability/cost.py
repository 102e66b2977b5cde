"""The finding: what the recommendation costs, and what one more fault would."""

import math

import pandas as pd

from gnss_dossier.araim.operations import OPERATIONS
from gnss_dossier.display import words
from gnss_dossier.display.parts.araim_availability import sentences, support_words
from gnss_dossier.display.parts.araim_availability.support_words import amount
from gnss_dossier.display.prose import typeset
from gnss_dossier.params.service import COMMITTED, MORE_NARROW, MORE_WIDE, RECOMMENDED, Service
from gnss_dossier.params.support import DEFAULT, STATED

_NOTICEABLE = 0.001  # What a table shows.


def record(table: pd.DataFrame) -> dict[str, tuple[float, str]]:
    """On the recommended values, as `lpv_200_availability`."""
    return {
        f"{key}_{measure}".replace("-", "_").replace(".", "_"): (share, "share")
        for key, operation in OPERATIONS.items()
        for measure, share in table.loc[operation.name, RECOMMENDED].items()
    }


def _changes(table: pd.DataFrame, before: str, after: str) -> list[str]:
    """For each operation that moves: its availability, or else its coverage."""
    moved = table[(table[before] - table[after]).abs() >= _NOTICEABLE]
    return [
        f"the {measure} of {name} from {words.availability(row[before])} to"
        f" {words.availability(row[after])}"
        for (name, measure), row in moved.groupby(level=0, sort=False).head(1).iterrows()
    ]


def _effect(table: pd.DataFrame, before: str, after: str) -> str:
    changes = _changes(table, before, after)
    return f"takes {words.listing(changes)}" if changes else "moves no result by 0.1 points"


def _raised(service: Service, before: str, after: str) -> list[str]:
    old, new = (service.under(own).systems[0].used._asdict() for own in (before, after))
    raised = []
    for name in "p_sat", "p_const":
        if not math.isclose(old[name], new[name], rel_tol=1e-9):
            low, high = amount(old[name]), amount(new[name])
            change = "a little" if low == high else f"from {low} to {high}"
            raised.append(f"{support_words.QUANTITIES[name][0]} {change}")
    return raised


def finding(service: Service, table: pd.DataFrame) -> str:
    raised = _raised(service, COMMITTED, RECOMMENDED)
    cost = "As broadcast, the recommended values are the committed ones, so they cost nothing."
    if raised:
        effect = _effect(table, COMMITTED, RECOMMENDED)
        cost = f"The recommendation raises {words.listing(raised)}. That {effect}."
    further, free = [], []
    for scope, outlook in ("narrow", MORE_NARROW), ("wide", MORE_WIDE):
        if raised := _raised(service, RECOMMENDED, outlook):
            effect = _effect(table, RECOMMENDED, outlook)
            further.append(
                f"One more {scope} fault would raise {words.listing(raised)}, which {effect}."
            )
        else:
            free.append(scope)
    if free:
        further.insert(0, f"One more {' or '.join(free)} fault would cost no service.")
    paragraphs = f"{cost} {_served(table)}", " ".join(further)
    return "**What it costs.** " + "\n\n".join(map(typeset, paragraphs))


def _served(table: pd.DataFrame) -> str:
    shares = table.xs("availability", level=1)[RECOMMENDED]
    if (served := shares[shares >= 0.5]).empty:
        return "On the recommended values, no operation is available half the time."
    return (
        f"On the recommended values, {served.index[0]} is the hardest operation that is mostly"
        f" available: {words.availability(served.iloc[0])} of the time."
    )


def caption(service: Service) -> str:
    stated = service.settings.exclusion
    exclusion = {
        None: "RNP has exclusion of one satellite; a wide fault is detected, but not excluded",
        True: "All have exclusion of one satellite; a wide fault is detected, but not excluded",
        False: "None has exclusion, so RNP is optimistic",
    }
    return (
        f"ARAIM with {sentences.users(service)}, {sentences.sampling(service)}. *Availability* is"
        " the mean share of the day, and *coverage* the share of the world that reaches"
        f" {sentences.target(service)}. {exclusion[stated]}. Continuity is not computed."
    )


def notes(service: Service, table: pd.DataFrame) -> list[str]:
    """What a reader must know beside those numbers."""
    own, *others = service.systems
    said = [*support_words.cautions(service, vertical=True)]
    if service.study and (without := service.study.recommendation.p_const_without_commitment):
        said.append(
            "The recommended values here are for vertical use, with the commitment accepted."
            f" A P_const of {words.bound(without)}, without it, would give no more service."
        )
    rests = [f"{own.name} has a URA of {amount(own.used.ura_m)} m, from {own.source('ura_m')}"]
    for other in others:
        sources = {value.source for value in other.values.values()}
        whose = "default values" if sources == {DEFAULT} else f"values from {STATED}"
        rests.append(f"{other.name} is on {whose}, with a URA of {amount(other.used.ura_m)} m")
    said.append(f"{'. '.join(rests)}. The results depend strongly on these.")
    best = table.xs("availability", level=1).max(axis=1)
    if never := list(best.index[best < _NOTICEABLE]):
        said[-1] += f" They leave {words.listing(never)} out of reach even on the commitment."
    return [*map(typeset, said), support_words.SECOND_HAND]
