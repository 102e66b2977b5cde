"""A history and a dossier as DataFrames, and a DataFrame as a table. The logs are made up."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import DATA, results, rows

from gnss_dossier import load_study, open_dossier, show
from gnss_dossier._support.errors import InputError
from gnss_dossier._support.payload import PAYLOAD
from gnss_dossier.display import show as shown


def test_a_log_as_a_dataframe(tmp_path):
    (tmp_path / "log.csv").write_text(
        "onset,prn,event,duration_min,block\n2020-03-01 10:00,1,,30,IIF\n"
        "2021-03-01 10:00,2,A,10,IIR\n2021-03-01 10:05,3,A,10,\n2010-01-01 10:00,4,,,\n"
    )
    (path := tmp_path / "set.yml").write_text(
        "constellation: gps\nperiod: 2020-01-01/2021-12-31\nsatellites: 30\nfaults: log.csv"
    )
    study = load_study(path)
    assert study.faults[["satellite", "scope", "duration_min", "block"]].to_numpy().tolist() == [
        ["G01", "narrow", 30, "IIF"],
        ["G02 G03", "wide", pytest.approx(15), "IIR"],
    ]
    assert study.faults["onset"].dt.year.tolist() == [2020, 2021]
    assert study.set_aside["reason"].tolist() == ["outside the period"]
    assert study.exposure["satellite_hours"].tolist() == pytest.approx([30 * 8784, 30 * 8760])
    empty = load_study(path, period={"start": "2015-01-01", "end": "2015-12-31"}, prior=None).faults
    assert (len(empty), empty.dtypes.equals(study.faults.dtypes[:-1])) == (0, True)


def test_counts_as_a_dataframe():
    assert load_study("published").faults["kind"].value_counts().to_dict() == {
        "continuous": 21,
        "discrete": 7,
    }
    yearly = load_study("glonass").faults
    assert (yearly["onset"].isna().all(), yearly["year"].notna().all()) == (True, True)
    with pytest.raises(InputError, match="no fault history"):
        load_study("laas")


def test_a_dossier_as_dataframes(dossier):
    opened, stored = open_dossier(dossier("gps")), results(dossier("gps"))
    assert opened.values["p_sat"] == stored["values"]["p_sat"]["value"]
    assert (
        opened.tables["rate_bounds"].to_dict("records") == stored["tables"]["rate_bounds"]["rows"]
    )
    assert opened.tables["rate_bounds"].attrs["units"]["pooled"] == "per satellite-hour"
    listed = rows(dossier("gps") / "tables/faults.csv")
    assert opened.tables["faults"]["onset"].tolist() == [row["onset"] for row in listed]
    with pytest.raises(InputError, match="not a dossier"):
        open_dossier(DATA)


@pytest.fixture
def table(monkeypatch):
    def payload(frame, *arguments, **options):
        seen = []
        monkeypatch.setattr(shown, "display", lambda _, raw, metadata: seen.append(metadata))
        show.table("name", "Caption.", frame, *arguments, **options)
        return json.loads(seen[0][PAYLOAD])

    return payload


def test_each_kind_of_cell(table):
    frame = pd.DataFrame(
        {
            "count": [3, None],
            "rate": [1.23456e-5, np.inf],
            "hours": [2235330.4, -0.5],
            "when": pd.to_datetime(["2020-01-01 10:00", None]),
            "a|b*": ["<x>", pd.NA],
        },
        index=pd.Index(["x", "y"], name="key"),
    )
    found = table(frame, {"rate": "$\\lambda$"})
    assert [[cell.replace("\xa0", " ") for cell in row] for row in found["cells"]] == [
        ["x", "3", "1.235 × 10⁻⁵", "2,235,330", "2020-01-01 10:00:00", "<x>"],
        ["y", "–", "∞", "−0.5", "–", "–"],
    ]
    assert (found["headings"][2], found["headings"][5]) == ("$\\lambda$", "a&#124;b&#42;")
    assert found["data"]["rate"]["values"] == [1.23456e-5, None]


def test_a_long_table_says_that_it_is_cut_and_keeps_every_row(table):
    found = table(pd.Series(range(100), name="n").iloc[::-1])
    assert (len(found["cells"]), len(found["data"]["n"]["values"])) == (60, 100)
    assert "The first 60 of 100 rows" in found["caption"]


def test_the_quick_commands_do_not_import_pandas():
    modules = ", ".join(f"gnss_dossier.commands.{name}" for name in ("rates", "monitor", "check"))
    code = (
        f"import sys, gnss_dossier.commands.cli; early = 'numpy' in sys.modules; import {modules};"
        " print(early, 'pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["False"] * 2
