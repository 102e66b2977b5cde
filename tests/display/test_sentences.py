"""The sentences of the first page, against numbers worked out again from made-up histories."""

import re
from datetime import date

import in_process
import numpy as np
import pytest
from histories import as_yearly_counts, days, history, study
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from gnss_dossier.display.parts.araim_probabilities import advice, evidence, reservations
from gnss_dossier.params.loading import load_set

SYMBOLS = advice.SYMBOLS
NUMBER = r"(\d[\d,]*(?:\.\d+)?(?: × 10[⁻⁰¹²³⁴-⁹]+)?(?: min\b)?)"
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", ",")


def numbers(pattern, text):
    """Those at the #s of the pattern, with minutes as hours. The pattern must be in the text."""
    found = re.search(pattern.replace("#", NUMBER), text.replace("\u00a0", " "))
    assert found, f"{pattern!r} is not in {text!r}"
    return [
        float(n.removesuffix(" min").translate(_PLAIN).replace(" × 10", "e"))
        / (60 if n.endswith("min") else 1)
        for n in found.groups()
    ]


def rounded_up(shown, value, digits=2):
    return value * (1 - 1e-9) <= shown <= value * (1 + 10 ** (1 - digits))


def random_study(seed):
    rng = np.random.default_rng(seed)
    period = days(rng.choice([20, 400, 1100, 1500, 2500, 4000, 7000]))
    narrow, wide = (
        (0.4 + rng.random(n) / rng.choice([200, 20]) if rng.random() < 0.2 else rng.random(n))
        ** rng.choice([1, 1, 1, 0.2])
        * period.hours
        for n in (rng.choice([0, 1, 3, 8, 20, 90]), rng.choice([0, 0, 1, 4, 12]))
    )
    known, mean = rng.choice([0, 0.5, 1]), rng.choice([0.3, 1.2, 9])
    lasted = [rng.exponential(mean) if rng.random() < known else None for _ in [*narrow, *wide]]
    log = history(narrow, wide=wide, duration_hours=lasted, period=period)
    return study(
        as_yearly_counts(log) if rng.random() < 0.25 else log,
        str(rng.choice(["gps", "galileo", "glonass"])),
        {"p_const": "none"} if rng.random() < 0.3 else None,
        service=str(rng.choice(["vertical", "horizontal"])),
    )


studies = st.integers(0, 10**6).map(random_study)


def durations_of(made_up, scope):
    faults = [f for f in made_up.history.faults or () if f.wide == (scope == "wide")]
    return [f.duration_hours for f in faults if f.duration_hours is not None]


@settings(max_examples=300)
@given(studies, st.sampled_from(["narrow", "wide"]))
def test_a_verdict_says_what_its_numbers_show(made_up, scope):
    """The state of the verdict says which clauses there must be, so none can go unchecked."""
    advised, said = made_up.recommendation, advice.grounds(made_up, scope)
    own, verdict = advised.by_scope[scope], advice.verdict(made_up, scope)
    faults, period = getattr(made_up.history.counts, scope), made_up.history.period
    hours = period.hours * (30 if scope == "narrow" else 1)
    assert f" is {own.status}" in verdict
    assert (f"({own.reason})" in verdict) == (own.status != "supported")
    reserved = own.status == "supported" and bool(advised.reservations[scope].names)
    assert ("with reservations" in verdict) == reserved
    assert numbers(f"{SYMBOLS[scope]} of #", verdict) == [pytest.approx(own.committed, 1e-9, 0)]
    against = own.reason == "contradicted" or bool(own.failings)
    if own.status == "supported":
        found = numbers("a rate of # per [a-z-]+, within the commitment’s rate of #", said)
        assert (faults + 0.5) / hours * 0.7 < found[0]
        assert rounded_up(found[0], own.estimated_rate_per_hour)
        assert own.estimated_rate_per_hour <= found[1] * 1.005
    if own.reason == "not shown yet" and not own.rate_holds:
        found = numbers("a rate of # per [a-z-]+, above the commitment’s rate of #", said)
        assert found[0] > found[1]
    if against and own.rate_contradicted:
        found = numbers(f"has # {scope} faults? where the commitment expects #", said)
        assert found == [faults, pytest.approx(own.committed_rate_per_hour * hours, rel=0.006)]
        assert stats.poisson.sf(faults - 1, found[1] / 1.006) <= 0.05
    long = own.reason == "not shown yet" and not own.duration_holds
    if long or (against and own.duration_contradicted):
        found = numbers("faults is #(?: h)?, against #", said)
        assert rounded_up(found[0], np.mean(durations_of(made_up, scope)), 3)
        assert found[0] > found[1]
    if own.share_decides:
        faulted, exposure, added = numbers("window: #(?: h)? in # satellite-hours, with #", said)
        share = (faulted + added * own.mttn_hours) / exposure
        assert share == pytest.approx(own.recommended, rel=0.011)
    if own.reason == "too short" and own.needed_years > 100:
        assert "No monitoring can show a value this low" in said
    elif own.reason == "too short" and not own.old_enough:
        found = numbers("at least # years?, and the history has #", said)
        watched = period.hours / (8766 if period.years >= 1 else 24)
        assert watched * 0.99 <= found[1] <= watched
        assert period.years < found[0]
    assert ("still consistent with" in said) == (own.reason == "not shown yet")
    assert ("no evidence against" in said) == (own.reason == "too short")
    if own.reason in ("not shown yet", "too short"):
        assert stats.poisson.sf(faults - 1, own.committed_rate_per_hour * hours) > 0.05
        assert ("a higher value" in said) == (own.recommended > own.committed)
        assert ("provider’s word" in said) == (own.recommended == own.committed)


@settings(max_examples=300)
@given(studies, st.sampled_from(["narrow", "wide"]))
def test_durations_and_bunches_are_those_of_the_log(made_up, scope):
    own, known = made_up.recommendation.by_scope[scope], durations_of(made_up, scope)
    said, faults = evidence.durations(made_up, scope), getattr(made_up.history.counts, scope)
    if faults:
        assert numbers("# of # durations known", said) == [len(known), faults]
    assert ("on trust" in said) == (not known)
    assert ("verdict would fail" in said) == (own.status == "supported" and faults > 0)
    if known:
        assert rounded_up(numbers("a mean of #", said)[0], np.mean(known), 3)
    if 0 < len(known) < faults and own.duration_holds and not own.share_decides:
        (room,) = numbers("above #(?: h)? for the rest", said)
        mean = (sum(known) + room * (faults - len(known))) / faults
        assert 0.99 <= mean / own.committed_mttn_hours <= 1 + 1e-9
    if said := evidence.bunching(made_up, scope):
        dates = [date.fromisoformat(day) for day in re.findall(r"\d{4}-\d\d-\d\d", said)]
        if made_up.history.by_year:
            years = range(dates[0].year, dates[-1].year + 1)
            inside = sum(getattr(made_up.history.by_year[year], scope) for year in years)
        else:
            onsets = (f.onset for f in made_up.history.faults if f.wide == (scope == "wide"))
            inside = sum(dates[0] <= onset.date() <= dates[-1] for onset in onsets)
        assert numbers("# of the #", said) == [inside, faults]
        assert ("no reason to withhold" in said) == (own.status != "withheld")
    assert (own.reason == "burst") == said.startswith("The burst")


@settings(max_examples=200)
@given(studies, st.sampled_from(["narrow", "wide"]))
def test_each_reservation_has_its_sentence_and_its_numbers(made_up, scope):
    advised, history = made_up.recommendation, made_up.history
    said, names = list(reservations.sentences(made_up, scope)), advised.reservations[scope].names
    assert len(said) == len(names)
    faults = getattr(history.counts, scope)
    if untimed := faults - len(durations_of(made_up, scope)):
        assert numbers("not known for # of #", said[0]) == [untimed, faults]
    if "last year" in names and history.faults:
        value, count = numbers(f"alone give {SYMBOLS[scope]} = #: # fault", " ".join(said))
        hours = min(8766, history.period.hours)
        ages = [history.period.hours - history.period.hours_to(f.onset) for f in history.faults]
        inside = [f for f, age in zip(history.faults, ages, strict=True) if age <= hours]
        assert count == sum(fault.wide == (scope == "wide") for fault in inside)
        least = (count + 0.5) * advised.by_scope[scope].mttn_hours / hours
        assert value >= min(least / (30 if scope == "narrow" else 1), 1) * (1 - 1e-9)


@settings(max_examples=200)
@given(studies)
def test_the_headline_and_its_notes_give_one_instruction(made_up):
    advised, notes = made_up.recommendation, " ".join(evidence.notes(made_up))
    usable, _, withheld = advice.headline(made_up).partition("Validation is withheld")
    for scope, own in advised.by_scope.items():
        (shown,) = numbers(
            f"{SYMBOLS[scope]} = #", withheld if own.status == "withheld" else usable
        )
        assert rounded_up(shown, own.recommended)
        assert (f"{SYMBOLS[scope]} has room" in notes) == (own.status == "supported")
    assert ("do not broadcast" in withheld) == bool(withheld)
    assert ("padded by one" in notes) == (made_up.history.period.years < 6)
    if not made_up.commitment.p_const:
        assert numbers("# satellites in view", advice.implied_commitment(made_up)) == [15]
    allowed = made_up.constellation == "GPS" and not made_up.history.counts.wide
    assert advice.horizontal_use(made_up).startswith("For horizontal use, GPS may") == allowed
    if advised.wide.status == "supported" and advised.spare_wide_faults > 1:
        most = made_up.history.counts.wide + numbers("room for # more wide", notes)[0] + 1.5
        assert most <= advised.wide.rate_per_hour * made_up.history.period.hours + 1e-9 < most + 1


@settings(max_examples=12)
@given(studies)
def test_the_notebooks_work_the_rule_as_the_library_does(made_up):
    """Each asserts that its own arithmetic agrees."""
    for name in "04_assertions", "06b_assumptions", "08b_durations_and_groups", "09_verdicts":
        in_process.run(f"araim_probabilities/{name}", made_up)
    worked = in_process.run("araim_probabilities/08_narrow_faults", made_up)
    assert rounded_up(
        *numbers("So P_sat = #", worked.text), made_up.recommendation.narrow.recommended
    )
    for name in "araim_probabilities/findings", "assessment/claims", "assessment/open_items":
        in_process.run(name, made_up)


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [
        ([], "too few to tell"),
        ([], "Take 1.6 × 10⁻⁵ only if you accept the provider’s commitment"),
        ([], "any fault in view may be wide, which gives 1.6 × 10⁻⁴"),
        ([], "GPS may take P_const as zero"),
        (["araim_probabilities.minimum_years=1"], "set to 1 year, in place of 3"),
        (["araim_probabilities.significance=0.01"], "set to 0.01, in place of 0.05"),
        (["commitment.p_const=none"], "16 satellites in view (assumed"),
        (["faults=3"], "A single total cannot show"),
    ],
)
def test_the_sentences_follow_the_settings(changes, phrase):
    gps = load_set("gps", changes).study
    said = [in_process.run("araim_probabilities/findings", gps).text, *evidence.notes(gps)]
    assert phrase in " ".join(" ".join(said).split())


def test_the_credible_bound_is_no_second_instruction():
    with_araim = in_process.run("bayesian_rates/findings").text
    alone = in_process.run("bayesian_rates/findings", edits=[("read_parts(globals())", "[]")]).text
    assert "Do not apply it to P_sat" in with_araim
    assert "Do not apply it" not in alone
    assert "whichever is larger" in alone
