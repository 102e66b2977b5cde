"""The notebooks on RAIM, under a student's changes and on odd, made-up settings."""

import in_process
import pytest

COARSE = {"step_s": 3600, "grid_deg": 30, "places": [{"name": "*A*", "lat_deg": 10, "lon_deg": 20}]}
ODD = {
    "tiny risks": {"p_fa": 1e-12, "p_md": 1e-12, "ura_m": 0, "mask_deg": 0},
    "large risks, few satellites": {"p_fa": 0.1, "p_md": 0.1, "ura_m": 1000, "mask_deg": 30},
}
RISKS = "p_fa, p_md = settings.p_fa, settings.p_md"
LIMIT = "limit, ura_m = settings.alert_limit_m, settings.ura_m"


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("01_failure_modes", "settings.modes()", "settings.modes()[:1]", "add up to 1.2 × 10⁻⁵"),
        ("02_bias_model", "1e-5, 180, 36", "1e-5, 90, 36", "90 m an hour spends 40 s"),
        ("02_bias_model", "1e-5, 180, 36", "1e-5, 900, 5000", "starts at 2,000 m"),
        ("02_bias_model", "paper.EXAMPLE_RAMP.exposure_hours", "0.1, 0.1", "spends 0 s"),
        ("03_system_model", RISKS, "p_fa, p_md = 0.01, 0.05", "0.05 for a missed detection"),
        ("04_integration", "mismatch = 1.5", "mismatch = 1", "The correlation is then 0.0."),
        ("04_integration", "mismatch = 1.5", "mismatch = 10", "errors 10 times what its weight"),
        ("05_results", LIMIT, "limit, ura_m = 35, 1", "the alert limit of 35 m"),
        ("06_future_work", LIMIT, "limit, ura_m = 35, 1", "Availability at 35 m"),
    ],
)
def test_a_students_change_reaches_the_text(name, old, new, said):
    text = in_process.run(f"fmea_raim/{name}", edits=[(old, new)], fmea_raim=COARSE).text
    assert said in " ".join(text.split())


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("02_bias_model", "= settings.modes(),", "= [],"),
        ("05_results", LIMIT, "limit, ura_m = 35, 1"),
    ],
)
def test_changed_inputs_are_not_held_to_the_paper(name, old, new):
    assert "beside ours" in in_process.run(f"fmea_raim/{name}").text
    assert "beside ours" not in in_process.run(f"fmea_raim/{name}", edits=[(old, new)]).text


@pytest.mark.parametrize(
    "name", ["03_system_model", "04_integration", "05_results", "06_future_work", "findings"]
)
@pytest.mark.parametrize("settings", ODD)
def test_the_library_agrees_on_odd_settings(name, settings):
    assert in_process.run(f"fmea_raim/{name}", fmea_raim=COARSE | ODD[settings]).text


def test_what_is_not_counted_is_named():
    text = in_process.run("fmea_raim/01_failure_modes").text
    assert "*Meteor impact* has no known probability. *Bad ionosphere model upload* would" in text
    assert "No table of orbit errors adds to the list." in text
