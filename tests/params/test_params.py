"""Parameter sets. All histories here are made up, except the bundled ones."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnss_dossier._support.errors import InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.params.loading import load_set
from gnss_dossier.published.milner2016 import has_paper_inputs
from gnss_dossier.rates import GammaPrior
from gnss_dossier.rates.history import Counts
from gnss_dossier.readers.yaml_file import dump_yaml, parse_yaml

MINIMAL = """\
constellation: gps
period: {start: 2010-01-01, end: 2011-12-31}
satellites: 30
faults: 3
"""


@pytest.fixture
def load(tmp_path):
    def loaded(*changes, text=MINIMAL, encoding="utf-8"):
        (tmp_path / "own.yml").write_text(text, encoding=encoding)
        return load_set(str(tmp_path / "own.yml"), changes).study

    return loaded


def test_both_days_of_the_period_count(load):
    assert load().history.exposure_hours == 30 * 730 * 24


def test_yaml_traps():
    text = "a: 1e-5\nb: NO\nc: 010\nd: 2010-01-01\ne: '1e-5'\nf: 1:30\ng:\n"
    assert list(parse_yaml(text, "x").values()) == [
        1e-5,
        "NO",
        10,
        "2010-01-01",
        "1e-5",
        "1:30",
        None,
    ]


@given(
    st.text()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.sampled_from(["1e5", "Null", "010"])
)
def test_written_yaml_reads_back(value):
    assert parse_yaml(dump_yaml({"key": [value]}), "x") == {"key": [value]}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_set_saved_on_windows(load, encoding):
    text = f"{MINIMAL}title: Étude\n".replace("\n", "\r\n")
    assert load(text=text, encoding=encoding).parameters == load("title=Étude").parameters


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["faults={continuous: 2, discrete: 1}"], Counts(2, 1)),
        (["faults={total: 5, discrete: 1, wide: 2}"], Counts(0, 1, 4, 2)),
        (
            ["faults={by_year: {2009: 7, 2010: 1, 2011: {continuous: 2, discrete: 0}}}"],
            Counts(2, 0, 1),
        ),
        (["faults=0", "period.start=2011-01-01"], Counts()),
    ],
)
def test_counts(load, changes, expected):
    assert load(*changes).history.counts == expected


def test_priors_are_converted_to_satellite_hours(load):
    assert load("prior=realistic").prior == GammaPrior(3, 8766 * 30)
    assert load("prior={shape: 3, constellation_years: 1}").prior == GammaPrior(3, 8766 * 30)
    assert load("prior.shape=2", "prior.satellite_hours=1e5").prior == GammaPrior(2, 1e5)
    assert load("prior=Highly Conservative").prior.shape == 2


def test_changes_from_the_command_line(load):
    assert load("tails=1e-5,0.05").tails == [0.05, 1e-5]
    assert load("tails=1e-5").tails == [1e-5]
    assert load("title=A: b #1").title == "A: b #1"
    assert load("exposure=1e6").history.exposure_hours == 1e6
    own = load("constellation=Pathfinder", "commitment={p_sat: 3e-5, mttn_hours: 2}")
    assert (own.constellation, own.commitment.rate_per_hour) == ("Pathfinder", 1.5e-5)
    assert (
        "from the parameter set; the rest: GPS" in load("commitment.mttn_hours=2").commitment.source
    )


def test_a_log_can_be_cut_and_the_title_follows():
    study = load_set("gps", ["period.start=2010-01-01"]).study
    assert (study.history.counts.total, len(study.history.set_aside)) == (3, 2)
    assert study.title == "GPS fault probabilities, 2010 to 2018"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("gps --set satelites=3", "unknown key 'satelites'. Did you mean 'satellites'?"),
        ("gps --set period.strat=2010-01-01", "Did you mean 'start'?"),
        ("gps --set bayesian_rates.sample_hour=2", "Did you mean 'sample_hours'?"),
        ("gps --set period.end=2007-01-01", "ends (2007-01-01) before it starts"),
        ("gps --set period.end=2018-02-30", "not a day of the calendar"),
        ("gps --set period.end=01/02/2018", "Write it as 2018-12-31"),
        ("gps --set period.end=2019-12-31", "would pass for free of faults"),
        ("gps --set faults=1 --set period.end=2150-01-01", "in the future"),
        ("gps --set prior=albert --set faults=0", "no posterior"),
        ("gps --set prior=jefreys", "Did you mean 'jeffreys'?"),
        ("gps --set prior.shape=2", "'satellite_hours' or 'constellation_years'"),
        ("gps --set tails=0.95", "one minus the confidence"),
        ("gps --set satellites=true", "must be a number"),
        ("gps --set satellites=nan", "finite"),
        ("gps --set faults=-1", "greater than or equal to 0"),
        ("gps --set faults=1.5", "integer"),
        ("gps --set faults={continuous:2}", "unknown key"),
        ("gps --set faults=absent.csv", "absent.csv does not exist"),
        ("gps --set faults.total=3", "just one of"),
        ("gps --set faults.encoding=klingon", "not an encoding"),
        ("published --set faults.discrete=100000", "fewer than the 100,000 discrete"),
        ("gps --set constellation=glonas", "Did you mean 'glonass'?"),
        ("gps --set parts=bayesian", "Did you mean 'bayesian_rates'?"),
        ("gps --set format=2", "upgrade"),
        ("gps --set prior", "KEY=VALUE"),
        ("published --set period.start=2010-01-01", "cannot be cut"),
        ("published --set faults=3 --set period.start=2010-01-01", "exposure: these are totals"),
        ("glonass --set period.start=2015-06-01", "cannot be cut"),
        ("glonass --set period.start=2014-01-01", "2014, which has no count"),
        ("gps --set araim_probabilities.window_months=48", "one-third rule"),
        ("glonass --set araim_probabilities.group_by=block", "needs a fault log"),
        ("gps --set constellation=Own --set commitment.rate_per_hour=1e-5", "mttn_hours"),
        ("gps --set commitment.p_const=0", "must be a probability"),
        ("gsp", "Did you mean 'gps'?"),
        ("gps gps", "share a folder"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(arguments, message, tmp_path, capsys):
    assert main(["build", *arguments.split(), "--out", str(tmp_path / "out")]) == 2
    error = capsys.readouterr().err
    assert message in error
    assert error.count("\n") == 1
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "expected lines"),
        (MINIMAL + "faults: 4\n", "line 5: the key 'faults' is repeated"),
        (MINIMAL + "prior:\n\tshape: 2\n", "not tabs"),
        (MINIMAL + "title: !!python/name:os.getcwd x\n", "tags"),
        (MINIMAL + "---\nprior: uniform\n", "single document"),
        (MINIMAL.replace("satellites: 30\n", ""), "'satellites' and 'exposure'"),
        (MINIMAL.replace("faults: 3", "faults: {2010: 1}"), "by_year"),
        (MINIMAL.replace("faults: 3", "faults: {continuous: 3}"), "both"),
        (
            MINIMAL.replace("3\n", "{total: 3, covers: {start: 2009-01-01, end: 2011-12-31}}\n"),
            "cannot be cut",
        ),
        ("a: " + "[" * 5000, "nested beyond"),
        ("a: &a [*a]", "nested beyond"),
        (
            "a0: &a0 x\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12)),
            "aliases",
        ),
        ("#" * 300_000, "over the limit"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_files(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text=text)


def test_only_the_published_set_claims_agreement():
    claims = {
        name: has_paper_inputs(load_set(name).study)
        for name in ["published", "gps", "glonass", "galileo"]
    }
    assert [name for name in claims if claims[name]] == ["published"]
    for change in "prior=uniform", "faults.discrete=8", "satellites=30", "tails=0.05":
        assert not has_paper_inputs(load_set("published", [change]).study)
