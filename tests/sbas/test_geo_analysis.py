"""The seven cases against a plain search, and their settings. All inputs here are made up."""

from dataclasses import replace

import in_process
import numpy as np
import pytest
from scipy import stats

from gnss_dossier import sbas
from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError
from gnss_dossier.params.loading import load_set
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.sbas import ranging
from gnss_dossier.sbas.analysis import CASES

DEFAULTS = GeoBlock.model_validate({})
ANALYSIS = DEFAULTS.analysis()
TABLE = (bundled.PARAMS / "geo-missed-detection.csv").read_text()


def plain_search(analysis, geo, standing_m, missed):
    """Every satellite listed singly, and every bias to the centimetre."""
    source = analysis.source(geo)
    healthy = [analysis.gps] * (analysis.gps_satellites - (geo is None)) + [
        g for g in analysis.geos if g is not source
    ]
    alpha, gamma = np.transpose([other.worst(False) for other in healthy])
    bias, own, worst = np.arange(0, 20, 0.01), source.nominal, 0
    for udrei, a, sigma, ratio in zip(
        own.udrei, own.alpha, own.broadcast_m, own.bias_ratio, strict=True
    ):
        faulted = a * (ratio + (standing_m + bias[:, None]) / sigma)
        p = sbas.exceedance_probability(
            [a, *alpha], np.hstack([faulted, np.tile(gamma, (bias.size, 1))]), 5.33
        )
        worst = max(worst, (np.where(p >= 0.5, 1, p) * missed(int(udrei), bias)).max())
    return worst


def gaussian(udrei, bias):
    return stats.norm.cdf((2.2 - bias / ranging.UDRE_VARIANCE[udrei] ** 0.5) / 0.28)


@pytest.mark.parametrize(
    ("case", "geo", "standing_m", "missed", "prior"),
    [
        ("sqm_gps", None, 0, gaussian, 1e-4 / 24),
        ("udre_geo", 1, 2.5, gaussian, 1),
        ("ccc_geo", 2, 0, lambda _, bias: stats.norm.cdf((2.5 - bias) / 0.643), 1),
    ],
)
def test_the_worst_fault_against_a_plain_search(case, geo, standing_m, missed, prior):
    expected = prior * plain_search(ANALYSIS, geo, standing_m, missed)
    assert ANALYSIS.worst_fault(case, "vertical", geo).risk / expected == pytest.approx(1, rel=2e-3)


def test_a_table_is_read_on_the_cautious_side():
    analysis = load_set("geo").parameters.geo_biases.analysis()
    monitor = analysis.monitors["udre_geo"]
    assert monitor.missed(10, np.array([0, 3, 3.01, 4, 99])).tolist() == [1, 1, 0.5, 0.5, 1e-10]
    expected = plain_search(analysis, 0, 2, monitor.missed)
    assert 1 - 1e-9 <= analysis.worst_fault("udre_geo", "vertical", 0).risk / expected < 1.2


def test_eqs_8_to_10_by_hand():
    shared = ranging.Overbounds(
        ranging.Overbound(0.1, 0.5), ranging.Overbound(0, 1), ranging.Overbound(-0.5, 1), 0.25
    )
    errors = ranging.range_errors_m(
        np.array([4.0, 2, 2, 1]), ranging.Overbound(-0.25, 0.25), shared
    )
    assert errors == pytest.approx((5, 7**0.5, 1.95))


def test_mt28_scales_and_rounds():
    geo = {"name": "A", "longitude_deg": -100, "udre": {10: {"mean": 0, "sigma": 0.2}}}
    mt28 = {"e": [[0] * 4] * 3 + [[0, 0, 0, 3]], "scale_exponent": 4, "c_covariance": 0.5}
    source = GeoBlock.model_validate({"geos": [geo | {"mt28": mt28}]}).geos[0].source()
    assert (source.delta_udre == 1.75).all()
    assumed = GeoBlock.model_validate({"geos": [geo]}).geos[0].source()
    assert assumed.delta_udre.min() == pytest.approx(1)
    assert assumed.elevation_deg[25, 70] == pytest.approx(43.8, abs=0.1)  # 40 N, on its meridian.


@pytest.mark.parametrize("case", CASES)
def test_the_largest_bias_uses_up_the_allocation(case):
    largest = ANALYSIS.largest_geo_bias_m(case, "vertical", 1e-9)
    risks = [
        replace(ANALYSIS, geos=[replace(g, bias_m=b) for g in ANALYSIS.geos]).risk(case, "vertical")
        for b in (largest, largest + 0.02)
    ]
    assert risks[0] <= 1e-9 < risks[1]
    assert ANALYSIS.largest_geo_bias_m(case, "vertical", 1e-99) is None


def test_a_supplied_input_is_no_longer_called_assumed():
    assumed = load_set("geo").parameters.geo_biases.still_assumed()
    assert {"receiver.sigma", "monitors.sqm_gps.noise", "geos.East.mt28"} <= assumed.keys()
    assert not {"storm.sigma", "monitors.udre_gps.noise", "geos.West.mt28"} & assumed.keys()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TABLE.replace(",p_md", ",p"), "no column 'p_md'"),
        (
            "\n".join(line for line in TABLE.splitlines() if ",gps,5," not in line),
            "0 rows for UDREI 5",
        ),
        (TABLE.replace("geo,10,4,0.05", "geo,10,4,0.9"), "p_md must not"),
        (TABLE.replace("geo,10,4,0.05", "geo,10,4,5"), "from 0 to 1"),
        (TABLE.replace("geo,10,4,0.05", "geo,10,4,"), "blank"),
        (TABLE.replace("geo,10,4,", "geo,7,4,"), "UDREI 7 has no overbound"),
        (TABLE.replace("udre,geo", "udr,geo"), "not a case"),
        ("monitor,satellite,udrei,bias_m,p_md\n", "no rows"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_tables(tmp_path, table, message):
    (tmp_path / "table.csv").write_text(table)
    with pytest.raises(InputError, match=message):
        load_set("geo", [f"geo_biases.missed_detection={tmp_path / 'table.csv'}"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("monitors.udre_gsp.noise=1", "Did you mean 'udre_gps'"),
        ("monitors.udre_gps.nois=1", "Did you mean 'noise'"),
        ("monitors.udre_gps.prior_per_hour=2", "or 'always'"),
        (
            "geos=[{name: A, longitude_deg: 100, udre: {10: {mean: 0, sigma: 1}}}]",
            "west are negative",
        ),
        ("geos=[{name: A, longitude_deg: -99}]", "udre' is missing"),
        ("storm.sigma=0", "greater than or equal to 0.001"),
    ],
)
def test_bad_settings(change, message):
    with pytest.raises(InputError, match=message):
        load_set("geo", [f"geo_biases.{change}"])


def test_the_operational_mt28_against_maast():
    """Figures from a separate calculation with MAAST's formula and matrices."""
    sources = [geo.source() for geo in DEFAULTS.geos]
    factors = np.concatenate([s.delta_udre[np.isfinite(s.elevation_deg)] for s in sources])
    assert (factors.min(), factors.max()) == pytest.approx((1.1, 9.3), abs=0.05)
    assert ANALYSIS.risk("fault_free", "vertical") == pytest.approx(1.4e-6, abs=0.05e-6)
    assert not any(key.startswith("geos.") for key in DEFAULTS.still_assumed())


def test_the_implied_terms_invert_the_simple_bound():
    """The notebook itself puts each pair back through eq. 7."""
    inferred = in_process.run("geo_biases/03_fault_free").tables["geo_implied"].iloc[0]
    assert (inferred.alpha, inferred.bias_term) == pytest.approx((1.66, 0.49), abs=0.005)


def test_an_input_passes_at_its_stated_value_and_not_a_step_before():
    def passes(key, value):
        changed = load_set("published", ["parts=geo_biases", f"geo_biases.{key}={value}"])
        return changed.parameters.geo_biases.analysis().risk("fault_free", "vertical") <= 6.66e-10

    found = in_process.run("geo_biases/07_summary").variables["found"]
    found = {row["input"]: row["passes_at"] for row in found if row["case"] == "fault_free"}
    for key, step in ("storm.sigma", 0.6 / 50), ("least_givei", -1):
        assert passes(key, found[key])
        assert not passes(key, found[key] + step)
    assert found["nominal_bias_m"] is None
    assert not passes("nominal_bias_m", 0)
    assert "ionosphere.sigma" not in found  # The storm decides this case.
