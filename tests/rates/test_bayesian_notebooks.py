"""The notebooks on the Bayesian bounds, as a student changes them and on unusual inputs."""

import in_process
import numpy as np
import pytest
from histories import history, study
from scipy import stats

from gnss_dossier.params.loading import load_set

WITH_A_HISTORY = [
    "01_foundations", "05_inference", "06_fault_history", "07_new_constellations",
    "08_discrete_events", "09_all_events", "a_prior_sensitivity", "findings",
]  # fmt: skip


def test_three_faults_change_the_numbers_and_the_captions():
    edit = ("seen = study.history.counts.total", "seen = 3")
    shown = in_process.run("bayesian_rates/05_inference", edits=[edit])
    assert "28 faults" not in shown.text
    assert "With 3 faults in 2,235,330 satellite-hours" in shown.text
    assert shown.text.count("for 3 faults") == 3
    bounds = shown.tables["classical_bounds"]
    expected = stats.gamma.isf(bounds["tail"], 3.5) / 2_235_330
    np.testing.assert_allclose(bounds.bayesian, expected)


@pytest.mark.parametrize(
    ("name", "old", "new", "phrase"),
    [
        ("01_foundations", "study.commitment.rate_per_hour", "1e-4", "amounts to 26 faults a year"),
        ("04_failure_rate_model", "8, 1.0, 20_000", "2.5, 2.0, 500", "both are 5;"),
        ("05_inference", "study.history.counts.total", "0", "Albert's prior is left out"),
        ("05_inference", "study.strictest_tail", "0.2", "at a confidence of 80%"),
        ("06_fault_history", "counts.total, counts.possibly_continuous", "3, 2", "with 3 faults"),
        ("06_fault_history", "study.history.exposure_hours", "1e6", "28 faults in 1,000,000"),
        ("07_new_constellations", "settings.planning_faults", "0", "with 0 continuous faults"),
        ("07_new_constellations", "study.strictest_tail", "0.2", "at a confidence of 80%"),
        ("08_discrete_events", "counts.possibly_discrete,", "3,", "The count here is 3 faults"),
        ("08_discrete_events", "settings.sample_hours", "6", "299,424 samples of 6 h"),
        ("09_all_events", "worst.discrete_faults", "1", "21 continuous and 1 discrete fault and"),
        ("a_prior_sensitivity", "study.history.counts.total", "3", "with 3 faults"),
    ],
)
def test_what_if(name, old, new, phrase):
    assert phrase in in_process.run(f"bayesian_rates/{name}", edits=[(old, new)]).text


@pytest.mark.parametrize(
    "changes",
    [
        ["faults=1", "prior=albert"],
        ["faults=0", "prior={shape: 0.01, satellite_hours: 1e9}", "tails=[0.3]"],
        ["faults=999", "tails=[0.5, 1e-15]", "bayesian_rates.sample_hours=0.01"],
        ["faults=40000", "prior=positive", "bayesian_rates.sample_hours=168"],
    ],
)
def test_the_worked_steps_agree_with_the_library(changes):
    unusual = load_set("gps", changes).study
    for name in WITH_A_HISTORY:
        assert in_process.run(f"bayesian_rates/{name}", unusual).tables


@pytest.mark.parametrize("name", ["06_fault_history", "07_new_constellations", "findings"])
def test_a_failed_assumption_gets_a_caution(name):
    burst = study(history(np.linspace(80_000, 81_000, 20)))
    assert "These bounds may be too low" in in_process.run(f"bayesian_rates/{name}", burst).text
