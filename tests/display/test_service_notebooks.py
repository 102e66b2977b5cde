"""The notebooks on ARAIM availability and on the monitor, as a student would change them."""

import in_process
import pytest
from helpers import DATA

COARSE = {"grid_deg": 30, "step_s": 3600}


def araim(name, *edits, parameter_set="gps", **settings):
    shown = in_process.run(
        f"araim_availability/{name}",
        edits=edits,
        parameter_set=parameter_set,
        araim_availability=COARSE | settings,
    )
    shown.text = shown.text.replace("\u00a0", " ")
    return shown


@pytest.mark.parametrize(
    ("parameter_set", "values", "told"),
    [
        ("gps", "2e-5, 1.5", "$P$ = 6.32 × 10⁻⁵ and 2 h"),  # GPS sends a rate and a duration.
        ("gps", "1e-3, 1", "$P$ = 1 × 10⁻³ and 1 h"),  # Beyond the last step.
        ("galileo", "4e-6, 1", "$P$ = 5 × 10⁻⁶ and 1 h"),
        ("glonass", "4e-6, 1", "$P$ = 4 × 10⁻⁶ and 1 h"),
    ],
)
def test_another_probability_is_rounded_up_to_its_step(parameter_set, values, told):
    edit = "assessed.needed.p_sat, assessed.needed.mfd_sat_hours", values
    assert told in araim("01_support_data", edit, parameter_set=parameter_set).text


@pytest.mark.parametrize(
    ("p_sat", "p_const", "said"),
    [
        (0, 0, "the fault-free mode carries 100% of the risk"),
        (1e-4, 1e-4, "the mode that leaves out all of GPS"),
        (1e-5, 1e-3, "so there is no level"),
    ],
)
def test_one_sky_with_other_probabilities(p_sat, p_const, said):
    edit = "sky = told ", f"sky = told.with_probabilities({p_sat}, {p_const}) "
    text = araim("02_one_sky", edit).text
    assert said in text
    assert "the recommended values" not in text


def test_one_sky_for_another_operation():
    text = araim("02_one_sky", ('OPERATIONS["lpv-200"]', 'OPERATIONS["rnp-0.3"]')).text
    assert "The risks are those of RNP 0.3" in text
    assert "LPV-200" not in text


def test_the_simulation_names_the_values_that_it_used():
    edits = ("5e-3, 1e-2, 1000", "2e-3, 2e-2, 200"), ('= "lpv-250"', '= "lpv-200"')
    text = araim("03_integrity", *edits).text
    assert "for LPV-200 without exclusion" in text
    assert "P_sat = 2 × 10⁻³ and P_const = 0.02" in text
    assert "The levels keep their claim" in text


def test_the_coverage_follows_another_operation_and_target():
    edit = "service.operation, service.settings.coverage_target", '"rnp-0.3", 0.5'
    shown = araim("04_availability", edit)
    assert "RNP 0.3 on two frequencies, with exclusion" in shown.text
    assert "Continuity is not computed" in shown.text
    assert "hardest" not in shown.text
    assert "The coverage at 50% is 100.0%" in shown.text


def test_the_trade_off_follows_other_values():
    edits = ('    "p_sat": [1e-7, 1e-6, 1e-5, 3e-5, 1e-4],\n', ""), ('"], 1e-8', '"], 1e-4')
    shown = araim("05_trade_off", *edits)
    assert set(shown.tables["araim_trade"].varied) == {"p_const", "ura_m"}
    assert "for LPV-200 with P_const = 10⁻⁴" in shown.text


@pytest.mark.parametrize(
    ("parameter_set", "settings", "caveats"),
    [
        ("gps", {}, ["cannot be broadcast", "RNP has exclusion", "Galileo is on default values"]),
        ("galileo", {"exclusion": True}, ["The history is hypothetical", "All have exclusion"]),
        (
            "glonass",
            {"exclusion": False, "constellations": {"galileo": {"ura_m": 1.5}}},
            ["no bound either", "RNP is optimistic", "values from the parameter set"],
        ),
    ],
)
def test_the_finding_states_its_caveats(parameter_set, settings, caveats):
    text = araim("findings", parameter_set=parameter_set, **settings).text
    for caveat in [
        *caveats,
        "Continuity is not computed",
        "with the commitment accepted",
        "The results depend strongly on these",
        "out of reach even on the commitment",
        "not checked against the standards",
    ]:
        assert caveat in text


def test_the_cost_at_the_ura_of_vertical_studies_is_that_of_a_set_which_states_it():
    low = {"ura_m": 1.5, "ure_m": 1}
    usual, stated = (
        araim("findings"),
        araim("findings", constellations={"gps": low, "galileo": low}),
    )
    beside = usual.tables["service_cost_at_study_ura"]
    assert beside.equals(stated.tables["service_cost"].iloc[: len(beside)])
    assert "At a URA of 1.5 m" in usual.text
    assert "service_cost_at_study_ura" not in stated.tables


def test_the_conditions_stand_beside_the_findings():
    assert "may be a placeholder" in araim("findings", constellations=["beidou"]).text
    old_run = str(DATA / "format-1-monitor/params.yml")
    for name in "monitoring/findings", "summary/findings", "assessment/scope", "assessment/claims":
        assert "the service uses L1 and L5" in in_process.run(name, parameter_set=old_run).text


@pytest.mark.parametrize(
    ("errors", "said"),
    [("3, 30, 1", "is faulted"), ("0, 0, 0", "is not faulted"), ("-40, -3, -40", "is not faulted")],
)
def test_the_worst_user_of_another_sample(errors, said):
    assert said in in_process.run("monitoring/01_comparison", edits=[("3, 30, 1", errors)]).text


def test_the_overbound_follows_another_bias_and_confidence():
    edit = "settings.b_nom_m, settings.correlation_hours, 0.05", "0, 0.5, 0.01"
    shown = in_process.run("monitoring/03_overbound", edits=[edit])
    for said in "at least 0 m", "an assumed 0.5 h", "At 99% confidence":
        assert said in shown.text
    table = shown.variables["overbounds"]
    assert (table.b_nom_m >= table.mean_m.abs()).all()
    assert table.b_nom_m.min() < 0.75
    assert shown.variables["risk"]["Tails alone"] > 2 * shown.variables["assumed"]
    assert shown.variables["risk"]["Two steps"] < shown.variables["assumed"]


def test_an_older_run_says_that_it_has_no_weights_or_years():
    old_run = str(DATA / "format-1-monitor/params.yml")
    said = "samples are not weighted by time, and it has no years"
    assert said in in_process.run("monitoring/03_overbound", parameter_set=old_run).text


@pytest.mark.parametrize("name", ["01_comparison", "02_events", "03_overbound", "findings"])
def test_only_a_generated_run_is_labelled_so(name):
    old_run = str(DATA / "format-1-monitor/params.yml")
    assert "generated day" in in_process.run(f"monitoring/{name}").text
    assert "enerated" not in in_process.run(f"monitoring/{name}", parameter_set=old_run).text
