"""The user's own sections, from `init` to `verify`. The history is made up."""

import base64
import io
import json
import shutil

import nbformat
import pytest
from helpers import page_text, pdf_pages, results
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as markdown
from PIL import Image
from pypdf import PdfReader

from gnss_dossier import open_dossier
from gnss_dossier._support import fingerprint
from gnss_dossier._support.errors import BuildError, InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.params.loading import load_set
from gnss_dossier.report.execution.execute import run_notebook
from gnss_dossier.report.pipeline import manifest
from gnss_dossier.report.pipeline.dossier import plan
from gnss_dossier.report.pipeline.edited_notebooks import edited_copies
from gnss_dossier.report.pipeline.manifest import build_time
from gnss_dossier.report.pipeline.outcome import Options
from gnss_dossier.report.typesetting import numbering, pages, site
from gnss_dossier.report.typesetting.document import Chapter, Document

ORDINARY = [
    markdown(
        "Text before any title, with $x^2$, `code ก`, <script>alert(1)</script>, "
        "[a site](https://example.org/a#b), [the windows](#windows) and [a file](other.pdf).\n\n"
        "| Left | Right |\n|---|--:|\n| #panic() | 2 |\n\n---\n\n> Quoted\n\n### Deep\n\n```\nopen"
    ),
    code(
        "import os, pathlib, warnings\nimport matplotlib.pyplot as plt\nimport pandas as pd\n"
        "pathlib.Path(os.environ['MARK']).write_text('ran')\n"
        "warnings.warn('a warning')\nprint('Printed for', constellation, '``` <b>#panic()</b>')\n"
        "frame = pd.read_csv('data/hours.csv', parse_dates=['day'])\nframe"
    ),
    code("plt.plot(frame['hours'])\nplt.title('Hours')"),
    code("frame.groupby('label')['hours'].agg(['sum', 'size'])"),
    code("frame[:0]"),
    code("from IPython.display import Markdown\ndisplay(Markdown('**Computed** words'))\n6 * 7"),
]


def picture(kind):
    Image.new("RGB", (90, 60), "teal").save(buffer := io.BytesIO(), kind)
    return buffer.getvalue()


PICTURES = markdown(
    '![From a file](data/my%20site.jpg "t")\n\nText with ![pasted](attachment:image.png) in it, and'
    " `![code](data/my%20site.jpg)` and ![absent](nowhere.png).",
    attachments={"image.png": {"image/png": base64.b64encode(picture("png")).decode()}},
)


def write(path, *cells):
    path.parent.mkdir(exist_ok=True)
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), path)


def starter(folder):
    assert main(["init", str(folder)]) == 0
    return folder / "params.yml"


@pytest.fixture(scope="module")
def built(tmp_path_factory, command):
    folder = tmp_path_factory.mktemp("sections")
    params = starter(folder)
    write(folder / "own/My Notes.ipynb", *ORDINARY, PICTURES)
    (folder / "own/data").mkdir()
    (folder / "own/data/hours.csv").write_text("day,label,hours\n2020-01-01,=1+1,0.123456\n,b,\n")
    (folder / "own/data/my site.jpg").write_bytes(picture("jpeg"))
    listed = "sections: [section.ipynb, {file: own/My Notes.ipynb, needs: [data/hours.csv]}]"
    text = params.read_text().replace("sections: [section.ipynb]", listed)
    params.write_text(
        text.replace("[bayesian_rates, araim_probabilities]", "[araim_probabilities]")
    )

    def run(*arguments):
        done = command(*arguments, cwd=folder, MARK=str(folder / "mark"))
        ran = (folder / "mark").exists()
        (folder / "mark").unlink(missing_ok=True)
        return done, ran

    done, ran = run("build", params)
    assert (done.returncode, ran) == (0, True), done.stderr
    return folder / "reports/params", run, done.stderr


@pytest.mark.slow
def test_ordinary_output_is_typeset_and_stays_text(built):
    dossier, _, said = built
    page = dossier / "sections-2_my_notes.html"
    pdf = " ".join(pdf_pages(dossier))
    for text in page_text(page), pdf:
        for expected in [
            "14 My notes",
            "<script>alert(1)</script>",
            "a file [not in this dossier]",
            "Printed for gps ``` <b>#panic()</b>",
            "Table 14.1.",
            "day label hours 2020-01-01 =1+1 0.1235 – b –",
            "Figure 14.1.",
            "label sum size",
            "Computed words 42",
        ]:
            assert expected in text
        assert not any(stray in text for stray in ("a warning", "Text(", "<Figure"))
    assert 'href="https://example.org/a#b"' in page.read_text("utf-8")
    assert "2_my_notes.ipynb, cell 2: output left out" in said
    assert not any(
        str(dossier.parents[1]).encode() in path.read_bytes()
        for path in fingerprint.files_in(dossier).values()
    )
    table = open_dossier(dossier).tables["section_2_output_1"]
    assert (table["label"][0], table["hours"][0], list(table)) == (
        "=1+1",
        0.123456,
        ["day", "label", "hours"],
    )


@pytest.mark.slow
def test_a_picture_reaches_both_forms_from_a_file_or_an_attachment(built):
    dossier, _, said = built
    page = dossier / "sections-2_my_notes.html"
    for text in page_text(page), " ".join(pdf_pages(dossier)):
        for expected in "2. From a file Text with pasted in it", "![code](data/", "3. pasted":
            assert expected in text
    for number in 1, 2:
        assert f'src="figures/section_2_picture_{number}.svg"' in page.read_text("utf-8")
    assert sum(len(page.images) for page in PdfReader(dossier / "dossier.pdf").pages) >= 2
    assert "'nowhere.png', which is not in the dossier" in said


def test_a_damaged_picture_is_refused_before_the_build(tmp_path):
    params = starter(tmp_path)
    write(tmp_path / "section.ipynb", markdown("<img width=9 src='a.png'>"))
    (tmp_path / "a.png").write_bytes(picture("png")[:60])
    with pytest.raises(InputError, match=r"the picture 'a\.png' is not a whole"):
        load_set(str(params))


@pytest.mark.slow
def test_the_example_records_a_value_and_refers_to_its_figure(built):
    assert results(built[0])["values"]["most_faults_in_a_year"] == {"value": 1, "unit": "faults"}
    assert "Figure 13.1 has the same counts" in page_text(built[0] / "sections-1_section.html")


@pytest.mark.slow
def test_a_section_is_cached_until_its_code_or_its_data_changes(built):
    dossier, run, _ = built
    own = dossier.parents[1] / "own"
    write(
        own / "My Notes.ipynb",
        *ORDINARY[:-1],
        code(ORDINARY[-1].source, execution_count=9),
        PICTURES,
    )
    assert run("build", "params.yml", "--out", "again")[1] is False
    before = plan(load_set(str(own.parent / "params.yml")), Options(), build_time()).jobs[1]
    (own / "data/hours.csv").write_text("day,label,hours\n")
    assert plan(load_set(str(own.parent / "params.yml")), Options(), build_time()).jobs[1] != before


@pytest.mark.parametrize("flags", [[], ["--run-untrusted-code"]])
@pytest.mark.slow
def test_verify_runs_a_section_only_when_told_to(built, flags):
    dossier, run, _ = built
    done, ran = run("verify", dossier, *flags)
    assert (done.returncode, ran) == (0, bool(flags)), done.stderr
    assert "byte for byte" in done.stdout
    assert ("Not run: inputs/section_1_section.ipynb, inputs/section_2" in done.stdout) != ran


def executed(tmp_path, *cells):
    params = starter(tmp_path)
    write(tmp_path / "section.ipynb", *cells)
    job = plan(load_set(str(params)), Options(), build_time()).jobs[0]
    return {job.notebook: nbformat.v4.reads(run_notebook(job))}


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (
            [markdown("# A"), code("a = 1"), code("b = 2\n1 / 0")],
            "1_section.ipynb failed in cell 3, which begins `b = 2`: ZeroD",
        ),
        (
            [code("a = 1", metadata={"tags": ["parameters"]}), code("open('x.csv')")],
            "cell 2, .* under its 'needs'",
        ),
        ([code("from gnss_dossier import show\nshow.table('../x', '', show)")], "a DataFrame"),
        (
            [code("from gnss_dossier import show\nshow.text('', record={'a b': (1, '')})")],
            "the name 'a b'",
        ),
        (
            [code("from gnss_dossier import show" + 2 * "\nshow.text('', record={'p': (1, '')})")],
            "cell 1: the dossier has a value 'p' already",
        ),
        (
            [markdown("# A"), markdown(r"$\nosuchthing{x}$")],
            "1_section.ipynb, cell 2 cannot be typeset",
        ),
    ],
    ids=["error", "file", "type", "name", "value", "mathematics"],
)
def test_a_failure_names_the_cell(tmp_path, cells, message):
    with pytest.raises(BuildError, match=message):
        notebooks = executed(tmp_path, *cells)
        document = Document(
            "", False, pages.gather([Chapter(tuple(notebooks), own=True)], notebooks)
        )
        numbering.typeset(document)
        site.write_site(document, None, tmp_path, True)


@pytest.mark.slow
def test_a_stored_output_cannot_forge_a_result(built, tmp_path):
    received = shutil.copytree(built[0], tmp_path / "received")
    name = "notebooks/sections/1_section.ipynb"
    (received / name).write_text(
        (received / name).read_text("utf-8").replace("most_faults_in_a_year", "p_sat"), "utf-8"
    )
    stated = manifest.read(received)
    stated["sha256"][name] = fingerprint.sha256(received / name)
    (received / "manifest.json").write_text(json.dumps(stated))
    done, ran = built[1]("verify", received)
    assert (done.returncode, ran, "a value 'p_sat' already" in done.stderr) == (1, False, True)


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ("missing.ipynb", "sections: .*missing.ipynb does not exist"),
        ("faults.csv", "not a Jupyter notebook"),
        ("[{file: section.ipynb, needs: ../x.csv}]", "must be in the notebook's folder"),
        ("[{file: section.ipynb, need: x.csv}]", "Did you mean 'needs'"),
    ],
)
def test_a_bad_list_of_sections(tmp_path, monkeypatch, sections, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        load_set(str(starter(tmp_path)), [f"sections={sections}"])


def test_an_edited_copy_is_named_unless_it_is_a_section(tmp_path):
    assert main(["init", str(tmp_path), "--notebooks"]) == 0
    params, copy = str(tmp_path / "params.yml"), tmp_path / "notebooks/summary/history.ipynb"
    assert list(edited_copies(params, load_set(params))) == []
    copy.write_text(copy.read_text("utf-8").replace("# The fault history", "# Ours"), "utf-8")
    assert list(edited_copies(params, load_set(params))) == [copy]
    assert list(edited_copies(params, load_set(params, [f"sections={copy}"]))) == []
