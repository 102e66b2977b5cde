"""The command `araim`, and the support data that it takes from a set."""

import json
import math
import re

import numpy as np
import pytest
from helpers import DATA, page_text, pdf_pages, results, rows
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gnss_dossier._support.errors import InputError
from gnss_dossier.araim import broadcast
from gnss_dossier.araim.scenario import Support
from gnss_dossier.commands.cli import main
from gnss_dossier.display.parts.araim_availability import support_words
from gnss_dossier.monitor.day.summary import BIN_M
from gnss_dossier.params.loading import load_set
from gnss_dossier.params.service import Service
from gnss_dossier.report.pipeline import inputs

COARSE = ["--grid-deg", "30", "--step-s", "3600"]
WORLD = ["--ura-m=1.5", "--ure-m=1", "--b-nom-m=0.75", "--p-sat=1e-5", "--p-const=1e-4"]
PART = "parts=araim_availability"


@pytest.fixture
def araim(capsys):
    def run(*arguments):
        assert main(["araim", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def service_of(name, *changes):
    return Service.of(load_set(name, changes).study)


def table(system):
    return {row.quantity: row[1:] for row in support_words.rows(system)}


def test_the_world_case_of_maast_from_flags(araim, field_data):
    folder = field_data / "almanacs"
    files = [f"--almanac=GPS={folder}/almmops.txt", f"--almanac=galileo={folder}/almgalileo.txt"]
    found = araim(*files, *WORLD, "--grid-deg", 15, "--step-s", 1800)
    assert list(found) == ["geometries", "mean_availability", "coverage", "points"]
    assert found["geometries"] == 48 * len(found["points"])
    assert (found["mean_availability"], found["coverage"]) == pytest.approx((0.9742438, 0.3875533))
    shares = {(own["lat_deg"], own["lon_deg"]): own["availability"] for own in found["points"]}
    for place in rows(DATA / "araim-world-places.csv"):
        key = float(place["lat_deg"]), float(place["lon_deg"])
        assert shares[key] == int(place["maast_available"]) / 48


def test_a_sweep_gives_what_its_flags_would_and_the_files_agree(araim, tmp_path):
    sweeps = ["--sweep", "p-sat=1e-5,1e-4", "--sweep", "ura_m=1,2"]
    found = araim(*WORLD, *COARSE, *sweeps, "--out", tmp_path)
    assert len({own["mean_availability"] for own in found["sweep"]}) == 4
    for own in found["sweep"]:
        alone = araim(*WORLD, *COARSE, "--p-sat", own["p_sat"], "--ura-m", own["ura_m"])
        assert (own["mean_availability"], own["coverage"]) == (
            alone["mean_availability"],
            alone["coverage"],
        )
    for name, key in ("araim.csv", "points"), ("araim-sweep.csv", "sweep"):
        assert [{k: float(v) for k, v in row.items()} for row in rows(tmp_path / name)] == found[
            key
        ]
    assert "<svg" in (tmp_path / "araim.svg").read_text()
    araim("--at", "-33.9,151.2", "--out", tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"araim.csv", "araim-support.csv"}


def test_a_sweep_of_one_constellation_leaves_the_other(araim):
    sweep = araim(*WORLD, *COARSE, "--sweep", "ura_m=1", "--sweep", "Galileo.ura_m=1,3")["sweep"]
    both = [araim(*WORLD, *COARSE, "--ura-m", ura)["mean_availability"] for ura in (1, 3)]
    assert both[0] == sweep[0]["mean_availability"] > sweep[1]["mean_availability"] != both[1]


def test_exclusion_is_the_default_for_rnp_alone(araim):
    def means(*flags):
        choices = [[], ["--exclusion"], ["--no-exclusion"]]
        return [araim(*COARSE, *flags, *own)["mean_availability"] for own in choices]

    default, on, off = means("--almanac", "gps", "--operation", "RNP 0.1")
    assert 0 < default == on < off
    default, on, off = means(*WORLD)
    assert default == off > on > 0


def test_what_is_said_beside_a_result(capsys):
    assert main(["araim", "glonass", "--at", "50,30", "--operation", "rnp-0.3"]) == 0
    said = capsys.readouterr()
    assert "The verdict on the committed P_sat of GLONASS is “withheld”" in said.err
    assert "not checked against the standards" in said.err
    assert "GPS: 24 satellites in nominal orbits" in said.out
    assert main(["araim", "galileo", "--at", "0,0", "--p-sat", "0.05"]) == 0
    said = capsys.readouterr().err
    for words in "hypothetical", "cannot be broadcast", "counted as unavailable":
        assert words in said


def test_almanacs_of_different_weeks_and_unhealthy_satellites_are_named(capsys, field_data):
    folder = field_data / "almanacs"
    files = [
        f"--almanac=gps={folder}/yuma_week862.txt",
        f"--almanac=galileo={folder}/gal_almanac.xml",
    ]
    assert main(["araim", *files, "--at", "0,0"]) == 0
    said = capsys.readouterr().err
    assert "run from different days" in said
    assert "left out as unhealthy" in said


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["laas"], "has no fault history"),
        (["--almanac", "current.alm"], "expected NAME=FILE"),
        (["--almanac", "gps=missing.alm"], "missing.alm"),
        (["--almanac", "gps", "--almanac", "GPS"], "twice"),
        (["--almanac", "galilio=any.alm"], "Did you mean 'galileo'?"),
        ([f"--almanac=c{n}=x" for n in range(5)], "over 4 constellations"),
        (["--date", "2020-01-01"], "--date needs --almanac"),
        (["--operation", "cat-1"], "lpv-200, lpv-250"),
        (["--p-sat", "2"], "p_sat: must be less than or equal to 1"),
        (["--ura-m", "nan"], "ura_m"),
        (["--grid-deg", "0.01"], "grid_deg"),
        (["--coverage-target", "99.5"], "coverage_target"),
        (["--at", "95,0"], "lat_deg"),
        (["--sweep", "p_sat"], "as in p_sat=1e-5,1e-4"),
        (["--sweep", "beidou.p_sat=1e-5"], "is unknown"),
        (["--sweep", "ura_m=1,x"], "ura_m"),
        (["--sweep", "gps.ura_m=1", "--sweep", "ura_m=2"], "would undo"),
        (
            [f"--sweep={k}={','.join(map(str, range(50)))}" for k in ("ura_m", "ure_m")],
            "limit is 2,000",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause, capsys):
    assert main(["araim", *arguments]) == 2
    assert cause in capsys.readouterr().err


def test_the_defaults_are_those_of_the_icao_draft():
    others = service_of("gps", "araim_availability.constellations=galileo,GLONASS,beidou").systems
    expected = [
        (3e-5, 1.5, 2e-4, 2, 6, 4, 0),
        (1.02e-4, 3, 1e-4, 10, 9, 8, 0),
        (1e-5, 1, 1e-4, 1, 7, 7, 0),
    ]
    np.testing.assert_allclose([own.used for own in others[1:]], expected, rtol=1e-12)


def test_each_value_has_its_source_and_is_rounded_up(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("date,satellite\n2008-02-01,G01\n2008-06-01,G02\n2008-10-01,G03\n")
    stated = "araim_availability.constellations={galileo: {ura_m: 1.3, p_sat: 4e-5}}"
    service = service_of("gps", f"faults.file={log}", "period=2008-01-01/2008-12-31", stated)
    gps, galileo = map(table, service.systems)
    rate = service.study.recommendation.narrow.rate_per_hour
    assert 3.16e-5 < rate < 1e-4
    assert gps["r_sat"] == pytest.approx((rate, "this history", 1e-4, "rounded up"))
    assert gps["mfd_sat_hours"] == (1, "the commitment", 1, "as it is")
    wide = 1.5 / 8784
    assert gps["p_const"] == pytest.approx((wide, "this history", wide, "cannot be broadcast"))
    assert gps["ura_m"] == (2.4, "a default", 2.4, "no steps known")
    assert galileo["ura_m"] == (1.3, "the parameter set", 1.5, "rounded up")
    assert galileo["p_sat"] == (4e-5, "the parameter set", 4e-5, "cannot be broadcast")
    assert galileo["mfd_sat_hours"][:2] == (1, "a default")


@given(
    st.sampled_from(["gps", "galileo", "glonass"]),
    st.builds(Support, *[st.floats(0, 1e-3), st.floats(0.01, 20)] * 2, *[st.floats(0, 10)] * 3),
)
def test_rounding_lowers_nothing_and_takes_the_next_step(key, support):
    before, after = map(broadcast.with_rates, (support, broadcast.rounded_up(key, support)))
    assert all(after[name] >= before[name] * (1 - 2e-9) for name in before)
    for name, steps in broadcast.STEPS.get(key, {}).items():
        above = [step for step in steps if step >= before[name] * (1 - 1e-9)]
        assert after[name] == pytest.approx(min(above, default=before[name]), rel=1e-9)


def test_one_more_fault_is_what_the_rule_gives_for_a_log_that_has_it(tmp_path):
    def service(*further):
        days = [f"2010-0{month}-01,G0{month}," for month in range(1, 9)]
        (tmp_path / "log.csv").write_text("\n".join(["date,satellite,scope", *days, *further]))
        return service_of("gps", f"faults.file={tmp_path / 'log.csv'}")

    for outlook, row in ("narrow", "2010-09-01,G09,"), ("wide", "2015-01-01,G10,wide"):
        expected = service(row).systems[0].needed
        assert service().under(f"one_more_{outlook}").systems[0].needed == pytest.approx(expected)
        assert expected != service().systems[0].needed
    assert service().under("committed").systems[0].needed[:4] == (1e-5, 1, 1e-8, 1)


@pytest.mark.parametrize(("bias_m", "raised"), [(0, "b_nom_m"), (3, "ura_m")])
def test_the_monitors_overbound_covers_every_satellite(bias_m, raised, tmp_path):
    run = json.loads((DATA / "format-1-monitor/monitoring.json").read_text())
    poor = run["constellations"]["gps"]["histograms"][0]
    poor |= {"bins": [-1, 0, round(15 / BIN_M)], "counts": [5000, 5000, 1]}
    (tmp_path / "run.json").write_text(json.dumps(run))
    changes = f"monitoring.results={tmp_path / 'run.json'}", f"monitoring.b_nom_m={bias_m}"
    loaded = load_set("gps", changes)
    own = table(Service.of(loaded.study).systems[0])
    assert own[raised][1] == "the monitor’s overbound"
    assert own[raised][0] > {"b_nom_m": bias_m, "ura_m": 2.4}[raised]
    for histogram in loaded.parameters.monitoring.summary.histograms:
        beyond_m = (histogram.bins[-1] + 1) * BIN_M - own["b_nom_m"][0]
        share = histogram.counts[-1] / sum(histogram.counts) / 1.0025
        assert stats.norm.sf(beyond_m / own["ura_m"][0]) >= share
    assert "monitoring" in loaded.parameters.plain()


def monitored(tmp_path, key, *satellites):
    """A made-up run. Each satellite is its name, its URA, its samples and its one large error."""
    run = json.loads((DATA / "format-1-monitor/monitoring.json").read_text())
    histograms = [
        {"satellite": name, "ura_m": ura, "bins": [-1, 0, round(m / BIN_M)], "counts": [n, n, 1]}
        for name, ura, n, m in satellites
    ]
    run["constellations"][key] = run["constellations"]["gps"] | {"histograms": histograms}
    (tmp_path / "run.json").write_text(json.dumps(run))
    return f"monitoring.results={tmp_path / 'run.json'}", "monitoring.b_nom_m=3"


def test_the_ura_of_glonass_comes_from_its_errors_and_not_from_its_threshold(tmp_path):
    for error_m, source in (0.1, "default"), (49, "overbound"):
        changes = monitored(tmp_path, "glonass", ("R01", 11.31, 50, error_m))
        needed, said, *_ = table(service_of("glonass", *changes).systems[0])["ura_m"]
        assert (source in said, needed == 9, needed == 11.31) == (True, error_m < 1, False)


@pytest.mark.parametrize(
    ("ura_m", "b_nom_m", "beyond", "used_m"),
    [
        (2.4, 3.3, [], 3.3),
        (2.4, 0.75, [], 0.76),  # 0.4 + 0.15 URA
        (2.4, 3.31, ["b_nom_m"], 3.31),
        (1.5, 2.7, ["b_nom_m"], 2.7),
        (6, 6, ["ura_m", "b_nom_m"], 6),
        (2.5, 0, ["ura_m"], 0),
    ],
)
def test_gps_sends_no_ura_and_a_bias_of_beta_and_gamma(ura_m, b_nom_m, beyond, used_m):
    stated = f"araim_availability.constellations={{gps: {{ura_m: {ura_m}, b_nom_m: {b_nom_m}}}}}"
    found = table(service_of("gps", stated).systems[0])
    assert [name for name in ("ura_m", "b_nom_m") if "cannot" in found[name][3]] == beyond
    assert (found["ura_m"][2], found["b_nom_m"][2]) == (ura_m, used_m)


def test_the_monitors_signals_are_a_condition_unless_the_service_uses_them(araim, tmp_path):
    (said,) = araim(DATA / "format-1-monitor/params.yml", "--at=0,0")["conditions"]
    assert "GPS on L1 and L2, while the service uses L1 and L5" in said
    changes = monitored(tmp_path, "galileo", ("E01", 3.12, 50, 0.1))
    assert not support_words.conditions_of(service_of("galileo", *changes))
    alone = service_of("galileo", *changes, "araim_availability.signals=l1")
    assert "E1 and E5a, while the service uses L1 or E1" in support_words.conditions_of(alone)[0]


def test_beidous_commitment_is_doubted_wherever_it_is_used(araim, tmp_path, capsys):
    both = "--almanac=gps", "--almanac=beidou", "--at=0,0"
    assert "placeholder" in araim(*both)["conditions"][0]
    assert "conditions" not in araim(*both, "--p-sat=8e-5", "--p-const=1e-4")
    (tmp_path / "log.csv").write_text("date,satellite\n2021-02-01,C21\n")
    rates = ["rates", str(tmp_path / "log.csv"), "--constellation=beidou", "--satellites=24"]
    rates += ["--start=2021-01-01", "--end=2023-12-31"]
    own = "--set=commitment={rate_per_hour: 8e-5, p_const: 1e-3}"
    for flags, doubted in ([], True), (["--json"], True), ([own], False):
        assert main([*rates, *flags]) == 0
        assert ("placeholder" in capsys.readouterr().out) == doubted


def test_continuity_is_qualified_beside_rnp_alone(araim, capsys):
    rnp = "--operation=rnp-0.3", "--at=0,0"
    assert "continuity" not in araim("--at=0,0")
    assert "not predicted" in araim(*rnp, "--no-exclusion")["continuity"]
    said = araim(*rnp)["continuity"]
    for words in "False alerts", "single satellites", "9 × 10⁻⁷", "outages included":
        assert words in said
    assert main(["araim", *rnp]) == 0
    printed = capsys.readouterr().out
    assert said in printed
    assert "sample of skies" not in printed


def test_what_is_offered_for_an_unavailable_operation_does_serve(araim, capsys):
    assert main(["araim", *COARSE]) == 0
    said = capsys.readouterr().out
    assert "the accuracy limit of 1.87 m rules out most: 100%" in said
    offers = dict(re.findall(r"With (--.*), ([\d.]+)% of them", said))
    assert {"--operation lpv-250", "--ura-m 1.5 --ure-m 1"} <= offers.keys()
    for flags, percent in offers.items():
        mean = araim(*COARSE, *flags.split())["mean_availability"]
        assert 100 * mean == pytest.approx(float(percent), abs=0.1)
    assert main(["araim", "--at=0,0", "--p-const=1e-2"]) == 0
    said = capsys.readouterr().out
    for words in "lack of any protection level", "No other operation", "No lower URA":
        assert words in said


def test_a_fixed_ura_covers_the_worst_satellite_whatever_it_broadcasts(tmp_path):
    run = json.loads((DATA / "format-1-monitor/monitoring.json").read_text())
    quantiles = stats.norm.ppf((np.arange(500) + 0.5) / 500)
    made_up = []
    for name, sisa_m, sigma_m in ("E01", 3.12, 0.3), ("E02", 3.12, 0.3), ("E03", 10, 9):
        bins, counts = np.unique(sigma_m * quantiles // BIN_M, return_counts=True)
        binned = {"bins": bins.astype(int).tolist(), "counts": counts.tolist()}
        made_up.append({"satellite": name, "ura_m": sisa_m} | binned)
    run["constellations"]["galileo"] = run["constellations"]["gps"] | {"histograms": made_up}
    (tmp_path / "run.json").write_text(json.dumps(run))
    own = table(service_of("galileo", f"monitoring.results={tmp_path / 'run.json'}").systems[0])
    assert 9 <= own["ura_m"][0] <= 10


def test_a_dossier_with_many_modes_is_sampled_more_coarsely_unless_the_set_says(araim):
    assert (service_of("gps").grid_deg, service_of("gps").step_s) == (10, 300)
    assert service_of("glonass", PART).grid_deg > 10
    assert service_of("glonass", PART, "araim_availability.grid_deg=5").grid_deg == 5
    assert araim("glonass", "--at", "0,0")["geometries"] == 288


def test_no_satellite_is_counted_twice_and_no_name_is_lost(field_data, capsys):
    own = "constellation=ГЛОНАСС-К", "commitment={rate_per_hour: 1e-5, mttn_hours: 1}", "faults=0"
    assert [system.name for system in service_of("gps", *own).systems] == ["ГЛОНАСС-К", "Galileo"]
    with pytest.raises(InputError, match="have the same orbits"):
        service_of("gps", *own, "araim_availability.constellations=gps")
    yuma, xml = (field_data / "almanacs" / name for name in ("yuma_week862.txt", "gal_almanac.xml"))
    partner = f"{{北斗: {{almanac: {xml}, p_sat: 0, p_const: 0, ura_m: 1, ure_m: 1}}}}"
    loaded = load_set("gps", [*own, f"araim_availability.constellations={partner}"])
    found = [(system.name, system.used.ura_m) for system in Service.of(loaded.study).systems]
    assert found == [("ГЛОНАСС-К", 2.4), ("北斗", 1)]
    assert all(name.isascii() for name in inputs.collect(loaded)[0])
    assert main(["araim", f"--almanac=gps={yuma}", f"--almanac=galileo={yuma}"]) == 2
    assert main(["araim", f"--almanac=gps={xml}", "--at=0,0", "--sweep=p_const=0,1e-4,1e-3"]) == 0
    said = capsys.readouterr().err
    for words in "same orbits", "another constellation’s", "P_const of GPS from 0.0001 up cannot":
        assert words in said


def test_the_history_of_the_probabilities_is_the_one_that_is_used():
    assert service_of("published", PART).study.history.counts.total == 5


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("constellations={gps: {p_sat: 1e-7}}", "would replace what the history gives"),
        ("constellations={galileo: {mfd_sat_hours: 2}}", "needs 'p_sat'"),
        ("constellations={leo: {ura_m: 1}}", "needs an almanac, p_sat, p_const, ure_m"),
        ("constellations=[gps, GPS]", "twice"),
        ("constellations={galileo: {ura: 1}}", "Did you mean 'ura_m'"),
    ],
)
def test_bad_settings_are_refused_before_a_build(change, cause):
    with pytest.raises(InputError, match=cause):
        load_set("gps", [f"araim_availability.{change}"])


def test_the_dossier_and_the_command_agree(dossier, araim):
    folder = dossier("gps")
    values = {name: own["value"] for name, own in results(folder)["values"].items()}
    found = araim("gps", "--operation", "lpv-250", "--sweep", "gps.p_const=1e-8")
    assert values["lpv_250_availability"] == found["mean_availability"]
    assert values["lpv_250_coverage"] == found["coverage"]
    before, after = (
        math.floor(1000 * x["mean_availability"]) / 10 for x in (*found["sweep"], found)
    )
    for text in page_text(folder / "index.html"), " ".join(pdf_pages(folder)[:2]):
        assert f"LPV-250 from {before}% to {after}%" in text
        assert "cannot be broadcast" in text
        assert "not checked against the standards" in text
