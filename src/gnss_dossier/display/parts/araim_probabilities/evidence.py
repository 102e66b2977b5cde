"""What stands beside the verdicts: bunching, tests, durations and the margin."""

from decimal import ROUND_FLOOR

from gnss_dossier.display import words
from gnss_dossier.display.parts.araim_probabilities.advice import SYMBOLS
from gnss_dossier.params import Study
from gnss_dossier.rates.assumptions import ENOUGH_FAULTS, bunching_p_value, closest_run
from gnss_dossier.rates.rule import YOUNG_YEARS
from gnss_dossier.rates.verdict import BURSTING, SUPPORTED, WITHHELD

# A run is worth a word if the history's own mean rate would seldom give it.
_NOTABLE = 0.05


def bunching(study: Study, scope: str) -> str:
    history, advised, wide = study.history, study.recommendation, scope == "wide"
    probability = advised.by_scope[scope]
    onsets = history.wide_onsets if wide else history.narrow_onsets
    burst, at = BURSTING in probability.failings, advised.rule.positions(onsets, wide)
    expected = probability.rate_per_hour * probability.exposure_hours if burst else onsets.dated
    run = closest_run(at, expected) if history.is_dated else None
    if run is None or (not burst and (run.probability > _NOTABLE or probability.failings)):
        return ""
    earliest, latest = onsets.each()
    days = earliest[run.first] // 24, latest[run.first + run.faults - 1] // 24
    first, last = (history.period.day_at(24 * day) for day in days)
    # All that began on those days, since the run's size is only the nearest of those tried.
    inside = int(((earliest // 24 >= days[0]) & (latest // 24 <= days[1])).sum())
    when = f"on {first}" if first == last else f"from {first} to {last}"
    which = f"dated {scope}" if onsets.undated else scope
    said = f"{inside:,} of the {onsets.dated:,} {which} faults began {when}."
    if burst:
        return f"The burst: {said}"
    return (
        f"Bunching: {said} Given their number, independent faults would bunch so with a chance of"
        f" at most {words.up(bunching_p_value(at))}. The rate used allows it, so it is no reason to"
        " withhold."
    )


def tests(study: Study) -> str:
    """How far the tests go, for the scopes that they do not withhold."""
    history, said = study.history, []
    passed = {
        scope: probability
        for scope, probability in study.recommendation.by_scope.items()
        if probability.faults and probability.status != WITHHELD
    }
    if passed:
        said.append(f"No test of the {words.listing(passed)} faults rejects.")
    if few := [scope for scope, p in passed.items() if p.faults < ENOUGH_FAULTS]:
        which = "The faults" if len(few) == len(passed) else f"The {few[0]} ones"
        said.append(f"{which} are too few to tell, though, unless a departure is gross.")
    if passed and history.faults is None:
        said.append(
            "Yearly counts cannot show a burst within a year, nor repeats on a satellite. A sliding"
            " window counts every year that it touches, so dates could lower the narrow rate."
        )
    elif "narrow" in passed and not history.faults_by_satellite:
        said.append("The log names no satellite, so repeats on one cannot be tested.")
    return " ".join(said)


def durations(study: Study, scope: str) -> str:
    """How many are known, and how long they could be before the verdict fails."""
    probability = study.recommendation.by_scope[scope]
    faults, known, seen = probability.faults, probability.durations_known, probability.durations
    committed = probability.committed_mttn_hours
    if not faults:
        return (
            f"No {scope} fault was seen, so its time to notify of {words.duration(committed)} is"
            " taken on trust."
        )
    said = f"{scope.capitalize()} faults: {known:,} of {faults:,} durations known"
    if seen is None:
        said += ", so the time to notify is taken on trust."
    elif seen.open_ended:
        said += (
            f". With {seen.open_ended:,} more whose end is not known on every satellite, the mean"
            f" is at least {words.duration(seen.mean_hours)}."
        )
    else:
        longest = f" and at most {words.duration(seen.longest_hours)}" if known > 1 else ""
        said += f", with a mean of {words.duration(seen.mean_hours)}{longest}."
    if not probability.duration_holds:
        return f"{said} Any mean above {words.duration(committed)} denies support."
    if probability.share_decides:
        return said
    effect = "The verdict would fail" if probability.status == SUPPORTED else "The value would rise"
    said += f" {effect} at a mean above {words.duration(committed)}"
    if seen and seen.count < faults:
        room = (faults * committed - seen.count * seen.mean_hours) / (faults - seen.count)
        said += f", that is, above {words.duration(room, ROUND_FLOOR)} for the rest"
    sooner = ", or sooner if the long ones fall in one window" if scope == "narrow" else ""
    return f"{said}{sooner}."


def padding(study: Study) -> str:
    if not study.recommendation.narrow.padding:
        return ""
    return (
        f"The history is under {YOUNG_YEARS:g} years long, so its narrow count is padded by one"
        " fault."
    )


def margin(study: Study) -> str:
    """How many more faults a supported rate could take. The padding is no part of that."""
    advised, said = study.recommendation, []
    spare = {"narrow": advised.spare_narrow_faults, "wide": advised.spare_wide_faults}
    where = {
        "narrow": f" in the worst window of {words.window(advised.windows.months)}",
        "wide": "",
    }
    for scope, probability in advised.by_scope.items():
        if probability.status == SUPPORTED:
            room = spare[scope] - probability.padding
            more = words.counted(room, f"more {scope} fault") if room else f"no more {scope} faults"
            said.append(f"{SYMBOLS[scope]} has room for {more}{where[scope]}")
    return f"{', and '.join(said)}, if the tests still pass." if said else ""


def notes(study: Study) -> list[str]:
    """What a reader needs beside the verdicts, a short paragraph to a topic."""
    topics = [
        [*(bunching(study, scope) for scope in SYMBOLS), tests(study)],
        [durations(study, scope) for scope in SYMBOLS],
        [padding(study), margin(study)],
    ]
    return [" ".join(filter(None, topic)) for topic in topics if any(topic)]
