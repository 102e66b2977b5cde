"""The LAAS priors, and the Kp record."""

from datetime import date

import in_process
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gnss_dossier import rates
from gnss_dossier._support.errors import InputError
from gnss_dossier.laas import priors, storms
from gnss_dossier.params.loading import load_set
from gnss_dossier.params.parts.laas_priors import LaasBlock
from gnss_dossier.readers.space_weather import read_kp, shipped_file


@given(st.integers(0, 50), st.integers(1, 5000), st.floats(1e-6, 0.5))
def test_eq_5_is_the_binomial_bound(events, quiet, tail):
    bound = priors.f_distribution_bound(events, events + quiet, tail)
    assert bound == pytest.approx(
        rates.clopper_pearson_bound(events, events + quiet, tail), rel=1e-7
    )
    assert stats.binom.cdf(events, events + quiet, bound) == pytest.approx(tail, rel=1e-5)


def test_rounding_up():
    assert [priors.round_up(x, 3) for x in (0.0025687, 0.00257, 9.999e-5)] == [
        0.00257,
        0.00257,
        1e-4,
    ]


def test_the_real_record_against_a_separate_count():
    record, period = read_kp(shipped_file()), LaasBlock().ionosphere.kp_period.resolved()
    assert period.hours == 2038 * 24
    assert record.storm_days(period, minus_counts=True) == [491, 204, 82, 30, 11]
    assert record.storm_days(period, minus_counts=False) == [364, 148, 63, 23, 3]
    assert sum(span.hours for span in record.cycles().values()) == record.period.hours


def test_cycles_start_at_the_sunspot_minima_of_the_same_file():
    record = read_kp(shipped_file())
    lines = shipped_file().read_text().split("BEGIN OBSERVED\n")[1].splitlines()
    spots = [int(line.split()[25]) for line in lines[: record.daily_peak.size]]
    smooth = np.convolve(spots, np.ones(365), "same")
    for start in list(storms.CYCLE_STARTS.values())[1:]:
        day = (start - record.period.start).days
        assert abs(smooth[day - 900 : day + 900].argmin() - 900) < 135


LINE = "2001 01 {:02} 2285 20 10 10 10 10 10 10 10 {} 137 4\n"  # Made up.


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (LINE.format(1, 67) + LINE.format(3, 70), "line 3: 2001-01-03 does not follow"),
        (LINE.format(1, 95), "line 2: expected"),
        (LINE.format(1, 67)[:30] + "\n", "line 2: expected"),
        ("", "no observed day"),
    ],
)
def test_bad_records(tmp_path, body, message):
    (tmp_path / "kp.txt").write_text(f"BEGIN OBSERVED\n{body}END OBSERVED\n")
    with pytest.raises(InputError, match=message):
        read_kp(tmp_path / "kp.txt")


def test_a_record_of_ones_own(tmp_path):
    (tmp_path / "kp.txt").write_text(
        f"BEGIN OBSERVED\r\n{LINE.format(1, 67)}END OBSERVED\r\n", "utf-16"
    )
    changes = [f"kp_record={tmp_path / 'kp.txt'}", "kp_period={start: 2001-01-01, end: 2001-01-01}"]
    ionosphere = load_set(
        "laas", [f"laas_priors.ionosphere.{c}" for c in changes]
    ).parameters.laas_priors.ionosphere
    assert ionosphere.read_kp().period.start == date(2001, 1, 1)
    assert ionosphere.read_kp().storm_days(ionosphere.kp_period.resolved(), True) == [1, 1, 1, 0, 0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("ionosphere.credits=[{name: a, factor: 3/2}]", "less than or equal to 1"),
        ("ionosphere.kp_period.start=1970-13-01", "not a day"),
        ("ionosphere.kp_period.end=2190-01-01", "the Kp record covers"),
        ("ionosphere.days=2", "fewer than"),
    ],
)
def test_bad_settings(change, message):
    with pytest.raises(InputError, match=message):
        load_set("laas", [f"laas_priors.{change}"])


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({}, None),
        ({"service_failures": {"per_year": 30}}, "1.43 × 10⁻⁴ from the service failures"),
        ({"signal_deformation": {"faults": 300}}, "from signal deformation"),
    ],
)
@pytest.mark.parametrize("name", ["03_service_failures", "findings"])
def test_a_standard_rate_below_a_computed_one_gets_a_caution(name, settings, named):
    text = in_process.run(f"laas_priors/{name}", laas_priors=settings).text
    assert ("is not conservative" in text) == bool(named)
    assert named is None or named in text


def test_an_alternative_is_called_less_cautious_only_if_it_lowers_the_prior():
    settings = {"signal_deformation": {"years": 20, "satellites": 27, "in_view": 8}}
    text = in_process.run("laas_priors/04_signal_deformation", laas_priors=settings).text
    assert (
        "For tail, the alternative is less cautious than the value used."
        " For years watched and satellites in view, the alternative is more cautious than the value"
        " used. For satellites in orbit, the alternative is no different."
    ) in text


@pytest.mark.parametrize(
    ("name", "old", "new", "phrase"),
    [
        ("02_allocation", "settings.integrity_risk,", "4e-7,", "gives each 5.0 × 10⁻⁸"),
        ("03_service_failures", "settings.service_failures.per_year", "30", "1.43 × 10⁻⁴ from"),
        ("04_signal_deformation", "given.faults", "0", "0 faults, the bound at 95% is 6.0 × 10⁻⁸"),
        ("05_ionosphere", "ionosphere.threatening_days", "9", "For 9 days in 2,038"),
        ("05_ionosphere", "credit.factor for", "0.5 for", "The chain of credits"),
        ("06_specific_risk", "settings.allocation", "1e-9", "allocation of 1.0 × 10⁻⁹"),
    ],
)
def test_what_if(name, old, new, phrase):
    assert phrase in in_process.run(f"laas_priors/{name}", edits=[(old, new)]).text


def test_the_worked_steps_hold_with_no_event_and_no_credit():
    settings = {
        "signal_deformation": {"faults": 0, "tail": 1e-15, "years": 1000},
        "ionosphere": {"threatening_days": 0, "credits": []},
    }
    for name, phrase in {
        "04_signal_deformation": "With 0 faults",
        "05_ionosphere": "No credit is taken here",
        "06_specific_risk": "the two views agree",
        "findings": "with no credit. Under",
    }.items():
        assert phrase in in_process.run(f"laas_priors/{name}", laas_priors=settings).text
