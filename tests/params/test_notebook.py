"""Any notebook on any set, with plain papermill and as in JupyterLab, against `build`."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
import pytest
from helpers import ROOT, results
from papermill.iorw import read_yaml_file
from papermill.translators import PythonTranslator

from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError
from gnss_dossier._support.payload import PAYLOAD
from gnss_dossier.commands.cli import main
from gnss_dossier.params import read_parts, read_settings, read_study
from gnss_dossier.params.loading import load_set
from gnss_dossier.params.schema import HISTORY_PARTS


def injected(file=None, **values):
    """The globals of a notebook after papermill's own reading and injecting."""
    cell = PythonTranslator.codify((read_yaml_file(str(file)) if file else {}) | values)
    namespace = {"In": ["", cell], "parameter_set": "published", "period": None}
    exec(cell, namespace)
    return namespace


def what_counts(study):
    return study.constellation, study.commitment, study.history, study.parameters.hypothetical


def assert_as_built(namespace, loaded):
    assert read_parts(namespace) == loaded.parameters.parts
    for part in loaded.parameters.parts:
        if part in HISTORY_PARTS:
            study, expected = read_study(namespace, part), loaded.study.for_part(part)
            assert what_counts(study) == what_counts(expected)
            assert (study.prior, study.tails) == (expected.prior, expected.tails)
            assert getattr(study.parameters, part) == getattr(expected.parameters, part)
            assert study.own_history == expected.own_history
        else:
            assert (
                read_settings(namespace, part).model_dump()
                == getattr(loaded.parameters, part).model_dump()
            )


@pytest.mark.parametrize("name", bundled.set_names())
def test_each_bundled_set_is_read_as_build_reads_it(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert_as_built(injected(f"params/{name}.yml"), load_set(name))
    assert_as_built(injected(parameter_set=name), load_set(name))


@pytest.fixture
def starter(tmp_path, monkeypatch):
    assert main(["init", str(tmp_path)]) == 0
    monkeypatch.chdir(tmp_path)


def test_nothing_of_the_paper_is_in_a_set_of_ones_own(starter):
    assert_as_built(namespace := injected("params.yml"), load_set("params.yml"))
    assert read_study(namespace).commitment.p_const == 1e-8


@pytest.mark.parametrize("way", [{"file": "params.yml"}, {"parameter_set": "params.yml"}])
def test_the_constellation_period_and_prior_can_be_changed(starter, way):
    Path("faults.csv").write_text("onset,satellite\n2019-01-01,G01\n2019-02-02,E05")
    changes = [
        "constellation=galileo",
        "period.start=2018-01-01",
        "period.end=2020-12-31",
        "prior=uniform",
    ]
    namespace = injected(
        **way, constellation="galileo", period="2018-01-01/2020-12-31", prior="uniform"
    )
    assert_as_built(namespace, load_set("params.yml", changes))


def test_a_notebook_may_reuse_the_name_of_a_key_of_its_set(monkeypatch):
    monkeypatch.chdir(ROOT)
    own = {"tails": object(), "satellites": 3, "parts": None}
    assert_as_built(injected("params/gps.yml") | own, load_set("gps"))


def test_in_jupyterlab_the_notebooks_own_variables_are_not_parameters():
    cell = {"parameter_set": "gps", "period": "2010-01-01 to 2015-12-31", "fmea_raim": {"ura_m": 1}}
    later = {"faults": 99, "commitment": object(), "title": 1}
    expected = load_set("gps", ["period.start=2010-01-01", "period.end=2015-12-31"]).study
    assert what_counts(read_study(cell | later)) == what_counts(expected)
    assert read_settings(cell | {"period": None}, "fmea_raim").ura_m == 1


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"file": ROOT / "params/laas.yml"}, "no fault history"),
        ({"period": "2005-01-01/2006-01-01"}, "cannot be cut"),
        (
            {"file": ROOT / "params/published.yml", "period": "2005-01-01/2006-01-01"},
            "cannot be cut",
        ),
        ({"constellation": "galileo"}, "given for gps.* `-p parameter_set galileo`"),
        ({"file": ROOT / "params/glonass.yml", "constellation": "gps"}, "given for glonass"),
        ({"file": ROOT / "params/published.yml", "constellation": "beidou"}, "given for gps"),
        (
            {"parameter_set": "gps", "constellation": "glonass"},
            "every row of the log is of another",
        ),
        ({"priro": "uniform"}, "Did you mean 'prior'"),
        ({"file": ROOT / "params/gps.yml", "satellites": 31}, "not in the working folder"),
    ],
)
def test_what_cannot_be_run_is_refused(values, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        read_study(injected(**values), "bayesian_rates")


def test_a_log_of_another_constellation_is_clean_only_beside_this_ones_exposure(starter):
    Path("faults.csv").write_text("onset,satellite\n2019-02-02,E05")
    with pytest.raises(InputError, match=r"no history of GPS.* set 'faults: 0'"):
        load_set("params.yml")
    Path("hours.csv").write_text("year,constellation,satellites\n2019,gps,30\n2019,galileo,22")
    assert load_set("params.yml", ["exposure=hours.csv"]).study.history.counts.total == 0
    Path("faults.csv").write_text("onset\n2019-02-02")
    with pytest.raises(InputError, match="given for gps"):
        load_set("params.yml", ["constellation=galileo"])
    assert (
        load_set("params.yml", ["constellation=galileo", "faults=1"]).study.history.counts.total
        == 1
    )


def recorded(path):
    """The values and the tables of results in an executed notebook."""
    outputs = (out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", ()))
    payloads = [
        json.loads(o.metadata[PAYLOAD]) for o in outputs if PAYLOAD in o.get("metadata", {})
    ]
    tables = {
        own["name"]: [
            dict(zip(own["data"], row, strict=True))
            for row in zip(*(c["values"] for c in own["data"].values()), strict=True)
        ]
        for own in payloads
        if own.get("result")
    }
    return {k: v for own in payloads for k, v in own.get("values", {}).items()}, tables


RUNS = [
    ("bayesian_rates/findings", "gps", ["-f", "params/gps.yml"]),
    ("araim_probabilities/findings", "gps", ["-p", "parameter_set", "gps"]),
    ("laas_priors/findings", "published", ["-f", "params/published.yml"]),
    ("geo_biases/findings", "published", []),
    ("fmea_raim/02_bias_model", "published", ["-f", "params/published.yml"]),
    ("monitoring/findings", "published", ["-f", "params/published.yml"]),
]


def test_the_papermill_command_gives_the_results_of_build(dossier, tmp_path):
    def run(case):
        notebook, _, options = case
        out = tmp_path / f"{notebook.replace('/', '-')}.ipynb"
        command = [sys.executable, "-m", "papermill", f"notebooks/{notebook}.ipynb", out, *options]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
        if "Address already in use" in done.stderr:  # Jupyter picks its ports before it binds them.
            return run(case)
        assert done.returncode == 0, done.stderr
        return recorded(out)

    with ThreadPoolExecutor(2) as pool:
        for (_, name, _), (values, tables) in zip(RUNS, pool.map(run, RUNS), strict=True):
            built = results(dossier(name))
            assert values or tables
            assert values == {key: built["values"][key] for key in values}
            assert tables == {key: built["tables"][key]["rows"] for key in tables}
