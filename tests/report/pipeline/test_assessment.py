"""The assessment: what it holds, its length, its document control, and what changed."""

import json
import re
import shutil
from datetime import date, datetime, timedelta

import in_process
import pytest
from archives import web
from helpers import DATA, follow, page_text, pdf_pages, results, rows
from notice_files import outage_file
from orbit_files import antex, rinex, sp3
from PIL import Image
from pypdf import PdfReader

from gnss_dossier import load_study, open_dossier
from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.display.parts.araim_availability import support_words
from gnss_dossier.monitor.day.generated import START_S, quiet_day
from gnss_dossier.params.loading import load_set
from gnss_dossier.params.service import own_system
from gnss_dossier.report.pipeline import manifest
from gnss_dossier.report.pipeline.contents import is_overdue

HOSTILE = '<b>#read("x")</b> $a_b$ *c* \\ 卫星'
LIGHT = "--set=parts=araim_probabilities"


def test_the_gps_assessment_stands_alone_and_the_site_opens_with_it(dossier):
    folder = dossier("gps")
    pages, site = pdf_pages(folder, "assessment"), page_text(folder / "index.html")
    assert len(pages) <= 6
    order = [
        "Scope and definitions",
        "Recommended values",
        "Verdicts and reservations",
        "What is open",
    ]
    places = [pages[0].index(heading) for heading in order]
    assert places == sorted(places)
    for phrase in (
        "more than 4.42 times the user range accuracy",
        "The signals are L1 and L2",
        "it was due for review on 2019-12-31",
        "is supported, with reservations",
        "Block IIA alone gives",
        "still in service",
        "Check the commitment against the standard",  # The last of the open items.
    ):
        assert phrase in pages[0]
    assert "Rows of the exposure" not in pages[0]
    for text in " ".join(pages), site:
        assert "2010-04-25" not in text
        for phrase in (
            "2,947,143",
            "Rows of the exposure outside the period",
            "The window from 2009-06-17 to 2012-06-17 decides",
            "Rounded up, that is",
            "Walter et al. (2019) print 5.7",
            "IIA 3 636,254",
            "Defaults, which this assessment does not approve",
            "ageing to 1.5",
            "Continuity is not computed",
            "annex of methods and software validation: dossier.pdf",
            "Approved by",
        ):
            assert phrase in text
    assert site.index("Approved by") < site.index("Credible bound on the fault rate")
    assert all("Draft" in page for page in [*pages, *pdf_pages(folder)])
    assert b"pdfaid" in PdfReader(folder / "assessment.pdf").xmp_metadata.stream.get_data()
    cited = re.search(r"the rule \(annex, Section (\d+)\)", site)[1]
    assert f"{cited} The verdicts" in " ".join(pdf_pages(folder))
    statuses = open_dossier(folder).tables["claims"].status.tolist()
    assert statuses[:2] == ["supported, with reservations", "not supported (too short)"]


def test_a_set_without_a_history_has_no_assessment(dossier):
    assert not (dossier("laas") / "assessment.pdf").exists()
    assert "2,892,960" in pdf_pages(dossier("published"), "assessment")[0]
    assert "count 28 over years that overlap" in pdf_pages(dossier("published"))[0]


def test_the_gps_exposure_is_the_table_and_a_period_can_still_cut_it():
    table = rows(bundled.PARAMS / "gps-healthy-hours.csv")
    hours = {y: sum(int(r["satellite_hours"]) for r in table if r["year"] == y) for y in ("2010",)}
    assert load_study("gps").exposure_hours == pytest.approx(2_947_143)
    cut = load_study("gps", period="2010-02-01/2010-02-28")
    assert cut.exposure_hours == pytest.approx(hours["2010"] * 28 / 365)
    assert any("in proportion" in text for text in cut.cautions)
    assert load_set("gps", ["exposure.hours=1e6"]).parameters.exposure.note is None


def shown(name, *changes, source="gps", **parameters):
    return in_process.run(name, load_set(source, changes).study, **parameters)


@pytest.mark.parametrize(
    ("changes", "statuses"),
    [
        ([], {2: "too few to tell", 6: "assumed", 7: "not supported", 8: "not supported"}),
        (["faults=0"], {0: "supported", 2: "assumed", 3: "assumed"}),
        (["faults=9"], {0: "withheld (cannot be tested)", 2: "assumed"}),
        (["faults={by_year: {2017: 0, 2018: 30}}", "period.start=2017-01-01"], {2: "rejected"}),
        ([f"faults={bundled.PARAMS / 'gps-faults.csv'}"], {2: "in doubt"}),
    ],
)
def test_the_claims_follow_the_evidence_and_their_count_is_the_tables(changes, statuses):
    page = shown("assessment/claims", *changes)
    claims = page.tables["claims"]
    assert {place: claims.status[place] for place in statuses} == statuses
    assert claims.all(axis=None)
    counted = {status: int(n) for n, status in re.findall(r"(\d+) \*(.+?)\*", page.text)}
    assert counted == dict(claims.status.str.partition(" (")[0].value_counts())
    assert f"The {len(claims)} claims" in page.text


@pytest.mark.parametrize(
    ("errors", "said"),
    [("b_nom_m: 3.3", "Each has a step"), ("ura_m: 6, b_nom_m: 6", "Out of range: URA and b_nom")],
)
def test_gps_can_broadcast_only_the_errors_that_its_message_carries(errors, said):
    stated = f"araim_availability.constellations={{gps: {{{errors}}}}}"
    changes = "faults=0", "exposure=null", "satellites=31", "period.end=2025-12-31"
    claims = shown("assessment/claims", *changes, "period.start=1970-01-01", stated)
    claim = claims.tables["claims"].iloc[-1]
    assert said in claim.evidence
    assert (claim.status == "supported") == ("Each" in said)


def test_each_use_has_its_own_p_const():
    uses = shown("araim_probabilities/findings").tables["values_by_use"]
    without = load_set("gps", ["commitment.p_const=none"]).study.recommendation.wide.recommended
    assert uses.p_const.tolist() == pytest.approx([1e-8, 1.5 / 96_432, without], rel=1e-9, abs=0)
    assert uses.broadcast.tolist() == ["yes", "no", "no"]
    other = shown("araim_probabilities/findings", "commitment.p_const=none", source="galileo")
    assert other.tables["values_by_use"].p_const.nunique() == 1


def test_an_accepted_item_is_closed_with_its_reason_and_changes_no_result():
    reason = f"Letter: 7, {HOSTILE}"
    accepted = [f"accepted.{name}={reason}" for name in ("p_const", "exposure", "outages")]
    before, after = (shown("assessment/open_items", *changes) for changes in ([], accepted))
    closed = set(before.tables["open_items"].name) - set(after.tables["open_items"].name)
    assert closed == {"p_const", "exposure"}
    assert after.text.count(reason) == 2
    assert "not open, and so of no effect: outages" in after.text
    before, after = (shown("araim_probabilities/findings", *changes) for changes in ([], accepted))
    assert before.values == after.values
    assert "rests on the provider's assurance" in after.text
    assert "assurance" not in before.text
    for change, cause in [
        ("accepted.pconst=x", "Did you mean 'p_const'"),
        ("accepted.block=", "1 char"),
    ]:
        with pytest.raises(InputError, match=cause):
            load_set("gps", [change])


@pytest.mark.parametrize(
    ("issued", "built", "overdue"),
    [("null", 2019, False), ("null", 2020, True), ("2019-06-01", 2030, False)],
)
def test_it_is_overdue_by_its_day_of_issue_or_else_of_its_build(issued, built, overdue):
    parameters = load_set("gps", [f"document.date={issued}"]).parameters
    assert is_overdue(parameters, date(built, 6, 1)) == overdue
    assert ("out of date" in shown("assessment/scope", overdue=overdue).text) == overdue


def test_a_withheld_value_is_marked_in_the_support_data():
    study = load_set("glonass").study
    fates = {row.quantity: row.broadcast for row in support_words.rows(own_system(study))}
    assert [name for name, fate in fates.items() if "do not send" in fate] == ["p_sat", "r_sat"]
    assert (
        shown("assessment/claims", source="glonass").tables["claims"].status.iloc[-1]
        == "not supported"
    )


def test_the_support_data_carry_a_p_sat_that_the_time_faulted_gives(tmp_path):
    lines = [f"{2008 + n}-03-01,G{n + 1:02},{5 if n < 8 else 190}" for n in range(11)]
    (tmp_path / "log.csv").write_text("\n".join(["onset,satellite,duration_min", *lines]))
    study = load_set("gps", [f"faults={tmp_path / 'log.csv'}"]).study
    assert study.recommendation.narrow.share_decides
    assert own_system(study).needed.p_sat == pytest.approx(study.recommendation.narrow.recommended)


def test_the_marked_window_holds_the_faults_that_decide_and_its_trigger_is_exact(tmp_path):
    def study(count):
        days = (datetime(2016, 2, 1) + timedelta(days=130 * n) for n in range(count))
        lines = [f"{day:%Y-%m-%d},G{n + 1:02}" for n, day in enumerate(days)]
        (tmp_path / "log.csv").write_text("\n".join(["onset,satellite", "2009-01-01,G32", *lines]))
        return load_set("gps", [f"faults={tmp_path / 'log.csv'}"]).study

    few = study(3)
    evidence = in_process.run("assessment/evidence", few)
    assert evidence.tables["assessed_faults"].deciding.tolist() == ["no", "yes", "yes", "yes"]
    assert few.recommendation.deciding.faults == 3
    most = int(re.search(r"More than (\d+)", in_process.run("assessment/outlook", few).text)[1])
    assert [study(n).recommendation.narrow.rate_holds for n in (most, most + 1)] == [True, False]


@pytest.fixture(scope="module")
def issues(tmp_path_factory, command):
    """A first issue without PDFs, and a second with all that can make an assessment long."""
    folder = tmp_path_factory.mktemp("issues")
    start, wordy = datetime(2008, 1, 2), " ".join([HOSTILE] * 5)
    times = [start + timedelta(hours=47 * n) for n in range(2000)]
    lines = [
        f"{time},G{n % 32 + 1:02},{n % 50 + 1},{'block ' * 9}{n % 40}"
        for n, time in enumerate(times)
    ]
    (folder / "log.csv").write_text("\n".join(["onset,satellite,duration_min,block", *lines]))
    listed = [
        ("HISTORICAL", 2008000 + n, "UNUNOREF", 5, 50, t, t) for n, t in enumerate(times[:900])
    ]
    (folder / "current.sof").write_text(outage_file(times[-1], *listed))
    Image.new("RGBA", (300, 900), "teal").save(folder / "logo.png")
    document = {
        "number": f"007 {HOSTILE}",
        "issue": "1.10",
        "date": "2026-03-01",
        "logo": "logo.png",
    }
    document |= {"organisation": wordy, "approver": wordy, "authors": json.dumps([wordy] * 8)}
    changes = {"faults": "log.csv", "faults.note": " ".join([wordy] * 11), "outages": "current.sof"}
    changes |= {f"accepted.{name}": wordy for name in ("p_sat", "outages", "reading", "exposure")}
    changes |= {"title": wordy} | {f"document.{key}": value for key, value in document.items()}
    second = [*(f"--set={key}={value}" for key, value in changes.items()), "--since=first/gps"]
    for options in ["--out=first", "--format=html"], ["--out=second", *second]:
        done = command("build", "gps", LIGHT, *options, cwd=folder)
        assert done.returncode == 0, done.stderr
    return folder / "first/gps", folder / "second/gps"


@pytest.mark.slow
def test_the_longest_assessment_has_ten_pages_and_its_control_on_each(issues):
    pages = pdf_pages(issues[1], "assessment")
    assert len(pages) <= 10
    mark = f"007 {HOSTILE} · Issue 1.10"
    for page in *pages, *pdf_pages(issues[1]):
        assert mark.replace(" ", "") in page.replace(" ", "")
        assert "Draft" not in page
    for path in issues[1].glob("*.html"):
        assert mark in page_text(path)
        assert "<b>#read" not in path.read_text(encoding="utf-8")
    assert len(PdfReader(issues[1] / "assessment.pdf").pages[0].images) == 1
    assert pages[-1].count("Prepared by") == 8
    assert "Changes since the last issue" in " ".join(pages)
    assert len(rows(issues[1] / "tables/outages_to_rule_out.csv")) > 800


@pytest.mark.slow
def test_html_alone_has_no_pdf_and_no_link_to_one(issues):
    assert not list(issues[0].glob("*.pdf"))
    assert '.pdf"' not in (issues[0] / "index.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_both_verify_without_the_other(issues, command, tmp_path):
    for number, own in enumerate(issues):
        done = command("verify", shutil.copytree(own, tmp_path / str(number)))
        assert "byte for byte" in done.stdout, done.stdout + done.stderr


@pytest.fixture
def diff(capsys):
    def run(old, new):
        assert main(["diff", str(old), str(new), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.slow
def test_a_change_of_inputs(issues, diff, capsys):
    found = diff(*issues)
    assert (found["inputs_changed"], found["software_changed"]) == (True, False)
    assert [len(found["faults"][fate]) for fate in ("added", "removed", "changed")] == [2000, 4, 0]
    assert {own["cause"] for own in found["results"] + found["verdicts"]} == {"inputs"}
    assert {"name": "document.issue", "old": None, "new": "1.10"} in found["settings"]
    assert "p_sat_status" in [own["name"] for own in found["verdicts"]]
    reserved = {"name": "p_sat_reservations", "old": ["durations", "block"], "cause": "inputs"}
    assert reserved.items() <= found["reservations"][0].items()
    claim = {"name": "Users are told of a narrow fault in time", "old": "assumed"}
    assert any(claim.items() <= own.items() for own in found["claims"])
    assert {"name": "narrow.known", "old": None, "new": 2000} in found["durations"]
    changes = {(row["topic"], row["what"]) for row in rows(issues[1] / "tables/changes.csv")}
    assert {("Claim", claim["name"]), ("Durations", "Mean, of narrow faults")} <= changes
    assert ("Reservations", "On P_sat") in changes
    assert "no longer are: 4. Justify each" in found["cautions"][0]
    assert "To settle before signing" in page_text(issues[1] / "index.html")
    same = diff(issues[0], issues[0])
    assert not any(
        same[key]
        for key in (
            "inputs_changed",
            "results",
            "tables",
            "settings",
            "exposure",
            "claims",
            "reservations",
            "durations",
        )
    )
    assert main(["diff", *map(str, issues)]) == 0
    assert "Faults: 5 -> 2,000 (inputs)" in capsys.readouterr().out


def edited(source, target, code, edits):
    shutil.copytree(source, target)
    for name, (old, new) in edits.items():
        text = (target / name).read_text(encoding="utf-8")
        assert old in text
        (target / name).write_text(text.replace(old, new, 1), encoding="utf-8")
    stated = manifest.read(target)
    (target / manifest.NAME).unlink()
    described = manifest.describe(target, datetime(2025, 1, 1), stated["versions"] | {"code": code})
    (target / manifest.NAME).write_text(json.dumps(described))
    return target


@pytest.mark.slow
def test_software_is_told_from_inputs_when_both_changed(issues, diff, tmp_path):
    """The older one had a fault fewer, and a rule that gave another status."""
    last = "2012-06-17,G19"
    edits = {
        "results.json": ('"value": "supported"', '"value": "withheld"'),
        "inputs/faults.csv": (last, "2007-06-17,G19"),
        "tables/faults.csv": (last, "2012-06-17 00:09:00,G19"),
    }
    old = edited(issues[0], tmp_path / "old", "other", edits)
    old = edited(old, tmp_path / "older", "other", {"results.json": ('"value": 5,', '"value": 4,')})
    found = diff(old, issues[0])
    causes = {own["name"]: own["cause"] for own in found["results"] + found["verdicts"]}
    assert causes == {"faults": "inputs", "p_sat_status": "software"}
    assert len(found["faults"]["changed"]) == 1
    (old / "results.json").write_text((old / "results.json").read_text() + " ")
    assert diff(old, issues[0])["old"]["altered"] == ["results.json"]


@pytest.mark.slow
def test_a_dossier_of_the_first_release_is_read_and_nothing_in_it_is_run(issues, diff, tmp_path):
    old = tmp_path / "old"
    shutil.copytree(DATA / "format-1", old / "inputs")
    shutil.move(old / "inputs/results.json", old)
    (old / "notebooks").mkdir()
    (old / "notebooks/trap.ipynb").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    described = manifest.describe(old, datetime(2025, 1, 1), {"gnss-dossier": "0.1.0"})
    (old / manifest.NAME).write_text(json.dumps(described))
    found = diff(old, issues[0])
    assert {"name": "constellation", "old": "galileo", "new": "gps"} in found["settings"]
    assert "not of the same constellation" in found["cautions"][0]
    assert "p_sat_reason" in found["only_new"]
    assert "araim_probabilities.minimum_years" not in [own["name"] for own in found["settings"]]
    assert not (tmp_path / "ran").exists()


@pytest.mark.slow
def test_what_is_no_dossier_is_refused(issues, tmp_path, capsys):
    outside = edited(
        issues[0], tmp_path / "a", "x", {"inputs/params.yml": ("file: faults", "file: ../faults")}
    )
    damaged = edited(issues[0], tmp_path / "b", "x", {"results.json": ('"values"', '"none"')})
    for arguments, cause in [
        (["diff", tmp_path, issues[0]], "is not a dossier"),
        (["diff", outside, issues[0]], "outside its folder"),
        (["diff", issues[0], damaged], "is damaged"),
        (["build", "gps", "--since", tmp_path, "--out", tmp_path / "c"], "is not a dossier"),
        (["build", "laas", "--since", issues[0], "--out", tmp_path / "c"], "no fault history"),
    ]:
        assert main(list(map(str, arguments))) == 2
        assert cause in capsys.readouterr().err


def test_the_document_block_keeps_its_text_and_checks_its_logo(tmp_path):
    path, logo = tmp_path / "set.yml", tmp_path / "logo.png"
    block = "{number: 007, issue: 1.10, authors: 'Doe, J.', logo: logo.png}"
    path.write_text(f"parts: laas_priors\ndocument: {block}")
    Image.new("RGB", (20, 20)).save(logo)
    own = load_set(str(path)).parameters.document
    assert (own.number, own.issue, own.authors) == ("007", "1.10", ["Doe, J."])
    with pytest.raises(InputError, match="is before the period ends"):
        load_set("gps", ["document.date=2015-03-01"])
    for spoil, cause in [
        (lambda: logo.write_bytes(logo.read_bytes()[:45]), "not a whole PNG or JPEG"),
        (lambda: logo.write_text("<svg/>"), "not a whole PNG or JPEG"),
        (lambda: logo.write_bytes(bytes(1_000_001)), "limit of 1,000 kB"),
        (lambda: Image.new("1", (4001, 1)).save(logo), "4,000 pixels"),
        (lambda: Image.new("CMYK", (9, 9)).save(logo, "JPEG"), "CMYK"),
    ]:
        spoil()
        with pytest.raises(InputError, match=cause):
            load_set(str(path))


@pytest.mark.slow
def test_without_a_time_to_notify_it_assesses_the_rate(command, tmp_path):
    changes = (
        "constellation=Mine",
        "commitment.rate_per_hour=1e-5",
        "faults=3",
        "parts=bayesian_rates",
    )
    done = command("build", "gps", *(f"--set={own}" for own in changes), "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    text = " ".join(pdf_pages(tmp_path / "gps", "assessment"))
    assert "State the committed time to notify" in text
    assert "Recommended" not in text


@pytest.mark.slow
def test_the_guide_from_raw_files(three_days, command):
    """Its years are played by made-up days, and the archives by a mirror."""
    folder, onset = three_days.parent, datetime(2000, 1, 2, 23, 50)
    starts = {5: onset, 9: onset + timedelta(days=1)}
    outages = [
        ("HISTORICAL", 2000000 + prn, "UNUNOREF", prn, 40 + prn, start, start + timedelta(hours=1))
        for prn, start in starts.items()
    ]
    messages, precise = quiet_day(START_S + 3 * 86400, 900)
    (three_days / "3.nav").write_text(rinex(messages))
    (three_days / "3.gz").write_text(sp3(precise))
    files = {"current_sof.sof": outage_file(datetime(2000, 2, 1), *outages).encode()}
    files["igs05.atx"] = antex().encode()
    for day in range(4):
        files[f"brdc00{day + 2}0.00n.Z"] = (three_days / f"{day}.nav").read_bytes()
        files[f"igs1043{day}.sp3.Z"] = (three_days / f"{day}.gz").read_bytes()
    days = {"2015-01-01": "2000-01-02", "2025-12-31": "2000-01-04", "2026-12-31": "2000-01-05"}

    def on_the_mirror(name, *words, cwd):
        more = {"fetch": [f"--mirror={mirror.url}"], "build": ["--set=hypothetical=true"]}
        words = [*(days.get(word, word) for word in words), *more.get(name, ())]
        return command(name, *words, cwd=cwd, no_proxy="*")

    with web(files) as mirror:
        follow("raw-files.md", folder, on_the_mirror)
    assert sum(path.endswith("igs10430.sp3.Z") for path, *_ in mirror.seen) == 1
    second = folder / "issue-2/params"
    values = {name: own["value"] for name, own in results(second)["values"].items()}
    assert (values["faults_matched"], values["outages_to_rule_out"]) == (1, 0)
    assert "unreviewed" not in values["p_sat_reservations"]
    assert "every 900 s or less" in pdf_pages(second, "assessment")[0]
    assert [row["decision"] for row in rows(second / "tables/review.csv")] == ["confirm", "dismiss"]
    assert "G05" in [row["satellite"] for row in rows(second / "tables/gap_notices.csv")[:1]]
    changes = " ".join(pdf_pages(second, "assessment")).partition("Changes since the last issue")[2]
    assert "2000-01-05" in changes
    origins = {row["archive"]: row["files"] for row in rows(second / "tables/origins.csv")}
    assert (origins["igs.bkg.bund.de"], origins["www.navcen.uscg.gov"]) == ("4", "1")
