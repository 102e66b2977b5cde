"""Each reservation, what a poorer log can gain, and how often ageing passes without one."""

import json
from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from histories import DECADE, advised, as_yearly_counts, history, study
from hypothesis import given, settings
from hypothesis import strategies as st

from gnss_dossier.commands.cli import main
from gnss_dossier.display.parts.araim_probabilities import reservations
from gnss_dossier.params.loading import load_set
from gnss_dossier.rates.error_rates import Truth, error_rates
from gnss_dossier.rates.history import Counts, Fault, Period, Record

ELEVEN_YEARS = Period(date(2014, 1, 1), date(2024, 12, 31))
RANK = ["withheld", "not supported", "supported"]


@pytest.fixture
def rates(tmp_path, capsys):
    def run(*rows, header="onset,satellite,duration_min", options=("--satellites=31",)):
        (tmp_path / "log.csv").write_text("\n".join([header, *rows]))
        period = ["--start=2014-01-01", "--end=2024-12-31"]
        arguments = ["rates", str(tmp_path / "log.csv"), *period, *options]
        assert main([*arguments, "--json"]) == 0
        found = json.loads(capsys.readouterr().out)
        assert main(arguments) == 0
        return found, " ".join(capsys.readouterr().out.split())

    return run


def test_a_blank_duration_is_a_reservation_and_a_long_one_is_not_supported(rates):
    assert rates("2021-03-04,G07,20")[0]["p_sat_reservations"] == []
    assert rates("2021-03-04,G07,200")[0]["p_sat_status"] == "not supported"
    found, said = rates("2021-03-04,G07,")
    assert (found["p_sat_status"], found["p_sat_reservations"]) == ("supported", ["durations"])
    assert found["p_const_reservations"] == []
    assert "is supported, with reservations." in said


def test_the_last_year_is_named_with_its_own_value(rates):
    early = [f"{year}-05-01,G{year - 2000},30" for year in range(2014, 2021)]
    late = [f"2024-{month:02}-09,G0{month // 2},30" for month in (2, 6, 10)]
    assert rates(*early, *late[1:])[0]["p_sat_reservations"] == []
    found, said = rates(*early, *late)
    assert (found["p_sat"], found["p_sat_reservations"]) == (1e-5, ["last year"])
    assert "last twelve months alone give P_sat = 1.3 × 10⁻⁵: 3 faults in 271,746" in said
    found, said = rates(*early, "2024-06-01,G01,240")
    assert "P_sat = 1.7 × 10⁻⁵: 1 fault, lasting 4 h, in" in said


@pytest.mark.parametrize(
    ("last_year", "block", "phrase"),
    [
        (2024, "old", "still in service"),
        (2019, "old", "out of service: its exposure ends on 2019-12-31"),
        (2024, "", "still in service"),
    ],
)
def test_a_block_is_judged_in_its_own_worst_window(rates, tmp_path, last_year, block, phrase):
    table = [f"{year},new,219150" for year in range(2014, 2025)]
    table += [f"{year},old,52600" for year in range(2014, last_year + 1)]
    (tmp_path / "hours.csv").write_text("\n".join(["year,block,satellite_hours", *table]))
    log = ["2015-02-01,G01,9,old", "2016-02-01,G02,9,old", f"2017-06-01,G03,9,{block}"]
    options = [f"--exposure={tmp_path / 'hours.csv'}", "--set=exposure.columns={block: group}"]
    found, said = rates(*log, header="onset,satellite,duration_min,block", options=options)
    assert (found["p_sat_status"], found["p_sat_reservations"]) == ("supported", ["block"])
    assert "Block old alone gives P_sat = 2.3 × 10⁻⁵: 3 faults in 157," in said
    assert phrase in said


def test_fewer_faults_are_enough_where_they_contradict_the_commitment(rates):
    log = ["2015-02-01,G01,9,rare", "2016-02-01,G02,9,rare"]

    def found(satellites):
        groups = f"{{group_by: block, group_satellites: {{rare: {satellites}}}}}"
        options = ["--satellites=31", f"--set=araim_probabilities={groups}"]
        return rates(*log, header="onset,satellite,duration_min,block", options=options)

    assert found(6)[0]["p_sat_reservations"] == []
    assert "do not say whether it is still in service" in found(1)[1]


def test_the_gps_set_rests_on_no_date_without_a_source():
    gps = load_set("gps").study
    assert date(2010, 4, 25) not in [fault.onset.date() for fault in gps.history.faults]
    assert (gps.history.counts.narrow, gps.recommendation.windows.faults.min()) == (5, 1)
    said = " ".join(reservations.sentences(gps, "narrow"))
    assert "Block IIA alone" in said
    assert "4 faults (1 undated) in 278," in said


def test_another_log_does_not_inherit_the_undated_fault(tmp_path):
    (tmp_path / "log.csv").write_text("onset,satellite\n2011-01-01,G01")
    assert load_set("gps", [f"faults.file={tmp_path / 'log.csv'}"]).study.history.counts.total == 1


def test_outages_to_rule_out_reserve_both_verdicts():
    found = replace(advised(history([])), outages_to_rule_out=2).reservations
    assert [doubts.names for doubts in found.values()] == [["unreviewed"]] * 2


def full_log(seed):
    """With every detail, and often near the edge of a test or of the commitment."""
    rng = np.random.default_rng(seed)
    faults = []
    for wide in [False] * rng.choice([1, 3, 6, 14]) + [True] * rng.choice([0, 1, 3, 5]):
        spread = rng.choice([1, 1, 0.002, 0.01, 0.2])
        onset = DECADE.begins + timedelta(hours=87_000 * (1 - spread * rng.random()))
        rows = [
            Record(0, onset, True, f"G{prn:02}", wide=wide, duration_hours=rng.exponential(0.7))
            for prn in (
                rng.choice(30, 2, replace=False) if wide else [rng.choice([1, rng.integers(30)])]
            )
        ]
        faults.append(Fault(tuple(rows), wide))
    faults.sort(key=lambda fault: fault.onset)
    return replace(history([]), faults=tuple(faults), counts=Counts.of(faults))


LOSSES = [
    lambda record: replace(record, duration_hours=None),
    lambda record: replace(record, satellite=""),
    lambda record: replace(
        record, timed=False, onset=datetime.combine(record.onset.date(), datetime.min.time())
    ),
]


@settings(max_examples=400)
@given(
    st.integers(0, 10**6),
    st.sampled_from([0.2, 1]),
    st.sets(st.integers(0, 5), min_size=1, max_size=2),
)
def test_a_poorer_log_never_gets_a_better_verdict_without_a_reservation(seed, share, losses):
    whole, rng = full_log(seed), np.random.default_rng(seed)
    poorer = whole
    for loss in sorted(losses):
        if loss < len(LOSSES):
            faults = [
                replace(
                    f,
                    records=tuple(
                        LOSSES[loss](r) if rng.random() < share else r for r in f.records
                    ),
                )
                for f in poorer.faults
            ]
            poorer = replace(poorer, faults=tuple(faults))
        elif loss == 3:
            kept = tuple(f for f in poorer.faults if f.wide or rng.random() > share)
            poorer = replace(poorer, faults=kept, undated=len(poorer.faults) - len(kept))
        elif loss == 4:
            poorer = as_yearly_counts(poorer)
        else:
            poorer = replace(poorer, faults=None, by_year=None, undated=0)
    before, after = advised(whole), advised(poorer)
    for scope, verdict in after.by_scope.items():
        was = before.by_scope[scope]
        better = RANK.index(verdict.status) > RANK.index(was.status)
        lower = verdict.recommended < was.recommended * (1 - 1e-9)
        if verdict.status == "supported" and (better or lower or before.reservations[scope].names):
            assert after.reservations[scope].names


def test_a_wide_fault_that_loses_its_event_is_a_reservation(rates):
    rows = ["2020-01-01 10:00,G01,20", "2020-01-01 10:05,G02,20"]
    assert rates(*rows)[0]["p_const_reservations"] == ["scope"]
    stated = rates(*(f"{row},narrow" for row in rows), header="onset,satellite,duration_min,scope")
    assert stated[0]["p_const_reservations"] == []


def simulated(rng, rate_at, of_block):
    """A log thinned from a higher rate. Six of its 31 satellites are a block."""
    count = rng.poisson(2e-5 * 31 * ELEVEN_YEARS.hours)
    shares, satellites = rng.random(count), rng.integers(31, size=count)
    rates = np.where(satellites < 6, of_block or rate_at(shares), rate_at(shares))
    faults = [
        Fault(
            (
                Record(
                    0,
                    ELEVEN_YEARS.begins + timedelta(hours=share * ELEVEN_YEARS.hours),
                    True,
                    f"G{number:02}",
                    duration_hours=0.5,
                    remarks={"block": "A" if number < 6 else "B"},
                ),
            ),
            False,
        )
        for share, number, rate in sorted(zip(shares, satellites, rates, strict=True))
        if rng.random() < rate / 2e-5
    ]
    log = replace(
        history([], period=ELEVEN_YEARS, fleet=31), faults=tuple(faults), counts=Counts.of(faults)
    )
    return study(log, group_by="block", group_satellites={"A": 6, "B": 25}).recommendation


@pytest.mark.parametrize(
    ("truth", "rate_at", "of_block", "limits"),
    [
        (Truth("", 0.2), lambda share: 2e-6 + 0 * share, None, (0.9, 1)),
        (
            Truth("", 0.2, last_year=2),
            lambda share: np.where(share > 10 / 11, 2e-5, 2e-6),
            None,
            (0, 0.15),
        ),
        (Truth("", 0.1, at_end=1.5), lambda share: 1e-6 * 15**share, None, (0, 0.15)),
        (Truth("", 0.1, small_block=1.5), lambda share: 1e-6 + 0 * share, 1.5e-5, (0, 0.15)),
    ],
    ids=["steady", "step", "ageing", "block"],
)
def test_support_without_reservation_as_printed_and_in_a_separate_simulation(
    truth, rate_at, of_block, limits
):
    rng = np.random.default_rng(21)
    judged = [simulated(rng, rate_at, of_block) for _ in range(600)]
    separate = np.mean(
        [a.narrow.status == "supported" and not a.reservations["narrow"].names for a in judged]
    )
    printed = error_rates(judged[0], "narrow", truth)["unreserved"]
    assert limits[0] <= min(separate, printed) <= max(separate, printed) <= limits[1]
    assert printed == pytest.approx(separate, abs=0.04)


def test_faults_that_are_not_timed_are_never_supported_without_reservation():
    found = error_rates(
        advised(history([], period=ELEVEN_YEARS, fleet=31)),
        "narrow",
        Truth("", 0.4, timed=False),
        200,
    )
    assert found["unreserved"] == 0 < found["supported"]
