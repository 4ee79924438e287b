"""Every case in every format; the same bytes twice; users' text stays text."""

import io
import json
import re
import shutil
import string
import subprocess
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import nbclient
import nbformat
import pypdf
import pytest
from catalogue import SOLVED, case

import slopedeflect as sd
from slopedeflect import drawing
from slopedeflect.cli import main
from slopedeflect.drawing import ENGLISH as FIGURE_WORDS
from slopedeflect.model.notes import ENGLISH as NOTES
from slopedeflect.typeset.document import Display, Formulas
from slopedeflect.typeset.tree import Letter, total, whole
from slopedeflect.worked.language import FOLDER, language
from slopedeflect.worked.writers import pdf
from slopedeflect.worked.writers.document import Document
from slopedeflect.worked.writers.tex import write_tex

ROOTS = Path(__file__).parents[1] / "benchmarks" / "roots"
SUFFIXES = ("pdf", "html", "tex", "md", "ipynb")
NASTY = r'#panic("x") $a$ <script>alert(1)</script> \input{x} & 100% *_[a](b) """ é Ω'


@pytest.fixture
def no_figures(monkeypatch):
    """Drawing is tested elsewhere, and takes most of the time."""
    blank = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
    stand_in = SimpleNamespace(printed=SimpleNamespace(size=144 + 144j), written=lambda kind: blank)
    for name in (name for name in drawing.__all__ if name.startswith("plot_")):
        monkeypatch.setattr(drawing, name, lambda *arguments, **options: stand_in)


def pdf_text(path):
    return "".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(path.read_bytes())).pages)


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_every_case_in_every_format(path, tmp_path, no_figures):
    steps = sd.worked(sd.solve(sd.load(path)))
    for suffix in SUFFIXES:
        steps.save(tmp_path / f"a.{suffix}")
    for text in (pdf_text(tmp_path / "a.pdf"), *((tmp_path / f"a.{suffix}").read_text() for suffix in SUFFIXES[1:])):
        assert all(step.title.split()[-1] in text for step in steps)
    nbformat.validate(nbformat.read(tmp_path / "a.ipynb", 4))


@pytest.mark.parametrize(
    ("name", "method", "notation"),
    [
        ("lightfoot-portal", "matrix", "gehler"),
        ("rigid-beam", "matrix", "hibbeler"),
        ("cantilever", "matrix", "french"),
        ("rolled-column", "matrix", "bazant"),
        ("warmed-portal", "force", "french"),
        ("inclined-roller", "force", "bazant"),
    ],
)
def test_the_other_methods_in_every_format(name, method, notation, tmp_path, no_figures):
    steps = sd.worked(sd.solve(case(name), method=method, notation=notation), lang="fr")
    for suffix in SUFFIXES:
        steps.save(tmp_path / f"a.{suffix}")
    assert all(step.title.split()[-1] in pdf_text(tmp_path / "a.pdf") for step in steps)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_same_input_gives_the_same_bytes(suffix, tmp_path):
    for name in "ab":
        assert (
            main(["report", "propped-cantilever", "--detail", "brief", "--out", str(tmp_path / f"{name}.{suffix}")])
            == 0
        )
    assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


def nasty_solution():
    frame = sd.Frame({"$A#": (0, 0), "<b>_é": (4, 0)}, title=NASTY, units={"force": "k$N", "length": "<m>"})
    frame.bar("\\x{", "$A#", "<b>_é", EI="EI_1")
    frame.support("$A#", type="fixed")
    frame.support("<b>_é", type="roller")
    frame.load("\\x{", qy=-2)
    return sd.worked(sd.solve(frame, shortcuts=False), author=NASTY)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text, self.addresses = [], "", []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_users_text_stays_text(tmp_path):
    steps = nasty_solution()
    for suffix in SUFFIXES:
        steps.save(tmp_path / f"a.{suffix}")
    assert "".join(NASTY.split()) in "".join(pdf_text(tmp_path / "a.pdf").split())
    page = Page((tmp_path / "a.html").read_text())
    assert NASTY in page.text
    assert (page.tags.count("script"), page.tags.count("b")) == (2, 0)
    assert all(address.startswith("data:") for address in page.addresses)
    assert "url(fonts" not in page.text
    assert set(Page((tmp_path / "a.md").read_text()).tags) == {"span"}
    assert r"\input" not in (tmp_path / "a.tex").read_text()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs a TeX installation")
def test_latex_compiles(tmp_path):
    for steps in (nasty_solution(), sd.worked(sd.solve(case("haunched-beam")), lang="fr")):
        steps.save(tmp_path / "a.tex")
        run = subprocess.run(
            ["pdflatex", "-halt-on-error", "-interaction=batchmode", "a.tex"], cwd=tmp_path, capture_output=True
        )
        log = (tmp_path / "a.log").read_text(errors="replace")
        assert run.returncode == 0, log[-800:]
        assert "Overfull \\hbox" not in log


def test_the_notebook_runs(tmp_path):
    nasty_solution().save(tmp_path / "a.ipynb")
    notebook = nbclient.NotebookClient(nbformat.read(tmp_path / "a.ipynb", 4)).execute()
    outputs = [output["data"] for cell in notebook.cells if cell.cell_type == "code" for output in cell.outputs]
    assert ["image/png" in data for data in outputs] == [True, False, True]
    assert "= -4 " in json.dumps(outputs[1]["text/plain"])


def test_paper_sizes(tmp_path, no_figures):
    for paper, width in (("A4", 595), ("letter", 612)):
        sd.worked(sd.solve(case("cantilever")), paper=paper).save(tmp_path / "a.pdf")
        assert round(pypdf.PdfReader(tmp_path / "a.pdf").pages[0].mediabox.width) == width


@pytest.mark.parametrize("out", ["a.docx", "missing/a.md"])
def test_a_refused_report_leaves_nothing(out, tmp_path, capsys):
    assert main(["report", "cantilever", "--detail", "answers", "--out", str(tmp_path / out)]) == 1
    assert re.search("End it in .pdf|folder that exists", capsys.readouterr().err)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("code", sorted({path.stem for path in FOLDER.glob("*.toml")} - {"en"}))
def test_a_language_has_every_phrase_with_the_same_gaps(code):
    def gaps(every):
        phrases = {section: entries for section, entries in every.items() if section != "instead"}
        phrases |= {(x, section): entries for x, own in every["instead"].items() for section, entries in own.items()}
        return {
            (section, key): {
                field
                for text in ([phrase] if isinstance(phrase, str) else phrase)
                for _, field, _, _ in string.Formatter().parse(text)
            }
            - {None}
            for section, entries in phrases.items()
            for key, phrase in entries.items()
        }

    assert gaps(language(code).phrases) == gaps({**language("en").phrases, "notes": NOTES, "figure": FIGURE_WORDS})


def test_a_formula_that_is_taller_than_a_page_goes_on_to_the_next():
    long = total(whole(i) * Letter("a") / Letter("L") for i in range(1000, 1600))
    document = Document("", (), (Formulas((Display(long, "A"),)),), language("en"))
    pages = pypdf.PdfReader(io.BytesIO(pdf.write_pdf(document)[0])).pages
    assert len(pages) > 1
    assert "1599" in pages[-1].extract_text()
    parts = re.findall(r"begin\{aligned\}(.*?)end\{aligned\}", write_tex(document)[0].decode())
    assert "1000" in "".join(parts)
    assert max(part.count(r"\\") for part in parts) < 20


def test_a_long_formula_with_a_row_that_cannot_be_broken_is_set_smaller():
    terms = [whole(i) * Letter("a") for i in range(1000, 1100)]
    line = Display(total([*terms, Letter("b") / total(terms[:20])]))
    document = Document("", (), (Formulas((line,)),), language("en"))
    sizes = set()
    page = pypdf.PdfReader(io.BytesIO(pdf.write_pdf(document)[0])).pages[0]
    page.extract_text(visitor_text=lambda text, _, __, ___, size: sizes.add(size) if "9" in text else None)
    assert 5 < max(sizes) < 9


@pytest.mark.parametrize("name", ["leaning-portal", "symbolic-gable", "bazant-table", "haunched-beam", "sawtooth"])
def test_what_typst_does_not_measure_fits_its_column(name, no_figures, monkeypatch, tmp_path):
    strict = "layout(size => { assert(measure(body).width <= size.width + 4pt, message: repr(body)); body })"
    page = pdf.PAGE.read_text("utf-8").replace("#let loose(body) = body", f"#let loose(body) = {strict}")
    page = page.replace("else { size.width / 2 }", "else { assert(measure(body).width <= size.width); size.width / 2 }")
    assert page.count("assert") == 2
    (tmp_path / "page.typ").write_text(page, "utf-8")
    monkeypatch.setattr(pdf, "PAGE", tmp_path / "page.typ")
    for method, lang in (("slope-deflection", "fr"), ("matrix", "en")):
        frame = sd.load(ROOTS / "sawtooth.toml") if name == "sawtooth" else sd.example(name)
        sd.worked(sd.solve(frame, method=method), lang=lang).save(tmp_path / "a.pdf")
