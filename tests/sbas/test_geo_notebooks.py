"""The notebooks on GEO biases, under a student's changes and on odd, made-up settings."""

import in_process
import pytest

ZERO_MEANS = {name: {"mean": 0} for name in ("ionosphere", "storm", "troposphere", "receiver")}
UDRE = {10: {"mean": 0, "sigma": 0.2}}
ONE_GEO = {"geos": [{"name": "*A* {{ k }}", "longitude_deg": -100, "udre": UDRE}], "gps_udre": UDRE}
BLIND = {"threshold": 100, "noise": 100, "prior_per_hour": 0.9}
ODD = {
    "no bias, blind monitors": {
        **ONE_GEO,
        **ZERO_MEANS,
        "nominal_bias_m": 0,
        "geo_bias_m": 0,
        "gps_satellites": 1,
        "monitors": dict.fromkeys(["ccc_geo", "sqm_geo", "udre_gps"], BLIND),
    },
    "a bias beyond the level": {**ONE_GEO, "geo_bias_m": 100, "least_givei": 14},
    "risks that underflow": {
        **ONE_GEO,
        **{name: {"sigma": 0.001} for name in ZERO_MEANS},
        "least_givei": 13,
        "gps_satellites": 100,
    },
}
SECTIONS = [
    "02_error_models", "03_fault_free", "04_ccc_faults", "05_sqm_faults", "06_udre_faults",
    "07_summary", "a_optimal_bound", "findings",
]  # fmt: skip
BIAS = "geo_bias_m = settings.geo_bias_m"


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("01_error_bound", "alpha, k = 3,", "alpha, k = 2,", r"satellites with $\alpha$ = 2."),
        ("02_error_models", "= settings.geo_bias_m, settings.least_givei", "= 1, 11", "GIVEI 11"),
        (
            "03_fault_free",
            "= settings.geo_bias_m, settings.gps_satellites",
            "= 1, 8",
            "8 GPS satellites and 4 GEOs biased by 1 m",
        ),
        ("04_ccc_faults", "worst.pair, worst.bias_m", "worst.pair, 2.5", "probability of 5.0 ×"),
        ("04_ccc_faults", 'operation = "ccc_geo"', 'operation = "ccc_gps"', " m on GPS, at UDREI"),
        ("05_sqm_faults", "worst.pair, worst.bias_m", "worst.pair, 3", "The user has 5.50 m"),
        ("06_udre_faults", "nominal, 40", "nominal, 7", "try 7 sizes"),
        ("07_summary", BIAS, "geo_bias_m = 0.5", "Every case is within its vertical allocation on"),
        ("a_optimal_bound", "gamma = 1\n", "gamma = 2\n", r"$\gamma$ equal to 2."),
        ("a_optimal_bound", "gamma = 1\n", "gamma = 0\n", "by 0 powers of ten"),
    ],
)
def test_a_students_change_reaches_the_text(name, old, new, said):
    text = in_process.run(f"geo_biases/{name}", edits=[(old, new)]).text
    assert said in " ".join(text.split())
    assert "beside ours" not in text


@pytest.mark.parametrize("name", SECTIONS)
@pytest.mark.parametrize("settings", ODD)
def test_the_library_agrees_on_odd_settings(name, settings):
    assert in_process.run(f"geo_biases/{name}", geo_biases=ODD[settings]).text


def test_a_supplied_table_is_worked_by_hand_too():
    shown = in_process.run(
        "geo_biases/05_sqm_faults", edits=[('= "sqm_geo"', '= "udre_geo"')], parameter_set="geo"
    )
    assert shown.variables["p_md"] in shown.variables["misses"]


def test_the_finding_lists_each_case_above_its_allocation():
    text = in_process.run("geo_biases/findings").text
    assert "Above it: Fault-free, by a factor of 2,200; UDRE fault on a GEO, by a factor of" in text
    assert (
        "Above it" not in in_process.run("geo_biases/findings", geo_biases={"geo_bias_m": 0}).text
    )
