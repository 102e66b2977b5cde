"""The printed values against a separate 40-digit calculation, and proof that the check bites."""

import csv
import json
import os
import subprocess
import sys
from dataclasses import replace

import in_process
import numpy as np
import pytest
from helpers import DATA, edited_checkout

from gnss_dossier import rates
from gnss_dossier.commands.cli import main
from gnss_dossier.display import agreement
from gnss_dossier.published import milner2016
from gnss_dossier.published.check import check_all, check_paper
from gnss_dossier.published.printed import Printed
from gnss_dossier.published.verdicts import Comparison, DisagreementError, compare, verdict

with (DATA / "recomputed.csv").open(encoding="utf-8") as file:
    REFERENCE = {(row["paper"], row["where"], row["cell"]): row for row in csv.DictReader(file)}


def test_check_reports_every_reference_row_with_its_verdict(capsys):
    assert main(["check", "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)
    ours = {(row["paper"], row["where"], row["cell"]): row for row in rows}
    assert len(ours) == len(rows)
    assert sum(paper == "milner2016" for paper, *_ in REFERENCE) == 264
    for key, expected in REFERENCE.items():
        assert (ours[key]["printed"], ours[key]["verdict"]) == (
            expected["printed"],
            expected["verdict"],
        )
        assert ours[key]["computed"] / float(expected["recomputed"]) == pytest.approx(1, rel=1e-8)


def test_each_difference_has_a_reason_and_an_independent_value():
    differing = [item.value for item in check_all() if item.verdict == "differs"]
    assert sum(value.paper == "milner2016" for value in differing) == 31
    for value in differing:
        assert value.reason
        assert value.confirmed == float(
            REFERENCE[value.paper, value.where, value.cell]["recomputed"]
        )


def test_the_reasons_given_are_true():
    printed = {
        (i.value.where, i.value.cell): i.value.printed
        for i in check_all()
        if i.value.paper == "milner2016"
    }
    for label, years in [(5, 3), (10, 5), (20, 10), (30, 15)]:
        shifted = rates.poisson_bound(1, years * 8766, 1e-9, "uniform")
        assert verdict(printed["Table 6", f"{label} y / continuous"], shifted) == "rounds"
    for (where, cell), value in printed.items():
        if where == "Table 7" and cell.endswith("/ 2 h"):
            assert value == printed["Table 4", cell.replace("2 h", "continuous")]
    glonass = rates.poisson_bound(192, 777888, milner2016.TAILS) * 1e5
    glonass[-1] *= 1.0005
    table_5 = [float(value) * 1e5 for (where, _), value in printed.items() if where == "Table 5"]
    np.testing.assert_allclose(np.ceil(glonass), table_5)


@pytest.mark.parametrize(
    ("printed", "computed", "expected"),
    [
        ("2.8e-5", 2.849e-5, "rounds"),
        ("2.8e-5", 2.851e-5, "last-digit"),
        ("2.8e-5", 2.9e-5, "differs"),
        ("1.0e-5", 1.2e-5, "differs"),
        ("1e-5", 1.2e-5, "rounds"),
        ("17.70", 17.72, "differs"),
        ("3", float("nan"), "differs"),
    ],
)
def test_verdicts_follow_the_printed_precision(printed, computed, expected):
    assert verdict(printed, computed) == expected


def test_a_difference_passes_only_as_listed():
    plain = Printed("paper", "Table 1", "cell", "1.0")
    listed = replace(plain, reason="Misprint", confirmed=2.0)
    assert Comparison(listed, 2.0).accepted
    assert Comparison(listed, 2.0).side == "unsafe"
    assert not Comparison(plain, 2.0).accepted
    assert not Comparison(listed, 2.001).accepted
    assert not Comparison(replace(listed, confirmed=1.0), 1.0).accepted
    with pytest.raises(DisagreementError, match="nothing to compare"):
        compare("milner2016", "Table 4", {"tail 0.05 / all": 1.7e-5})


@pytest.mark.parametrize(
    ("key", "where", "remark"),
    [
        ("milner2016", "Table 4", ""),
        ("milner2016", "Table 8", "(Table 8), 4 printed values err on the unsafe side."),
        ("walter2019-geo", "Table 3", "(Table 3), 3 printed values cannot be recomputed."),
    ],
)
def test_a_section_remarks_only_on_what_does_not_agree(key, where, remark, monkeypatch):
    said = []
    monkeypatch.setattr(agreement.show, "text", said.append)
    computed = {item.value.cell: item.computed for item in check_paper(key)[where]}
    agreement.hold_to_paper(key, where, computed)
    assert [remark in text for text in said] == ([True] if remark else [])


def test_the_appendix_counts_the_verdicts_in_words():
    text = in_process.run("summary/agreement").text
    assert "243 agree with ours, 27 of them only to within a unit of the last digit." in text
    assert "There is a difference in 31." in text
    assert "all agree with ours." in text
    assert "For want of an input, 11 cannot be recomputed." in text


LIBRARY = "src/gnss_dossier"
SABOTAGE = {
    "wrong formula": (
        f"{LIBRARY}/rates/poisson.py",
        "special.gammainccinv",
        "special.gammaincinv",
    ),
    "changed printed value": (
        f"{LIBRARY}/published/data/milner2016.csv",
        "tail 1e-9 / all,3.3e-5",
        "tail 1e-9 / all,3.5e-5",
    ),
    # Within the last digit nothing raises, so only the stored table can notice.
    "changed last digit": (
        f"{LIBRARY}/published/data/milner2016.csv",
        "tail 1e-9 / all,3.3e-5",
        "tail 1e-9 / all,3.2e-5",
    ),
}


@pytest.mark.parametrize("change", SABOTAGE)
def test_nbval_and_check_fail(change, tmp_path, command):
    environment = edited_checkout(tmp_path, *SABOTAGE[change])
    notebook = "notebooks/bayesian_rates/06_fault_history.ipynb"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", notebook],
        cwd=tmp_path,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 1
    if change == "changed last digit":
        assert "Cell outputs differ" in done.stdout
    else:
        assert "milner2016, Table 4" in done.stdout
        checked = command("check", **environment)
        assert checked.returncode == 1
        assert "FAILED milner2016, Table 4, tail 1e-9 / all" in checked.stderr
