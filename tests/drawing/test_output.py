"""Asking for figures, and getting them out."""

import io
import runpy
import subprocess
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import typst
from PIL import Image

import slopedeflect as sd
from slopedeflect.drawing import ENGLISH, Wording, figure_bytes, plot_solution, save_figure


@pytest.fixture(scope="module")
def solution():
    return sd.solve(sd.example("leaning-portal"))


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_same_input_gives_the_same_undated_bytes(solution, kind, start):
    first, second = (figure_bytes(solution.plot("structure"), kind) for _ in range(2))
    assert first == second
    assert first.startswith(start)
    assert not any(mark in first for mark in (b"dc:date", b"CreationDate", b"<text"))


def test_the_global_style_is_neither_changed_nor_followed(solution):
    before = dict(matplotlib.rcParams.copy())
    plain = figure_bytes(solution.plot("M"), "png")
    assert dict(matplotlib.rcParams.copy()) == before
    style = {"font.size": 20, "text.color": "red", "lines.linewidth": 5, "savefig.bbox": "tight", "text.usetex": True}
    with matplotlib.rc_context(style | {"figure.autolayout": True, "mathtext.fontset": "cm"}):
        assert figure_bytes(solution.plot("M"), "png") == plain


def test_solving_needs_no_matplotlib_and_drawing_no_pyplot():
    program = (
        "import sys, slopedeflect as sd; s = sd.solve(sd.portal(q='q')); assert 'matplotlib' not in sys.modules; "
        "s.plot()._repr_png_(); assert 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_marking_needs_no_numpy_and_a_worked_solution_no_matplotlib(tmp_path):
    program = (
        "import sys, slopedeflect as sd; frame = sd.example('leaning-portal'); repr(sd.check(frame, {'M_BA': 3})); "
        "assert 'numpy' not in sys.modules; "
        "[repr(sd.worked(sd.solve(frame, method=x))) for x in ('slope-deflection', 'matrix', 'force', 'cross')]; "
        "sd.worked(sd.solve(frame), lang='fr').save('a.pdf'); assert 'matplotlib' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True, cwd=tmp_path)


@pytest.mark.parametrize(
    ("name", "what"), [("symbolic-gable", "structure"), ("warmed-portal", "M"), ("corner-grid", "deflection")]
)
def test_documents_and_sliders_paint_what_matplotlib_does(name, what):
    def grey(png):
        image = Image.open(io.BytesIO(png)).convert("L")
        return np.asarray(image.resize((90, 90), Image.Resampling.BOX), float)

    drawing = plot_solution(sd.solve(sd.example(name))._analysis, what)
    page = b'#set page(width: auto, height: auto, margin: 0pt)\n#image("a.svg")'
    from_svg = typst.compile({"main.typ": page, "a.svg": drawing.svg()}, format="png", ppi=200)
    usual = grey(figure_bytes(drawing.figure(), "png"))
    for png in (drawing.png(), from_svg):
        assert np.abs(grey(png) - usual).sum() < 0.35 * (255 - usual).sum()
        assert (255 - grey(png)).sum() == pytest.approx((255 - usual).sum(), rel=0.08)


def test_a_figure_shows_itself_in_a_notebook(solution):
    figure = solution.plot("M")
    picture, size = figure._repr_png_()
    assert picture == figure_bytes(figure, "png")
    assert size["width"] / size["height"] == pytest.approx(figure.get_figwidth() / figure.get_figheight(), rel=0.01)


def test_saving_goes_by_the_suffix(solution, tmp_path):
    figure = solution.plot("N")
    assert save_figure(figure, tmp_path / "n.PDF").read_bytes().startswith(b"%PDF")
    with pytest.raises(sd.ModelError, match=r"\.png, \.svg or \.pdf"):
        save_figure(figure, tmp_path / "n.doc")
    assert [path.name for path in tmp_path.iterdir()] == ["n.PDF"]


@pytest.mark.parametrize(
    ("word", "heading"), [("m", "Bending moment"), (" Shear ", "Shear force"), ("AXIAL", "Axial force")]
)
def test_figures_go_by_several_names(solution, word, heading, read):
    assert heading in read(solution.plot(word)).texts


@pytest.mark.parametrize(
    ("word", "advice"),
    [("deflexion", 'Did you mean "deflection"'), ("torsion", "space frames"), (3, "Choose from structure")],
)
def test_an_unknown_figure_gets_advice(solution, word, advice):
    with pytest.raises(sd.ModelError, match=advice):
        solution.plot(word)


@pytest.mark.parametrize("view", [(1,), "12", (0, float("nan")), 30])
def test_a_view_is_two_angles(view):
    with pytest.raises(sd.ModelError, match="azimuth"):
        sd.example("corner-grid").plot(view=view)


@pytest.mark.parametrize("what", ["structure", "linkage", "deflection", "M", "V", "N", "reactions"])
def test_no_english_is_left_in_another_language(solution, what, read):
    wording = Wording(titles=what != "structure", phrases=dict.fromkeys(ENGLISH, "§"))
    texts = read(plot_solution(solution._analysis, what, wording=wording)).texts
    assert not [word for text in texts for word in text.split() if word.isalpha() and len(word) > 2]


def test_the_readmes_pictures_can_be_redrawn(tmp_path):
    folder = Path(__file__).parents[2] / "figures"
    runpy.run_path(str(folder / "draw.py"))["main"](tmp_path)
    assert {"leaning-portal.png", "bazant-table.png"} <= {path.name for path in tmp_path.iterdir()}
