"""The bias model against simulated failures. The modes here are made up."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnss_dossier._support.errors import InputError
from gnss_dossier.params.loading import load_set
from gnss_dossier.params.parts.fmea_raim import RaimBlock
from gnss_dossier.raim import bias_model, model, simulation
from gnss_dossier.raim.bias_model import EDGES_M, FailureMode

HEADER = "mode,probability,per,type,size,growth,exposure\n"


@pytest.mark.parametrize(
    ("kind", "size", "growth"),
    [
        ("ramp", (0, 0), (10, 10)),
        ("ramp", (0, 0), (1e-9, 1080)),
        ("ramp", (120, 120), (5, 5)),
        ("step", (0, 30), (0, 0)),
        ("step", (45, 45), (0, 0)),
        ("noise", (13.7, 13.7), (0, 0)),
        ("wander", (0, 0), (4, 4)),
    ],
)
def test_each_type_against_simulated_arrivals(kind, size, growth):
    rng, rate, hours = np.random.default_rng(7), 0.01, 2e7
    onset = np.cumsum(rng.exponential(1 / rate, int(hours * rate)))
    lasts = np.full(onset.size, 4.0) if kind == "wander" else rng.uniform(1.5, 4, onset.size)
    # The satellite is looked at on every whole hour.
    age = (np.ceil(onset) - onset)[:, None] + np.arange(4)
    start, speed = (rng.uniform(*limits, (onset.size, 1)) for limits in (size, growth))
    bias = start + speed * age
    if kind in ("noise", "wander"):
        bias = np.abs(bias * rng.standard_normal(age.shape)) * (
            np.sqrt(np.pi / 2) if kind == "wander" else 1
        )
    seen = np.histogram(bias[age < lasts[:, None]], EDGES_M)[0] / onset[-1]
    ours = bias_model.bin_probabilities(FailureMode("", kind, rate, size, growth, (1.5, 4)))
    np.testing.assert_allclose(np.cumsum(ours), np.cumsum(seen), atol=0.007 * ours.sum())


@given(st.integers(1, 200), st.floats(0.001, 0.999))
def test_the_line_bounds_every_geometric_model(checks, chance):
    line = bias_model.still_undetected(np.linspace(1.5, 4, checks + 1), (1.5, 4))
    survival = (1 - chance) ** np.arange(checks + 1)  # Eq. 12.
    given_found = (survival - survival[-1]) / (1 - survival[-1])
    assert (given_found <= line + 1e-9).all()


def test_the_risk_against_simulation():
    geometry = RaimBlock().example_sky()
    sky, probabilities = model.solve_sky(*geometry), np.zeros(291)
    probabilities[12] = 0.01
    errors = np.random.default_rng(8).standard_normal((100_000, geometry[2].size))

    def simulated(bias_m):
        total = np.mean(np.abs(errors @ sky.vertical_m) > 16)
        for satellite, sigma in enumerate(geometry[2]):
            error, test = simulation.simulate(
                sky, errors, satellite, bias_m / sigma * sky.visibility[satellite]
            )
            total += 0.01 * np.mean(
                (np.abs(error) > 16) & (test < model.threshold(sky.freedom, 8e-6))
            )
        return total

    risk = bias_model.BiasRisk.of(sky, geometry[2], probabilities, 8e-6)
    assert simulated(12.5) <= risk.at(16) <= 1.5 * simulated(12.5)
    assert risk.at(risk.level_m(1e-7)) == pytest.approx(1e-7, rel=1e-3, abs=0)


@pytest.fixture
def load(tmp_path):
    def settings(key, text):
        (tmp_path / "table.csv").write_text(text)
        changes = [
            "parts=fmea_raim",
            f"fmea_raim.{key}={tmp_path / 'table.csv'}",
            "fmea_raim.uploads_per_day=2",
        ]
        return load_set("published", changes).parameters.fmea_raim

    return settings


def test_mixed_units_give_the_same_mode(load):
    rows = (
        "a,0.8766,SV / year,RAMP,,15 m/s,1.5-4 h\nb,1e-4,satellite-hour,ramp,,54km / hr,90 to 240"
        " min\nc,1.2e-3,upload,ramp,,54000 m/h,1.5–4 h\n"
    )
    for mode in load("failure_modes", (HEADER + rows).replace("–", "-")).modes():
        assert (mode.rate_per_hour, *mode.growth_m_per_hour, *mode.exposure_hours) == pytest.approx(
            (1e-4, 54000, 54000, 1.5, 4)
        )


def test_an_orbit_table_is_added_and_none_of_it_lost(load):
    settings = load("orbit_errors", "bias_m,probability\n20,2e-6\n40,1e-7\n")
    orbit = settings.orbit_probabilities()
    assert (orbit[19], orbit[20], orbit[-1], orbit.sum()) == pytest.approx(
        (0, 1e-7, 1e-7, 2.1e-6), abs=1e-18
    )
    assert settings.bias_probabilities() - RaimBlock().bias_probabilities() == pytest.approx(orbit)


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        (
            "failure_modes",
            HEADER + "a,1,satellite-yr,ramp,,1 m/s,2 h",
            "Did you mean 'satellite-year'",
        ),
        ("failure_modes", HEADER + "a,1,satellite-year,ramp,,1 m,2 h", "2.5 m/s"),
        ("failure_modes", HEADER + "a,1,satellite-year,step,30,,2 h", "30 m"),
        ("failure_modes", HEADER + "a,1,satellite-year,step,,1 m/s,2 h", "needs its size"),
        ("failure_modes", HEADER + "a,,satellite-year,step,3 m,,2 h", "or TBD"),
        ("failure_modes", HEADER + "a,1,satellite-year,step,3 m,,4-2 h", "lower end"),
        ("failure_modes", HEADER + "a,1,satellite-hour,step,3 m,,2 h", "overlap"),
        ("failure_modes", HEADER, "0 modes"),
        ("orbit_errors", "bias_m,probability\n5,0.1\n5,0.1", "must rise"),
        ("orbit_errors", "bias_m,probability\n5,0.9\n6,0.9", "at most 1"),
    ],
)
def test_bad_tables(load, key, text, message):
    with pytest.raises(InputError, match=message):
        load(key, text)
